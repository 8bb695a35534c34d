/** A book: a table with a header, and a position on each row. */
import { isBlankOrZero, type Rows } from "../../common/cells.js";
import { attempt, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { failureOf, type Position } from "../../risk/position.js";
import { positiveFrom } from "../text/quantities.js";
import { cellAt, positionColumnsIn, repeats, type Row } from "./columns.js";
import { RowReader } from "./row-reader.js";
import { otherUnderlyingsIn, reasonToPassOver, subjectOf, tradedIn } from "./subjects.js";

export interface PositionLine {
  /** The position in a few words, such as "short 10 put 95 3M", or the row's number if it cannot be read. */
  readonly label: string;
  readonly position: Position | TclError;
}

export interface BookLine {
  /** As a position's. It is empty for a blank row, and says why any other row has no position. */
  readonly label: string;
  readonly position?: Position | TclError;
}

export interface BookSettings {
  /** Picks the rows of one underlying. With "all", every row is taken to be on the market's. */
  readonly underlying?: string;
  /** For the option rows that give none. */
  readonly multiplier?: number;
}

const isBlankRow = (row: Row): boolean => row.every(isBlankOrZero);

/** A statement may follow each position's "Summary" with its lots, which would count it twice. */
function lotsIn(header: Row, body: Rows): (row: Row) => boolean {
  const says = (row: Row, column: number, word: string): boolean =>
    String(cellAt(row, column)).toLowerCase() === word;
  const levels = [...header.keys()].filter((column) => body.some((row) => says(row, column, "summary")));
  return (row) => levels.some((column) => says(row, column, "lot"));
}

/** A line for each row under the header, up to the last that is not blank. Errors count rows from the top of the range. */
export function readBook(rows: Rows, curves: Curves, settings: BookSettings = {}): BookLine[] {
  const { underlying, multiplier } = settings;
  if (multiplier !== undefined) positiveFrom(multiplier, "multiplier");
  const columns = positionColumnsIn(rows);
  const header = rows[columns.header];
  const body = rows.slice(columns.header + 1, rows.findLastIndex((row) => !isBlankRow(row)) + 1);
  const subjects = body.map((row) => subjectOf(row, columns));
  const [traded, isLot] = [tradedIn(subjects, underlying), lotsIn(header, body)];
  const reasons = body.map((row, i) => {
    if (isBlankRow(row)) return "blank";
    if (repeats(header, row)) return "header";
    return isLot(row) ? "lot" : reasonToPassOver(row, columns, subjects[i], traded);
  });
  const isHeld = (_: unknown, i: number): boolean => !reasons[i];
  const otherUnderlying = otherUnderlyingsIn(subjects.filter(isHeld), underlying);
  const reader = new RowReader(columns, header, body.filter(isHeld), curves, multiplier);

  return body.map((row, i) => {
    if (isBlankRow(row)) return { label: "" };
    const reason = reasons[i] ?? otherUnderlying(subjects[i]);
    if (typeof reason === "string") return { label: `passed over: ${reason}` };
    const name = `row ${columns.header + i + 2}`;
    const line = reason ?? attempt(() => reader.line(row, subjects[i], name));
    return line instanceof TclError ? { label: name, position: failureOf(name, line) } : line;
  });
}

/** The lines of `readBook` that hold a position, or the error in its place. */
export function readPositions(rows: Rows, curves: Curves, settings?: BookSettings): PositionLine[] {
  return readBook(rows, curves, settings).filter((line): line is PositionLine => !!line.position);
}
