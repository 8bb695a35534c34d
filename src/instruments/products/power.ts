/** An option on a power of the final price. Its strike is in the units of that power. */
import { badInput, noAnswer, show } from "../../common/errors.js";
import { optionOn, type OptionType, payoffAt, DECOMPOSITIONS } from "../option.js";
import type { Product } from "../product.js";
import { LEVEL, NOTIONAL, optional } from "../terms.js";
import { OPTION_TYPE } from "./european.js";

export interface Power {
  readonly product: "power";
  /** The default is a call. */
  readonly type?: OptionType;
  readonly strike: number;
  readonly power: number;
  readonly maturity: number;
  readonly notional?: number;
}

export const POWER: Product<Power> = {
  name: "power",
  spelling: /^\s*power\b/i,
  terms: { type: optional(OPTION_TYPE), strike: LEVEL, power: { holds: "number" }, notional: NOTIONAL },
  impliedBy: "power",

  check({ type = "call", power }) {
    if (power === 0)
      throw badInput("power: it is blank or 0, which leaves nothing to price. Give a power such as 2.");
    if (DECOMPOSITIONS[type].claim !== "covered")
      throw badInput(
        "type: a power has no digital or asset option. Use call, put, straddle or covered call.",
      );
  },

  payoff({ type = "call", strike, power, notional = 1 }, context) {
    const isBounded = DECOMPOSITIONS[type].forwards === 0;
    if (!isBounded && context.isHeavyTailed(power))
      throw noAnswer(
        `power: S^${show(power)} has too heavy a tail for a simulation to value a ${type} on it. Use a lower power, or a put.`,
      );
    return {
      value: ({ prices }, ratio) =>
        notional * context.discounts[1] * payoffAt(type, (ratio * prices[1]) ** power, strike),
      isBounded,
      size: notional * Math.max(strike, context.forwards[1] ** power),
      controls: (kit) => kit.europeans(1, [strike ** (1 / power), context.forwards[1]]),
      floor: 0,
    };
  },

  after: (contract, { maturity }) => ({ left: { ...contract, maturity } }),

  asDerivedOption: ({ type = "call", strike, maturity, power, notional }, curves) => ({
    ...optionOn(curves, { type, strike, maturity }, notional),
    power,
  }),
};
