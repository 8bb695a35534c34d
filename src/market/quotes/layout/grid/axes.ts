/** The labels along a vol grid's two axes, and what tells times from strikes. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { tenorYears } from "../../../../common/tenors.js";
import { extent } from "../../../../math/statistics.js";
import { isDate } from "../../../text/dates.js";
import { readMonth } from "../../../text/months.js";
import { endsInPercent, numbersIn } from "../../../text/numbers.js";
import type { Field } from "../../chain.js";
import { isAtm, pillarNamed } from "../../delta/pillars.js";
import { CARRY_FIELDS } from "../../table.js";
import { splitSide } from "./bid-ask.js";

/** The fields, beside its time, that a grid may give once for each expiry. */
export const FACT_FIELDS: readonly Field[] = ["date", ...CARRY_FIELDS];

/** Strikes as large as a serial day are listed in multiples of this. */
const ROUND_STRIKE = 25;

export const isAtTheMoney = (cell: Cell): boolean => isAtm(pillarNamed(splitSide(cell).label));
export const isDelta = (cell: Cell): boolean => !!pillarNamed(splitSide(cell).label)?.size;

/** "25D", which may be a delta or 25 days. */
export const isBareDelta = (cell: Cell): boolean => /^\d\d?\s*d$/i.test(String(cell));

/** "Jun 2026" or "2026-06". A futures code does not count, since K90 or M12 may mean a strike or a tenor. */
function isMonth(cell: Cell): boolean {
  const month = typeof cell === "string" ? readMonth(cell) : undefined;
  return !!month && month.spelling !== "futures";
}

const isExpiry = (cell: Cell): boolean => isDate(cell) || isMonth(cell);

export function isAxisLabel(cell: Cell): boolean {
  return (
    numberIn(cell) !== undefined ||
    isExpiry(cell) ||
    !!tenorYears(cell) ||
    isAtTheMoney(cell) ||
    isDelta(cell)
  );
}

export const indicesOf = (cells: readonly Cell[], test: (cell: Cell, index: number) => boolean): number[] =>
  cells.flatMap((cell, index) => (test(cell, index) ? [index] : []));

/** Serial days, unlike strikes of that size, are not all round numbers. */
function holdsDates(labels: readonly Cell[]): boolean {
  const dates = labels.filter(isExpiry);
  return (
    dates.length > labels.length / 2 &&
    dates.some((cell) => typeof cell !== "number" || cell % ROUND_STRIKE !== 0)
  );
}

/**
 * A score for how much the labels look like times. It is Infinity for tenors and dates, and −Infinity for what cannot
 * be a time. Plain numbers score their greatest over their least, since maturities span a wider range than strikes.
 */
export function timeLikeness(labels: readonly Cell[]): number {
  if (labels.some((cell) => isDelta(cell) || isAtTheMoney(cell) || endsInPercent(cell))) return -Infinity;
  if (holdsDates(labels) || labels.some(tenorYears)) return Infinity;
  const [least, greatest] = extent(numbersIn(labels));
  return least > 0 ? greatest / least : -Infinity;
}

/** The field that a line of times holds. What the labels are comes before what their heading names. */
export function timeField(labels: readonly Cell[], named: Field | undefined): Field {
  if (labels.filter(tenorYears).length > labels.length / 2) return "maturity";
  if (holdsDates(labels)) return "expiry";
  return named === "days" || named === "expiry" ? named : "maturity";
}
