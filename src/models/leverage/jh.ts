/**
 * JH, the pure-jump Heston model (Ballotta and Rayée 2022, section 3.1.2). In Heston's model a Brownian
 * motion runs on a clock whose speed rises when the price falls. JH keeps that design, with jumps in place
 * of the Brownian motion:
 *
 *     dX = σJ dJ(τ) − ψ(1)·v dt         the log return
 *     dv = κ(θ − v)dt − ηJ dJ₋(τ)       the activity rate, or speed of the clock
 *     dτ = v dt                         business time
 *
 * J is a CGMY process (../levy/cgmy.ts): C sets how often it jumps, G and M how fast large falls and large
 * rises become rare, and Y how far small jumps dominate. J₋ is its downward part, and ψ is the exponent of
 * σJ·J.
 *
 * So a jump of −x in J takes σJ·x off the log price and adds ηJ·x to v. The clock then runs faster, which
 * brings more jumps: the model is self-exciting. The jumps give a steep smile at short maturities, and their
 * feedback keeps the skew alive at long ones. With σJ < 0 those jumps are rallies, and the skew slopes upward.
 *
 * 1SVFSE (one stochastic volatility factor, self-exciting) adds Heston's diffusions on the same clock: σD√v
 * dW to dX and ηD√v dZ to dv, with correlation ρ.
 *
 * The transform, K = A + B·v0, is `leverageTransform` in cgmy-leverage.ts, and `leveragePaths` is beside it.
 * This file has the constraints, and what a fit needs.
 */
import { infiniteVarianceCaution } from "../levy/cgmy.js";
import { defineModel, type VarianceLevels } from "../model.js";
import {
  type Constraint,
  mergeParameters,
  type Reparameterisation,
  scaledBy,
  type Values,
  within,
} from "../parameter.js";
import {
  DIFFUSION_PARAMETERS,
  INFLOW_REPARAMETERISATION,
  JUMP_CONSTRAINTS,
  JUMP_PARAMETERS,
  type JumpName,
  leveragePaths,
  leverageTransform,
  meanLift,
  meanReversion,
  modelWithDiffusion,
  SOURCE,
  unitVariance,
  VARIANCE_REPARAMETERISATION,
  withDiffusion,
} from "./cgmy-leverage.js";

/**
 * What the jumps add to v's speed of mean reversion: ηJ·E[J₋(1)] = ηJ·CΓ(−Y)·Y·G^(Y−1). For Y < 1 it is
 * negative, as falls only lift v. For Y > 1 the small jumps cannot be summed without a compensating drift,
 * which makes it positive, so κ itself may be negative. It has a pole at Y = 1.
 */
function reversionFromJumps(values: Values<JumpName>): number {
  return -meanLift(values);
}

/** Nearer to Y = 1 than this, κ would have to cancel so large a drift that the speed would lose its digits. */
const LEAST_GAP_FROM_POLE = 1e-6;

const CONSTRAINTS: readonly Constraint<JumpName>[] = [
  ...JUMP_CONSTRAINTS,
  {
    needs: "Y away from 1, where the activity rate's drift is infinite: try 0.99 or 1.01",
    holds: ({ Y }) => Math.abs(Y - 1) > LEAST_GAP_FROM_POLE,
  },
  { needs: "kappa ≥ 0 when Y < 1", holds: ({ kappa, Y }) => Y > 1 || kappa >= 0 },
  {
    needs: "kappa + etaJ·C·Γ(−Y)·Y·G^(Y−1) ≥ 0, which is the speed of mean reversion when Y > 1",
    holds: (values) => values.Y < 1 || values.kappa + reversionFromJumps(values) >= 0,
  },
  {
    needs: "kappa·theta ≥ 0, or the activity rate goes negative",
    holds: ({ kappa, theta }) => kappa * theta >= 0,
  },
];

/** The true speed of mean reversion and κθ are smooth across Y = 1, where κ and θ are not. */
const REPARAMETERISATIONS: readonly Reparameterisation<JumpName>[] = [
  VARIANCE_REPARAMETERISATION,
  scaledBy(
    "etaJ",
    "the rise in variance for each unit of fall",
    within({ min: 0, max: 500, unit: 0.05 }),
    (values) => unitVariance(values) / Math.abs(values.sigmaJ),
  ),
  {
    replaces: "kappa",
    label: "the speed of mean reversion, which kappa sets,",
    search: within({ min: 0.001, max: 500, unit: 0.5 }),
    fromParameters: (values) => values.kappa + reversionFromJumps(values),
    toParameter: (speed, values) => speed - reversionFromJumps(values),
  },
  INFLOW_REPARAMETERISATION,
];

/**
 * Starts for a fit: the jumps' shape, the true speed of mean reversion, and `leverage`, which is the rise in
 * variance for each unit of fall in the log price when the long-run variance is `REFERENCE_VARIANCE`.
 */
const SHAPES = [
  { G: 0.4, M: 7, Y: 1.5, speed: 2.5, leverage: 0.5 },
  { G: 1.2, M: 10, Y: 0.8, speed: 4, leverage: 0.6 },
  { G: 0.1, M: 15, Y: 1.75, speed: 1, leverage: 1 },
];

/** Beside a diffusion, which supplies the small moves, the jumps may instead be few and large. */
const RARE_JUMPS = { G: 3, M: 3, Y: -2, speed: 3, leverage: 5 };

/** A vol of 20%. For other markets the starting leverage is scaled in proportion to their vol. */
const REFERENCE_VARIANCE = 0.04;

function starts({ short, long }: VarianceLevels, shapes: typeof SHAPES = SHAPES): Values<JumpName>[] {
  const [sigmaJ, C] = [JUMP_PARAMETERS.sigmaJ.value, JUMP_PARAMETERS.C.value];
  return shapes.map(({ speed, leverage, ...shape }) => {
    const jumps = { ...shape, sigmaJ, C, v0: 0, kappa: 0, theta: 0, etaJ: 0 };
    const variance = unitVariance(jumps);
    const etaJ = (leverage * Math.sqrt(long / REFERENCE_VARIANCE) * sigmaJ) / variance;
    const kappa = speed - reversionFromJumps({ ...jumps, etaJ });
    return {
      ...jumps,
      v0: (1.2 * short) / variance,
      etaJ,
      kappa,
      theta: (1.5 * speed * long) / variance / kappa,
    };
  });
}

export const JH = defineModel({
  name: "JH",
  kind: "leverage",
  summary:
    "Pure-jump Heston: falls raise the rate of further jumps. Fits short and long maturities together.",
  source: SOURCE,
  parameters: JUMP_PARAMETERS,
  constraints: CONSTRAINTS,
  caution: infiniteVarianceCaution,
  meanReversions: [meanReversion("business")],
  reparameterisations: REPARAMETERISATIONS,
  transform: (values) => leverageTransform(values, "business"),
  paths: (values, grid) => leveragePaths(values, "business", grid),
  starts: (levels) => starts(levels),
});

export const OneFactorSelfExciting = modelWithDiffusion(JH, {
  name: "1SVFSE",
  parameters: mergeParameters("1SVFSE", JUMP_PARAMETERS, DIFFUSION_PARAMETERS),
  starts: (levels) => [
    ...starts(levels, SHAPES.slice(0, 2)).map((jumps) =>
      withDiffusion(jumps, 0.5, 3 * Math.sqrt(levels.long)),
    ),
    ...starts(levels, [RARE_JUMPS]).map((jumps) => withDiffusion(jumps, 0.85, 3 * Math.sqrt(levels.long))),
  ],
});
