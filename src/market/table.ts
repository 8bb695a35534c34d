import { type Cell, isBlank, isBlankOrZero, numberIn, type Rows } from "../common/cells.js";
import { badInput } from "../common/errors.js";

export type Field =
  | "maturity"
  | "days"
  | "expiry"
  | "date"
  | "lastTrade"
  | "root"
  | "strike"
  | "type"
  | "price"
  | "bid"
  | "ask"
  | "iv"
  | "forward"
  | "discount"
  | "rate"
  | "dividend"
  | "spot"
  | "weight";

/**
 * What a layout makes of the user's cells: one entry for each option, the cells still as they came.
 * Nothing downstream knows how the table was laid out.
 */
export interface QuoteTable {
  /** The user's row for each entry, counting from 1. */
  readonly rows: readonly number[];
  /** Every kind of blank, 0 included, is null. A column with nothing else in it is absent. */
  readonly columns: Readonly<Partial<Record<Field, readonly Cell[]>>>;
}

/** A row that holds something. */
export interface Line {
  readonly row: number;
  readonly cells: readonly Cell[];
}

export const MOST_QUOTE_ROWS = 200_000;
/** How many lines a header, with the titles above it, may take. */
export const MOST_HEADING_LINES = 100;

/** The cell, with all the ways of being blank made one. */
export function content(cell: Cell | undefined): Cell {
  return isBlank(cell) || numberIn(cell) === 0 ? null : (cell ?? null);
}

export function checkRowCount(count: number): void {
  if (count > MOST_QUOTE_ROWS) {
    throw badInput(
      "quotes: the table has over 200,000 rows, which is the limit. Select fewer dates or expiries.",
    );
  }
}

export function filledLines(rows: Rows): Line[] {
  const lines: Line[] = [];
  rows.forEach((cells, index) => {
    if (cells.every((cell) => isBlankOrZero(cell) || content(cell) === null)) return;
    lines.push({ row: index + 1, cells });
    checkRowCount(lines.length - MOST_HEADING_LINES);
  });
  return lines;
}
