/**
 * JBNS, the pure-jump Barndorff-Nielsen and Shephard model (Ballotta and Rayée 2022, section 3.1.2). It is
 * JH (jh.ts), except that the jumps which lift the activity rate v arrive on calendar time t, so they do not
 * excite more of themselves:
 *
 *     dX = σJ dJ(τ) − ψ(1)·v dt
 *     dv = κ(θ − v)dt − ηJ dJ₋(t),    dτ = v dt
 *
 * J is a CGMY process, J₋ its downward part, and ψ the exponent of σJ·J. Y must be under 1, or J₋ would need
 * a compensating drift that could take v below 0.
 *
 * The paper treats J₋(t) and the falls of J(τ) as the same jumps, which they cannot be on two different
 * clocks. `tilt=1` follows the paper, and its density can dip below 0. `tilt=0` makes the two independent,
 * which is a true process.
 *
 * 1SVFHOU (one stochastic volatility factor, Heston and Ornstein–Uhlenbeck) adds Heston's diffusions: σD√v
 * dW to dX and ηD√v dZ to dv, with correlation ρ.
 */
import { noAnswer } from "../../common/errors.js";
import { jumpCumulant } from "../clocks/tempered-jumps.js";
import { infiniteVarianceCaution } from "../levy/cgmy.js";
import { defineModel, type VarianceLevels } from "../model.js";
import {
  type Constraint,
  interval,
  mergeParameters,
  NON_NEGATIVE,
  type Parameter,
  type Parameters,
  PROBABILITY,
  scaledBy,
  type Values,
  within,
} from "../parameter.js";
import type { PathGrid, PathSampler } from "../paths.js";
import {
  DIFFUSION_PARAMETERS,
  INFLOW_REPARAMETERISATION,
  JUMP_CONSTRAINTS,
  JUMP_PARAMETERS,
  type JumpName,
  leveragePaths,
  leverageTransform,
  meanReversion,
  modelWithDiffusion,
  SOURCE,
  unitVariance,
  VARIANCE_REPARAMETERISATION,
  withDiffusion,
} from "./cgmy-leverage.js";
import { HESTON_PARAMETERS } from "./heston.js";

const { v0, theta, etaJ, C, G, Y } = JUMP_PARAMETERS;

/**
 * In JH a fit holds C, because rescaling v undoes it. Here C also sets how often v jumps, so a fit moves it.
 */
const PARAMETERS: Parameters<JumpName> = {
  ...JUMP_PARAMETERS,
  v0: { ...v0, value: 0.6 },
  kappa: { ...HESTON_PARAMETERS.kappa, value: 2.5 },
  theta: { ...theta, range: NON_NEGATIVE, value: 0.3, search: within({ min: 0, max: 1e5, unit: 0.005 }) },
  etaJ: { ...etaJ, value: 1 },
  C: { ...C, pinned: false, search: within({ min: 1e-5, max: 1e5, unit: 1e-4 }) },
  G: { ...G, value: 1.3 },
  Y: {
    ...Y,
    range: interval("(", -50, 1, ")"),
    value: 0.6,
    search: within({ min: -3, max: 0.999, unit: 1 }),
  },
};

const TILT: Parameter = {
  meaning: "1 is the paper's form, whose density can dip below 0; 0 is a true process",
  range: PROBABILITY,
  value: 1,
  optional: true,
};

const CONSTRAINTS: readonly Constraint<JumpName | "tilt">[] = [
  ...JUMP_CONSTRAINTS,
  { needs: "tilt to be 0 or 1", holds: ({ tilt }) => tilt === 0 || tilt === 1 },
];

/**
 * The mean total size of a year's downward jumps, CΓ(1 − Y)·G^(Y−1), with G raised by |σJ|/2 so that it stays
 * finite at G = 0.
 */
function annualFalls({ C, G, Y, sigmaJ }: Values): number {
  return jumpCumulant({ C, decay: G + Math.abs(sigmaJ) / 2, Y }, 1);
}

const REPARAMETERISATIONS = [
  VARIANCE_REPARAMETERISATION,
  scaledBy(
    "etaJ",
    "the variance that jumps add in a year",
    within({ min: 0, max: 1e4, unit: 0.005 }),
    (values) => unitVariance(values) * annualFalls(values) || 1,
  ),
  INFLOW_REPARAMETERISATION,
];

/** Starts for a fit, in which the jumps supply half of the long-run activity and θ the other half. */
function starts({ short, long }: VarianceLevels): Values<JumpName>[] {
  return [
    { C: 0.5, G: 1.3, M: 10, Y: 0.8, kappa: 2.5 },
    { C: 1, G: 2, M: 10, Y: 0.2, kappa: 5 },
    { C: 0.1, G: 0.6, M: 20, Y: 0.9, kappa: 1 },
  ].map((shape) => {
    const jumps = { ...shape, sigmaJ: PARAMETERS.sigmaJ.value, v0: 0, theta: 0, etaJ: 0 };
    const variance = unitVariance(jumps);
    const theta = (0.7 * long) / variance;
    return {
      ...jumps,
      v0: (1.2 * short) / variance,
      theta,
      etaJ: (shape.kappa * theta) / annualFalls(jumps),
    };
  });
}

function paths(values: Values<JumpName | "tilt">, grid: PathGrid): PathSampler {
  // Where nothing lifts v, the tilt has no effect.
  if (values.tilt !== 0 && values.etaJ * values.C > 0) {
    throw noAnswer(
      "model: with tilt=1, the default, it is a formula for European prices but no true process, so it has no paths. Fit it again with tilt=0, or use JH.",
    );
  }
  return leveragePaths(values, "calendar", grid);
}

export const JBNS = defineModel({
  name: "JBNS",
  kind: "leverage",
  summary: "Pure jumps, with falls that lift an activity rate of Barndorff-Nielsen and Shephard's kind.",
  source: SOURCE,
  parameters: { ...PARAMETERS, tilt: TILT },
  constraints: CONSTRAINTS,
  caution: infiniteVarianceCaution,
  meanReversions: [meanReversion("calendar")],
  reparameterisations: REPARAMETERISATIONS,
  transform: (values) => leverageTransform(values, "calendar", values.tilt),
  paths,
  starts,
});

export const OneFactorCalendarJumps = modelWithDiffusion(JBNS, {
  name: "1SVFHOU",
  parameters: mergeParameters(
    "1SVFHOU",
    PARAMETERS,
    { ...DIFFUSION_PARAMETERS, sigmaD: { ...DIFFUSION_PARAMETERS.sigmaD, value: 0.1 } },
    { tilt: TILT },
  ),
  starts: (levels) =>
    starts(levels)
      .slice(0, 2)
      .map((jumps) => withDiffusion(jumps, 0.6, 3 * Math.sqrt(levels.long))),
});
