/** Prices and paths by Monte Carlo. The same arguments always give the same result. */
import { MOST_CELLS } from "../../common/cells.js";
import { attempt, badInput, noAnswer, show, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { type Model, requireRiskNeutral } from "../../models/model.js";
import { vegaBumps } from "../vega-bumps.js";
import type { Exotic, ExoticSettings, Valuation } from "../../valuation/old/exotic.js";
import { barrierOption, isBreached } from "./barrier.js";
import { earlyExercise } from "./early-exercise.js";
import { DEFAULT_SEED, MOST_STEPS, PathSource, requireAffordable, requireFewDates } from "./paths.js";
import type { Product } from "./payoff.js";
import { Simulation } from "./price.js";
import { asian, autocall, cliquet, european, lookback } from "./products.js";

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

/** SIMULATE holds a negative GARCH variance at 0, and refuses when more paths than both of these need that. */
const FAULTY_PATHS = { share: 0.1, count: 10 };

function productOf(contract: Exotic, curves: Curves): Product {
  switch (contract.product) {
    case "european":
      return european(contract, curves.spot);
    case "american":
    case "bermudan":
      return earlyExercise(contract, curves);
    case "barrier":
      return barrierOption(contract, curves);
    case "asian":
      return asian(contract, curves.spot);
    case "lookback":
      return lookback(contract, curves.spot);
    case "cliquet":
      return cliquet(contract);
    case "autocall":
      return autocall(contract);
  }
}

function usualPaths(stepsEach: number): number {
  const paths = 2 ** Math.round(Math.log2(USUAL.steps / stepsEach));
  return Math.min(Math.max(paths, USUAL.leastPaths), USUAL.mostPaths);
}

function extendToGoal(simulation: Simulation, size: number, stepsEach: number): void {
  const goal = GOAL.error * size;
  while (2 * simulation.paths * stepsEach <= GOAL.steps) {
    const { error, noise } = simulation.result();
    if (error < goal || noise < LEAST_NOISE * goal) return;
    simulation.extendTo(2 * simulation.paths);
  }
}

function vegaOf(
  model: Model,
  { times, size }: Product,
  paths: number,
  simulate: (model: Model) => Simulation,
): number {
  const maturity = times[times.length - 1];
  if (maturity === 0) return 0;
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

/** The error is the standard error, with every known bias added. */
export function valueBySimulation(
  model: Model,
  curves: Curves,
  contract: Exotic,
  settings: ExoticSettings = {},
): Valuation {
  const { seed = DEFAULT_SEED, greeks = false } = settings;
  const method = "simulation";
  requireRiskNeutral(model.type);
  if (contract.product === "barrier" && isBreached(contract, curves.spot)) {
    if (contract.kind.endsWith("in"))
      return valueBySimulation(model, curves, { ...contract, product: "european" }, settings);
    return { price: contract.rebate ?? 0, error: 0, method, ...(greeks && { delta: 0, gamma: 0, vega: 0 }) };
  }
  if ("dates" in contract && Array.isArray(contract.dates)) requireFewDates("dates", contract.dates.length);

  const product = productOf(contract, curves);
  const source = new PathSource(model, curves, product.times, seed);
  // Vega values the contract twice more.
  const stepsEach = source.steps * (greeks ? 3 : 1);
  const paths = settings.paths ?? usualPaths(source.steps);
  requireAffordable(paths, stepsEach, FEWEST_PATHS, product.trainingPaths);

  const simulation = new Simulation(model, curves, source, product, greeks).extendTo(paths);
  if (settings.paths === undefined) extendToGoal(simulation, product.size, source.steps);
  const { price, error } = simulation.result();
  if (!greeks) return { price, error, method };

  const simulate = (bumped: Model): Simulation =>
    new Simulation(bumped, curves, new PathSource(bumped, curves, product.times, seed), product, false);
  const vega = attempt(() => vegaOf(model, product, simulation.paths, simulate));
  return { price, error, method, ...simulation.spotGreeks(), vega: vega instanceof TclError ? NaN : vega };
}

export interface PathSettings {
  readonly seed?: number;
  /** The volatility is the instantaneous one, annualised. */
  readonly show?: "price" | "volatility";
}

/** A row for each path and a column for each time. A physical model gives real-world paths. */
export function simulatePaths(
  model: Model,
  curves: Curves,
  times: readonly number[],
  paths: number,
  { seed = DEFAULT_SEED, show: shown = "price" }: PathSettings = {},
): number[][] {
  if (times.length === 0) throw badInput("times: there are none. Give at least one, in years from today.");
  const fault = times.find((time) => !(time >= 0 && time < Infinity));
  if (fault !== undefined) throw badInput(`times: one is ${show(fault)}. Give years from today, 0 or more.`);
  requireFewDates("times", times.length);
  if (paths * times.length > MOST_CELLS) {
    throw badInput(
      `paths: ${show(paths, 15)} paths at ${times.length} times are over ${MOST_CELLS} numbers. Ask for at most ${Math.floor(MOST_CELLS / times.length)}, or use fewer times.`,
    );
  }
  const source = new PathSource(model, curves, times, seed);
  requireAffordable(paths, source.steps, 1);
  let faulty = 0;
  return Array.from({ length: paths }, (_, index) => {
    const { prices, variances, isFaulty } = source.draw(index);
    if (isFaulty && ++faulty > Math.max(FAULTY_PATHS.count, FAULTY_PATHS.share * paths)) {
      throw noAnswer(
        `model: its variance goes negative or explodes on over ${100 * FAULTY_PATHS.share}% of paths by then, so they would not be the model's. Use earlier times, raise w, or lower a.`,
      );
    }
    const row = shown === "price" ? Array.from(prices) : Array.from(variances, Math.sqrt);
    if (row.every(Number.isFinite)) return row;
    throw noAnswer(
      shown === "price"
        ? "times: the model's prices overflow by then. Use earlier times or milder parameters."
        : "show: this model's jumps have an infinite variance, so it has no volatility. Only its prices can be drawn; a model with tempered falls has both.",
    );
  });
}
