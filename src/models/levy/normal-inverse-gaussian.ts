/**
 * Normal inverse Gaussian (Barndorff-Nielsen 1997): a Brownian motion with drift, read at a random time I.
 *
 *     L_t = β·I_t + W(I_t),    ψ(z) = δ(g(0) − g(z)),    g(z) = √(α² − (β + z)²)
 *
 * I is an inverse Gaussian process with mean δt/g(0). The left tail decays at the rate α + β, and the right
 * at α − β.
 */
import type { Complex } from "../../math/complex/complex.js";
import { drawInverseGaussian } from "../../math/random/draws.js";
import {
  above,
  ANY,
  type Constraint,
  type Parameters,
  POSITIVE,
  type Reparameterisation,
  within,
} from "../parameter.js";
import type { Exponent } from "./exponent.js";
import { defineProcess } from "./process.js";
import { SLOWEST_DECAY } from "./tail-limits.js";

export const HYPERBOLIC_PARAMETERS: Parameters<"alpha" | "beta"> = {
  alpha: {
    meaning: "steepness of the tails",
    range: above(0.5),
    value: 9,
    search: within({ min: 0.55, max: 2000, unit: 1 }),
    // This leaves beta some room between its own limit and an infinite forward.
    tailLimit: { min: () => SLOWEST_DECAY + 0.05 },
  },
  beta: {
    meaning: "asymmetry: skew",
    range: ANY,
    value: -5,
    search: within({ min: -2000, max: 2000, unit: 5 }),
    tailLimit: { min: ({ alpha }) => SLOWEST_DECAY - alpha },
  },
};

export const HYPERBOLIC_CONSTRAINTS: readonly Constraint<"alpha" | "beta">[] = [
  { needs: "|beta| < alpha", holds: ({ alpha, beta }) => Math.abs(beta) < alpha },
  { needs: "beta + 1 < alpha, or the forward is infinite", holds: ({ alpha, beta }) => beta + 1 < alpha },
];

/**
 * The two constraints hold exactly when (α + β)/(2α − 1) is between 0 and 1. A fit moves that share in place
 * of β, so they become plain bounds.
 */
export const HYPERBOLIC_REPARAMETERISATIONS: readonly Reparameterisation<"alpha" | "beta">[] = [
  {
    replaces: "beta",
    label: "the left tail's share of the decay, which beta sets,",
    search: within({ min: 1e-5, max: 0.9999, unit: 1e-3 }),
    fromParameters: ({ alpha, beta }) => (alpha + beta) / (2 * alpha - 1),
    toParameter: (share, { alpha }) => share * (2 * alpha - 1) - alpha,
  },
];

/** g(z) = √(α² − (β + z)²). */
export function hyperbolicRoot(alpha: number, beta: number, z: Complex): Complex {
  return z
    .subtractedFrom(alpha - beta)
    .times(z.plus(alpha + beta))
    .sqrt();
}

/** δ(g(0) − g(z)), written as δz(z + 2β)/(g(z) + g(0)), which keeps its digits for a small z. */
export function normalInverseGaussian(alpha: number, beta: number, delta: number): Exponent {
  const atZero = Math.sqrt((alpha - beta) * (alpha + beta));
  return {
    at: (z) =>
      z
        .times(z.plus(2 * beta))
        .over(hyperbolicRoot(alpha, beta, z).plus(atZero))
        .times(delta),
    strip: [-alpha - beta, alpha - beta],
    draw: (random, time) => {
      const elapsed = drawInverseGaussian(random, (delta * time) / atZero, (delta * time) ** 2);
      return beta * elapsed + Math.sqrt(elapsed) * random.normal();
    },
  };
}

export const NIG = defineProcess({
  name: "NIG",
  summary: "Normal inverse Gaussian: pure jumps, and a good fit to a single expiry.",
  source: "Barndorff-Nielsen (1997)",
  parameters: {
    ...HYPERBOLIC_PARAMETERS,
    delta: {
      meaning: "scale, in proportion to time",
      range: POSITIVE,
      value: 0.2,
      search: within({ min: 1e-4, max: 200, unit: 0.01 }),
    },
  },
  constraints: HYPERBOLIC_CONSTRAINTS,
  reparameterisations: HYPERBOLIC_REPARAMETERISATIONS,
  exponent: ({ alpha, beta, delta }) => normalInverseGaussian(alpha, beta, delta),
  tilted: ({ beta }, tilt) => ({ beta: beta + tilt }),
  starts: (variance) => [
    { alpha: 9, beta: -5, delta: 6 * variance },
    { alpha: 30, beta: -15, delta: 20 * variance },
  ],
});
