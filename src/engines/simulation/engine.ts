/** Monte Carlo, for any contract under any model that has paths. The same arguments always give the same result. */
import { attempt, TclError } from "../../common/errors.js";
import { pathTimesOf, productOf } from "../../instruments/instrument.js";
import type { Model } from "../../models/model.js";
import { type Case, type EngineSettings, type Solution, type Solver, usualCost } from "../engine.js";
import type { Greek } from "../measures.js";
import { vegaBumps } from "../vega-bumps.js";
import { earlyExercise } from "./early-exercise.js";
import { DEFAULT_SEED, MOST_STEPS, PathSource, requireAffordable } from "./paths.js";
import { type PathContract, Simulation } from "./simulation.js";

/**
 * By default a price takes about this many steps, in a number of paths that is a power of 2 within these bounds.
 * The number then seldom changes with the market or the model, so that scenarios share their paths.
 */
const USUAL = { steps: 6e6, leastPaths: 2 ** 13, mostPaths: 2 ** 17 };

/** The paths double, within this many steps, until the error is under this share of the spot or the notional. */
const GOAL = { error: 1e-3, steps: MOST_STEPS / 6 };

/** Where biases leave no room under the goal, the noise is still brought down to this share of it. */
const LEAST_NOISE = 0.3;

/** A standard error from fewer paths than this is itself too uncertain to report. */
const FEWEST_PATHS = 100;

/** Vega's bump, as a share of the variance. It is wide, as paths that jump stay only partly common under it. */
const VARIANCE_STEP = 0.1;

/** Vega's noise is measured over this many batches. It is withheld if that is over a share of itself and of √T × size/2. */
const VEGA_NOISE = { batches: 8, most: 0.25 };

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

function vegaOf(
  model: Model,
  maturity: number,
  { paths, size }: Simulation,
  simulate: (model: Model) => Simulation,
): number {
  const { down, up, volChange } = vegaBumps(model, maturity, VARIANCE_STEP);
  if (Number.isNaN(volChange)) return NaN;
  const { batches, most } = VEGA_NOISE;
  const simulations = [down, up].map(simulate);
  const soFar = Array.from({ length: batches }, (_, k) => {
    const [low, high] = simulations.map(
      (each) => each.extendTo(Math.ceil((paths * (k + 1)) / batches)).result().price,
    );
    return (high - low) / volChange;
  });
  const vega = soFar[batches - 1];
  const misses = soFar.map((mean, k) => (k + 1) * mean - k * (soFar[k - 1] ?? 0) - vega);
  const noise = Math.hypot(...misses) / Math.sqrt(batches * (batches - 1));
  return noise <= most * Math.max(Math.abs(vega), (size * Math.sqrt(maturity)) / 2) ? vega : NaN;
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

function solve(model: Model, item: Case, greeks: readonly Greek[], settings: EngineSettings): Solution {
  const { instrument, curves, like } = item;
  // A revaluation meets the very paths that the valuation did.
  const { seed = DEFAULT_SEED, paths: asked = like?.resolution as number | undefined } = settings;
  const wantsSlopes = greeks.includes("delta") || greeks.includes("gamma");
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

  const simulation = new Simulation(model, curves, source, contract, wantsSlopes).extendTo(paths);
  if (asked === undefined) extendToGoal(simulation, source.steps);
  const { price, error } = simulation.result();
  const simulate = (bumped: Model): Simulation =>
    new Simulation(bumped, curves, new PathSource(bumped, curves, contract.times, seed), contract, false);
  const vega = greeks.includes("vega")
    ? attempt(() => vegaOf(model, instrument.maturity, simulation, simulate))
    : undefined;
  return {
    price,
    error,
    method: "simulation",
    ...(wantsSlopes && simulation.spotGreeks()),
    vega: vega instanceof TclError ? NaN : vega,
    resolution: simulation.paths,
  };
}

export const SIMULATION: Solver = {
  supports: () => true,
  cost: (_, item) => usualCost(item),
  // A standard error is no bound, so nothing can be promised of a simulated price.
  promise: 0,
  solve: (model, cases, greeks, settings) =>
    cases.map((item) => attempt(() => solve(model, item, greeks, settings))),
};
