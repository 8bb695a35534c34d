/**
 * The first stage of a calibration, which finds the basin of the best fit cheaply, on a sample of the quotes. It races
 * descents from the user's values, the model's declared starts, and the best fit of the models that this one contains.
 */
import { seededRandom } from "../../math/random/random.js";
import type { ModelType, VarianceLevels } from "../../models/model.js";
import { defaultsOf, filterByName, type Nesting, type Values } from "../../models/parameter.js";
import { QuoteProblem } from "../objective/problem.js";
import { QUOTE_NOISE, SEARCH_ACCURACY, Target } from "../objective/target.js";
import type { FitSettings } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";
import { type Finish, Race, scattered } from "./race.js";
import { type Panel, sampleOf, varianceLevels } from "./sample.js";

/** A racing descent stops when a step can gain less than this share of its cost, which is enough to rank basins. */
const RACE_GAIN = 1e-3;
/** A fit that misses every vol by less than this is well within the quotes' noise, and ends the race. */
const WINNING_VOL_ERROR = QUOTE_NOISE / 10;
/** How many random points to try when none of the starts can price the quotes. */
const RESCUE_STARTS = 30;
/** A contained model's fit that costs this many times the leader's is not worth descending from. */
const HOPELESS_COST_RATIO = 3;

/** A contained model's values on each date, and their cost on the sample. */
interface ContainedFit {
  readonly valuesByDate: readonly Values[];
  readonly cost: number;
}

export class Explorer {
  /** The sample of each date's quotes. */
  private readonly targets: readonly Target[];
  private readonly levels: readonly VarianceLevels[];
  /** Each contained model's fit, kept because several models can contain the same one. */
  private readonly containedFits = new Map<string, ContainedFit | undefined>();

  constructor(
    dates: Panel,
    freeParameters: number,
    private readonly settings: FitSettings,
  ) {
    this.targets = dates.map(
      (quotes) => new Target(sampleOf(quotes, freeParameters), settings.loss ?? "iv", SEARCH_ACCURACY),
    );
    this.levels = dates.map(varianceLevels);
  }

  /** The user's values, if they set a free parameter, and then the model's declared starts at each date's variance. */
  startsOf(space: ParameterSpace, given: Values = {}): number[][] {
    const startsByDate = this.levels.map((levels) => space.type.starts(levels));
    const pointOf = (index: number, overrides: Values): number[] =>
      pointIn(
        space,
        startsByDate.map((starts) => ({ ...(starts[index] as Values), ...overrides })),
      );
    const declared = startsByDate[0].map((_, index) => pointOf(index, {}));
    const hasUserStart = space.axes.some(({ name }) => name in given);
    return hasUserStart ? [pointOf(0, given), ...declared] : declared;
  }

  /** Where the descents end, best first. If the settings ask for more starts than these, the rest are random. */
  explore(space: ParameterSpace, starts: readonly number[][]): readonly Finish[] {
    const { starts: wanted = starts.length, seed = 1, onProgress } = this.settings;
    const race = this.raceIn(space);
    const random = seededRandom(seed);
    const needsRescue = (tried: number): boolean =>
      race.finishes.length === 0 && tried < wanted + RESCUE_STARTS;
    for (let i = 0; i < wanted || needsRescue(i); i++) {
      onProgress?.({
        fraction: 0.5 * Math.min(i / wanted, 1),
        stage: `Start ${i + 1} of ${Math.max(wanted, i + 1)}`,
      });
      race.enter(i < starts.length ? starts[i] : scattered(space, starts[i % starts.length], random));
    }
    // With starts=1 the user asks for a single local descent.
    if (this.settings.starts !== 1) this.enterBestContained(race, space);
    return race.finishes;
  }

  /** The contained models that fitted the sample for less than `cost`, at values for which this one cannot price it. */
  unreachedBelow(cost: number, space: ParameterSpace): Nesting<ModelType>[] {
    return (space.type.contains ?? []).filter(({ inner, embed }) => {
      const fit = this.containedFits.get(inner.name);
      if (!fit || fit.cost >= cost) return false;
      return this.raceIn(space).costAt(pointIn(space, fit.valuesByDate.map(embed))) === Infinity;
    });
  }

  private raceIn(space: ParameterSpace): Race {
    const problem = new QuoteProblem(space, this.targets, { detail: "sketch" });
    return new Race(problem, { gain: RACE_GAIN, cost: problem.costOfMissing(WINNING_VOL_ERROR) });
  }

  /** Descends from the best fit among the models that this one contains, so as not to end up worse than any. */
  private enterBestContained(race: Race, space: ParameterSpace): void {
    if (race.isWon) return;
    const embeddedFits = (space.type.contains ?? []).flatMap(({ inner, embed }): Finish[] => {
      const fit = this.containedFit(inner, space);
      const x = fit && pointIn(space, fit.valuesByDate.map(embed));
      return x ? [{ x, cost: race.costAt(x) }] : [];
    });
    if (embeddedFits.length === 0) return;

    const [best] = embeddedFits.sort((a, b) => a.cost - b.cost);
    if (best.cost < HOPELESS_COST_RATIO * (race.finishes[0]?.cost ?? Infinity)) race.enter(best.x);
    // A descent can improve on the sample yet get worse on all the quotes, so the point itself stays in the race.
    race.record(best);
  }

  /** Undefined if the contained model cannot price the quotes. */
  private containedFit(type: ModelType, outer: ParameterSpace): ContainedFit | undefined {
    if (this.containedFits.has(type.name)) return this.containedFits.get(type.name);
    this.settings.onProgress?.({
      fraction: 0.7 - 0.2 * 0.8 ** this.containedFits.size,
      stage: `Trying ${type.name}, which it contains`,
    });
    const space = new ParameterSpace(
      { type, given: inheritedValues(type, outer) },
      { tails: this.settings.tails },
      this.targets.length,
    );
    const race = this.raceIn(space);
    for (const start of this.startsOf(space)) race.enter(start);
    this.enterBestContained(race, space);

    const best = race.finishes.at(0);
    const fit = best && {
      cost: best.cost,
      valuesByDate: this.targets.map((_, date) => space.valuesAt(best.x, date)),
    };
    this.containedFits.set(type.name, fit);
    return fit;
  }
}

/** What a contained model shares with the outer one: optional values such as `tilt`, and the sign of the jumps. */
export function inheritedValues(inner: ModelType, { type: outer, held }: ParameterSpace): Values {
  const chosen = Object.entries(held).filter(
    ([name, value]) => inner.parameters[name]?.optional && value !== outer.parameters[name].value,
  );
  const isNegated = Object.keys(held).some((name) => outer.parameters[name].eitherSign && held[name] < 0);
  const negated = Object.entries(inner.parameters)
    .filter(([, { eitherSign }]) => isNegated && eitherSign)
    .map(([name, { value }]): [string, number] => [name, -value]);
  return Object.fromEntries([...chosen, ...negated]);
}

/**
 * The point for these values, with the held parameters at their held values. A pinned scale is the exception, and stays
 * as the values have it: the reparameterisations carry over from one scale to another, so the point prices the same.
 */
export function pointIn(space: ParameterSpace, valuesByDate: readonly Values[]): number[] {
  const { parameters } = space.type;
  const held = filterByName(space.held, (name) => !parameters[name].pinned);
  return space.coordinatesOf(
    valuesByDate.map((values) => ({ ...defaultsOf(parameters), ...values, ...held })),
  );
}
