/**
 * One period of a layer as a cell shows it: "diffusion 0.0018 | -10% x 0.31 | +2.5% x 14". That is the diffusion's
 * variance, and then each size of jump with the number expected in a year.
 */
import { type Cell, describeCell } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import type { LayerPart } from "./schedule.js";

/** Each size's rate in one period. The diffusion's size is 0. */
export type LayerRates = ReadonlyMap<number, number>;

/** In the log price. A larger jump up would overflow the transform long before it fitted anything. */
const LARGEST_JUMP = 3;
/** The work of every price grows with the number of sizes. A fit uses half as many at the most. */
const MOST_SIZES = 64;

const NUMBER = String.raw`((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`;
const DIFFUSION = new RegExp(String.raw`^diffusion\s*${NUMBER}$`, "i");
const JUMPS = new RegExp(String.raw`^([-+−]?)([\d.]+)\s*%\s*[x×*]\s*${NUMBER}$`, "i");

function partIn(text: string): [size: number, rate: number] {
  const [, variance] = DIFFUSION.exec(text) ?? [];
  if (variance) return [0, Number(variance)];
  const [, sign = "", percent, rate] = JUMPS.exec(text) ?? [];
  return [Number(`${sign.replace("−", "-")}${percent}e-2`) || NaN, Number(rate)];
}

/** `name` is the row's, for the message. */
export function layerRatesIn(name: string, cell: Cell): LayerRates {
  const parts = String(cell)
    .split("|")
    .map((part) => partIn(part.trim()));
  const rates = new Map(parts);
  if (
    rates.size === parts.length &&
    parts.every(([size, rate]) => Math.abs(size) <= LARGEST_JUMP && rate < Infinity)
  )
    return rates;
  throw badInput(
    `model: ${name} is ${describeCell(cell)}. Give a variance, then each jump's size once with its number a year, as in diffusion 0.002 | -10% x 0.3.`,
  );
}

/** The layer with these rates in each period. A size that never runs is left out. */
export function layerOf(periods: readonly LayerRates[]): LayerPart[] {
  const sizes = new Set(periods.flatMap((rates) => [...rates.keys()].filter((size) => rates.get(size))));
  if (sizes.size > MOST_SIZES)
    throw badInput(`model: a layer may have up to ${MOST_SIZES} sizes of jump. Use fewer.`);
  return [...sizes]
    .sort((a, b) => a - b)
    .map((size) => ({ size, rates: periods.map((rates) => rates.get(size) ?? 0) }));
}

export function layerRatesOf(layer: readonly LayerPart[], period: number): LayerRates {
  return new Map(layer.map(({ size, rates }) => [size, rates[period]]));
}

/** It always opens with the diffusion, since a cell that opened with a sign would be taken for a formula. */
export function layerText(rates: LayerRates): string {
  const jumps = [...rates]
    .filter(([size, rate]) => size !== 0 && rate > 0)
    .map(([size, rate]) => `${size > 0 ? "+" : ""}${Number((100 * size).toPrecision(15))}% x ${rate}`);
  return [`diffusion ${rates.get(0) ?? 0}`, ...jumps].join(" | ");
}
