/** The dynamics of JH, JBNS, LSSV and their kin, in which tempered stable jumps move the price and lift its activity. */
import { temperedJumps, type TemperedLaw, temperedMoment } from "../../../math/random/tempered-jumps.js";
import {
  type ActivityDynamics,
  type Diffusion,
  type Noise,
  type ReturnVariance,
  typicalActivity,
} from "./dynamics.js";

/** Every size here is a change in the log price. */
export interface TemperedLeverage {
  readonly v0: number;
  readonly kappa: number;
  readonly inflow: number;
  readonly diffusion: Diffusion;
  /** The jumps that lift v, and the way that they move the price: −1 for falls. */
  readonly lifting: TemperedLaw;
  readonly direction: number;
  /** The jumps that move the price the other way, and leave v alone. */
  readonly opposite: TemperedLaw;
  /** The rise in v for each unit of a lifting jump. */
  readonly leverage: number;
  /** On calendar time v has its own copy of the lifting jumps, which is independent of the price's. */
  readonly clock: "business" | "calendar";
  /** The variance for each unit of activity, as `equivalentVariance` has it. */
  readonly unitVariance: number;
}

/** Jumps above this size are left out of means and variances that only guide the scheme, as those can be infinite. */
const ORDINARY_JUMP = 1;

/** Each law gets about this many jumps a year, and at least this many before any observation. */
const JUMPS_A_YEAR = 12;
export const LEAST_JUMPS = 6;

/** The scheme moves a jump on calendar time to the nearer end of its step. Such jumps can be large, so steps are short. */
const STEPS_A_YEAR_WITH_CALENDAR_LIFTS = 48;

/** A level that keeps the jumps' rate finite where v stays at 0. */
const LEAST_VARIANCE = 1e-10;

/** Budgets are rounded up to a power of 2, so that nearby times, and nearby values of v0, share one set of jumps. */
export function roundedBudget(budget: number): number {
  return 2 ** Math.ceil(Math.log2(budget));
}

export function temperedDynamics(model: TemperedLeverage): ActivityDynamics {
  const { v0, kappa, inflow, diffusion, lifting, leverage, clock, unitVariance } = model;
  const isSelfExciting = clock === "business";
  const [lift, liftVariance] = [1, 2].map(
    (n) => leverage ** n * temperedMoment(lifting, n, 0, ORDINARY_JUMP),
  );
  const speed = isSelfExciting ? kappa - lift : kappa;
  const meanInflow = isSelfExciting ? inflow : inflow + lift;
  const noises = new Map<string, Noise>();
  return {
    v0,
    speed,
    inflow,
    activityVariance: diffusion.ofActivity + (isSelfExciting ? liftVariance : 0),
    returnVariance: returnVarianceOf(model),
    noiseUntil(time, refinement): Noise {
      const perYear = refinement * Math.max(JUMPS_A_YEAR, LEAST_JUMPS / time);
      const level = Math.max(typicalActivity(v0, speed, meanInflow, time), LEAST_VARIANCE / unitVariance);
      const budgets = [roundedBudget(perYear / level), roundedBudget(perYear)] as const;
      const noise = noises.get(budgets.join()) ?? noiseOf(model, ...budgets);
      noises.set(budgets.join(), noise);
      return noise;
    },
  };
}

function returnVarianceOf({ diffusion, lifting, opposite, unitVariance }: TemperedLeverage): ReturnVariance {
  const ofJumps =
    temperedMoment(lifting, 2, 0, ORDINARY_JUMP) + temperedMoment(opposite, 2, 0, ORDINARY_JUMP);
  const ofLargest = [lifting, opposite].map((law) => temperedMoment(law, 2, ORDINARY_JUMP, Infinity));
  const brownian = diffusion.ofReturn;
  return {
    constant: 0,
    perActivity: brownian + ofJumps + ofLargest[0] + ofLargest[1],
    brownian,
    finite: unitVariance,
  };
}

/** The small lifting jumps move X and v together, so they join the diffusion as perfectly correlated noise. */
function noiseOf(model: TemperedLeverage, businessBudget: number, calendarBudget: number): Noise {
  const { diffusion, direction, clock } = model;
  const leverage = clock === "business" ? model.leverage : 0;
  const lifting = temperedJumps(model.lifting, businessBudget, "brownian");
  const opposite = temperedJumps(model.opposite, businessBudget, "brownian");
  const rate = lifting.rate + opposite.rate;
  return {
    diffusion: {
      ofReturn: diffusion.ofReturn + lifting.remainder + opposite.remainder,
      ofActivity: diffusion.ofActivity + leverage * leverage * lifting.remainder,
      covariance: diffusion.covariance + direction * leverage * lifting.remainder,
    },
    businessJumps: {
      rate,
      growth: lifting.exponent(direction) + opposite.exponent(-direction),
      lift: leverage * lifting.meanUpTo(ORDINARY_JUMP),
      draw(random, jump): void {
        const isLifting = random.uniform() * rate < lifting.rate;
        const size = (isLifting ? lifting : opposite).draw(random);
        jump.inReturn = isLifting ? direction * size : -direction * size;
        jump.inActivity = isLifting ? leverage * size : 0;
      },
    },
    ...(clock === "calendar" &&
      model.leverage > 0 &&
      calendarLifts(model.lifting, calendarBudget, model.leverage, 0)),
  };
}

/** Jumps on calendar time, each of which adds `inActivity` times its size to v, and `inReturn` times it to X. */
export function calendarLifts(
  law: TemperedLaw,
  budget: number,
  inActivity: number,
  inReturn: number,
): Partial<Noise> {
  const { rate, remainder, exponent, draw } = temperedJumps(law, budget, "drift");
  return {
    extraInflow: inActivity * remainder,
    leastStepsAYear: STEPS_A_YEAR_WITH_CALENDAR_LIFTS,
    calendarJumps: {
      rate,
      growth: exponent(inReturn),
      draw(random, jump): void {
        const size = draw(random);
        jump.inReturn = inReturn * size;
        jump.inActivity = inActivity * size;
      },
    },
  };
}
