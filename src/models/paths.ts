/** A model as a simulation sees it: a way to draw X = ln(S/F) at given times. It is built from parts, as a transform is. */
import type { Random } from "../math/random/random.js";
import { sumOver } from "../math/statistics.js";

export interface PathGrid {
  /** When the path is observed, in years: ascending, and not negative. */
  readonly times: Float64Array;
  /** Divides a scheme's own steps between those times. 1 is the default, and a higher value shows the scheme's bias. */
  readonly refinement: number;
}

/** One entry for each time of the grid. */
export interface Path {
  /** X, which under the physical measure is the excess log return. */
  readonly logReturns: Float64Array;
  /** The instantaneous variance of X, annualised, jumps included. It is infinite where the jumps' variance is. */
  readonly variances: Float64Array;
  /** A finite measure of the model's state, such as its activity rate, on which a regression can condition. */
  readonly activities: Float64Array;
  /** Set where the model broke down on this path, as when a GARCH variance goes negative and is held at 0. */
  isFaulty: boolean;
}

export interface PathSampler {
  /** Draws one path and adds it to `path`, which the caller has cleared, so that independent models simply add up. */
  addPath(random: Random, path: Path): void;
  /** The steps that one path takes, by which a caller can bound its work beforehand. */
  readonly steps: number;
  /**
   * The part of `variances` that is a Brownian motion's, as a function of the activity at a time. A bridge between
   * two times needs it. Absent where the model has no Brownian part.
   */
  readonly diffusionVariance?: (activity: number, time: number) => number;
  /** Set where the model has no state, so that its activity and its variances are the same at every time. */
  readonly isStateless?: boolean;
}

/** A clock as a simulation sees it. Its arrays have one entry for each time of the grid, and hold the latest draw. */
export interface ClockSampler {
  draw(random: Random): void;
  /** τ, the business time since today. */
  readonly businessTimes: Float64Array;
  readonly activities: Float64Array;
  readonly steps: number;
  /** Set on the calendar, whose activity is always 1. */
  readonly isStateless?: boolean;
}

export function emptyPath(length: number): Path {
  const [logReturns, variances, activities] = [0, 1, 2].map(() => new Float64Array(length));
  return { logReturns, variances, activities, isFaulty: false };
}

export function clearPath(path: Path): void {
  for (let i = 0; i < path.logReturns.length; i++)
    path.logReturns[i] = path.variances[i] = path.activities[i] = 0;
  path.isFaulty = false;
}

/**
 * The sum of independent parts, with their variances multiplied by any `paces`. The activity must give the whole
 * Brownian variance, so where that varies it is itself the sum's activity. Otherwise the parts' activities are added.
 */
export function sumOfPaths(
  parts: readonly PathSampler[],
  { times }: PathGrid,
  paces?: Float64Array,
): PathSampler {
  const diffusionVaries = parts.some((part) => part.diffusionVariance && (paces || !part.isStateless));
  const constant = sumOver(parts, (part) => part.diffusionVariance?.(1, 0) ?? 0);
  const constantDiffusion = constant > 0 ? (): number => constant : undefined;
  const own = emptyPath(times.length);
  return {
    steps: sumOver(parts, (part) => part.steps),
    diffusionVariance: diffusionVaries ? (activity): number => activity : constantDiffusion,
    isStateless: !paces && parts.every((part) => part.isStateless),
    addPath(random, path): void {
      for (const part of parts) {
        clearPath(own);
        part.addPath(random, own);
        path.isFaulty ||= own.isFaulty;
        for (let i = 0; i < times.length; i++) {
          const activity = diffusionVaries
            ? (part.diffusionVariance?.(own.activities[i], times[i]) ?? 0)
            : own.activities[i];
          const pace = paces ? paces[i] : 1;
          path.logReturns[i] += own.logReturns[i];
          path.activities[i] += pace * activity;
          if (pace > 0) path.variances[i] += pace * own.variances[i];
        }
      }
    },
  };
}
