/**
 * LSSV, log-stable with stochastic volatility (Carr and Wu 2004, section 4.3.3): one stable process drives
 * both the return and the activity rate v, so every fall in price lifts v in proportion.
 *
 *     dX = σ dL(τ) − f(σ)·v dt
 *     dv = κ(θ − v)dt − η dL(τ),    dτ = v dt
 *
 * L is an α-stable process with mean 0 that only jumps down: log E[exp(s·L₁)] = f(s) = −s^α/cos(πα/2). The
 * paper's transform holds only at η = 1, so the equations below are derived from these dynamics.
 */
import { ONE, real } from "../../math/complex/complex.js";
import { gamma } from "../../math/special/gamma.js";
import { CIR_PARAMETERS } from "../clocks/cir.js";
import { compensated, equivalentVariance, exponentAt } from "../levy/exponent.js";
import { FMLS, stable, STABLE_INDEX } from "../levy/fmls.js";
import { levyModel } from "../levy/process.js";
import { defineModel } from "../model.js";
import { NON_NEGATIVE, POSITIVE, type Values, within } from "../parameter.js";
import { leveraged } from "./activity.js";
import { HESTON_PARAMETERS, KAPPA_THETA } from "./heston.js";
import type { ActivityDynamics } from "./paths/dynamics.js";
import { activityPaths } from "./paths/sampler.js";
import { temperedDynamics } from "./paths/tempered.js";

/** A change in sigma can be undone by rescaling the activity rate, so fits hold it at this value. */
const PINNED_SIGMA = 0.11;

/** The falls of σL arrive at the rate C/x^(1+α), where CΓ(−α) = f(σ). At α = 2 it is a Brownian motion of variance 2σ². */
function dynamicsOf({ v0, kappa, theta, alpha, sigma, eta }: Values): ActivityDynamics {
  const exponent = stable(sigma, alpha);
  const [C, brownian] = alpha === 2 ? [0, 2] : [exponent.at(ONE).re / gamma(-alpha), 0];
  return temperedDynamics({
    v0,
    kappa,
    inflow: kappa * theta,
    diffusion: {
      ofReturn: brownian * sigma ** 2,
      ofActivity: brownian * eta ** 2,
      covariance: -brownian * sigma * eta,
    },
    lifting: { C, decay: 0, Y: alpha },
    direction: -1,
    opposite: { C: 0, decay: 0, Y: alpha },
    leverage: eta / sigma,
    clock: "business",
    unitVariance: equivalentVariance(exponent),
  });
}

export const LSSV = defineModel({
  name: "LSSV",
  kind: "leverage",
  summary: "Log-stable falls that lift their own rate: few parameters for a steep skew at every maturity.",
  source: "Carr and Wu (2004)",
  parameters: {
    v0: { ...CIR_PARAMETERS.y0, search: within({ min: 1e-4, max: 1e4, unit: 0.05 }) },
    kappa: HESTON_PARAMETERS.kappa,
    theta: {
      meaning: "long-run activity rate",
      range: NON_NEGATIVE,
      value: 1.2,
      search: within({ min: 0, max: 1e4, unit: 0.05 }),
    },
    alpha: { ...STABLE_INDEX, value: 1.8 },
    sigma: {
      meaning: "scale of the jumps in log price",
      range: POSITIVE,
      value: PINNED_SIGMA,
      search: within({ min: 1e-4, max: 10, unit: 0.02 }),
      pinned: true,
    },
    eta: {
      meaning: "rise in activity for each unit of fall",
      range: NON_NEGATIVE,
      value: 0.7,
      search: within({ min: 0, max: 500, unit: 0.2 }),
    },
  },
  reparameterisations: [{ ...KAPPA_THETA, search: within({ min: 0, max: 1e6, unit: 0.1 }) }],
  // With f(s) = −s^α/cos(πα/2): B′ = f(σz − ηB) − z·f(σ) − κB and A′ = κθB.
  transform: ({ v0, kappa, theta, alpha, sigma, eta }) => {
    const psi = compensated(stable(sigma, alpha));
    const slope = real(-alpha / Math.cos((Math.PI * alpha) / 2));
    return leveraged(v0, (z) => {
      const [c0, a1, base] = [exponentAt(psi, z), kappa * theta, z.times(sigma)];
      // At α = 2, L is a Brownian motion and f(s) = s², which is also defined for a negative s.
      if (alpha === 2) return { c0, c1: base.times(-2 * eta).minus(kappa), c2: eta * eta, a1 };
      return {
        c0,
        c1: real(-kappa),
        c2: 0,
        a1,
        jumps: eta > 0 ? { slope, base, eta, power: alpha, inB: 1, inA: 0 } : undefined,
      };
    });
  },
  paths: (values, grid) => activityPaths(dynamicsOf(values), grid),
  starts: ({ short, long }) =>
    [
      { alpha: 1.8, kappa: 2, eta: 0.6 },
      { alpha: 1.6, kappa: 0.7, eta: 0.3 },
    ].map((shape) => {
      const variance = equivalentVariance(stable(PINNED_SIGMA, shape.alpha));
      return { ...shape, v0: short / variance, theta: (1.5 * long) / variance };
    }),
  contains: [
    {
      inner: levyModel(FMLS),
      embed: ({ sigma, alpha }) => {
        const level = (sigma / PINNED_SIGMA) ** alpha;
        return { v0: level, kappa: 2, theta: level, alpha, eta: 0 };
      },
    },
  ],
});
