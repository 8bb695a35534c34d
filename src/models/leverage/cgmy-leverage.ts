/**
 * What JH, JBNS and their forms with a diffusion share (Ballotta and Rayée 2022, equations 7 to 12 and table
 * 2). Each is a case of
 *
 *     dX = σD√v dW + σJ dJ(τ) − ψ(1)·v dt
 *     dv = κ(θ − v)dt + ηD√v dZ − ηJ dJ₋,    dτ = v dt,    dW·dZ = ρ dt
 *
 * where J is a CGMY process and J₋ its downward part. In jh.ts J₋ runs on business time τ, and in jbns.ts on
 * calendar time. A negative σJ turns the jumps that raise v into rallies, which gives an upward skew.
 */
import { gamma } from "../../math/special/gamma.js";
import { CIR_PARAMETERS } from "../clocks/cir.js";
import { riccatiJumps } from "../clocks/tempered-jumps.js";
import { diffusion } from "../levy/black-scholes.js";
import { TEMPERED_PARAMETERS, temperedStable, UNTEMPERED_NEEDS_POSITIVE_Y } from "../levy/cgmy.js";
import { compensated, equivalentVariance, type Exponent, exponentAt, scaledStrip } from "../levy/exponent.js";
import { SLOWEST_RALLY_DECAY, slowestTemperedDecay } from "../levy/tail-limits.js";
import { defineModel, type ModelType } from "../model.js";
import {
  ANY,
  type Constraint,
  type MeanReversion,
  NON_NEGATIVE,
  type Parameters,
  POSITIVE,
  type Reparameterisation,
  scaledBy,
  type TailLimit,
  type Values,
  within,
} from "../parameter.js";
import type { PathGrid, PathSampler } from "../paths.js";
import type { Transform } from "../transform.js";
import { leveraged } from "./activity.js";
import { Heston, HESTON_PARAMETERS, KAPPA_THETA } from "./heston.js";
import { activityPaths } from "./paths/sampler.js";
import { temperedDynamics } from "./paths/tempered.js";

export type JumpName = "v0" | "kappa" | "theta" | "etaJ" | "sigmaJ" | "C" | "G" | "M" | "Y";
export type DiffusionName = "etaD" | "rho" | "sigmaD";

/** The pure-jump models leave the diffusion's parameters out. */
export type LeverageValues = Values<JumpName> & Partial<Values<DiffusionName>>;

export const SOURCE = "Ballotta and Rayée (2022)";

/**
 * The jumps in log price are σJ times J's, so they decay at the rates G/|σJ| and M/|σJ|. G governs the falls if σJ is
 * positive, and M if it is negative.
 */
const DECAY_LIMITS: Readonly<Record<"G" | "M", TailLimit>> = {
  G: { min: ({ sigmaJ, Y }) => sigmaJ * (sigmaJ > 0 ? slowestTemperedDecay(Y) : -SLOWEST_RALLY_DECAY) },
  M: { min: ({ sigmaJ, Y }) => Math.max(-sigmaJ, 0) * slowestTemperedDecay(Y) },
};

export const JUMP_PARAMETERS: Parameters<JumpName> = {
  v0: { ...CIR_PARAMETERS.y0, value: 0.15, search: within({ min: 1e-7, max: 1e5, unit: 1e-4 }) },
  kappa: {
    meaning: "speed of mean reversion, before the jumps' own drift",
    range: ANY,
    value: 1.4,
    search: within({ min: -500, max: 500, unit: 1 }),
  },
  theta: {
    meaning: "level that kappa pulls the activity rate to",
    range: ANY,
    value: 0.4,
    search: within({ min: -1e5, max: 1e5, unit: 0.005 }),
  },
  etaJ: {
    meaning: "rise in activity for each unit of downward jump",
    range: NON_NEGATIVE,
    value: 0.5,
    search: within({ min: 0, max: 1e5, unit: 0.005 }),
  },
  sigmaJ: {
    meaning: "scale of the jumps in log price; if negative, rallies raise activity",
    range: ANY,
    value: 0.25,
    search: within({ min: 0.001, max: 50, unit: 0.05 }),
    pinned: true,
    eitherSign: true,
  },
  C: { ...TEMPERED_PARAMETERS.C, value: 1, pinned: true, aliases: [] },
  G: {
    ...TEMPERED_PARAMETERS.G,
    value: 0.4,
    search: within({ min: 0, max: 200, unit: 0.02 }),
    tailLimit: DECAY_LIMITS.G,
    aliases: [],
  },
  M: {
    ...TEMPERED_PARAMETERS.M,
    meaning: "decay of upward jumps",
    range: POSITIVE,
    value: 7,
    search: within({ min: 0.3, max: 2000, unit: 0.3 }),
    tailLimit: DECAY_LIMITS.M,
    aliases: [],
  },
  Y: { ...TEMPERED_PARAMETERS.Y, value: 1.5, aliases: [] },
};

export const DIFFUSION_PARAMETERS: Parameters<DiffusionName> = {
  etaD: {
    meaning: "diffusive volatility of the activity rate",
    range: NON_NEGATIVE,
    value: 0.5,
    search: within({ min: 0, max: 1e4, unit: 0.05 }),
  },
  rho: { ...HESTON_PARAMETERS.rho, meaning: "correlation of the two diffusions" },
  sigmaD: {
    meaning: "scale of the diffusion in log price",
    range: NON_NEGATIVE,
    value: 0.2,
    search: within({ min: 0, max: 100, unit: 0.05 }),
  },
};

export const JUMP_CONSTRAINTS: readonly Constraint<JumpName>[] = [
  UNTEMPERED_NEEDS_POSITIVE_Y,
  { needs: "M > sigmaJ, or the forward is infinite", holds: ({ M, sigmaJ }) => M > sigmaJ },
  { needs: "G > −sigmaJ, or the forward is infinite", holds: ({ G, sigmaJ }) => sigmaJ >= 0 || G > -sigmaJ },
  { needs: "sigmaJ to be above or below 0", holds: ({ sigmaJ }) => sigmaJ !== 0 },
];

/** ψ(z) = σD²z²/2 + ψ_CGMY(σJ·z). */
function leverageExponent(values: Values): Exponent {
  const { sigmaJ, sigmaD = 0 } = values;
  const { at, strip } = temperedStable(values);
  return { at: (z) => diffusion(sigmaD, z).plus(at(z.times(sigmaJ))), strip: scaledStrip(strip, sigmaJ) };
}

/**
 * K = A + B·v0, where B′ = ψc(z) + (ρ·σD·ηD·z − κ)B + ηD²B²/2 and A′ = κθB. With n(s) = CΓ(−Y)((G + s)^Y −
 * G^Y), the exponent of J₋, the jumps in v add n(tilt·σJ·z − ηJ·B) − n(tilt·σJ·z). That term goes in B′ if
 * they arrive on business time, and in A′ if on calendar time.
 */
export function leverageTransform(
  values: LeverageValues,
  jumpClock: "business" | "calendar",
  tilt: number = 1,
): Transform {
  const { v0, kappa, theta, etaJ, sigmaJ, C, G, Y, etaD = 0, rho = 0, sigmaD = 0 } = values;
  const psi = compensated(leverageExponent(values));
  const lifts = riccatiJumps({ C, decay: G, Y }, jumpClock, etaJ);
  return leveraged(v0, (z) => ({
    c0: exponentAt(psi, z),
    c1: z.times(rho * sigmaD * etaD).minus(kappa),
    c2: (etaD * etaD) / 2,
    a1: kappa * theta,
    jumps: lifts(z.times(-tilt * sigmaJ)),
  }));
}

/** Paths of the same models. On calendar time they are those of tilt = 0. */
export function leveragePaths(
  values: LeverageValues,
  clock: "business" | "calendar",
  grid: PathGrid,
): PathSampler {
  const { v0, kappa, theta, etaJ, sigmaJ, C, G, M, Y, etaD = 0, rho = 0, sigmaD = 0 } = values;
  // σJ·J is a CGMY process too, with C·|σJ|^Y, G/|σJ| and M/|σJ|.
  const scale = Math.abs(sigmaJ);
  const dynamics = temperedDynamics({
    v0,
    kappa,
    inflow: kappa * theta,
    diffusion: { ofReturn: sigmaD ** 2, ofActivity: etaD ** 2, covariance: rho * sigmaD * etaD },
    lifting: { C: C * scale ** Y, decay: G / scale, Y },
    direction: -Math.sign(sigmaJ),
    opposite: { C: C * scale ** Y, decay: M / scale, Y },
    leverage: etaJ / scale,
    clock,
    unitVariance: unitVariance(values),
  });
  return activityPaths(dynamics, grid);
}

/** The variance of returns for each unit of activity. It spans orders of magnitude as Y moves. */
export function unitVariance(values: Values): number {
  return equivalentVariance(leverageExponent(values)) || 1;
}

/** The mean rise in v that the jumps bring in a unit of their own time, ηJ·CΓ(1 − Y)·G^(Y−1). It is negative for Y > 1. */
export function meanLift({ etaJ, C, G, Y }: Values<JumpName>): number {
  return etaJ * C === 0 ? 0 : etaJ * C * gamma(1 - Y) * G ** (Y - 1);
}

/** From dE[v] = (inflow − speed·E[v])dt. The jumps lower the speed on business time, and add to the inflow on calendar time. */
export function meanReversion(jumpClock: "business" | "calendar"): MeanReversion<JumpName> {
  return {
    label: "The activity rate",
    at(values) {
      const { kappa, theta } = values;
      const lift = meanLift(values);
      const [speed, inflow] =
        jumpClock === "business" ? [kappa - lift, kappa * theta] : [kappa, kappa * theta + lift];
      const level = speed > 0 ? inflow / speed : Infinity;
      return { speed, level, vol: Math.sqrt(level * unitVariance(values)) };
    },
  };
}

// Quotes fix variances, whereas the activity rate that gives one depends on the jumps' shape. So a fit moves
// variances, and a step in Y or G then leaves the level of the smile where it was.

export const VARIANCE_REPARAMETERISATION = scaledBy(
  "v0",
  "today's variance",
  within({ min: 1e-6, max: 100, unit: 0.005 }),
  unitVariance,
);

export const INFLOW_REPARAMETERISATION: Reparameterisation<JumpName> = {
  ...KAPPA_THETA,
  fromParameters: (values) => KAPPA_THETA.fromParameters(values) * unitVariance(values),
  toParameter: (inflow, values) => KAPPA_THETA.toParameter(inflow / unitVariance(values), values),
};

const DIFFUSION_REPARAMETERISATIONS: readonly Reparameterisation<JumpName | DiffusionName>[] = [
  scaledBy(
    "sigmaD",
    "the diffusion's volatility over the jumps'",
    within({ min: 0, max: 1000, unit: 0.3 }),
    (values) => unitVariance({ ...values, sigmaD: 0 }) ** -0.5,
  ),
  scaledBy("etaD", "the volatility of variance", within({ min: 0, max: 100, unit: 0.2 }), (values) =>
    Math.sqrt(unitVariance(values)),
  ),
];

/** Gives a share of a pure-jump model's variance to a diffusion, with this volatility of variance. */
export function withDiffusion(
  jumps: Values<JumpName>,
  share: number,
  volOfVariance: number,
): Values<JumpName | DiffusionName> {
  const variance = unitVariance(jumps) / (1 - share);
  return {
    ...jumps,
    v0: jumps.v0 * (1 - share),
    theta: jumps.theta * (1 - share),
    etaD: volOfVariance / Math.sqrt(variance),
    rho: -0.8,
    sigmaD: Math.sqrt(share * variance),
  };
}

/**
 * The values that price like this Heston model: no jumps in v, and a diffusion so large that it dwarfs the
 * jumps in price.
 */
function hestonAsLeverage({ v0, kappa, theta, sigma, rho }: Values): Values<JumpName | DiffusionName> {
  const sigmaD = 10;
  const jumps = { etaJ: 0, sigmaJ: JUMP_PARAMETERS.sigmaJ.value, C: 1, G: 5, M: 10, Y: 0.5 };
  return {
    v0: v0 / sigmaD ** 2,
    kappa,
    theta: theta / sigmaD ** 2,
    ...jumps,
    etaD: sigma / sigmaD,
    rho,
    sigmaD,
  };
}

/** A pure-jump model with Heston's diffusions added. Its transform and its paths already allow for them. */
export function modelWithDiffusion(
  pureJumps: ModelType,
  own: Pick<ModelType, "name" | "parameters" | "starts">,
): ModelType {
  return defineModel({
    ...pureJumps,
    ...own,
    summary: `${pureJumps.name} and Heston in one: a single activity rate, moved by both jumps and a diffusion.`,
    reparameterisations: [...DIFFUSION_REPARAMETERISATIONS, ...pureJumps.reparameterisations!],
    squareRoots: [{ speed: "kappa", level: "theta", vol: "etaD" }],
    contains: [
      // The diffusion is not quite 0, where a fit would see no slope in it.
      { inner: pureJumps, embed: (values) => withDiffusion(values, 1e-5, 0.002) },
      { inner: Heston, embed: hestonAsLeverage },
    ],
  });
}
