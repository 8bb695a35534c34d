/**
 * The integrand's derivative in a parameter p is ∂K/∂p times the integrand, so it needs no segments of its own.
 * A fit needs few digits of ∂K/∂p, so it is a finite difference, taken on the model's sketch where it has one.
 */
import { isUnmoved } from "../../../models/composed/summand-transform.js";
import type { Transform } from "../../../models/transform.js";
import type { Expansion, NodeSolution } from "./contour.js";
import { cumulantsAt, LOOSEST_SOLVER_TOLERANCE } from "./nodes.js";
import { weightedCoefficients } from "./segment.js";
import { sparseNodesFor } from "./sparse-nodes.js";

/** The model with one parameter moved by `step`. */
export interface Bump {
  readonly transform: Transform;
  readonly step: number;
}

/** Two transforms whose difference is a bump's change in K. */
interface Change {
  readonly before: Transform;
  readonly after: Transform;
  readonly step: number;
}

/** The error allowed in interpolating K, as a multiple of a segment's tolerance. Five times more misleads a fit in its far wings. */
const DERIVATIVE_SLACK = 2000;

/** A solver's error is nearly the same before and after a small bump, and cancels. So it may be this many times larger. */
const SOLVER_SLACK = 1e4;

/** For each bump, the derivative's coefficients by tenor and segment. */
export function derivativesOf(expansion: Expansion, bumps: readonly Bump[]): number[][][][] {
  const changes = bumps.map((bump) => changeOf(expansion.transform, bump));
  const derivatives = bumps.map(() => expansion.integrands.map((): number[][] => []));
  for (const solution of expansion.solutions) {
    differentiate(expansion, solution, changes).forEach((bySegment, bump) =>
      solution.kept.forEach(({ tenor, index }, i) => (derivatives[bump][tenor][index] = bySegment[i])),
    );
  }
  return derivatives;
}

/** The parts of a sum that a bump leaves alone cancel unsolved. */
function changeOf(transform: Transform, { transform: bumped, step }: Bump): Change {
  const { parts = [] } = transform;
  const { parts: bumpedParts = [] } = bumped;
  const moved = [...parts.keys()].filter((i) => !isUnmoved(parts[i], bumpedParts[i]));
  const [before, after] = moved.length === 1 ? [parts[moved[0]], bumpedParts[moved[0]]] : [transform, bumped];
  return { before, after, step };
}

/** For each change, the derivative's coefficients on each segment that the solution made. */
function differentiate(
  { transform, contour, integrands }: Expansion,
  { nodes, horizon: exact, kept }: NodeSolution,
  changes: readonly Change[],
): number[][][] {
  const segments = kept.map(({ tenor, index }) => integrands[tenor].segments[index]);
  const sparse = sparseNodesFor(segments, DERIVATIVE_SLACK * contour.tolerance);
  const chosen = sparse.chosen.map((node) => nodes[node]);
  const times =
    kept.length === exact.count ? exact.times : Float64Array.from(kept, ({ tenor }) => exact.times[tenor]);
  const tolerance = Math.min(SOLVER_SLACK * exact.tolerance, LOOSEST_SOLVER_TOLERANCE);
  const horizon = { times, count: kept.length, start: exact.start, tolerance };
  const positions = [...kept.keys()];

  // A closed form does not depend on the tolerance, so the segments already hold its values before the bump.
  const known = new Map<Transform, number[][]>();
  if (!transform.isCostly)
    known.set(
      transform,
      segments.map((segment) => sparse.atChosen(segment)),
    );

  const solved = (before: Transform, after: Transform): [unbumped: number[][], bumped: number[][]] => {
    if (!known.has(before)) known.set(before, cumulantsAt(before, chosen, horizon, positions));
    return [known.get(before)!, cumulantsAt(after, chosen, horizon, positions)];
  };
  // A sum is finite only if every summand is.
  const isFinite = (cumulants: number[][]): boolean =>
    cumulants.every((values) => Number.isFinite(chosen.reduce((sum, _, node) => sum + values[2 * node], 0)));

  return changes.map(({ before, after, step }) => {
    // A sketch moves as its model does, but it can fail at frequencies where the model still has a value.
    const sketched = before.sketch && after.sketch && solved(before.sketch, after.sketch);
    const [unbumped, bumped] = sketched?.every(isFinite) ? sketched : solved(before, after);
    return bumped.map((values, i) =>
      weightedCoefficients(segments[i], sparse.slopeFrom(unbumped[i], values, step), values),
    );
  });
}
