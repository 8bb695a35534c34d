/** What the right to exercise early adds to a quote, on its expiry's forward and discount. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { dividendsOverSpot } from "../../../curves/carry.js";
import {
  type CashDividend,
  discountFactor,
  impliedDividend,
  isExBy,
  zeroRate,
} from "../../../curves/curves.js";
import {
  americanImpliedVol,
  americanPrice,
  europeanPrice,
  searchVol,
} from "../../../engines/closed-form/american/black-scholes.js";
import { sumOver } from "../../../math/statistics.js";
import type { OptionType } from "../chain.js";
import { type PayingOption, premiumOnTree } from "./dividend-tree.js";

/** What exercise delivers: a share, or a future, which costs nothing to carry. */
export type Deliverable =
  { readonly spot: number; readonly cashDividends: readonly CashDividend[] } | "future";

export interface ExerciseMarket {
  readonly maturity: number;
  readonly forward: number;
  readonly discount: number;
  readonly deliverable: Deliverable;
}

/** A yield beyond this comes from a spot that is stale against a forward a few days out. */
const GREATEST_YIELD = 1;
/** The search for a vol on the tree ends with a step of this share of it, which is under the tree's own error. */
const LAST_STEP = 1e-3;

/** What the cash dividends leave unexplained, such as the cost of borrowing, is the yield that gives the forward. */
export function optionOn(market: ExerciseMarket, type: OptionType, strike: number): PayingOption {
  const { maturity, forward, discount, deliverable } = market;
  const rate = zeroRate(discount, maturity);
  const payouts = (deliverable === "future" ? [] : deliverable.cashDividends)
    .filter((paid) => isExBy(paid, maturity))
    .map(({ time, amount }) => ({
      // To get a dividend, the holder must exercise by the close of the day before it goes ex.
      time: Math.max(time - 1 / DAYS_PER_YEAR, 0),
      value: amount * discountFactor(rate, time),
    }));
  const paid = sumOver(payouts, ({ value }) => value);
  if (deliverable !== "future" && paid >= deliverable.spot) throw dividendsOverSpot();
  const implied =
    deliverable === "future" ? rate : impliedDividend(deliverable.spot - paid, forward, rate, maturity);
  const dividend = Math.min(Math.max(implied, -GREATEST_YIELD), GREATEST_YIELD);
  const spot = forward * Math.exp((dividend - rate) * maturity);
  return { type, spot, strike, maturity, rate, dividend, payouts };
}

/**
 * The premium at a given vol. An option has two exercise boundaries only if the rate and the dividend are both negative.
 * In real markets its premium is then under a tick, so here and in `premiumInPrice` it is taken as 0.
 */
export function premiumAtVol(option: PayingOption, vol: number): number {
  if (option.payouts.length > 0) return premiumOnTree(option, vol);
  const price = americanPrice(option, vol, "quick");
  return price === "double boundary" ? 0 : price - europeanPrice(option, vol);
}

function volOnTree(option: PayingOption, price: number): number {
  const { type, spot, strike, maturity, rate, dividend } = option;
  const missAt = (vol: number): number => europeanPrice(option, vol) + premiumOnTree(option, vol) - price;
  const [forward, discount] = [
    spot / discountFactor(rate - dividend, maturity),
    discountFactor(rate, maturity),
  ];
  return missAt(0) < 0
    ? searchVol({ type, strike, maturity, forward, discount }, price, missAt, LAST_STEP).x
    : NaN;
}

/** The premium within a quoted price; NaN where no vol gives that price. */
export function premiumInPrice(option: PayingOption, price: number): number {
  const vol =
    option.payouts.length > 0 ? volOnTree(option, price) : americanImpliedVol(option, price, "quick");
  return vol === "double boundary" ? 0 : vol > 0 ? price - europeanPrice(option, vol) : NaN;
}
