/** Settles whether a table writes the day or the month first, and reads its dates accordingly. */
import { calendarDate } from "../../common/calendar.js";
import { type Cell, describeCell } from "../../common/cells.js";
import { distinct } from "../lists.js";
import { needsFact } from "../needs.js";
import { type DateOrder, type DateReading, readDate } from "./dates.js";
import type { Ledger } from "../ledger.js";

/** The options that bear on a table's dates. A date is a serial day, or text. */
interface DateSettings {
  readonly dateOrder?: DateOrder;
  readonly date?: number | string;
  readonly expiry?: number | string;
}

export interface TableDates {
  /** The serial day in a cell of one of the columns. */
  dayIn(cell: Cell): number | undefined;
  /** The day that the `date` option names. */
  readonly dateOption?: number;
  /** The day that the `expiry` option names. */
  readonly expiryOption?: number;
}

/** What else a file says of its order. It is asked only where the dates that are read leave the order open. */
export type OrderEvidence = () => DateOrder | undefined;

const ORDER_IN_WORDS = { dmy: "day/month/year", mdy: "month/day/year" };

export function isAmbiguous({ dmy, mdy }: DateReading): boolean {
  return dmy !== undefined && mdy !== undefined && dmy !== mdy;
}

/** The order of a date that can be read in only one. */
function onlyOrder({ dmy, mdy }: DateReading): DateOrder | undefined {
  if ((dmy === undefined) === (mdy === undefined)) return undefined;
  return dmy === undefined ? "mdy" : "dmy";
}

function ambiguity(argument: string, cell: Cell): Error {
  return needsFact(
    `${argument}: ${describeCell(cell)} could be day/month or month/day. Add the option dateOrder=dmy or dateOrder=mdy.`,
  );
}

/** The orders that dates such as 24/01/2011 give away. */
export function evidentOrders(readings: Iterable<DateReading>): DateOrder[] {
  return distinct([...readings].map(onlyOrder)).filter((order) => order !== undefined);
}

function settledOrder(
  argument: string,
  readings: ReadonlyMap<Cell, DateReading>,
  evidence: OrderEvidence | undefined,
): DateOrder | undefined {
  const orders = evidentOrders(readings.values());
  if (orders.length === 1) return orders[0];
  const open = [...readings].find(([, reading]) => isAmbiguous(reading));
  if (!open) return undefined;
  const order = orders.length === 0 ? evidence?.() : undefined;
  if (!order) throw ambiguity(argument, open[0]);
  return order;
}

/**
 * An Excel that expects the month first turns a pasted 03/04 into 4 March, and leaves 24/04 as text.
 * The sign of it is a column of both kinds, in which no converted date has a day above 12.
 */
function looksHalfConverted(column: readonly Cell[], readings: ReadonlyMap<Cell, DateReading>): boolean {
  const cells = distinct(column);
  const serials = cells.filter((cell) => typeof cell === "number").flatMap((n) => readings.get(n)?.dmy ?? []);
  const texts = cells.filter((cell) => typeof cell === "string").map((text) => readings.get(text) ?? {});
  return (
    serials.length > 0 &&
    serials.every((serial) => calendarDate(serial).getUTCDate() <= 12) &&
    texts.some(onlyOrder) &&
    !texts.some(isAmbiguous)
  );
}

function optionDay(
  name: string,
  date: DateSettings["date"],
  order: DateOrder | undefined,
): number | undefined {
  if (!date) return undefined;
  const reading = readDate(date);
  if (isAmbiguous(reading)) {
    if (!order) throw ambiguity(name, date);
    return reading[order];
  }
  const day = reading.dmy ?? reading.mdy;
  if (day === undefined)
    throw needsFact(`${name}: ${describeCell(date)} is not a date. Write it as ${name}=2026-01-30.`);
  return day;
}

/** Reads all the columns in one order of day and month. Errors call the table by the name `argument`. */
export function readTableDates(
  argument: string,
  columns: readonly (readonly Cell[])[],
  settings: DateSettings,
  ledger: Ledger,
  evidence?: OrderEvidence,
): TableDates {
  const readings = new Map<Cell, DateReading>();
  for (const column of columns) {
    for (const cell of column) if (!readings.has(cell)) readings.set(cell, readDate(cell));
  }
  const order = settings.dateOrder ?? settledOrder(argument, readings, evidence);
  if (order && !settings.dateOrder) ledger.info("date-order", `Dates are read as ${ORDER_IN_WORDS[order]}.`);
  if (columns.some((column) => looksHalfConverted(column, readings))) {
    ledger.warn(
      "half-converted-dates",
      "a column mixes Excel dates with dates left as text, so Excel may have swapped day and month in the former. Check them.",
    );
  }
  return {
    dayIn(cell: Cell): number | undefined {
      const reading = readings.get(cell) ?? {};
      return order ? reading[order] : (reading.dmy ?? reading.mdy);
    },
    dateOption: optionDay("date", settings.date, order),
    expiryOption: optionDay("expiry", settings.expiry, order),
  };
}
