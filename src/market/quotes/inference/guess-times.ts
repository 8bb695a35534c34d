/** Which unnamed columns give the expiry and the quote date. */
import { tenorYears } from "../../../common/tenors.js";
import { extent } from "../../../math/statistics.js";
import { distinct } from "../../lists.js";
import { DATE_ORDERS, isDate, readDate } from "../../text/dates.js";
import { filledCells } from "../../text/lines.js";
import type { QuoteSettings } from "../chain.js";
import { TIME_FIELDS } from "../table.js";
import { FEWEST_STRIKES } from "./price-shapes.js";
import { type Guess, guessed, holds, joined, NOTHING_TO_GUESS, type Series } from "./series.js";

/** Ten years, in days. A larger number is no time to expiry. */
const LONGEST_SPAN = 3650;

/** A time is the same all along a smile, so it has far fewer values than the table has rows. */
const isShared = ({ cells }: Series): boolean => distinct(cells).length * FEWEST_STRIKES <= cells.length;
const varies = (column: Series): boolean => distinct(filledCells(column)).length > 1;

export function liesAmong({ numbers }: Series, strikes: Series): boolean {
  const [lowest, highest] = extent(strikes.numbers.filter((strike) => strike > 0));
  const values = numbers.filter((value) => !Number.isNaN(value));
  return values.length > 0 && values.every((value) => value >= lowest && value <= highest);
}

/** Whether one column's dates are never after the other's, read day first or month first. */
function precedes(early: Series, late: Series): boolean {
  const pairs = early.cells
    .map((cell, i) => [readDate(cell), readDate(late.cells[i])])
    .filter((pair) => pair.every(({ dmy, mdy }) => dmy ?? mdy));
  return DATE_ORDERS.some((order) => pairs.every(([a, b]) => (a[order] ?? NaN) <= (b[order] ?? NaN)));
}

/** A bare number may be days, months or years, or no time at all, so this guess is never sound. */
function spanAmong(columns: readonly Series[], strikes: Series): Guess | undefined {
  const spans = columns.filter(
    (column) =>
      holds(column, (cell) => typeof cell === "number" && cell > 0 && cell < LONGEST_SPAN) &&
      !liesAmong(column, strikes),
  );
  const span = spans.find(varies) ?? spans.at(0);
  return span && guessed(span, holds(span, Number.isInteger) ? "days" : "maturity", false);
}

/** The ways in which the times could be read, the likeliest first. */
export function guessTimes(columns: readonly Series[], strikes: Series, settings: QuoteSettings): Guess[] {
  const free = columns.filter((column) => !column.field && column !== strikes && isShared(column));
  const dates = free.filter((column) => holds(column, isDate));
  // A serial day that lies among the strikes may as well be the spot.
  const areSurelyDates = !dates.some((column) => liesAmong(column, strikes));
  const isDated = settings.date !== undefined || columns.some(({ field }) => field === "date");
  const quoteDate =
    !isDated && dates.length === 1 ? guessed(dates[0], "date", areSurelyDates) : NOTHING_TO_GUESS;

  const isTimed = columns.some(({ field }) => field && [...TIME_FIELDS, "symbol"].includes(field));
  // Dates that vary may repeat the expiry, so they are quote dates only if the rows cannot be told apart without them.
  if (isTimed || settings.expiry !== undefined)
    return dates.some(varies) ? [NOTHING_TO_GUESS, quoteDate] : [quoteDate];
  const tenors = free.filter((column) => holds(column, tenorYears));
  if (tenors.length === 1) return [guessed(tenors[0], "maturity")];

  const orders = dates.flatMap((early) =>
    dates.filter((late) => late !== early && precedes(early, late)).map((late) => [early, late]),
  );
  const isSound = areSurelyDates && dates.length === 2 && orders.length === 1;
  const byDates = orders.map(([early, late]) =>
    joined(guessed(early, "date"), guessed(late, "expiry", isSound)),
  );
  const span = spanAmong(free, strikes);
  const bySpan = span ? [joined(span, quoteDate)] : [];
  if (dates.length !== 1) return [...byDates, ...bySpan];
  // A lone date that never changes is the quote date, unless that is known already.
  const isExpiry = isDated || varies(dates[0]);
  const asExpiry = guessed(dates[0], "expiry", areSurelyDates && isExpiry);
  return isExpiry ? [asExpiry, ...bySpan] : [...bySpan, asExpiry];
}
