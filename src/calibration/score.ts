/** A model against the market, quote by quote and in summary, at the engine's full accuracy. */
import type { Quote } from "../market/quotes/chain.js";
import { sumOver } from "../math/statistics.js";
import { type Model, pricingTransformOf } from "../models/model.js";
import { intrinsicValue } from "../instruments/option.js";
import { timeValueAt, totalVolAt } from "../engines/fourier/results.js";
import { PRICING_ACCURACY, Surface } from "../engines/fourier/surface.js";
import { onDate } from "../models/schedule/retiming.js";
import { layOutQuotes } from "./objective/losses.js";
import { byDate, type Panel } from "./search/sample.js";

/** The model's numbers are NaN where they cannot be computed. */
export interface Repricing {
  readonly quote: Quote;
  readonly price: number;
  readonly iv: number;
}

/** A dated model is aged to the quotes' date. */
export function reprice(model: Model, quotes: readonly Quote[]): Repricing[] {
  if (model.type.scheduled?.date === undefined) return repriceToday(model, quotes);
  return byDate(quotes).flatMap((own) => repriceToday(onDate(model, own[0].date), own));
}

function repriceToday(model: Model, quotes: readonly Quote[]): Repricing[] {
  const layout = layOutQuotes(quotes);
  const surface = new Surface(pricingTransformOf(model), layout, {
    ...PRICING_ACCURACY,
    logNegligible: -Infinity,
  });
  return quotes.map((quote, i) => {
    const { forward, discount, maturity } = quote;
    const timeValue = timeValueAt(surface, i);
    const price =
      typeof timeValue === "number" ? discount * (intrinsicValue(quote) + forward * timeValue) : NaN;
    return { quote, price, iv: totalVolAt(surface, i) / Math.sqrt(maturity) };
  });
}

export function repriceDates(models: readonly Model[], dates: Panel): Repricing[][] {
  return dates.map((quotes, date) => reprice(models[date], quotes));
}

/** The root mean square implied-vol error, each quote counting equally. */
export function ivRmse(repricings: readonly Repricing[]): number {
  return Math.sqrt(sumOver(repricings, ({ quote, iv }) => (iv - quote.iv) ** 2) / repricings.length);
}

/** The mean absolute price error over the mean price (Klingler et al. 2013). */
export function averagePricingError(repricings: readonly Repricing[]): number {
  const missed = sumOver(repricings, ({ quote, price }) => Math.abs(price - quote.price));
  return missed / sumOver(repricings, ({ quote }) => quote.price);
}
