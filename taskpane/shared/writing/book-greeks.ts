// The Greeks that stand beside a book: which they are, and what each means.

import { tenorYears } from "../../../src/common/tenors.js";

/** Each with its meaning under `DESK_UNITS`. */
export const HEDGING_GREEKS: Readonly<Record<string, string>> = {
  delta: "Units of the underlying, if the smile moves with the spot",
  bsdelta: "The same if each strike keeps its vol, as on a broker's screen",
  bsgamma: "Change in bsdelta if the spot rises by 1",
  "vega@all": "P&L if the at-the-money vol rises one point at every expiry",
  skew: "P&L if 25-delta puts gain one vol point on 25-delta calls",
  theta: "P&L as one calendar day passes",
};
export const DESK_UNITS = "units=desk";
export const LADDER_MEANING = "The ladder splits vega@all by expiry. Its ends take in all beyond them";

/** Tenors, since dates would lapse under a later day's quotes. Few options trade beyond the last. */
const TENORS = ["1W", "1M", "3M", "6M", "1Y", "2Y"];

function nearestTenor(years: number): number {
  const distances = TENORS.map((tenor) => Math.abs(Math.log(tenorYears(tenor)! / years)));
  return distances.indexOf(Math.min(...distances));
}

/** The buckets that span these maturities, in years. A single bucket would only repeat vega@all, so it is left out. */
export function vegaLadder(maturities: readonly number[]): string[] {
  const places = maturities.map(nearestTenor);
  const tenors = TENORS.slice(Math.min(...places), Math.max(...places) + 1);
  return tenors.length > 1 ? tenors.map((tenor) => `vega@${tenor}`) : [];
}
