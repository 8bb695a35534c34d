/** A Lévy process's exponent, which fixes its law, and the drifts that can be added to it. */
import { type Complex, NOT_A_NUMBER, ONE, real } from "../../math/complex/complex.js";
import type { Increments } from "../../math/random/levy-increments.js";

export interface Exponent {
  /** ψ(z) = log E[exp(z·L₁)], continuous in Im z. */
  at(z: Complex): Complex;
  /** The least and greatest Re z at which ψ can be finite. The default is everywhere. */
  readonly strip?: readonly [number, number];
  /** See `Transform.envelope`. On the real line it equals ψ. */
  readonly envelope?: (z: Complex) => Complex;
  /** Draws L over a time exactly. Without it, paths come from tables of the law, which are found from ψ. */
  readonly draw?: Increments;
  /** The variance a year of L's Brownian part, if it has one. */
  readonly brownianVariance?: number;
}

/** ψ(z), or NaN outside its strip. */
export function exponentAt({ at, strip }: Exponent, z: Complex): Complex {
  return strip && !(z.re >= strip[0] && z.re <= strip[1]) ? NOT_A_NUMBER : at(z);
}

/** The strip of ψ(scale·z), given that of ψ. */
export function scaledStrip(strip: Exponent["strip"], scale: number): Exponent["strip"] {
  const ends = strip?.map((end) => end / scale);
  return ends && [Math.min(...ends), Math.max(...ends)];
}

/** ψ(z) + drift·z. */
export function withDrift(
  { at, strip, envelope, draw, brownianVariance }: Exponent,
  drift: number,
): Exponent {
  return {
    at: (z) => at(z).plus(z.times(drift)),
    strip,
    envelope: envelope && ((z): Complex => envelope(z).plus(z.times(drift))),
    draw: draw && ((random, time): number => draw(random, time) + drift * time),
    brownianVariance,
  };
}

/** ψc(z) = ψ(z) − z·ψ(1), which makes exp(X) a martingale. */
export function compensated(exponent: Exponent): Exponent {
  return withDrift(exponent, -exponent.at(ONE).re);
}

/** The Black–Scholes variance with the same E[exp(X/2)]. Unlike the true variance, it is always finite. */
export function equivalentVariance(exponent: Exponent): number {
  return -8 * compensated(exponent).at(real(0.5)).re;
}
