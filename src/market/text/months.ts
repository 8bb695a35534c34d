/** Contract months, and the rule that says on which of its days a month's options expire. */
import { calendarDate } from "../../common/calendar.js";
import { type Cell, describeCell } from "../../common/cells.js";
import { needsFact } from "../needs.js";
import { weekdayNamed, withoutAccents } from "./calendar-names.js";
import { dateWords, isWeekend, monthNumber, serialOf, weekday } from "./dates.js";

export interface ContractMonth {
  /** The serial day of the 1st. */
  readonly first: number;
  /** `short` has a year of two digits, as in Mar-26, and `futures` is a code such as H26. */
  readonly spelling: "full" | "short" | "futures";
}

/** From the 1st of a month to the day of its expiry. */
export type MonthlyRule = (first: number) => number;

const FUTURES_LETTERS = "fghjkmnquvxz";
const ORDINALS = ["first|1st", "second|2nd", "third|3rd", "fourth|4th", "last"].map(
  (names) => new RegExp(`^(${names})$`),
);

export function readMonth(cell: Cell): ContractMonth | undefined {
  if (typeof cell !== "string" && !Number.isInteger(cell)) return undefined;
  const words = dateWords(withoutAccents(String(cell)).replace(/^(20\d\d)(\d\d)$/, "$1 $2"));
  if (words.length !== 2) return undefined;
  const [name, year] = /^\d{4}$/.test(words[0]) ? words.toReversed() : words;
  // Two short numbers, as in 04/26, are as likely to be a day and a month.
  if (!/^(20)?\d\d$/.test(year) || (year.length === 2 && /^\d/.test(name))) return undefined;
  const code = name.length === 1 ? FUTURES_LETTERS.indexOf(name) + 1 : 0;
  const first = serialOf(year, code || monthNumber(name), 1);
  return first ? { first, spelling: code ? "futures" : year.length === 2 ? "short" : "full" } : undefined;
}

function daysOfMonth(first: number): number[] {
  const month = calendarDate(first).getUTCMonth();
  return Array.from({ length: 31 }, (_, i) => first + i).filter(
    (day) => calendarDate(day).getUTCMonth() === month,
  );
}

function dayTest(kind: string): ((day: number) => boolean) | undefined {
  if (kind === "day") return () => true;
  if (/^(business day|trading day|weekday)$/.test(kind)) return (day) => !isWeekend(day);
  const named = weekdayNamed(kind);
  return named === undefined ? undefined : (day) => weekday(day) === named;
}

/** Reads "third friday", "last thursday", "last business day", "last day" or "15". */
export function monthlyRule(text: string): MonthlyRule {
  const words = text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const date = Number(/^([1-9]|[12]\d|3[01])(st|nd|rd|th)?$/.exec(words.join(" "))?.[1]);
  if (date) return (first) => first + Math.min(date, daysOfMonth(first).length) - 1;
  const place = ORDINALS.findIndex((ordinal) => ordinal.test(words[0] ?? ""));
  const counts = dayTest(words.slice(1).join(" "));
  if (place < 0 || !counts) {
    throw needsFact(
      `monthly: ${describeCell(text)} is not a day of the month. Write one such as third friday, last thursday, last business day, last day or 15.`,
    );
  }
  return (first) => {
    const days = daysOfMonth(first).filter(counts);
    return days[words[0] === "last" ? days.length - 1 : place];
  };
}
