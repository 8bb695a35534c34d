/** Races descents from several starts. */
import { Descent, type Problem, type Stopping } from "../math/least-squares.js";
import type { Random } from "../math/random.js";

/** Whether a descent that is behind has slowed too much to catch up, or is only joining the leader. */
function isBeaten(descent: Descent, leader: Descent): boolean {
  if (descent.cost <= leader.cost) return false;
  const isJoining = descent.x.every((value, i) => Math.abs(value - leader.x[i]) < 0.25);
  return isJoining || (descent.steps >= 4 && descent.cost * (1 - descent.latestGain) ** 25 > leader.cost);
}

export function descend(
  descent: Descent,
  stopping: Stopping,
  mostSteps: number,
  isOver?: () => boolean,
): Descent {
  while (descent.outcome === "running" && descent.steps < mostSteps && !isOver?.()) descent.step(stopping);
  return descent;
}

const RACE_STEPS = 60;

/** The point reached from each start that could be evaluated, best first. */
export function race(
  problem: Problem,
  starts: readonly (readonly number[])[],
  stopping: Stopping,
  onStart: (index: number) => void,
): { x: readonly number[]; cost: number }[] {
  const finishes: { x: readonly number[]; cost: number }[] = [];
  let leader: Descent | undefined;
  starts.forEach((start, index) => {
    if (leader && leader.cost <= stopping.cost) return;
    onStart(index);
    const descent = Descent.from(problem, start);
    if (!descent) return;
    descend(descent, stopping, RACE_STEPS, () => leader !== undefined && isBeaten(descent, leader));
    finishes.push({ x: descent.x, cost: descent.cost });
    if (!leader || descent.cost < leader.cost) leader = descent;
  });
  return finishes.sort((a, b) => a.cost - b.cost);
}

/** A random point near `x`, folded back into the box so that it does not start on a wall. */
export function scattered({ lower, upper }: Problem, x: readonly number[], random: Random): number[] {
  return x.map((value, i) => {
    const moved = value + Math.min(1, (upper[i] - lower[i]) / 6) * random.normal();
    const wall = Math.min(Math.max(moved, lower[i]), upper[i]);
    return moved === wall ? moved : (value + wall) / 2;
  });
}
