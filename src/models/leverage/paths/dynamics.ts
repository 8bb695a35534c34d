/**
 * What a simulation needs to know of a model in which one activity rate v sets the pace of the return X:
 *
 *     dX = √v dW + jumps − (the drift that makes exp X a martingale)
 *     dv = (inflow − speed·v)dt + √v dZ + jumps
 *
 * W and Z are correlated Brownian motions. A jump moves X, v or both, and arrives on calendar time t or on business
 * time ∫v dt.
 */
import type { Random } from "../../../math/random/random.js";

export interface ActivityDynamics {
  readonly v0: number;
  /** The speed of mean reversion, less `Jumps.lift` of the jumps on business time. */
  readonly speed: number;
  readonly inflow: number;
  /** The variance of v for each unit of business time, without the very largest jumps. It sets the step. */
  readonly activityVariance: number;
  readonly returnVariance: ReturnVariance;
  /** The noise, in enough detail for the law of X at this time. A higher refinement asks for more. */
  noiseUntil(time: number, refinement: number): Noise;
}

/** The instantaneous variance of X is constant + perActivity·v. */
export interface ReturnVariance {
  readonly constant: number;
  readonly perActivity: number;
  /** The part of `perActivity` that is a true Brownian motion's. */
  readonly brownian: number;
  /** A finite stand-in for `perActivity`. Paths report v in these units, so that two factors' activities can be added. */
  readonly finite: number;
}

export interface Noise {
  readonly diffusion: Diffusion;
  readonly businessJumps?: Jumps;
  readonly calendarJumps?: Jumps;
  /** What jumps too small to draw add to the inflow. */
  readonly extraInflow?: number;
  /** The fewest steps a year that this noise allows. */
  readonly leastStepsAYear?: number;
}

/** The variances of W and Z, and their covariance. */
export interface Diffusion {
  readonly ofReturn: number;
  readonly ofActivity: number;
  readonly covariance: number;
}

/** A compound Poisson process. Each figure is for a unit of the time on which it runs. */
export interface Jumps {
  readonly rate: number;
  /** rate·E[exp(ΔX) − 1], which X gives back as a drift. */
  readonly growth: number;
  /** On business time, the part of rate·E[Δv] that v gives back as a drift, and that `speed` allows for. */
  readonly lift?: number;
  draw(random: Random, jump: JumpSizes): void;
}

export interface JumpSizes {
  inReturn: number;
  inActivity: number;
}

/** The mean of v from now until a time, where dE[v] = (inflow − speed·E[v])dt. It is a guide to sizes, not exact. */
export function typicalActivity(v0: number, speed: number, inflow: number, time: number): number {
  // Where the mean explodes, it is a few paths that carry it.
  const reversion = Math.max(speed * time, -2);
  if (Math.abs(reversion) < 1e-4) return v0 + (inflow * time) / 2;
  const memory = -Math.expm1(-reversion) / reversion;
  return v0 * memory + (inflow * time * (1 - memory)) / reversion;
}
