/** Undoes what pasting does to a table, whatever the table holds. */
import { type Cell, isBlankOrZero, numberIn, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { splitText } from "./delimited.js";
import { hasDecimalCommas, withPlainNumber } from "./numbers.js";

/** A row that holds something. Every kind of blank in it is null, and among quotes so is 0. */
export interface Line {
  /** Counting from 1. */
  readonly row: number;
  readonly cells: readonly Cell[];
}

/** One cell from each line. */
export const columnOf = (lines: readonly Line[], index: number): Cell[] =>
  lines.map(({ cells }) => cells[index] ?? null);

export const widthOf = (lines: readonly Line[]): number =>
  lines.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);

export const filledCells = ({ cells }: Pick<Line, "cells">): Cell[] => cells.filter((cell) => cell !== null);

/** A title or a header may hold one number, so the first line with more is where the data begin. */
export const hasSeveralNumbers = ({ cells }: Line): boolean =>
  cells.filter((cell) => typeof cell === "number").length > 1;

export type TableKind = "quotes" | "history";

/** How many lines a header, with the titles above it, may take. */
export const MOST_HEADING_LINES = 100;

const PLACEHOLDER = /^([-–—.]*|n\/?a|n\.a\.?|nan|nat|null|none|<na>|<empty>|#n\/a .*)$/i;
/** Enough lines to tell how a table was pasted, without reading a long one twice. */
const LINES_SAMPLED = 200;
/** A file is delimited by semicolons if this share of its lines have them. The rest may be titles. */
const MOSTLY = 0.8;

/** Splits the lines of a CSV file that were pasted unsplit, each into one cell or all into the same cell. */
function withLinesSplit(rows: Rows, filled: readonly (readonly Cell[])[], argument: string): Rows {
  const contentOf = (cells: readonly Cell[]): Cell[] => cells.filter((cell) => !isBlankOrZero(cell));
  const isUnsplit = (cells: readonly Cell[]): boolean => {
    const [first, second] = contentOf(cells);
    return second === undefined && typeof first === "string" && /[,;\t|]/.test(first);
  };
  const sample = filled.slice(0, LINES_SAMPLED);
  if (sample.filter(isUnsplit).length > sample.length / 2) {
    const last = rows.lastIndexOf(filled[filled.length - 1]);
    const texts = rows.slice(0, last + 1).map(contentOf);
    if (texts.every((cells) => cells.length <= 1)) return splitText(texts.join("\n"), argument);
  }
  const withSemicolons = sample.filter((cells) => cells.some((cell) => /;.*;|\d;\d/.test(String(cell))));
  if (sample.length > 1 && withSemicolons.length > MOSTLY * sample.length && sample.some(isUnsplit)) {
    throw badInput(
      `${argument}: the lines have semicolons, but were split at their decimal commas. Import the file again with the semicolon as its delimiter.`,
    );
  }
  return rows;
}

function content(cell: Cell | undefined, decimalComma: boolean, zero: 0 | null): Cell {
  if (typeof cell !== "string") return cell === 0 ? zero : (cell ?? null);
  const text = cell.replace(/^\ufeff|^ï»¿/, "").trim();
  if (PLACEHOLDER.test(text)) return null;
  const value = withPlainNumber(text, decimalComma);
  return numberIn(value) === 0 ? zero : value;
}

/** `checkCount` can refuse a table that is too long, before any work is spent on it. */
export function filledLines(
  pasted: Rows,
  checkCount?: (lines: number) => void,
  kind: TableKind = "quotes",
): Line[] {
  const filled = pasted.filter((cells) => !cells.every(isBlankOrZero));
  checkCount?.(filled.length);
  const rows = withLinesSplit(pasted, filled, kind);
  const decimalComma = hasDecimalCommas(rows === pasted ? filled : []) ?? false;
  // Excel may pass a blank cell as 0, so among quotes a 0 is a blank. In a history it may be a return.
  const zero = kind === "history" ? 0 : null;
  const lines: Line[] = [];
  rows.forEach((raw, index) => {
    if (raw.every(isBlankOrZero)) return;
    const cells = Array.from(raw, (cell) => content(cell, decimalComma, zero));
    if (!cells.every(isBlankOrZero)) lines.push({ row: index + 1, cells });
  });
  return lines;
}
