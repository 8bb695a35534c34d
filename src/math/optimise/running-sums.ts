/**
 * A quadratic programme whose unknowns come in stages, and whose cost depends on their running sums. Minimise
 *
 *     Σₘ (½·sₘᵀHₘsₘ + gₘᵀsₘ + ½·ridge·|uₘ|² + dₘᵀuₘ),    where sₘ = sₘ₋₁ + bₘ∘uₘ,    over uₘ ≥ lowerₘ.
 *
 * With a guess at which unknowns sit on their bounds, it is a linear-quadratic control problem. Riccati's recursion
 * solves that in a time linear in the number of stages, and the guess is then mended until it holds.
 */

export interface Stage {
  /** H, row by row, and g. */
  readonly hessian: Float64Array;
  readonly gradient: Float64Array;
  /** b. An unknown whose gain is 0 stays at 0. */
  readonly gains: readonly number[];
  /** d. */
  readonly ownGradient: readonly number[];
  /** None is above 0. */
  readonly lower: readonly number[];
}

/** The guesses can go round in a circle. After this many, an unknown may only be put on its bound, which must end. */
const MOST_FREE_GUESSES = 6;

/**
 * Each unknown adds to one coordinate of the sum, so they can be taken one at a time, from the last. Before unknown k is
 * taken out, the least cost of all that follows is ½·sᵀPs + qᵀs. This keeps the row of P and the entry of q that are its own.
 */
function sweepBack(stages: readonly Stage[], ridge: number, held: Uint8Array, rows: Float64Array): void {
  const size = stages[0].gains.length;
  const [P, q] = [new Float64Array(size * size), new Float64Array(size)];
  for (let m = stages.length - 1; m >= 0; m--) {
    const { hessian, gradient, gains, ownGradient, lower } = stages[m];
    for (let at = 0; at < P.length; at++) P[at] += hessian[at];
    for (let i = 0; i < size; i++) q[i] += gradient[i];
    for (let k = size - 1; k >= 0; k--) {
      const gain = gains[k];
      if (gain === 0) continue;
      const row = (m * size + k) * (size + 1);
      for (let j = 0; j < size; j++) rows[row + j] = P[k * size + j];
      rows[row + size] = q[k];
      const pivot = gain * gain * rows[row + k] + ridge;
      const move = held[m * size + k] ? lower[k] : -(gain * q[k] + ownGradient[k]) / pivot;
      for (let i = 0; i < size; i++) q[i] += gain * move * rows[row + i];
      if (held[m * size + k]) continue;
      for (let i = 0; i < size; i++) {
        const scale = (gain * gain * rows[row + i]) / pivot;
        for (let j = 0; j < size; j++) P[i * size + j] -= scale * rows[row + j];
      }
    }
  }
}

/** The unknowns, stage by stage. */
export function minimiseOverRunningSums(stages: readonly Stage[], ridge: number): number[][] {
  const size = stages[0].gains.length;
  const held = Uint8Array.from(
    stages.flatMap(({ lower }) => lower),
    (bound) => Number(bound === 0),
  );
  const rows = new Float64Array(held.length * (size + 1));
  const moves = stages.map(({ gains }) => gains.map(() => 0));
  for (let guess = 0, isSettled = false; !isSettled; guess++) {
    sweepBack(stages, ridge, held, rows);
    isSettled = true;
    const sum = new Float64Array(size);
    for (let m = 0; m < stages.length; m++) {
      const { gains, ownGradient, lower } = stages[m];
      for (let k = 0; k < size; k++) {
        if (gains[k] === 0) continue;
        const [at, row] = [m * size + k, (m * size + k) * (size + 1)];
        let slope = rows[row + size];
        for (let j = 0; j < size; j++) slope += rows[row + j] * sum[j];
        const best = -(gains[k] * slope + ownGradient[k]) / (gains[k] * gains[k] * rows[row + k] + ridge);
        moves[m][k] = held[at] ? lower[k] : best;
        sum[k] += gains[k] * moves[m][k];
        const isHeld = Number(best < lower[k] || (held[at] === 1 && guess >= MOST_FREE_GUESSES));
        isSettled &&= isHeld === held[at];
        held[at] = isHeld;
      }
    }
  }
  return moves;
}
