/** A simulated Greek is measured against its own noise. It gets more paths while that is large, and is refused if it stays so. */
import { SQRT_TWO_PI } from "../../math/special/normal.js";
import type { Noisy } from "../engine.js";
import { type Greek, isShiftGreek, modelGreekBeside } from "../measures.js";
import type { Simulation } from "./simulation.js";

/** The standard error that is aimed for, and the most that is shown, as shares of the Greek. At five errors its sign is sure. */
const NOISE = { aim: 0.1, most: 0.2 };

/** A Greek of 0 is all noise on any number of paths. So one under this share of an at-the-money option's counts as that much. */
const SMALL_GREEK = 0.05;

/**
 * The first paths are cut into this many parts, which makes a standard error good to about a seventh. The first batch
 * takes several, as controls that are fitted on very few paths would overstate the noise.
 */
const PARTS = { all: 32, inFirstBatch: 4 };

/** Roughly the Greek of an at-the-money option on the contract's size. A parameter's is for a change of all of itself. */
export function usualSize(greek: Greek, { size, spot, maturity, deviation, model }: Simulation): number {
  const price = (size * deviation) / SQRT_TWO_PI;
  if (typeof greek === "object") return price / (Math.abs(model.values[greek.parameter]) || Infinity);
  const vega = (price * Math.sqrt(maturity)) / deviation;
  const usual: Partial<Record<typeof greek, number>> = {
    delta: size / (2 * spot),
    gamma: price / (deviation * spot) ** 2,
    vega,
    theta: price / (2 * maturity),
    rho: (size * maturity) / 2,
    vanna: vega / (deviation * spot),
  };
  return usual[isShiftGreek(greek) ? modelGreekBeside(greek) : greek] ?? 0;
}

const scaleOf = (mean: number, usual: number): number => Math.max(Math.abs(mean), SMALL_GREEK * usual);

export function meetsAim({ mean, standardError }: Noisy, usual: number): boolean {
  return standardError <= NOISE.aim * scaleOf(mean, usual);
}

/** A Greek on some count of paths. The counts that it is asked for never fall. */
export type Estimator = (paths: number) => Noisy;

export interface Refinement {
  readonly paths: number;
  readonly mostPaths: number;
}

/**
 * Doubles the paths until each Greek meets the aim. Each stops on its own, so that none depends on which others were
 * asked for. A mean is NaN where the noise is still too much of it.
 */
export function refined(
  greeks: readonly (readonly [estimator: Estimator, usual: number])[],
  { paths: first, mostPaths }: Refinement,
): Noisy[] {
  const last = first * 2 ** Math.max(Math.floor(Math.log2(mostPaths / first)), 0);
  const settled = greeks.map((): Noisy | undefined => undefined);
  for (let paths = first; settled.includes(undefined); paths *= 2) {
    greeks.forEach(([estimator, usual], i) => {
      if (settled[i]) return;
      const { mean, standardError } = estimator(paths);
      const scale = scaleOf(mean, usual);
      // No time is spent on a Greek that the last count could not save, even if it is an error larger than it seems.
      const canBeSaved = standardError * Math.sqrt(paths / last) <= NOISE.most * (scale + standardError);
      if (paths < last && !meetsAim({ mean, standardError }, usual) && canBeSaved) return;
      settled[i] = { mean: standardError <= NOISE.most * scale ? mean : NaN, standardError };
    });
  }
  return settled as Noisy[];
}

/**
 * Estimates a figure of several simulations on the same streams, such as a difference of their prices. Each has its own
 * controls, so the noise is found from how the figure changes from one batch of paths to the next.
 */
export function inBatches(simulations: readonly Simulation[], figure: () => number): Estimator {
  const batches: { readonly paths: number; readonly sum: number }[] = [];
  let [count, mean, batchSize] = [0, 0, 0];
  return (paths) => {
    batchSize ||= Math.ceil(paths / PARTS.all);
    while (count < paths) {
      const [countBefore, sumBefore] = [count, count * mean];
      count = Math.min(count + batchSize * (count === 0 ? PARTS.inFirstBatch : 1), paths);
      for (const simulation of simulations) simulation.extendTo(count);
      mean = figure();
      batches.push({ paths: count - countBefore, sum: count * mean - sumBefore });
    }
    for (const simulation of simulations) simulation.requireSound();
    const squares = batches.reduce((total, batch) => total + (batch.sum - batch.paths * mean) ** 2, 0);
    // The batches' own mean takes up this share of their spread.
    const lost = batches.reduce((total, batch) => total + (batch.paths / count) ** 2, 0);
    return { mean, standardError: Math.sqrt(squares / (1 - lost)) / count };
  };
}
