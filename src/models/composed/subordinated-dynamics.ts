/** A subordinated model's real-world law: X = β·τ + γ·s(τ) + σ·W(s(τ)), with τ the business time. */
import { affineTransform } from "../affine.js";
import { cirEquation } from "../clocks/cir.js";
import { twoFactorTransform } from "../clocks/cir2.js";
import { normalJumps } from "../levy/merton.js";
import { type Exponent, runOn, withDrift } from "../levy/process.js";
import { subordinatedBrownian } from "../levy/subordinated.js";
import type { ModelType } from "../model.js";
import type { Values } from "../parameter.js";
import type { Transform } from "../transform.js";

export type Subordinator = "P" | "VG" | "NIG" | "NTS";

export const FIXED_ALPHA: Readonly<Partial<Record<Subordinator, number>>> = { VG: 0, NIG: 0.5 };

/** One of the sixteen, under the physical measure. */
export interface SubordinatedType extends ModelType {
  readonly subordinator: Subordinator;
}

/** Both factors tend to 1, until a premium moves them. */
const PHYSICAL_LEVELS = { one: { yBar: 1 }, two: { yBar: 0, load: 1, mBar: 1 } };

export function hasSlowFactor(values: Values): boolean {
  return "m0" in values;
}

/** A model's values with those that its name implies. Poisson steps have no alpha. */
export function inFull(subordinator: Subordinator, values: Values): Values {
  const alpha = FIXED_ALPHA[subordinator];
  return {
    ...PHYSICAL_LEVELS[hasSlowFactor(values) ? "two" : "one"],
    ...(alpha !== undefined && { alpha }),
    ...values,
  };
}

/** βz + ψ(z), from values in full. */
export function returnExponent({ sigma, gamma, nu, alpha, beta }: Values): Exponent {
  const jumps =
    alpha === undefined
      ? normalJumps(nu, gamma / nu, sigma / Math.sqrt(nu))
      : subordinatedBrownian(sigma, gamma, nu, alpha);
  return withDrift(jumps, beta);
}

/** The variance of s(1), whose mean is 1. */
export function subordinatorVariance({ nu, alpha = 0 }: Values): number {
  return (1 - alpha) / nu;
}

/** The return's variance for a year of business time. */
export function returnVariance(values: Values): number {
  return values.sigma ** 2 + values.gamma ** 2 * subordinatorVariance(values);
}

/** The transform of the excess log return, from values in full. */
export function excessReturnTransform(values: Values): Transform {
  const { y0, deltaY, deltaM } = values;
  const clock = hasSlowFactor(values)
    ? twoFactorTransform(values, deltaY, deltaM)
    : affineTransform(y0, cirEquation(values), deltaY);
  return runOn(clock, returnExponent(values));
}
