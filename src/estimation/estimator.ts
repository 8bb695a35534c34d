/** What a family of models supplies so that it can be fitted to returns. */
import type { Convergence } from "../calibration/fit-notes.js";
import type { Freedom, Progress } from "../calibration/settings.js";
import type { Uncertainty } from "../calibration/uncertainty.js";
import { TRADING_DAYS } from "../common/calendar.js";
import type { Note } from "../common/notes.js";
import type { Quote } from "../market/quotes/chain.js";
import type { History } from "../market/history/history.js";
import { sum } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import type { Values } from "../models/parameter.js";
import type { Specification } from "../models/specification.js";

export const DAY = 1 / TRADING_DAYS;

/** The days from `first` up to, but not including, `end`. Earlier days may warm a filter up. */
export interface Sample {
  readonly history: Omit<History, "notes">;
  readonly first: number;
  readonly end: number;
  /** The annual interest rate, continuously compounded. */
  readonly rate: number;
}

export const FILTERS = ["exact", "particle", "proxy", "ukf"] as const;

export interface FilterSettings {
  /** Left out, the family's own default. */
  readonly filter?: (typeof FILTERS)[number];
  readonly particles?: number;
  readonly seed?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export interface EstimateSettings extends FilterSettings, Freedom {
  /** Whether the long-run variance is tied to the sample's, in the families that do that by default. */
  readonly targeting?: boolean;
  /** Options to fit as well, sorted by date and maturity. */
  readonly quotes?: readonly Quote[];
}

export interface Estimate extends Convergence {
  /** Under the physical measure, with the state as it stands after the last day. */
  readonly model: Model;
  readonly uncertainties: Readonly<Record<string, Uncertainty>>;
  readonly loglik: number;
  /** How many numbers were estimated. */
  readonly estimated: number;
  readonly notes: readonly Note[];
  /** The implied-vol RMSE on the quotes, where there were any. */
  readonly ivrmse?: number;
}

/** One entry for each day of the sample. */
export interface Filtered {
  /** The annualised volatility expected for the day, before its return is seen. */
  readonly volatility: Float64Array;
  /** The family's own columns: `normal` and `jump` parts of the return, or the `activity`. */
  readonly parts: Readonly<Record<string, Float64Array>>;
  /** The chance that the model gave to a return no higher than the day's. */
  readonly probability: Float64Array;
  readonly loglik: Float64Array;
}

export interface Estimator {
  /** The filters that it has, its default first. */
  readonly filters: readonly NonNullable<FilterSettings["filter"]>[];
  /** `specification.type` is physical. */
  estimate(specification: Specification, sample: Sample, settings: EstimateSettings): Estimate;
  /** Where the family targets the variance: the model a few steps on from such a fit, with the target released. */
  released?(fitted: Model, sample: Sample, settings: EstimateSettings): Model;
  filter(model: Model, sample: Sample, settings: FilterSettings): Filtered;
  /**
   * The model's values after the close of each day of the sample. `known` is the part of it to which a filter may be
   * fitted. Absent where they never change.
   */
  valuesAfter?(
    model: Model,
    sample: Sample,
    settings: FilterSettings,
    known: Sample,
  ): (day: number) => Values;
  /** For each of today's log returns, tomorrow's annualised volatility, from the model's long-run state. */
  news?(model: Model, returns: readonly number[], rate: number): number[];
}

/** The sample's log returns, less the daily interest rate. */
export function excessReturns(
  { history, first, end, rate }: Sample,
  daysPerYear: number = TRADING_DAYS,
): Float64Array {
  return history.returns.slice(first, end).map((value) => value - rate / daysPerYear);
}

export function meanAndVariance(values: Float64Array): { mean: number; variance: number } {
  const mean = sum(values) / values.length;
  return { mean, variance: values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length };
}

/** A long weekend: a quote any further from the last close would be priced from a stale state. */
const MOST_DAYS_STALE = 4;

/** The day of the sample from whose close a quote of this date is priced, if there is one. */
export function pricingDay({ history: { dates }, first, end }: Sample, date: number): number | undefined {
  const day = dates.subarray(first, end).findLastIndex((close) => close <= date);
  return day >= 0 && date - dates[first + day] <= MOST_DAYS_STALE ? day : undefined;
}
