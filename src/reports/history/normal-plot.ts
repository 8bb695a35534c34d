// FILTER gives each day's probability of a return below the one observed. If the model is right, these are uniform,
// so their normal quantiles, plotted against those of an even spread, lie on the diagonal.

import { normalQuantile } from "../../math/special/normal.js";
import type { Dot } from "./thinning.js";

export interface NormalPlot {
  /** The expected quantile against the observed one. */
  readonly dots: readonly Dot[];
  /** The days whose probability is 0, 1 or unknown, and so has no quantile. */
  readonly leftOut: number;
}

/** In standard deviations: about a pixel. */
const LEAST_SPACING = 0.025;

/** The tails are sparse and keep every day. Elsewhere a dot that would lie on the one before is dropped. */
export function normalPlot(probabilities: readonly number[]): NormalPlot {
  const sorted = Float64Array.from(probabilities.filter(Number.isFinite)).sort();
  const hasQuantile = (p: number): boolean => p > 0 && p < 1;
  const dots: Dot[] = [];
  sorted.forEach((p, rank) => {
    const expected = normalQuantile((rank + 0.5) / sorted.length);
    const previous = dots.at(-1)?.[0] ?? -Infinity;
    if (hasQuantile(p) && expected - previous >= LEAST_SPACING) dots.push([expected, normalQuantile(p)]);
  });
  return { dots, leftOut: probabilities.length - sorted.filter(hasQuantile).length };
}
