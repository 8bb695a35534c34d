// Numbers as the pane shows them.

import { DAYS_PER_YEAR } from "../../src/common/calendar.js";

export const significant = (value: number, digits: number = 4): string =>
  String(Number(value.toPrecision(digits)));

export const percent = (value: number): string => `${significant(100 * value)}%`;

/** For a column of figures, whose points should line up. */
export const fixedPercent = (value: number): string => `${(100 * value).toFixed(2)}%`;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

/** Under this many days, the part of a day matters and is shown. */
const WHOLE_DAYS_FROM = 10;

export function tenor(years: number): string {
  const days = years * DAYS_PER_YEAR;
  return counted(days < WHOLE_DAYS_FROM ? Number(days.toFixed(1)) : Math.round(days), "day");
}
