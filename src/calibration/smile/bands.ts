/** The band in which a model's price counts as inside a quote's spread. */
import { intrinsicValue } from "../../instruments/option.js";
import type { Quote } from "../../market/quotes/chain.js";
import { marketTimeValue, priceErrorUnit } from "../objective/losses.js";
import { QUOTE_NOISE } from "../objective/target.js";
import type { Repricing } from "../score.js";

/** A quote with no spread is met within this much vol, a tenth of a point. */
const VOL_WITHOUT_SPREAD = 1e-3;
/** As a share of the forward. The fit's prices are not sure enough for a narrower band. */
const NARROWEST = 1e-7;

/** Time values per unit of forward. */
export interface Band {
  readonly centre: number;
  readonly halfWidth: number;
}

export const hasSpread = ({ bid = NaN, ask = NaN }: Quote): boolean => ask > bid;

export function isInside({ quote, price, iv }: Repricing): boolean {
  return hasSpread(quote)
    ? price >= quote.bid! && price <= quote.ask!
    : Math.abs(iv - quote.iv) <= VOL_WITHOUT_SPREAD;
}

export function bandOf(quote: Quote): Band {
  const { bid = NaN, ask = NaN, discount, forward } = quote;
  const vega = priceErrorUnit("vega", quote) / (discount * forward);
  const [centre, halfWidth] = hasSpread(quote)
    ? [
        ((bid + ask) / (2 * discount) - intrinsicValue(quote)) / forward,
        (ask - bid) / (2 * discount * forward),
      ]
    : [marketTimeValue(quote), VOL_WITHOUT_SPREAD * vega];
  return { centre, halfWidth: Math.max(halfWidth, QUOTE_NOISE * vega, NARROWEST) };
}
