/** What the columns of a history hold, whatever they are called. */
import { numberIn } from "../../common/cells.js";
import { median } from "../../math/statistics.js";
import { isDate, readDate } from "../text/dates.js";
import { columnOf, filledCells, type Line, MOST_HEADING_LINES } from "../text/lines.js";

export interface DatedTable {
  /** The header's place among the lines, or −1 where there is none. */
  readonly header: number;
  /** The first lines that hold days. */
  readonly body: readonly Line[];
  /** The column that looks most like dates. */
  readonly date: number;
  readonly numeric: readonly number[];
}

/** Enough days to tell what a column holds. */
const DAYS_SAMPLED = 250;
/** The open, high, low and close. */
const PRICES_IN_BAR = 4;
/** Fewer days than this cannot tell an open from a close. */
const FEWEST_BARS = 20;
/** Prices of one day typically lie within this share of each other. */
const WIDEST_DAY = 0.1;
/** The move from a close to the next open is under this share of the move from an open to the next day's close. */
const NIGHT_SHARE = 0.7;

export function datedTable(lines: readonly Line[]): DatedTable | undefined {
  const first = lines
    .slice(0, MOST_HEADING_LINES)
    .findIndex(
      (line) =>
        filledCells(line).length > 1 &&
        line.cells.some(isDate) &&
        line.cells.some((cell) => typeof cell === "number"),
    );
  if (first < 0) return undefined;
  const header = lines.slice(0, first).findLastIndex(({ cells }) => !cells.some(isDate));
  const body = lines.slice(first, first + DAYS_SAMPLED);
  const { cells } = body[0];
  // A price can pass for a serial day, so dates in text come first.
  const inText = cells.findIndex((cell) => numberIn(cell) === undefined && isDate(cell));
  const numeric = [...(lines[header]?.cells ?? cells).keys()].filter((i) =>
    body.some((line) => numberIn(line.cells[i])),
  );
  return { header, body, date: inText >= 0 ? inText : cells.findIndex(isDate), numeric };
}

/** NaN where a cell holds no number. */
export function columnNumbers({ body }: DatedTable, column: number): number[] {
  return body.map(({ cells }) => numberIn(cells[column]) ?? NaN);
}

function runsBackwards({ body, date }: DatedTable): boolean | undefined {
  const days = columnOf(body, date).map(readDate);
  const order = days.every(({ dmy, mdy }) => dmy ?? !mdy) ? "dmy" : "mdy";
  const step = median(days.slice(1).flatMap((day, i) => (day[order] ?? NaN) - (days[i][order] ?? NaN) || []));
  return step ? step < 0 : undefined;
}

/**
 * The close among a day's open, high, low and close. The high and the low enclose the other two, and each open
 * is near the close of the day before.
 */
export function closeAmongBars(
  table: DatedTable,
  columns: readonly number[],
): { close: number; isSound: boolean } | undefined {
  const series = columns.map((column) => ({ column, values: columnNumbers(table, column) }));
  const distance = (a: readonly number[], b: readonly number[]): number =>
    median(a.map((value, i) => Math.abs(Math.log(value / b[i]))).filter(Number.isFinite));
  const alike = series
    .map((one) => series.filter(({ values }) => distance(one.values, values) < WIDEST_DAY))
    .find(({ length }) => length >= PRICES_IN_BAR);
  if (!alike) return undefined;
  // A further price may be an adjusted close, which would be the better one.
  const bars = alike.slice(0, PRICES_IN_BAR);
  const isClear = alike.length === PRICES_IN_BAR && table.body.length >= FEWEST_BARS;
  const [high, low] = [1, -1].map((sign) =>
    bars.find((edge) =>
      bars.every(({ values }) => values.every((value, i) => !(sign * (value - edge.values[i]) > 0))),
    ),
  );
  const [left, right] = bars.filter((bar) => bar !== high && bar !== low);
  const isBackwards = runsBackwards(table);
  if (!high || !low || high === low || isBackwards === undefined) return undefined;
  const night = (close: readonly number[], open: readonly number[]): number =>
    isBackwards ? distance(close.slice(1), open) : distance(open.slice(1), close);
  const [ifLeft, ifRight] = [night(left.values, right.values), night(right.values, left.values)];
  if (ifLeft < NIGHT_SHARE * ifRight) return { close: left.column, isSound: isClear };
  return { close: right.column, isSound: ifRight < NIGHT_SHARE * ifLeft && isClear };
}
