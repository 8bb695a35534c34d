/** The purchase of the underlying at the maturity, for an agreed price. */
import type { Product } from "../product.js";
import { LEVEL } from "../terms.js";

interface Purchase<Name> {
  readonly product: Name;
  /** The agreed price. */
  readonly strike: number;
  readonly maturity: number;
}

export type Forward = Purchase<"forward">;
export type Future = Purchase<"future">;

export const FORWARD: Product<Forward> = {
  name: "forward",
  terms: { strike: LEVEL },
  payoff: ({ strike }, { discounts }) => ({
    value: ({ prices }, ratio) => (ratio * prices[1] - strike) * discounts[1],
    isBounded: false,
  }),
  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),
  isLinear: true,
};

/** A future's gains are paid day by day. Rates are not random here, so its price is the forward. */
export const FUTURE: Product<Future> = {
  name: "future",
  terms: { strike: LEVEL },
  payoff: ({ strike }) => ({ value: ({ prices }, ratio) => ratio * prices[1] - strike, isBounded: false }),
  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),
  isLinear: true,
  isUndiscounted: true,
};
