/** Paths for a user to look at. The same arguments always give the same ones. */
import { MOST_CELLS } from "../../common/cells.js";
import { badInput, noAnswer, show } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import type { Model } from "../../models/model.js";
import { onDate } from "../../models/schedule/retiming.js";
import { DEFAULT_SEED, PathSource, requireAffordable } from "./paths.js";

/** Forty years of trading days. */
const MOST_TIMES = 10_080;

/** SIMULATE holds a negative GARCH variance at 0, and refuses when more paths than both of these need that. */
const FAULTY_PATHS = { share: 0.1, count: 10 };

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
  if (times.length > MOST_TIMES)
    throw badInput(
      `times: there are ${times.length}, and a simulation takes at most ${MOST_TIMES}. Give fewer.`,
    );
  if (paths * times.length > MOST_CELLS) {
    throw badInput(
      `paths: ${show(paths, 15)} paths at ${times.length} times are over ${MOST_CELLS} numbers. Ask for at most ${Math.floor(MOST_CELLS / times.length)}, or use fewer times.`,
    );
  }
  const source = new PathSource(onDate(model, curves.date), curves, times, seed);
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
