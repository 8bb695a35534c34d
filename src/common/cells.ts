import { quoted } from "./names.js";

/** One cell's content. An `Error` stands for a cell that shows an error such as #N/A. */
export type Cell = number | string | boolean | null | Error;

export type Rows = readonly (readonly Cell[])[];

/** The largest result. A grid of this size takes about 250 MB to work out. */
export const MOST_CELLS = 1_000_000;

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** Excel may pass an empty cell as 0, so wherever that matters the two mean the same. */
export function isBlankOrZero(cell: Cell | undefined): boolean {
  return cell === 0 || isBlank(cell);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The finite number in a cell, also where it is stored as text such as "0.2" or "4.5%". */
export function numberIn(cell: Cell | undefined): number | undefined {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : undefined;
  if (typeof cell !== "string") return undefined;
  const text = cell.trim().replaceAll("\u2212", "-");
  const percent = text.endsWith("%");
  const digits = percent ? text.slice(0, -1).trimEnd() : text;
  return DECIMAL.test(digits) ? numberIn(Number(digits) / (percent ? 100 : 1)) : undefined;
}

/** A cell as a message describes it. */
export function describeCell(cell: Cell | undefined): string {
  if (isBlank(cell)) return "a blank";
  if (cell instanceof Error) return "a cell that shows an error";
  if (typeof cell === "string") return `the text ${quoted(cell)}`;
  return String(cell).toUpperCase();
}

export function isSingle(rows: Rows): boolean {
  return rows.length === 1 && rows[0].length === 1;
}
