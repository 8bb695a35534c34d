/**
 * Whatever changes by period. Time is cut into periods at knots, and the last period goes on for ever. In each, the
 * base model runs at a pace, and each part of a layer adds to the return at a rate. Both are amounts for each year, so
 * a schedule can be aged, or run faster, without regard to what it drives. So is the variance of a period's news.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";

/** One independent process of a layer: see layer.ts. */
export interface LayerPart {
  /** The mean of a jump in the log price, or 0 for the diffusion. */
  readonly size: number;
  /** In each period, the jumps a year or the diffusion's variance. */
  readonly rates: readonly number[];
}

export class Schedule {
  /** `paces[i]`, like each rate of that index, holds from the knot before until calendar day `knots[i]`. */
  constructor(
    readonly knots: readonly number[],
    readonly paces: readonly number[],
    readonly layer: readonly LayerPart[] = [],
    /** Each period's, but for the last, which has none. It may be left empty. */
    readonly news: readonly number[] = [],
  ) {}

  /** The paces alone. */
  get clock(): Schedule {
    return new Schedule(this.knots, this.paces);
  }

  /** The years from the knot before to this period's own. */
  lengthOf(period: number): number {
    return (this.knots[period] - (this.knots[period - 1] ?? 0)) / DAYS_PER_YEAR;
  }

  /** The times, in years, at which one period gives way to the next. */
  get changes(): number[] {
    return this.knots.slice(0, -1).map((day) => day / DAYS_PER_YEAR);
  }

  /** The index of the period in force just before a time, or of today's at 0. */
  periodAt(time: number): number {
    const period = this.knots.findIndex((knot) => time <= knot / DAYS_PER_YEAR);
    return period < 0 ? this.knots.length - 1 : period;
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
    return this.paces.reduce((sum, pace, period) => sum + pace * this.yearsIn(period, tenor, start), 0);
  }

  /** The calendar time by which the base model has run for these years. */
  timeAt(baseTime: number): number {
    let [time, left] = [0, baseTime];
    for (
      let period = 0;
      period < this.knots.length - 1 && left > this.paces[period] * this.lengthOf(period);
      period++
    ) {
      left -= this.paces[period] * this.lengthOf(period);
      time = this.knots[period] / DAYS_PER_YEAR;
    }
    return time + left / (this.paces[this.knots.findIndex((knot) => time < knot / DAYS_PER_YEAR)] ?? 1);
  }

  /** The years for which each part of the layer runs, at a rate of 1, in the same time. */
  layerTimes(tenor: number, start: number = 0): number[] {
    const times = this.layer.map(() => 0);
    for (let period = 0; period < this.knots.length; period++) {
      const years = this.yearsIn(period, tenor, start);
      if (years > 0) for (let j = 0; j < times.length; j++) times[j] += this.layer[j].rates[period] * years;
    }
    return times;
  }

  paceAt(time: number): number {
    return this.paces[this.periodAt(time)] ?? 1;
  }

  /** The schedule with the same change made to its paces, its news and each part's rates. */
  changed(change: (rates: readonly number[]) => number[], knots: readonly number[] = this.knots): Schedule {
    const layer = this.layer.map(({ size, rates }) => ({ size, rates: change(rates) }));
    return new Schedule(knots, change(this.paces), layer, this.news.length > 0 ? change(this.news) : []);
  }

  /** What is left after some calendar days. Each knot keeps its date, so an event stays on its day. */
  after(days: number): Schedule {
    if (days === 0 || this.knots.length === 0) return this;
    const toCome = this.knots.filter((knot) => knot > days).map((knot) => knot - days);
    const kept = toCome.length > 0 ? toCome : STEADY.knots;
    return this.changed((rates) => rates.slice(-kept.length), kept);
  }
}

/** The schedule of a model that has none. */
export const NO_SCHEDULE = new Schedule([], []);

/** The calendar, as a schedule with a pace to scale. The last period goes on for ever, so its knot is of no account. */
export const STEADY = new Schedule([DAYS_PER_YEAR], [1]);
