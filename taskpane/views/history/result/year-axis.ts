// Days are plotted as fractions of years, so that round ticks fall on New Year's Day.

import { calendarDate } from "../../../../src/common/calendar.js";
import { ticks as roundTicks } from "d3-array";

const MS_PER_DAY = 86_400_000;
const startOf = (year: number): number => Date.UTC(year, 0, 1);

/** The steps between ticks, in months, that divide a year evenly. */
const MONTH_STEPS = [1, 2, 3, 4, 6];
/** A step may be this many times shorter than was asked for, as a round step may. */
const MOST_CROWDING = 1.5;

export const yearOf = (serial: number): number => yearOfDate(calendarDate(serial));

function yearOfDate(date: Date): number {
  const year = date.getUTCFullYear();
  return year + (date.getTime() - startOf(year)) / (startOf(year + 1) - startOf(year));
}

function dateAt(years: number): string {
  const year = Math.floor(years);
  const time = startOf(year) + (years - year) * (startOf(year + 1) - startOf(year));
  return new Date(Math.round(time / MS_PER_DAY) * MS_PER_DAY).toISOString().slice(0, 10);
}

/** A tick that is labelled with a month must stand on its first day, which a round fraction of a year does not. */
function calendarTicks(low: number, high: number, count: number): number[] {
  const step = MONTH_STEPS.find((months) => MOST_CROWDING * months * count >= 12 * (high - low));
  if (step === undefined) return roundTicks(low, high, count);
  const firstYear = Math.floor(low);
  const ticks = Array.from({ length: (12 * (Math.ceil(high) - firstYear)) / step + 1 }, (_, i) =>
    yearOfDate(new Date(Date.UTC(firstYear, i * step, 1))),
  ).filter((tick) => tick >= low && tick <= high);
  // A span of a few weeks has too few months to show its scale.
  return ticks.length > 1 ? ticks : roundTicks(low, high, count);
}

export const YEAR_AXIS = {
  xTicks: calendarTicks,
  xLabel: "Date",
  formatX: dateAt,
  formatTick: (years: number): string =>
    Number.isInteger(years) ? String(years) : dateAt(years).slice(0, 7),
};
