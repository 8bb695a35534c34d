/**
 * Contracts as events on a grid. The grid's ends reflect, so whatever is held on it must stay bounded: a call that can
 * be exercised is counted in shares, and one that survives every rise is held less a forward contract.
 */
import { type Curves, isExBy, SAME_TIME } from "../../curves/curves.js";
import type { American, Autocall, Barrier, Bermudan, Dates, Lookback } from "../../valuation/old/exotic.js";
import type { ContractEvent, Exercise, Observation, Payment } from "./events.js";
import type { Profile } from "./roll-back.js";

export interface Plan<Event extends ContractEvent = ContractEvent> {
  readonly maturity: number;
  /** 0 where values are held in cash, and 1 where they are held in shares. */
  readonly tilt: number;
  /** The amount that errors are measured against. */
  readonly unit: number;
  /** The values of x = ln(S/F) at which the payoff changes. */
  readonly levels: readonly number[];
  /** The events, in order. Where time is continuous, each doubling gives twice as many. */
  events(doublings: number): readonly Event[];
  /** Where time is continuous, the powers of the step that lead the error of a finite number of dates. */
  readonly powers?: readonly number[];
  /** How far today's log price is from a barrier that is watched all the time. */
  readonly gap?: number;
  /** Set where the value is an integral over the starting points on this side of x = 0. */
  readonly side?: number;
  /** What must be added to the value on the grid. */
  readonly hedge?: Profile;
}

/** The counts of dates that stand for continuous time, before any doubling. */
const [FIRST_EXERCISE_DATES, FIRST_WATCHING_DATES] = [8, 16];

const GO_ON: Payment = { cash: 0, keep: [1] };

const signOf = ({ type }: { readonly type: string }): number => (type === "call" ? 1 : -1);

function endingAt(maturity: number, dates: Dates): number[] {
  return [...dates.filter((time) => time < maturity - SAME_TIME), maturity];
}

/** About `count` dates, times 2 for each doubling. They fall on every dividend and knot, and are even in between. */
function evenDates(
  curves: Curves,
  knots: readonly number[],
  maturity: number,
  count: number,
  doublings: number,
): number[] {
  const breaks = [...knots, ...(curves.cashDividends ?? []).map(({ time }) => time)].sort((a, b) => a - b);
  const ends = endingAt(
    maturity,
    breaks.filter((time, n) => time > Math.max(breaks[n - 1] ?? 0, 0) + SAME_TIME),
  );
  return ends.flatMap((end, n) => {
    const length = end - (ends[n - 1] ?? 0);
    const steps = (Math.round((count * length) / maturity) || 1) * 2 ** doublings;
    return Array.from({ length: steps }, (_, step) => end - (length * (steps - 1 - step)) / steps);
  });
}

/** The forward at a time or just before a dividend then, whichever is further in the direction of `sign`. */
function furthestForward(curves: Curves, time: number, sign: number): number {
  const goesEx = curves.cashDividends?.some(
    (dividend) => isExBy(dividend, time) && dividend.time >= time - SAME_TIME,
  );
  const after = curves.forward(time);
  const before = goesEx ? curves.forward(Math.max(time - 3 * SAME_TIME, 0)) : after;
  return sign * before > sign * after ? before : after;
}

/** `knots` are the times at which the model's clock changes pace. */
export function exercisePlan(
  curves: Curves,
  contract: American | Bermudan,
  knots: readonly number[],
): Plan<Exercise> {
  const { strike, maturity } = contract;
  const sign = signOf(contract);
  const exerciseAt = (time: number, forward: number): Exercise => {
    const discount = sign * curves.discount(time);
    return { time, exercise: { cash: -discount * strike, shares: discount * forward } };
  };
  return {
    maturity,
    tilt: sign > 0 ? 1 : 0,
    unit: curves.spot,
    levels: [Math.log(strike / curves.forward(maturity))],
    powers: contract.product === "american" ? [1, 1.5] : undefined,
    events: (doublings) =>
      contract.product === "bermudan"
        ? endingAt(maturity, contract.dates).map((time) => exerciseAt(time, curves.forward(time)))
        : evenDates(curves, knots, maturity, FIRST_EXERCISE_DATES, doublings).map((time) =>
            exerciseAt(time, furthestForward(curves, time, sign)),
          ),
  };
}

/** An observation from its levels, in any order, and the payments that hold from a value of x upwards. */
function observation(
  time: number,
  levels: readonly number[],
  paymentsFrom: (x: number) => Payment[],
): Observation {
  const ascending = [...levels].sort((a, b) => a - b);
  return { time, levels: ascending, regions: [-Infinity, ...ascending].map(paymentsFrom) };
}

/**
 * A knock-out. For a knock-in it is the plan of the European less the knock-in: a knock-out that pays nothing at the
 * hit, and the payoff less the rebate if there is none.
 */
export function knockOutPlan(curves: Curves, contract: Barrier, knots: readonly number[]): Plan {
  const { strike, maturity, barrier, kind, dates, rebate = 0 } = contract;
  const [sign, isDown] = [signOf(contract), kind.startsWith("down")];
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
    events: (doublings) =>
      (dates === "continuous"
        ? evenDates(curves, knots, maturity, FIRST_WATCHING_DATES, doublings)
        : endingAt(maturity, dates)
      ).map(watch),
  };
}

/**
 * The value is linear in the number of coupons that have been missed, so memory takes just two layers: the note with
 * none missed, and the worth of one that is owed.
 */
export function autocallPlan(curves: Curves, contract: Autocall): Plan {
  const { maturity, strike, dates, trigger, coupon, couponBarrier, barrier, memory, notional = 1 } = contract;
  const isObserved = (time: number): boolean =>
    time < maturity || dates.some((date) => date >= maturity - SAME_TIME);
  const events = endingAt(maturity, dates).map((time) => {
    const [forward, par] = [curves.forward(time), notional * curves.discount(time)];
    const [called, paying, safe] = [trigger, couponBarrier, barrier].map((price) =>
      Math.log(price / forward),
    );
    const levels = [...(isObserved(time) ? [called, paying] : []), ...(time < maturity ? [] : [safe])];
    return observation(time, levels, (x) => {
      const isPaid = isObserved(time) && x >= paying;
      const isRepaid = (isObserved(time) && x >= called) || (time === maturity && x >= safe);
      const paid = isPaid ? coupon * par : 0;
      const ending: Payment = isRepaid
        ? { cash: paid + par }
        : { cash: paid, shares: (par * forward) / strike };
      const goesOn = time < maturity && !isRepaid;
      if (!memory) return [goesOn ? { cash: paid, keep: [1] } : ending];
      if (!goesOn) return [ending, { cash: paid }];
      return isPaid
        ? [{ cash: paid, keep: [1] }, { cash: paid }]
        : [
            { cash: 0, keep: [1, 1] },
            { cash: 0, keep: [0, 1] },
          ];
    });
  });
  const levels = events[events.length - 1].levels.filter(Number.isFinite);
  return { maturity, tilt: 0, unit: Math.abs(notional), levels, events: () => events };
}

/** 1 for a lookback on the highest price, and −1 for one on the lowest. */
export function directionOf(contract: Lookback): number {
  return contract.strike === undefined ? -signOf(contract) : signOf(contract);
}

/**
 * The expected highest price is the record so far, plus the integral over all higher levels of the chance of touching
 * each. To raise a level is to lower the spot, so one pass with the barrier at the record gives all those chances.
 * The lowest price is the mirror image, and a strike counts as a record already set.
 */
export function lookbackPlan(curves: Curves, contract: Lookback): Plan {
  const { spot } = curves;
  const { maturity, dates, strike, extreme = spot } = contract;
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
  return {
    maturity,
    tilt: direction > 0 ? 1 : 0,
    unit: spot,
    levels: [Math.log(record / forward), Math.log(record / spot)],
    side: -direction,
    hedge: [direction * discount * (record - (strike ?? forward)), hedgeSlope, hedgeSlope],
    events: () => events,
  };
}

/** The same dates, with nothing happening before the last. */
export function heldToMaturity(events: readonly ContractEvent[]): ContractEvent[] {
  return events.map((event, n) =>
    n === events.length - 1 ? event : { time: event.time, levels: [], regions: [[GO_ON]] },
  );
}
