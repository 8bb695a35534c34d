/** Forwards from the cost of carrying the underlying: interest, less a yield and cash dividends. */
import { badInput, type TclError } from "../common/errors.js";
import { type CashDividend, discountFactor, type Expiry, isExBy } from "./curves.js";
import type { InterpolatedCurves, Pillar } from "./interpolated.js";

export interface Discounting {
  /** Where the forward rate changes. */
  readonly expiries: readonly Expiry[];
  discount(time: number): number;
}

/** What the underlying pays its holder. */
export interface Carry {
  /** exp(−∫ yield), which for a currency is the foreign discount. */
  yieldDiscount(time: number): number;
  readonly cashDividends: readonly CashDividend[];
}

export function dividendsOverSpot(): TclError {
  return badInput("dividend: the cash dividends are worth more than the spot. Check their amounts.");
}

/** F(T) = (S − Σ Dᵢ/G(tᵢ))·G(T), over the dividends up to T, where G is the growth at the rate less the yield. */
export function carriedForward(
  spot: number,
  rates: Pick<Discounting, "discount">,
  carry: Carry,
  maturity: number,
): number {
  const growth = (time: number): number => carry.yieldDiscount(time) / rates.discount(time);
  const exDividend = carry.cashDividends
    .filter((dividend) => isExBy(dividend, maturity))
    .reduce((left, { time, amount }) => left - amount / growth(time), spot);
  if (exDividend <= 0) throw dividendsOverSpot();
  return exDividend * growth(maturity);
}

/** The spot that grows at a steady carry, pays the dividends on the way, and ends at this forward. */
export function spotBehind(
  { maturity, forward }: Pick<Pillar, "maturity" | "forward">,
  carry: number,
  cashDividends: readonly CashDividend[],
): number {
  return cashDividends
    .filter((dividend) => isExBy(dividend, maturity))
    .reduce(
      (spot, { time, amount }) => spot + amount * discountFactor(carry, time),
      forward * discountFactor(carry, maturity),
    );
}

/** The yield and the cash dividends that give a market's forwards at its own rates. */
export function carryOf(market: InterpolatedCurves): Carry {
  const starts = [0, ...market.expiries.map(({ maturity }) => maturity)];
  return {
    cashDividends: market.cashDividends,
    yieldDiscount: (time) =>
      starts.reduce((product, start, i) => {
        const { rate, carry } = market.shortRates(start);
        const length = Math.min(time, starts[i + 1] ?? Infinity) - start;
        return length > 0 ? product * discountFactor(rate - carry, length) : product;
      }, 1),
  };
}
