// Cells as a user sees and types them.

import { isoDate } from "../../src/common/calendar.js";
import { type Cell, numberIn } from "../../src/common/cells.js";
import { show } from "../../src/common/errors.js";
import { OLDEST_SERIAL } from "../../src/market/text/dates.js";
import { rowsFromText } from "../../src/market/text/delimited.js";
import { CellError } from "../workbook/cell-error.js";
import type { Entry, NumberFormat, Style } from "../workbook/port.js";

const CHARACTERS_IN_CELL = 9;
/** A date is this long, and just fits a column of the usual width. */
const LONGEST_FORMATTED = 10;
const SERIAL_OF_YEAR_10000 = 2_958_466;

const decimals = (places: number, useGrouping: boolean): Intl.NumberFormat =>
  new Intl.NumberFormat("en-US", {
    minimumFractionDigits: places,
    maximumFractionDigits: places,
    useGrouping,
  });
const [CENTS, FOUR_PLACES] = [decimals(2, true), decimals(4, false)];

/** Undefined where the format cannot show the number. */
const FORMATTERS: Record<NumberFormat, (value: number) => string | undefined> = {
  "yyyy-mm-dd": (day) => (day >= OLDEST_SERIAL && day < SERIAL_OF_YEAR_10000 ? isoDate(day) : undefined),
  "0": (value) => value.toFixed(0),
  "#,##0.00": (value) => CENTS.format(value),
  "0.0000": (value) => FOUR_PLACES.format(value),
  "0.00%": (value) => `${(100 * value).toFixed(2)}%`,
  "0.00E+00": (value) =>
    value
      .toExponential(2)
      .replace(/e([+-])(\d)$/, "e$10$2")
      .toUpperCase(),
};

/** A number is rounded until it fits its cell. Cutting its text short could drop the exponent. */
export function shownText(
  cell: Cell,
  { numberFormat }: Style = {},
  room: number = LONGEST_FORMATTED,
): string {
  if (typeof cell !== "number") return fullText(cell);
  const formatted = numberFormat && FORMATTERS[numberFormat](cell);
  if (formatted && formatted.length <= room) return formatted;
  const spellings = [String(cell), ...[6, 5, 4].map((digits) => show(cell, digits))];
  return spellings.find((text) => text.length <= CHARACTERS_IN_CELL) ?? cell.toExponential(1);
}

export function fullText(cell: Cell): string {
  if (typeof cell === "boolean") return String(cell).toUpperCase();
  return cell instanceof CellError ? cell.code : String(cell ?? "");
}

export function typedEntry(text: string): Entry {
  if (text.startsWith("'")) return text.slice(1);
  return text.startsWith("=") ? { formula: text } : (numberIn(text) ?? text);
}

/** Pasted text is data: none of it becomes a formula. */
export function pastedEntries(text: string): Entry[][] {
  return rowsFromText(text).map((row) =>
    row.map((cell) => (typeof cell === "number" ? cell : fullText(cell))),
  );
}
