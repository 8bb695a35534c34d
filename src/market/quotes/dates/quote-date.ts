/** The date on which each entry of a table was quoted. */
import { DAYS_PER_YEAR, isoDate } from "../../../common/calendar.js";
import { type Cell, describeCell, numberIn } from "../../../common/cells.js";
import { extent } from "../../../math/statistics.js";
import { counted, type Ledger } from "../../ledger.js";
import { needsColumns } from "../../needs.js";
import { isWeekend, readDate, SUNDAY, weekday } from "../../text/dates.js";
import { hoursAndMinutes, timeOfDay } from "../../text/times.js";
import { type Days, type QuoteTable, throughout } from "../table.js";
import { knownDays, type QuoteTableDates, timeColumnOf } from "./date-columns.js";

/** A chain's first expiry is nearly always within a year, so a title dated earlier may mean something else. */
const MOST_DAYS_TO_FIRST_EXPIRY = 366;
/** The days in a year, under the day counts by which a table's maturities may have been made. */
const DAY_COUNTS = [DAYS_PER_YEAR, 365.25];
/** In days. Maturities that were computed from one date give it back to within their rounding. */
const DATE_ROUNDING = 0.01;
/** Expiries on this many weekdays in a row are daily ones, and no coincidence. */
const DAILY_RUN = 4;

/** As a share of a day. A download made before 09:00 may show the session before, in a market to the west. */
const EARLY_MORNING = 9 / 24;
/** As a share of a day. Before 05:00 no exchange is open by its own clock, so such a stamp deserves a warning. */
const SMALL_HOURS = 5 / 24;

const weekdayBefore = (day: number): number => (isWeekend(day - 1) ? weekdayBefore(day - 1) : day - 1);

function noted(date: number, source: string, ledger: Ledger): number {
  ledger.info("quote-date", `The quote date is ${isoDate(date)}, from ${source}.`);
  return date;
}

function fromOption({ dateOption }: QuoteTableDates, ledger: Ledger): number | undefined {
  return dateOption ? noted(dateOption, "the date option", ledger) : undefined;
}

/** Whether the table's counts of days all run from `date`. */
function daysRunFrom(date: number, { columns: { days = [], expiry = [] } }: QuoteTable): boolean {
  const counts = days.flatMap((cell, i) => {
    const [count, { dmy, mdy }] = [numberIn(cell), readDate(expiry[i] ?? null)];
    return count && (dmy ?? mdy) ? [[dmy, mdy].includes(date + count)] : [];
  });
  return counts.length > 0 && counts.every(Boolean);
}

/** A title shows when the file was saved, by the user's clock, which may be after midnight. */
function fromNightTitle({ title }: QuoteTableDates, table: QuoteTable, ledger: Ledger): number | undefined {
  const time = timeOfDay(table.titles.date ?? null)?.time;
  if (!title || !time || time >= EARLY_MORNING) return undefined;
  const stamp = `${isoDate(title)} ${hoursAndMinutes(time)}`;
  if (daysRunFrom(title - 1, table) && !isWeekend(title - 1))
    return noted(
      title - 1,
      `the days to expiry, which count from the day before the title's ${stamp}`,
      ledger,
    );
  if (time < SMALL_HOURS && !isWeekend(title) && !daysRunFrom(title, table)) {
    ledger.warn(
      "title-after-midnight",
      `the title is stamped ${stamp}. If the quotes are those of the session before, set date=${isoDate(weekdayBefore(title))}.`,
    );
  }
  return undefined;
}

function fromTitle({ title, expiries }: QuoteTableDates, ledger: Ledger): number | undefined {
  if (!title) return undefined;
  const daysAhead = extent(knownDays(expiries))[0] - title;
  if (daysAhead > MOST_DAYS_TO_FIRST_EXPIRY && daysAhead < Infinity) {
    ledger.warn(
      "distant-title-date",
      `the title's date is ${daysAhead} days before the first expiry. If it is not the quote date, set the option date=.`,
    );
  }
  // A weekend's download shows Friday's close, except in a market that has Sunday expiries.
  return isWeekend(title) && !knownDays(expiries).some((expiry) => weekday(expiry) === SUNDAY)
    ? noted(weekdayBefore(title), `the title, whose ${isoDate(title)} falls on a weekend`, ledger)
    : noted(title, "the title", ledger);
}

/** A trade shown by its time alone is later than every dated one, and its date is not in the table. */
function fromLatestTrade({ lastTrades, tradedToday }: QuoteTableDates, ledger: Ledger): number | undefined {
  if (tradedToday.includes(true)) return undefined;
  const traded = knownDays(lastTrades);
  return traded.length > 0 ? noted(extent(traded)[1], "the latest trade", ledger) : undefined;
}

/** Expiries beside their maturities fix the date, if one day count makes every row agree on it. */
function fromExpiriesLessMaturities(expiries: Days, table: QuoteTable, ledger: Ledger): number | undefined {
  const years = table.columns.maturity?.map(numberIn) ?? [];
  for (const daysPerYear of DAY_COUNTS) {
    const dates = expiries.flatMap((expiry, i) =>
      expiry && years[i] ? expiry - years[i] * daysPerYear : [],
    );
    const date = Math.round(dates[0]);
    if (
      date > 0 &&
      date <= extent(knownDays(expiries))[0] &&
      dates.every((other) => Math.abs(other - date) < DATE_ROUNDING)
    )
      return noted(date, "the expiries less their maturities", ledger);
  }
  return undefined;
}

/** A surface that opens with an expiry on every weekday was quoted on the weekday before the first. */
function fromDailyExpiries(expiries: Days, table: QuoteTable, ledger: Ledger): number | undefined {
  if (table.kind !== "grid" || timeColumnOf(table) !== "expiry") return undefined;
  const first = knownDays(expiries)
    .sort((a, b) => a - b)
    .slice(0, DAILY_RUN);
  if (first.length < DAILY_RUN || first.some((day, i) => i > 0 && weekdayBefore(day) !== first[i - 1]))
    return undefined;
  const date = weekdayBefore(first[0]);
  ledger.warn(
    "guessed-quote-date",
    `the grid has no quote date, so it is taken as ${isoDate(date)}, the weekday before its daily expiries begin. The option date= sets it.`,
  );
  return date;
}

function datesFromColumn(column: readonly Cell[], dates: QuoteTableDates, ledger: Ledger): Days {
  const days = knownDays(column.map(dates.dayIn));
  if (days.length === 0) {
    throw needsColumns(
      `quotes: the date column holds ${describeCell(column.find(Boolean))}, which is not a date. Write dates such as 2026-01-30, or leave the column out.`,
    );
  }
  const [first, last] = extent(days).map(isoDate);
  ledger.info(
    "quote-date",
    days.length === 1
      ? `The quote date is ${first}, from the date column.`
      : `There are ${counted(days.length, "quote date")}, from ${first} to ${last}.`,
  );
  if (dates.dateOption !== undefined && days.some((day) => day !== dates.dateOption)) {
    ledger.info(
      "date-option-fills-blanks",
      "The date option applies only to rows without a date of their own.",
    );
  }
  const forBlanks = dates.dateOption ?? (days.length === 1 ? days[0] : undefined);
  return column.map((cell) => (cell === null ? forBlanks : dates.dayIn(cell)));
}

export function readQuoteDates(table: QuoteTable, dates: QuoteTableDates, ledger: Ledger): Days {
  if (table.columns.date) return datesFromColumn(table.columns.date, dates, ledger);
  // One date serves the whole table. It comes from the first of these that gives one.
  const date =
    fromOption(dates, ledger) ??
    fromNightTitle(dates, table, ledger) ??
    fromTitle(dates, ledger) ??
    fromLatestTrade(dates, ledger) ??
    fromExpiriesLessMaturities(dates.expiries, table, ledger) ??
    fromDailyExpiries(dates.expiries, table, ledger);
  return throughout(table, date);
}
