/** A column as inference sees it, and what inference makes of it. */
import type { Cell } from "../../../common/cells.js";
import { filledCells } from "../../text/lines.js";
import type { Field } from "../chain.js";

export interface Series {
  /** Counting from 1. */
  readonly position: number;
  /** What its name or the user says that it is. */
  readonly field?: Field;
  readonly cells: readonly Cell[];
  /** NaN where a cell holds no number. */
  readonly numbers: readonly number[];
}

export interface Guess {
  readonly fields: readonly (readonly [Series, Field])[];
  /** Whether the contents leave no other likely reading. */
  readonly isSound: boolean;
}

export const NOTHING_TO_GUESS: Guess = { fields: [], isSound: true };

export function guessed(column: Series, field: Field, isSound: boolean = true): Guess {
  return { fields: [[column, field]], isSound };
}

/** Totals and remarks may make up the rest of a column. */
const NEARLY_ALL = 0.9;

export function holds(column: Series, test: (cell: Cell) => unknown): boolean {
  const filled = filledCells(column);
  return filled.filter(test).length > NEARLY_ALL * filled.length;
}

export function joined(...guesses: readonly Guess[]): Guess {
  return {
    fields: guesses.flatMap(({ fields }) => fields),
    isSound: guesses.every(({ isSound }) => isSound),
  };
}
