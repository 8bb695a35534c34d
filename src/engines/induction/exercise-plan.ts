/** Early exercise as events on a grid. An American is a Bermudan on ever more dates. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Curves } from "../../curves/curves.js";
import {
  type Clock,
  endingAt,
  evenDates,
  type Exercise,
  furthestForward,
  type Plan,
} from "../../instruments/plan.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { signOf } from "../../instruments/terms.js";

/** This many dates stand for continuous time, before any doubling. */
const FIRST_EXERCISE_DATES = 8;

/** In years. A peak in what exercise pays must be the highest within this time, or it is noise in the forwards. */
const PEAK_WIDTH = 10 / DAYS_PER_YEAR;

/**
 * The market's expiries at which a deep option is best exercised, as before or after a dividend that is not listed. An
 * error from missing one would not fall smoothly with the step.
 */
function peaksOf(
  exerciseAt: (time: number, forward: number) => Exercise,
  curves: Curves,
  maturity: number,
): number[] {
  const times = [
    0,
    ...endingAt(
      maturity,
      (curves.expiries ?? []).map((expiry) => expiry.maturity),
    ),
  ];
  const gains = times
    .map((time) => exerciseAt(time, curves.forward(time)).exercise)
    .map(({ cash, shares = 0 }) => cash + shares);
  const isNear = (n: number, other: number): boolean =>
    Math.abs(n - other) === 1 || Math.abs(times[n] - times[other]) < PEAK_WIDTH;
  return times.filter(
    (_, n) => n > 0 && gains.every((gain, other) => other === n || !isNear(n, other) || gain < gains[n]),
  );
}

export function exercisePlan(
  { type, strike, maturity, dates }: EarlyExercise,
  curves: Curves,
  clock: Clock,
): Plan<Exercise> {
  const sign = signOf(type);
  const exerciseAt = (time: number, forward: number): Exercise => {
    const discount = sign * curves.discount(time);
    return { time, exercise: { cash: -discount * strike, shares: discount * forward } };
  };
  const peaks = dates ? [] : peaksOf(exerciseAt, curves, maturity);
  return {
    maturity,
    tilt: sign > 0 ? 1 : 0,
    unit: curves.spot,
    levels: [Math.log(strike / curves.forward(maturity))],
    powers: dates ? undefined : [1, 1.5],
    events: (doublings) =>
      dates
        ? endingAt(maturity, dates).map((time) => exerciseAt(time, curves.forward(time)))
        : evenDates(curves, clock, maturity, FIRST_EXERCISE_DATES, doublings, peaks).map((time) =>
            exerciseAt(time, furthestForward(curves, time, sign)),
          ),
  };
}
