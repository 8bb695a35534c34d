/**
 * The root of a function that rises with x, by the secant method with Brent's safeguards. A search is a generator: it
 * yields the x that it wants next, and is given the function's value there, the "miss". So many searches can advance
 * together, and share each round's pricing.
 */

export interface RootProblem {
  readonly start: number;
  /** A guess at the function's slope. Without one, the first step is a whole stride. */
  readonly slope?: number;
  /** The longest step while the root is not bracketed. It doubles each time that it is taken. */
  readonly stride?: number;
  /** The root is sought only between these. */
  readonly low?: number;
  readonly high?: number;
  /** The search ends with a step under this share of x. A miss of exactly 0 also ends it. */
  readonly lastStep?: number;
}

export interface Root {
  /** NaN if there is none. Where the function jumps across 0, it is the first x past the jump. */
  readonly x: number;
  /** The least miss in size at the ends of the last bracket, which is large only at a jump. */
  readonly miss: number;
  readonly slope: number;
  /** The width of the last bracket. */
  readonly width: number;
}

/** A miss of NaN says that the function cannot be computed there, and the search then turns back. */
export type Search = Generator<number, Root, number>;

export const NO_ROOT: Root = { x: NaN, miss: NaN, slope: NaN, width: NaN };

/** Far more than a search needs, since at worst every other round halves the bracket. */
const MOST_ROUNDS = 200;
/** Each turn halves the way to where the function fails, so these come within 1e-9 of it. */
const MOST_TURNS = 30;
/** A bracket under this share of |x|, or of LEAST_X near 0, cannot be split. */
const [CLOSED_BRACKET, LEAST_X] = [1e-15, 1e-3];

export function* searchFor(problem: RootProblem): Search {
  const { lastStep = 0 } = problem;
  let { start: x, slope = NaN, stride = Infinity, low = -Infinity, high = Infinity } = problem;
  let [missAtLow, missAtHigh, turns] = [NaN, NaN, 0];
  let [step, stepBefore] = [Infinity, Infinity];
  let miss = yield x;
  for (let round = 0; round < MOST_ROUNDS && turns < MOST_TURNS && !Number.isNaN(miss); round++) {
    if (miss === 0) return { x, miss, slope, width: high - low };
    if (miss > 0) [high, missAtHigh] = [x, miss];
    else [low, missAtLow] = [x, miss];
    const [width, isBracketed] = [high - low, missAtLow < missAtHigh];

    let next = slope > 0 && slope < Infinity ? x - miss / slope : NaN;
    if (Math.abs(next - x) < lastStep * Math.abs(x)) return { x: next, miss, slope, width };
    if (width <= CLOSED_BRACKET * Math.max(Math.abs(x), LEAST_X))
      return isBracketed ? { x: high, miss: Math.min(-missAtLow, missAtHigh), slope, width } : NO_ROOT;
    const isCreeping = isBracketed && Math.abs(next - x) > stepBefore / 2;
    if (isCreeping || !(next > low && next < high)) next = (low + high) / 2;
    if (!isBracketed && Math.abs(next - x) > stride)
      [next, stride] = [x - Math.sign(miss) * stride, 2 * stride];

    const nextMiss = yield next;
    if (Number.isNaN(nextMiss)) {
      if (next > x) [high, missAtHigh] = [next, NaN];
      else [low, missAtLow] = [next, NaN];
      turns++;
    } else {
      [stepBefore, step, slope] = [step, Math.abs(next - x), (nextMiss - miss) / (next - x)];
      [x, miss] = [next, nextMiss];
    }
  }
  return NO_ROOT;
}

export function rootOf(missAt: (x: number) => number, problem: RootProblem): Root {
  const search = searchFor(problem);
  let step = search.next();
  while (!step.done) step = search.next(missAt(step.value));
  return step.value;
}

/**
 * Runs searches in step. `missesAt` is given each open search's index and the x that it wants. A search that finds no
 * root gives the last failure that it met, if there was one. A failure in place of a search is passed through.
 */
export function rootsOf<Failure extends Error>(
  searches: readonly (Search | Failure)[],
  missesAt: (points: readonly { index: number; x: number }[]) => readonly (number | Failure)[],
): (Root | Failure)[] {
  const failures = searches.map((search) => (search instanceof Error ? search : undefined));
  const steps = searches.map((search) => (search instanceof Error ? undefined : search.next()));
  for (;;) {
    const points = steps.flatMap((step, index) => (!step || step.done ? [] : [{ index, x: step.value }]));
    if (points.length === 0) break;
    missesAt(points).forEach((miss, i) => {
      const { index } = points[i];
      if (typeof miss !== "number") failures[index] = miss;
      steps[index] = (searches[index] as Search).next(typeof miss === "number" ? miss : NaN);
    });
  }
  return steps.map((step, i) =>
    step?.done && !Number.isNaN(step.value.x) ? step.value : (failures[i] ?? NO_ROOT),
  );
}
