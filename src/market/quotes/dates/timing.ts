/** Each entry's quote date and maturity, from whichever columns give them. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { type Fault, fault, type Ledger } from "../../ledger.js";
import { needsFact } from "../../needs.js";
import { LONGEST_MATURITY } from "../../text/quantities.js";
import type { QuoteSettings } from "../chain.js";
import { type Days, type QuoteTable, throughout } from "../table.js";
import { type QuoteTableDates, readDateColumns, timeColumnOf } from "./date-columns.js";
import { withPlainExpiries } from "./expiry-column.js";
import { dateFromGaps } from "./expiry-gaps.js";
import { refinesWholeDays, withTimesOfDay } from "./intraday.js";
import { maturitiesFromDays, maturitiesFromExpiries, maturitiesFromYears, type Years } from "./maturities.js";
import { withMonthlyExpiries } from "./monthly.js";
import { readQuoteDates } from "./quote-date.js";
import { datesOverrule, expiriesToCheck } from "./time-conflicts.js";

export interface Timing {
  readonly date?: number;
  readonly maturity?: number;
  /** Why the entry cannot be used, if it cannot. */
  readonly fault?: Fault;
}

interface Maturities {
  readonly years: Years;
  /** The quote dates, where reading the maturities has revealed them. */
  readonly dates?: Days;
  /** The fault of an entry whose maturity cannot be read. */
  readonly unreadable: Fault;
}

/** In years. An option with less time left has expired. */
const ONE_SECOND = 1 / (DAYS_PER_YEAR * 86_400);
/** Where quotes carry no date of their own, one that has not traded for this long is taken as out of date. */
const STALE_AFTER_DAYS = 30;

export function readTimings(given: QuoteTable, options: QuoteSettings, ledger: Ledger): Timing[] {
  checkHasMaturities(given, options, ledger);
  const { table, settings } = withPlainExpiries(given, options, ledger);
  const dates = readDateColumns(table, settings, ledger);
  const statedDates = readQuoteDates(table, dates, ledger);
  const maturities = readMaturities(table, dates, statedDates, settings, ledger);
  const { years, unreadable, dates: quoteDates = statedDates } = maturities;
  const stale = staleEntries(dates, quoteDates);

  function faultOf(i: number): Fault | undefined {
    const maturity = years[i];
    if (table.columns.date && quoteDates[i] === undefined)
      return fault("no-quote-date", "no readable quote date");
    if (maturity === undefined) return unreadable;
    if (maturity < ONE_SECOND) return fault("expired", "expired");
    if (maturity > LONGEST_MATURITY)
      return fault("distant-expiry", `expiry over ${LONGEST_MATURITY} years away`);
    return stale[i] ? fault("stale", `stale: untraded for ${STALE_AFTER_DAYS} days`) : undefined;
  }
  return table.rows.map((_, i) => ({ date: quoteDates[i], maturity: years[i], fault: faultOf(i) }));
}

function checkHasMaturities(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): void {
  const hasColumn = timeColumnOf(table) !== undefined;
  if (!hasColumn && !settings.expiry) {
    throw needsFact(
      "quotes: the table has no maturities. Add a column named maturity (in years), days, or expiry (dates); or, for one expiry, an option such as expiry=2026-03-20.",
    );
  }
  if (hasColumn && settings.expiry)
    ledger.info("unused-expiry-option", "The expiry option is not used: the table takes precedence.");
}

/** The sources of maturities, in order of precedence: the first that applies is used. */
function readMaturities(
  table: QuoteTable,
  dates: QuoteTableDates,
  quoteDates: Days,
  settings: QuoteSettings,
  ledger: Ledger,
): Maturities {
  const { columns } = table;
  const fromExpiries = (days: Days, from: Days = quoteDates): Maturities => ({
    years: withTimesOfDay(
      maturitiesFromExpiries(columns.expiry ?? [], days, from, ledger),
      { table, dates, quoteDates: from, expiries: days, settings },
      ledger,
    ),
    dates: from,
    unreadable: fault("no-maturity", "no readable expiry"),
  });
  const notANumber = (column: string): Fault => fault("no-maturity", `${column} is not a number`);

  // 1. The expiry option, for a table that states no time at all.
  if (!timeColumnOf(table)) return fromExpiries(throughout(table, dates.expiryOption));
  const written = expiriesToCheck(table, dates, settings, ledger);
  const expiries = withMonthlyExpiries(table, written, quoteDates, settings, ledger);
  const hasExpiries = expiries.some(Boolean);
  // 2. The expiry dates, where a column of years or days contradicts them.
  // The latest trade is only a guess at the quote date, so it is no ground for overruling the user's own column.
  const isDated = dates.expiries.length > 0 || columns.date || dates.dateOption || dates.title;
  if (datesOverrule(table, isDated ? expiries : [], quoteDates, ledger)) return fromExpiries(expiries);
  // 3. The expiry dates, which are more exact than a vendor's years or days, or than whole days beside times of day.
  const isFiner = dates.expiries.length > 0 || (isDated && refinesWholeDays(table, settings));
  if (hasExpiries && isFiner && quoteDates.some(Boolean)) return fromExpiries(expiries);
  // 4. The expiry dates, where the gaps between them show the years to be on a wrong scale.
  const date = isDated && quoteDates.some(Boolean) ? undefined : dateFromGaps(table, expiries, ledger);
  if (date) return fromExpiries(expiries, throughout(table, date));
  // 5. The column of years.
  if (columns.maturity)
    return { years: maturitiesFromYears(columns.maturity, ledger), unreadable: notANumber("maturity") };
  // 6. The column of days.
  if (columns.days)
    return { years: maturitiesFromDays(columns.days, ledger), unreadable: notANumber("days") };
  // Only expiries are left, and they are unreadable or lack a quote date. This refuses them, and says which.
  return fromExpiries(expiries);
}

/** In a table that dates its trades, an entry without one has never traded, and is stale too. */
function staleEntries({ lastTrades, tradedToday }: QuoteTableDates, quoteDates: Days): boolean[] {
  if (!lastTrades.some(Boolean)) return [];
  return lastTrades.map(
    (lastTrade = -Infinity, i) => !tradedToday[i] && (quoteDates[i] ?? 0) - lastTrade > STALE_AFTER_DAYS,
  );
}
