/**
 * Heston (1993): the variance v is a square-root diffusion, correlated with the return X = ln(S/F).
 *
 *     dX = −v/2·dt + √v dW
 *     dv = κ(θ − v)dt + σ√v dZ,    dW·dZ = ρ dt
 *
 * A negative ρ makes variance rise as the price falls, which is the leverage effect and the source of the
 * skew. It is a Brownian motion on the clock ∫v dt (Carr and Wu 2004, section 4.3.1), and K = A + B·v0.
 */
import { Complex } from "../../math/complex/complex.js";
import type { Riccati } from "../../math/ode/riccati.js";
import { defineModel, type VarianceLevels } from "../model.js";
import {
  CORRELATION,
  NON_NEGATIVE,
  type Parameters,
  type Reparameterisation,
  type Values,
  within,
} from "../parameter.js";
import type { Transform } from "../transform.js";
import { leveraged } from "./activity.js";
import type { ActivityDynamics } from "./paths/dynamics.js";
import { activityPaths } from "./paths/sampler.js";

export type HestonName = "v0" | "kappa" | "theta" | "sigma" | "rho";

export const HESTON_PARAMETERS: Parameters<HestonName> = {
  v0: {
    meaning: "variance today",
    range: NON_NEGATIVE,
    value: 0.04,
    search: within({ min: 1e-6, max: 25, unit: 0.005 }),
    state: true,
  },
  kappa: {
    meaning: "speed of mean reversion",
    range: NON_NEGATIVE,
    value: 1.5,
    search: within({ min: 0.001, max: 500, unit: 0.5 }),
  },
  theta: {
    meaning: "long-run variance",
    range: NON_NEGATIVE,
    value: 0.04,
    search: within({ min: 0, max: 25, unit: 0.005 }),
  },
  sigma: {
    meaning: "volatility of variance",
    range: NON_NEGATIVE,
    value: 0.5,
    search: within({ min: 0.001, max: 100, unit: 0.2 }),
  },
  rho: {
    meaning: "correlation of returns and variance",
    range: CORRELATION,
    value: -0.7,
    search: within({ min: -1, max: 1, unit: 1 }),
  },
};

/**
 * A fit moves κθ in place of θ. Where quotes send κ towards 0, θ runs off to infinity but κθ stays finite.
 */
export const KAPPA_THETA: Reparameterisation<"kappa" | "theta"> = {
  replaces: "theta",
  label: "the upward drift of the variance, which theta sets,",
  search: within({ min: 0, max: 1e4, unit: 0.005 }),
  fromParameters: ({ kappa, theta }) => kappa * theta,
  toParameter: (product, { kappa, theta }) => (kappa === 0 ? theta : product / kappa),
};

export const HESTON_VARIANCE = { speed: "kappa", level: "theta", vol: "sigma" } as const;

/** B′ = (z² − z)/2 + (ρσz − κ)B + σ²B²/2 and A′ = κθB. */
export function hestonEquation({ kappa, theta, sigma, rho }: Values<HestonName>): (z: Complex) => Riccati {
  return (z) => ({
    c0: new Complex((z.re * (z.re - 1) - z.im * z.im) / 2, (z.re - 0.5) * z.im),
    c1: new Complex(rho * sigma * z.re - kappa, rho * sigma * z.im),
    c2: (sigma * sigma) / 2,
    a1: kappa * theta,
  });
}

export function hestonTransform(values: Values<HestonName>): Transform {
  return leveraged(values.v0, hestonEquation(values));
}

export function hestonDynamics({ v0, kappa, theta, sigma, rho }: Values<HestonName>): ActivityDynamics {
  const diffusion = { ofReturn: 1, ofActivity: sigma * sigma, covariance: rho * sigma };
  return {
    v0,
    speed: kappa,
    inflow: kappa * theta,
    activityVariance: sigma * sigma,
    returnVariance: { constant: 0, perActivity: 1, brownian: 1, finite: 1 },
    noiseUntil: () => ({ diffusion }),
  };
}

export function hestonStarts({ short, long }: VarianceLevels): Values<HestonName>[] {
  const vol = Math.sqrt(long);
  return [
    { v0: short, kappa: 3, theta: 1.2 * long, sigma: 6 * vol, rho: -0.65 },
    { v0: short, kappa: 15, theta: 1.2 * long, sigma: 15 * vol, rho: -0.5 },
    { v0: short, kappa: 0.7, theta: 1.2 * long, sigma: 2.5 * vol, rho: -0.3 },
  ];
}

export const Heston = defineModel({
  name: "Heston",
  kind: "leverage",
  summary: "The standard stochastic volatility model: good past a few months, too flat before.",
  source: "Heston (1993)",
  parameters: HESTON_PARAMETERS,
  reparameterisations: [KAPPA_THETA],
  squareRoots: [HESTON_VARIANCE],
  transform: hestonTransform,
  paths: (values, grid) => activityPaths(hestonDynamics(values), grid),
  starts: hestonStarts,
});
