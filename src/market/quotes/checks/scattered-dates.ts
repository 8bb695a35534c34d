/** A column of listing or trade dates, read as quote dates, scatters one chain over many days. */
import type { Cell } from "../../../common/cells.js";
import { type Doubt, doubt } from "../../ledger.js";
import type { Quote } from "../chain.js";
import type { QuoteTable } from "../table.js";

/** A smaller table may avoid repeating a contract by chance. */
const [FEWEST_DATES, FEWEST_ROWS] = [3, 20];

/** In a real panel, where expiries and strikes recur from day to day, at least one contract recurs too. */
export function scatteredDateDoubt(
  { columns, sources }: QuoteTable,
  quotes: readonly Quote[],
): Doubt | undefined {
  const { date = [], expiry, strike, type } = columns;
  const source = sources.find(({ field }) => field === "date");
  const days = new Set(quotes.map((quote) => quote.date)).size;
  if (!source || !expiry || !strike || days < FEWEST_DATES || date.length < FEWEST_ROWS) return undefined;

  /** The share of rows whose key is also found under another date. */
  function recurringShare(keys: readonly Cell[]): number {
    const lastDates = new Map(keys.map((key, i) => [key, date[i]]));
    const recurring = new Set(keys.filter((key, i) => lastDates.get(key) !== date[i]));
    return keys.filter((key) => recurring.has(key)).length / keys.length;
  }
  const contracts = date.map((_, i) => [expiry[i], strike[i], type?.[i]].join());
  if (recurringShare(contracts) > 0 || Math.min(recurringShare(expiry), recurringShare(strike)) <= 0.5)
    return undefined;
  return doubt(
    "scattered-dates",
    "the dates may not be quote dates",
    `no contract comes twice in ${days} days, as with dates of listing or of the last trade. If so, set columns=${source.position}:ignore and the option date=.`,
  );
}
