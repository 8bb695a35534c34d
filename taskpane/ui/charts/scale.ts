// From values to pixels, with round ticks.

import { ticks } from "d3-array";

export type Format = (value: number) => string;

/** Chooses about `count` ticks from `low` to `high`. */
export type Ticks = (low: number, high: number, count: number) => number[];

export interface Scale {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** Values that differ by less than this share of their size differ only by rounding. */
const FLAT_TOLERANCE = 1e-6;
/** The room left at each end of an axis: a share of the values' range or, if they are flat, of their size. */
const PADDING = { ofRange: 0.04, ofSize: 0.1 };

/** Spreads `values` over the pixels from `start` to `end`, with about `count` ticks and a margin at each end. */
export function linearScale(
  values: readonly number[],
  start: number,
  end: number,
  count: number,
  ticksOf: Ticks = ticks,
): Scale {
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const greatest = values.reduce((a, b) => Math.max(a, b), least);
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  // A line that is flat but for rounding must not be magnified into a shape.
  const isFlat = greatest - least <= FLAT_TOLERANCE * size;
  const padding = isFlat ? PADDING.ofSize * size || 1 : PADDING.ofRange * (greatest - least);
  const [low, high] = [least - padding, greatest + padding];
  return {
    ticks: ticksOf(low, high, count),
    at: (value) => start + ((end - start) * (value - low)) / (high - low),
  };
}
