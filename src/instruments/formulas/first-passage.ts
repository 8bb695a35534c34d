/**
 * A Brownian motion with drift that starts above a barrier at 0, and runs for one unit of time. By reflection, the
 * paths that touch the barrier and end above it have the density of a motion from −start, times exp(−2·drift·start/variance).
 * These are the parts of Reiner and Rubinstein's (1991) barrier formulas.
 */
import { gaussLegendre } from "../../math/quadrature/legendre.js";
import { millsRatio, normalCdf, normalDensity } from "../../math/special/normal.js";

export interface Motion {
  readonly start: number;
  readonly drift: number;
  readonly deviation: number;
}

/** A value, and its first two derivatives in the start. */
export type Curve = readonly [value: number, slope: number, curvature: number];

const NOTHING: Curve = [0, 0, 0];

/** The integral for an imaginary root is cut where its integrand is under e to minus this, which is below rounding. */
const LAST_EXPONENT = 40;
/** Enough for that integral to reach rounding while the rate times the maturity is over LEAST_RATE. */
const RULE = gaussLegendre(64);
export const LEAST_RATE = -20;

/** a + weight·b. */
export function plus(a: Curve, b: Curve, weight: number = 1): Curve {
  return [a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2]];
}

/** The chance of ending between two levels, whether or not the barrier was touched. */
export function endsBetween({ start, drift, deviation }: Motion, low: number, high: number): Curve {
  if (low >= high) return NOTHING;
  // The smaller tails are subtracted, so that a small chance keeps its digits.
  const side = start + drift > high ? -1 : 1;
  const beyond = (level: number): Curve => {
    const z = (side * (start + drift - level)) / deviation;
    if (!Number.isFinite(z)) return [Number(z > 0), 0, 0];
    const density = normalDensity(z) / deviation;
    return [normalCdf(z), side * density, (-z * density) / deviation];
  };
  return side > 0 ? plus(beyond(low), beyond(high), -1) : plus(beyond(high), beyond(low), -1);
}

/**
 * exp(−decay·start)·Φ(z), where z = (reach − start)/deviation. At a small vol the first factor overflows as the second
 * underflows, so the caller gives `density`, which is exp(−decay·start)·φ(z) with the exponents already added.
 */
function image({ start, deviation }: Motion, decay: number, reach: number, density: number): Curve {
  const z = (reach - start) / deviation;
  const value = z < 0 ? density * millsRatio(-z) : Math.exp(-decay * start) * normalCdf(z);
  const edge = density / deviation;
  const slope = -decay * value - edge;
  return [value, slope, -decay * slope + (decay - z / deviation) * edge];
}

/** The chance of touching the barrier and then ending between two levels, neither of which is below it. */
export function touchesAndEndsBetween(motion: Motion, low: number, high: number): Curve {
  if (low >= high) return NOTHING;
  const { start, drift, deviation } = motion;
  const variance = deviation ** 2;
  const above = (level: number): Curve => {
    if (level === Infinity) return NOTHING;
    const bridge = Math.exp((-2 * start * level) / variance);
    const density = bridge * normalDensity((start + drift - level) / deviation);
    return image(motion, (2 * drift) / variance, drift - level, density);
  };
  return plus(above(low), above(high), -1);
}

/**
 * The value of 1 that is paid at the touch, if that comes in time. With Mills's ratio R, it is
 *
 *     exp(−rate)·φ((start + drift)/deviation)·[R((start + root)/deviation) + R((start − root)/deviation)],
 *
 * where root² = drift² + 2·rate·variance.
 */
export function paidAtTouch(motion: Motion, rate: number): Curve {
  const { start, drift, deviation } = motion;
  const variance = deviation ** 2;
  const square = drift ** 2 + 2 * rate * variance;
  const z = (start + drift) / deviation;
  const density = Math.exp(-rate) * normalDensity(z);
  if (square >= 0) {
    const [first, second] = [Math.sqrt(square), -Math.sqrt(square)].map((root) => {
      // The two forms are equal. Each is used where it does not cancel.
      const decay = drift * root >= 0 ? (drift + root) / variance : (2 * rate) / (root - drift);
      return image(motion, decay, root, density);
    });
    return plus(first, second);
  }
  // A negative rate can make the root imaginary. The two ratios are then conjugate: R(u ± iω) = ∫ exp(−ut − t²/2 ∓ iωt) dt.
  const [u, frequency] = [start / deviation, Math.sqrt(-square) / deviation];
  const end = (2 * LAST_EXPONENT) / (u + Math.sqrt(u * u + 2 * LAST_EXPONENT));
  return RULE.nodes.reduce<Curve>((sum, node, i) => {
    const t = (end * (1 + node)) / 2;
    const weight = end * RULE.weights[i] * density * Math.exp(-t * (u + t / 2)) * Math.cos(frequency * t);
    return plus(sum, [1, -(z + t) / deviation, ((z + t) ** 2 - 1) / variance], weight);
  }, NOTHING);
}
