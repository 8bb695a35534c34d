/**
 * Normal tempered stable (Barndorff-Nielsen and Shephard 2001): a Brownian motion with drift, read at a
 * random time s.
 *
 *     L_t = γ·s_t + σW(s_t),    ψ(z) = (ν/α)(1 − (1 − w/ν)^α),    w = γz + σ²z²/2
 *
 * s is an increasing process with mean t, whose jumps of size x arrive at a rate in proportion to
 * exp(−νx)/x^(1+α). It is a gamma process at α = 0, which gives VG, and inverse Gaussian at α = ½, which
 * gives NIG.
 */
import { type Constraint, interval, type Parameters, POSITIVE, type Values, within } from "../parameter.js";
import { NIG } from "./normal-inverse-gaussian.js";
import { defineProcess } from "./process.js";
import { subordinatedBrownian } from "./subordinated.js";
import { leastTempering } from "./tail-limits.js";
import { VG } from "./variance-gamma.js";

export type SubordinatedName = "sigma" | "gamma" | "nu";

export const SUBORDINATED_PARAMETERS: Parameters<SubordinatedName> = {
  sigma: { ...VG.parameters.sigma, value: 0.16 },
  gamma: VG.parameters.theta,
  nu: {
    meaning: "tempering of the random time: the higher, the thinner the tails",
    range: POSITIVE,
    value: 3,
    search: within({ min: 0.002, max: 1e4, unit: 0.05 }),
    tailLimit: { min: ({ sigma, gamma }) => leastTempering(sigma, gamma) },
  },
};

export const FINITE_FORWARD: Constraint<SubordinatedName> = {
  needs: "gamma + sigma²/2 < nu, or the forward is infinite",
  holds: ({ sigma, gamma, nu }) => gamma + sigma ** 2 / 2 < nu,
};

export function subordinatedStarts(variance: number, alpha: number): Values<SubordinatedName>[] {
  return [
    { sigma: Math.sqrt(0.8 * variance), gamma: -Math.sqrt(variance), nu: 3 * (1 - alpha) },
    { sigma: Math.sqrt(0.7 * variance), gamma: -2.5 * Math.sqrt(variance), nu: 20 * (1 - alpha) },
  ];
}

export const NTS = defineProcess({
  name: "NTS",
  summary: "Normal tempered stable: VG at alpha 0, NIG at ½, and everything between and beyond.",
  source: "Barndorff-Nielsen and Shephard (2001)",
  parameters: {
    ...SUBORDINATED_PARAMETERS,
    alpha: {
      meaning: "stability of the random time: the higher, the more small jumps",
      range: interval("[", 0, 1, "]"),
      value: 0.6,
      search: within({ min: 0, max: 0.99, unit: 0.5 }),
    },
  },
  constraints: [FINITE_FORWARD],
  exponent: ({ sigma, gamma, nu, alpha }) => subordinatedBrownian(sigma, gamma, nu, alpha),
  tilted: ({ sigma, gamma, nu, alpha }, tilt) => {
    const temperingRatio = 1 - (gamma * tilt + (sigma * tilt) ** 2 / 2) / nu;
    const speed = temperingRatio ** (alpha - 1);
    return {
      sigma: sigma * Math.sqrt(speed),
      gamma: (gamma + sigma ** 2 * tilt) * speed,
      nu: nu * temperingRatio ** alpha,
    };
  },
  starts: (variance) => subordinatedStarts(variance, 0.7).map((start) => ({ ...start, alpha: 0.7 })),
  contains: [
    { inner: VG, embed: ({ sigma, nu, theta }) => ({ sigma, gamma: theta, nu: 1 / nu, alpha: 0 }) },
    {
      inner: NIG,
      embed: ({ alpha, beta, delta }) => {
        const root = Math.sqrt(alpha ** 2 - beta ** 2);
        return {
          sigma: Math.sqrt(delta / root),
          gamma: (beta * delta) / root,
          nu: (delta * root) / 2,
          alpha: 0.5,
        };
      },
    },
  ],
});
