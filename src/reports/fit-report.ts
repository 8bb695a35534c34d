/** All that the task pane draws of a fit. It travels as JSON, so a number that cannot be computed is null. */
import { type Outlier, splitOutliers } from "../calibration/review/outliers.js";
import { ivRmse, reprice, repriceDates, type Repricing } from "../calibration/score.js";
import { byDate } from "../calibration/search/sample.js";
import { withStatesRefitted } from "../calibration/states.js";
import { fitStatistics } from "../calibration/statistics.js";
import { runsOf } from "../common/groups.js";
import { impliedTotalVol } from "../engines/closed-form/black.js";
import { intrinsicValue } from "../instruments/option.js";
import type { Quote } from "../market/quotes/chain.js";
import { yieldsByExpiry, type ExpiryYields } from "../market/quotes/forwards/implied-yields.js";
import { type Model, stateNames } from "../models/model.js";
import { isSmile, scheduleOf } from "../models/schedule/scheduled-model.js";
import type { Argument } from "../sheet/arguments/argument.js";
import {
  chainFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
} from "../sheet/arguments/fit-arguments.js";
import { modelFrom } from "../sheet/arguments/model-argument.js";
import { CALIBRATE_OPTIONS } from "../sheet/arguments/option-names.js";
import { bucketTable } from "../sheet/functions/fitting/fit.js";

/** Null leaves a gap in a chart. */
export type Plotted = number | null;

/** FIT's view=buckets. */
export type Buckets = readonly (readonly (Plotted | string)[])[];

/** Implied vols at one strike. */
export type StrikeVols = readonly [
  strike: number,
  market: number,
  model: Plotted,
  bid: Plotted,
  ask: Plotted,
];

export interface SmileReport extends ExpiryYields {
  readonly points: readonly StrikeVols[];
  readonly ivrmse: Plotted;
  /** Vols at the forward. The market's is interpolated, and is null unless there are strikes on both sides. */
  readonly atTheMoney: { readonly market: Plotted; readonly model: Plotted };
}

export interface DateReport {
  readonly date?: number;
  readonly ivrmse: Plotted;
  readonly state: Readonly<Record<string, number>>;
  readonly smiles: readonly SmileReport[];
}

export interface FitReport {
  /** Oldest first. */
  readonly dates: readonly DateReport[];
  readonly buckets: Buckets;
  /** Of the quotes that have a bid and an ask, the share that the model prices between them. Null if none has. */
  readonly insideSpread: Plotted;
  /** It has no knots unless the model is a -TERM one. */
  readonly clock: { readonly knots: readonly number[]; readonly paces: readonly number[] };
  /** They are in none of the figures above. */
  readonly outliers: readonly Outlier[];
}

export const plotted = (value: number): Plotted => (Number.isFinite(value) ? value : null);

export function bucketsOf(repricings: readonly Repricing[]): Buckets {
  return bucketTable(repricings).map((row) => row.map((cell) => (typeof cell === "object" ? null : cell)));
}

function volOf(price: number | undefined, quote: Quote): Plotted {
  const { strike, forward, discount, maturity } = quote;
  if (price === undefined) return null;
  const timeValue = (price / discount - intrinsicValue(quote)) / forward;
  return timeValue > 0
    ? plotted(impliedTotalVol(Math.log(strike / forward), timeValue) / Math.sqrt(maturity))
    : null;
}

/** `quotes` are in order of strike. */
function marketVolAt(level: number, quotes: readonly Quote[]): Plotted {
  const below = quotes.findLast(({ strike }) => strike <= level);
  const above = quotes.find(({ strike }) => strike >= level);
  if (!below || !above) return null;
  const share = above.strike > below.strike ? (level - below.strike) / (above.strike - below.strike) : 0.5;
  return below.iv + share * (above.iv - below.iv);
}

function smileOf(model: Model, repricings: readonly Repricing[]): SmileReport {
  const quotes = repricings.map(({ quote }) => quote);
  const [yields] = yieldsByExpiry(quotes);
  const [atForward] = reprice(model, [{ ...quotes[0], strike: quotes[0].forward }]);
  return {
    ...yields,
    points: repricings.map(({ quote, iv }) => [
      quote.strike,
      quote.iv,
      plotted(iv),
      volOf(quote.bid, quote),
      volOf(quote.ask, quote),
    ]),
    ivrmse: plotted(ivRmse(repricings)),
    atTheMoney: { market: marketVolAt(yields.forward, quotes), model: plotted(atForward.iv) },
  };
}

function dateReport(model: Model, repricings: readonly Repricing[]): DateReport {
  const expiries = runsOf(repricings, (a, b) => a.quote.maturity === b.quote.maturity);
  return {
    date: repricings[0].quote.date,
    ivrmse: plotted(ivRmse(repricings)),
    state: Object.fromEntries(stateNames(model.type).map((name) => [name, model.values[name]])),
    smiles: expiries.map((expiry) => smileOf(model, expiry)),
  };
}

/** `model` is the block that CALIBRATE gave for the other arguments. */
export function fitReport(model: Argument, ...inputs: QuoteArguments): FitReport {
  const fitted = modelFrom(model);
  const chosen = optionsAmong(inputs, CALIBRATE_OPTIONS);
  const settings = fitSettingsFrom(fitted.type, chosen);
  const { kept, outliers } = splitOutliers(
    chainFrom(inputs, chosen, isSmile(fitted.type)).quotes,
    settings.outliers,
  );
  const dates = byDate(kept).slice(isSmile(fitted.type) ? -1 : 0);
  // The block holds only the last date's state, such as v0, so the earlier dates' states are fitted again.
  const earlier = dates.slice(0, -1);
  const refits = earlier.length > 0 && stateNames(fitted.type).some((name) => !settings.fix?.includes(name));
  const models = [
    ...(refits ? withStatesRefitted(fitted, earlier, settings.loss, settings) : earlier.map(() => fitted)),
    fitted,
  ];
  const daily = repriceDates(models, dates);
  return {
    dates: daily.map((repricings, i) => dateReport(models[i], repricings)),
    buckets: bucketsOf(daily.flat()),
    insideSpread: fitStatistics(daily.flat()).insideSpread ?? null,
    clock: { knots: scheduleOf(fitted).knots, paces: scheduleOf(fitted).paces },
    outliers,
  };
}
