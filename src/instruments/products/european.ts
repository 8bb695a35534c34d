/** An option on the final price, of any of the types in option.ts. */
import { type Contract, optionOn, type OptionType, payoffAt, DECOMPOSITIONS } from "../option.js";
import type { Payoff, PathContext } from "../payoff.js";
import type { Product } from "../product.js";
import { LEVEL, type Term } from "../terms.js";

export interface European extends Contract {
  readonly product: "european";
  /** Set where another contract has turned into several of these. */
  readonly units?: number;
}

export function european(type: OptionType, strike: number, maturity: number): European {
  return { product: "european", type, strike, maturity };
}

export const OPTION_TYPE: Term = { holds: Object.keys(DECOMPOSITIONS) };

/** In deviations from the forward. The option's own strike is left out, or nothing would be left to simulate. */
const NEIGHBOURING_STRIKES = [-1.4, -0.45, 0.45, 1.4];

export function europeanPayoff(
  { type, strike, units = 1 }: Omit<European, "product">,
  context: PathContext,
): Payoff {
  const [forward, discount] = [context.forwards[1], context.discounts[1]];
  const { claim, forwards } = DECOMPOSITIONS[type];
  // A sample misses a heavy tail, so the forwards that the option holds are then valued exactly, as by parity.
  const exact = context.isHeavyTailed() ? forwards : 0;
  return {
    value: ({ prices }, ratio) =>
      units * discount * (payoffAt(type, ratio * prices[1], strike) + exact * ratio * (forward - prices[1])),
    isBounded: forwards === exact,
    size: units * (claim === "digital" ? 1 : context.curves.spot),
    controls: (kit) =>
      kit.europeans(
        1,
        NEIGHBOURING_STRIKES.map((d) => forward * Math.exp(d * context.deviation)),
      ),
    hasJumps: claim !== "covered",
    floor: 0,
  };
}

export const EUROPEAN: Product<European> = {
  name: "european",
  terms: { type: OPTION_TYPE, strike: LEVEL },
  payoff: europeanPayoff,
  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),
  asOption: (contract, curves) => optionOn(curves, contract, contract.units),
};
