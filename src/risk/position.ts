/** What a book holds, what it takes to value it, and how its figures add up. */
import { attempt, badInput, show, TclError } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import type { Model } from "../models/model.js";
import type { Greek } from "../engines/fourier/greeks/greeks.js";
import type { Exotic } from "../valuation/old/exotic.js";
import { checkedExotic } from "../instruments/check.js";
import { type Contract, PAYOFFS } from "../instruments/option.js";

export interface Underlying {
  readonly type: "underlying";
}

export type Instrument = Contract | Underlying | Exotic;

export type Position = Instrument & {
  /** Negative for a short position. */
  readonly quantity: number;
  /** The units of the underlying in one contract. The default is 1. */
  readonly multiplier?: number;
  /** What an error calls the position. The default is its place in the book. */
  readonly name?: string;
};

/** A figure, or the reason why there is none. */
export type Figure = number | TclError;

/** One unit of an instrument in one state of the world. */
export interface Valuation<Kind> {
  readonly instrument: Kind;
  readonly curves: Curves;
  /** How many times as fast the model's clock runs for this instrument. A vol shift sets it. */
  readonly speed: number;
}

/** Gives the Greeks of each of many valuations, which it may work out together. */
export type Valuer<Kind> = (
  model: Model,
  valuations: readonly Valuation<Kind>[],
  greeks: readonly Greek[],
) => (Figure[] | TclError)[];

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

const nameOf = ({ name }: Position, index: number): string => name ?? `position ${index + 1}`;

/** A position's contract, without how much of it is held. */
export function termsOf(position: Exotic): Exotic {
  return checkedExotic({ ...position, quantity: undefined, multiplier: undefined, name: undefined });
}

function faultIn(position: Position): string | undefined {
  const { quantity, multiplier = 1 } = position;
  if (!Number.isFinite(quantity * multiplier))
    return "quantity: it and the multiplier must be finite numbers.";
  if ("product" in position) {
    const terms = attempt(() => termsOf(position));
    return terms instanceof TclError ? terms.message : undefined;
  }
  if (position.type === "underlying") return undefined;
  const { type, strike, maturity } = position;
  if (!Object.hasOwn(PAYOFFS, type)) return `type: use underlying, ${Object.keys(PAYOFFS).join(", ")}.`;
  if (!(strike > 0 && strike < Infinity))
    return `strike: this must be above 0, but it is ${show(Number(strike))}.`;
  return maturity >= 0 && maturity < Infinity ? undefined : "maturity: give the years from today, 0 or more.";
}

/** The positions, with a named error in place of each one that cannot be valued. */
export function checkPositions(positions: readonly (Position | TclError)[]): (Position | TclError)[] {
  return positions.map((position, i) => {
    if (position instanceof TclError) return position;
    const fault = faultIn(position);
    return fault ? failureOf(nameOf(position, i), badInput(fault)) : position;
  });
}

/** A position's share of the book, given the figure for one unit. `index` is its place in the book. */
export function heldFigure(position: Position, index: number, perUnit: Figure): Figure {
  const { quantity, multiplier = 1 } = position;
  if (quantity === 0) return 0;
  // Adding 0 turns −0 into 0.
  if (typeof perUnit === "number") return quantity * multiplier * perUnit + 0;
  return failureOf(nameOf(position, index), perUnit);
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
