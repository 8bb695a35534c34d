/**
 * Backward induction, for every contract that has a plan or early exercise, under every Lévy process and every model
 * with one affine state. docs/theory/induction.md has the method.
 */
import { attempt, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { productOf } from "../../instruments/instrument.js";
import { type Contract, optionOn } from "../../instruments/option.js";
import type { Plan, Profile } from "../../instruments/plan.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { european } from "../../instruments/products/european.js";
import { signOf } from "../../instruments/terms.js";
import { type Model, transformOf } from "../../models/model.js";
import { scheduleOf } from "../../models/schedule/scheduled-model.js";
import type { OneState } from "../../models/transform.js";
import {
  type Case,
  Declined,
  type EngineSettings,
  type Solution,
  type Solver,
  usualCost,
} from "../engine.js";
import { greeksOf } from "../fourier/greeks/greeks.js";
import { priceOptions } from "../fourier/prices.js";
import { exercisePlan, heldToMaturity } from "./exercise-plan.js";
import { deviationOf, firstSpan } from "./first-span.js";
import { Lattice, type GridLayout, type Resolution } from "./lattice.js";
import { refine } from "./refinement.js";
import { usualLevel } from "./state-nodes.js";

/** The errors aimed for, as shares of the spot. The promises are 1e-4, and 1e-3 for a continuous barrier. */
const [TOLERANCE, CONTINUOUS_BARRIER_TOLERANCE] = [6e-5, 6e-4];
/** The error of a European price, as a share of the spot. No error is reported as less. */
const LEAST_ERROR = 1e-9;
/** An error over this share of the spot means that the steps were unstable or that the grid could not follow the model. */
const HOPELESS_ERROR = 1e-2;
/** Nearer than this many deviations of a step to a continuous barrier, delta and gamma are those of the dates instead. */
const LEAST_CLEARANCE = 1.5;
/** With no state, a price costs this share of what it does with one. */
const LEVY_COST = 0.2;

/** Where a plan was solved. A revaluation on the same grid has the same error, which a difference then cancels. */
interface SolvedGrid {
  readonly layout: GridLayout;
  readonly resolution: Resolution;
}

function planOf(model: Model, { instrument, curves }: Case): Plan | undefined {
  const [product, { changes }] = [productOf(instrument), scheduleOf(model)];
  const right = product.earlyExercise?.(instrument);
  return right ? exercisePlan(right, curves, changes) : product.plan?.(instrument, curves, changes);
}

function layoutOf(model: Model, process: OneState, plan: Plan): GridLayout {
  const [transform, { maturity }] = [transformOf(model), plan];
  return {
    span: firstSpan(transform, plan, plan.events(plan.powers?.length ?? 0).length),
    level: process.state === undefined ? 0 : usualLevel(process, process.clock?.(maturity) ?? maturity),
    deviation: deviationOf(transform, maturity),
  };
}

function europeanPrice(model: Model, curves: Curves, contract: Contract): number {
  const [price] = priceOptions(model, [optionOn(curves, contract)]);
  if (price instanceof TclError) throw price;
  return price;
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

/** `control` is the exact value of the plan's last event alone, which the same steps must reproduce. */
function onNewGrid(
  model: Model,
  curves: Curves,
  plan: Plan,
  wantsSlopes: boolean,
  { tolerance }: EngineSettings,
  control?: number,
): Solution {
  const process = transformOf(model).oneState!;
  const lattice = new Lattice(process, plan, layoutOf(model, process, plan));
  const aim = tolerance ?? (plan.gap === undefined ? TOLERANCE : CONTINUOUS_BARRIER_TOLERANCE);
  const { resolution, profile, error: ofGrid } = refine(lattice, aim * plan.unit);

  const check = { ...resolution, prices: resolution.prices - 1, dates: Math.max(resolution.dates - 1, 0) };
  const miss =
    control === undefined ? 0 : lattice.roll(check, heldToMaturity(lattice.events(check)))[0] - control;
  const error = Math.max(ofGrid, Math.abs(miss), LEAST_ERROR * plan.unit);
  if (!(error <= HOPELESS_ERROR * plan.unit))
    throw new Declined(
      "#N/A",
      `Backward induction does not settle under this ${model.type.name} at these terms. Try method=simulation.`,
    );

  const { price, delta, gamma } = figuresOf(model, curves, lattice, resolution, profile, wantsSlopes);
  const ceiling = plan.ceiling ? europeanPrice(model, curves, plan.ceiling) : Infinity;
  return {
    price: Math.max(Math.min(price, ceiling), plan.floor ?? -Infinity),
    error,
    method: "induction",
    delta,
    gamma,
    resolution: { layout: lattice.layout, resolution } satisfies SolvedGrid,
    unmovedPrice: figuresOf(model, curves, lattice, resolution, lattice.value(resolution), false).price,
  };
}

/** No option is worth less than the European, and no American less than what exercise pays now. */
function withEarlyExercise(
  model: Model,
  curves: Curves,
  right: EarlyExercise,
  settings: EngineSettings,
): Solution {
  const { type, strike, maturity, dates } = right;
  const plan = exercisePlan(right, curves, scheduleOf(model).changes);
  const slack = LEAST_ERROR * curves.spot;
  const held = europeanPrice(model, curves, right);
  // Exercise never pays if it brings neither more cash nor more shares than it would at maturity.
  const discount = signOf(type) * curves.discount(maturity);
  const [lastCash, lastShares] = [-discount * strike, discount * curves.forward(maturity)];
  const events = plan.events(plan.powers?.length ?? 0);
  const mayPay = events.some(
    ({ exercise: { cash, shares = 0 } }) => cash > lastCash + slack || shares > lastShares + slack,
  );
  // A dividend on the last day makes the last event worth more than the European, which is then no control.
  const control = (events[events.length - 1].exercise.shares ?? 0) > lastShares + slack ? undefined : held;
  const found = mayPay ? onNewGrid(model, curves, plan, true, settings, control) : undefined;

  const now = dates ? 0 : signOf(type) * (curves.spot - strike);
  const isExercised = now > 0 && now >= Math.max(found?.price ?? 0, held);
  if (found && !isExercised && found.price >= held) return found;
  const worth = european(type, strike, isExercised ? 0 : maturity);
  return { price: isExercised ? now : held, error: found?.error ?? slack, method: "induction", worth };
}

function solve(model: Model, item: Case, wantsSlopes: boolean, settings: EngineSettings): Solution {
  const { instrument, curves, like } = item;
  const grid = like?.resolution as SolvedGrid | undefined;
  if (grid) {
    const lattice = new Lattice(transformOf(model).oneState!, planOf(model, item)!, grid.layout);
    const resolution = {
      ...grid.resolution,
      prices: grid.resolution.prices - Number(like?.isRough ?? false),
    };
    const figures = figuresOf(model, curves, lattice, resolution, lattice.value(resolution), wantsSlopes);
    return { ...figures, error: 0, method: "induction" };
  }
  const right = productOf(instrument).earlyExercise?.(instrument);
  return right
    ? withEarlyExercise(model, curves, right, settings)
    : onNewGrid(model, curves, planOf(model, item)!, wantsSlopes, settings);
}

export const INDUCTION: Solver = {
  supports: (model, item) =>
    !model.type.hasNoTransform && !!transformOf(model).oneState && !!planOf(model, item),
  cost: (model, item) => usualCost(item) * (transformOf(model).oneState?.state === undefined ? LEVY_COST : 1),
  promise: 1e-4,
  solve: (model, cases, greeks, settings) =>
    cases.map((item) => attempt(() => solve(model, item, greeks.length > 0, settings))),
};
