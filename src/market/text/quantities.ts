/** Readers for the quantities that many functions take. They catch the usual slips of unit. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { foldName } from "../../common/names.js";
import { tenorYears } from "../../common/tenors.js";
import { type Curves, listedMaturity } from "../../curves/curves.js";
import { type OptionType, DECOMPOSITIONS } from "../../instruments/option.js";
import { readDate } from "./dates.js";

/** In years. No option runs longer, so a larger number is a count of days, or a date. */
export const LONGEST_MATURITY = 100;
/** The serial day of 1 January 1970. */
const EARLIEST_DATE = 25569;

/** A blank counts as 0. */
export function numberFrom(cell: Cell | undefined, name: string): number {
  if (isBlank(cell)) return 0;
  const value = numberIn(cell);
  if (value === undefined) throw badInput(`${name}: this must be a number, but it is ${describeCell(cell)}.`);
  return value;
}

function tenorIn(cell: Cell): number | undefined {
  return typeof cell === "string" ? tenorYears(cell.trim()) : undefined;
}

/** Years from today, given as a number or as a tenor such as "3M". */
export function yearsFrom(cell: Cell, name: string): number {
  const tenor = tenorIn(cell);
  if (tenor !== undefined) {
    if (tenor <= LONGEST_MATURITY) return tenor;
    throw badInput(`${name}: ${describeCell(cell)} is over ${LONGEST_MATURITY} years. Give a shorter tenor.`);
  }
  if (typeof cell === "string" && /\d[-/.]\d+[-/.]\d|[a-z]{3}.*\d{2}/i.test(cell)) {
    throw badInput(
      `${name}: ${describeCell(cell)} looks like a date, but this is in years. Use (expiry − today)/365. Dates need a TCL.MARKET with a date in place of the spot.`,
    );
  }
  const years = numberFrom(cell, name);
  if (years < 0) throw badInput(`${name}: ${show(years)} is negative. Give the years from today.`);
  if (years <= LONGEST_MATURITY) return years;
  const [guess, mend] =
    years >= EARLIEST_DATE
      ? ["a date", "Use (expiry − today)/365"]
      : ["days or a date", "Divide days by 365"];
  throw badInput(
    `${name}: ${show(years, 8)} is over ${LONGEST_MATURITY} years, and looks like ${guess}. ${mend}, to give years.`,
  );
}

/** The serial day in a cell that holds a date, and undefined for years, a tenor or anything else. */
export function dayIn(cell: Cell, name: string): number | undefined {
  if (typeof cell === "number" && cell <= LONGEST_MATURITY) return undefined;
  const { dmy, mdy } = readDate(cell);
  if (dmy === undefined || mdy === undefined || dmy === mdy) return dmy ?? mdy;
  throw badInput(
    `${name}: ${describeCell(cell)} could be day first or month first. Write it as ${isoDate(dmy)} or ${isoDate(mdy)}.`,
  );
}

/** Years, a tenor, or a date where the market has one. One of the market's own expiries has the maturity stated there. */
export function maturityFrom(cell: Cell, name: string, market: Pick<Curves, "date" | "expiries">): number {
  const { date } = market;
  const day = date === undefined ? undefined : dayIn(cell, name);
  if (date === undefined || day === undefined) return yearsFrom(cell, name);
  const own = listedMaturity(market, day);
  if (own !== undefined) return own;
  if (day < date)
    throw badInput(
      `${name}: ${isoDate(day)} is before the market's date, ${isoDate(date)}. Give a date from then on.`,
    );
  return yearsFrom((day - date) / DAYS_PER_YEAR, name);
}

export function rateFrom(cell: Cell, name: string): number {
  const rate = numberFrom(cell, name);
  if (Math.abs(rate) <= 1) return rate;
  throw badInput(
    `${name}: ${show(rate)} is over 100% a year, and looks like a percent. Write ${show(rate)}% or ${show(rate / 100)}.`,
  );
}

export function positiveFrom(cell: Cell, name: string): number {
  const value = numberFrom(cell, name);
  if (value > 0) return value;
  throw badInput(`${name}: this must be above 0, but it is ${value === 0 ? "blank or 0" : show(value)}.`);
}

const OPTION_TYPES = new Map<string, OptionType>([
  ...(Object.keys(DECOMPOSITIONS) as OptionType[]).map((type) => [foldName(type), type] as const),
  ["c", "call"],
  ["ce", "call"],
  ["p", "put"],
  ["pe", "put"],
]);

export const AMERICAN_TYPES = { "american call": "call", "american put": "put" } as const;

export type AmericanType = keyof typeof AMERICAN_TYPES;

const ALL_TYPES = new Map<string, OptionType | AmericanType>([
  ...OPTION_TYPES,
  ...(Object.keys(AMERICAN_TYPES) as AmericanType[]).map((type) => [foldName(type), type] as const),
]);

export function isAmericanType(type: OptionType | AmericanType): type is AmericanType {
  return type === "american call" || type === "american put";
}

function typeAmong(offered: readonly string[], cell: Cell, name: string): OptionType | AmericanType {
  if (isBlankOrZero(cell)) return "call";
  const type = typeof cell === "string" ? ALL_TYPES.get(foldName(cell).replace(/[-_]/g, "")) : undefined;
  if (type) return type;
  throw badInput(`${name}: ${describeCell(cell)} is not an option type. Use ${offered.join(", ")}.`);
}

const EUROPEAN_NAMES = Object.keys(DECOMPOSITIONS);
const ALL_NAMES = [...EUROPEAN_NAMES, ...Object.keys(AMERICAN_TYPES)];

/** A European or an American type. */
export function anyOptionTypeFrom(cell: Cell, name: string): OptionType | AmericanType {
  return typeAmong(ALL_NAMES, cell, name);
}

/** A European type. */
export function optionTypeFrom(cell: Cell, name: string): OptionType {
  const type = typeAmong(EUROPEAN_NAMES, cell, name);
  if (!isAmericanType(type)) return type;
  throw badInput(
    `${name}: this function takes only European options. Use "${AMERICAN_TYPES[type]}" here, or give "${type}" to TCL.PRICE, TCL.GREEKS or TCL.IMPLIEDVOL.`,
  );
}
