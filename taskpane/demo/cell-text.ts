// Cells as a user sees and types them.

import { type Cell, numberIn } from "../../src/common/cells.js";
import { show } from "../../src/common/errors.js";
import { rowsFromText } from "../../src/market/text/delimited.js";
import { CellError } from "../workbook/cell-error.js";
import type { Entry } from "../workbook/port.js";

export function shownText(cell: Cell): string {
  return typeof cell === "number" && !Number.isInteger(cell) ? show(cell) : fullText(cell);
}

export function fullText(cell: Cell): string {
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
