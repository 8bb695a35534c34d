/** All that the task pane draws of a fit. It travels as JSON, so a number that cannot be computed is null. */
import { splitOutliers } from "../calibration/review/outliers.js";
import { ivRmse, reprice, repriceDates, type Repricing } from "../calibration/score.js";
import { byDate } from "../calibration/search/sample.js";
import { withStatesRefitted } from "../calibration/states.js";
import { runsOf } from "../common/groups.js";
import { impliedTotalVol } from "../engines/closed-form/black.js";
import { intrinsicValue } from "../instruments/option.js";
import type { Chain, Quote } from "../market/quotes/chain.js";
import { yieldsByExpiry, type ExpiryYields } from "../market/quotes/forwards/implied-yields.js";
import { type Model, stateNames } from "../models/model.js";
import { isSmile, scheduleOf, withoutLayer } from "../models/schedule/scheduled-model.js";
import { formatModel } from "../models/specification.js";
import { type Argument, rowsOf } from "../sheet/arguments/argument.js";
import {
  chainFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
} from "../sheet/arguments/fit-arguments.js";
import { modelFrom } from "../sheet/arguments/model-argument.js";
import { CALIBRATE_OPTIONS } from "../sheet/arguments/option-names.js";
import { bucketTable } from "../sheet/functions/fitting/fit.js";
import { type Misses, missesOf, type RichAndCheap, richAndCheap } from "./misses.js";
import { type NamedQuote, type Namer, namerFor } from "./named-quotes.js";

/** Null leaves a gap in a chart. */
export type Plotted = number | null;

/** FIT's view=buckets. */
export type Buckets = readonly (readonly (Plotted | string)[])[];

/** Implied vols at one strike. `base` is the model's without its layer, where it has one. */
export type StrikeVols = readonly [
  strike: number,
  market: number,
  model: Plotted,
  bid: Plotted,
  ask: Plotted,
  base: Plotted,
];

export interface SmileReport extends ExpiryYields, Pick<NamedQuote, "expiry"> {
  readonly points: readonly StrikeVols[];
  readonly misses: readonly Misses[];
  readonly ivrmse: Plotted;
  /** Vols at the forward. The market's is interpolated, and is null unless there are strikes on both sides. */
  readonly atTheMoney: { readonly market: Plotted; readonly model: Plotted; readonly base: Plotted };
}

export interface DateReport {
  readonly date?: number;
  readonly ivrmse: Plotted;
  readonly state: Readonly<Record<string, number>>;
  readonly smiles: readonly SmileReport[];
  readonly richAndCheap: RichAndCheap;
  /** How many expiries a market of the quotes may hold, which counts those that were screened out. */
  readonly quotedExpiries: number;
}

export interface OutlierReport extends NamedQuote {
  readonly iv: number;
  readonly neighbourIv: number;
}

export interface FitReport {
  /** The fitted model, with any layer and date. */
  readonly modelText: string;
  /** Oldest first. */
  readonly dates: readonly DateReport[];
  readonly buckets: Buckets;
  /** A plain model has no knots. */
  readonly clock: { readonly knots: readonly number[]; readonly paces: readonly number[] };
  /** They are in none of the figures above. */
  readonly outliers: readonly OutlierReport[];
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

function smileOf(model: Model, repricings: readonly Repricing[], name: Namer): SmileReport {
  const quotes = repricings.map(({ quote }) => quote);
  const [yields] = yieldsByExpiry(quotes);
  const atForward = { ...quotes[0], strike: quotes[0].forward };
  const base = isSmile(model.type) ? reprice(withoutLayer(model), [...quotes, atForward]) : [];
  const baseVol = (i: number): Plotted => plotted(base.at(i)?.iv ?? NaN);
  return {
    ...yields,
    expiry: name(quotes[0]).expiry,
    misses: missesOf(repricings),
    points: repricings.map(({ quote, iv }, i) => [
      quote.strike,
      quote.iv,
      plotted(iv),
      volOf(quote.bid, quote),
      volOf(quote.ask, quote),
      baseVol(i),
    ]),
    ivrmse: plotted(ivRmse(repricings)),
    atTheMoney: {
      market: marketVolAt(yields.forward, quotes),
      model: plotted(reprice(model, [atForward])[0].iv),
      base: baseVol(-1),
    },
  };
}

function dateReport(
  model: Model,
  repricings: readonly Repricing[],
  { markets }: Chain,
  name: Namer,
): DateReport {
  const { date } = repricings[0].quote;
  const expiries = runsOf(repricings, (a, b) => a.quote.maturity === b.quote.maturity);
  return {
    date,
    ivrmse: plotted(ivRmse(repricings)),
    state: Object.fromEntries(stateNames(model.type).map((state) => [state, model.values[state]])),
    smiles: expiries.map((expiry) => smileOf(model, expiry, name)),
    richAndCheap: richAndCheap(repricings, name),
    quotedExpiries: (markets?.find((market) => market.date === date)?.expiries ?? expiries).length,
  };
}

/** `model` is the block that CALIBRATE gave for the other arguments. */
export function fitReport(model: Argument, ...inputs: QuoteArguments): FitReport {
  const fitted = modelFrom(model);
  const chosen = optionsAmong(inputs, CALIBRATE_OPTIONS);
  const settings = fitSettingsFrom(fitted.type, chosen);
  const chain = chainFrom(inputs, chosen, isSmile(fitted.type));
  const namer = namerFor(chain, rowsOf(inputs[0]));
  const { kept, outliers } = splitOutliers(chain.quotes, settings.outliers);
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
    modelText: formatModel(fitted),
    dates: daily.map((repricings, i) => dateReport(models[i], repricings, chain, namer)),
    buckets: bucketsOf(daily.flat()),
    clock: { knots: scheduleOf(fitted).knots, paces: scheduleOf(fitted).paces },
    outliers: outliers.map(({ quote, neighbourIv }) => ({ ...namer(quote), iv: quote.iv, neighbourIv })),
  };
}
