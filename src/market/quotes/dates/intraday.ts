/** Refines maturities by the times of day, where the table gives both that of the quote and that of the expiry. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import type { Cell } from "../../../common/cells.js";
import { runsOf } from "../../../common/groups.js";
import type { Ledger } from "../../ledger.js";
import { distinct } from "../../lists.js";
import { numbersIn } from "../../text/numbers.js";
import { hoursAhead, type TimeOfDay, timeOfDay } from "../../text/times.js";
import type { QuoteSettings } from "../chain.js";
import type { Days, QuoteTable } from "../table.js";
import type { QuoteTableDates } from "./date-columns.js";
import type { Years } from "./maturities.js";

type Times = readonly (TimeOfDay | undefined)[];

/** The whole days that the times of day are added to, and where they came from. */
interface Calendar {
  readonly table: QuoteTable;
  readonly dates: QuoteTableDates;
  readonly quoteDates: Days;
  readonly expiries: Days;
  readonly settings: QuoteSettings;
}

/** Midnight in New York, in summer and in winter, as shares of a UTC day. On an expiry it means no time. */
const NEW_YORK_MIDNIGHTS = [4 / 24, 5 / 24];

function timesIn(cells: readonly Cell[]): Times {
  const times = new Map(distinct(cells).map((cell) => [cell, timeOfDay(cell)]));
  return cells.map((cell) => times.get(cell));
}

function quoteCells({ columns, rows, titles }: QuoteTable, { date }: QuoteSettings): readonly Cell[] {
  return columns.date ?? rows.map(() => date || titles.date || null);
}

function expiryTimes({ columns, rows }: QuoteTable, { expiry }: QuoteSettings): Times {
  const isMidnight = ({ time, zone }: TimeOfDay): boolean =>
    hoursAhead(zone, 0) === 0 && NEW_YORK_MIDNIGHTS.includes(time);
  return timesIn(columns.expiry ?? rows.map(() => expiry ?? null)).map((at) =>
    at && !isMidnight(at) ? at : undefined,
  );
}

/** Whether times of day say more than the table's column of whole days does. */
export function refinesWholeDays(table: QuoteTable, settings: QuoteSettings): boolean {
  const { maturity, days = [] } = table.columns;
  return (
    !maturity &&
    numbersIn(days).every(Number.isInteger) &&
    expiryTimes(table, settings).some(Boolean) &&
    timesIn(quoteCells(table, settings)).some(Boolean)
  );
}

/**
 * The rows of one snapshot are often stamped seconds apart, and must still share a maturity, so each takes the
 * snapshot's last time. A snapshot ends with the day, or when a contract comes round again.
 */
function snapshotTimes(times: Times, { table: { columns }, quoteDates, expiries }: Calendar): Times {
  const stamped = times
    .flatMap((at, i) => (at ? { i, at, date: quoteDates[i] ?? 0 } : []))
    .sort((a, b) => a.date - b.date || a.at.time - b.at.time);
  const contractOf = ({ i }: { i: number }): string =>
    [expiries[i], columns.strike?.[i], columns.type?.[i], columns.root?.[i]].join();
  const snapshotOf: { last?: TimeOfDay }[] = [];
  let snapshot: { date?: number; last?: TimeOfDay; contracts: Set<string> } = { contracts: new Set() };
  for (const run of runsOf(stamped, (a, b) => a.date === b.date && a.at.time === b.at.time)) {
    const [{ date, at }] = run;
    if (date !== snapshot.date || run.some((entry) => snapshot.contracts.has(contractOf(entry))))
      snapshot = { date, contracts: new Set() };
    snapshot.last = at;
    for (const entry of run) {
      snapshot.contracts.add(contractOf(entry));
      snapshotOf[entry.i] = snapshot;
    }
  }
  const last = new Map(stamped.map(({ i, date }) => [date, snapshotOf[i].last]));
  return times.map((_, i) => snapshotOf[i]?.last ?? last.get(quoteDates[i] ?? 0));
}

export function withTimesOfDay(years: Years, calendar: Calendar, ledger: Ledger): Years {
  const { table, dates, quoteDates, expiries, settings } = calendar;
  const ends = expiryTimes(table, settings);
  if (!ends.some(Boolean)) return years;
  // A title's time says nothing of a quote date that was moved to another day.
  const isMoved = !table.columns.date && quoteDates[0] !== (dates.dateOption ?? dates.title);
  const starts = isMoved ? [] : snapshotTimes(timesIn(quoteCells(table, settings)), calendar);

  return years.map((span, i) => {
    const [start, end, date, expiry] = [starts[i], ends[i], quoteDates[i], expiries[i]];
    if (span === undefined || !start || !end || !date || !expiry) return span;
    ledger.info("times-of-day", "Maturities run from the quote's time of day to the expiry's.");
    const [from, to] = [hoursAhead(start.zone, date), hoursAhead(end.zone, expiry)];
    const isZoned = from !== undefined && to !== undefined;
    if (!isZoned && start.zone !== end.zone) {
      ledger.warn(
        "guessed-time-zone",
        "the quote's and the expiry's times are guessed to be in one zone, since only one of them, or neither, names a known one. If they are not, add offsets such as -05:00.",
      );
    }
    return span + (end.time - start.time - (isZoned ? (to - from) / 24 : 0)) / DAYS_PER_YEAR;
  });
}
