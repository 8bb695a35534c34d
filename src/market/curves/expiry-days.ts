/** The days on which a market's times fall. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Rows } from "../../common/cells.js";
import type { Chain } from "../quotes/chain.js";
import { readDate, SATURDAY, weekday } from "../text/dates.js";

/** Times of day part a maturity from its count of days by less than one day; the rest allows for rounding. */
const MOST_DAYS_APART = 0.98;
/** A time within this many days of a whole number of them is on that day. */
const DAY_ROUNDING = 1e-6;

/** The serial day on which a time falls, where it is a whole number of days from today. */
export function dayAt(time: number, today: number | undefined): number | undefined {
  const days = Math.round(time * DAYS_PER_YEAR);
  return today !== undefined && Math.abs(time * DAYS_PER_YEAR - days) < DAY_ROUNDING
    ? today + days
    : undefined;
}

/** Whether a maturity can be that of an expiry on this day. A Saturday's may end on the Friday, when it last trades. */
export function fallsOn(day: number, maturity: number, today: number): boolean {
  if (weekday(day) === SATURDAY && dayAt(maturity, today) === day - 1) return true;
  return Math.abs(today + maturity * DAYS_PER_YEAR - day) <= MOST_DAYS_APART;
}

/** For a chain that was read from `rows`: the days that a row's expiry cell may mean. */
export function statedExpiries(
  { columns }: Chain,
  rows: Rows,
): (quote: { readonly row: number }) => (number | undefined)[] {
  const column = columns.find(({ field }) => field === "expiry");
  return ({ row }) => Object.values(readDate((column && rows[row - 1]?.[column.position - 1]) ?? null));
}
