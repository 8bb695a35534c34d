/** A contract as a simulation sees it: the times at which it looks at a path, and what it pays on one. */
import { type Curves, SAME_TIME } from "../../curves/curves.js";
import type { Model } from "../../models/model.js";
import type { Dates, Side } from "../../valuation/old/exotic.js";
import { MOMENT, type PathSource, type PricePath } from "./paths.js";

/** What is known of a model and a market before the paths that price are drawn. */
export interface Setting {
  readonly model: Model;
  readonly curves: Curves;
  /** Its times ascend from today to the maturity. */
  readonly source: PathSource;
  readonly discounts: Float64Array;
  /** A rough at-the-money vol × √maturity. It places strikes and sizes bumps, and no price rests on it. */
  readonly deviation: number;
  /** Set where the final price has so large a variance, or none, that a sample cannot measure it. */
  readonly isHeavyTailed: boolean;
  /** Set where the model's activity differs from path to path. */
  readonly hasState: boolean;
  /** Unset for a mean-corrected model, whose forwards are right only as seen from today. */
  readonly isMartingale: boolean;
}

/** Some functions of the path whose expectations are known. */
export interface Controls {
  readonly means: readonly number[];
  /** Unset if they grow with the price. */
  readonly isBounded: boolean;
  /** It is called just after the payoff has been valued on the same path. */
  write(path: PricePath, out: Float64Array, at: number): void;
}

export interface Payoff {
  /** The present value on a path, if the spot and all its prices were `ratio` times as high. */
  value(path: PricePath, ratio: number): number;
  readonly controls: readonly Controls[];
  /** Unset if it grows with the price. */
  readonly isBounded: boolean;
  /** The largest relative move of the spot that Greeks may use. */
  readonly largestBump?: number;
  /** The size of its mean is a bias of the price. It is read just after `value`. */
  doubt?(): number;
  /** Any other bias, given the price that was found. */
  bias?(price: number): number;
  /** A value that the contract is known to be worth at least. */
  readonly floor?: number;
  /** What the holder can have at once in place of the payoff, at `ratio` times the spot. */
  immediate?(ratio: number): number;
}

export interface Product {
  /** Today, then the times that matter, ascending, of which the last is the maturity. */
  readonly times: readonly number[];
  /** The amount against which its error is judged: the spot, or a notional. */
  readonly size: number;
  /** Set if its payoff jumps as the path moves, so that Greeks need wider bumps. */
  readonly hasJumps?: boolean;
  /** How many paths of its own it draws before it can be valued. */
  readonly trainingPaths?: number;
  payoffIn(setting: Setting): Payoff;
}

export function signOf(type: Side): number {
  return type === "call" ? 1 : -1;
}

/** Date i is at place i + 1. The maturity is added unless it is the last date. */
export function timesOf(dates: Dates, maturity: number): number[] {
  const endsEarly = dates.length === 0 || dates[dates.length - 1] < maturity - SAME_TIME;
  return endsEarly ? [0, ...dates, maturity] : [0, ...dates];
}

export function evenDates(count: number, maturity: number): number[] {
  return Array.from({ length: count }, (_, i) => maturity * ((i + 1) / count));
}

/** The moments just before and just after each cash dividend, up to the maturity. */
export function dividendDates({ cashDividends = [] }: Curves, maturity: number): number[] {
  return cashDividends
    .filter(({ time }) => time > MOMENT && time <= maturity + SAME_TIME)
    .flatMap(({ time }) => [time - MOMENT, Math.min(time, maturity)]);
}

export function mergedDates(...lists: Dates[]): number[] {
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}
