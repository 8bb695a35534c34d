/** An option on the highest or lowest price, today's included, against the strike or, with no strike, the final price. */
import { type Curves, SAME_TIME } from "../../curves/curves.js";
import { payoffAt } from "../option.js";
import type { Payoff, PathContext } from "../payoff.js";
import { endingAt, GO_ON, observation, type Plan } from "../plan.js";
import type { Product } from "../product.js";
import { type Dates, DATES, LEVEL, optional, type Side, SIDE, signOf } from "../terms.js";
import { type European, european } from "./european.js";
import { type Cash, cash } from "./linear.js";

export interface Lookback {
  readonly product: "lookback";
  readonly type: Side;
  readonly maturity: number;
  readonly dates: Dates;
  readonly strike?: number;
  /** The highest or lowest price so far, whichever the payoff uses. */
  readonly extreme?: number;
}

/** Controls on more dates than this add little, as neighbouring dates move together. */
const CONTROL_DATES = 4;

/** 1 for the highest price, at which a call with a strike looks back, and −1 for the lowest, at which one without buys. */
function directionOf({ type, strike }: Lookback): number {
  return strike === undefined ? -signOf(type) : signOf(type);
}

function payoff(contract: Lookback, { times, discounts, curves: { spot } }: PathContext): Payoff {
  const { type, strike, dates, extreme } = contract;
  const [last, direction] = [times.length - 1, directionOf(contract)];
  return {
    value({ prices }, ratio): number {
      let best = extreme === undefined ? -Infinity : direction * extreme;
      for (let i = 0; i <= dates.length; i++) best = Math.max(best, direction * ratio * prices[i]);
      return discounts[last] * Math.max(best - direction * (strike ?? ratio * prices[last]), 0);
    },
    controls: (kit) => [
      ...kit.europeans(CONTROL_DATES, [spot, strike ?? extreme ?? spot]),
      ...kit.finalHedges(strike ?? spot),
    ],
    isBounded: type === "put" && strike !== undefined,
    floor: 0,
  };
}

/**
 * The expected highest price is the record so far, plus the integral over all higher levels of the chance of touching
 * each. To raise a level is to lower the spot, so one pass with the barrier at the record gives all those chances.
 * The lowest price is the mirror image, and a strike counts as a record already set.
 */
function plan(contract: Lookback, curves: Curves): Plan | undefined {
  const { spot } = curves;
  const { maturity, dates, strike, extreme = spot } = contract;
  // The payoff is linear in the extreme only if the final price is among those that are watched.
  if (dates[dates.length - 1] < maturity - SAME_TIME) return undefined;
  const direction = directionOf(contract);
  const record = (direction > 0 ? Math.max : Math.min)(spot, extreme, strike ?? spot);
  const [forward, discount] = [curves.forward(maturity), curves.discount(maturity)];
  const events = endingAt(maturity, dates).map((time) => {
    const level = Math.log(record / curves.forward(time));
    return observation(time, [level], (x) => [
      x >= level === direction > 0 ? { cash: discount * record } : GO_ON,
    ]);
  });
  const hedgeSlope = strike === undefined ? -direction * discount * forward : 0;
  const isSpotTheRecord = [strike, contract.extreme].every(
    (level) => level === undefined || direction * (spot - level) > 0,
  );
  return {
    maturity,
    tilt: direction > 0 ? 1 : 0,
    unit: spot,
    levels: [Math.log(record / forward), Math.log(record / spot)],
    side: -direction,
    hedge: [direction * discount * (record - (strike ?? forward)), hedgeSlope, hedgeSlope],
    // The record then moves with the spot, so only the strike's part of the value does not.
    cashPart: isSpotTheRecord ? -direction * discount * (strike ?? 0) : undefined,
    events: () => events,
  };
}

export const LOOKBACK: Product<Lookback, Lookback | European | Cash> = {
  name: "lookback",
  spelling: /look[ -]?back/i,
  terms: { type: SIDE, dates: DATES, strike: optional(LEVEL), extreme: optional(LEVEL) },
  payoff,
  plan,
  after(contract, { heldSpot, maturity, dates }) {
    const { type, strike } = contract;
    const extreme = (directionOf(contract) > 0 ? Math.max : Math.min)(contract.extreme ?? heldSpot, heldSpot);
    if (dates.length > 0) return { left: { ...contract, maturity, dates, extreme } };
    return {
      left:
        strike === undefined
          ? european(type, extreme, maturity)
          : cash(payoffAt(type, extreme, strike), maturity),
    };
  },
};
