/** The boundary: whatever Excel passes becomes rows of cells here, and results go back as rows. */
import { type Cell, isBlankOrZero, isSingle, type Rows } from "../../common/cells.js";
import { badInput, TclError } from "../../common/errors.js";

/** A scalar or rows of cells; null or undefined where it is left out. */
export type Argument = unknown;

export type ResultCell = number | string | TclError;
export type Result = ResultCell[][];

const ERROR_TEXT = /^#(N\/A|VALUE!|REF!|DIV\/0!|NUM!|NAME\?|NULL!|SPILL!|CALC!|BUSY!)$/;

/** Excel's data types arrive as objects: an error, or a formatted number or entity with a basic value. */
function toCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (typeof value === "string")
    return value.startsWith("#") && ERROR_TEXT.test(value) ? new Error(value) : value;
  if (value === null || value === undefined) return null;
  if (value instanceof Error) return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const { type, basicValue } = value as { type?: unknown; basicValue?: unknown };
  if (type === "Empty") return null;
  return type !== "Error" && basicValue !== undefined && typeof basicValue !== "object"
    ? toCell(basicValue)
    : new Error("Not a value");
}

/** Most rows hold only such cells, and so need no copy. */
function isPlain(value: unknown): value is Cell {
  return typeof value === "number" || value === null || (typeof value === "string" && !value.startsWith("#"));
}

/** At least one row of at least one cell. A flat list counts as a column. */
export function rowsOf(argument: Argument): Rows {
  if (!Array.isArray(argument)) return [[toCell(argument)]];
  if (argument.length === 0) return [[null]];
  return Array.from(argument, (row: unknown): Cell[] => {
    if (!Array.isArray(row)) return [toCell(row)];
    const cells: unknown[] = row;
    if (cells.length === 0) return [null];
    return cells.every(isPlain) ? cells : cells.map(toCell);
  });
}

export function isLeftOut(argument: Argument): boolean {
  const rows = rowsOf(argument);
  return isSingle(rows) && isBlankOrZero(rows[0][0]);
}

/** Left out, or a range with nothing in it. */
export function isEmpty(argument: Argument): boolean {
  return rowsOf(argument).every((row) => row.every(isBlankOrZero));
}

function singleCell(argument: Argument, name: string): Cell {
  const rows = rowsOf(argument);
  if (!isSingle(rows)) throw badInput(`${name}: this must be a single value, not a range.`);
  return rows[0][0];
}

/** A single value read by `read`, or undefined where it is left out, blank or 0. */
export function optional<T>(
  argument: Argument,
  name: string,
  read: (cell: Cell, name: string) => T,
): T | undefined {
  const cell = singleCell(argument, name);
  return isBlankOrZero(cell) ? undefined : read(cell, name);
}

/** Gives the result back, but throws where its only cell is an error: then the whole call has failed. */
export function finished(result: Result): Result {
  if (isSingle(result) && result[0][0] instanceof TclError) throw result[0][0];
  return result;
}
