/** The Esscher change of measure, which weights each path by exp(θX) (Gerber and Shiu 1994). */
import { noAnswer } from "../../common/errors.js";
import { real } from "../../math/complex/complex.js";
import { rootOf } from "../../math/roots.js";
import { type Exponent, exponentAt } from "./exponent.js";

/** A miss under this is rounding. */
const ROUNDING = 1e-15;

/** A root that is not bracketed by this |θ| is taken not to exist. */
const LARGEST_TILT = 1e12;

/** The θ at which ψ(θ + step) − ψ(θ) = target. That difference is monotonic in θ, as ψ is convex. */
export function esscherParameter(exponent: Exponent, target: number = 0, step: number = 1): number {
  const missAt = (theta: number): number => {
    const rise = exponentAt(exponent, real(theta + step)).re - exponentAt(exponent, real(theta)).re;
    const miss = Math.sign(step) * (rise - target);
    // Past the strip's end the exponent is not finite, and the search must turn back.
    return Math.abs(miss) < ROUNDING ? 0 : Number.isFinite(miss) ? miss : NaN;
  };
  const { x } = rootOf(missAt, { start: 0, stride: 1, low: -LARGEST_TILT, high: LARGEST_TILT });
  if (!Number.isNaN(x)) return x;
  throw noAnswer(
    "premia: no Esscher tilt of these jumps removes so large a premium, as their tails are too heavy or they are too few. Use a smaller premium, or 0.",
  );
}
