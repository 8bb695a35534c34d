/** The tolerances of the cross-checks, and the test that their values must pass. Errors are per unit of forward. */
import { type Figure, noAnswer, show } from "../../common/errors.js";
import { clamp } from "../../math/statistics.js";

export interface Approximation {
  readonly value: number;
  readonly error: number;
}

/** A method's values at one maturity and log strike k: E[(e^X − e^k)⁺], and P(X > k). */
export interface Inverter {
  call(k: number): Figure;
  digital(k: number): Figure;
}

/** The fewest summands of a sum. Their number then doubles. */
export const FIRST_COUNT = 128;
/** The doubling stops at this error, or when the summands run out. */
export const TARGET_ERROR = 1e-8;
/** Half the 1e-6 that is promised, since an error is only estimated. */
const TOLERANCE = 5e-7;
/** No sum is trusted beyond this, whatever its estimate. */
const ROUNDING = 1e-10;

/** The error in the last of some sums, each with twice the summands of the one before. Two may agree by chance. */
export function doublingError(sums: readonly number[]): number {
  if (sums.length < 3) return Infinity;
  const [coarse, middle, fine] = sums.slice(-3);
  return Math.max(Math.abs(fine - middle), Math.abs(middle - coarse) / 2);
}

/** The least that a call can be worth. */
export function leastCallValue(k: number): number {
  return Math.max(-Math.expm1(k), 0);
}

/** The value, which must lie between `least` and 1 to within its error, or the reason why there is none. */
export function checkedValue({ value, error }: Approximation, least: number, method: string): Figure {
  if (!(error <= TOLERANCE) || !Number.isFinite(value)) {
    const size = Number.isFinite(error) ? ` (its error may be ${show(error, 1)})` : "";
    return noAnswer(
      `options: method=${method} cannot reach its tolerance, 1e-6 of the forward, here${size}: the transform decays too slowly, or the strike is too far out. Use method=auto.`,
    );
  }
  const bounded = clamp(value, least, 1);
  if (Math.abs(bounded - value) <= 2 * error + ROUNDING) return bounded;
  return noAnswer(
    `model: by method=${method} this value breaks its no-arbitrage bound by ${show(Math.abs(bounded - value), 2)}, so the model's density is negative here. Use other parameters, or tilt=0 where the model has it.`,
  );
}
