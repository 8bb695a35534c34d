/**
 * BNS (Barndorff-Nielsen and Shephard 2001), with tempered stable jumps. The variance v jumps up and decays, and each
 * jump moves the log price by ρ times its size:
 *
 *     dX = −(v/2 + u(ρ))dt + √v dW + ρ dJ
 *     dv = −κv dt + dJ
 *
 * J jumps by x > 0 at the rate C·exp(−G·x)/x^(1+Y), on calendar time, and u is its exponent. So
 *
 *     B′ = (z² − z)/2 − κB,    A′ = u(ρz + B) − z·u(ρ)
 *
 * Y = −1 gives v a gamma law in the long run.
 */
import { real } from "../../math/complex/complex.js";
import type { TemperedLaw } from "../../math/random/tempered-jumps.js";
import { temperedPower } from "../../math/special/tempered.js";
import { CIR_PARAMETERS } from "../clocks/cir.js";
import {
  ACTIVITY_JUMP_PARAMETERS,
  jumpCumulant,
  JUMPS_A_YEAR,
  riccatiJumps,
} from "../clocks/tempered-jumps.js";
import { BS, brownian } from "../levy/black-scholes.js";
import { compensated, type Exponent, exponentAt } from "../levy/exponent.js";
import { levyModel } from "../levy/process.js";
import { SLOWEST_RALLY_DECAY, slowestTemperedDecay } from "../levy/tail-limits.js";
import { defineModel, type VarianceLevels } from "../model.js";
import { ANY, type Parameters, scaledBy, type Values, within } from "../parameter.js";
import type { Transform } from "../transform.js";
import { leveraged } from "./activity.js";
import { HESTON_PARAMETERS } from "./heston.js";
import type { ActivityDynamics, Noise } from "./paths/dynamics.js";
import { activityPaths } from "./paths/sampler.js";
import { calendarLifts, LEAST_JUMPS, roundedBudget } from "./paths/tempered.js";

type Name = "v0" | "kappa" | "rho" | "C" | "G" | "Y";

const { jumpC, jumpG, jumpY } = ACTIVITY_JUMP_PARAMETERS;

const PARAMETERS: Parameters<Name> = {
  v0: HESTON_PARAMETERS.v0,
  kappa: { ...CIR_PARAMETERS.kappa, meaning: "speed at which variance decays" },
  rho: {
    meaning: "move in log price for each unit of jump in variance; not a correlation",
    range: ANY,
    value: -2.5,
    search: within({ min: -500, max: 500, unit: 1 }),
  },
  C: { ...jumpC, meaning: "overall rate of jumps", value: 0.25 },
  G: {
    ...jumpG,
    meaning: "decay of jumps in variance: the higher, the fewer large ones",
    value: 20,
    search: within({ min: 0.01, max: 1e4, unit: 0.5 }),
    // The jumps in log price decay at the rate G/|ρ|.
    tailLimit: { min: ({ rho, Y }) => rho * (rho < 0 ? -slowestTemperedDecay(Y) : SLOWEST_RALLY_DECAY) },
  },
  Y: { ...jumpY, meaning: "fine structure: the higher, the more small jumps", value: 0.4 },
};

function lawOf({ C, G, Y }: Values): TemperedLaw {
  return { C, decay: G, Y };
}

/** The mean rise in variance in a year, for each unit of C. */
function unitInflow(values: Values): number {
  return jumpCumulant({ ...lawOf(values), C: 1 }, 1);
}

/** u(ρz), up to a drift. */
function priceJumps({ rho, C, G, Y }: Values<Name>): Exponent {
  if (C * rho === 0) return { at: (z) => z.times(0) };
  const power = temperedPower(G, Y);
  return {
    at: (z) => power(z.times(-rho)).times(C),
    strip: rho < 0 ? [G / rho, Infinity] : [-Infinity, G / rho],
  };
}

function transform(values: Values<Name>): Transform {
  const [diffusion, jumps] = [brownian(1), priceJumps(values)].map(compensated);
  const c1 = real(-values.kappa);
  const lifts = riccatiJumps(lawOf(values), "calendar");
  return leveraged(values.v0, (z) => ({
    c0: diffusion.at(z),
    c1,
    c2: 0,
    a0: exponentAt(jumps, z),
    a1: 0,
    jumps: lifts(z.times(values.rho)),
  }));
}

/** The smallest jumps become a steady inflow to v. In X they would be a drift, which its compensator cancels. */
function dynamics(values: Values<Name>): ActivityDynamics {
  const { v0, kappa, rho } = values;
  const law = lawOf(values);
  const noises = new Map<number, Noise>();
  const diffusion = { ofReturn: 1, ofActivity: 0, covariance: 0 };
  return {
    v0,
    speed: kappa,
    inflow: 0,
    activityVariance: 0,
    returnVariance: { constant: rho * rho * jumpCumulant(law, 2), perActivity: 1, brownian: 1, finite: 1 },
    noiseUntil(time, refinement): Noise {
      const budget = roundedBudget(refinement * Math.max(JUMPS_A_YEAR, LEAST_JUMPS / time));
      if (!noises.has(budget)) noises.set(budget, { diffusion, ...calendarLifts(law, budget, 1, rho) });
      return noises.get(budget)!;
    },
  };
}

/** Starts whose jumps are in proportion to the long-run variance, and sustain most of it. */
function starts({ short, long }: VarianceLevels): Values<Name>[] {
  return [
    { kappa: 1.5, fall: -0.5, size: 1.5, Y: 0.4 },
    { kappa: 5, fall: -0.3, size: 3, Y: -0.5 },
    { kappa: 0.7, fall: -1.2, size: 2, Y: 0.8 },
  ].map(({ kappa, fall, size, Y }) => {
    const G = 1 / (size * long);
    const C = (0.7 * kappa * long) / unitInflow({ G, Y });
    return { v0: 0.7 * short, kappa, rho: fall / Math.sqrt(long), C, G, Y };
  });
}

export const BNS = defineModel({
  name: "BNS",
  kind: "leverage",
  summary: "Variance jumps up and decays, and the price falls with each jump.",
  source: "Barndorff-Nielsen and Shephard (2001)",
  parameters: PARAMETERS,
  constraints: [{ needs: "G > rho, or the forward is infinite", holds: ({ G, rho }) => G > rho }],
  reparameterisations: [
    scaledBy(
      "C",
      "the variance that jumps add in a year",
      within({ min: 0, max: 1e4, unit: 0.005 }),
      unitInflow,
    ),
  ],
  transform,
  paths: (values, grid) => activityPaths(dynamics(values), grid),
  starts,
  contains: [{ inner: levyModel(BS), embed: ({ sigma }) => ({ v0: sigma * sigma, kappa: 0, C: 0 }) }],
});
