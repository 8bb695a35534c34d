// The few of Excel's own functions that the first-run checklist grades itself with.

import { type Cell, numberIn, type Rows } from "../../../src/common/cells.js";
import { CellError } from "../cell-error.js";
import { compare } from "./compare.js";

type ExcelFunction = (args: readonly (Rows | null)[]) => Cell;

const ERROR_TYPES = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];
const SERIAL_OF_1970 = 25_569;
const MS_PER_DAY = 86_400_000;

const needs = (what: string): CellError => new CellError("#VALUE!", `The demo's sheet needs ${what} here.`);

/** Excel would apply the function to each cell of a range. Refusing is safer than answering for the first alone. */
function ofCells(count: number, apply: (...cells: Cell[]) => Cell): ExcelFunction {
  return (args) => {
    if (args.length !== count) return needs(count === 1 ? "one argument" : `${count} arguments`);
    if (args.some((rows) => rows && rows.flat().length > 1)) return needs("single cells");
    return apply(...args.map((rows) => rows?.[0][0] ?? null));
  };
}

function ofNumbers(count: number, apply: (...numbers: number[]) => Cell): ExcelFunction {
  return ofCells(count, (...cells) => {
    const error = cells.find((cell) => cell instanceof Error);
    if (error) return error;
    const numbers = cells.map((cell) => numberIn(cell ?? 0));
    if (!numbers.every((number) => number !== undefined)) return needs("numbers");
    const result = apply(...numbers);
    return typeof result === "number" && !Number.isFinite(result) ? new CellError("#NUM!") : result;
  });
}

function choose(condition: Cell, ifTrue: Cell, ifFalse: Cell): Cell {
  if (condition instanceof Error) return condition;
  if (typeof condition === "string") return needs("a condition");
  return condition ? ifTrue : ifFalse;
}

function errorType(cell: Cell): Cell {
  const type = cell instanceof CellError ? ERROR_TYPES.indexOf(cell.code) + 1 : 0;
  return type || new CellError("#N/A");
}

const index: ExcelFunction = ([rows, ...place]) =>
  ofNumbers(2, (row, column) => {
    if (row < 1 || column < 1) return needs("a row and a column from 1 on");
    const cell = rows?.[Math.trunc(row) - 1]?.[Math.trunc(column) - 1];
    return cell === undefined ? new CellError("#REF!", "The range has no such cell.") : cell;
  })(place);

const countIf: ExcelFunction = ([rows, ...criterion]) =>
  ofCells(1, (wanted) => {
    if (typeof wanted !== "string" || !/^[a-z ]+$/i.test(wanted)) return needs("plain words to count");
    return (rows ?? []).flat().filter((cell) => compare("=", cell, wanted) === true).length;
  })(criterion);

export const EXCEL_FUNCTIONS: Readonly<Record<string, ExcelFunction | undefined>> = {
  ABS: ofNumbers(1, Math.abs),
  COS: ofNumbers(1, Math.cos),
  COUNTIF: countIf,
  DATE: ofNumbers(3, (year, month, day) =>
    year > 1900 ? Date.UTC(year, month - 1, day) / MS_PER_DAY + SERIAL_OF_1970 : needs("a year after 1900"),
  ),
  "ERROR.TYPE": ofCells(1, errorType),
  EXP: ofNumbers(1, Math.exp),
  IF: ofCells(3, choose),
  IFERROR: ofCells(2, (cell, fallback) => (cell instanceof Error ? fallback : cell)),
  INDEX: index,
  ISNUMBER: ofCells(1, (cell) => typeof cell === "number"),
  SIN: ofNumbers(1, Math.sin),
};
