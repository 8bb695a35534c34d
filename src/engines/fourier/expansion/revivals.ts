/**
 * Jumps of nearly one size μ add a wave e^{iμu} to K, which keeps its period while the segments widen. Where many
 * jumps are expected it gives |exp K| a comb of peaks, which can fall between a segment's nodes. Where few are, it
 * is a faint ripple on a smooth integrand.
 */
import { fourierCoefficients, ORDER } from "../../../math/quadrature/legendre.js";
import { NEGLIGIBLE, nodeArray, type Segment, sizeOf } from "./segment.js";

/** Nodes that come within this factor of the envelope have found the peaks, so the usual error estimate holds. */
const NEAR_ENVELOPE = 8;
/** The nodes resolve K if the last few terms of its own Legendre series are all under this size. */
const LAST_TERMS = 3;
const RESOLVED_TERM = 0.05;
/** A local maximum of Re K is sharp if a neighbouring node is this much lower. Its true top may be as much higher. */
const SHARP_DROP = 2;

/** A ripple too fast for the nodes puts about 1.5 times the most that it can add to the integral into each term. */
const RIPPLE_WEIGHT = 1 / (1.5 * LAST_TERMS);

const series = nodeArray();

/**
 * The error that a ripple may cause in the segment's integral. `segmentError` takes the series to go on falling, and
 * its high terms to cancel against most strikes. Neither holds for a ripple too fast for the nodes, which they
 * mistake for noise in every term, the first included. So the last terms are taken at face value. The ripple shows
 * in the series of K as well as in the integrand's, and the smaller of the two holds less of anything else.
 */
export function rippleError({ cumulants, coefficients, size, halfWidth }: Segment): number {
  fourierCoefficients(cumulants, (size * halfWidth) / Math.PI, series);
  const first = ORDER - LAST_TERMS;
  return RIPPLE_WEIGHT * Math.min(sizeOf(series, first, LAST_TERMS), sizeOf(coefficients, first, LAST_TERMS));
}

/** Whether the nodes may have missed a peak that matters. `ceiling` bounds |integrand| on the segment. */
export function mayHidePeak(segment: Segment, ceiling: number, tolerance: number): boolean {
  const matters = (size: number): boolean => size * segment.halfWidth > NEGLIGIBLE * tolerance;
  if (!matters(ceiling) || segment.size > ceiling / NEAR_ENVELOPE) return false;

  // K is much smoother than its exponential. Until the nodes resolve K, they say nothing of what lies between.
  fourierCoefficients(segment.cumulants, 1, series);
  for (let i = 2 * (ORDER - LAST_TERMS); i < 2 * ORDER; i++)
    if (Math.abs(series[i]) > RESOLVED_TERM) return true;

  const logSize = (node: number): number => segment.cumulants[2 * node];
  let highest = -Infinity;
  for (let node = 0; node < ORDER; node++) highest = Math.max(highest, logSize(node));
  for (let node = 1; node < ORDER - 1; node++) {
    const before = logSize(node) - logSize(node - 1);
    const after = logSize(node) - logSize(node + 1);
    const drop = Math.max(before, after);
    const isSharpSummit = Math.min(before, after) >= 0 && drop > SHARP_DROP;
    if (
      isSharpSummit &&
      matters((segment.size || Number.MIN_VALUE) * Math.exp(logSize(node) + drop - highest))
    )
      return true;
  }
  return false;
}
