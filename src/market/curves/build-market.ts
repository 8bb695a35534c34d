/** A market from a spot with rates and dividends, or from another market with some of those changed. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import type { Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { info, type Note } from "../../common/notes.js";
import { carriedForward, type Carry, carryOf, type Discounting } from "../../curves/carry.js";
import { type Curves, type Expiry, SAME_TIME } from "../../curves/curves.js";
import { InterpolatedCurves } from "../../curves/interpolated.js";
import { aged, withSpot } from "../../curves/moves.js";
import { counted } from "../ledger.js";
import type { NotedMarket } from "./chain-market.js";
import { dayAt } from "./expiry-days.js";
import { discountingFrom, dividendsFrom } from "./rates-and-dividends.js";

/** Rates and dividends are tables as rates-and-dividends.ts reads them. What is left out is 0, or stays as it was. */
export interface MarketFacts {
  readonly spot?: number;
  readonly rate?: Rows;
  readonly dividend?: Rows;
  /** Today, as an Excel serial day. */
  readonly date?: number;
}

/** In order, and each once. Flat curves have none, and are then stated at one year. */
function rowTimes(expiries: readonly Expiry[], date: number | undefined): Expiry[] {
  if (expiries.length === 0) return [{ maturity: 1, date: dayAt(1, date) }];
  return expiries
    .toSorted((a, b) => a.maturity - b.maturity)
    .filter(({ maturity }, i, sorted) => i === 0 || maturity - sorted[i - 1].maturity >= SAME_TIME);
}

/** The same curves, stated at their expiries. */
function tabulated(curves: Curves): InterpolatedCurves {
  const { spot, date, cashDividends } = curves;
  const expiries = rowTimes(curves.expiries ?? [], date).map((expiry) => ({
    ...expiry,
    forward: curves.forward(expiry.maturity),
    discount: curves.discount(expiry.maturity),
  }));
  return new InterpolatedCurves({ spot, date, expiries, cashDividends });
}

function carried(
  { spot, date, expiries = [] }: Pick<Curves, "spot" | "date" | "expiries">,
  rates: Discounting,
  carry: Carry,
): InterpolatedCurves {
  const pillars = rowTimes([...expiries, ...rates.expiries], date).map((expiry) => ({
    ...expiry,
    forward: carriedForward(spot, rates, carry, expiry.maturity),
    discount: rates.discount(expiry.maturity),
  }));
  return new InterpolatedCurves({ spot, date, expiries: pillars, cashDividends: carry.cashDividends });
}

function pastDividendNotes(past: number): Note[] {
  const text = `Left out ${counted(past, "dividend")} with an ex-date on or before the market's date.`;
  return past > 0 ? [info("past-dividends", text)] : [];
}

/** A market without a date is given this one. */
function onDate(market: InterpolatedCurves, date: number | undefined): Curves {
  if (date === undefined) return market;
  if (market.date === undefined) {
    const expiries = market.expiries.map((expiry) => ({ ...expiry, date: dayAt(expiry.maturity, date) }));
    return new InterpolatedCurves({ spot: market.spot, cashDividends: market.cashDividends, date, expiries });
  }
  if (date < market.date)
    throw badInput(
      `options: date=${isoDate(date)} is before the market's, ${isoDate(market.date)}. Give a later one.`,
    );
  return aged(market, (date - market.date) / DAYS_PER_YEAR);
}

export function newMarket({ spot, rate = [[0]], dividend = [[0]], date }: MarketFacts): NotedMarket {
  if (spot === undefined) throw badInput("spot: a market needs quotes or a spot. Give one of them.");
  const carry = dividendsFrom(dividend, { date });
  const market = carried({ spot, date }, discountingFrom(rate, { date }), carry);
  return { market, notes: pastDividendNotes(carry.past) };
}

export function movedMarket(
  given: InterpolatedCurves,
  { spot = given.spot, rate, dividend, date }: MarketFacts,
): NotedMarket {
  const market = tabulated(withSpot(onDate(given, date), spot));
  if (!rate && !dividend) return { market, notes: [] };
  const carry = dividend ? dividendsFrom(dividend, market) : { ...carryOf(market), past: 0 };
  return {
    market: carried(market, rate ? discountingFrom(rate, market) : market, carry),
    notes: pastDividendNotes(carry.past),
  };
}
