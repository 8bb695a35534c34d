/** Maturities in years, from a column of years, of days or of expiry dates. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { type Cell, describeCell, numberIn } from "../../../common/cells.js";
import { show } from "../../../common/errors.js";
import { tenorYears } from "../../../common/tenors.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { needsColumns, needsFact } from "../../needs.js";
import { readDate, SATURDAY, SUNDAY, weekday } from "../../text/dates.js";
import { numbersIn } from "../../text/numbers.js";
import { LONGEST_MATURITY } from "../../text/quantities.js";
import type { Days } from "../table.js";

/** A time in years for each entry of the table, where it has one. */
export type Years = readonly (number | undefined)[];

/** Few options run over ten years, and few chains end within ten days, so this number parts years from days. */
export const YEARS_OR_DAYS = 10;

function checkHoldsNoDates(name: string, column: readonly Cell[]): void {
  if (numbersIn(column).length > 0) return;
  const date = column.find((cell) => Object.values(readDate(cell)).some(Boolean));
  if (date) {
    throw needsFact(
      `quotes: the ${name} column holds dates, such as ${describeCell(date)}. Name it expiry, and add a date column or the option date=.`,
    );
  }
}

/** Reads numbers, of which `perYear` make a year, and tenors such as 3M. A blank is 0, and so has expired. */
export function yearsIn(column: readonly Cell[], perYear: number): Years {
  return column.map((cell) => {
    const span = numberIn(cell ?? 0);
    return span === undefined ? tenorYears(cell) : span / perYear;
  });
}

export function maturitiesFromYears(column: readonly Cell[], ledger: Ledger): Years {
  checkHoldsNoDates("maturity", column);
  const years = numbersIn(column);
  const [, longest] = extent(years);
  if (longest > LONGEST_MATURITY) {
    const mend = readDate(longest).dmy
      ? "a date. Name the column expiry, and add a date column or the option date="
      : "days. Name the column days, or divide it by 365";
    throw needsColumns(
      `quotes: maturity is in years, but ${show(longest, 8)} is over 100 and looks like ${mend}.`,
    );
  }
  if (longest > YEARS_OR_DAYS && years.every(Number.isInteger)) {
    ledger.warn(
      "maturities-may-be-days",
      `maturities of up to ${longest} are read as years. If they are days, name the column days; if months, divide by 12.`,
    );
  }
  if (column.some(tenorYears))
    ledger.info("tenors", "Tenors are read with a week as 7 days and a month as 1/12 of a year.");
  return yearsIn(column, 1);
}

export function maturitiesFromDays(column: readonly Cell[], ledger: Ledger): Years {
  checkHoldsNoDates("days", column);
  const days = numbersIn(column);
  const [, longest] = extent(days);
  if (longest > LONGEST_MATURITY * DAYS_PER_YEAR || readDate(longest).dmy) {
    throw needsFact(
      `quotes: ${show(longest, 8)} in the days column looks like a date. Name the column expiry, and add a date column or the option date=.`,
    );
  }
  if (longest <= YEARS_OR_DAYS && !days.every(Number.isInteger)) {
    ledger.warn(
      "days-may-be-years",
      `the longest maturity is ${show(longest)} days. If the column holds years, name it maturity.`,
    );
  }
  return yearsIn(column, DAYS_PER_YEAR);
}

export function maturitiesFromExpiries(
  column: readonly Cell[],
  expiries: Days,
  quoteDates: Days,
  ledger: Ledger,
): Years {
  if (!expiries.some(Boolean)) {
    throw needsColumns(
      `quotes: the expiry column holds ${describeCell(column.find(Boolean))}, not dates such as 2026-03-20. For years, name it maturity; for days, name it days.`,
    );
  }
  if (!quoteDates.some(Boolean)) {
    throw needsFact(
      "quotes: expiries need a quote date. Add a date column, or an option such as date=2026-01-30.",
    );
  }
  // A Saturday expiry last trades on the Friday, except in a market that also has Sunday expiries.
  const weekdays = expiries.map((expiry) => expiry && weekday(expiry));
  const moveSaturdays = weekdays.includes(SATURDAY) && !weekdays.includes(SUNDAY);
  if (moveSaturdays) ledger.info("saturday-expiries", "Saturday expiries are moved to the Friday before.");
  return expiries.map((expiry, i) => {
    const date = quoteDates[i];
    if (expiry === undefined) return tenorYears(column[i]);
    if (date === undefined) return undefined;
    return (expiry - (moveSaturdays && weekdays[i] === SATURDAY ? 1 : 0) - date) / DAYS_PER_YEAR;
  });
}
