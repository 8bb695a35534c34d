/** From cells to daily log returns. */
import { isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, numberIn, type Rows } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { readTableDates } from "../text/date-order.js";
import { OLDEST_SERIAL } from "../text/dates.js";
import { endsInPercent } from "../text/numbers.js";
import type { History, HistorySettings } from "./history.js";
import { counted, Ledger } from "../ledger.js";
import { median } from "../../math/statistics.js";
import { columnOf, filledLines, type Line, MOST_HEADING_LINES } from "../text/lines.js";
import { noteCalendar, withoutCarriedWeekends } from "./calendar.js";
import { historyColumns } from "./choose-columns.js";
import type { HistoryColumns } from "./columns.js";
import { type GivenValue, logReturnsGiven } from "./given-returns.js";

/** Four centuries of trading days: a longer table is not a daily history. */
const MOST_DAYS = 100_000;
/** In days. The typical gap in daily data is never more than a long weekend. */
const LONGEST_DAILY_GAP = 4;
/** In days. Markets seldom close for longer, so rows are probably missing. */
const LONG_GAP = 14;
/** In days. A gap of ten years comes from a wrong date, such as a two-digit year read in the wrong century. */
const IMPOSSIBLE_GAP = 3650;
/** Numbers from 1950 on are dates everywhere. A history also takes the older ones, up to here. */
const SERIAL_OF_1951 = 18_629;
/** A log return this large nearly halves or doubles the price, which is more often a split than a move. */
const SUSPECT_RETURN = 0.6;

interface Day extends GivenValue {
  readonly date: number;
  readonly volume: number;
}

function checkCount(days: number, allowance: number = 0): void {
  if (days > MOST_DAYS + allowance)
    throw badInput("history: it is over the limit of 100,000 days. Give a shorter one.");
}

/** NaN where there is none. Some sites write 1.2M, or 1,2M. */
function volumeIn(cell: Cell | undefined): number {
  const [, digits, suffix] = /^([\d.]+)\s*([kmb])$/i.exec(String(cell).replace(/,(?=\d\d?\D)/, ".")) ?? [];
  const volume = suffix ? Number(digits) * 1000 ** ("kmb".indexOf(suffix.toLowerCase()) + 1) : numberIn(cell);
  return volume !== undefined && volume > 0 ? volume : NaN;
}

function datesIn(cells: readonly Cell[], settings: HistorySettings, ledger: Ledger): (number | undefined)[] {
  const { dayIn } = readTableDates("history", [cells], settings, ledger);
  // A history can start before 1950, where a serial day is too small to be taken for a date elsewhere.
  // A column that counts 1, 2, 3 is still no date, and shows itself by going below the oldest serial.
  const acceptsOldSerials = cells.every(
    (cell) => typeof cell !== "number" || cell === 0 || cell >= OLDEST_SERIAL,
  );
  const oldSerialIn = (cell: Cell): number | undefined =>
    acceptsOldSerials && typeof cell === "number" && cell > 0 && cell < SERIAL_OF_1951
      ? Math.floor(cell)
      : undefined;
  return cells.map((cell) => dayIn(cell) ?? oldSerialIn(cell));
}

function readDays(
  body: readonly Line[],
  columns: HistoryColumns,
  settings: HistorySettings,
  ledger: Ledger,
): Day[] {
  const dates = datesIn(columnOf(body, columns.date), settings, ledger);
  const [firstDated, lastDated] = [dates.findIndex(Boolean), dates.findLastIndex(Boolean)];
  const days: Day[] = [];
  const skipped: number[] = [];

  body.forEach(({ row, cells }, i) => {
    const date = dates[i];
    const cell = cells[columns.value] ?? null;
    // A return of 0 is common, and Excel may pass a blank as one, so a blank among returns is read as 0.
    const value = cell === null && columns.field === "return" ? 0 : numberIn(cell);
    if (date === undefined && value && i > firstDated && i < lastDated) {
      throw badInput(
        `history: row ${row} has ${describeCell(cells[columns.date])} for its date. Correct it, or delete the row.`,
      );
    }
    if (date === undefined || cell instanceof Error || (cell === null && value === undefined))
      return void skipped.push(row);
    if (value === undefined)
      throw badInput(
        `history: row ${row} has ${describeCell(cell)} under ${quoted(columns.title)}. Correct it, or delete the row.`,
      );
    if (columns.field === "close" && value <= 0) {
      throw badInput(
        `history: row ${row} has a price of ${value === 0 ? "0 (or a blank)" : show(value)}, but a price must be above 0. Correct it, or delete the row.`,
      );
    }
    days.push({
      row,
      date,
      value,
      hasPercentSign: endsInPercent(cell),
      volume: columns.volume === undefined ? NaN : volumeIn(cells[columns.volume]),
    });
  });
  if (skipped.length > 0)
    ledger.info(
      "skipped-rows",
      `Skipped ${counted(skipped.length, "row")} without a date or a value, the first being row ${skipped[0]}.`,
    );
  return days.sort((a, b) => a.date - b.date || a.row - b.row);
}

function checkDates(days: readonly Day[], ledger: Ledger): void {
  if (days.length < 2)
    throw badInput(
      `history: it has ${counted(days.length, "day")} with a date and a value, which is too few. Give a longer one.`,
    );
  const gaps = days.slice(1).map(({ date }, i) => date - days[i].date);
  const repeat = gaps.indexOf(0);
  if (repeat >= 0) {
    throw badInput(
      `history: rows ${days[repeat].row} and ${days[repeat + 1].row} have the same date, ${isoDate(days[repeat].date)}. Keep one row a day, for one underlying.`,
    );
  }
  if (median(gaps) > LONGEST_DAILY_GAP)
    throw badInput(
      `history: its dates are typically ${median(gaps)} days apart, but the models are daily. Give daily data.`,
    );
  const longest = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  if (gaps[longest] > IMPOSSIBLE_GAP) {
    throw badInput(
      `history: the dates jump from ${isoDate(days[longest].date)} to ${isoDate(days[longest + 1].date)}, at row ${days[longest + 1].row}. Check them, and write years with four digits.`,
    );
  }
  if (gaps[longest] > LONG_GAP) {
    ledger.warn(
      "long-gap",
      `the longest gap is ${gaps[longest]} days, after ${isoDate(days[longest].date)}. A move across a gap counts as one day's.`,
    );
  }
}

/** `option` is what messages call the option that corrects the columns. */
export function readHistory(rows: Rows, settings: HistorySettings = {}, option: string = "columns"): History {
  const ledger = new Ledger();
  const lines = filledLines(rows, (count) => checkCount(count, MOST_HEADING_LINES), "history");
  const columns = historyColumns(lines, settings.columns ?? {}, option, ledger);
  const all = readDays(lines.slice(columns.header + 1), columns, settings, ledger);
  checkCount(all.length);
  checkDates(all, ledger);

  const hasCloses = columns.field === "close";
  if (hasCloses) ledger.info("returns-from-closes", `Log returns are taken from ${quoted(columns.title)}.`);
  const listed = hasCloses ? all.slice(1) : all;
  const logReturns = hasCloses
    ? listed.map(({ value }, i) => Math.log(value) - Math.log(all[i].value))
    : logReturnsGiven(listed, columns.title, settings, ledger);
  const days = withoutCarriedWeekends(
    listed.map((day, i) => ({ ...day, logReturn: logReturns[i] })),
    ledger,
  );
  noteCalendar(days, ledger);
  const returns = days.map(({ logReturn }) => logReturn);
  const suspect = returns.findIndex((value) => Math.abs(value) > SUSPECT_RETURN);
  if (suspect >= 0) {
    ledger.warn(
      "extreme-return",
      `row ${days[suspect].row} has a log return of ${show(returns[suspect], 3)}. If that is a split or a slip, use adjusted prices.`,
    );
  }
  return {
    dates: Float64Array.from(days, ({ date }) => date),
    returns: new Float64Array(returns),
    volumes: days.some(({ volume }) => volume > 0)
      ? Float64Array.from(days, ({ volume }) => volume)
      : undefined,
    notes: ledger.notes,
  };
}
