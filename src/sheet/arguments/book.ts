/** The positions that the functions of a book take, and the table that gives a row to each. */
import type { Figure, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { type BookLine, readBook } from "../../market/positions/positions.js";
import type { Portfolio } from "../../risk/portfolio.js";
import type { Position } from "../../risk/position.js";
import { type Argument, type Result, rowsOf } from "./argument.js";
import type { Options } from "./options.js";

export function bookFrom(positions: Argument, curves: Curves, options: Options): BookLine[] {
  return readBook(rowsOf(positions), curves, {
    underlying: options.cell("underlying")?.toString(),
    multiplier:
      options.cell("multiplier") === undefined ? undefined : options.number("multiplier", 0, Infinity),
  });
}

export const positionsOf = (lines: readonly BookLine[]): (Position | TclError)[] =>
  lines.flatMap(({ position }) => position ?? []);

/** A line that holds no position keeps its row, with no figures, so that the others line up with the book's. */
export function tableOfBook(
  header: readonly string[],
  lines: readonly BookLine[],
  { rows, totals }: Portfolio,
  shown: (figure: Figure, column: number) => Figure = (figure) => figure,
): Result {
  const figures = rows.values();
  return [
    ["position", ...header],
    ...lines.map(({ label, position }) => [
      label,
      ...(position ? figures.next().value!.map(shown) : header.map(() => "")),
    ]),
    ["total", ...totals.map(shown)],
  ];
}
