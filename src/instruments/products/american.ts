/** A call or a put that may be exercised at any time up to its maturity, today included. */
import { optionOn } from "../option.js";
import type { Product } from "../product.js";
import { LEVEL, type Side, SIDE } from "../terms.js";
import { europeanPayoff } from "./european.js";

export interface American {
  readonly product: "american";
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
}

export const AMERICAN: Product<American> = {
  name: "american",
  spelling: /american|^\s*a(mer)?\s*$/i,
  terms: { type: SIDE, strike: LEVEL },
  payoff: europeanPayoff,
  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),
  asOption: (contract, curves) => optionOn(curves, contract),
  earlyExercise: (contract) => contract,
};
