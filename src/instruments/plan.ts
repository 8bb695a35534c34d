/**
 * A contract as events on a grid in x = ln(S/F), for backward induction. Values are in today's money. The grid's ends
 * reflect, so whatever is held on it must stay bounded: a call that can be exercised is counted in shares, and one that
 * survives every rise is held less a forward contract.
 */
import { type Curves, isExBy, SAME_TIME } from "../curves/curves.js";
import type { Contract } from "./option.js";
import type { Dates } from "./terms.js";

/** cash + shares·eˣ + Σ keep·(what each account is worth if the contract goes on). */
export interface Payment {
  readonly cash: number;
  readonly shares?: number;
  readonly keep?: readonly number[];
}

/** The holder takes the payment wherever it is worth more than going on. */
export interface Exercise {
  readonly time: number;
  readonly exercise: Payment;
}

/** Each account's value follows one formula between each level of x and the next. */
export interface Observation {
  readonly time: number;
  /** Ascending. */
  readonly levels: readonly number[];
  /** For each region, from the lowest, a payment for each account. */
  readonly regions: readonly (readonly Payment[])[];
}

export type ContractEvent = Exercise | Observation;

/** A value today, and its first two derivatives in the log of the spot. */
export type Profile = readonly [value: number, slope: number, curvature: number];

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
  /** Set where the contract is this option less the plan, as a knock-in is. */
  readonly subtractedFrom?: Contract;
  /** Bounds on the contract's value, which a grid's error could cross. */
  readonly floor?: number;
  readonly ceiling?: Contract;
  /** Set where all of the value but this amount is in proportion to the spot. */
  readonly cashPart?: number;
}

export const GO_ON: Payment = { cash: 0, keep: [1] };

export function endingAt(maturity: number, dates: Dates): number[] {
  return [...dates.filter((time) => time < maturity - SAME_TIME), maturity];
}

/** The forward at a time or just before a dividend then, whichever is further in the direction of `sign`. */
export function furthestForward(curves: Curves, time: number, sign: number): number {
  const goesEx = curves.cashDividends?.some(
    (dividend) => isExBy(dividend, time) && dividend.time >= time - SAME_TIME,
  );
  const after = curves.forward(time);
  const before = goesEx ? curves.forward(Math.max(time - 3 * SAME_TIME, 0)) : after;
  return sign * before > sign * after ? before : after;
}

/** An observation from its levels, in any order, and the payments that hold from a value of x upwards. */
export function observation(
  time: number,
  levels: readonly number[],
  paymentsFrom: (x: number) => Payment[],
): Observation {
  const ascending = [...levels].sort((a, b) => a - b);
  return { time, levels: ascending, regions: [-Infinity, ...ascending].map(paymentsFrom) };
}
