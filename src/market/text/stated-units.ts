/** The unit that a header states, as in "Tenor (M)" or "Rate, bp". */
import { DAYS_PER_YEAR, TRADING_DAYS } from "../../common/calendar.js";

export interface Unit {
  readonly name: string;
  /** How many of it make a year, or a whole. */
  readonly perOne: number;
}

export const PERCENT: Unit = { name: "percent", perOne: 100 };
const BASIS_POINTS: Unit = { name: "basis points", perOne: 10_000 };
export const DAYS: Unit = { name: "days", perOne: DAYS_PER_YEAR };
export const BUSINESS_DAYS: Unit = { name: "business days", perOne: TRADING_DAYS };

// Business days come first, since their names hold the word "days" too.
const TIME_UNITS: readonly (readonly [RegExp, Unit])[] = [
  [/^((business|trading|working|bus|biz)(days)?|weekdays|workdays|bdays?|bd|td)$/, BUSINESS_DAYS],
  [/^(d|days?|dte|calendar)$/, DAYS],
  [/^(w|wks?|weeks?)$/, { name: "weeks", perOne: DAYS_PER_YEAR / 7 }],
  [/^(m|mos?|mths?|months?)$/, { name: "months", perOne: 12 }],
  [/^(y|yrs?|years?)$/, { name: "years", perOne: 1 }],
  [/^(h|hrs?|hours?)$/, { name: "hours", perOne: 24 * DAYS_PER_YEAR }],
  [/^(mins?|minutes?)$/, { name: "minutes", perOne: 24 * 60 * DAYS_PER_YEAR }],
];

export function wordsOf(text: string): string[] {
  const spaced = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

export const isTimeUnit = (word: string): boolean => TIME_UNITS.some(([pattern]) => pattern.test(word));

export function timeUnitIn(header: string): Unit | undefined {
  // "Expiry Month" and "M/D/Y" are of the calendar, "252 days" is a day count, and "days/365" are years.
  const words = wordsOf(
    header
      .replace(/\b[dmy]+([/.-][dmy]+)+\b|\d+[ -]*[a-z]+|[a-z ]+\/ ?\d+/gi, " ")
      .replace(/(?<![([])(day|week|month|year)(?![a-z])/gi, " "),
  );
  const units = TIME_UNITS.filter(([pattern]) => words.some((word) => pattern.test(word))).map(
    ([, unit]) => unit,
  );
  // "Trading desk" is no unit.
  if (units.length === 1 && /business|trading|working/i.test(header) && !/day|[([]/i.test(header))
    return undefined;
  // "Trading years" are years.
  return units[0] === BUSINESS_DAYS && units[1] && units[1] !== DAYS ? units[1] : units[0];
}

export function fractionUnitIn(header: string): Unit | undefined {
  const words = wordsOf(header.replaceAll("%", " pct ")).join(" ");
  if (/\b(bps?|basis points?)\b/.test(words)) return BASIS_POINTS;
  return /pct\b|\bpct|per ?cent/.test(words) ? PERCENT : undefined;
}
