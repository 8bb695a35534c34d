/** What a file says of its order of day and month, beyond the dates that have to be read. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { type Cell, numberIn } from "../../../common/cells.js";
import { evidentOrders, isAmbiguous } from "../../text/date-order.js";
import { DATE_ORDERS, type DateOrder, readDate } from "../../text/dates.js";
import type { QuoteSettings } from "../chain.js";
import type { Days, QuoteTable } from "../table.js";

/** Swapping day and month moves a date by at least 27 days. Day counts and rounding move it by less than this. */
const [SLACK_DAYS, SLACK_SHARE] = [4, 0.015];

const theOne = (orders: readonly DateOrder[]): DateOrder | undefined =>
  orders.length === 1 ? orders[0] : undefined;

/** Whether the table's days or years, counted back from the expiries, all lead to the quote date. */
export function spansFit({ columns }: QuoteTable, expiries: Days, dates: Days): boolean {
  const unit = columns.days ? 1 : DAYS_PER_YEAR;
  const starts = (columns.days ?? columns.maturity ?? []).flatMap((cell, i) => {
    const [span, expiry] = [unit * (numberIn(cell) ?? NaN), expiries[i]];
    return span && expiry ? { span, start: expiry - span, date: dates[i] } : [];
  });
  // Without a quote date, they must at least lead to one day.
  return (
    starts.length > 0 &&
    starts.every(
      ({ span, start, date = starts[0].start }) => Math.abs(start - date) <= SLACK_DAYS + SLACK_SHARE * span,
    )
  );
}

export function orderFromElsewhere(table: QuoteTable, settings: QuoteSettings): DateOrder | undefined {
  const { date = [], expiry = [], lastTrade = [] } = table.columns;
  const { titles } = table;
  const others: readonly Cell[] = titles.dates ?? [];
  const cells = new Set([titles.date ?? null, ...others, ...date, ...expiry, ...lastTrade]);
  const readings = new Map([...cells].map((cell) => [cell, readDate(cell)]));

  // 1. Any date that can be read in one order only.
  const evident = evidentOrders(readings.values());
  if (evident.length > 0) return theOne(evident);

  // 2. A date that repeats an expiry which is beyond doubt, such as that of a symbol.
  const sure = new Set(
    expiry.map((cell) => readings.get(cell) ?? {}).map((day) => !isAmbiguous(day) && day.dmy),
  );
  const repeats = others.filter((cell) => cell !== titles.date && isAmbiguous(readDate(cell)));
  const matching = DATE_ORDERS.filter((order) => repeats.some((cell) => sure.has(readDate(cell)[order])));
  if (matching.length === 1) return matching[0];

  // 3. A title's date that another title repeats beyond doubt.
  const stamp = readDate(titles.date ?? null);
  const plain = others.map(readDate).filter((day) => !isAmbiguous(day));
  const repeated = theOne(
    DATE_ORDERS.filter(
      (order) => stamp[order] && plain.some(({ dmy }) => dmy === stamp[order]) && !sure.has(stamp[order]),
    ),
  );
  if (repeated) return repeated;

  // 4. Days or years that fit the dates in one order only.
  const stated = readDate(settings.date ?? titles.date ?? null);
  const fits = (order: DateOrder): boolean => {
    const expiries = expiry.map((cell) => readings.get(cell)?.[order]);
    const dates = expiry.map((_, i) => readings.get(date[i])?.[order] ?? stated[order]);
    return spansFit(table, expiries, dates);
  };
  return theOne(DATE_ORDERS.filter(fits));
}
