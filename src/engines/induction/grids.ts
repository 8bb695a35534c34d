/** A plan on a grid: refined until it settles, or valued again on the grid of an earlier valuation. */
import type { Clock, Plan, Profile } from "../../instruments/plan.js";
import { type Model, stateNames, transformOf } from "../../models/model.js";
import { baseModelOf, scheduleOf } from "../../models/schedule/scheduled-model.js";
import { Declined, type Precedent } from "../engine.js";
import { deviationOf, firstSpan } from "./first-span.js";
import { Lattice, type Resolution } from "./lattice.js";
import { firstResolution, refine, type Refined } from "./refinement.js";
import { usualLevel } from "./state-nodes.js";

/** The errors aimed for, as shares of the spot. The promises are 1e-4, and 1e-3 for a continuous barrier. */
const [TOLERANCE, CONTINUOUS_BARRIER_TOLERANCE] = [6e-5, 6e-4];
/** The error of a European price, as a share of the spot. No error is reported as less. */
export const LEAST_ERROR = 1e-9;
/** An error over this share of the spot means that the steps were unstable or that the grid could not follow the model. */
const HOPELESS_ERROR = 1e-2;

/** Where a plan was solved. A revaluation on the same grid has the same error, which a difference then cancels. */
export interface SolvedGrid {
  readonly model: Model;
  readonly lattice: Lattice;
  readonly resolution: Resolution;
}

export function clockOf(model: Model): Clock {
  const schedule = scheduleOf(model);
  return { readingAt: (time) => schedule.baseTime(time), timeAt: (reading) => schedule.timeAt(reading) };
}

/** The value will be read from starts up to `spread` from x = 0. */
export function newLattice(model: Model, plan: Plan, spread: number = 0): Lattice {
  const [transform, { maturity }] = [transformOf(model), plan];
  const process = transform.oneState!;
  return new Lattice(process, plan, {
    span: firstSpan(transform, plan, plan.events(plan.powers?.length ?? 0).length, spread),
    level: process.state === undefined ? 0 : usualLevel(process, process.clock?.(maturity) ?? maturity),
    deviation: deviationOf(transform, maturity),
  });
}

/** Neither the state nor the schedule is in a model's equations, so most Greeks need no new matrices. */
function haveSameEquations(model: Model, other: Model): boolean {
  const [{ type, values }, states] = [baseModelOf(model), stateNames(model.type)];
  return Object.keys(type.parameters).every(
    (name) => states.includes(name) || values[name] === other.values[name],
  );
}

export function latticeLike({ model: before, lattice }: SolvedGrid, model: Model, plan: Plan): Lattice {
  const shared = haveSameEquations(model, before) ? lattice.solved : undefined;
  return new Lattice(transformOf(model).oneState!, plan, lattice.layout, shared);
}

export function profileLike(like: Precedent, lattice: Lattice, x: number): Profile {
  const { resolution } = like.resolution as SolvedGrid;
  const isRough = like.isRough ?? false;
  return lattice.smoothValue({ ...resolution, prices: resolution.prices - Number(isRough) }, x);
}

/** The value from a start at x. Errors are measured against `unit`, and `tolerance` is a share of that. */
export function settled(
  model: Model,
  lattice: Lattice,
  x: number,
  unit: number,
  tolerance?: number,
): Refined {
  const aim = tolerance ?? (lattice.plan.gap === undefined ? TOLERANCE : CONTINUOUS_BARRIER_TOLERANCE);
  const refined = refine(lattice, aim * unit, x);
  if (refined.error <= HOPELESS_ERROR * unit)
    return { ...refined, error: Math.max(refined.error, LEAST_ERROR * unit) };
  throw new Declined(
    "#N/A",
    `Backward induction does not settle under this ${model.type.name} at these terms. Try method=simulation.`,
  );
}

/** Roughly the milliseconds that a new lattice takes to settle. */
export function timeToSettle(model: Model, lattice: Lattice): number {
  return lattice.timeOf(firstResolution(lattice), !!transformOf(model).isCostly);
}
