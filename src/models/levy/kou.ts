/**
 * Kou's (2002) jump diffusion: a Brownian motion, plus double exponential jumps at Poisson times.
 *
 *     dL = σ dW + J dN,    ψ(z) = σ²z²/2 + λ(p·η1/(η1 − z) + (1 − p)·η2/(η2 + z) − 1)
 *
 * N has the rate λ. With probability p a jump is upward, and exponential with mean 1/η1. Otherwise it is
 * downward, with mean size 1/η2.
 */
import { ZERO } from "../../math/complex/complex.js";
import { drawGamma, drawPoisson } from "../../math/random/draws.js";
import { above, type Parameters, POSITIVE, PROBABILITY, type Values, within } from "../parameter.js";
import { diffusion, diffusionVol } from "./black-scholes.js";
import type { Exponent } from "./exponent.js";
import { NORMAL_JUMP_PARAMETERS } from "./merton.js";
import { defineProcess } from "./process.js";
import { LARGEST_TYPICAL_JUMP } from "./tail-limits.js";

export const DOUBLE_EXPONENTIAL_PARAMETERS: Parameters<"p" | "eta1" | "eta2"> = {
  p: {
    meaning: "chance that a jump is upward",
    range: PROBABILITY,
    value: 0.2,
    search: within({ min: 0, max: 1, unit: 0.5 }),
  },
  eta1: {
    meaning: "1/mean upward jump; at 1 the forward is infinite",
    range: above(1),
    value: 25,
    search: within({ min: 1.05, max: 1000, unit: 1 }),
  },
  eta2: {
    meaning: "1/mean downward jump",
    range: POSITIVE,
    value: 10,
    search: within({ min: 0.1, max: 1000, unit: 1 }),
    tailLimit: { min: () => 1 / LARGEST_TYPICAL_JUMP },
  },
};

/** λ(p·η1/(η1 − z) + (1 − p)·η2/(η2 + z) − 1). A side that never jumps does not limit the moments. */
export function doubleExponentialJumps(
  rate: number,
  p: number,
  eta1: number,
  eta2: number,
): Exponent & Required<Pick<Exponent, "draw">> {
  const [up, down] = [rate * p, rate * (1 - p)];
  return {
    at: (z) => {
      const rises = up > 0 ? z.over(z.subtractedFrom(eta1)).times(up) : ZERO;
      const falls = down > 0 ? z.over(z.plus(eta2)).times(down) : ZERO;
      return rises.minus(falls);
    },
    strip: [down > 0 ? -eta2 : -Infinity, up > 0 ? eta1 : Infinity],
    // A sum of exponential jumps has a gamma law.
    draw: (random, time) =>
      drawGamma(random, drawPoisson(random, up * time)) / eta1 -
      drawGamma(random, drawPoisson(random, down * time)) / eta2,
  };
}

/** The jumps under an Esscher tilt, and how many times as often they come. */
export function tiltedDoubleExponential(
  { p, eta1, eta2 }: Values<"p" | "eta1" | "eta2">,
  tilt: number,
): Values<"p" | "eta1" | "eta2" | "frequency"> {
  // A side with no jumps sets no limit on the tilt, and keeps its decay.
  const [upDecay, downDecay] = [p > 0 ? eta1 - tilt : eta1, p < 1 ? eta2 + tilt : eta2];
  const [up, down] = [(p * eta1) / upDecay, ((1 - p) * eta2) / downDecay];
  return { p: up / (up + down), eta1: upDecay, eta2: downDecay, frequency: up + down };
}

export const Kou = defineProcess({
  name: "Kou",
  summary: "A diffusion with exponential jumps: each wing has its own decay.",
  source: "Kou (2002)",
  parameters: {
    sigma: diffusionVol(0.12),
    lambda: {
      ...NORMAL_JUMP_PARAMETERS.lambda,
      value: 1.5,
      search: within({ min: 0, max: 2000, unit: 0.05 }),
    },
    ...DOUBLE_EXPONENTIAL_PARAMETERS,
  },
  exponent: ({ sigma, lambda, p, eta1, eta2 }) => {
    const { at, strip, draw } = doubleExponentialJumps(lambda, p, eta1, eta2);
    return {
      at: (z) => diffusion(sigma, z).plus(at(z)),
      strip,
      draw: (random, time) => sigma * Math.sqrt(time) * random.normal() + draw(random, time),
      brownianVariance: sigma * sigma,
    };
  },
  diffusionVol: "sigma",
  tilted: (values, tilt) => {
    const { frequency, ...shape } = tiltedDoubleExponential(values, tilt);
    return { lambda: values.lambda * frequency, ...shape };
  },
  starts: (variance) => [
    { sigma: Math.sqrt(0.5 * variance), lambda: 35 * variance, p: 0.2, eta1: 25, eta2: 10 },
    { sigma: Math.sqrt(0.3 * variance), lambda: 300 * variance, p: 0.5, eta1: 60, eta2: 20 },
    { sigma: Math.sqrt(0.7 * variance), lambda: 6 * variance, p: 0.3, eta1: 10, eta2: 4 },
  ],
});
