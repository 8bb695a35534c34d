/** Early exercise as events on a grid. An American is a Bermudan on ever more dates. */
import type { Curves } from "../../curves/curves.js";
import {
  type ContractEvent,
  endingAt,
  evenDates,
  type Exercise,
  furthestForward,
  GO_ON,
  type Plan,
} from "../../instruments/plan.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { signOf } from "../../instruments/terms.js";

/** This many dates stand for continuous time, before any doubling. */
const FIRST_EXERCISE_DATES = 8;

export function exercisePlan(
  { type, strike, maturity, dates }: EarlyExercise,
  curves: Curves,
  changes: readonly number[],
): Plan<Exercise> {
  const sign = signOf(type);
  const exerciseAt = (time: number, forward: number): Exercise => {
    const discount = sign * curves.discount(time);
    return { time, exercise: { cash: -discount * strike, shares: discount * forward } };
  };
  return {
    maturity,
    tilt: sign > 0 ? 1 : 0,
    unit: curves.spot,
    levels: [Math.log(strike / curves.forward(maturity))],
    powers: dates ? undefined : [1, 1.5],
    events: (doublings) =>
      dates
        ? endingAt(maturity, dates).map((time) => exerciseAt(time, curves.forward(time)))
        : evenDates(curves, changes, maturity, FIRST_EXERCISE_DATES, doublings).map((time) =>
            exerciseAt(time, furthestForward(curves, time, sign)),
          ),
  };
}

/** The same dates, with nothing happening before the last. */
export function heldToMaturity(events: readonly ContractEvent[]): ContractEvent[] {
  return events.map((event, n) =>
    n === events.length - 1 ? event : { time: event.time, levels: [], regions: [[GO_ON]] },
  );
}
