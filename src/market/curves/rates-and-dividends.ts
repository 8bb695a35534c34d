/** A market's rates and its dividends: each is one number, or two columns of times and values. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { type Cell, isBlank, isBlankOrZero, isSingle, numberIn, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import type { Carry, Discounting } from "../../curves/carry.js";
import { type CashDividend, discountFactor, type Expiry } from "../../curves/curves.js";
import { InterpolatedCurves } from "../../curves/interpolated.js";
import { dayIn, maturityFrom, numberFrom, rateFrom } from "../text/quantities.js";
import { dayAt } from "./expiry-days.js";

interface Entry {
  /** In years, and negative for a date in the past. */
  readonly time: number;
  readonly value: Cell;
  /** How an error names the row. */
  readonly name: string;
}

/** What turns dates into times. */
interface Calendar {
  readonly date?: number;
  readonly expiries?: readonly Expiry[];
}

function isHeading(cell: Cell): boolean {
  return typeof cell === "string" && /^\D+$/.test(cell);
}

function entriesIn(rows: Rows, argumentName: string, values: string, calendar: Calendar): Entry[] {
  if (rows.some((row) => row.length < 2 || !row.slice(2).every(isBlankOrZero)))
    throw badInput(
      `${argumentName}: give one number, or two columns: times (years, tenors or dates) and ${values}.`,
    );
  return rows.flatMap(([when, value], i) => {
    if (isBlankOrZero(when) && isBlankOrZero(value)) return [];
    if (i === 0 && isHeading(when) && numberIn(value) === undefined) return [];
    const name = `${argumentName}, row ${i + 1}`;
    if (isBlankOrZero(when) || isBlank(value))
      throw badInput(`${name}: it needs both a time after today and a value.`);
    const day = dayIn(when, name);
    if (day === undefined) return { time: maturityFrom(when, name, {}), value, name };
    if (calendar.date === undefined)
      throw badInput(`${name}: a date needs today's too. Add an option such as date=2026-01-30.`);
    const time =
      day > calendar.date ? maturityFrom(day, name, calendar) : (day - calendar.date) / DAYS_PER_YEAR;
    return { time, value, name };
  });
}

export function discountingFrom(rows: Rows, calendar: Calendar): Discounting {
  if (isSingle(rows)) {
    const flat = rateFrom(rows[0][0], "rate");
    return { expiries: [], discount: (time) => discountFactor(flat, time) };
  }
  const expiries = entriesIn(rows, "rate", "zero rates", calendar).map(({ time, value, name }) => {
    if (time <= 0)
      throw badInput(`${name}: its date is not after the market's. Delete the row, or check date=.`);
    const discount = discountFactor(rateFrom(value, name), time);
    return { maturity: time, date: dayAt(time, calendar.date), forward: 1, discount };
  });
  return expiries.length > 0
    ? new InterpolatedCurves({ spot: 1, expiries })
    : discountingFrom([[0]], calendar);
}

/** `past` counts the cash dividends that are left out because they have gone ex. */
export function dividendsFrom(rows: Rows, calendar: Calendar): Carry & { readonly past: number } {
  const flat = isSingle(rows) ? rateFrom(rows[0][0], "dividend") : 0;
  const entries = isSingle(rows) ? [] : entriesIn(rows, "dividend", "cash amounts", calendar);
  const listed = entries.flatMap(({ time, value, name }): CashDividend[] => {
    const amount = numberFrom(value, name);
    if (amount < 0) throw badInput(`${name}: the amount is negative. Give the cash that one share pays.`);
    return amount > 0 ? [{ time, amount }] : [];
  });
  const cashDividends = listed.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time);
  return {
    yieldDiscount: (time) => discountFactor(flat, time),
    cashDividends,
    past: listed.length - cashDividends.length,
  };
}
