/** The rate and dividend that a chain's forwards and discounts imply. */
import { isoDate } from "../../../common/calendar.js";
import { info, type Note, warning } from "../../../common/notes.js";
import { impliedDividend, zeroRate } from "../../../curves/curves.js";
import type { ExpiryTerms, Quote } from "../chain.js";
import { byExpiry } from "../listings.js";
import { extent, median, medianOfDefined } from "../../../math/statistics.js";

export interface ExpiryYields {
  readonly date?: number;
  readonly maturity: number;
  readonly forward: number;
  readonly discount: number;
  readonly rate: number;
  /** With `rate` and `spot`, it gives back the forward. Known only where the spot is. */
  readonly dividend?: number;
  readonly spot?: number;
}

/** A median yield beyond this is more often a mistake than a market. */
const SUSPECT_YIELD = 0.25;

/** One entry for each date and maturity of a chain's quotes, in their order. */
export function yieldsByExpiry(quotes: readonly Quote[]): ExpiryYields[] {
  return termsByExpiry(quotes).map(({ date, maturity, forward, discount, spot }) => {
    const rate = zeroRate(discount, maturity);
    const dividend = spot && impliedDividend(spot, forward, rate, maturity);
    return { date, maturity, forward, discount, rate, dividend, spot };
  });
}

/** Where the rows of an expiry differ, it has their medians. */
export function termsByExpiry(options: readonly (ExpiryTerms & Pick<Quote, "strike">)[]): ExpiryTerms[] {
  return byExpiry(options).map((expiry) => {
    const { row, date, maturity } = expiry[0];
    const forward = median(expiry.map((quote) => quote.forward));
    const discount = median(expiry.map((quote) => quote.discount));
    const spot = medianOfDefined(expiry.map((quote) => quote.spot));
    return { row, date, maturity, forward, discount, spot };
  });
}

function percent(value: number): string {
  return `${(100 * value).toFixed(2).replace(/^-(0\.00)$/, "$1")}%`;
}

function describeYields(values: readonly number[]): string {
  const [least, greatest] = extent(values).map(percent);
  return least === greatest
    ? least
    : `${percent(median(values))} (median; ${least} to ${greatest} by expiry)`;
}

/** Without a spot, the slope between forwards still gives the rate less the dividend. */
function dividendsBetween(expiries: readonly ExpiryYields[]): number[] {
  const [first] = expiries;
  const prepaid = ({ forward, discount }: ExpiryYields): number => forward * discount;
  return expiries
    .slice(1)
    .map((expiry) => Math.log(prepaid(first) / prepaid(expiry)) / (expiry.maturity - first.maturity));
}

/** What the forwards of the last quote date imply, and a warning where that is hard to believe. */
export function impliedYieldNotes(all: readonly ExpiryYields[]): Note[] {
  const date = all.at(-1)?.date;
  const expiries = all.filter((expiry) => expiry.date === date);
  const rates = expiries.map((expiry) => expiry.rate);
  const fromSpot = expiries.flatMap((expiry) => expiry.dividend ?? []);
  const dividends = fromSpot.length > 0 ? fromSpot : dividendsBetween(expiries);

  const when = date !== undefined && expiries.length < all.length ? ` of ${isoDate(date)}` : "";
  const dividend =
    fromSpot.length > 0
      ? ` and a dividend of ${describeYields(dividends)}`
      : dividends.length > 0
        ? ` and, with no spot given, a dividend of ${percent(median(dividends))} after the first expiry`
        : "; the dividend is unknown without a spot";
  const notes = [
    info("implied-yields", `The forwards${when} imply a rate of ${describeYields(rates)}${dividend}.`),
  ];
  if ([rates, dividends].some((yields) => Math.abs(median(yields)) > SUSPECT_YIELD)) {
    notes.push(
      warning(
        "implausible-yields",
        "that rate or dividend is beyond 25% a year. Check the spot, and the units of rates and maturities.",
      ),
    );
  }
  return notes;
}
