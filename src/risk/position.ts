/** What a book holds, and how its figures add up. */
import { attempt, badInput, type Figure, TclError } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import type { Measure } from "../engines/measures.js";
import { type Described, instrumentOf } from "../instruments/check.js";
import type { Instrument } from "../instruments/instrument.js";

export interface Size {
  /** Negative for a short position. */
  readonly quantity: number;
  /** The units of the underlying in one contract. The default is 1. */
  readonly multiplier?: number;
  /** What an error calls the position. The default is its place in the book. */
  readonly name?: string;
}

export type Position = Described & Size;

/** A position that has been checked. */
export interface Holding {
  readonly instrument: Instrument;
  /** The quantity times the multiplier. */
  readonly units: number;
  readonly name: string;
}

/** The most that Excel shows of an error's message. */
const LONGEST_MESSAGE = 254;

/** The failure, as that of a named position. */
export function failureOf(name: string, { code, message }: TclError): TclError {
  const whole = `positions: ${name}, ${message}`;
  return new TclError(
    code,
    whole.length > LONGEST_MESSAGE ? `${whole.slice(0, LONGEST_MESSAGE - 1)}…` : whole,
  );
}

/** The positions, with a named error in place of each one that cannot be valued. */
export function holdingsOf(
  positions: readonly (Position | TclError)[],
  today: Curves,
): (Holding | TclError)[] {
  return positions.map((position, i) => {
    if (position instanceof TclError) return position;
    const { quantity, multiplier = 1, name = `position ${i + 1}`, ...terms } = position;
    const units = quantity * multiplier;
    const instrument = Number.isFinite(units)
      ? attempt(() => instrumentOf(terms, today))
      : badInput("quantity: it and the multiplier must be finite numbers.");
    return instrument instanceof TclError ? failureOf(name, instrument) : { instrument, units, name };
  });
}

/** A position's share of the book, given the figure for one unit. Errors add up whether it is long or short. */
export function heldFigure({ units, name }: Holding, measure: Measure, perUnit: Figure): Figure {
  if (units === 0) return 0;
  // Adding 0 turns −0 into 0.
  return typeof perUnit === "number"
    ? (measure === "error" ? Math.abs(units) : units) * perUnit + 0
    : failureOf(name, perUnit);
}

/** The sum, or the first failure: a total never leaves a position out. */
export function totalOf(figures: readonly Figure[]): Figure {
  let total = 0;
  for (const figure of figures) {
    if (typeof figure !== "number") return figure;
    total += figure;
  }
  return total;
}
