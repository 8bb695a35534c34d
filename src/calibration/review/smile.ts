/** What the quotes say of a smile by themselves, with no model. */
import type { Quote } from "../../market/quotes/chain.js";
import { logMoneyness, priceErrorUnit } from "../objective/losses.js";
import { byMaturity } from "../search/sample.js";

/** One expiry's quotes, in order of strike. */
export type Smile = readonly Quote[];

/** `quotes` are one date's, sorted by maturity. */
export function smilesOf(quotes: readonly Quote[]): Smile[] {
  return byMaturity(quotes).map((smile) => smile.sort((a, b) => a.strike - b.strike));
}

/** The smile's vol at a log moneyness: linear between its quotes, and flat beyond them. */
export function volAt(smile: Smile, k: number): number {
  const moneyness = Math.exp(k);
  const next = smile.findIndex(({ strike, forward }) => strike >= moneyness * forward);
  if (next <= 0) return smile.at(next)!.iv;
  const [below, above] = [smile[next - 1], smile[next]];
  const share = (k - logMoneyness(below)) / (logMoneyness(above) - logMoneyness(below));
  return Number.isFinite(share) ? below.iv + share * (above.iv - below.iv) : above.iv;
}

/** Half the bid–ask spread, in vol: the true vol may be this far from the mid's. It is 0 for a single price. */
export function halfSpreadInVol(quote: Quote): number {
  const { bid, ask } = quote;
  if (bid === undefined || ask === undefined || !(ask > bid)) return 0;
  return (ask - bid) / (2 * priceErrorUnit("vega", quote));
}
