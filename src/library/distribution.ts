/** The library's view of the law of X = ln(S/F), under the model's own measure. */
import type { Figure } from "../common/errors.js";
import { Complex as PublicComplex } from "complex.js";
import { characteristicFunction as evaluate } from "../analytics/characteristic.js";
import { clockDiscount, clockOf } from "../analytics/discounting.js";
import { densities, probabilities, quantiles } from "../analytics/distribution.js";
import { type Moments, moments, varianceSwapCurve } from "../analytics/moments.js";
import { checkTerm, TIME } from "../instruments/terms.js";
import { Complex } from "../math/complex/complex.js";
import { type Model, transformOf } from "../models/model.js";

function atMaturity(
  solve: typeof densities,
): (model: Model, points: readonly number[], maturity: number) => Figure[] {
  return (model, points, maturity) => {
    checkTerm("maturity", TIME, maturity);
    return solve(
      transformOf(model),
      points.map((point) => [point, maturity]),
    );
  };
}

/** The density, and P(X ≤ x), at each log return x. */
export const densitiesOf = atMaturity(densities);
export const probabilitiesOf = atMaturity(probabilities);
/** For each probability, the least x at which P(X ≤ x) reaches it. */
export const quantilesOf = atMaturity(quantiles);

export function momentsOf(model: Model, maturity: number): Moments {
  checkTerm("maturity", TIME, maturity);
  return moments(model, maturity);
}

/** The fair strike of a variance swap, as an annualised variance. */
export function varianceSwapOf(model: Model, maturity: number): number {
  checkTerm("maturity", TIME, maturity);
  return varianceSwapCurve(model)(maturity);
}

/** E[exp(−s × business time)] by the maturity. */
export function clockTransformOf(model: Model, s: number, maturity: number): number {
  checkTerm("maturity", TIME, maturity);
  return clockDiscount(clockOf(model), s, maturity);
}

/** E[exp(iu(X_maturity − X_start))], where X = ln(S/F). */
export function characteristicFunction(
  model: Model,
  u: number | { readonly re: number; readonly im: number },
  maturity: number,
  start: number = 0,
): PublicComplex {
  const { re, im } = evaluate(
    transformOf(model),
    typeof u === "number" ? new Complex(u, 0) : new Complex(u.re, u.im),
    maturity,
    start,
  );
  return new PublicComplex(re, im);
}
