/** The cash dividends that are given beside quotes. */
import { DAYS_PER_YEAR } from "../../../common/calendar.js";
import { isBlankOrZero, numberIn } from "../../../common/cells.js";
import { badInput, show } from "../../../common/errors.js";
import { type CashDividend, isExBy } from "../../../curves/curves.js";
import { sumOver } from "../../../math/statistics.js";
import { dividendsFrom } from "../../curves/rates-and-dividends.js";
import type { Ledger } from "../../ledger.js";
import { dayIn } from "../../text/quantities.js";
import type { QuotedMarket, QuoteSettings } from "../chain.js";
import { byExpiry, type Listing } from "../listings.js";

/** A spot taken at another time, or a noisy discount, moves a forward's value today by up to this share. */
const FORWARD_NOISE = 0.002;
/** Where no rate is known, interest at up to this one may hide a dividend in the forwards. */
const UNKNOWN_RATE = 0.1;

/** Those still to come on the date of these listings. One that goes ex on the day of an expiry is paid by then. */
export function cashDividendsOf(
  ofDate: readonly Listing[],
  { cashDividends, market }: QuoteSettings,
): readonly CashDividend[] {
  if (market || !cashDividends) return market?.cashDividends ?? [];
  const { date } = ofDate[0];
  // A date means the last expiry in the list that has it, and here it must mean the day's first.
  const expiries = byExpiry(ofDate)
    .map(([{ maturity }]) => ({ maturity, date: date && date + Math.round(maturity * DAYS_PER_YEAR) }))
    .reverse();
  return dividendsFrom(cashDividends, { date, expiries }).cashDividends;
}

/** Years count from today, so in a panel they would mean another day on each date. */
export function checkExDates(listings: readonly Listing[], { cashDividends = [] }: QuoteSettings): void {
  if (listings[0]?.date === listings.at(-1)?.date) return;
  const at = cashDividends.findIndex(
    ([when, amount]) => numberIn(amount) && !isBlankOrZero(when) && dayIn(when, "dividend") === undefined,
  );
  if (at >= 0)
    throw badInput(
      `dividend, row ${at + 1}: the quotes have several dates, so give the ex-date, not a time.`,
    );
}

/** From one expiry to the next, the forward's value today falls by what is paid. Under half of that is too little. */
export function warnOfUnseenDividends({ expiries, cashDividends }: QuotedMarket, ledger: Ledger): void {
  const unseen = expiries.flatMap(({ maturity, forward, discount, spot = NaN }, i) => {
    const start = expiries[i - 1] ?? { maturity: 0, forward: spot, discount: 1 };
    const paid = cashDividends.filter((each) => isExBy(each, maturity) && !isExBy(each, start.maturity));
    const due = discount * sumOver(paid, ({ amount }) => amount);
    const missing = due - (start.forward * start.discount - forward * discount);
    const interest = discount === 1 ? UNKNOWN_RATE * (maturity - start.maturity) * forward : 0;
    return missing - interest > Math.max(due / 2, FORWARD_NOISE * forward) ? paid : [];
  });
  if (unseen.length === 0) return;
  const [{ amount, time }] = unseen;
  ledger.warn(
    "dividend-not-in-forwards",
    `the quotes' forwards do not fall by the dividend of ${show(amount)} on day ${Math.round(time * DAYS_PER_YEAR)}. Check its amount, and that its date is the ex-date.`,
  );
}
