/** Early exercise as events on a grid. An American is a Bermudan on ever more dates. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Curves } from "../../curves/curves.js";
import { type Clock, datesOn, type Mesh, meshFor } from "../../instruments/mesh.js";
import { endingAt, type Exercise, furthestForward, type Plan } from "../../instruments/plan.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { signOf } from "../../instruments/terms.js";

/** The longest step of the coarsest dates, as a share of the model's time. */
const LONGEST_STEP = 1 / 8;
/**
 * Within a step's move of the exercise boundary, values do not converge in any power of the step. Only today's value is
 * wanted, so short steps at the start make that band narrow. The first is halved, up to this many times, until waiting for
 * it costs a deep option under this share of the spot.
 */
const FIRST_STEP = { halvings: 6, cost: 2e-3 };

/** In years. A peak in what exercise pays must be the highest within this time, or it is noise in the forwards. */
const PEAK_WIDTH = 10 / DAYS_PER_YEAR;
/** A corner in what exercise pays counts if it stands out by this share of the spot. */
const LEAST_CORNER = 2e-5;

interface Gain {
  readonly time: number;
  readonly gain: number;
}

/** The corners of the least concave curve over the gains, between its ends. */
function cornersOf(gains: readonly Gain[], least: number): number[] {
  const [first, last] = [gains[0], gains[gains.length - 1]];
  const slope = (last.gain - first.gain) / (last.time - first.time);
  const heights = gains.map(({ time, gain }) => gain - first.gain - slope * (time - first.time));
  const top = heights.indexOf(Math.max(...heights));
  if (!(heights[top] > least)) return [];
  return [
    ...cornersOf(gains.slice(0, top + 1), least),
    gains[top].time,
    ...cornersOf(gains.slice(top), least),
  ];
}

function peaksOf(gains: readonly Gain[]): number[] {
  const isNear = (n: number, other: number): boolean =>
    Math.abs(n - other) === 1 || Math.abs(gains[n].time - gains[other].time) < PEAK_WIDTH;
  return gains
    .filter(({ gain }, n) =>
      gains.every((each, other) => other === n || !isNear(n, other) || each.gain < gain),
    )
    .map(({ time }) => time);
}

/**
 * An American's dates include the market's expiries at which a deep option may best be exercised, as before or after a
 * dividend that is not listed. An error from missing one would not fall smoothly with the step.
 */
export function exerciseMesh({ type, strike, maturity }: EarlyExercise, curves: Curves, clock: Clock): Mesh {
  const expiries = (curves.expiries ?? []).map((expiry) => expiry.maturity);
  const gainAt = (time: number): number =>
    signOf(type) * curves.discount(time) * (curves.forward(time) - strike);
  const gains = [0, ...endingAt(maturity, expiries)].map((time) => ({ time, gain: gainAt(time) }));
  const marks = [...peaksOf(gains), ...cornersOf(gains, LEAST_CORNER * curves.spot)];
  const costOfWaiting = (share: number): number =>
    gainAt(0) - gainAt(clock.timeAt(share * clock.readingAt(maturity)));
  let shortest = LONGEST_STEP;
  for (let n = 0; n < FIRST_STEP.halvings && costOfWaiting(shortest) > FIRST_STEP.cost * curves.spot; n++)
    shortest /= 2;
  // Where the gain falls steeply across a spot gap, it has a corner at the gap's end.
  const gapEnd = curves.spotGap?.until ?? 0;
  if (gainAt(gapEnd) < gainAt(0)) marks.push(gapEnd);
  return meshFor(curves, clock, maturity, { shortest, longest: LONGEST_STEP }, marks);
}

/** A Bermudan has dates of its own, and no use for the mesh. */
export function exercisePlan(
  { type, strike, maturity, dates }: EarlyExercise,
  curves: Curves,
  clock: Clock,
  mesh: Mesh,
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
        : datesOn(mesh, clock, maturity, doublings).map((time) =>
            exerciseAt(time, furthestForward(curves, time, sign)),
          ),
  };
}
