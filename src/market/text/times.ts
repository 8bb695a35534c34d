/** The time of day in a date cell, and its time zone. */
import { calendarDate } from "../../common/calendar.js";
import { type Cell, numberIn } from "../../common/cells.js";
import { fromUnixTime, SUNDAY, weekday } from "./dates.js";

export interface TimeOfDay {
  /** As a share of a day since midnight. */
  readonly time: number;
  /** In lower case and as written, such as "z", "+01:00" or "est". */
  readonly zone?: string;
}

const SECONDS_PER_DAY = 86_400;
const TIME =
  /(?:[\st@,]|(?<=[a-z]{3}\d{2,4}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\b\.?)?\s*\(?((?:utc|gmt)?[+-]\d\d?(?::?\d\d)?|[a-z]+)?/;

/** Hours ahead of UTC. Abbreviations that name several zones, such as CST and IST, are left out. */
const FIXED_ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, msk: 3, hkt: 8, sgt: 8, jst: 9, kst: 9 },
    ...{ aest: 10, aedt: 11, edt: -4, est: -5, cdt: -5, pdt: -7, pst: -8 },
  }),
);
/** Hours ahead of UTC in winter, for the American zones whose name leaves the season open. */
const SEASONAL_ZONES = new Map(Object.entries({ et: -5, ct: -6, pt: -8 }));

function inCell(cell: Cell): TimeOfDay | undefined {
  const value = numberIn(cell);
  if (value !== undefined) {
    const instant = fromUnixTime(value);
    return instant ? { time: instant % 1, zone: "utc" } : { time: value % 1 };
  }
  const text = typeof cell === "string" ? cell.toLowerCase() : "";
  const [, hours, minutes, seconds = "0", meridiem, zone] = TIME.exec(text) ?? [];
  if (!hours) return undefined;
  const half = text.includes("오후") ? "p" : meridiem;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  return { time: (3600 * hour + 60 * Number(minutes) + Number(seconds)) / SECONDS_PER_DAY, zone };
}

/** To the second. Databases write a bare date as 00:00:00 or 23:59:59, so neither counts as a time. */
export function timeOfDay(cell: Cell): TimeOfDay | undefined {
  const { time = 0, zone } = inCell(cell) ?? {};
  const second = Math.round(time * SECONDS_PER_DAY);
  return second > 0 && second < SECONDS_PER_DAY - 1 ? { time: second / SECONDS_PER_DAY, zone } : undefined;
}

/** "09:45". */
export function hoursAndMinutes(time: number): string {
  return new Date(Math.round(time * SECONDS_PER_DAY) * 1000).toISOString().slice(11, 16);
}

/** From the second Sunday of March to the first Sunday of November, as has been the rule since 2007. */
function isAmericanSummer(day: number): boolean {
  const lastSunday = calendarDate(day - (weekday(day) - SUNDAY));
  const monthAndDay = 100 * (lastSunday.getUTCMonth() + 1) + lastSunday.getUTCDate();
  return monthAndDay >= 308 && monthAndDay < 1101;
}

/** The hours by which a zone is ahead of UTC on a day, if the zone is a known one. */
export function hoursAhead(zone: string = "", day: number): number | undefined {
  const [, sign, hours, minutes = "0"] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (sign) return (sign === "-" ? -1 : 1) * (Number(hours) + Number(minutes) / 60);
  const winter = SEASONAL_ZONES.get(zone);
  return winter === undefined ? FIXED_ZONES.get(zone) : winter + Number(isAmericanSummer(day));
}
