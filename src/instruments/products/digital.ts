/** A call pays the notional if the final price is above the strike, and a put pays it otherwise. */
import { optionOn } from "../option.js";
import type { Product } from "../product.js";
import { LEVEL, NOTIONAL, type Side } from "../terms.js";
import { type European, european, europeanPayoff } from "./european.js";

export interface Digital {
  readonly product: "digital";
  readonly type: Side | `digital ${Side}`;
  readonly strike: number;
  readonly maturity: number;
  readonly notional?: number;
}

function asEuropean({ type, strike, maturity, notional }: Digital): European {
  return {
    ...european(type.endsWith("call") ? "digital call" : "digital put", strike, maturity),
    units: notional,
  };
}

export const DIGITAL: Product<Digital> = {
  name: "digital",
  // "digital call" alone is a type of plain option.
  spelling: /^\s*digital\s*$/i,
  terms: {
    type: { holds: ["call", "put", "digital call", "digital put"] },
    strike: LEVEL,
    notional: NOTIONAL,
  },
  payoff: (contract, context) => europeanPayoff(asEuropean(contract), context),
  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),
  asOption: (contract, curves) => optionOn(curves, asEuropean(contract), contract.notional),
};
