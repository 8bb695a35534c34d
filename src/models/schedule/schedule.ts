/**
 * Whatever changes by period. Time is cut into periods at knots, and a schedule gives each of its rates one value in
 * each period. The last period goes on for ever. Every rate is an amount for each year, so time can be aged or run
 * faster without knowing what the rates mean. One of them is always the pace at which the base model runs.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Parameter } from "../parameter.js";
import type { PathGrid, PathSampler } from "../paths.js";
import type { Transform } from "../transform.js";

/** One way to put a model on a schedule, such as -TERM. */
export interface ScheduleKind {
  /** What follows the base model's name. */
  readonly suffix: string;
  /** Completes "the base model …". */
  readonly summary: string;
  /** Each rate's parameter in any one period. Its `meaning` is completed by the period's days. */
  readonly rates: { readonly pace: Parameter } & Readonly<Record<string, Parameter>>;
  transform(base: Transform, schedule: Schedule): Transform;
  paths(base: (grid: PathGrid) => PathSampler, schedule: Schedule, grid: PathGrid): PathSampler;
}

export class Schedule {
  /** `rates[name][i]` holds from the knot before until calendar day `knots[i]`. */
  constructor(
    readonly knots: readonly number[],
    readonly rates: Readonly<Record<string, readonly number[]>>,
  ) {}

  /** The times, in years, at which one period gives way to the next. */
  get changes(): number[] {
    return this.knots.slice(0, -1).map((day) => day / DAYS_PER_YEAR);
  }

  /** How many of the `tenor` years after `start` fall in the period of this index. */
  yearsIn(period: number, tenor: number, start: number = 0): number {
    const { knots } = this;
    const from = period === 0 ? 0 : knots[period - 1] / DAYS_PER_YEAR - start;
    const to = period === knots.length - 1 ? Infinity : knots[period] / DAYS_PER_YEAR - start;
    return Math.max(Math.min(to, tenor) - Math.max(from, 0), 0);
  }

  /** The years for which the base model runs in the `tenor` calendar years after `start`. */
  baseTime(tenor: number, start: number = 0): number {
    if (this.knots.length === 0) return tenor;
    return this.rates.pace.reduce((sum, pace, period) => sum + pace * this.yearsIn(period, tenor, start), 0);
  }

  /** The pace in force just before a time, or today's at 0. */
  paceAt(time: number): number {
    return this.rates.pace.at(this.knots.findIndex((knot) => time <= knot / DAYS_PER_YEAR)) ?? 1;
  }
}

/** The schedule of a model that has none. */
export const NO_SCHEDULE = new Schedule([], { pace: [] });
