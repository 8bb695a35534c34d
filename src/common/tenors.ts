import { DAYS_PER_YEAR } from "./calendar.js";
import type { Cell } from "./cells.js";

const TENOR = /^(\d+(?:\.\d+)?)\s*(d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)$/i;
const TENORS_PER_YEAR: Readonly<Record<string, number>> = {
  d: DAYS_PER_YEAR,
  w: DAYS_PER_YEAR / 7,
  m: 12,
  y: 1,
};

/** The years in a tenor such as 1W, 3M or 2Y. */
export function tenorYears(cell: Cell): number | undefined {
  if (typeof cell !== "string") return undefined;
  const [, count, unit] = TENOR.exec(/^o\/?n$/i.test(cell) ? "1d" : cell) ?? [];
  return unit ? Number(count) / TENORS_PER_YEAR[unit[0].toLowerCase()] : undefined;
}
