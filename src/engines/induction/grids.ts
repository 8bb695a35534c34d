/** A plan on a grid: refined until it settles, or valued again on the grid of an earlier valuation. */
import type { Clock } from "../../instruments/mesh.js";
import type { Plan, Profile } from "../../instruments/plan.js";
import { type Model, stateNames, transformOf } from "../../models/model.js";
import { baseModelOf, scheduleOf } from "../../models/schedule/scheduled-model.js";
import type { Transform } from "../../models/transform.js";
import { Declined, type Precedent, type Solution } from "../engine.js";
import { deviationOf, firstSpan } from "./first-span.js";
import { type GridLayout, Lattice, type Resolution } from "./lattice.js";
import { firstResolution, refine, type Refined } from "./refinement.js";
import type { Span } from "./series.js";
import { stateRange } from "./state-nodes.js";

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
  /** For Greeks: see ripple.ts. */
  readonly blur?: number;
}

export function clockOf(model: Model): Clock {
  const schedule = scheduleOf(model);
  return { readingAt: (time) => schedule.baseTime(time), timeAt: (reading) => schedule.timeAt(reading) };
}

/**
 * A jump past an end of the grid is reflected, and loses value, which makes exercise look better than it is. Under a heavy
 * lower tail a put is therefore best held in shares, as a call is, since that damps the tail; and likewise a call in cash.
 * What exercise gains then grows as eˣ towards that end, so the end must be no further than this.
 */
const FURTHEST_DAMPED_END = 4;
/** The other unit is taken where its grid is narrower by this factor. */
const NARROWER = 0.95;

function spanFor(transform: Transform, plan: Plan, spread: number): Pick<GridLayout, "span" | "tilt"> {
  const events = plan.events(plan.powers?.length ?? 0);
  const under = (tilt: number): Span => firstSpan(transform, { ...plan, tilt }, events.length, spread);
  const own = { span: under(plan.tilt), tilt: plan.tilt };
  if ("levels" in events[0]) return own;
  const span = under(1 - plan.tilt);
  const end = plan.tilt === 0 ? -span.lowest : span.lowest + span.width;
  return span.width < NARROWER * own.span.width && end < FURTHEST_DAMPED_END
    ? { span, tilt: 1 - plan.tilt }
    : own;
}

/** The value will be read from starts up to `spread` from x = 0. */
export function newLattice(model: Model, plan: Plan, spread: number = 0): Lattice {
  const [transform, { maturity }] = [transformOf(model), plan];
  const process = transform.oneState!;
  return new Lattice(process, plan, {
    ...spanFor(transform, plan, spread),
    states: stateRange(process, process.clock?.(maturity) ?? maturity),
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
  const { resolution, blur } = like.resolution as SolvedGrid;
  return lattice.value(resolution, x, blur);
}

/** How a solution on this grid is valued again. Half the prices will do for vega, which is checked on fewer still, and on more nodes. */
export function precedents(grid: SolvedGrid): Pick<Solution, "resolution" | "forVega"> {
  const rough = { ...grid.resolution, prices: grid.resolution.prices - 1 };
  const checks = [{ ...rough, prices: rough.prices - 1 }];
  if (grid.lattice.process.state !== undefined) checks.push({ ...rough, nodes: rough.nodes + 1 });
  return { resolution: grid, forVega: [rough, ...checks].map((resolution) => ({ ...grid, resolution })) };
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

/** With its coarser checks and the finer passes that some strikes need, a value takes about this many of its first pass. */
const PASSES_TO_SETTLE = 7;

/** Roughly the milliseconds that a new lattice takes to settle. */
export function timeToSettle(lattice: Lattice): number {
  return PASSES_TO_SETTLE * (lattice.cost(firstResolution(lattice)) + lattice.equationsCost);
}
