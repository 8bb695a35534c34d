/** The term `dates`: a count, a list of times, tenors or dates, or "continuous". */
import { type Cell, describeCell, numberIn } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { tenorYears } from "../../common/tenors.js";
import { type Curves, SAME_TIME } from "../../curves/curves.js";
import { checkDateCount, type Dates, MOST_DATES } from "../../instruments/terms.js";
import { isDate } from "../text/dates.js";
import { maturityFrom } from "../text/quantities.js";

/** The serial days of 1970 and of 2100. A cell between them holds a date, as no count is so large. */
const SERIAL_DAYS = { first: 25_569, last: 73_051 };

/** Digits and commas alone: "0,5" is a half, and "1,2,3" is three years. "1,2" is a list if it ends at the maturity. */
function splitDigits(word: string, standsAlone: boolean, maturity: number): string[] {
  const parts = word.split(",");
  const couldBeList = parts.every(
    (part, i) => !part.startsWith("0") && Number(part) > Number(parts[i - 1] ?? 0),
  );
  if (parts.length === 2 && (!standsAlone || parts[0] === "0")) return [parts.join(".")];
  if (couldBeList && (parts.length > 2 || Number(parts[1]) === maturity || parts.every(isDate))) return parts;
  throw badInput(
    `dates: the commas in ${quoted(word)} can be read in two ways. Put a space between dates, and no separator in a count.`,
  );
}

function itemsIn(text: string, maturity: number): string[] {
  const pieces = text
    .replace(/^\s*[[({]|[\])}]\s*$/g, "")
    .split(/[;|\r\n]|,\s(?!\s*\d{4}\s*(?:[,;]|$))/)
    .map((piece) => piece.trim());
  const isWhole = (piece: string): boolean => isDate(piece) || tenorYears(piece) !== undefined;
  const words = pieces.flatMap((piece) => (isWhole(piece) ? piece : piece.split(/\s+/))).filter(Boolean);
  return words
    .flatMap((word) => {
      if (/^\d+(,\d+)+$/.test(word)) return splitDigits(word, words.length === 1, maturity);
      return isWhole(word) ? word : word.split(",");
    })
    .filter(Boolean);
}

function countIn(cell: Cell): number | undefined {
  const count = numberIn(cell);
  if (count === undefined || !Number.isInteger(count)) return undefined;
  const isDay =
    (count >= SERIAL_DAYS.first && count <= SERIAL_DAYS.last) ||
    (/^(19|20)\d{6}$/.test(String(count)) && isDate(cell));
  return isDay ? undefined : count;
}

function equallySpaced(count: number, maturity: number): Dates {
  if (count < 1) throw badInput(`dates: a count must be 1 or more, but it is ${show(count)}.`);
  checkDateCount(count);
  if (maturity === 0) return [0];
  return Array.from({ length: count }, (_, i) => (i + 1 === count ? maturity : (maturity * (i + 1)) / count));
}

/** A lone whole number is a count, unless it is a serial day. */
export function datesFrom(cells: readonly Cell[], maturity: number, curves: Curves): Dates | "continuous" {
  const items = cells.flatMap((cell): Cell[] =>
    typeof cell === "string" ? itemsIn(cell, maturity) : [cell],
  );
  checkDateCount(items.length);
  if (items.length === 1) {
    const [only] = items;
    if (/^continuous(ly)?$/i.test(String(only))) return "continuous";
    const count = countIn(only);
    if (count !== undefined) return equallySpaced(count, maturity);
    if (curves.date === undefined && Number.isInteger(numberIn(only)))
      throw badInput(
        `dates: ${String(only)} is over the limit of ${MOST_DATES} for a count. If it is a date, give a TCL.MARKET with a date in place of the spot.`,
      );
    const tenor = tenorYears(only);
    if (tenor !== undefined && tenor < maturity - SAME_TIME)
      throw badInput(
        `dates: ${describeCell(only)} could be one date or the time between dates. Give a count, such as 12, or list every date.`,
      );
  }
  const times = items.map((item) => {
    if (numberIn(item) === undefined && tenorYears(item) === undefined && !isDate(item))
      throw badInput(
        `dates: ${describeCell(item)} is not a time or a date. Give a count such as 12, a list such as "3M, 6M, 1Y", or continuous.`,
      );
    const time = maturityFrom(numberIn(item) ?? item, "dates", curves);
    return Math.abs(time - maturity) <= SAME_TIME ? maturity : time;
  });
  return times.sort((a, b) => a - b);
}
