/** A contract's cash flows on one path of the price. */
import { type Curves, SAME_TIME } from "../curves/curves.js";
import type { Dates } from "./terms.js";

/** One entry for each time of the context. */
export interface PricePath {
  readonly prices: Float64Array;
  /** ln(S/F). */
  readonly logReturns: Float64Array;
  /** S/F. */
  readonly growths: Float64Array;
  readonly activities: Float64Array;
}

/** What is known of a market and a model before any path is valued. */
export interface PathContext {
  /** Today, the watched dates and the maturity. So date i is at place i + 1, and the last place is the maturity's. */
  readonly times: readonly number[];
  readonly curves: Curves;
  readonly forwards: Float64Array;
  readonly discounts: Float64Array;
  /** A rough at-the-money vol × √maturity. It places strikes and sizes bumps, and no price rests on it. */
  readonly deviation: number;
  /** Whether this power of the final price has so large a variance, or none, that a sample cannot measure it. */
  isHeavyTailed(power?: number): boolean;
  /** Unset for a mean-corrected model, whose forwards are right only as seen from today. */
  readonly isMartingale: boolean;
  /** The Brownian part's variance for a year, given the activity. Absent where the model has no such part. */
  readonly diffusionVariance?: (activity: number, time: number) => number;
}

/** Some functions of the path whose expectations are known. A simulation uses them to lessen its noise. */
export interface Controls {
  readonly means: readonly number[];
  /** Unset if they grow with the price. */
  readonly isBounded: boolean;
  /** It is called just after the payoff has been valued on the same path. */
  write(path: PricePath, out: Float64Array, at: number): void;
}

/** The controls that a payoff can choose from. `end` gives the place at which the latest path stopped mattering. */
export interface ControlKit {
  /** The price, and puts at each strike, on this many dates. They are evenly spread and end at the maturity. */
  europeans(dates: number, strikes: readonly number[]): Controls[];
  /** The sum over the first periods of a put on each one's gross return, given each one's strike. */
  forwardStarts(strikes: readonly number[]): Controls[];
  /** The gains from roughly hedging an option on Σ weights·S. */
  hedges(weights: readonly number[], strike: number, end?: () => number): Controls[];
  /** The same for an option on the final price. */
  finalHedges(strike: number, end?: () => number): Controls[];
  /** The average level·exp(Σ weights·X), and a put on it. */
  geometricAverage(weights: readonly number[], level: number, strike: number): Controls[];
}

export interface Payoff {
  /** The present value on a path, if the spot and all its prices were `ratio` times as high. */
  value(path: PricePath, ratio: number): number;
  /** Unset if it grows with the price. */
  readonly isBounded: boolean;
  /** The amount against which its error is judged, such as a notional. The default is the spot. */
  readonly size?: number;
  controls?(kit: ControlKit): Controls[];
  /** Set if it jumps as the path moves, so that Greeks need wider bumps. */
  readonly hasJumps?: boolean;
  /** The largest relative move of the spot that Greeks may use. */
  readonly largestBump?: number;
  /** The latest path's share of a bias in the price, such as that of watching a barrier only on dates. */
  biasOnPath?(): number;
  /** Any other bias, given the price that was found. */
  bias?(price: number): number;
  /** A value that the contract is known to be worth at least. */
  readonly floor?: number;
  /** What the holder can have at once in place of the payoff, at `ratio` times the spot. */
  immediate?(ratio: number): number;
}

/** The moment before a dividend is this much earlier: far enough for the curves to tell, and too near for a move. */
export const MOMENT = 10 * SAME_TIME;

/** The times of a path. The maturity is added unless it is the last date. */
export function timesOf(dates: Dates, maturity: number): number[] {
  const endsEarly = dates.length === 0 || dates[dates.length - 1] < maturity - SAME_TIME;
  return endsEarly ? [0, ...dates, maturity] : [0, ...dates];
}

/** Dates that stand for continuous time: `count` even ones, and the moments just before and after each cash dividend. */
export function denseDates(count: number, maturity: number, { cashDividends = [] }: Curves): number[] {
  const even = Array.from({ length: count }, (_, i) => maturity * ((i + 1) / count));
  const dividends = cashDividends
    .filter(({ time }) => time > MOMENT && time <= maturity + SAME_TIME)
    .flatMap(({ time }) => [time - MOMENT, Math.min(time, maturity)]);
  return [...new Set([...even, ...dividends])].sort((a, b) => a - b);
}
