/** A multi-start search, in which a descent is abandoned as soon as it cannot beat the best so far. */
import { Descent, type Experience, type Problem, type Stopping } from "../../math/optimise/least-squares.js";
import type { Random } from "../../math/random/random.js";
import { clamp } from "../../math/statistics.js";
import type { QuoteProblem } from "../objective/problem.js";

/** The final descent is reported as not converged if it is still gaining after this many steps. */
export const MOST_STEPS = 200;
/** A racing descent only has to show which basin it is in, so it gets fewer steps. */
const RACE_STEPS = 60;
/** The final descent stops when a step can take less than this share off the cost. */
export const FINAL_GAIN = 1e-5;
/** A fit that misses every vol by less than this is exact. */
const EXACT_VOL_ERROR = 1e-7;

/** Points this close in every coordinate, about a quarter of each value, are taken to be in the same basin. */
const SAME_BASIN = 0.25;
/** The first steps say little about a descent's pace, so it is not judged until it has taken this many. */
const STEPS_BEFORE_JUDGING = 4;
/** A descent is abandoned if this many more steps, each gaining as much as its latest, would leave it behind. */
const STEPS_TO_CATCH_UP = 25;

/** On a sample of the quotes, a finish that costs this many times the best may still be the best on them all. */
const CONTENDING = 1.15;
/** Each contender costs a descent on all the quotes, so there are few. */
const MOST_CONTENDERS = 3;

/** A random start's standard deviation is at most 1, and small enough for this many of them to span the box. */
const DEVIATIONS_ACROSS_BOX = 6;

/** A point to descend from, with what was learnt on the way to it. */
export interface Start {
  readonly x: readonly number[];
  readonly experience?: Experience;
}

/** Where a descent ended, and its sum of squares there. */
export interface Finish extends Start {
  readonly cost: number;
}

function isNear(a: Finish, b: Finish): boolean {
  return a.x.every((value, i) => Math.abs(value - b.x[i]) < SAME_BASIN);
}

/** Whether a descent that is behind has slowed too much to catch up, or is only joining the leader. */
export function isBeaten(descent: Descent, leader: Finish): boolean {
  if (descent.cost <= leader.cost) return false;
  return (
    isNear(descent, leader) ||
    (descent.steps >= STEPS_BEFORE_JUDGING &&
      descent.cost * (1 - descent.latestGain) ** STEPS_TO_CATCH_UP > leader.cost)
  );
}

/** The best of a race's finishes, and those in other basins that came close. `finishes` are sorted by cost. */
export function contenders(finishes: readonly Finish[]): Finish[] {
  const chosen: Finish[] = [];
  for (const finish of finishes) {
    if (finish.cost <= CONTENDING * finishes[0].cost && !chosen.some((other) => isNear(other, finish)))
      chosen.push(finish);
  }
  return chosen.slice(0, MOST_CONTENDERS);
}

/** Steps until the descent stops, runs out of steps, or `isOver`, which is asked before each step. */
export function descend(
  descent: Descent,
  stopping: Stopping,
  mostSteps: number,
  isOver?: () => boolean,
): Descent {
  while (descent.outcome === "running" && descent.steps < mostSteps && !isOver?.()) descent.step(stopping);
  return descent;
}

export function finalStopping(problem: QuoteProblem): Stopping {
  return { gain: FINAL_GAIN, cost: problem.costOfMissing(EXACT_VOL_ERROR), takesLastStep: true };
}

export class Race {
  /** Where each descent ended, best first. */
  readonly finishes: Finish[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly stopping: Stopping,
  ) {}

  /** Whether a fit is already exact. */
  get isWon(): boolean {
    return this.finishes.length > 0 && this.finishes[0].cost <= this.stopping.cost;
  }

  /** Infinite where the point cannot be evaluated. */
  costAt(x: readonly number[]): number {
    return Descent.from(this.problem, x)?.cost ?? Infinity;
  }

  enter(start: readonly number[]): void {
    const descent = this.isWon ? undefined : Descent.from(this.problem, start);
    if (!descent) return;
    const [leader] = this.finishes;
    descend(descent, this.stopping, RACE_STEPS, () => leader !== undefined && isBeaten(descent, leader));
    const { x, cost, experience } = descent;
    this.record({ x, cost, experience });
  }

  record(finish: Finish): void {
    if (finish.cost < Infinity) this.finishes.push(finish);
    this.finishes.sort((a, b) => a.cost - b.cost);
  }
}

/** A random point near `x`, folded back into the box so that it does not start on a wall. */
export function scattered(
  { lower, upper }: Pick<Problem, "lower" | "upper">,
  x: readonly number[],
  random: Random,
): number[] {
  return x.map((value, i) => {
    const moved = value + Math.min(1, (upper[i] - lower[i]) / DEVIATIONS_ACROSS_BOX) * random.normal();
    const wall = clamp(moved, lower[i], upper[i]);
    return moved === wall ? moved : (value + wall) / 2;
  });
}
