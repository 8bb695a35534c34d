/** Finds the basin of a model's best fit, on a sample of the quotes. */
import type { Quote } from "../market/chain.js";
import { seededRandom } from "../math/random.js";
import type { ModelType, VarianceLevels } from "../models/model.js";
import { defaultsOf, type Values } from "../models/parameter.js";
import { Chart } from "./chart.js";
import { QuoteProblem } from "./problem.js";
import { thinned, varianceLevels } from "./sample.js";
import { type Finish, Race, scattered } from "./search.js";
import type { FitSettings } from "./settings.js";
import { QUOTE_NOISE, SEARCH_ACCURACY, Target } from "./target.js";

const RACE_GAIN = 1e-3;
/** Random points to try when none of a model's own starts can be priced. */
const RESCUES = 30;
/** A contained model's fit that costs this many times the leader's is not worth descending from. */
const HOPELESS = 3;

export class Explorer {
  private readonly targets: readonly Target[];
  private readonly levels: readonly VarianceLevels[];
  /** The fits of contained models, by name: the values on each date. */
  private readonly innerFits = new Map<string, Values[] | undefined>();

  constructor(
    dates: readonly (readonly Quote[])[],
    parameters: number,
    private readonly settings: FitSettings,
  ) {
    this.targets = dates.map(
      (quotes) => new Target(thinned(quotes, parameters), settings.loss ?? "iv", SEARCH_ACCURACY),
    );
    this.levels = dates.map(varianceLevels);
  }

  /** The user's values first, if there are any, then the model's own starts at each date's level. */
  startsOf(chart: Chart, given: Values = {}): number[][] {
    const byDate = this.levels.map((levels) => chart.type.starts(levels));
    const pointOf = (index: number, over: Values): number[] =>
      pointIn(
        chart,
        byDate.map((starts) => ({ ...(starts[index] as Values), ...over })),
      );
    const own = byDate[0].map((_, index) => pointOf(index, {}));
    return chart.axes.some(({ name }) => name in given) ? [pointOf(0, given), ...own] : own;
  }

  /** The points that the starts lead to, best first. */
  explore(chart: Chart, own: readonly number[][]): readonly Finish[] {
    const { starts = own.length, seed = 1, onProgress } = this.settings;
    const race = this.raceIn(chart);
    const random = seededRandom(seed);
    const startAt = (i: number): number[] =>
      i < own.length ? own[i] : scattered(chart, own[i % own.length], random);
    for (let i = 0; i < starts || (race.finishes.length === 0 && i < starts + RESCUES); i++) {
      onProgress?.({
        fraction: 0.5 * Math.min(i / starts, 1),
        stage: `Start ${i + 1} of ${Math.max(starts, i + 1)}`,
      });
      race.enter(startAt(i));
    }
    if (this.settings.starts !== 1) this.enterContained(race, chart);
    return race.finishes;
  }

  private raceIn(chart: Chart): Race {
    const problem = new QuoteProblem(chart, this.targets, "sketch");
    return new Race(problem, { gain: RACE_GAIN, cost: problem.costOfMissing(QUOTE_NOISE / 10) });
  }

  /** Descends from the best fit among the models that this one contains, so as not to end up worse than any. */
  private enterContained(race: Race, chart: Chart): void {
    if (race.isWon) return;
    const embedded = (chart.type.contains ?? []).flatMap(({ inner, embed }) => {
      const fit = this.fitOf(inner, chart);
      const x = fit && pointIn(chart, fit.map(embed));
      return x ? [{ x, cost: race.costAt(x) }] : [];
    });
    const [best] = embedded.sort((a, b) => a.cost - b.cost);
    if (best && best.cost < HOPELESS * (race.finishes[0]?.cost ?? Infinity)) race.enter(best.x);
    // The sample can mislead a descent, so the point itself stays in the running.
    if (best) race.record(best);
  }

  /** A contained model shares the optional values that the user chose, such as `tilt`. */
  private fitOf(type: ModelType, { type: outer, held }: Chart): Values[] | undefined {
    if (!this.innerFits.has(type.name)) {
      this.settings.onProgress?.({
        fraction: 0.7 - 0.2 * 0.8 ** this.innerFits.size,
        stage: `Trying ${type.name}, which it contains`,
      });
      const given = Object.fromEntries(
        Object.entries(held).filter(
          ([name]) => type.parameters[name]?.optional && outer.parameters[name].value !== held[name],
        ),
      );
      this.innerFits.set(type.name, this.bestIn(new Chart({ type, given }, {}, this.targets.length)));
    }
    return this.innerFits.get(type.name);
  }

  private bestIn(chart: Chart): Values[] | undefined {
    const race = this.raceIn(chart);
    for (const start of this.startsOf(chart)) race.enter(start);
    this.enterContained(race, chart);
    const [best] = race.finishes;
    return best && this.targets.map((_, date) => chart.valuesAt(best.x, date));
  }
}

/** Pinned scales are left as the values have them, since the substitutes carry over from one scale to another. */
function pointIn(chart: Chart, valuesByDate: readonly Values[]): number[] {
  const { parameters } = chart.type;
  const held = Object.fromEntries(Object.entries(chart.held).filter(([name]) => !parameters[name].pinned));
  return chart.coordinatesOf(
    valuesByDate.map((values) => ({ ...defaultsOf(parameters), ...values, ...held })),
  );
}
