// Excel's functions that look into a range, or make one.

import type { Cell, Rows } from "../../../src/common/cells.js";
import { sum } from "../../../src/math/statistics.js";
import { CellError } from "../cell-error.js";
import { broadcast } from "./broadcast.js";
import { compare } from "./compare.js";
import { type ExcelFunction, needs, ofCells, ofRanges, withCounts } from "./function-arguments.js";

/** TRIMRANGE's code for dropping the empty rows, or columns, at the far end. */
const TRAILING = 2;
/** A longer sequence is a slip, and would stall the page. */
const LONGEST_SEQUENCE = 100_000;

/** A failed formula fills one cell, and its error is passed on wherever one looks in it. */
const hasFailed = (rows: Rows): boolean => rows.flat().length === 1 && rows[0][0] instanceof Error;

/** A row or a column of 0 means all of them. */
function index(rows: Rows, row: number, column: number): Rows {
  if (hasFailed(rows)) return rows;
  if (row < 0 || column < 0) return [[needs("a row and a column from 0 on")]];
  if (row > rows.length || column > rows[0].length)
    return [[new CellError("#REF!", "The range has no such cell.")]];
  return (row === 0 ? rows : [rows[row - 1]]).map((cells) => (column === 0 ? cells : [cells[column - 1]]));
}

const lookUp = ofRanges(4, ([[wanted]], rows, ...rest) =>
  withCounts(rest, (column, isApproximate) => {
    if (hasFailed(rows)) return rows;
    if (isApproximate || column < 1) return [[needs("a column from 1 on, and then 0 for an exact match")]];
    const row = rows.findIndex(([first]) => compare("=", first, wanted) === true);
    return row < 0 ? [[new CellError("#N/A", "No row has that label.")]] : index(rows, row + 1, column);
  }),
);

function filter(rows: Rows, conditions: Rows): Rows {
  if (hasFailed(rows)) return rows;
  const isCondition = (cells: Rows[number]): boolean =>
    cells.length === 1 && ["boolean", "number"].includes(typeof cells[0]);
  if (conditions.length !== rows.length || !conditions.every(isCondition))
    return [[needs("a condition for each row")]];
  const kept = rows.filter((_, row) => conditions[row][0]);
  return kept.length > 0 ? kept : [[new CellError("#CALC!", "No row meets the condition.")]];
}

function sequence(height: number, width: number): Rows {
  if (height < 1 || width < 1 || height * width > LONGEST_SEQUENCE)
    return [[needs(`from 1 to ${LONGEST_SEQUENCE} cells`)]];
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => row * width + column + 1),
  );
}

function trimmed(rows: Rows, down: number, across: number): Rows {
  if (down !== TRAILING || across !== TRAILING) return [[needs(`${TRAILING} for both rows and columns`)]];
  const widths = rows.map((cells) => cells.findLastIndex((cell) => cell !== null) + 1);
  const width = widths.reduce((widest, other) => Math.max(widest, other));
  if (width === 0) return [[new CellError("#REF!", "The range is empty.")]];
  return rows.slice(0, widths.findLastIndex(Boolean) + 1).map((cells) => cells.slice(0, width));
}

const countIf: ExcelFunction = ([rows, ...criterion]) =>
  ofCells(1, (wanted) => {
    if (typeof wanted !== "string" || !/^[a-z ]+$/i.test(wanted)) return needs("plain words to count");
    const pattern = new RegExp(`^${wanted}$`, "i");
    return (rows ?? []).flat().filter((cell) => typeof cell === "string" && pattern.test(cell)).length;
  })(criterion);

/** Text and blanks are passed over, but an error is passed on. */
function withNumbers(rows: Rows, apply: (numbers: number[]) => Rows): Rows {
  const cells = rows.flat();
  const error = cells.find((cell) => cell instanceof Error);
  return error ? [[error]] : apply(cells.filter((cell) => typeof cell === "number"));
}

const average = ofRanges(1, (rows) =>
  withNumbers(rows, (numbers) => [
    [numbers.length > 0 ? sum(numbers) / numbers.length : new CellError("#DIV/0!")],
  ]),
);

const small = ofRanges(2, (rows, ranks) =>
  withNumbers(rows, (numbers) => {
    numbers.sort((a, b) => a - b);
    return broadcast([ranks], (rank): Cell =>
      rank instanceof Error
        ? rank
        : (numbers[Number(rank) - 1] ?? new CellError("#NUM!", "No number has that rank.")),
    );
  }),
);

export const RANGE_FUNCTIONS: Readonly<Record<string, ExcelFunction>> = {
  AVERAGE: average,
  COUNTA: ofRanges(1, (rows) => [[rows.flat().filter((cell) => cell !== null).length]]),
  COUNTIF: countIf,
  FILTER: ofRanges(2, filter),
  INDEX: ofRanges(3, (rows, ...place) => withCounts(place, (row, column) => index(rows, row, column))),
  ROWS: ofRanges(1, (rows) => (hasFailed(rows) ? rows : [[rows.length]])),
  SEQUENCE: ofRanges(2, (...size) => withCounts(size, sequence)),
  SMALL: small,
  TRANSPOSE: ofRanges(1, (rows) => rows[0].map((_, column) => rows.map((cells) => cells[column]))),
  TRIMRANGE: ofRanges(3, (rows, ...ends) => withCounts(ends, (down, across) => trimmed(rows, down, across))),
  VLOOKUP: lookUp,
};
