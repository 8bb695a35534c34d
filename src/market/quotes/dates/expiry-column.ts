/** Finds out what a column of expiries holds where it is not plain dates: years, days, tenors or months. */
import type { Cell } from "../../../common/cells.js";
import { show } from "../../../common/errors.js";
import { tenorYears } from "../../../common/tenors.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import { distinct } from "../../lists.js";
import { dateWithin, isDate } from "../../text/dates.js";
import { readMonth } from "../../text/months.js";
import { numbersIn } from "../../text/numbers.js";
import type { QuoteSettings } from "../chain.js";
import { type Columns, type QuoteTable, throughout } from "../table.js";
import { YEARS_OR_DAYS } from "./maturities.js";

/** In days. No chain opens later, so numbers that all exceed this are codes, such as 2604 for April 2026. */
const LATEST_FIRST_EXPIRY = 1000;
/** In years. The longest maturity of a surface that is quoted at all. */
const LONGEST_SURFACE = 50;

const valuesIn = (cells?: readonly Cell[]): Cell[] => distinct(cells).filter((cell) => cell !== null);

/** Years or days, by their size. Small whole numbers, and the likes of 1, 3, 6, 12, could be in any unit. */
function spanFieldOf(spans: readonly number[]): "maturity" | "days" | undefined {
  const [shortest, longest] = extent(spans);
  if (spans.length === 0 || shortest > LATEST_FIRST_EXPIRY) return undefined;
  if (!spans.every(Number.isInteger))
    return longest <= YEARS_OR_DAYS || (shortest < 1 && longest <= LONGEST_SURFACE) ? "maturity" : "days";
  const mayBeMonthsOrYears = shortest <= 12 && spans.every((n) => n <= 6 || n % 3 === 0);
  return longest <= YEARS_OR_DAYS || mayBeMonthsOrYears ? undefined : "days";
}

function withSpansMoved(columns: Columns, ledger: Ledger): Columns {
  const { expiry, ...others } = columns;
  const cells = valuesIn(expiry);
  if (columns.maturity || columns.days || cells.some((cell) => isDate(cell) || readMonth(cell)))
    return columns;
  const spans = numbersIn(cells);
  const unit = spanFieldOf(spans);
  if (!unit) return columns;
  const longest = extent(spans)[1];
  const guess = `expiry column holds numbers up to ${show(longest)}, which are guessed to be ${unit === "days" ? "days" : "years"}. Name it days, months or maturity (years) to settle this.`;
  if (unit === "maturity" && longest <= YEARS_OR_DAYS) ledger.info("expiries-are-spans", `The ${guess}`);
  else ledger.warn("expiries-are-spans", `the ${guess}`);
  return { ...others, [unit]: expiry };
}

/** A column named "Maturity" that holds months or dates, alone or among tenors, is one of expiries. */
function withExpiriesMoved(columns: Columns): Columns {
  const { maturity, ...others } = columns;
  const cells = valuesIn(maturity);
  const isExpiry = (cell: Cell): boolean =>
    !!readMonth(cell) || (typeof cell === "string" && !!dateWithin(cell));
  const holdsExpiries =
    cells.some((cell) => isExpiry(cell) || isDate(cell)) &&
    cells.every((cell) => isExpiry(cell) || isDate(cell) || tenorYears(cell));
  return !columns.expiry && holdsExpiries && cells.some((cell) => !isDate(cell))
    ? { ...others, expiry: maturity }
    : columns;
}

/** Keeps just the date of a cell such as "3M (04-Jun-26)". */
function withLabelsRemoved(columns: Columns): Columns {
  const labelled = valuesIn(columns.expiry).filter((cell) => typeof cell === "string" && !isDate(cell));
  if (labelled.length === 0) return columns;
  const dates = new Map(labelled.map((cell) => [cell, dateWithin(String(cell))]));
  return { ...columns, expiry: columns.expiry?.map((cell) => dates.get(cell) ?? cell) };
}

/** The table with each time column under the field that it really holds. A month in `expiry=` becomes a column. */
export function withPlainExpiries(
  table: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger,
): { table: QuoteTable; settings: QuoteSettings } {
  const columns = withSpansMoved(withLabelsRemoved(withExpiriesMoved(table.columns)), ledger);
  const { expiry = null, ...rest } = settings;
  if (columns.expiry || columns.maturity || columns.days || !readMonth(expiry))
    return { table: { ...table, columns }, settings };
  return { table: { ...table, columns: { ...columns, expiry: throughout(table, expiry) } }, settings: rest };
}
