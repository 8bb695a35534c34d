/** The terms of a contract, as a product declares them. Levels are prices, and times are years from today. */
import { badInput, show } from "../common/errors.js";
import { quoted } from "../common/names.js";
import { SAME_TIME } from "../curves/curves.js";

export type Side = "call" | "put";

/** Ascending, after today, and ending at the maturity or before it. */
export type Dates = readonly number[];

export interface Term {
  /** The words that it may be, or the kind of value that it holds. */
  readonly holds:
    readonly string[] | keyof typeof NUMBERS | "time" | "flag" | "dates" | "dates or continuous";
  readonly isOptional?: boolean;
  /** Set on a price of the underlying, which is never written as a percent. */
  readonly isLevel?: boolean;
  /**
   * Excel can pass an empty cell as 0, so a 0 is a blank unless this says otherwise. A "likely" 0 is a value unless the
   * table's other blanks arrive as 0, and an "unlikely" one must be typed as text.
   */
  readonly zero?: "a value" | "likely" | "unlikely";
  /** Another product's term that this product takes in its place. */
  readonly alias?: string;
  /** Set where a book may use the name for something else, so its column is read only for products that have the term. */
  readonly isCommonWord?: boolean;
}

const NUMBERS = {
  positive: ["a number above 0", (value: number): boolean => value > 0],
  amount: ["a number, 0 or more", (value: number): boolean => value >= 0],
  count: ["a whole number, 0 or more", (value: number): boolean => value >= 0 && Number.isInteger(value)],
  return: ["a return, such as 5%", (): boolean => true],
  number: ["a number", (): boolean => true],
} as const;

export const SIDE: Term = { holds: ["call", "put"] };
export const LEVEL: Term = { holds: "positive", isLevel: true };
export const TIME: Term = { holds: "time" };
export const DATES: Term = { holds: "dates" };
export const FLAG: Term = { holds: "flag", isOptional: true };
export const NOTIONAL: Term = { holds: "positive", isOptional: true, isCommonWord: true };

export const optional = (term: Term): Term => ({ ...term, isOptional: true });

export const signOf = (type: Side): number => (type === "call" ? 1 : -1);

/** Every trading day for twenty years. The work grows with the count. */
export const MOST_DATES = 5_040;

export function checkDateCount(count: number): void {
  if (count > MOST_DATES)
    throw badInput(
      `dates: ${show(count, 8)} dates are over the limit of ${MOST_DATES}. Use fewer, or for a barrier dates=continuous.`,
    );
}

function checkDates(dates: Dates, maturity: number): void {
  checkDateCount(dates.length);
  if (dates.length === 0) throw badInput("dates: the list is empty. Give at least one date.");
  dates.forEach((time, i) => {
    if (time <= 0 && time !== maturity)
      throw badInput("dates: one is today or earlier. List only those that are still to come.");
    if (time > maturity + SAME_TIME)
      throw badInput(
        `dates: one is ${show(time)} years away, after the maturity, ${show(maturity)}. Remove it, or give a later maturity.`,
      );
    if (i > 0 && time < dates[i - 1] + SAME_TIME)
      throw badInput(
        `dates: ${show(time)} years is repeated or out of order. List each once, earliest first.`,
      );
  });
}

export function checkTerm(name: string, { holds }: Term, value: unknown, maturity: number = Infinity): void {
  const refuse = (wanted: string): never => {
    const given = typeof value === "number" && Number.isFinite(value) ? show(value) : quoted(String(value));
    throw badInput(`${name}: this must be ${wanted}, but it is ${given}.`);
  };
  if (typeof holds !== "string") {
    if (!holds.some((word) => word === value)) refuse(`one of ${holds.join(", ")}`);
  } else if (holds === "flag") {
    if (typeof value !== "boolean") refuse("true or false");
  } else if (holds === "dates" || holds === "dates or continuous") {
    if (Array.isArray(value) && value.every(Number.isFinite)) checkDates(value as Dates, maturity);
    else if (value !== "continuous") refuse("a list of times, in years");
    else if (holds === "dates")
      throw badInput(
        "dates: only a barrier can be continuous. Give a count of dates, such as 252, or a list.",
      );
  } else {
    const [wanted, isValid] = NUMBERS[holds === "time" ? "amount" : holds];
    if (typeof value !== "number" || !Number.isFinite(value) || !isValid(value)) refuse(wanted);
  }
}
