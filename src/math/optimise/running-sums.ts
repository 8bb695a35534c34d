/**
 * A quadratic programme whose unknowns come in stages, and whose cost depends on their running sums. Minimise
 *
 *     Σₘ (½·sₘᵀHₘsₘ + gₘᵀsₘ + ½·ridge·|uₘ|² + dₘᵀuₘ),    where sₘ = sₘ₋₁ + bₘ∘uₘ,    over uₘ ≥ lowerₘ.
 *
 * With a guess at which unknowns sit on their bounds, it is a linear-quadratic control problem. Riccati's recursion
 * solves that in a time linear in the number of stages, and the guess is then mended until it holds.
 */
import { choleskySolver, dot, type Matrix } from "./linear.js";

export interface Stage {
  /** H and g, in the running sum. */
  readonly hessian: Matrix;
  readonly gradient: readonly number[];
  /** b. An unknown whose gain is 0 stays at 0. */
  readonly gains: readonly number[];
  /** d. */
  readonly ownGradient: readonly number[];
  /** None is above 0. */
  readonly lower: readonly number[];
}

/** The guesses can go round in a circle. After this many, an unknown may only be put on its bound, which must end. */
const MOST_FREE_GUESSES = 10;

/** The cost from a stage on, at its best, is ½·sᵀ·curvature·s + slope·s in that stage's running sum. */
interface CostToGo {
  readonly curvature: Matrix;
  readonly slope: readonly number[];
  /** The best unknowns of the stage, given the sum before it. */
  best(before: readonly number[]): number[];
}

function costsToGo(
  stages: readonly Stage[],
  ridge: number,
  held: readonly boolean[][],
): CostToGo[] | undefined {
  const costs: CostToGo[] = [];
  let later: Matrix = stages[0].hessian.map((row) => row.map(() => 0));
  let laterSlope = stages[0].gradient.map(() => 0);
  for (let m = stages.length - 1; m >= 0; m--) {
    const { hessian, gradient, gains, ownGradient, lower } = stages[m];
    const curvature = hessian.map((row, i) => row.map((value, j) => value + later[i][j]));
    const slope = gradient.map((value, i) => value + laterSlope[i]);
    const free = [...gains.keys()].filter((i) => gains[i] !== 0 && !held[m][i]);
    const solve = choleskySolver(
      free.map((i) => free.map((j) => gains[i] * curvature[i][j] * gains[j] + (i === j ? ridge : 0))),
    );
    if (!solve) return undefined;
    const fixed = gains.map((gain, i) => (gain !== 0 && held[m][i] ? lower[i] : 0));
    const shift = fixed.map((move, i) => gains[i] * move);
    const shifted = slope.map((value, i) => value + dot(curvature[i], shift));
    // The free unknowns are −(offset + feedback·s), for the sum s before this stage.
    const coupling = curvature.map((row) => free.map((i) => gains[i] * row[i]));
    const feedback = coupling.map(solve);
    const offset = solve(free.map((i) => gains[i] * shifted[i] + ownGradient[i]));
    later = curvature.map((row, i) => row.map((value, j) => value - dot(coupling[i], feedback[j])));
    laterSlope = shifted.map((value, i) => value - dot(coupling[i], offset));
    costs[m] = {
      curvature,
      slope,
      best(before): number[] {
        const moves = [...fixed];
        free.forEach(
          (i, f) => (moves[i] = -before.reduce((sum, s, j) => sum + s * feedback[j][f], offset[f])),
        );
        return moves;
      },
    };
  }
  return costs;
}

/** The unknowns, stage by stage. Undefined if rounding has left the problem without a minimum. */
export function minimiseOverRunningSums(stages: readonly Stage[], ridge: number): number[][] | undefined {
  const held = stages.map(({ lower }) => lower.map((bound) => bound === 0));
  for (let guess = 0; ; guess++) {
    const costs = costsToGo(stages, ridge, held);
    if (!costs) return undefined;
    let sum = stages[0].gains.map(() => 0);
    let isSettled = true;
    const moves = stages.map(({ gains, ownGradient, lower }, m) => {
      const { curvature, slope, best } = costs[m];
      const own = best(sum);
      sum = sum.map((value, i) => value + gains[i] * own[i]);
      own.forEach((move, i) => {
        if (gains[i] === 0 || (held[m][i] && guess >= MOST_FREE_GUESSES)) return;
        const pressesOnBound = held[m][i]
          ? gains[i] * (dot(curvature[i], sum) + slope[i]) + ridge * move + ownGradient[i] >= 0
          : move < lower[i];
        isSettled &&= pressesOnBound === held[m][i];
        held[m][i] = pressesOnBound;
      });
      return own;
    });
    if (isSettled) return moves;
  }
}
