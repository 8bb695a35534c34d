/** Monte Carlo, for any contract under any model that has paths. The same arguments always give the same result. */
import { cachedByIdentity } from "../../common/cache.js";
import { attempt, TclError } from "../../common/errors.js";
import { type Instrument, pathTimesOf, productOf } from "../../instruments/instrument.js";
import type { Model } from "../../models/model.js";
import {
  type Case,
  type EngineSettings,
  type Noisy,
  type Solution,
  type Solver,
  type WeightedSum,
} from "../engine.js";
import type { Greek } from "../measures.js";
import { atTheMoneyVol, type VegaBumps, vegaBumps } from "../vega-bumps.js";
import { earlyExercise } from "./early-exercise.js";
import { inBatches, meetsAim, refined, type Refinement, usualSize } from "./noise.js";
import { DEFAULT_SEED, MOST_STEPS, PathSource, requireAffordable } from "./paths.js";
import { type PathContract, Simulation, STEP_COST } from "./simulation.js";

/**
 * By default a price takes about this many steps, in a number of paths that is a power of 2 within these bounds.
 * The number then seldom changes with the market or the model, so that scenarios share their paths.
 */
const USUAL = { steps: 6e6, leastPaths: 2 ** 13, mostPaths: 2 ** 17 };

/** The paths double, within this many steps, until the error is under this share of the spot or the notional. Each noisy Greek may take as many. */
const GOAL = { error: 1e-3, steps: MOST_STEPS / 6 };

/** Where biases leave no room under the goal, the noise is still brought down to this share of it. */
const LEAST_NOISE = 0.3;

/** A standard error from fewer paths than this is itself too uncertain to report. */
const FEWEST_PATHS = 100;

/** Vega's bump, as a share of the variance. It is wide, as paths that jump stay only partly common under it. */
const VARIANCE_STEP = 0.1;

/**
 * A state that reverts quickly moves the at-the-money vol by a small share of what the same bump does under
 * Black–Scholes, so vega is a small change over a small move. If it is noisy, it takes this step, which moves the vol no
 * further than the usual one does there. The bias is that of a price that goes as 1/√variance: 5/8 of the step squared.
 */
const WIDE = { mostResponse: 1 / 3, step: 0.3, bias: 0.056 };

function usualPaths(stepsEach: number): number {
  const paths = 2 ** Math.round(Math.log2(USUAL.steps / stepsEach));
  return Math.min(Math.max(paths, USUAL.leastPaths), USUAL.mostPaths);
}

function extendToGoal(simulation: Simulation, stepsEach: number): void {
  const goal = GOAL.error * simulation.size;
  while (2 * simulation.paths * stepsEach <= GOAL.steps) {
    const { error, noise } = simulation.result();
    if (error < goal || noise < LEAST_NOISE * goal) return;
    simulation.extendTo(2 * simulation.paths);
  }
}

function onPaths({ instrument, curves }: Case): PathContract {
  const product = productOf(instrument);
  const right = product.earlyExercise?.(instrument);
  if (right) return earlyExercise(right, curves);
  return {
    times: pathTimesOf(instrument, curves),
    payoffIn: (context) => product.payoff(instrument, context),
  };
}

/** The paths on which a contract was priced, from which its Greeks start. */
interface Priced {
  readonly simulation: Simulation;
  readonly paths: number;
  readonly seed: number;
  /** Set where the count of paths was asked for, so that no more are drawn. */
  readonly isFixed: boolean;
}

function refinementOf({ paths, isFixed }: Priced, stepsEach: number): Refinement {
  return { paths, mostPaths: isFixed ? paths : GOAL.steps / stepsEach };
}

function slopesOf(priced: Priced, greeks: readonly ("delta" | "gamma")[]): Partial<Solution> {
  const { simulation } = priced;
  const found = refined(
    greeks.map((greek) => [(paths) => simulation.extendTo(paths).slope(greek), usualSize(greek, simulation)]),
    refinementOf(priced, simulation.steps),
  );
  return Object.fromEntries(
    found.flatMap(({ mean, standardError }, i) => [
      [greeks[i], mean],
      [`${greeks[i]}Error`, standardError],
    ]),
  );
}

/** A Greek that is a sum of revaluations, which are all drawn on the same streams. */
function differenceOf(priced: Priced, greek: Greek, { output, terms, constant }: WeightedSum): Noisy {
  const simulations = terms.map(({ model, item }) => {
    const contract = onPaths(item);
    const source = new PathSource(model, item.curves, contract.times, priced.seed);
    requireAffordable(priced.paths, source.steps, FEWEST_PATHS, contract.trainingPaths);
    return new Simulation(model, item.curves, source, contract, output === "delta");
  });
  const figureOf = (each: Simulation): number =>
    output === "price" ? each.price() : each.slope(output).mean;
  const estimator = inBatches(simulations, () =>
    simulations.reduce((sum, each, i) => sum + terms[i].weight * figureOf(each), constant),
  );
  const stepsEach = simulations.reduce((sum, { steps }) => sum + steps, 0);
  return refined([[estimator, usualSize(greek, priced.simulation)]], refinementOf(priced, stepsEach))[0];
}

function vegaOf(priced: Priced, model: Model, item: Case): Partial<Solution> {
  const { maturity } = item.instrument;
  const over = ({ down, up, volChange }: VegaBumps, on: Priced): Noisy => {
    const terms = [
      { weight: -1 / volChange, model: down, item },
      { weight: 1 / volChange, model: up, item },
    ];
    return differenceOf(on, "vega", { output: "price", terms, constant: 0 });
  };
  const bumps = vegaBumps(model, maturity, VARIANCE_STEP);
  if (Number.isNaN(bumps.volChange)) return { vega: NaN };
  const response = Math.abs(bumps.volChange) / (VARIANCE_STEP * atTheMoneyVol(model, maturity));
  const canWiden = response < WIDE.mostResponse;
  const narrow = over(bumps, canWiden ? { ...priced, isFixed: true } : priced);
  if (!canWiden || meetsAim(narrow, usualSize("vega", priced.simulation)))
    return { vega: narrow.mean, vegaError: narrow.standardError };
  const wide = vegaBumps(model, maturity, WIDE.step);
  if (Number.isNaN(wide.volChange)) return { vega: narrow.mean, vegaError: narrow.standardError };
  const { mean, standardError } = over(wide, priced);
  return { vega: mean, vegaError: Math.hypot(standardError, WIDE.bias * (mean || 0)) };
}

function solve(model: Model, item: Case, greeks: readonly Greek[], settings: EngineSettings): Solution {
  const { curves, like } = item;
  // A revaluation meets the very paths that the valuation did.
  const { seed = DEFAULT_SEED, paths: asked = like?.resolution as number | undefined } = settings;
  const slopes = (["delta", "gamma"] as const).filter((greek) => greeks.includes(greek));
  const contract = onPaths(item);
  const source = new PathSource(model, curves, contract.times, seed);
  const paths = asked ?? usualPaths(source.steps);
  // Vega values the contract twice more.
  requireAffordable(
    paths,
    source.steps * (greeks.includes("vega") ? 3 : 1),
    FEWEST_PATHS,
    contract.trainingPaths,
  );

  const simulation = new Simulation(model, curves, source, contract, slopes.length > 0).extendTo(paths);
  if (asked === undefined) extendToGoal(simulation, source.steps);
  // The price is read before any Greek draws more paths, so that it is the same with Greeks and without.
  const { price, error } = simulation.result();
  const priced = { simulation, paths: simulation.paths, seed, isFixed: asked !== undefined };
  const vega = greeks.includes("vega") ? attempt(() => vegaOf(priced, model, item)) : {};
  return {
    price,
    error,
    method: "simulation",
    ...slopesOf(priced, slopes),
    ...(vega instanceof TclError ? { vega: NaN } : vega),
    resolution: priced.paths,
    sumOf: greeks.length > 0 ? (greek, sum) => differenceOf(priced, greek, sum) : undefined,
  };
}

/** A contract costs the same on any market, so a grid works it out once. */
const costsUnder = cachedByIdentity<Model, WeakMap<Instrument, number>>(() => new WeakMap());

function costOf(model: Model, item: Case): number {
  const known = costsUnder(model);
  if (!known.has(item.instrument)) {
    const steps = attempt(() => new PathSource(model, item.curves, onPaths(item).times, DEFAULT_SEED).steps);
    known.set(item.instrument, typeof steps === "number" ? usualPaths(steps) * steps * STEP_COST : 0);
  }
  return known.get(item.instrument)!;
}

export const SIMULATION: Solver = {
  supports: () => true,
  cost: costOf,
  // A standard error is no bound, so nothing can be promised of a simulated price.
  promise: 0,
  batchOf: (_, item) => item,
  solve: (model, cases, greeks, settings) =>
    cases.map((item) => attempt(() => solve(model, item, greeks, settings))),
};
