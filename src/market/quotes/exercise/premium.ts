/** What the right to exercise early adds to a quote, on its expiry's forward and discount. */
import { impliedDividend, zeroRate } from "../../../curves/curves.js";
import {
  americanImpliedVol,
  type AmericanOption,
  americanPrice,
  europeanPrice,
} from "../../../engines/closed-form/american/black-scholes.js";
import type { OptionType } from "../chain.js";

/** What exercise delivers: a share at this price, or a future, which costs nothing to carry. */
export type Deliverable = number | "future";

export interface ExerciseMarket {
  readonly maturity: number;
  readonly forward: number;
  readonly discount: number;
  readonly deliverable: Deliverable;
}

/** A yield beyond this comes from a spot that is stale against a forward a few days out. */
const GREATEST_YIELD = 1;

/** The dividends and the cost of borrowing the share are spread evenly, as the yield that gives the forward. */
export function optionOn(market: ExerciseMarket, type: OptionType, strike: number): AmericanOption {
  const { maturity, forward, discount, deliverable } = market;
  const rate = zeroRate(discount, maturity);
  const implied = deliverable === "future" ? rate : impliedDividend(deliverable, forward, rate, maturity);
  const dividend = Math.min(Math.max(implied, -GREATEST_YIELD), GREATEST_YIELD);
  return { type, spot: forward * Math.exp((dividend - rate) * maturity), strike, maturity, rate, dividend };
}

/**
 * The premium at a given vol. An option has two exercise boundaries only if the rate and the dividend are both negative.
 * In real markets its premium is then under a tick, so here and in `premiumInPrice` it is taken as 0.
 */
export function premiumAtVol(option: AmericanOption, vol: number): number {
  const price = americanPrice(option, vol, "quick");
  return price === "double boundary" ? 0 : price - europeanPrice(option, vol);
}

/** The premium within a quoted price; NaN where no vol gives that price. */
export function premiumInPrice(option: AmericanOption, price: number): number {
  const vol = americanImpliedVol(option, price, "quick");
  return vol === "double boundary" ? 0 : vol > 0 ? price - europeanPrice(option, vol) : NaN;
}
