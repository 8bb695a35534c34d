/** Picks out the cells of a table of quotes that hold dates, and reads them as serial days. */
import type { Cell } from "../../../common/cells.js";
import type { Ledger } from "../../ledger.js";
import { distinct } from "../../lists.js";
import { isAmbiguous, type OrderEvidence, readTableDates, type TableDates } from "../../text/date-order.js";
import { readDate } from "../../text/dates.js";
import type { QuoteSettings } from "../chain.js";
import type { Days, QuoteTable } from "../table.js";
import { orderFromElsewhere } from "./order-evidence.js";

/** Each day once. */
export const knownDays = (days: Days): number[] => distinct(days).filter((day) => day !== undefined);

export interface QuoteTableDates extends TableDates {
  /** The date in the lines around the table. */
  readonly title?: number;
  readonly expiries: Days;
  readonly lastTrades: Days;
  /** Whether each entry's last trade is known to be on the quote date. */
  readonly tradedToday: readonly boolean[];
}

const TIME_ALONE = /^\d\d?:\d\d/;

/** The column that states the time to expiry. Of several, years come first, then days, then dates. */
export function timeColumnOf({ columns }: QuoteTable): "maturity" | "days" | "expiry" | undefined {
  return (["maturity", "days", "expiry"] as const).find((field) => columns[field]);
}

/** Some vendors show a trade made on the quote date by its time alone, which Excel holds as a fraction of a day. */
function isTimeAlone(cell: Cell): boolean {
  return TIME_ALONE.test(String(cell)) || Number(cell ?? 1) < 1;
}

/** Beside the user's own years or days the expiries are left unread, so that they cannot cause an error. */
function expiryCells(table: QuoteTable): readonly Cell[] {
  const isNeeded = timeColumnOf(table) === "expiry" || table.hasVendorMaturities;
  return isNeeded ? (table.columns.expiry ?? []) : [];
}

export function readDateColumns(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): QuoteTableDates {
  const { columns, titles } = table;
  const expiries = expiryCells(table);
  // A quote with a date of its own is fresh, however long ago it traded.
  const trades = columns.date ? [] : (columns.lastTrade ?? []);
  const title = columns.date || settings.date ? null : titles.date || null;
  // Beside years or days the title's date is only a label, and not worth an error if it is ambiguous.
  const needsQuoteDate = expiries.length > 0 || !timeColumnOf(table);
  const evidence: OrderEvidence = () => orderFromElsewhere(table, settings);
  const titleCells = needsQuoteDate || !isAmbiguous(readDate(title)) || evidence() ? [title] : [];

  const dates = readTableDates(
    "quotes",
    // Excel may also have converted the quote date and left the expiries as text, which shows when they are joined.
    [columns.date ?? [], expiries, trades, titleCells, [...(columns.date ?? []), ...expiries]],
    settings,
    ledger,
    evidence,
  );
  return {
    ...dates,
    title: dates.dayIn(title),
    expiries: expiries.map(dates.dayIn),
    lastTrades: trades.map(dates.dayIn),
    tradedToday: trades.map(isTimeAlone),
  };
}
