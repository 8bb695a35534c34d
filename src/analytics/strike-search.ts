/**
 * Searches along x = ln(strike/forward). Each is a generator that yields the point it wants next and is given the
 * miss there, so that many searches can advance together and share each pricing.
 */
import type { TclError } from "../common/errors.js";

/** How far a point is from the target, as the log of a ratio; or why that is not known. */
export type Miss = number | TclError;

/** It ends with the point found, with the failure that stopped it, or with undefined if no point will do. */
export type Search = Generator<number, number | TclError | undefined, Miss>;

interface Point {
  readonly x: number;
  readonly miss: number;
}

/** A miss this small is as near as prices are known. */
const MATCH = 1e-12;
/** A bracket this narrow fixes the strike. */
const CLOSED_BRACKET = 1e-13;
/** A greater miss at both ends of a closed bracket is a jump in the value, and not the noise in it. */
const LARGEST_NOISE = 1e-4;
/** No strike is sought further from the forward than e to this power. */
const FARTHEST = 200;
/** How often a stride that lands where nothing can be priced is shortened. */
const MOST_RETREATS = 12;
const BISECT_EVERY = 8;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** These narrow a peak to 1e-6 of its range, and so give its height to about 1e-12. */
const GOLDEN_STEPS = 30;

/** The root of a miss that rises with x: outwards from `start` in growing strides, and then within the bracket. */
export function* rootFrom(start: number, stride: number): Search {
  const first = yield start;
  if (typeof first !== "number") return first;
  let near: Point = { x: start, miss: first };
  for (let retreats = 0; Math.abs(near.miss) > MATCH;) {
    const x = near.x - Math.sign(first) * stride;
    if (Math.abs(x) > FARTHEST) return undefined;
    const miss = yield x;
    if (typeof miss !== "number") {
      if (++retreats > MOST_RETREATS) return miss;
      stride /= 2;
    } else if (Math.sign(miss) !== Math.sign(first)) return yield* rootBetween(near, { x, miss });
    else {
      near = { x, miss };
      if (retreats === 0) stride *= 2;
    }
  }
  return near.x;
}

/** False position, which shrinks the miss at an end that stays put, so that both ends close in. */
function* rootBetween(kept: Point, latest: Point): Search {
  let weight = 1;
  for (let round = 1; Math.abs(latest.miss) > MATCH; round++) {
    if (Math.abs(latest.x - kept.x) < CLOSED_BRACKET * Math.max(1, Math.abs(latest.x)))
      return Math.min(Math.abs(latest.miss), Math.abs(kept.miss)) < LARGEST_NOISE ? latest.x : undefined;
    const share = latest.miss / (latest.miss - weight * kept.miss);
    const x = latest.x + (kept.x - latest.x) * (share > 0 && share < 1 && round % BISECT_EVERY ? share : 0.5);
    const miss = yield x;
    if (typeof miss !== "number") return miss;
    const progress = 1 - miss / latest.miss;
    if (Math.sign(miss) === Math.sign(latest.miss)) weight *= progress > 0 ? progress : 0.5;
    else [kept, weight] = [latest, 1];
    latest = { x, miss };
  }
  return latest.x;
}

/** The higher root of a miss that falls to one trough between `low` and `high`, on either side of 0, and then rises. */
export function* higherRoot(low: number, high: number, stride: number): Search {
  // A golden-section search for the trough, which stops at the first point that is deep enough.
  const atForward = yield 0;
  if (typeof atForward !== "number") return atForward;
  let best: Point = { x: 0, miss: atForward };
  for (let step = 0; best.miss > 0; step++) {
    if (step === GOLDEN_STEPS) return undefined;
    const x = best.x + GOLDEN_SHARE * ((best.x - low > high - best.x ? low : high) - best.x);
    const miss = yield x;
    let worse = x;
    if (typeof miss === "number" && miss < best.miss) [worse, best] = [best.x, { x, miss }];
    if (worse < best.x) low = worse;
    else high = worse;
  }
  return yield* rootFrom(best.x, stride);
}

/** Runs the searches in step. `missesAt` is given each open search's index and the point that it wants. */
export function searchTogether(
  searches: readonly Search[],
  missesAt: (points: readonly { index: number; x: number }[]) => Miss[],
): (number | TclError | undefined)[] {
  const steps = searches.map((search) => search.next());
  for (;;) {
    const points = steps.flatMap((step, index) => (step.done ? [] : [{ index, x: step.value }]));
    if (points.length === 0) return steps.map(({ value }) => value);
    missesAt(points).forEach((miss, i) => (steps[points[i].index] = searches[points[i].index].next(miss)));
  }
}
