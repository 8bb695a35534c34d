/**
 * Fourier inversion from fixed frequencies to a fixed grid, for functions of about unit scale. Each segment's
 * Legendre expansion is integrated against the oscillation exactly, so an inversion is one matrix product.
 */
import { onFirstUse } from "../../common/cache.js";
import { Complex, type ComplexArray } from "../complex/complex.js";
import { legendrePolynomials, NODES, ORDER, sphericalBessels, WEIGHTS } from "./legendre.js";

/** The grid is CORE·sinh(STEP·n) for n from −REACH to REACH: even within about CORE of 0, and geometric beyond. */
const CORE = 0.04;
const STEP = 0.1;
const REACH = 78;
/** The frequencies run from 0 to about the highest, in segments that start at this width. */
const FIRST_WIDTH = 1 / 16;
const HIGHEST_FREQUENCY = 1700;

export const GRID_SIZE = 2 * REACH + 1;

/** The grid is finest at 0, and reaches to about ±50. */
export function gridPoint(index: number): number {
  return CORE * Math.sinh(STEP * (index - REACH));
}

/** The inverse of `gridPoint`, as a fractional index. */
export function gridPosition(x: number): number {
  return REACH + Math.asinh(x / CORE) / STEP;
}

export interface GridSegment {
  readonly frequencies: Float64Array;
  /** For each grid point from 0 up, each frequency's weight in (1/π)∫g(u)·e^{−iux} du. */
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** For each of those points, the most that a unit of the first neglected polynomial could add. */
  readonly leakage: Float64Array;
}

/** For each node, its weight in each Legendre coefficient. */
const PROJECTIONS = Array.from(NODES, (t, k) =>
  legendrePolynomials(ORDER - 1, t).map((value, j) => (j + 0.5) * WEIGHTS[k] * value),
);

/** ∫₋₁¹ P_j(t)·e^{−iωt} dt = 2(−i)ʲ·j_j(ω). */
function segmentOver(from: number, width: number): GridSegment {
  const [half, middle] = [width / 2, from + width / 2];
  const [re, im] = [new Float64Array((REACH + 1) * ORDER), new Float64Array((REACH + 1) * ORDER)];
  const leakage = new Float64Array(REACH + 1);
  const bessels = new Float64Array(ORDER);
  for (let i = 0; i <= REACH; i++) {
    const x = gridPoint(REACH + i);
    sphericalBessels(half * x, bessels);
    const turn = new Complex(0, -middle * x).exp().times(width / Math.PI);
    PROJECTIONS.forEach((projection, k) => {
      const parts = [0, 0, 0, 0];
      for (let j = 0; j < ORDER; j++) parts[j % 4] += projection[j] * bessels[j];
      const weight = turn.times(new Complex(parts[0] - parts[2], parts[3] - parts[1]));
      [re[i * ORDER + k], im[i * ORDER + k]] = [weight.re, weight.im];
    });
    leakage[i] = width / Math.PI / Math.max(ORDER, half * x);
  }
  return { frequencies: NODES.map((t) => middle + half * t), re, im, leakage };
}

/**
 * The segments of frequency, with their weights. They double in width up to 4. Later ones widen by a quarter, slowly
 * enough to follow a drift's oscillation.
 */
export const fourierSegments = onFirstUse((): readonly GridSegment[] => {
  const segments: GridSegment[] = [];
  for (let from = 0, width = FIRST_WIDTH; from < HIGHEST_FREQUENCY;) {
    segments.push(segmentOver(from, width));
    from += width;
    width = Math.min(from, Math.max(4, from / 4));
  }
  return segments;
});

/** Adds the segment's part of (1/π)·Re ∫g(u)·e^{−iux} du, and of its error, at each grid point. */
export function addGridSegment(
  { re, im, leakage }: GridSegment,
  g: ComplexArray,
  sums: Float64Array,
  errors: Float64Array,
): void {
  let [lastRe, lastIm] = [0, 0];
  for (let k = 0; k < ORDER; k++) {
    lastRe += PROJECTIONS[k][ORDER - 1] * g.re[k];
    lastIm += PROJECTIONS[k][ORDER - 1] * g.im[k];
  }
  const { re: real, im: imaginary } = g;
  const last = Math.abs(lastRe) + Math.abs(lastIm);
  for (let i = 0, at = 0; i <= REACH; i++) {
    let even = 0;
    let odd = 0;
    for (let k = 0; k < ORDER; k++, at++) {
      even += re[at] * real[k];
      odd += im[at] * imaginary[k];
    }
    sums[REACH + i] += even - odd;
    errors[REACH + i] += last * leakage[i];
    if (i === 0) continue;
    sums[REACH - i] += even + odd;
    errors[REACH - i] += last * leakage[i];
  }
}
