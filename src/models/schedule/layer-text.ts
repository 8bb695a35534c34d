/**
 * One period of a layer as a cell shows it: "diffusion 0.0018 | -10% x 0.31 | +2.5% x 14". That is the diffusion's
 * variance, and then each jump's median change in the price with the number expected in a year. A move on news is "±8% once".
 */
import { type Cell, describeCell } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { moveIn } from "./layer.js";
import { Schedule } from "./schedule.js";

/** Each size's rate in one period. The diffusion's size is 0, and the size of any move on news has the key "news". */
export type LayerRates = ReadonlyMap<number | "news", number>;

/** In the log price. A larger jump up would overflow the transform long before it fitted anything. */
const LARGEST_JUMP = 3;
/** The work of every price grows with the number of sizes. A fit uses half as many at the most. */
const MOST_SIZES = 64;

const NUMBER = String.raw`((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`;
const DIFFUSION = new RegExp(String.raw`^diffusion\s*${NUMBER}$`, "i");
const JUMPS = new RegExp(String.raw`^([-+−]?)([\d.]+)\s*%\s*[x×*]\s*${NUMBER}$`, "i");
const NEWS = /^(?:±|\+\/?-)\s*([\d.]+)\s*%\s*once$/i;

const inPercent = (size: number): string => `${Number((100 * size).toPrecision(12))}%`;

function partIn(text: string): [size: number | "news", rate: number] {
  const [, move] = NEWS.exec(text) ?? [];
  if (move) return ["news", Number(`${move}e-2`)];
  const [, variance] = DIFFUSION.exec(text) ?? [];
  if (variance) return [0, Number(variance)];
  const [, sign = "", percent, rate] = JUMPS.exec(text) ?? [];
  return [Math.log1p(Number(`${sign.replace("−", "-")}${percent}e-2`)) || NaN, Number(rate)];
}

/** `name` is the row's, for the message. */
export function layerRatesIn(name: string, cell: Cell): LayerRates {
  const parts = String(cell)
    .split("|")
    .map((part) => partIn(part.trim()));
  const rates = new Map(parts);
  if (
    rates.size === parts.length &&
    parts.every(([size, rate]) => Math.abs(size === "news" ? rate : size) <= LARGEST_JUMP && rate < Infinity)
  )
    return rates;
  throw badInput(
    `model: ${name} is ${describeCell(cell)}. Give a variance, then each jump's size once with its number a year, as in diffusion 0.002 | -10% x 0.3.`,
  );
}

/** The layer with these rates in the periods that end at the knots. A size that never runs is left out. */
export function layerOf(
  knots: readonly number[],
  periods: readonly LayerRates[],
): Pick<Schedule, "layer" | "news"> {
  const sizes = new Set(
    periods.flatMap((rates) =>
      [...rates].flatMap(([size, rate]) => (size !== "news" && rate > 0 ? size : [])),
    ),
  );
  if (sizes.size > MOST_SIZES)
    throw badInput(`model: a layer may have up to ${MOST_SIZES} sizes of jump. Use fewer.`);
  const calendar = new Schedule(knots, []);
  const news = periods.map((rates, period) => (rates.get("news") ?? 0) ** 2 / calendar.lengthOf(period));
  if (news.at(-1))
    throw badInput(
      "model: the last period goes on for ever, so it cannot hold a move on news. Add a later pace.",
    );
  return {
    layer: [...sizes]
      .sort((a, b) => a - b)
      .map((size) => ({ size, rates: periods.map((rates) => rates.get(size) ?? 0) })),
    news: news.some(Boolean) ? news : [],
  };
}

export function layerRatesOf(schedule: Schedule, period: number): LayerRates {
  const rates = new Map<number | "news", number>(
    schedule.layer.map(({ size, rates }) => [size, rates[period]]),
  );
  return rates.set("news", moveIn(schedule, period));
}

/** It always opens with the diffusion, since a cell that opened with a sign would be taken for a formula. */
export function layerText(rates: LayerRates): string {
  const jumps = [...rates]
    .filter(([size, rate]) => size !== 0 && rate > 0)
    .map(([size, rate]) =>
      size === "news"
        ? `±${inPercent(rate)} once`
        : `${size > 0 ? "+" : ""}${inPercent(Math.expm1(size))} x ${rate}`,
    );
  return [`diffusion ${rates.get(0) ?? 0}`, ...jumps].join(" | ");
}
