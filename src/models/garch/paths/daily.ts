/**
 * Paths of a model that moves in daily steps. Within a day the variance and the intensity stand still, and the return
 * is a Lévy process. So a fraction f of a day has f times a day's cumulant function, as in the transform, and the
 * pieces of a day add up to the shocks that set the next day's state. There is no scheme, and so no bias.
 */
import type { Increments } from "../../../math/random/levy-increments.js";
import { clamp } from "../../../math/statistics.js";
import type { PathGrid, PathSampler } from "../../paths.js";
import { daysTo } from "../transform.js";

export interface DailyState {
  /** The variance of the day's normal shock. */
  h: number;
  /** A second factor, where there is one. */
  s: number;
  /** The two components of an intensity that has them. */
  hY?: number;
  qY?: number;
  /** The time for which the day's jump runs. */
  intensity: number;
}

export interface InterestConvention {
  /** Set where a model describes the whole return. Otherwise it describes the excess over interest. */
  readonly includesInterest?: boolean;
}

/** A day's return is drift + √h·ε + η·y. */
export interface DailyDynamics extends InterestConvention {
  readonly daysPerYear: number;
  readonly today: Readonly<DailyState>;
  readonly jump?: DailyJump;
  drift(state: Readonly<DailyState>): number;
  /** Makes the state tomorrow's, given the day's ε and y. */
  advance(state: DailyState, shock: number, jump: number): void;
  /** Whether a variance or an intensity below 0 can be more than rounding. */
  readonly mayGoNegative: boolean;
}

export interface DailyJump {
  readonly draw: Increments;
  readonly eta: number;
  /** The variance of η·y for each unit of intensity. */
  readonly variance: number;
}

/** A time within this many days of a day's end is that day's end, which n/252 years can miss by a rounding. */
const SAME_DAY = 1e-9;

/** An explosive recursion is held here, long after the price has lost all meaning but before it overflows. */
const LARGEST_STATE = 1e12;

/** Holds the state within its limits, and says whether the model had broken down. */
function hold(state: DailyState, mayGoNegative: boolean): boolean {
  const { h, s, intensity } = state;
  if (h >= 0 && intensity >= 0 && h + intensity + Math.abs(s) < LARGEST_STATE) return false;
  state.h = clamp(h, 0, LARGEST_STATE);
  state.intensity = clamp(intensity, 0, LARGEST_STATE);
  state.s = clamp(s, -LARGEST_STATE, LARGEST_STATE);
  return mayGoNegative || (h >= 0 && intensity >= 0);
}

export function dailyPaths(dynamics: DailyDynamics, { times }: PathGrid): PathSampler & InterestConvention {
  const { daysPerYear, today, jump, mayGoNegative, includesInterest } = dynamics;
  const ends = times.map((time) => {
    const days = daysTo(time, daysPerYear);
    return Math.abs(days - Math.round(days)) < SAME_DAY ? Math.round(days) : days;
  });
  const state = { ...today };
  return {
    steps: Math.floor(ends.at(-1) ?? 0) + ends.filter((days) => !Number.isInteger(days)).length,
    includesInterest,
    // The activity is the normal shock's variance a year.
    diffusionVariance: (activity) => activity,
    addPath(random, path): void {
      Object.assign(state, today);
      let [now, x, shock, y] = [0, 0, 0, 0];
      for (let i = 0; i < ends.length; i++) {
        while (now < ends[i]) {
          const midnight = Math.floor(now) + 1;
          const until = Math.min(midnight, ends[i]);
          const fraction = until - now;
          const normal = Math.sqrt(fraction) * random.normal();
          x += fraction * dynamics.drift(state) + Math.sqrt(state.h) * normal;
          shock += normal;
          if (jump) {
            const size = jump.draw(random, fraction * state.intensity);
            x += jump.eta * size;
            y += size;
          }
          now = until;
          if (now < midnight) break;
          dynamics.advance(state, shock, y);
          if (hold(state, mayGoNegative)) path.isFaulty = true;
          shock = y = 0;
        }
        const ofJumps = jump && state.intensity > 0 ? jump.variance * state.intensity : 0;
        path.logReturns[i] += x;
        path.variances[i] += daysPerYear * (state.h + ofJumps);
        path.activities[i] += daysPerYear * state.h;
      }
    },
  };
}
