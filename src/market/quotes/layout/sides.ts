/** Tells the calls' columns from the puts', where both stand side by side under the same names. */
import { numberIn } from "../../../common/cells.js";
import { groupBy } from "../../../common/groups.js";
import type { OptionType } from "../chain.js";
import type { Ledger } from "../../ledger.js";
import { median, sum } from "../../../math/statistics.js";
import { PRICE_FIELDS } from "../table.js";
import { CHOSEN_BY_USER, type Column, QUOTE_FIELDS } from "./columns.js";
import { readSymbol } from "./symbols.js";

type ColumnPair = readonly [left: Column, right: Column];

const opposite = (side: OptionType): OptionType => (side === "call" ? "put" : "call");

/** Pairs of columns with one name. pandas marks the second as "Bid.1". */
function pairsAmong(columns: readonly Column[]): ColumnPair[] {
  const nameOf = ({ field, rank, header }: Column): string =>
    `${field} ${rank === CHOSEN_BY_USER ? "" : header.toLowerCase().replace(/[._]\d$/, "")}`;
  const unsided = columns.filter(({ side }) => !side);
  return groupBy(unsided, nameOf).flatMap((same) => (same.length === 2 ? [[same[0], same[1]] as const] : []));
}

/** A call less its put falls as the strike rises, which shows the side of the left column. */
function sideByTrend(
  [left, right]: ColumnPair,
  strikes: readonly (number | undefined)[],
): OptionType | undefined {
  if (!PRICE_FIELDS.includes(left.field)) return undefined;
  const points = strikes.flatMap((strike, i) => {
    const gap = (numberIn(left.cells[i]) ?? NaN) - (numberIn(right.cells[i]) ?? NaN);
    return strike && Number.isFinite(gap) ? [{ strike, gap }] : [];
  });
  // Only the signs of the distances from the medians count, so that a stray row, such as a total, cannot decide.
  const middleStrike = median(points.map(({ strike }) => strike));
  const middleGap = median(points.map(({ gap }) => gap));
  const trend = sum(points.map(({ strike, gap }) => Math.sign((strike - middleStrike) * (gap - middleGap))));
  return trend < 0 ? "call" : trend > 0 ? "put" : undefined;
}

function strikesIn(columns: readonly Column[]): (number | undefined)[] {
  const strikes = columns.find(({ field }) => field === "strike")?.cells.map(numberIn);
  const symbols = columns.find(({ field }) => field === "symbol")?.cells ?? [];
  return strikes ?? symbols.map((cell) => readSymbol(cell)?.strike);
}

/** `banner` is the sides that the line above the header names, from left to right. */
export function withSides(
  columns: readonly Column[],
  banner: readonly OptionType[],
  ledger: Ledger,
): Column[] {
  const pairs = pairsAmong(columns);
  const quotePairs = pairs.filter(
    ([left, right]) => QUOTE_FIELDS.includes(left.field) && left.cells.some((c, i) => c !== right.cells[i]),
  );
  const hasOneType = columns.filter(({ field }) => field === "type").length === 1;
  if (quotePairs.length === 0 || hasOneType) return [...columns];

  const strikes = strikesIn(columns);
  const labelled = banner.length === 2 ? banner[0] : undefined;
  const trends = new Map(quotePairs.map((pair) => [pair, labelled ?? sideByTrend(pair, strikes)]));
  const mostReliable = quotePairs.find(([{ field }]) => field === "ask") ?? quotePairs[0];
  const leftSide =
    trends.get(mostReliable) ?? [...trends.values()].find(Boolean) ?? columns.find((c) => c.side)?.side;
  if (!leftSide) return [...columns];
  ledger.info("side-by-side", "Calls and puts are read side by side, so each row gives two quotes.");

  const sides = new Map<Column, OptionType>();
  for (const pair of pairs) {
    const side = trends.get(pair) ?? leftSide;
    sides.set(pair[0], side).set(pair[1], opposite(side));
  }
  return columns.map((column) => ({ ...column, side: column.side ?? sides.get(column) }));
}
