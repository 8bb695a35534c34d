/** An option on S_maturity/S_start, whose strike is a ratio. */
import { badInput, show } from "../../common/errors.js";
import { SAME_TIME } from "../../curves/curves.js";
import { type OptionType, payoffAt, DECOMPOSITIONS } from "../option.js";
import type { Product } from "../product.js";
import { NOTIONAL, optional, TIME } from "../terms.js";
import { type European, european, OPTION_TYPE } from "./european.js";

export interface ForwardStart {
  readonly product: "forward start";
  /** The default is a call. */
  readonly type?: OptionType;
  readonly ratio: number;
  readonly start: number;
  readonly maturity: number;
  readonly notional?: number;
}

/** A strike that is this many times the price at the start is surely a level, or a percent. */
const LARGEST_RATIO = 20;

export const FORWARD_START: Product<ForwardStart, ForwardStart | European> = {
  name: "forward start",
  spelling: /(forward|fwd)[ _-]?start(ing)?/i,
  terms: {
    type: optional(OPTION_TYPE),
    ratio: { holds: "positive", alias: "strike", isCommonWord: true },
    start: { ...TIME, zero: "a value" },
    notional: NOTIONAL,
  },
  impliedBy: "start",

  check({ ratio, start, maturity }) {
    if (ratio > LARGEST_RATIO)
      throw badInput(
        `ratio: ${show(ratio)} looks like a strike or a percent. Give the strike over the price at the start, such as 1 or 95%.`,
      );
    if (start > maturity)
      throw badInput(
        `start: ${show(start)} is after the maturity, ${show(maturity)}. Both are years from today.`,
      );
  },

  watched: ({ start }) => [start],

  payoff({ type = "call", ratio, notional = 1 }, { times, forwards, discounts }) {
    const last = times.length - 1;
    const carry = forwards[last] / forwards[1];
    return {
      value: ({ logReturns }) =>
        notional *
        discounts[last] *
        payoffAt(type, carry * Math.exp(logReturns[last] - logReturns[1]), ratio),
      isBounded: DECOMPOSITIONS[type].forwards === 0,
      size: notional,
      controls: (kit) => kit.europeans(2, [forwards[last]]),
      floor: 0,
    };
  },

  after(contract, { heldSpot, years, maturity }) {
    const { type = "call", ratio, start, notional = 1 } = contract;
    const isToCome = start - years > SAME_TIME || start === contract.maturity;
    if (isToCome)
      return { left: { ...contract, start: Math.min(Math.max(start - years, 0), maturity), maturity } };
    const units = DECOMPOSITIONS[type].claim === "digital" ? notional : notional / heldSpot;
    return { left: { ...european(type, ratio * heldSpot, maturity), units } };
  },

  asDerivedOption({ type = "call", ratio, start, maturity, notional }, curves) {
    const forward = curves.forward(maturity) / curves.forward(start);
    return {
      type,
      strike: ratio,
      start,
      maturity,
      forward,
      discount: curves.discount(maturity),
      units: notional,
    };
  },
};
