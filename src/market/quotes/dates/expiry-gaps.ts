/** Without a quote date, the gaps between the expiry dates still test a column of years or days. */
import { DAYS_PER_YEAR, isoDate } from "../../../common/calendar.js";
import { show } from "../../../common/errors.js";
import { extent } from "../../../math/statistics.js";
import type { Ledger } from "../../ledger.js";
import type { Days, QuoteTable } from "../table.js";
import { yearsIn } from "./maturities.js";

/** Business days over 252 are a fair maturity, and stray from the calendar by up to this many days and this share. */
const [SLACK_DAYS, SLACK_SHARE] = [6, 0.05];
/** What calendar days get divided by in error: a count of trading days in a year, or nothing at all. */
const WRONG_DIVISORS = [252, 250, 251, 253, 254, 255, 256, 260, 261, 262, 1];
/** What a column named as days has been divided by, where it holds years. */
const YEAR_LENGTHS = [DAYS_PER_YEAR, 365.25, 360, 252];
/** In days. Under the right divisor all rows lead back to one day, to within their rounding. */
const ONE_DAY_SPREAD = 0.5;

/** An expiry date, and the time to it that the table states. */
interface DatedSpan {
  readonly expiry: number;
  readonly years: number;
}

/** In order of expiry. A table in which one expiry has several maturities is of several days, and gives none. */
function datedSpans({ columns }: QuoteTable, expiries: Days): DatedSpan[] {
  const stated = columns.maturity ? yearsIn(columns.maturity, 1) : yearsIn(columns.days ?? [], DAYS_PER_YEAR);
  const spans = new Map<number, DatedSpan>();
  for (const [i, expiry] of expiries.entries()) {
    const years = stated[i];
    if (!expiry || !years) continue;
    const least = Math.min(spans.get(expiry)?.years ?? years, years);
    if (Math.max(spans.get(expiry)?.years ?? years, years) - least > ONE_DAY_SPREAD / DAYS_PER_YEAR)
      return [];
    spans.set(expiry, { expiry, years: least });
  }
  return [...spans.values()].sort((a, b) => a.expiry - b.expiry);
}

function startsUnder(divisor: number, spans: readonly DatedSpan[]): { date: number; spread: number } {
  const [earliest, latest] = extent(spans.map(({ expiry, years }) => expiry - years * divisor));
  return { date: Math.round((earliest + latest) / 2), spread: latest - earliest };
}

/** Where the maturities contradict the gaps: the quote date if a wrong divisor explains that, and otherwise a doubt. */
export function dateFromGaps(table: QuoteTable, expiries: Days, ledger: Ledger): number | undefined {
  const spans = datedSpans(table, expiries);
  const [first] = spans;
  const statedGap = ({ years }: DatedSpan): number => (years - first.years) * DAYS_PER_YEAR;
  const odd = spans.findLast((span) => {
    const gap = span.expiry - first.expiry;
    return Math.abs(statedGap(span) - gap) > SLACK_DAYS + SLACK_SHARE * gap;
  });
  if (!odd) return undefined;

  const conflict = `the maturities contradict the gaps between the dates: ${isoDate(first.expiry)} and ${isoDate(odd.expiry)} are ${odd.expiry - first.expiry} days apart, not ${show(statedGap(odd), 4)}.`;
  // A column of days was divided by a year when it was read, so a divisor of its own comes on top of that.
  const [divisors, perYear] = table.columns.maturity ? [WRONG_DIVISORS, 1] : [YEAR_LENGTHS, DAYS_PER_YEAR];
  const [best] = divisors
    .map((divisor) => ({ divisor, ...startsUnder(divisor * perYear, spans) }))
    .sort((a, b) => a.spread - b.spread);
  if (best.spread > ONE_DAY_SPREAD) {
    ledger.distrust(
      "maturities-contradict-gaps",
      "the maturities contradict the dates",
      `${conflict} Set the option date= to use the dates, or leave the expiry out.`,
    );
    return undefined;
  }
  ledger.warn(
    "maturities-rescaled",
    `${conflict} They fit calendar days${best.divisor > 1 ? ` over ${best.divisor}` : ""} from ${isoDate(best.date)}, so that is guessed to be the quote date, and the dates are used.`,
  );
  return best.date;
}
