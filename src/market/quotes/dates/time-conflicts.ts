/** Checks a table that gives the time to expiry twice: as years, as days or as dates. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { attempt, show, TclError } from "../../../common/errors.js";
import { Ledger } from "../../ledger.js";
import { type OrderEvidence, readTableDates } from "../../text/date-order.js";
import type { QuoteSettings } from "../chain.js";
import type { Days, QuoteTable } from "../table.js";
import type { QuoteTableDates } from "./date-columns.js";
import { type Years, yearsIn } from "./maturities.js";
import { orderFromElsewhere } from "./order-evidence.js";

/** Counting both ends, or the time of day, moves a count of days by this much. */
const DAYS_COLUMN_SLACK = 1.5;
/** Rounding years to two decimals, or rolling a tenor over a weekend, moves a maturity by this many days. */
const YEARS_COLUMN_SLACK = 3.5;
/** ACT/360 makes a maturity longer than ACT/365 does, by just under this share. */
const DAY_COUNT_SHARE = 0.015;

/** In words, the first row where `spans` is further from `reference` than any day count explains. */
function timeConflict(
  field: "maturity" | "days",
  spans: Years,
  reference: Years,
  rows: readonly number[],
): string | undefined {
  const slack = field === "days" ? DAYS_COLUMN_SLACK : YEARS_COLUMN_SLACK;
  const daysAt = (i: number): number[] =>
    [spans[i], reference[i]].map((years) => (years ?? NaN) * DAYS_PER_YEAR);
  const at = rows.findIndex((_, i) => {
    const [own, other] = daysAt(i);
    return other > 0 && Math.abs(own - other) > slack + DAY_COUNT_SHARE * other;
  });
  if (at < 0) return undefined;
  const [own, other] = daysAt(at).map((days) => show(days, 4));
  return `in row ${rows[at]} the ${field} column gives ${own} days, against ${other}`;
}

/** The expiries against which years or days are checked. Those read only for this check never cause an error. */
export function expiriesToCheck(
  table: QuoteTable,
  read: QuoteTableDates,
  settings: QuoteSettings,
  ledger: Ledger,
): Days {
  if (read.expiries.length > 0) return read.expiries;
  const { date = [], expiry = [] } = table.columns;
  if (expiry.length === 0) return [];
  const evidence: OrderEvidence = () => orderFromElsewhere(table, settings);
  const dates = attempt(() => readTableDates("quotes", [date, expiry], settings, new Ledger(), evidence));
  if (!(dates instanceof TclError)) return expiry.map(dates.dayIn);
  ledger.info(
    "expiries-not-checked",
    "The expiries are not checked against the maturities: add dateOrder=dmy or dateOrder=mdy.",
  );
  return [];
}

/** Warns where two columns disagree on the time to expiry. True if one is the dates, which are then to be used. */
export function datesOverrule(
  { columns, rows }: QuoteTable,
  expiries: Days,
  quoteDates: Days,
  ledger: Ledger,
): boolean {
  const between = expiries.map((expiry, i) => ((expiry ?? NaN) - (quoteDates[i] ?? NaN)) / DAYS_PER_YEAR);
  const spans = {
    maturity: yearsIn(columns.maturity ?? [], 1),
    days: yearsIn(columns.days ?? [], DAYS_PER_YEAR),
  };
  if (between.some(Number.isFinite)) {
    const conflict =
      timeConflict("days", spans.days, between, rows) ??
      timeConflict("maturity", spans.maturity, between, rows);
    if (conflict)
      ledger.warn(
        "maturities-contradict-dates",
        `${conflict} from the quote date to the expiry. The dates are used; if they are wrong, leave the expiry out.`,
      );
    return conflict !== undefined;
  }
  const conflict = timeConflict("maturity", spans.maturity, spans.days, rows);
  if (conflict)
    ledger.warn(
      "maturities-contradict-days",
      `${conflict} in the days column. The maturity is used; if it is wrong, leave it out.`,
    );
  return false;
}
