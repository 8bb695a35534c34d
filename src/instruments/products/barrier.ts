/** A call or a put that is knocked out, or in, when the price reaches a barrier. A spot at or past it has hit it. */
import type { Curves } from "../../curves/curves.js";
import {
  type Curve,
  endsBetween,
  LEAST_RATE,
  type Motion,
  paidAtTouch,
  plus,
  touchesAndEndsBetween,
} from "../formulas/first-passage.js";
import type { ExactValue, Lognormal } from "../formulas/formula.js";
import { type Clock, datesOn, meshFor } from "../mesh.js";
import { denseDates, type Payoff, type PricePath, type PathContext } from "../payoff.js";
import {
  endingAt,
  furthestForward,
  GO_ON,
  observation,
  type Observation,
  type Payment,
  type Plan,
} from "../plan.js";
import type { Product } from "../product.js";
import { type Dates, LEVEL, type Side, SIDE, signOf } from "../terms.js";
import { type European, european } from "./european.js";
import { type Cash, cash } from "./linear.js";

const KINDS = ["down-out", "down-in", "up-out", "up-in"] as const;

export interface Barrier {
  readonly product: "barrier";
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
  /** When the barrier is watched. The maturity always counts. */
  readonly dates: Dates | "continuous";
  readonly barrier: number;
  readonly kind: (typeof KINDS)[number];
  /** Paid at the hit by a knock-out, and at maturity by a knock-in that was never hit. */
  readonly rebate?: number;
}

/** On a path, a barrier that is always watched is looked at on a fine grid of dates, and again on a coarse one. */
const [FINE_DATES, COARSE_DATES] = [256, 64];

/**
 * The fine grid's bias is 1/3 of its gap from the coarse one if it falls like the step, and the whole gap if it falls
 * like the step's root. Jumps lie between those, so the price takes the middle and the error takes the rest.
 */
const [EXTRAPOLATION, BIAS] = [2 / 3, 1 / 3];

/** A bridge touches with chance exp(−x), which past this x is under 1e-13. */
const NO_TOUCH = 30;

/** In an induction, steps of these shares of its life stand for continuous time before any doubling. */
const WATCHING_STEPS = { shortest: 1 / 16, longest: 1 / 16 };

/**
 * Between the dates of a continuous barrier, a Brownian bridge gives the chance that the diffusion touched it. What that
 * misses, such as a jump across and back, is extrapolated from the two grids.
 */
function payoff(contract: Barrier, context: PathContext): Payoff {
  const { type, strike, maturity, barrier, kind, rebate = 0 } = contract;
  const { times, curves, forwards, discounts } = context;
  const isContinuous = contract.dates === "continuous";
  const last = times.length - 1;
  const coarseDates = new Set(denseDates(COARSE_DATES, maturity, curves));
  const fine = [...times.keys()].slice(1);
  const coarse = fine.filter((i) => coarseDates.has(times[i]));
  const [sign, side, knocksOut] = [signOf(type), kind.startsWith("down") ? 1 : -1, kind.endsWith("out")];
  const diffusionVariance = isContinuous ? context.diffusionVariance : undefined;
  const forwardDistances = forwards.map((forward) => Math.log(forward / barrier));
  let [end, gap] = [last, 0];

  function valueOn(
    places: readonly number[],
    { prices, logReturns, activities }: PricePath,
    ratio: number,
  ): number {
    const shift = Math.log(ratio);
    let [survival, rebates, previous] = [1, 0, 0];
    let before = side * (forwardDistances[0] + shift);
    let varianceBefore = diffusionVariance ? diffusionVariance(activities[0], 0) : 0;
    for (let k = 0; k < places.length && survival > 0; k++) {
      const i = places[k];
      const distance = side * (forwardDistances[i] + logReturns[i] + shift);
      let touch = distance > 0 ? 0 : 1;
      if (diffusionVariance && distance > 0) {
        const variance = diffusionVariance(activities[i], times[i]);
        const exponent =
          (4 * before * distance) / ((varianceBefore + variance) * (times[i] - times[previous]));
        if (exponent < NO_TOUCH) touch = Math.exp(-exponent);
        varianceBefore = variance;
      }
      if (touch > 0) {
        rebates +=
          survival * touch * (isContinuous ? (discounts[previous] + discounts[i]) / 2 : discounts[i]);
        survival *= 1 - touch;
      }
      before = distance;
      previous = i;
    }
    end = previous;
    const vanilla = discounts[last] * Math.max(sign * (ratio * prices[last] - strike), 0);
    return knocksOut
      ? survival * vanilla + rebate * rebates
      : (1 - survival) * vanilla + survival * rebate * discounts[last];
  }

  return {
    value(path, ratio): number {
      if (!isContinuous) return valueOn(fine, path, ratio);
      const rough = valueOn(coarse, path, ratio);
      const value = valueOn(fine, path, ratio);
      gap = value - rough;
      return value + EXTRAPOLATION * gap;
    },
    biasOnPath: () => BIAS * gap,
    controls: (kit) => [
      ...kit.europeans(1, [strike, barrier, (strike + barrier) / 2]),
      ...kit.finalHedges(strike, () => end),
      ...kit.finalHedges(barrier, () => end),
    ],
    isBounded: type === "put" || kind === "up-out",
    hasJumps: true,
    // On set dates the value carries on smoothly past the barrier, as today is not one of them.
    largestBump: isContinuous ? Math.abs(curves.spot - barrier) / curves.spot : undefined,
    floor: 0,
  };
}

/**
 * A knock-out. For a knock-in it is the plan of the European less the knock-in: a knock-out that pays nothing at the
 * hit, and the payoff less the rebate if there is none.
 */
function plan(contract: Barrier, curves: Curves, clock: Clock): Plan {
  const { strike, maturity, barrier, kind, dates, rebate = 0 } = contract;
  const [sign, isDown] = [signOf(contract.type), kind.startsWith("down")];
  const [atHit, ifNeverHit] = kind.endsWith("out") ? [rebate, 0] : [0, -rebate];
  const [forward, discount] = [curves.forward(maturity), curves.discount(maturity)];
  const strikeLevel = Math.log(strike / forward);
  const hedges = sign > 0 && isDown ? 1 : 0;
  /** Some cash and some forward contracts at the strike, less the hedge. */
  const settle = (cash: number, forwards: number): Payment => ({
    cash: cash - (forwards - hedges) * discount * strike,
    shares: (forwards - hedges) * discount * forward,
  });
  const watch = (time: number): Observation => {
    const nearest =
      dates === "continuous" ? furthestForward(curves, time, isDown ? -1 : 1) : curves.forward(time);
    const level = Math.log(barrier / nearest);
    return observation(time, time < maturity ? [level] : [level, strikeLevel], (x) => {
      if (x < level === isDown) return [settle(atHit * curves.discount(time), 0)];
      if (time < maturity) return [GO_ON];
      return [settle(ifNeverHit * discount, x >= strikeLevel === sign > 0 ? sign : 0)];
    });
  };
  const hedgeSlope = hedges * discount * forward;
  return {
    maturity,
    tilt: 0,
    unit: curves.spot,
    levels: [strikeLevel, Math.log(barrier / forward), Math.log(barrier / curves.spot)],
    powers: dates === "continuous" ? [0.5, 1] : undefined,
    gap: dates === "continuous" ? Math.abs(Math.log(barrier / curves.spot)) : undefined,
    hedge: [hedgeSlope - hedges * discount * strike, hedgeSlope, hedgeSlope],
    subtractedFrom: kind.endsWith("in") ? contract : undefined,
    floor: 0,
    ceiling: rebate === 0 ? contract : undefined,
    events: (doublings) =>
      (dates === "continuous"
        ? datesOn(meshFor(curves, clock, maturity, WATCHING_STEPS), clock, maturity, doublings)
        : endingAt(maturity, dates)
      ).map(watch),
  };
}

/** The formula divides by the deviation, so no vol is taken as this much, which moves a price by less than its error. */
const LEAST_DEVIATION = 1e-14;

/**
 * The log price's distance from the barrier is a Brownian motion. The payoff is a share less the strike, each times the
 * chance that it is paid, and the share's chance has the drift of the measure in which the share is the unit.
 */
function underBlackScholes(contract: Barrier, market: Lognormal): ExactValue | undefined {
  const { type, strike, maturity, barrier, kind, dates, rebate = 0 } = contract;
  if (dates !== "continuous" || !market.isSteadyUntil(maturity)) return undefined;
  const { curves } = market;
  const [sign, side, knocksOut] = [signOf(type), kind.startsWith("down") ? 1 : -1, kind.endsWith("out")];
  // As days pass, a market's spot gap parts the forwards from the spot. The paths follow the forwards.
  const [today, forward, discount] = [curves.forward(0), curves.forward(maturity), curves.discount(maturity)];
  const [start, rate] = [side * Math.log(today / barrier), -Math.log(discount)];
  if (!(start > 0 && rate > LEAST_RATE)) return undefined;
  const deviation = Math.max(Math.sqrt(market.varianceAt(maturity)), LEAST_DEVIATION);
  const [ofCash, ofShare] = [-1, 1].map((tilt): Motion => {
    return { start, deviation, drift: side * (Math.log(forward / today) + (tilt * deviation ** 2) / 2) };
  });

  const survives = (motion: Motion, low: number, high: number): Curve =>
    plus(endsBetween(motion, low, high), touchesAndEndsBetween(motion, low, high), -1);
  const strikeLevel = side * Math.log(strike / barrier);
  const [low, high] = sign === side ? [strikeLevel, Infinity] : [-Infinity, strikeLevel];
  const isPaid = (motion: Motion): Curve =>
    knocksOut
      ? survives(motion, Math.max(low, 0), high)
      : plus(
          endsBetween(motion, low, Math.min(high, 0)),
          touchesAndEndsBetween(motion, Math.max(low, 0), high),
        );
  const rebates = knocksOut
    ? plus([0, 0, 0], paidAtTouch(ofCash, rate), rebate)
    : plus([0, 0, 0], survives(ofCash, 0, Infinity), rebate * discount);
  const [cash, cashSlope, cashCurvature] = plus(rebates, isPaid(ofCash), -sign * discount * strike);
  const [shares, slope, curvature] = isPaid(ofShare).map((part) => sign * discount * forward * part);
  return {
    price: shares + cash,
    cashDelta: shares + side * (slope + cashSlope),
    cashGamma: curvature + cashCurvature + side * (slope - cashSlope),
    size: discount * (forward + strike) + Math.abs(rebate) * Math.max(discount, 1),
  };
}

export const BARRIER: Product<Barrier, Barrier | European | Cash> = {
  name: "barrier",
  terms: {
    type: SIDE,
    strike: LEVEL,
    dates: { holds: "dates or continuous" },
    barrier: LEVEL,
    kind: { holds: KINDS },
    rebate: { holds: "amount", isOptional: true },
  },
  watched: ({ dates, maturity }, curves) =>
    dates === "continuous" ? denseDates(FINE_DATES, maturity, curves) : dates,
  payoff,
  plan,
  underBlackScholes,
  after: (contract, { maturity, dates }) => ({
    left: { ...contract, maturity, dates: contract.dates === "continuous" ? contract.dates : dates },
  }),
  atSpot({ type, strike, maturity, barrier, kind, rebate = 0 }, spot) {
    if (kind.startsWith("down") ? spot > barrier : spot < barrier) return undefined;
    return kind.endsWith("in") ? european(type, strike, maturity) : cash(rebate);
  },
};
