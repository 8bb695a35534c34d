/** Gives a day to expiries that are stated only as a month, in text or as a date that Excel made of that text. */
import { calendarDate, isoDate } from "../../../common/calendar.js";
import { describeCell } from "../../../common/cells.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { needsFact } from "../../needs.js";
import { FRIDAY, isWeekend, serialOf, weekday } from "../../text/dates.js";
import { monthlyRule, readMonth } from "../../text/months.js";
import type { QuoteSettings } from "../chain.js";
import type { Days, QuoteTable } from "../table.js";
import { knownDays, timeColumnOf } from "./date-columns.js";
import { spansFit } from "./order-evidence.js";

const USUAL_RULE = "third friday";
/** So many expiries on one day of the month are no coincidence. */
const SAME_DAY_RUN = 3;
/** In days. Over a year before the quote date, "Mar 17" is more likely a day without its year than an expired month. */
const LONGEST_EXPIRED = 366;

/** The 1st of each entry's month, where its expiry is a month, and how that came to be known. */
interface Months {
  readonly firsts: Days;
  readonly reason: string;
  readonly isGuess: boolean;
}

const dayOfMonth = (day: number): number => calendarDate(day).getUTCDate();

function writtenMonths(
  { columns: { expiry = [] } }: QuoteTable,
  expiries: Days,
  date: number,
): Months | undefined {
  const months = expiry.map((cell, i) => (expiries[i] ? undefined : readMonth(cell)));
  if (!months.some(Boolean)) return undefined;
  const past = months.findIndex(
    (month) => month?.spelling === "short" && month.first < date - LONGEST_EXPIRED,
  );
  if (past >= 0 && date < Infinity) {
    throw needsFact(
      `quotes: the expiry ${describeCell(expiry[past])} is a month long past, or a day without its year. Write expiries such as 2026-03-20.`,
    );
  }
  const spellings = months.map((month) => month?.spelling);
  const firsts = months.map((month) => month?.first);
  const short = spellings.indexOf("short");
  const guess = (reason: string): Months => ({ firsts, isGuess: true, reason });
  if (spellings.includes("futures"))
    return guess("expiries are futures codes, whose options may expire a month sooner");
  if (short >= 0)
    return guess(`expiries such as ${describeCell(expiry[short])} are read as a month and a year`);
  return { firsts, isGuess: false, reason: "Expiries are given as months" };
}

/** Excel turns "April-2026" into 1 April. A real 1st is a Friday, or is whole months after a quote on a 1st. */
function firstsOfMonths(expiries: Days, date: number, hasRule: boolean): Months | undefined {
  const days = knownDays(expiries);
  if (days.length === 0 || days.some((day) => dayOfMonth(day) !== 1)) return undefined;
  const isClosed = (day: number): boolean => day < date || isWeekend(day);
  const mayBeTrue =
    dayOfMonth(date) === 1 ||
    (!days.some(isClosed) && (days.length === 1 || days.every((day) => weekday(day) === FRIDAY)));
  if (mayBeTrue && !hasRule) return undefined;
  return {
    firsts: expiries,
    isGuess: !hasRule,
    reason: `${hasRule ? "Every" : "every"} expiry is the 1st, and so is read as a month (monthly=1 keeps the 1st)`,
  };
}

/** An Excel that expects the month first turns "Apr-26" into 26 April of the current year. */
function yearsTakenForDays(expiries: Days, date: number): Months | undefined {
  const days = knownDays(expiries);
  const year = calendarDate(date).getUTCFullYear() % 100;
  const isOneYear = new Set(days.map((day) => calendarDate(day).getUTCFullYear())).size === 1;
  const onTheYear = days.filter((day) => dayOfMonth(day) === year);
  if (!isOneYear || onTheYear.length < SAME_DAY_RUN || dayOfMonth(date) === year) return undefined;
  if (onTheYear.length < days.length / 2 || days.some((day) => dayOfMonth(day) < year)) return undefined;
  // Expiries that keep to one weekday, such as last Thursdays, are true ones.
  if (new Set(onTheYear.map(weekday)).size < SAME_DAY_RUN) return undefined;
  return {
    firsts: expiries.map(
      (day) => day && serialOf(String(2000 + dayOfMonth(day)), calendarDate(day).getUTCMonth() + 1, 1),
    ),
    isGuess: true,
    reason: `expiries such as ${isoDate(onTheYear[0])} look like months whose year Excel took for a day`,
  };
}

/** Where the table also has years or days, expiries that look like months are kept only if they agree with those. */
export function withMonthlyExpiries(
  table: QuoteTable,
  expiries: Days,
  quoteDates: Days,
  { monthly }: QuoteSettings,
  ledger: Ledger,
): Days {
  const rule = monthlyRule(monthly ?? USUAL_RULE);
  const [date] = extent(knownDays(quoteDates));
  const months =
    writtenMonths(table, expiries, date) ??
    (table.columns.symbol
      ? undefined
      : (firstsOfMonths(expiries, date, !!monthly) ?? yearsTakenForDays(expiries, date)));
  if (!months) return expiries;
  if (timeColumnOf(table) !== "expiry") return spansFit(table, expiries, quoteDates) ? expiries : [];

  const dayIn = new Map(knownDays(months.firsts).map((first) => [first, rule(first)]));
  const day = monthly
    ? `Each is set by monthly=${monthly}`
    : "Each is guessed to be the month's third Friday; an option such as monthly=last thursday sets another day";
  ledger[months.isGuess ? "warn" : "info"]("monthly-expiries", `${months.reason}. ${day}.`);
  return months.firsts.map((first, i) => (first ? dayIn.get(first) : expiries[i]));
}
