/**
 * What exercise exchanges, at each time in an option's life. A put receives the strike and gives a share, and a call
 * does the reverse. Both legs are valued today, with the share at its forward, so they hold all that early exercise
 * needs of the market.
 */
import { type Curves, FlatCurves, isExBy, SAME_TIME } from "../curves/curves.js";
import { productOf } from "../instruments/instrument.js";
import type { Side } from "../instruments/terms.js";
import type { Case } from "./engine.js";

export interface AmericanTerms {
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
  readonly curves: Curves;
}

export interface Exchange {
  readonly time: number;
  readonly received: number;
  readonly given: number;
}

/** A time over which each leg decays at one rate. It ends just before any dividend that goes ex at its end. */
export interface Period {
  readonly start: Exchange;
  readonly end: Exchange;
  readonly receivedYield: number;
  readonly givenYield: number;
}

/** Legs that differ by less than this share differ only by rounding. */
const ROUNDING = 1e-13;
/** A leg may stray from a steady decay by this share, which is well under a price's error. */
const MOST_BEND = 2e-7;
/** A period under this share of the option's life is not halved again. */
const SHORTEST_SHARE = 2 ** -10;

/** `dividend` is what the share is about to pay. */
export function exchangeAt(terms: AmericanTerms, time: number, dividend: number = 0): Exchange {
  const { type, strike, curves } = terms;
  const discount = curves.discount(time);
  const [cash, share] = [strike * discount, (curves.forward(time) + dividend) * discount];
  return type === "put" ? { time, received: cash, given: share } : { time, received: share, given: cash };
}

export function exchangeWithin({ start, receivedYield, givenYield }: Period, time: number): Exchange {
  return {
    time,
    received: start.received * Math.exp(-receivedYield * (time - start.time)),
    given: start.given * Math.exp(-givenYield * (time - start.time)),
  };
}

/** One period, unless the curves bend in between, as a program's own may. Then it is halved until they do not. */
function periodsBetween(terms: AmericanTerms, start: Exchange, end: Exchange): Period[] {
  const length = end.time - start.time;
  const period = {
    start,
    end,
    receivedYield: Math.log(start.received / end.received) / length,
    givenYield: Math.log(start.given / end.given) / length,
  };
  if (terms.curves instanceof FlatCurves || length < SHORTEST_SHARE * terms.maturity) return [period];
  const middle = exchangeAt(terms, start.time + length / 2);
  const { received, given } = exchangeWithin(period, middle.time);
  const bend = Math.abs(received / middle.received - 1) + Math.abs(given / middle.given - 1);
  return bend > MOST_BEND && length > 4 * SAME_TIME
    ? [...periodsBetween(terms, start, middle), ...periodsBetween(terms, middle, end)]
    : [period];
}

/** The option's life, cut at each dividend, at each expiry of the market, where its rates change, and at `cuts`. */
export function periodsOf(terms: AmericanTerms, cuts: readonly number[] = []): Period[] {
  const { maturity, curves } = terms;
  const { cashDividends = [], expiries = [] } = curves;
  const ends = [...cashDividends.map(({ time }) => time), ...expiries.map((each) => each.maturity), ...cuts]
    .filter((time) => time < maturity - SAME_TIME)
    .sort((a, b) => a - b)
    .concat(maturity);
  const periods: Period[] = [];
  let from = 0;
  for (const to of ends) {
    if (to <= from + SAME_TIME && to < maturity) continue;
    let paid = 0;
    for (const each of cashDividends) if (isExBy(each, to) && !isExBy(each, from)) paid += each.amount;
    periods.push(...periodsBetween(terms, exchangeAt(terms, from), exchangeAt(terms, to, paid)));
    from = to;
  }
  return periods;
}

/**
 * Under any model, waiting until the maturity is best if neither the leg that is received, nor its ratio to the leg
 * that is given, is ever greater than it is then. A call on a share that pays nothing is the usual case.
 */
function isNeverExercisedEarly(terms: AmericanTerms): boolean {
  if (terms.maturity === 0) return true;
  const last = exchangeAt(terms, terms.maturity);
  const isNoBetter = ({ received, given }: Exchange): boolean =>
    received * (1 - ROUNDING) <= last.received * Math.min(1, given / last.given);
  return (
    isNoBetter(exchangeAt(terms, 0)) &&
    periodsOf(terms).every(({ start, end }) => isNoBetter(start) && isNoBetter(end))
  );
}

/** With no vol the holder picks the best time: an end of a period, or the moment when the two legs decay alike. */
export function certainValue(terms: AmericanTerms): number {
  const candidates = periodsOf(terms).flatMap((period) => {
    const { start, end, receivedYield, givenYield } = period;
    const ratio = (givenYield * start.given) / (receivedYield * start.received);
    const turn = start.time + Math.log(ratio) / (givenYield - receivedYield);
    return turn > start.time && turn < end.time ? [start, end, exchangeWithin(period, turn)] : [start, end];
  });
  candidates.push(exchangeAt(terms, terms.maturity));
  return Math.max(0, ...candidates.map(({ received, given }) => received - given));
}

/** What exercise pays now. It is negative out of the money. */
export function exerciseValue({ type, strike, curves }: AmericanTerms): number {
  return type === "put" ? strike - curves.spot : curves.spot - strike;
}

/** The case's terms, if it can be exercised at any time. */
export function americanIn({ instrument, curves }: Case): AmericanTerms | undefined {
  const right = productOf(instrument).earlyExercise?.(instrument);
  return right && !right.dates
    ? { type: right.type, strike: right.strike, maturity: right.maturity, curves }
    : undefined;
}

/** The same, if exercising early can ever pay. */
export function americanWithPremium(item: Case): AmericanTerms | undefined {
  const terms = americanIn(item);
  return terms && !isNeverExercisedEarly(terms) ? terms : undefined;
}
