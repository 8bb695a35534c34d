/** The first and coarsest grid in the price, from the model's own spread and tails. */
import type { Plan } from "../../instruments/plan.js";
import { Complex, real } from "../../math/complex/complex.js";
import { clamp } from "../../math/statistics.js";
import { cumulantAt, equivalentVarianceAt, type Transform } from "../../models/transform.js";
import type { Span } from "./series.js";

/** The grid reaches at least this many deviations each way, and this many past a level that it can reach. */
const [LEAST_REACH, PAST_LEVEL] = [4.5, 2];
/** A model with almost no variance is given this deviation, so that its grid has a width. */
const LEAST_DEVIATION = 1e-6;
/** The probability that may be reflected from beyond an end back to the middle, and that may pass an end at all. */
const [REFLECTED, ESCAPING] = [1e-4, 1e-5];
/** The reach grows by this factor, up to this far in the log price. */
const [GROWTH, FURTHEST] = [1.25, 12];
/** A cell is at most the first share of the whole deviation, and the second multiple of a step's. */
const [CELL_IN_DEVIATIONS, CELL_IN_STEPS] = [1 / 5, 1.5];
/** A cell is wider than those only if it is still under this much of the log price, as errors are shares of the spot. */
const WIDEST_SPARED_CELL = 0.016;
const [FEWEST_CELLS, MOST_CELLS] = [64, 1024];

/** sin⁸θ = Σ weightₙ·cos(2nθ). */
const EIGHTH_POWER = [35, -56, 28, -8, 1].map((weight) => weight / 128);
/** The moments that are tried in a tail's bound, in units of 1/deviation. */
const MOMENTS = [0.125, 0.25, 0.5, 1, 2, 3, 4.5];

/** The at-the-money deviation of the log price, which exists even where its variance does not. */
export function deviationOf(transform: Transform, maturity: number): number {
  return Math.max(Math.sqrt(equivalentVarianceAt(transform, maturity)), LEAST_DEVIATION);
}

/** The value will be read from starts up to `spread` from x = 0. */
export function firstSpan(
  transform: Transform,
  { maturity, tilt, levels, side }: Plan,
  steps: number,
  spread: number,
): Span {
  const cumulant = (z: Complex): Complex => cumulantAt(transform, z.plus(tilt), maturity);
  const deviation = deviationOf(transform, maturity);
  const least = LEAST_REACH * deviation + deviation ** 2 / 2;

  // E[sin⁸(πX/4L)] ignores small moves, and counts in full those of 2L, which an end at L would reflect to the middle.
  const reflectedBy = (end: number): number =>
    EIGHTH_POWER.reduce(
      (sum, weight, n) => sum + weight * cumulant(new Complex(0, (n * Math.PI) / (2 * end))).exp().re,
      0,
    );
  let reach = least;
  while (reach < FURTHEST && reflectedBy(reach) > REFLECTED) reach *= GROWTH;

  const reaches = [-1, 1].map((sign) => {
    // Markov's inequality bounds a thin tail more tightly: P(X > L) ≤ exp(K(z) − z·L).
    const bounds = MOMENTS.map((moment) => moment / deviation).map(
      (z) => (cumulant(real(sign * z)).re - Math.log(ESCAPING)) / z,
    );
    const thin = Math.min(FURTHEST, ...bounds.filter(Number.isFinite));
    const reachable = levels
      .map((level) => sign * level)
      .filter((level) => level < spread + Math.min(thin, 2 * reach));
    return Math.max(
      spread + least,
      spread + Math.min(reach, thin),
      ...reachable.map((level) => level + PAST_LEVEL * deviation),
    );
  });

  // An integral over starting points needs every start from which the price can come back to the middle.
  const [down, up] = side ? reaches.map(() => Math.max(...reaches)) : reaches;
  const width = down + up;
  const cell = deviation * Math.min(CELL_IN_DEVIATIONS, CELL_IN_STEPS / Math.sqrt(steps));
  const cells = Math.log2(width / cell);
  // A band of strikes has only its premium on the grid, which can do with fewer points where a state makes them dear.
  const canSpare =
    spread > 0 &&
    transform.oneState?.state !== undefined &&
    width / 2 ** Math.round(cells) < WIDEST_SPARED_CELL;
  const size = clamp(2 ** (canSpare ? Math.round(cells) : Math.ceil(cells)), FEWEST_CELLS, MOST_CELLS);
  // With x = 0 on the edge of a cell, a grid of twice the width has the same points.
  const cellsBelow = Math.min(Math.max(Math.round((size * down) / width), 1), size - 1);
  return { lowest: (-cellsBelow * width) / size, width, size };
}
