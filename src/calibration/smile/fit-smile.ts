/** Fits a -SMILE model in two stages: its base model as a -TERM one, and then the layer with the paces. */
import { badInput, noAnswer } from "../../common/errors.js";
import { evenlyChosen } from "../../common/groups.js";
import { info, type Note, warning } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import { sumOver } from "../../math/statistics.js";
import type { Model } from "../../models/model.js";
import { defaultsOf } from "../../models/parameter.js";
import { layerOf, layerRatesOf } from "../../models/schedule/layer-text.js";
import { Schedule } from "../../models/schedule/schedule.js";
import {
  entriesOfBase,
  rescheduled,
  scheduleOf,
  withTimetable,
} from "../../models/schedule/scheduled-model.js";
import type { Specification } from "../../models/specification.js";
import { fitParameters } from "../fit-parameters.js";
import { type Fit, scored } from "../fit.js";
import { reprice } from "../score.js";
import { atTheMoneyVariance, byDate, byMaturity, varianceLevels } from "../search/sample.js";
import { during, type FitSettings, isChosen, type SearchSettings } from "../settings.js";
import { freeNames } from "../space/axes.js";
import { withEventDays } from "../term/events.js";
import { layerShareOf, withLeastLayer } from "./least-layer.js";
import { refittedWithMoves } from "./news.js";

/**
 * The layer can raise a wing but not lower one. So the base model is fitted within this many deviations of the forward,
 * and within the standard screen, where far strikes cannot fatten its tails.
 */
const [MOST_DEVIATIONS, LEAST_MONEYNESS, MOST_MONEYNESS] = [3, 0.75, 1.25];
/** The layer follows each strike, so the base model needs only so many of an expiry's. With too few near, it takes any. */
const [STRIKES_FOR_BASE, FEWEST_NEAR] = [15, 5];
/** With fewer quotes than this for each of its parameters, a base model would only follow their noise. */
const QUOTES_FOR_PARAMETER = 2;
/** The share of the progress bar that the base model fills. */
const BASE_SHARE = 0.5;
/** Rates are rounded to this many digits, so that a block can be read. That moves a vol by under 0.001 points. */
const RATE_DIGITS = 5;

function quotesForBase(quotes: readonly Quote[]): Quote[] {
  return byMaturity(quotes).flatMap((expiry) => {
    const reach = MOST_DEVIATIONS * Math.sqrt(atTheMoneyVariance(expiry) * expiry[0].maturity);
    const [least, most] = [
      Math.max(Math.exp(-reach), LEAST_MONEYNESS),
      Math.min(Math.exp(reach), MOST_MONEYNESS),
    ];
    const near = expiry.filter(
      ({ strike, forward }) => strike >= least * forward && strike <= most * forward,
    );
    const eligible = near.length >= FEWEST_NEAR ? near : expiry;
    const chosen = evenlyChosen(eligible, STRIKES_FOR_BASE);
    const scale = eligible.length / chosen.length;
    return chosen.map((quote) => ({ ...quote, weight: scale * quote.weight }));
  });
}

function termFit(specification: Specification, quotes: readonly Quote[], settings: SearchSettings): Fit {
  return withEventDays(
    refittedWithMoves(fitParameters(specification, quotes, settings), settings),
    settings.events,
  );
}

/** The -TERM fit. Where the quotes are too few for the base model, it is held at its given or typical values. */
function baseFit({ type, given }: Specification, quotes: readonly Quote[], settings: SearchSettings): Fit {
  const { base, paces } = type.scheduled!;
  const chosenPace = paces.find((name) => isChosen(settings, name));
  if (chosenPace)
    throw badInput(
      `options: a -SMILE fit sets every pace itself, so ${chosenPace} cannot be fixed or bounded. Remove it, or use ${base.name}-TERM.`,
    );
  const term = { type: withTimetable(base, {}), given: entriesOfBase(base, given) };
  const core = quotesForBase(quotes);
  const free = freeNames(base, settings);
  const spare = core.length - byMaturity(core).length + 1;
  if (free.length <= 1 || spare >= QUOTES_FOR_PARAMETER * free.length) return termFit(term, core, settings);

  const typical = { ...defaultsOf(base.parameters), ...base.starts(varianceLevels(core))[0], ...term.given };
  const held = {
    ...settings,
    fix: Object.keys(base.parameters),
    free: [],
    bounds: {},
    anchor: 0,
    feller: false,
  };
  const fit = termFit({ ...term, given: typical as Model["values"] }, core, held);
  const text = `${quotes.length} quotes are too few to fit ${base.name}, so it was held at typical values. Trust only options near the quoted ones, not exotics or other expiries. Add quotes.`;
  return { ...fit, notes: [warning("base-held", text), ...fit.notes] };
}

function rounded(model: Model): Model {
  const round = (rate: number): number => Number(rate.toPrecision(RATE_DIGITS));
  const exact = scheduleOf(model);
  const periods = exact.knots.map(
    (_, period) => new Map([...layerRatesOf(exact, period)].map(([size, rate]) => [size, round(rate)])),
  );
  const { layer, news } = layerOf(exact.knots, periods);
  return rescheduled(model, new Schedule(exact.knots, exact.paces.map(round), layer, news), {
    suffix: "-SMILE",
  });
}

/** A table of several dates is fitted on its last. */
export function fitSmile(specification: Specification, all: readonly Quote[], settings: FitSettings): Fit {
  const dates = byDate(all);
  const quotes = dates.at(-1) ?? [];
  if (quotes.length === 0)
    throw badInput(`quotes: there are none to fit ${specification.type.name} to. Add some.`);
  const term = baseFit(specification, quotes, { ...during(settings, 0, BASE_SHARE), isBeneathLayer: true });
  const layered = withLeastLayer(term.model, quotes, during(settings, BASE_SHARE, 1));
  if (!layered)
    throw noAnswer(
      `quotes: the fitted ${term.model.type.name} cannot price every quote, so it can take no layer. Use screen=on, or another model.`,
    );

  const model = rounded(layered);
  const { base, paces, layer } = model.type.scheduled!;
  // The last pace has changed, and the layer adds to the long run, so the base model's own would mislead.
  const notes: Note[] = term.notes.filter(({ code }) => code !== "mean-reversion");
  if (dates.length > 1)
    notes.unshift(
      info(
        "last-date",
        `Only the last of the ${dates.length} quote dates was fitted, as a layer belongs to one day's expiries.`,
      ),
    );
  return {
    ...term,
    ...scored(reprice(model, quotes)),
    model,
    modelsByDate: [model],
    uncertainties: entriesOfBase(base, term.uncertainties),
    free: [...new Set([...term.free, ...paces])],
    layerRates: sumOver(layer, ({ rates }) => rates.filter((rate) => rate > 0).length),
    layerShare: layerShareOf(
      model,
      byMaturity(quotes).map(([{ maturity }]) => maturity),
    ),
    notes,
  };
}
