/**
 * A market on one date. A model describes only X = ln(S/F), so these curves are all that a pricer knows of
 * rates and dividends: S_t = forward(t)·exp(X_t), and a payment at t is worth discount(t) today.
 * Times are in years from today, and rates are continuously compounded.
 */
import { exp } from "../math/special/elementary.js";

/** A drop in the forward curve. It is a fixed share of the price, and `amount` is what that comes to at the forward. */
export interface CashDividend {
  /** When the underlying goes ex. The forward at that very time is the one after the drop. */
  readonly time: number;
  readonly amount: number;
}

/** A time at which a market states its forward and discount. */
export interface Expiry {
  readonly maturity: number;
  /** A serial day. The maturity may differ from the count of days to it by the hours of the quotes and the expiry. */
  readonly date?: number;
}

export interface ShortRates {
  readonly rate: number;
  /** The forward's rate of growth between cash dividends: the rate less the dividend yield. */
  readonly carry: number;
}

/**
 * The part of the carry up to the first expiry that is no carry: the spot was taken at another time than the quotes, or
 * a dividend that is not listed falls between. It stays in the forwards as time passes, so it is in no theta.
 */
export interface SpotGap {
  readonly carry: number;
  /** The first expiry. */
  readonly until: number;
}

export interface Curves {
  readonly spot: number;
  /** Today, as an Excel serial day. */
  readonly date?: number;
  /** In order of time. */
  readonly expiries?: readonly Expiry[];
  /** Those still to come, in order of time. */
  readonly cashDividends?: readonly CashDividend[];
  readonly spotGap?: SpotGap;
  forward(time: number): number;
  discount(time: number): number;
  /** The instantaneous rates just after a time, which is today unless given. */
  shortRates(time?: number): ShortRates;
}

/** The rates that a day uses up as it passes with the spot held. */
export function ratesOfTheta(curves: Curves): ShortRates {
  const { rate, carry } = curves.shortRates();
  return { rate, carry: carry - (curves.spotGap?.carry ?? 0) };
}

/** Times closer than this, a thirtieth of a second, differ only by rounding. */
export const SAME_TIME = 1e-9;

/** Those of the times that are after today, in order, without any that only repeats the one before. */
export function distinctTimes(times: readonly number[]): number[] {
  const sorted = times.toSorted((a, b) => a - b);
  return sorted.filter((time, n) => time > Math.max(sorted[n - 1] ?? 0, 0) + SAME_TIME);
}

/** The maturity that a market states for a serial day, if that is one of its expiries. */
export function listedMaturity({ expiries }: Pick<Curves, "expiries">, day: number): number | undefined {
  return expiries?.findLast((expiry) => expiry.date === day)?.maturity;
}

export function isExBy({ time }: CashDividend, now: number): boolean {
  return time <= now + SAME_TIME;
}

export function discountFactor(rate: number, time: number): number {
  return exp(-rate * time);
}

/** The inverse of `discountFactor`. */
export function zeroRate(discount: number, time: number): number {
  return Math.log(1 / discount) / time;
}

/** A market with one interest rate and one dividend yield for all times. */
export class FlatCurves implements Curves {
  constructor(
    readonly spot: number,
    readonly rate: number,
    readonly dividend: number,
  ) {}

  forward(time: number): number {
    return this.spot * exp((this.rate - this.dividend) * time);
  }

  discount(time: number): number {
    return discountFactor(this.rate, time);
  }

  shortRates(): ShortRates {
    return { rate: this.rate, carry: this.rate - this.dividend };
  }
}

/** The flat yield at which a spot is carried to this forward, given the rate. */
export function impliedDividend(spot: number, forward: number, rate: number, time: number): number {
  return rate - Math.log(forward / spot) / time;
}
