/**
 * Meixner (Schoutens 2002): a pure-jump process in which jumps of size x arrive at the rate
 *
 *     δ·exp(βx/α)/(x·sinh(πx/α))
 *
 *     ψ(z) = 2δ(log cos(β/2) − log cos((αz + β)/2))
 *
 * The left tail decays at the rate (π + β)/α, and the right at (π − β)/α.
 */
import { Complex } from "../../math/complex/complex.js";
import { interval, type Parameters, POSITIVE, within } from "../parameter.js";
import type { Exponent } from "./exponent.js";
import { defineProcess } from "./process.js";
import { SLOWEST_DECAY } from "./tail-limits.js";

/** Past this |Re w|, the smaller of exp(w) and exp(−w) is under 1e-21 of the larger, and is dropped. */
const ONE_EXPONENTIAL_BEYOND = 25;

/** The strip stops this share short of the poles, to which rounding would give a finite value. */
const POLE_MARGIN = 1e-15;

/**
 * With w = iαz/2, cos((αz + β)/2)/cos(β/2) = plus·exp(w) + minus·exp(−w). The logarithm of that form is
 * continuous in Im z, and does not overflow.
 */
export function meixner(alpha: number, beta: number, delta: number): Exponent {
  const tangent = Math.tan(beta / 2);
  const [plus, minus] = [new Complex(0.5, tangent / 2), new Complex(0.5, -tangent / 2)];
  const logRatio = (w: Complex): Complex => {
    if (Math.abs(w.re) > ONE_EXPONENTIAL_BEYOND) return w.re > 0 ? w.plus(plus.log()) : minus.log().minus(w);
    return w.expm1().times(plus).plus(w.negated().expm1().times(minus)).log1p();
  };
  const halfAlphaI = new Complex(0, alpha / 2);
  const edge = Math.PI * (1 - POLE_MARGIN);
  return {
    at: (z) => logRatio(z.times(halfAlphaI)).times(-2 * delta),
    strip: [(-edge - beta) / alpha, (edge - beta) / alpha],
  };
}

export const MEIXNER_PARAMETERS: Parameters<"alpha" | "beta"> = {
  alpha: {
    meaning: "size of the jumps",
    range: POSITIVE,
    value: 0.35,
    search: within({ min: 0.001, max: 6, unit: 0.02 }),
    // This leaves beta some room between its own limit and an infinite forward.
    tailLimit: { max: () => 6 / (1 + SLOWEST_DECAY) },
  },
  beta: {
    meaning: "asymmetry: skew",
    range: interval("(", -Math.PI, Math.PI, ")"),
    value: -1.5,
    search: within({ min: -3.14, max: 3.14, unit: 2 }),
    tailLimit: { min: ({ alpha }) => SLOWEST_DECAY * alpha - Math.PI },
  },
};

export const Meixner = defineProcess({
  name: "Meixner",
  summary: "Pure jumps with semi-heavy tails, much like NIG.",
  source: "Schoutens (2002)",
  parameters: {
    ...MEIXNER_PARAMETERS,
    delta: {
      meaning: "rate of the jumps",
      range: POSITIVE,
      value: 0.35,
      search: within({ min: 1e-4, max: 1e4, unit: 0.01 }),
    },
  },
  constraints: [
    {
      needs: "alpha + beta < π, or the forward is infinite",
      holds: ({ alpha, beta }) => alpha + beta < Math.PI,
    },
  ],
  reparameterisations: [
    {
      replaces: "beta",
      label: "the left tail's share of the decay, which beta sets,",
      search: within({ min: 1e-4, max: 0.9999, unit: 0.01 }),
      fromParameters: ({ alpha, beta }) => (Math.PI + beta) / (2 * Math.PI - alpha),
      toParameter: (share, { alpha }) => share * (2 * Math.PI - alpha) - Math.PI,
    },
  ],
  exponent: ({ alpha, beta, delta }) => meixner(alpha, beta, delta),
  tilted: ({ alpha, beta }, tilt) => ({ beta: beta + alpha * tilt }),
  starts: (variance) => [
    { alpha: 0.35, beta: -1.5, delta: 9 * variance },
    { alpha: 0.12, beta: -1.2, delta: 95 * variance },
  ],
});
