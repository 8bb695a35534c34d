/**
 * A return is a sum of Lévy processes, each stopped at its own business time τ. By Wald's identities, with or
 * without leverage, each adds ψ′(0)·E[τ] to the mean and ψ″(0)·E[τ] to the expected quadratic variation.
 */
import type { Complex } from "../math/complex/complex.js";
import { derivativesAtZero, endsAtZero, slopeAtEdge } from "../math/complex/derivatives.js";
import { cumulantAt, type Driver, type Transform } from "./transform.js";

/** The most relative error in a mean or a variance that is given out. */
const TOLERANCE = 1e-8;

/** A cumulant function's first or second derivative at 0, or NaN if it cannot be had to tolerance. */
function cumulantOf(f: (z: Complex) => Complex, order: 1 | 2): number {
  const derivatives = derivativesAtZero(f, 2);
  const { value, error } = derivatives[order - 1];
  // A mean may be 0, so its error is also set against the deviation.
  const scale = Math.abs(value) + (order === 1 ? Math.sqrt(Math.abs(derivatives[1].value)) : 0);
  return error <= TOLERANCE * scale ? value : NaN;
}

/** ψ′(0), which may be −∞. */
export function meanRate(exponent: Driver["exponent"]): number {
  return endsAtZero(exponent) ? slopeAtEdge(exponent) : cumulantOf(exponent, 1);
}

/** ψ″(0). Every process whose strip ends at 0 has a stable tail, and so no variance. */
export function varianceRate(exponent: Driver["exponent"]): number {
  return endsAtZero(exponent) ? Infinity : cumulantOf(exponent, 2);
}

/** A process on any clock. The mean business time is the first derivative of the clock's transform at 0. */
export function drivenBy(exponent: Driver["exponent"], clock: Transform): Driver {
  return { exponent, clock, meanTime: (maturity) => cumulantOf((s) => cumulantAt(clock, s, maturity), 1) };
}
