/** The moments of X = ln(S/F), and its expected quadratic variation. */
import { type Figure, noAnswer, type TclError } from "../common/errors.js";
import type { Complex } from "../math/complex/complex.js";
import { type Derivative, derivativesAtZero, endsAtZero } from "../math/complex/derivatives.js";
import { meanRate, varianceRate } from "../models/driver.js";
import { type Model, pricingTransformOf, transformOf } from "../models/model.js";
import { cumulantAt, type Driver, driversOf } from "../models/transform.js";

/** The vol is annualised, and the kurtosis is the excess over a normal's. */
export type Moments = Record<"mean" | "vol" | "skewness" | "kurtosis", Figure>;

/** The most error in a cumulant, as a share of |cumulant| + deviation^order. */
const TOLERANCE = 1e-8;

export function powerTail(what: string): TclError {
  return noAnswer(
    `model: its falls have a power-law tail, so ${what}. Use a model with tempered falls, such as CGMY with G > 0.`,
  );
}

export function outOfReach(what: string): TclError {
  return noAnswer(
    `model: its ${what} cannot be computed to tolerance at this maturity, as its tails are too heavy or its variance explodes. Use a shorter maturity or milder parameters.`,
  );
}

export function negativeVariance(): TclError {
  return noAnswer(
    "model: these parameters give a negative variance by this maturity. Use a shorter maturity or other parameters.",
  );
}

export function requireValidAt({ type, values }: Model, maturity: number): void {
  const fault = type.faultAt?.(values, maturity);
  if (fault) throw noAnswer(`maturity: ${type.name} needs ${fault}. Use a shorter maturity.`);
}

/** rate·time, where nothing accrues if either is 0, even if the other is infinite. */
function accrued(rate: number, time: number): number {
  return rate === 0 || time === 0 ? 0 : rate * time;
}

function meanOf(drivers: readonly Driver[], maturity: number): Figure {
  const mean = drivers.reduce(
    (sum, { exponent, meanTime, shift }) =>
      sum + accrued(meanRate(exponent), meanTime(maturity)) + (shift?.(maturity) ?? 0),
    0,
  );
  if (Number.isFinite(mean)) return mean;
  return mean === -Infinity ? powerTail("the mean log return is −∞") : outOfReach("mean");
}

function withoutSpread(mean: Figure, vol: Figure, reason: TclError): Moments {
  return { mean, vol, skewness: reason, kurtosis: reason };
}

function standardised(cumulants: readonly Derivative[], maturity: number): Moments {
  const variance = cumulants[1].value;
  const deviation = Math.sqrt(Math.abs(variance));
  const checked = (order: number, name: string, result: (cumulant: number) => number): Figure => {
    const { value, error } = cumulants[order - 1];
    return error <= TOLERANCE * (Math.abs(value) + deviation ** order) ? result(value) : outOfReach(name);
  };
  const mean = checked(1, "mean", (first) => first);
  const vol = checked(2, "variance", () => deviation / Math.sqrt(maturity));
  if (typeof vol !== "number") return withoutSpread(mean, vol, vol);
  if (variance < 0) return withoutSpread(mean, negativeVariance(), negativeVariance());
  if (variance === 0) {
    const certain = "model: its return is certain, so it has no skewness or kurtosis. Give it some variance.";
    return withoutSpread(mean, 0, noAnswer(certain));
  }
  return {
    mean,
    vol,
    skewness: checked(3, "skewness", (third) => third / deviation ** 3),
    kurtosis: checked(4, "kurtosis", (fourth) => fourth / deviation ** 4),
  };
}

/** The moments under the model's own measure, so a physical model gives physical ones. */
export function moments(model: Model, maturity: number): Moments {
  if (maturity === 0) {
    const instant = noAnswer(
      "maturity: it is blank or 0, so there is no return to measure. Give the years from today.",
    );
    return withoutSpread(0, instant, instant);
  }
  requireValidAt(model, maturity);
  const transform = transformOf(model);
  const drivers = transform.drivers?.();
  if (drivers?.some(({ exponent }) => endsAtZero(exponent))) {
    const infinite = powerTail("the variance is infinite, and there is no vol, skewness or kurtosis");
    return withoutSpread(meanOf(drivers, maturity), infinite, infinite);
  }
  const cumulant = (z: Complex): Complex => cumulantAt(transform, z, maturity);
  const found = standardised(derivativesAtZero(cumulant, 4), maturity);
  // An explosive variance leaves too narrow a strip for any circle, but the mean needs none.
  return typeof found.mean === "number" || !drivers ? found : { ...found, mean: meanOf(drivers, maturity) };
}

/** The fair strike of a variance swap at each maturity: the expected quadratic variation, annualised. */
export function varianceSwapCurve(model: Model): (maturity: number) => number {
  const drivers = driversOf(pricingTransformOf(model));
  const rates = drivers.map(({ exponent }) => varianceRate(exponent));
  return (maturity) => {
    if (maturity === 0)
      throw noAnswer(
        "maturity: it is blank or 0, so there is no variance to annualise. Give the years from today.",
      );
    requireValidAt(model, maturity);
    const parts = drivers.map(({ meanTime }, i) => accrued(rates[i], meanTime(maturity)));
    if (parts.some((part) => part < 0)) throw negativeVariance();
    const variation = parts.reduce((sum, part) => sum + part, 0);
    if (Number.isFinite(variation)) return variation / maturity;
    throw rates.includes(Infinity)
      ? powerTail("the expected quadratic variation is infinite")
      : outOfReach("expected quadratic variation");
  };
}
