/** The bound on the work that American and exotic positions may ask of one call. */
import { cachedByValue } from "../common/cache.js";
import { badInput } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import { withRateShift } from "../curves/moves.js";
import { isSensitivity, type Measure } from "../engines/measures.js";
import type { Model } from "../models/model.js";
import type { Scenario } from "../valuation/moves.js";
import { costOf } from "../valuation/routing.js";
import type { Holding } from "./position.js";

/** In the engines' milliseconds. It allows a thousand usual valuations by induction or simulation. */
const MOST_COST = 250_000;
/** Greeks take about this many valuations. */
const GREEK_COST = 3;

/** Refuses, before any of it is done, work that would keep a sheet busy for many minutes. */
export function checkWork(
  model: Model,
  curves: Curves,
  holdings: readonly Holding[],
  scenarios: readonly Scenario[],
  measures: readonly Measure[],
): void {
  // A rate shift can make early exercise pay, and so change a position's engine.
  const costAtRate = cachedByValue(scenarios.length, (rate: number) => {
    const shifted = withRateShift(curves, Number.isFinite(rate) ? rate : 0);
    return costOf(
      model,
      holdings.map(({ instrument }) => ({ instrument, curves: shifted })),
    );
  });
  const cost =
    scenarios.reduce((sum, { rate = 0 }) => sum + costAtRate(rate), 0) *
    (measures.some(isSensitivity) ? GREEK_COST : 1);
  if (cost <= MOST_COST) return;
  const most = Math.floor((scenarios.length * MOST_COST) / cost);
  const mend = most > 1 ? `Use a grid of at most ${most} cells, or split` : "Split";
  throw badInput(
    `positions: the rows that need a grid or a simulation are too much work for one formula. ${mend} the book among several formulas.`,
  );
}
