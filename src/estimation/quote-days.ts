/** Places option quotes among the returns: each date is priced from the state after one day's close. */
import { byDate } from "../calibration/search/sample.js";
import { isoDate } from "../common/calendar.js";
import { badInput } from "../common/errors.js";
import { info, type Note, warning } from "../common/notes.js";
import type { Quote } from "../market/quotes/chain.js";
import { sumOver } from "../math/statistics.js";
import { pricingDay, type Sample } from "./estimator.js";

/** One date's quotes. */
export interface QuoteDay {
  readonly date: number;
  /** The day of the sample from whose close they are priced. */
  readonly day: number;
  readonly quotes: readonly Quote[];
}

/** Quotes with no date are of the sample's last day. Those for which it gives no state are left out, with a warning. */
export function quoteDays(quotes: readonly Quote[], sample: Sample): { days: QuoteDay[]; notes: Note[] } {
  const closes = sample.history.dates.subarray(sample.first, sample.end);
  const last = closes[closes.length - 1];
  const span = `${isoDate(closes[0])} to ${isoDate(last)}`;
  const days = byDate(quotes).flatMap((group) => {
    const date = group[0].date ?? last;
    const day = pricingDay(sample, Math.floor(date));
    return day === undefined ? [] : { date, day, quotes: group };
  });
  if (days.length === 0) {
    throw badInput(
      `quotes: none is dated within the returns, ${span}, so the filter has no state to price them from. Extend the history, or widen from= and to=.`,
    );
  }

  const countIn = (some: readonly QuoteDay[]): number => sumOver(some, (each) => each.quotes.length);
  const outside = quotes.length - countIn(days);
  const stale = countIn(days.filter(({ date, day }) => Math.floor(date) > closes[day]));
  const notes = [
    outside > 0 &&
      warning(
        "quotes-outside-returns",
        `${outside} quotes are dated outside the returns, ${span}, and are left out.`,
      ),
    quotes.some(({ date }) => date === undefined) &&
      info(
        "undated-quotes",
        `Quotes with no date are taken to be from the last day of the returns, ${isoDate(last)}. Use date= if they are not.`,
      ),
    stale > 0 &&
      info(
        "quotes-between-closes",
        `${stale} quotes are dated on days with no return, and are priced from the close before.`,
      ),
  ];
  return { days, notes: notes.filter((note) => note !== false) };
}
