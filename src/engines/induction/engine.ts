/**
 * Backward induction, for every contract that has a plan or early exercise, under every Lévy process and every model
 * with one affine state. docs/theory/induction.md has the method.
 */
import { attempt, orThrow } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { productOf } from "../../instruments/instrument.js";
import { type Contract, optionOn } from "../../instruments/option.js";
import type { Plan, Profile } from "../../instruments/plan.js";
import { type Model, transformOf } from "../../models/model.js";
import type { Case, EngineSettings, Solution, Solver } from "../engine.js";
import { greeksOf } from "../fourier/greeks/greeks.js";
import { priceOptions } from "../fourier/prices.js";
import { bandKey, bandCost, solveBand } from "./early-exercise.js";
import {
  clockOf,
  latticeLike,
  newLattice,
  precedents,
  profileLike,
  settled,
  type SolvedGrid,
  timeToSettle,
} from "./grids.js";
import { Lattice, type Resolution } from "./lattice.js";
import { slopeErrors } from "./refinement.js";

/** Nearer than this many deviations of a step to a continuous barrier, delta and gamma are those of the dates instead. */
const LEAST_CLEARANCE = 1.5;

function planOf(model: Model, { instrument, curves }: Case): Plan | undefined {
  return productOf(instrument).plan?.(instrument, curves, clockOf(model));
}

function europeanPrice(model: Model, curves: Curves, contract: Contract): number {
  return orThrow(priceOptions(model, [optionOn(curves, contract)])[0]);
}

/** The contract's price, delta and gamma, from its plan's profile. Only a knock-in's slopes cost anything. */
function figuresOf(
  model: Model,
  curves: Curves,
  lattice: Lattice,
  resolution: Resolution,
  profile: Profile,
  wantsSlopes: boolean,
): Record<"price" | "delta" | "gamma", number> {
  const { hedge = [0, 0, 0], subtractedFrom, cashPart } = lattice.plan;
  const { spot } = curves;
  const [price, slope, curvature] = profile.map((part, n) => part + hedge[n]);
  if (cashPart !== undefined) return { price, delta: (price - cashPart) / spot, gamma: 0 };
  const [delta, gamma] =
    lattice.clearance(resolution) < LEAST_CLEARANCE
      ? [NaN, NaN]
      : [slope / spot, (curvature - slope) / spot ** 2];
  if (!subtractedFrom) return { price, delta, gamma };
  const slopes = wantsSlopes
    ? greeksOf(model, [optionOn(curves, subtractedFrom)], ["delta", "gamma"]).flat()
    : [];
  return {
    price: europeanPrice(model, curves, subtractedFrom) - price,
    delta: Number(slopes[0]) - delta,
    gamma: Number(slopes[1]) - gamma,
  };
}

function solvePlan(model: Model, item: Case, wantsSlopes: boolean, { tolerance }: EngineSettings): Solution {
  const [{ curves, like }, plan] = [item, planOf(model, item)!];
  if (like) {
    const grid = like.resolution as SolvedGrid;
    const lattice = latticeLike(grid, model, plan);
    const figures = figuresOf(
      model,
      curves,
      lattice,
      grid.resolution,
      profileLike(like, lattice, 0),
      wantsSlopes,
    );
    return { ...figures, error: 0, method: "induction" };
  }
  const lattice = newLattice(model, plan);
  const { resolution, profile, error } = settled(model, lattice, 0, plan.unit, tolerance);
  const { price, delta, gamma } = figuresOf(model, curves, lattice, resolution, profile, wantsSlopes);
  const [ofDelta, ofGamma] = plan.cashPart === undefined ? slopeErrors(lattice, resolution, 0) : [error, 0];
  const ceiling = plan.ceiling ? europeanPrice(model, curves, plan.ceiling) : Infinity;
  return {
    price: Math.max(Math.min(price, ceiling), plan.floor ?? -Infinity),
    error,
    method: "induction",
    delta,
    gamma,
    deltaError: ofDelta / curves.spot,
    gammaError: ofGamma / curves.spot ** 2,
    ...precedents({ model, lattice, resolution }),
    unmovedPrice: figuresOf(model, curves, lattice, resolution, lattice.value(resolution, 0), false).price,
  };
}

const hasEarlyExercise = ({ instrument }: Case): boolean => !!productOf(instrument).earlyExercise;

export const INDUCTION: Solver = {
  supports: (model, item) =>
    !model.type.hasNoTransform &&
    !!transformOf(model).oneState &&
    (hasEarlyExercise(item) || !!planOf(model, item)),
  cost: (model, item) =>
    hasEarlyExercise(item) ? bandCost(model, item) : timeToSettle(newLattice(model, planOf(model, item)!)),
  promise: 1e-4,
  batchOf: (model, item) => (hasEarlyExercise(item) ? bandKey(model, item) : item),
  solve: (model, cases, greeks, settings) =>
    hasEarlyExercise(cases[0])
      ? solveBand(model, cases, greeks.length > 0, settings)
      : cases.map((item) => attempt(() => solvePlan(model, item, greeks.length > 0, settings))),
};
