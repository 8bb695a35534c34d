/**
 * Vega by expiry. A bucket moves the at-the-money vol fully at its own maturity, falling linearly to nothing at its
 * neighbours', and the end ones run on flat. A contract that looks at the price before its maturity feels that whole shape,
 * so the clock is given a speed for each stretch of time. What the buckets share out is the move that the `vol` shift
 * makes at each earlier maturity, which under Black–Scholes is its whole size. So they add up to that shift.
 */
import { DAYS_PER_YEAR, isoDate, serialOfIso } from "../common/calendar.js";
import { badInput, orThrow } from "../common/errors.js";
import { quoted } from "../common/names.js";
import { tenorYears } from "../common/tenors.js";
import { type Curves, distinctTimes, listedMaturity, SAME_TIME } from "../curves/curves.js";
import type { Bucket } from "../engines/measures.js";
import { sumOver } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import { type Speeds, withSpeeds } from "../models/schedule/retiming.js";
import { scheduleOf } from "../models/schedule/scheduled-model.js";
import { volsAt } from "./vol-shift.js";

/** In years. A longer one is a count of days, or a date's number. */
const LONGEST_BUCKET = 100;

/** The maturity in a name such as vega@3M, vega@0.25 or vega@2026-06-19. */
function maturityOf(bucket: Bucket, curves: Curves): number {
  const { date } = curves;
  const text = bucket.slice("vega@".length);
  const day = serialOfIso(text);
  if (day === undefined) {
    const years = tenorYears(text) ?? Number(text);
    if (years > 0 && years <= LONGEST_BUCKET) return years;
    throw badInput(`which: ${quoted(bucket)} names no maturity. Write vega@3M, vega@2026-06-19 or vega@all.`);
  }
  if (date === undefined)
    throw badInput(
      `which: ${bucket} is a date, but the market has none. Use a tenor, as in vega@3M, or a TCL.MARKET with a date.`,
    );
  if (day < date)
    throw badInput(`which: ${bucket} is before the market's date, ${isoDate(date)}. Remove it.`);
  return listedMaturity(curves, day) ?? (day - date) / DAYS_PER_YEAR;
}

/** A bucket's own maturity between its neighbours'. An end bucket lacks one of those. */
export interface Tent {
  readonly before?: number;
  readonly own: number;
  readonly after?: number;
}

export function tentOf(bucket: Bucket, all: readonly Bucket[], curves: Curves): Tent {
  const own = maturityOf(bucket, curves);
  const others = all.map((each) => maturityOf(each, curves)).sort((a, b) => a - b);
  if (others.filter((maturity) => Math.abs(maturity - own) < SAME_TIME).length > 1)
    throw badInput(`which: the maturity of ${bucket} is named twice. Keep one.`);
  return {
    before: others.findLast((maturity) => maturity < own),
    own,
    after: others.find((maturity) => maturity > own),
  };
}

/** The share of the bucket's move that the vol of this maturity makes. */
export function shareAt({ before, own, after }: Tent, maturity: number): number {
  const neighbour = maturity < own ? before : after;
  return neighbour === undefined ? 1 : Math.max((maturity - neighbour) / (own - neighbour), 0);
}

/** A change in a speed that is small enough for the vol's response to be linear. */
const PROBE = 1e-4;
/** The vol is matched at each of a contract's dates, if it has no more than this many. */
const MOST_DATES = 12;

/** The times at which the vol is matched. None falls within a period of news, whose one move cannot be split. */
function matchedTimes(model: Model, tent: Tent, maturity: number, dates: readonly number[]): number[] {
  const corners = [tent.before ?? 0, tent.own, tent.after ?? maturity].map((time) =>
    Math.min(time, maturity),
  );
  const middles = corners.slice(1).map((time, n) => (corners[n] + time) / 2);
  const schedule = scheduleOf(model);
  const times = [...corners, ...middles, ...(dates.length <= MOST_DATES ? dates : [])].filter(
    (time) => time < maturity - SAME_TIME && !schedule.news[schedule.periodAt(time)],
  );
  return [...distinctTimes(times), maturity];
}

/** For each stretch of time, the change in its speed for a unit move of the bucket. Each undoes what those before it did. */
export function speedSlopes(model: Model, tent: Tent, maturity: number, dates: readonly number[]): Speeds {
  const ends = matchedTimes(model, tent, maturity, dates);
  const points = ends.map((end) => ({ maturity: end, k: 0 }));
  const volsWith = (stretch: number): number[] =>
    volsAt(
      withSpeeds(model, { ends, values: ends.map((_, n) => (n === stretch ? 1 + PROBE : 1)) }),
      points,
    ).map(orThrow);
  const today = volsWith(-1);
  const responses = ends.map((_, stretch) => volsWith(stretch).map((vol, n) => (vol - today[n]) / PROBE));
  const whole = ends.map((_, n) => sumOver(responses, (response) => response[n]));
  const lacking = ends.map((end, n) => (shareAt(tent, end) * whole[n]) / whole[ends.length - 1]);
  const values = responses.map((response, stretch) => {
    const slope = lacking[stretch] / response[stretch];
    response.forEach((moved, n) => (lacking[n] -= slope * moved));
    return slope;
  });
  return { ends, values };
}
