import { badInput, noAnswer, show } from "../common/errors.js";
import { Complex, ONE, real } from "../math/complex/complex.js";
import { cumulantAt, type Transform } from "../models/transform.js";

/** Past this phase, rounding alone would move the value by more than 1e-9 of itself. */
const LARGEST_PHASE = 1e6;

/** E[exp(iu(X_maturity − X_start))]. */
export function characteristicFunction(
  transform: Transform,
  u: Complex,
  maturity: number,
  start: number = 0,
): Complex {
  if (start > maturity)
    throw badInput(
      `start: ${show(start)} is after the maturity, ${show(maturity)}. Both are years from today.`,
    );
  if (start === maturity || u.isZero()) return ONE;
  const z = new Complex(-u.im, u.re);
  const cumulant = cumulantAt(transform, z, maturity - start, start);
  if (!cumulant.isFinite() && !cumulantAt(transform, real(z.re), maturity - start, start).isFinite()) {
    throw noAnswer(
      `u: the moment E[S^${show(z.re)}] is infinite at this maturity, so the transform does not exist. Keep Im u nearer to between −1 and 0.`,
    );
  }
  const value = cumulant.exp();
  if (!value.isFinite() || Math.abs(cumulant.im) * Math.min(value.abs(), 1) > LARGEST_PHASE) {
    throw noAnswer(
      "u: the transform here is too large, or turns too fast, to compute to tolerance. Use a smaller u.",
    );
  }
  return value;
}
