/** Dates as people and vendors write them, turned into Excel serial days. Their times of day are read apart. */
import { calendarDate, FIRST_SERIAL, LAST_SERIAL, serialAt } from "../../common/calendar.js";
import { type Cell, numberIn } from "../../common/cells.js";
import { monthNamed, weekdayNamed, withoutAccents } from "./calendar-names.js";

export const DATE_ORDERS = ["dmy", "mdy"] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];

/** The day that a cell means under each order, where it means any. The two differ only for the likes of 03/04/2026. */
export type DateReading = Readonly<Partial<Record<DateOrder, number>>>;

/** 1 March 1900. Before it, Excel counts a leap day that never was. */
export const OLDEST_SERIAL = 61;
/** In characters: room for a weekday, a month in full, a time and a zone. */
const LONGEST_DATE = 60;
/** A two-digit year under this is in the 2000s, and any other in the 1900s. */
const CENTURY_PIVOT = 70;

const TIME_OF_DAY = /((?<=\d)t|(?<=[a-z]{3}\d{2,4}):|[\s,]+((at|um|a|@|오전|오후)\s*)?)\d{1,2}:\d\d.*$/;
/** Words within a date that add nothing: 17 de abril de 2026, 17 апреля 2026 г., 2026年4月17日, 2026년 4월 17일. */
const FILLER = /^(del?|of|r|г|года|[年月日년월일])$/;

export const [SUNDAY, FRIDAY, SATURDAY] = [0, 5, 6];

export function weekday(serial: number): number {
  return calendarDate(serial).getUTCDay();
}

export const isWeekend = (serial: number): boolean => [SATURDAY, SUNDAY].includes(weekday(serial));

function inRange(serial: number): number | undefined {
  return serial >= FIRST_SERIAL && serial <= LAST_SERIAL ? serial : undefined;
}

export function serialOf(year: string, month: number, day: number): number | undefined {
  if (year.length !== 2 && year.length !== 4) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < CENTURY_PIVOT ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  const serial = serialAt(date.getTime());
  return exists && serial >= OLDEST_SERIAL && serial <= LAST_SERIAL ? serial : undefined;
}

function eitherOrder(serial: number | undefined): DateReading {
  return { dmy: serial, mdy: serial };
}

/** The serial day, with its fraction, of a Unix time in seconds down to nanoseconds, from 2001 to 2096. */
export function fromUnixTime(value: number): number | undefined {
  const seconds = [1, 1e3, 1e6, 1e9].map((unit) => value / unit).find((time) => time >= 1e9 && time < 4e9);
  return seconds && serialAt(seconds * 1000);
}

function readNumber(value: number): DateReading {
  const instant = fromUnixTime(value);
  if (instant) return eitherOrder(Math.floor(instant));
  const yyyymmdd = /^(\d{4})(\d\d)(\d\d)$/.exec(String(value));
  return eitherOrder(
    yyyymmdd ? serialOf(yyyymmdd[1], Number(yyyymmdd[2]), Number(yyyymmdd[3])) : inRange(Math.floor(value)),
  );
}

export function monthNumber(word: string): number {
  return /^\d/.test(word) ? Number(word) : (monthNamed(word) ?? 0);
}

/** The runs of digits and of letters in text that has been through `withoutAccents`. */
export function dateWords(text: string): string[] {
  return (text.match(/\d+|\p{L}+/gu) ?? []).filter((word) => !FILLER.test(word));
}

/** A weekday's name rules out an order, where just one of the two falls on it. */
function onWeekday(reading: DateReading, named: number | undefined): DateReading {
  const [dmy, mdy] = [reading.dmy, reading.mdy].map((day) =>
    day && weekday(day) === named ? day : undefined,
  );
  return reading.dmy && reading.mdy && !dmy !== !mdy ? { dmy, mdy } : reading;
}

function readText(text: string): DateReading {
  const plain = withoutAccents(text);
  const bare = plain
    .replace(/\s*\(.*\)$/, "")
    .replace(TIME_OF_DAY, "")
    .replace(/(\d)(st|nd|rd|th|er)\b/, "$1");
  const words = dateWords(bare);
  // Three words are a date without a weekday, although "mar" is also a Tuesday in Spanish.
  const at = words.length === 3 ? -1 : words.findIndex((word) => weekdayNamed(word) !== undefined);
  const dayName = words[at] ?? /\((\p{L}+)\)$/u.exec(plain)?.[1] ?? "";
  return onWeekday(readWords(words.filter((_, i) => i !== at)), weekdayNamed(dayName));
}

function readWords(words: readonly string[]): DateReading {
  if (words.length === 1 && /^\d{8}$/.test(words[0])) return readNumber(Number(words[0]));
  if (words.length !== 3) return {};
  const [first, second, third] = words;
  if (/^\d{4}$/.test(first)) return eitherOrder(serialOf(first, monthNumber(second), Number(third)));
  const dmy = serialOf(third, monthNumber(second), Number(first));
  const mdy = serialOf(third, monthNumber(first), Number(second));
  return /\D/.test(first + second) ? eitherOrder(dmy ?? mdy) : { dmy, mdy };
}

export function readDate(cell: Cell): DateReading {
  const value = numberIn(cell);
  if (value !== undefined) return readNumber(value);
  return typeof cell === "string" && cell.length <= LONGEST_DATE ? readText(cell.trim()) : {};
}

export function isDate(cell: Cell): boolean {
  const { dmy, mdy } = readDate(cell);
  return (dmy ?? mdy) !== undefined;
}

const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`;
const DATE_FORMS = [
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`,
  String.raw`\d{4} ?[年년] ?\d\d? ?[月월] ?\d\d? ?[日일]`,
  String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[ ,.]+)?\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)`,
  String.raw`${MONTH} ?\d\d?(?:st|nd|rd|th)?[ ,']+(?:\d{4}|\d\d)`,
  String.raw`\d\d?(?:st|nd|rd|th|er|\.)?[ -]?(?:de )?\p{L}{3,12}\.?[ ,'-]*(?:de )?(?:\d{4}|\d\d)`,
  String.raw`(?:19|20)\d{6}`,
].join("|");
const TIME_IN_PROSE = String.raw`(?:T|[ ,]+(?:(?:at|um|@) ?)?)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m\b)?(?:z\b|[+-]\d\d:?\d\d| (?:utc|gmt)(?:[+-][\d:]+)?| [a-z]{1,3}t\b)?`;
/** The lookahead lets matches overlap, so that the false start in "30 days 17 Apr 26" hides nothing. */
const DATE_IN_PROSE = new RegExp(
  String.raw`(?<![\d.])(?=((?:${DATE_FORMS})(?![\d:])(?:${TIME_IN_PROSE})?))`,
  "giu",
);

/** The first date that is written somewhere in a line of text, with its time of day if it has one. */
export function dateWithin(text: string): string | undefined {
  return [...text.matchAll(DATE_IN_PROSE)].map(([, date]) => date).find(isDate);
}
