/** How closely a model matches its quotes, in all and by bucket. A figure is NaN where a quote could not be priced. */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { sum } from "../math/statistics.js";
import { averagePricingError, ivRmse, type Repricing } from "./score.js";
import { isInside } from "./smile/bands.js";

export interface FitStatistics {
  readonly ivrmse: number;
  readonly ape: number;
  readonly meanIvError: number;
  readonly maxIvError: number;
  /** The share of model prices between bid and ask, among the quotes that have both. */
  readonly insideSpread?: number;
  readonly quotes: number;
}

export function fitStatistics(repricings: readonly Repricing[]): FitStatistics {
  const errors = repricings.map(({ quote, iv }) => iv - quote.iv);
  const twoSided = repricings.filter(({ quote }) => quote.bid !== undefined && quote.ask !== undefined);
  const inside = twoSided.filter(isInside);
  return {
    ivrmse: ivRmse(repricings),
    ape: averagePricingError(repricings),
    meanIvError: sum(errors) / errors.length,
    maxIvError: errors.reduce((worst, error) => Math.max(worst, Math.abs(error)), 0),
    insideSpread: twoSided.length > 0 ? inside.length / twoSided.length : undefined,
    quotes: repricings.length,
  };
}

/** A label, and the values above the first number and up to the second. */
type Bucket = readonly [label: string, above: number, upTo: number];

const ALL: Bucket = ["all", 0, Infinity];
const MONEYNESS: readonly Bucket[] = [
  ["up to 0.9", 0, 0.9],
  ["0.9 to 0.975", 0.9, 0.975],
  ["0.975 to 1.025", 0.975, 1.025],
  ["1.025 to 1.1", 1.025, 1.1],
  ["over 1.1", 1.1, Infinity],
  ALL,
];
const DAYS: readonly Bucket[] = [
  ["up to 30 days", 0, 30.5],
  ["31 to 90 days", 30.5, 90.5],
  ["91 to 180 days", 90.5, 180.5],
  ["over 180 days", 180.5, Infinity],
  ALL,
];

export interface Buckets {
  /** The labels of the rows, by K/F, and of the columns. */
  readonly moneyness: string[];
  readonly days: string[];
  /** Undefined where a bucket has no quotes. */
  readonly ivrmse: (number | undefined)[][];
}

export function errorsByBucket(repricings: readonly Repricing[]): Buckets {
  const holds = ([, above, upTo]: Bucket, value: number): boolean => value > above && value <= upTo;
  const errorIn = (moneyness: Bucket, days: Bucket): number | undefined => {
    const members = repricings.filter(
      ({ quote }) =>
        holds(moneyness, quote.strike / quote.forward) && holds(days, quote.maturity * DAYS_PER_YEAR),
    );
    return members.length > 0 ? ivRmse(members) : undefined;
  };
  const [moneyness, days] = [MONEYNESS, DAYS].map((buckets) => buckets.map(([label]) => label));
  return { moneyness, days, ivrmse: MONEYNESS.map((row) => DAYS.map((column) => errorIn(row, column))) };
}
