/** Cuts the time between one observation and the next into steps short enough for the scheme. */
import { SquareRootStep } from "../../../math/random/square-root.js";
import type { PathGrid } from "../../paths.js";
import { type ActivityDynamics, type Noise, typicalActivity } from "./dynamics.js";

/** The stretch of a path that ends at an observation. Its steps are equal. */
export interface Leg extends Noise {
  readonly steps: number;
  readonly dt: number;
  readonly activity: SquareRootStep;
  /** What X gains for each unit of the activity's innovation. */
  readonly tilt: number;
  /** The variance of the rest of X's diffusion, for each unit of business time. */
  readonly ownVariance: number;
  /** The business time in half a step for each unit of v, while v gives back the jumps' lift. */
  readonly halfSpan: number;
}

/** A skew builds up over several steps. So however calm v is, the time t to an observation has 8 steps or more, and 20√t. */
const LEAST_STEPS = 8;
const STEPS_PER_ROOT_YEAR = 20;

/** Steps in the time 1/speed that v takes to revert. */
const STEPS_PER_REVERSION = 6;

/** Steps in the time that the noise takes to move v by its own level. This sets the step where Feller's condition fails. */
const STEPS_PER_SWING = 1;

/** Those two rules stop at two steps a trading day, or at this many in all before an early observation. */
const MOST_STEPS_A_YEAR = 504;
const MOST_EARLY_STEPS = 64;

/** Steps in the time 1/covariance. With fewer than about one, a step's E[exp X] can be infinite. */
const STEPS_PER_COVARIANCE = 4;

/** It does not depend on v0, so that the paths behind a vega take the same steps. */
function stepsPerYear(
  { speed, inflow, activityVariance }: ActivityDynamics,
  noise: Noise,
  time: number,
): number {
  const level = typicalActivity(0, speed, inflow + (noise.extraInflow ?? 0), time);
  const swings = activityVariance > 0 ? activityVariance / level : 0;
  const wanted = Math.max(STEPS_PER_REVERSION * Math.abs(speed), STEPS_PER_SWING * swings);
  return Math.max(
    Math.min(wanted, Math.max(MOST_STEPS_A_YEAR, MOST_EARLY_STEPS / time)),
    LEAST_STEPS / time,
    STEPS_PER_ROOT_YEAR / Math.sqrt(time),
    noise.leastStepsAYear ?? 0,
    STEPS_PER_COVARIANCE * noise.diffusion.covariance,
  );
}

export function legsOf(dynamics: ActivityDynamics, { times, refinement }: PathGrid): Leg[] {
  const horizon = times[times.length - 1];
  return Array.from(times, (time, i) => {
    const length = time - (i > 0 ? times[i - 1] : 0);
    const noise = dynamics.noiseUntil(time || horizon || 1, refinement);
    const steps =
      length > 0 ? Math.ceil(Math.ceil(length * stepsPerYear(dynamics, noise, time)) * refinement) : 0;
    return legOf(dynamics, noise, length, steps);
  });
}

/**
 * The part of X's diffusion that moves with v is loading·M − loading²·∫v dt/2, where vol·M is v's own noise. Given v's
 * innovation, M is (1 + speed·endWeight) times it and the integral is linear in it too, which makes `tilt`. What the
 * two ends of a step do not reveal of M joins X's own noise.
 */
function legOf({ speed, inflow }: ActivityDynamics, noise: Noise, length: number, steps: number): Leg {
  const { diffusion, businessJumps, calendarJumps, extraInflow = 0 } = noise;
  const dt = steps > 0 ? length / steps : 0;
  const vol = Math.sqrt(diffusion.ofActivity);
  const loading = vol > 0 ? diffusion.covariance / vol : 0;
  const activity = new SquareRootStep({ speed, inflow: inflow + extraInflow, vol }, dt);
  const { endWeight } = activity;
  const revealed = dt > 0 ? (2 * endWeight) / dt : 1;
  const lift = businessJumps?.lift ?? 0;
  return {
    diffusion,
    businessJumps: businessJumps?.rate ? businessJumps : undefined,
    calendarJumps: calendarJumps?.rate ? calendarJumps : undefined,
    steps,
    dt,
    activity,
    tilt: loading * (1 + speed * endWeight - (loading * vol * endWeight) / 2),
    ownVariance: Math.max(diffusion.ofReturn - loading * loading * revealed, 0),
    halfSpan: lift > 0 ? -Math.expm1((-lift * dt) / 2) / lift : dt / 2,
  };
}
