/**
 * The particle filter of Ornthanalai (2008, sections 5.2 and 5.3): draw the day's jump, and weight each draw by the
 * normal density of what it leaves of the return. Every day uses the same seeded draws, and a random branch becomes
 * a pair of weights, so that the likelihood is smooth in the parameters.
 */
import { normalDensity } from "../../../math/special/normal.js";
import type { Random } from "../../../math/random/random.js";
import { sum } from "../../../math/statistics.js";
import type { Values } from "../../../models/parameter.js";
import { mixedShock, type ShockLaw } from "./shock.js";

export const DEFAULT_PARTICLES = 2000;

/** The sum over the number of jumps stops at this Poisson weight, which is far below the particles' own error. */
const NEGLIGIBLE_CHANCE = 1e-12;

/** Draws `count` particles once, and gives the shock's law on those draws for any values of the model. */
export type ParticleSampler = (count: number, random: Random) => (values: Values) => ShockLaw;

/** Standard normal draws, with weights that sum to 1. */
interface Draws {
  readonly normals: Float64Array;
  readonly weights: Float64Array;
}

/** Importance sampling: one draw from each of `count` strata of a logistic law, whose wider tails reach the crashes. */
function stratifiedDraws(count: number, random: Random): Draws {
  const uniforms = Float64Array.from({ length: count }, (_, i) => (i + random.uniform()) / count);
  const normals = uniforms.map((u) => Math.log(u / (1 - u)));
  const weights = uniforms.map((u, i) => normalDensity(normals[i]) / (u * (1 - u)));
  const total = sum(weights);
  return { normals, weights: weights.map((weight) => weight / total) };
}

/**
 * Each number of jumps has its Poisson weight. Days with one jump get half of the particles, days with two a quarter,
 * and days with more share an eighth.
 */
export function mertonParticles(count: number, random: Random): (values: Values) => ShockLaw {
  const drawsByCount = [2, 4, 8].map((share) => stratifiedDraws(Math.ceil(count / share), random));
  return ({ theta, delta, eta }) =>
    mixedShock((mixture, h, hy) => {
      let chance = Math.exp(-hy);
      mixture.add(chance || NaN, 0, h);
      for (let jumps = 1; chance > 0 && (chance > NEGLIGIBLE_CHANCE || jumps <= hy); jumps++) {
        chance *= hy / jumps;
        const { normals, weights } = drawsByCount[Math.min(jumps, drawsByCount.length) - 1];
        const [mean, deviation] = [eta * theta * jumps, eta * delta * Math.sqrt(jumps)];
        for (let i = 0; i < normals.length; i++)
          mixture.add(chance * weights[i], mean + deviation * normals[i], h);
      }
    });
}

/** y = βV + √V·Z, with the inverse Gaussian V at both roots of Michael, Schucany and Haas (1976). */
export function inverseGaussianParticles(count: number, random: Random): (values: Values) => ShockLaw {
  const { normals, weights } = stratifiedDraws(Math.ceil(count / 2), random);
  const squares = normals.map(() => random.normal() ** 2);
  return ({ alpha, beta, eta }) => {
    const gamma = Math.sqrt(alpha * alpha - beta * beta);
    return mixedShock((mixture, h, hy) => {
      const mean = hy / gamma;
      for (let i = 0; i < normals.length; i++) {
        const spread = squares[i] / (2 * hy * gamma);
        const ratio = 1 + spread + Math.sqrt(spread * (spread + 2));
        const [short, long, weight] = [mean / ratio, mean * ratio, weights[i] / (1 + ratio)];
        mixture.add(weight * ratio, eta * (beta * short + Math.sqrt(short) * normals[i]), h);
        mixture.add(weight, eta * (beta * long + Math.sqrt(long) * normals[i]), h);
      }
    });
  };
}
