/**
 * One segment of the integration line, for one maturity. On it the integrand is written as
 *
 *     exp(K(z))·kernel(z) = e^{i·slope·(u − centre)}·f(u),
 *
 * where the first factor holds nearly all the oscillation, so that f is smooth and a short Legendre series fits it.
 * Against a strike's e^{−iuk}, the phase then moves by ω = halfWidth·(slope − k) radians over half the segment.
 */
import type { Complex } from "../../../math/complex/complex.js";
import { exp } from "../../../math/special/elementary.js";
import { fourierCoefficients, NODES, ORDER } from "../../../math/quadrature/legendre.js";
import { phasor } from "../../../math/complex/phasor.js";

export interface Segment {
  /** It runs from u = centre − halfWidth to centre + halfWidth. */
  readonly centre: number;
  readonly halfWidth: number;
  /** The mean slope of Im K. That much of the oscillation is taken out here, and integrated exactly later. */
  readonly slope: number;
  /** K and f at the nodes. Real and imaginary parts alternate. */
  readonly cumulants: number[];
  readonly values: number[];
  /** The series of f/π, as `fourierCoefficients` gives it. */
  readonly coefficients: number[];
  /** The largest |integrand| on the segment, on its upper half, and on its last few nodes. */
  readonly size: number;
  readonly upperSize: number;
  readonly endSize: number;
  /** The error in the integral from truncating the series, whatever the strike. */
  readonly error: number;
  /** The ratio of one coefficient to the one before, at the series' end, on the safe side. */
  readonly decay: number;
  /** The error in the integral from rounding in K, which splitting the segment would not reduce. */
  readonly noise: number;
  /** The error in the integral from a ripple too fast for the nodes, whatever the strike: see `rippleError`. */
  ripple: number;
}

/** A part of the integral under this share of a segment's tolerance is left out. */
export const NEGLIGIBLE = 0.05;

/** `endSize` is taken over this many nodes, since one alone could fall in a dip. */
const END_NODES = 3;
/** Each of the first two neglected coefficients meets a Bessel function under 0.1, and counts twice by aliasing. */
const TRUNCATION_WEIGHT = 0.2;
/** The coefficients' rate of decay is only estimated, and so is multiplied by this. */
const DECAY_SAFETY = 1.1;

const BLANK: readonly number[] = Array.from({ length: 2 * ORDER }, () => NaN);

/** Room for a complex number at each node. Plain arrays are far cheaper to make than typed ones. */
export function nodeArray(): number[] {
  return BLANK.slice();
}

/** The size of `count` complex coefficients together, from the one of order `first` on. */
export function sizeOf(coefficients: readonly number[], first: number, count: number): number {
  let sum = 0;
  for (let i = 2 * first; i < 2 * (first + count); i++) sum += Math.abs(coefficients[i]);
  return sum;
}

/** The segment of exp(K − logScale)·kernel/π. */
export function createSegment(
  centre: number,
  halfWidth: number,
  cumulants: number[],
  kernel: readonly Complex[],
  logScale: number,
): Segment {
  const turn = (cumulants[2 * ORDER - 1] - cumulants[1]) / (NODES[ORDER - 1] - NODES[0]);
  const values = nodeArray();
  let size = 0;
  let upperSize = 0;
  let endSize = 0;
  let noise = 0;
  for (let node = 0; node < ORDER; node++) {
    const modulus = exp(cumulants[2 * node] - logScale);
    phasor.turnTo(cumulants[2 * node + 1] - turn * NODES[node]);
    const { re, im } = kernel[node];
    values[2 * node] = modulus * (phasor.cos * re - phasor.sin * im);
    values[2 * node + 1] = modulus * (phasor.cos * im + phasor.sin * re);
    const nodeSize = modulus * (Math.abs(re) + Math.abs(im));
    size = Math.max(size, nodeSize);
    if (node >= ORDER / 2) upperSize = Math.max(upperSize, nodeSize);
    if (node >= ORDER - END_NODES) endSize = Math.max(endSize, nodeSize);
    noise = Math.max(
      noise,
      nodeSize * (1 + Math.abs(cumulants[2 * node]) + Math.abs(cumulants[2 * node + 1])),
    );
  }

  const coefficients = nodeArray();
  fourierCoefficients(values, halfWidth / Math.PI, coefficients);
  // The next two coefficients are extrapolated from the last four.
  const last = sizeOf(coefficients, ORDER - 2, 2);
  const earlier = sizeOf(coefficients, ORDER - 4, 2);
  const error = last === 0 ? 0 : TRUNCATION_WEIGHT * last * Math.min(1, last / earlier);
  // Coefficients rise and fall as they decay, so the rate is taken over several.
  const decay = Math.min(
    1,
    DECAY_SAFETY * Math.sqrt(Math.sqrt(last / (earlier + sizeOf(coefficients, ORDER - 6, 2)))) || 0,
  );
  return {
    centre,
    halfWidth,
    slope: turn / halfWidth,
    cumulants,
    values,
    coefficients,
    size,
    upperSize,
    endSize,
    error,
    decay,
    noise: Number.EPSILON * halfWidth * noise,
    ripple: 0,
  };
}

/** The log-strikes that an integrand will be integrated against. */
export interface Strikes {
  readonly ks: readonly number[];
  readonly least: number;
  readonly greatest: number;
}

export function strikesOf(ks: readonly number[]): Strikes {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < ks.length; i++) {
    if (ks[i] < least) least = ks[i];
    if (ks[i] > greatest) greatest = ks[i];
  }
  return { ks, least, greatest };
}

/** The least |ω| among the strikes: the radians that the slowest one's phase moves over half the segment. */
export function slowestTurn({ halfWidth, slope }: Segment, { ks }: Strikes): number {
  let nearest = Infinity;
  for (let i = 0; i < ks.length; i++) nearest = Math.min(nearest, Math.abs(slope - ks[i]));
  return halfWidth * nearest;
}

/** The greatest |slope − k| among the strikes: the radians that the fastest one's phase moves for each unit of u. */
export function fastestRate(slope: number, { least, greatest }: Strikes): number {
  return Math.max(slope - least, greatest - slope);
}

/** Past this many radians the Bessel functions fall like 1/ω, and the segment's errors with them. */
const DAMPED_FROM = 24;
/** Under this many, the high Bessel functions are so small that the neglected terms hardly count. */
const SLOW_UNDER = 8;
/** That saving is only estimated, so what is left of the error is multiplied by this. */
const SLOW_SAFETY = 10;

/**
 * The error in the segment's integral at any of these strikes. At the n Gauss nodes, Pₙ₊ₘ aliases to Pₙ₋ₘ, so a term
 * past the series' end only counts through jₙ₋ₘ(ω) ≤ ωⁿ⁻ᵐ/(2n − 2m + 1)!!. As ω tends to 0 this becomes plain Gauss
 * quadrature, which is exact to twice the series' degree.
 */
export function segmentError(segment: Segment, strikes: Strikes, rounding: number = 0): number {
  const { halfWidth, slope, error, decay } = segment;
  const omega = halfWidth * fastestRate(slope, strikes);
  if (omega >= DAMPED_FROM)
    return (error + rounding) * Math.min(1, DAMPED_FROM / slowestTurn(segment, strikes));
  if (omega >= SLOW_UNDER) return error + rounding;
  // share = Σⱼ decay^(n − j)·ωʲ/(2j + 1)!!, by Horner's rule.
  let share = 0;
  for (let n = 0, bessel = 1; n <= ORDER; bessel *= omega / (2 * ++n + 1)) share = share * decay + bessel;
  return error * Math.min(1, SLOW_SAFETY * share) + rounding;
}

const weighted = new Float64Array(2 * ORDER);

/** The coefficients of the segment's integrand times a complex factor at each node, written to `coefficients`. */
export function weightedCoefficients(
  { values, halfWidth }: Segment,
  factors: ArrayLike<number>,
  coefficients: number[] = nodeArray(),
): number[] {
  for (let i = 0; i < 2 * ORDER; i += 2) {
    weighted[i] = values[i] * factors[i] - values[i + 1] * factors[i + 1];
    weighted[i + 1] = values[i] * factors[i + 1] + values[i + 1] * factors[i];
  }
  fourierCoefficients(weighted, halfWidth / Math.PI, coefficients);
  return coefficients;
}
