/** A Greek as a difference of values after some moves. Each is made as the valuation itself was, so that their errors cancel. */
import { attempt, type Figure, orThrow, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { PAYOFF } from "../engines/closed-form/payoff.js";
import type { Case, Engine, Solution, WeightedSum } from "../engines/engine.js";
import { type Bucket, type Column, type Greek, missingGreek, noisyGreek } from "../engines/measures.js";
import type { Model } from "../models/model.js";
import { spedUp } from "../models/schedule/retiming.js";
import { modelAfter, type Move, type MovedCase } from "./moves.js";
import { resolveSmileMoves } from "./smile-moves.js";
import { afterMoves } from "./standing.js";

export interface Solved {
  readonly item: Case;
  readonly solution: Solution;
}

export type Revalue = (
  model: Model,
  cases: readonly MovedCase[],
  output: Greek,
  method?: "induction",
) => Column;

/** What the differences of some cases share. */
export interface Differ {
  readonly model: Model;
  /** The engine that solved them. */
  readonly engine: Engine;
  readonly revalue: Revalue;
  /** All that were asked for, as each reaches to its neighbours. */
  readonly buckets: readonly Bucket[];
}

/** A Greek is Σ weight × (the change that the move makes). */
export type Stencil = (readonly [weight: number, move: Move])[];

export const central = (span: number, up: Move, down: Move): Stencil => [
  [1 / span, up],
  [-1 / span, down],
];

export interface Difference {
  readonly output: WeightedSum["output"];
  readonly stencil: Stencil;
}

/** `constant + Σ weight × output`, over some moves of one case. */
interface Revaluations {
  readonly output: Greek;
  readonly points: readonly { readonly weight: number; readonly item: MovedCase }[];
  readonly constant?: number;
}

/** A difference under this share of its terms is their rounding. */
const ROUNDING = 1e-14;

/** Σ weight × figure, or the first failure. */
export function weightedSum(
  weights: readonly number[],
  figures: readonly Figure[],
  constant: number = 0,
): Figure {
  let [sum, size] = [constant, Math.abs(constant)];
  for (const [i, figure] of figures.entries()) {
    if (typeof figure !== "number") return figure;
    sum += weights[i] * figure;
    size += Math.abs(weights[i] * figure);
  }
  return Math.abs(sum) <= ROUNDING * size ? 0 : sum;
}

/** The weight that the unmoved value has in a stencil. */
const unmovedWeight = (stencil: Stencil): number => -stencil.reduce((sum, [weight]) => sum + weight, 0);

/** The same sum, with the unmoved value as a point of its own. */
export function withUnmoved(stencil: Stencil, unmoved: Move = {}): Stencil {
  return unmovedWeight(stencil) === 0 ? stencil : [...stencil, [unmovedWeight(stencil), unmoved]];
}

/** A Greek from an engine that makes its own revaluations. It is given the cases after their moves. */
function noisyDifference(
  greek: Greek,
  { model, revalue }: Differ,
  { item, solution }: Solved,
  { output, stencil }: Difference,
): Figure {
  const points = withUnmoved(stencil);
  const legs = resolveSmileMoves(
    model,
    points.map(([, move]) => ({ ...item, move })),
  ).flatMap((resolved, n) =>
    orThrow(resolved).legs.map((leg) => ({ ...leg, weight: points[n][0] * leg.weight })),
  );
  const terms: WeightedSum["terms"][number][] = [];
  let constant = 0;
  for (const { weight, item: leg } of legs) {
    const moved = modelAfter(model, leg.move!);
    const [{ instrument, curves, speed = 1, paid = 0, fault }] = afterMoves(moved, [leg]);
    if (fault) return fault;
    const left = { instrument, curves };
    // A move may settle the contract, which then needs no paths.
    if (PAYOFF.supports(model, left)) constant += weight * Number(revalue(model, [left], output)[0]);
    else terms.push({ weight, model: spedUp(moved, speed), item: left });
    if (output === "price") constant += weight * paid;
  }
  const { mean, standardError } = solution.sumOf!(greek, { output, terms, constant });
  return Number.isNaN(mean) && standardError > 0 ? noisyGreek(greek, standardError) : mean;
}

function revaluationsFor(
  greek: Greek,
  differ: Differ,
  solved: Solved,
  difference: Figure | Difference,
): Figure | Revaluations {
  if (typeof difference === "number" || difference instanceof TclError) return difference;
  const [{ output, stencil }, { engine }, { item, solution }] = [difference, differ, solved];
  if (stencil.some(([weight]) => !Number.isFinite(weight))) return NaN;
  if (solution.sumOf) return noisyDifference(greek, differ, solved, difference);
  const { resolution, forVega, price, unmovedPrice = price } = solution;
  const like = { engine, resolution: (greek === "vega" && forVega?.[0]) || resolution };
  return {
    output,
    points: stencil.map(([weight, move]) => ({ weight, item: { ...item, move, like } })),
    constant: unmovedPrice * unmovedWeight(stencil),
  };
}

/**
 * One Greek of cases that an engine has solved. `differenceFor` says how each is found, or gives it outright. All their
 * revaluations are made together, as they share their models.
 */
export function differencesOf(
  greek: Greek,
  differ: Differ,
  solved: readonly Solved[],
  differenceFor: (solved: Solved, index: number) => Figure | Difference,
): Column {
  const found = solveInGroups(
    solved.map((each, i) => attempt(() => revaluationsFor(greek, differ, each, differenceFor(each, i)))),
    (each) => (typeof each === "number" || each instanceof TclError ? undefined : each.output),
    (group, output) => {
      if (!output) return group as Figure[];
      const sums = group as Revaluations[];
      const cases = sums.flatMap(({ points }) => points.map(({ item }) => item));
      const figures = differ.revalue(differ.model, cases, output).values();
      return sums.map(({ points, constant }) =>
        weightedSum(
          points.map(({ weight }) => weight),
          points.map(() => figures.next().value!),
          constant,
        ),
      );
    },
  );
  return found.map((figure) =>
    typeof figure !== "number" || Number.isFinite(figure) ? figure : missingGreek(greek),
  );
}
