/**
 * Integrates an expansion against each strike's oscillation e^{−iuk} exactly (Filon's method, with Legendre series).
 * A segment with coefficients cₙ contributes
 *
 *     Re[e^{−i·centre·k}·Σ cₙ·jₙ(ω)],    where ω = halfWidth·(slope − k)
 *
 * and jₙ is the spherical Bessel function. `addSegment` is that formula. The rest of this file evaluates it for many
 * strikes at less cost, and bounds its error.
 */
import {
  chebyshevCoefficients,
  chebyshevNode,
  chebyshevSum,
  nodesForBandwidth,
} from "../../../math/quadrature/chebyshev.js";
import {
  addWeightedSums,
  besselSum,
  besselPolynomial,
  hankelSum,
  ORDER,
  RECURS_UPWARD_FROM,
  sphericalBessels,
} from "../../../math/quadrature/legendre.js";
import { phasor } from "../../../math/complex/phasor.js";
import type { Integrand } from "./contour.js";
import { segmentError, type Segment, type Strikes, strikesOf } from "./segment.js";

/** One function's coefficients, segment by segment. */
type SegmentCoefficients = readonly (readonly number[])[];

const bessels = new Float64Array(ORDER);

/** From this many strikes, it is quicker to sum a single series directly than to tabulate the Bessel functions. */
const MANY_STRIKES = 6;

function addOneSeries(
  { centre, halfWidth, slope }: Segment,
  coefficients: readonly number[],
  ks: readonly number[],
  sums: number[],
): void {
  let isPrepared = false;
  for (let i = 0; i < ks.length; i++) {
    const omega = halfWidth * (slope - ks[i]);
    phasor.turnTo(centre * ks[i]);
    const { cos, sin } = phasor;
    if (Math.abs(omega) >= RECURS_UPWARD_FROM) {
      sums[i] += besselSum(coefficients, omega, cos, sin);
    } else {
      if (!isPrepared) besselPolynomial.prepare(coefficients);
      isPrepared = true;
      sums[i] += besselPolynomial.sum(omega, cos, sin);
    }
  }
}

/** Adds segment p's integral to `sums[j][i]`, for each series j and log-strike i. */
function addSegment(
  segment: Segment,
  p: number,
  series: readonly SegmentCoefficients[],
  ks: readonly number[],
  sums: number[][],
): void {
  if (series.length === 1 && ks.length >= MANY_STRIKES)
    return addOneSeries(segment, series[0][p], ks, sums[0]);
  const { centre, halfWidth, slope } = segment;
  const coefficients = series.map((bySegment) => bySegment[p]);
  for (let i = 0; i < ks.length; i++) {
    sphericalBessels(halfWidth * (slope - ks[i]), bessels);
    phasor.turnTo(centre * ks[i]);
    addWeightedSums(coefficients, bessels, phasor.cos, phasor.sin, sums, i);
  }
}

/** One term of a Chebyshev sum costs about this share of one segment's integral. */
const TERM_COST = 0.025;
/** Setting up an interpolation costs about this many segments' integrals. */
const SET_UP_COST = 10;
/** An interpolation needs about this many nodes at the least, so it cannot pay for fewer strikes. */
const FEWEST_NODES = 14;
/** One that would need this many nodes is not tried. */
const MOST_NODES = 128;
/** The interpolation's error, as a share of the largest segment's integral. */
const INTERPOLATION_ERROR = 1e-15;

/**
 * The segments at low frequencies add up to a smooth (band-limited) function of k. With many strikes it is cheaper to
 * integrate those at a few Chebyshev nodes in k, and interpolate. This chooses how many segments, and how many nodes.
 */
function interpolationPlan(
  segments: readonly Segment[],
  end: number,
  strikes: number,
  halfRange: number,
): { low: number; nodes: number } {
  let best = { low: 0, nodes: 0 };
  let bestSaving = 0;
  let largest = 0;
  let nodes = 0;
  for (let low = 1; low <= end && halfRange > 0 && strikes > FEWEST_NODES; low++) {
    // A segment that has all but died away needs few digits.
    const { centre, halfWidth, size, upperSize } = segments[low - 1];
    largest = Math.max(largest, size * halfWidth);
    const allowed = (INTERPOLATION_ERROR * largest) / halfWidth;
    nodes = Math.max(
      nodes,
      nodesForBandwidth(centre * halfRange, allowed / size),
      nodesForBandwidth((centre + halfWidth) * halfRange, allowed / upperSize),
    );
    if (nodes >= Math.min(strikes, MOST_NODES)) break;
    const saving = low * (strikes - nodes) - TERM_COST * nodes * (strikes + nodes / 2) - SET_UP_COST;
    if (saving > bestSaving) [best, bestSaving] = [{ low, nodes }, saving];
  }
  return best;
}

/** A copy is quicker to make than a new array, and keeps its numbers unboxed. */
function zerosLike(ks: readonly number[]): number[] {
  const zeros = ks.slice();
  for (let i = 0; i < zeros.length; i++) zeros[i] = -0;
  return zeros;
}

/** The integrals over the first `end` segments. */
function overSegments(
  segments: readonly Segment[],
  series: readonly SegmentCoefficients[],
  ks: readonly number[],
  end: number,
): number[][] {
  const { least, greatest } = strikesOf(ks);
  const middle = (least + greatest) / 2;
  const halfRange = (greatest - least) / 2;
  const { low, nodes } = interpolationPlan(segments, end, ks.length, halfRange);

  const sums = series.map(() => zerosLike(ks));
  if (low > 0) {
    const grid: number[] = [];
    for (let i = 0; i < nodes; i++) grid.push(middle + halfRange * chebyshevNode(nodes, i));
    overSegments(segments, series, grid, low).forEach((values, j) => {
      const coefficients = chebyshevCoefficients(values);
      const own = sums[j];
      for (let i = 0; i < ks.length; i++)
        own[i] = chebyshevSum(coefficients, (ks[i] - middle) * (1 / halfRange));
    });
  }
  for (let p = low; p < end; p++) addSegment(segments[p], p, series, ks, sums);
  return sums;
}

/** For each function f in `series` and each k: (1/π)∫₀^∞ Re[f(u)·e^{−iuk}] du. */
export function integrate(
  { segments, isOpenEnded }: Integrand,
  series: readonly SegmentCoefficients[],
  ks: readonly number[],
): number[][] {
  if (!isOpenEnded) return overSegments(segments, series, ks, segments.length);
  const last = segments.length - 1;
  const sums = overSegments(segments, series, ks, last);
  const { centre, halfWidth, slope } = segments[last];
  ks.forEach((k, i) => {
    phasor.turnTo(centre * k);
    const { cos, sin } = phasor;
    series.forEach(
      (coefficients, j) => (sums[j][i] += hankelSum(coefficients[last], halfWidth * (slope - k), cos, sin)),
    );
  });
  return sums;
}

/** Rounding in the sums, as a share of the integral of |f|. */
const ROUNDING = 4e-15;

/** An estimate, on the safe side, of the integral's error at any of the log-strikes. `gains` multiply the segments' errors. */
export function integrationError(
  { segments, tail }: Integrand,
  strikes: Strikes,
  gains?: readonly number[],
): number {
  let sum = tail * (gains?.at(-1) ?? 1);
  // A ripple meets each segment's nodes at an unrelated phase, so those errors add in squares.
  let rippleSquares = 0;
  for (let p = 0; p < segments.length; p++) {
    const { halfWidth, size, noise, ripple } = segments[p];
    if (ripple > 0) rippleSquares += (ripple * (gains?.[p] ?? 1)) ** 2;
    sum +=
      segmentError(segments[p], strikes, noise + (ROUNDING * size * halfWidth) / Math.PI) * (gains?.[p] ?? 1);
  }
  return sum + Math.sqrt(rippleSquares);
}
