/** The little linear algebra that fitting needs: symmetric positive definite systems. */
export type Matrix = number[][];

/** The least and the greatest value of each coordinate. */
export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function difference(a: readonly number[], b: readonly number[]): number[] {
  return a.map((value, i) => value - b[i]);
}

/** x + share·move. */
export function movedBy(x: readonly number[], move: readonly number[], share: number = 1): number[] {
  return x.map((value, i) => value + share * move[i]);
}

/** The product of each vector with each. */
export function gramMatrix<Vector>(
  vectors: readonly Vector[],
  product: (a: Vector, b: Vector) => number,
): Matrix {
  const gram = vectors.map((a, i) => vectors.map((b, j) => (j <= i ? product(a, b) : 0)));
  return gram.map((row, i) => row.map((value, j) => (j <= i ? value : gram[j][i])));
}

/** xᵀ·matrix·x. */
export function quadraticForm(matrix: Matrix, x: readonly number[]): number {
  return x.reduce((sum, value, i) => sum + value * dot(matrix[i], x), 0);
}

export function submatrix(matrix: Matrix, indices: readonly number[]): Matrix {
  return indices.map((i) => indices.map((j) => matrix[i][j]));
}

/** A solver for matrix·x = b by Cholesky's factors, or undefined if the matrix is not positive definite. */
export function choleskySolver(matrix: Matrix): ((b: readonly number[]) => number[]) | undefined {
  const size = matrix.length;
  const lower = matrix.map((row) => row.slice());
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = lower[i][j];
      for (let k = 0; k < j; k++) sum -= lower[i][k] * lower[j][k];
      if (i === j && !(sum > 0)) return undefined;
      lower[i][j] = i === j ? Math.sqrt(sum) : sum / lower[j][j];
    }
  }
  return (b) => {
    const x = b.slice();
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
      x[i] /= lower[i][i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= lower[k][i] * x[k];
      x[i] /= lower[i][i];
    }
    return x;
  };
}

/** A coordinate of order 1 that is this near to a bound differs from it only by rounding. */
const ON_BOUND = 1e-12;

/** Clamps the point to the box, and puts a coordinate that is within rounding of a bound exactly on it. */
export function nearestInBox({ lower, upper }: Box, wanted: readonly number[]): number[] {
  return wanted.map((value, i) =>
    value < lower[i] + ON_BOUND ? lower[i] : value > upper[i] - ON_BOUND ? upper[i] : value,
  );
}

/** Minimises gradient·x + x·hessian·x/2 over lower ≤ x ≤ upper, a box that holds 0, by the active-set method. */
export function minimiseQuadraticInBox(
  hessian: Matrix,
  gradient: readonly number[],
  lower: readonly number[],
  upper: readonly number[],
): number[] | undefined {
  const x = gradient.map(() => 0);
  const slopeAt = (i: number): number => gradient[i] + dot(hessian[i], x);
  const pressesOnWall = (i: number): boolean => (slopeAt(i) > 0 ? x[i] === lower[i] : x[i] === upper[i]);
  const held = x.map((_, i) => pressesOnWall(i));

  for (let round = 0; round < 4 * x.length; round++) {
    const free = [...x.keys()].filter((i) => !held[i]);
    const move = choleskySolver(submatrix(hessian, free))?.(free.map((i) => -slopeAt(i)));
    if (!move) return undefined;

    const walls = free.map((i, j) => (move[j] < 0 ? lower[i] : upper[i]));
    const room = free.map((i, j) => (move[j] === 0 ? Infinity : (walls[j] - x[i]) / move[j]));
    const fraction = Math.min(1, ...room);
    free.forEach((i, j) => {
      held[i] = room[j] <= fraction;
      x[i] = held[i] ? walls[j] : x[i] + fraction * move[j];
    });
    if (fraction < 1) continue;

    const released = held.findIndex((isHeld, i) => isHeld && !pressesOnWall(i));
    if (released < 0) break;
    held[released] = false;
  }
  return x;
}
