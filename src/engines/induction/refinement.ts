/**
 * Finds a resolution that meets a tolerance, and the error that is left. A value can be wrong in four ways, and each is
 * measured by changing it alone. The width and the nodes are tried on coarser prices, where that is cheap, and
 * what the trial changed is added to the value as a correction.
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

/** No pass may cost more than this, in milliseconds. */
const MOST_WORK = 2000;
/** A pass under this cost is worth making for a tolerance this many times tighter. */
const [SLIGHT_WORK, TIGHTER] = [16, 30];
/** For a premium, a pass over this cost is made only for a large part of an error of this many tolerances, which is near the promise. */
const [DEAR_WORK, DEAR_SLACK] = [50, 1.6];
/** The share of the tolerance that each of the four errors may take. */
const SHARE = 1 / 3;
/** An error falls by at most about this factor at a doubling. If it seems to fall by more, two values agree by chance. */
const FASTEST_FALL = { prices: 8, dates: 4 };
/** A premium's error in the dates is at most this many times what the extrapolation adds to a straight line's. */
const LINEAR_SAFETY = 2;
/** A premium's error ripples along the strikes, by a radian in about this many deviations. Where it crosses 0, its slope shows its size. */
const RIPPLE = 0.05;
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

type Axis = keyof Resolution;

const step = (from: Resolution, axis: Axis, by: number = 1): Resolution => ({
  ...from,
  [axis]: from[axis] + by,
});

const sizeOf = ({ isPremium, layout }: Lattice, [value, slope]: Profile): number =>
  Math.hypot(value, isPremium ? slope * RIPPLE * layout.deviation : 0);

/** The coarser resolution at which a step along one of these axes is tried. */
export function trialFor({ isPremium }: Lattice, at: Resolution, axis: "width" | "nodes"): Resolution {
  // The nodes' error builds up from step to step, and the width's does not.
  if (axis === "width") return { ...at, prices: 0, nodes: 0, dates: Math.max(at.dates - 2, 0) };
  // Coarse prices cannot follow a state near 0, and their noise would roughen a premium along the strikes.
  return { ...at, prices: isPremium ? at.prices - 1 : 0, dates: Math.max(at.dates - 1, 0) };
}

/** What one more step along the axis would change. A change of over `large` is checked on finer prices than the coarsest. */
function correction(
  lattice: Lattice,
  at: Resolution,
  axis: "width" | "nodes",
  x: number,
  large: number,
): Profile {
  if (axis === "nodes" && lattice.process.state === undefined) return [0, 0, 0];
  const changeFrom = (trial: Resolution): Profile =>
    sumOfProfiles([lattice.pass(step(trial, axis), x), lattice.pass(trial, x)], [1, -1]);
  const trial = trialFor(lattice, at, axis);
  const change = changeFrom(trial);
  return axis === "nodes" && trial.prices === 0 && Math.abs(change[0]) > large
    ? changeFrom(step(trial, "prices"))
    : change;
}

/** From what the last steps along the axis changed. */
function errorAlong(lattice: Lattice, at: Resolution, axis: "prices" | "dates", x: number): number {
  const { powers } = lattice.plan;
  if (axis === "dates" && !powers) return 0;
  const [finest, coarser] = [at, step(at, axis, -1)].map((each) => lattice.value(each, x)[0]);
  const hasThird = axis === "prices" || at.dates > powers!.length + 1;
  const before = hasThird
    ? Math.abs(coarser - lattice.value(step(at, axis, -2), x)[0]) / FASTEST_FALL[axis]
    : 0;
  const error = Math.max(Math.abs(finest - coarser), before);
  if (axis === "prices") return error;
  if (!lattice.isPremium) return Math.max(error, errorNearBarrier(lattice, at));
  // Deep in the money a premium is linear in the step, though the coarsest dates may be too few to show it.
  const linear = 2 * lattice.pass(at, x)[0] - lattice.pass(step(at, "dates", -1), x)[0];
  return Math.min(error, LINEAR_SAFETY * Math.abs(finest - linear));
}

/** The value is that from a start at x. */
export function refine(lattice: Lattice, tolerance: number, x: number): Refined {
  let resolution = firstResolution(lattice);
  if (lattice.cost(resolution) > MOST_WORK) {
    throw new Declined(
      "#VALUE!",
      "dates: there are too many for backward induction under this model. Use fewer or evenly spaced dates, or method=simulation.",
    );
  }

  if (lattice.isPremium) {
    const rough = { ...COARSEST, dates: lattice.plan.powers?.length ?? 0 };
    const profile = lattice.value(rough, x);
    const size = Math.max(sizeOf(lattice, profile), Math.abs(lattice.pass(rough, x)[0]));
    if (size < SLIGHT_PREMIUM * tolerance)
      return { resolution: rough, profile, error: 2 * size, isSlight: true };
  }

  const correctionOf = (axis: "width" | "nodes"): Profile =>
    correction(lattice, resolution, axis, x, SHARE * tolerance);
  const errorOf = (axis: Axis): number => {
    if (axis === "prices" || axis === "dates") return errorAlong(lattice, resolution, axis, x);
    return sizeOf(lattice, correctionOf(axis));
  };
  // An error that is cheap to find comes first. Too few prices make the dates look wrong too, and a premium's nodes.
  const axes: Axis[] = lattice.isPremium
    ? ["width", "prices", "nodes", "dates"]
    : ["width", "nodes", "prices", "dates"];
  const isWorthAStep = (axis: Axis): boolean => {
    const next = step(resolution, axis);
    const cost = lattice.cost(next);
    if (!(errorOf(axis) > tolerance * (cost < SLIGHT_WORK ? SHARE / TIGHTER : SHARE))) return false;
    const trials = (["width", "nodes"] as const).map((tried) =>
      lattice.cost(step(trialFor(lattice, next, tried), tried)),
    );
    if (next.width > MOST_WIDENINGS || !(Math.max(cost, ...trials) <= MOST_WORK)) return false;
    if (!lattice.isPremium || cost <= DEAR_WORK) return true;
    const whole = sumOver(axes, errorOf);
    return whole > DEAR_SLACK * tolerance && errorOf(axis) > whole / axes.length;
  };
  for (let axis; (axis = axes.find(isWorthAStep));) resolution = step(resolution, axis);

  const parts = [lattice.value(resolution, x), correctionOf("width"), correctionOf("nodes")];
  return { resolution, profile: sumOfProfiles(parts, [1, 1, 1]), error: sumOver(axes, errorOf) };
}

/** Resolutions that are each a step less fine than this one: what they change in a Greek is its error. */
function coarserThan({ plan }: Lattice, resolution: Resolution): Resolution[] {
  const axes = plan.powers ? (["prices", "dates"] as const) : (["prices"] as const);
  return axes.map((axis) => step(resolution, axis, -1));
}

/** The errors in delta and gamma, for a spot of 1: what coarser grids change in them, and what the blur may hide. */
export function slopeErrors(
  lattice: Lattice,
  resolution: Resolution,
  x: number,
  blur: number = 0,
): [delta: number, gamma: number] {
  const finest = lattice.value(resolution, x, blur);
  const others = coarserThan(lattice, resolution).map((coarser) => lattice.value(coarser, x, blur));
  if (blur > 0) others.push(lattice.value(resolution, x, blur / 2));
  const changes = others.map((other) => sumOfProfiles([finest, other], [1, -1]));
  return [
    sumOver(changes, ([, slope]) => Math.abs(slope)),
    sumOver(changes, ([, slope, curvature]) => Math.abs(curvature - slope)),
  ];
}
