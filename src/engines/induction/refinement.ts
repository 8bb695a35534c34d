/**
 * Finds a resolution that meets a tolerance, and the error that is left. A value can be wrong in four ways, and each is
 * measured by changing it alone. The width and the nodes are tried on the coarsest prices, where that is cheap, and
 * what the last trial changed is added to the value as a correction.
 */
import type { Profile } from "../../instruments/plan.js";
import { sumOver } from "../../math/statistics.js";
import { Declined } from "../engine.js";
import { COARSEST, type Lattice, type Resolution } from "./lattice.js";
import { sumOfProfiles } from "./series.js";

export interface Refined {
  readonly resolution: Resolution;
  readonly profile: Profile;
  readonly error: number;
  /** Set on a premium that is lost in its error. */
  readonly isSlight?: boolean;
}

/** No pass may take more multiplications than this, which is a few seconds' worth. */
const MOST_WORK = 3e9;
/** A pass under this many takes a few milliseconds, so it is worth making for a tolerance this many times tighter. */
const [SLIGHT_WORK, TIGHTER] = [1e7, 30];
/** For a premium, a pass over this many, about half a second, is made only for an error of this many tolerances, which is near the promise. */
const [DEAR_WORK, DEAR_SLACK] = [1.2e8, 1.6];
/** The share of the tolerance that each of the four errors may take. */
const SHARE = 1 / 3;
/** The width's error is mostly removed by its correction, so it may take this share where a pass is dear. */
const DEAR_SHARE = 0.5;
/** An error falls by at most about this factor at a doubling. If it seems to fall by more, two values agree by chance. */
const FASTEST_FALL = { prices: 8, dates: 4 };
/** A premium under this share of the tolerance is not worth refining. It is taken to be wrong by twice its size. */
const SLIGHT_PREMIUM = 0.1;
/** Two doublings give the three values that an error needs. */
const FIRST_PRICES = 2;
const MOST_WIDENINGS = 5;

/**
 * Within a step's deviation of a continuous barrier, every count of dates misses about this share of the value's rise
 * from the barrier. The extrapolations then agree with each other, and so do not show it.
 */
const MISSED_RISE = 0.35;

function errorNearBarrier(lattice: Lattice, resolution: Resolution): number {
  const { gap, hedge = [0, 0, 0] } = lattice.plan;
  if (!gap) return 0;
  const rise = gap * Math.abs(lattice.value(resolution, 0)[1] + hedge[1]);
  return MISSED_RISE * rise * Math.exp(-(lattice.clearance(resolution) ** 2));
}

/** A Bermudan with no state is cheap, and one pass serves a whole band of strikes, so it starts on a much finer grid. */
export function firstResolution({ plan: { powers }, isPremium, process }: Lattice): Resolution {
  const prices = FIRST_PRICES + (isPremium && process.state === undefined && !powers ? 2 : 0);
  return { ...COARSEST, prices, dates: powers ? powers.length + 1 : 0 };
}

/** The value is that from a start at x. */
export function refine(lattice: Lattice, tolerance: number, x: number): Refined {
  const { powers } = lattice.plan;
  const step = (from: Resolution, axis: keyof Resolution, by: number = 1): Resolution => ({
    ...from,
    [axis]: from[axis] + by,
  });
  /** `share` is that of the tolerance which the error may take, unless the next pass costs next to nothing. */
  const isWorthIt = (error: number, next: Resolution, share: number): boolean => {
    const cost = lattice.cost(next);
    return cost <= MOST_WORK && error > tolerance * (cost < SLIGHT_WORK ? SHARE / TIGHTER : share);
  };
  const isDear = (next: Resolution): boolean => lattice.isPremium && lattice.cost(next) > DEAR_WORK;
  let resolution = firstResolution(lattice);
  if (lattice.cost(resolution) > MOST_WORK) {
    throw new Declined(
      "#VALUE!",
      "dates: there are too many for backward induction under this model. Use fewer or evenly spaced dates, or method=simulation.",
    );
  }

  if (lattice.isPremium) {
    const rough = { ...COARSEST, dates: powers?.length ?? 0 };
    const profile = lattice.value(rough, x);
    const size = Math.max(Math.abs(profile[0]), Math.abs(lattice.pass(rough, x)[0]));
    if (size < SLIGHT_PREMIUM * tolerance)
      return { resolution: rough, profile, error: 2 * size, isSlight: true };
  }

  /** Steps along an axis for as long as that is worth it, and gives what one more step would change. */
  const settle = (axis: "width" | "nodes"): Profile => {
    if (axis === "nodes" && lattice.process.state === undefined) return [0, 0, 0];
    for (let prices = 0; ;) {
      const trial = { ...resolution, prices, dates: Math.max(resolution.dates - 1, 0) };
      const change = sumOfProfiles([lattice.pass(step(trial, axis), x), lattice.pass(trial, x)], [1, -1]);
      const next = step(resolution, axis);
      const canCheck = next.width <= MOST_WIDENINGS && lattice.cost(step(trial, axis, 2)) <= MOST_WORK;
      if (
        !canCheck ||
        !isWorthIt(Math.abs(change[0]), next, axis === "width" && isDear(next) ? DEAR_SHARE : SHARE)
      )
        return change;
      // The coarsest prices cannot follow a state near 0, and their noise would ask for nodes that are not needed.
      if (axis === "nodes" && prices === 0) prices = 1;
      else resolution = next;
    }
  };
  const corrections = [settle("width"), settle("nodes")];

  const changeAlong = (axis: "prices" | "dates", at: Resolution): number =>
    Math.abs(lattice.value(at, x)[0] - lattice.value(step(at, axis, -1), x)[0]);
  const errorAlong = (axis: "prices" | "dates"): number => {
    if (axis === "dates" && !powers) return 0;
    const hasThird = axis === "prices" || resolution.dates > (powers?.length ?? 0) + 1;
    const latest = changeAlong(axis, resolution);
    return Math.max(
      latest,
      axis === "dates" ? errorNearBarrier(lattice, resolution) : 0,
      hasThird ? changeAlong(axis, step(resolution, axis, -1)) / FASTEST_FALL[axis] : 0,
    );
  };
  const wholeError = (): number =>
    corrections.reduce((sum, [change]) => sum + Math.abs(change), errorAlong("prices") + errorAlong("dates"));
  for (;;) {
    const isOver = (next: Resolution): boolean => !isDear(next) || wholeError() > DEAR_SLACK * tolerance;
    // Too few prices make the extrapolation over dates look wrong too, so they are mended first.
    const axis = (["prices", "dates"] as const).find(
      (one) =>
        errorAlong(one) > 0 &&
        isWorthIt(errorAlong(one), step(resolution, one), isOver(step(resolution, one)) ? SHARE : Infinity),
    );
    if (!axis) break;
    resolution = step(resolution, axis);
    // The error of the nodes builds up from step to step, so more dates may need more of them.
    if (axis === "dates") corrections[1] = settle("nodes");
  }

  const parts = [lattice.value(resolution, x), ...corrections];
  return {
    resolution,
    profile: sumOfProfiles(
      parts,
      parts.map(() => 1),
    ),
    error: wholeError(),
  };
}

/** The errors in delta and gamma, for a spot of 1: what the last doublings of the prices and the dates changed in them. */
export function slopeErrors(
  lattice: Lattice,
  resolution: Resolution,
  x: number,
): [delta: number, gamma: number] {
  const axes = lattice.plan.powers ? (["prices", "dates"] as const) : (["prices"] as const);
  const finest = lattice.smoothValue(resolution, x);
  const changes = axes.map((axis) =>
    sumOfProfiles([finest, lattice.smoothValue({ ...resolution, [axis]: resolution[axis] - 1 }, x)], [1, -1]),
  );
  return [
    sumOver(changes, ([, slope]) => Math.abs(slope)),
    sumOver(changes, ([, slope, curvature]) => Math.abs(curvature - slope)),
  ];
}
