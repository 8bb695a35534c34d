/**
 * Models with two independent activity rates. The return is X = X₁ + X₂, so the two cumulant functions add.
 *
 * In 2SVFSE and 2SVFHOU (Ballotta and Rayée 2022, section 3.3), X₂ follows JH or JBNS respectively, and X₁
 * is Heston's model in the paper's notation:
 *
 *     dX₁ = −σD²·vD/2·dt + σD√vD dW
 *     dvD = κD(θD − vD)dt + ηD√vD dZ,    dW·dZ = ρ dt
 *
 * In Heston2 (Christoffersen, Heston and Jacobs 2009), both follow Heston's model.
 */
import { asSummand, sumOfModels, sumModel, withNegligible } from "../composed/sum.js";
import { defineModel, type ModelType } from "../model.js";
import { POSITIVE, type Values, within } from "../parameter.js";
import { JBNS } from "./jbns.js";
import { DIFFUSION_PARAMETERS, SOURCE } from "./cgmy-leverage.js";
import {
  Heston,
  HESTON_PARAMETERS,
  hestonDynamics,
  type HestonName,
  hestonStarts,
  hestonTransform,
  KAPPA_THETA,
} from "./heston.js";
import { JH } from "./jh.js";
import { activityPaths } from "./paths/sampler.js";

const { v0, kappa, theta, sigma, rho } = HESTON_PARAMETERS;

function inFactorNames({ v0, kappa, theta, sigma, rho }: Values): Values {
  return { vD0: v0, kappaD: kappa, thetaD: theta, etaD: sigma, rho };
}

function inHestonNames({ vD0, kappaD, thetaD, etaD, rho, sigmaD }: Values): Values<HestonName> {
  return { v0: sigmaD ** 2 * vD0, kappa: kappaD, theta: sigmaD ** 2 * thetaD, sigma: sigmaD * etaD, rho };
}

/** Heston in the paper's names. With sigmaD pinned at 1 they are Heston's own. */
const DIFFUSIVE_FACTOR = defineModel({
  name: Heston.name,
  kind: "leverage",
  summary: Heston.summary,
  source: SOURCE,
  parameters: {
    vD0: { ...v0, meaning: "the diffusion's activity rate today" },
    kappaD: { ...kappa, meaning: "its speed of mean reversion" },
    thetaD: { ...theta, meaning: "its long-run level" },
    etaD: { ...sigma, meaning: "its volatility" },
    rho: { ...rho, meaning: "its correlation with returns" },
    sigmaD: {
      ...DIFFUSION_PARAMETERS.sigmaD,
      range: POSITIVE,
      value: 1,
      search: within({ min: 0.001, max: 100, unit: 0.05 }),
      pinned: true,
    },
  },
  reparameterisations: [
    {
      ...KAPPA_THETA,
      replaces: "thetaD",
      label: "the upward drift of the diffusion's variance, which thetaD sets,",
      fromParameters: ({ kappaD, thetaD }) => kappaD * thetaD,
      toParameter: (product, { kappaD, thetaD }) =>
        KAPPA_THETA.toParameter(product, { kappa: kappaD, theta: thetaD }),
    },
  ],
  squareRoots: [{ speed: "kappaD", level: "thetaD", vol: "etaD" }],
  transform: (values) => hestonTransform(inHestonNames(values)),
  paths: (values, grid) => activityPaths(hestonDynamics(inHestonNames(values)), grid),
  starts: (levels) => hestonStarts(levels).map(inFactorNames),
});

function withDiffusiveFactor(name: string, jumps: ModelType): ModelType {
  return defineModel({
    ...sumOfModels([DIFFUSIVE_FACTOR, asSummand(jumps)]),
    name,
    kind: "leverage",
    summary: `${jumps.name} plus an independent Heston factor.`,
    contains: [
      { inner: jumps, embed: (values) => withNegligible(DIFFUSIVE_FACTOR, values) },
      { inner: Heston, embed: (values) => withNegligible(jumps, inFactorNames(values)) },
    ],
  });
}

export const TwoFactorSelfExciting = withDiffusiveFactor("2SVFSE", JH);
export const TwoFactorCalendarJumps = withDiffusiveFactor("2SVFHOU", JBNS);

export const Heston2 = defineModel({
  ...sumModel([Heston, Heston]),
  name: "Heston2",
  kind: "leverage",
  summary: "Heston+Heston: a fast factor for short maturities and a slow one for long.",
  source: "Christoffersen, Heston and Jacobs (2009)",
});
