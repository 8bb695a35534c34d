/** A call or a put that may be exercised on any of its dates and at its maturity, but not today. */
import type { Product } from "../product.js";
import { type Dates, DATES, LEVEL, type Side, SIDE } from "../terms.js";
import { europeanPayoff } from "./european.js";

export interface Bermudan {
  readonly product: "bermudan";
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
  readonly dates: Dates;
}

export const BERMUDAN: Product<Bermudan> = {
  name: "bermudan",
  spelling: /bermudan?/i,
  terms: { type: SIDE, strike: LEVEL, dates: DATES },
  payoff: europeanPayoff,
  after: (contract, { maturity, dates }) => ({ left: { ...contract, maturity, dates } }),
  earlyExercise: (contract) => contract,
};
