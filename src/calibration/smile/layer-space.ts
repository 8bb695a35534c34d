/**
 * The unknowns of a layer's fit. Each period has its pace, as a multiple of the -TERM fit's, and then the variance that
 * each part adds, as a share of the at-the-money variance for that length of time. Last come the moves on news, each
 * as a multiple of its first variance. The -TERM fit is (1, 0, 0, …), with a 1 for the period's own news.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Quote } from "../../market/quotes/chain.js";
import { extent } from "../../math/statistics.js";
import { type Model, transformOf } from "../../models/model.js";
import { varianceOfPart } from "../../models/schedule/layer.js";
import { Schedule } from "../../models/schedule/schedule.js";
import { scheduleOf } from "../../models/schedule/scheduled-model.js";
import { equivalentVarianceAt } from "../../models/transform.js";
import { logMoneyness } from "../objective/losses.js";

/** For each period, its unknowns. */
export type Point = readonly (readonly number[])[];

/** The falls and rises in percent. In the log price each is about 1.6 times the last, and they are rounded to read well. */
const SMALL_JUMPS = [0.25, 0.4, 0.63, 1, 1.6, 2.5, 4, 6.3, 10];
const FALLS = [...SMALL_JUMPS, 15, 22, 33, 47, 63, 80, 92];
/** A larger rise would put most of the forward's value on paths that no quote sees. */
const RISES = [...SMALL_JUMPS, 17, 28, 50, 88];
/** A jump under this many deviations of an expiry's return looks like a diffusion to that expiry and all later ones. */
const LEAST_DEVIATIONS = 0.5;
/** A jump may be this many times as far as the furthest strike. Jumps beyond the strikes lift a whole wing, which chains need. */
const REACH = 4;

/** The least pace, and the least variance of a move on news, as shares of the first. Jumps alone make a ragged density. */
const [LEAST_PACE, LEAST_MOVE] = [0.1, 0.01];

export class LayerSpace {
  /** The diffusion's, which is 0, comes first. */
  readonly sizes: readonly number[];
  /** For each period, the base model's time and then each part's variance that an unknown of 1 adds. It is 0 for one that is not in use. */
  readonly gains: Point;
  readonly term: Point;
  readonly lower: Point;
  /** The periods that have a move on news. */
  readonly newsPeriods: readonly number[];
  private readonly clock: Schedule;
  private readonly years: readonly number[];

  /** The model has a knot at each expiry. */
  constructor(model: Model, quotes: readonly Quote[]) {
    this.clock = scheduleOf(model);
    const ends = this.clock.knots.map((knot) => knot / DAYS_PER_YEAR);
    this.years = ends.map((_, period) => this.clock.lengthOf(period));
    this.newsPeriods = [...this.clock.news.keys()].filter((period) => this.clock.news[period] > 0);
    const variances = ends.map((end) => equivalentVarianceAt(transformOf(model), end));
    const reaches = ends.map((_, period) =>
      extent(
        quotes
          .filter(({ maturity }) => maturity > (ends[period] + (ends[period - 1] ?? 0)) / 2)
          .map(logMoneyness),
      ),
    );
    const isInUse = (size: number, period: number): boolean =>
      size === 0 ||
      (Math.abs(size) >= LEAST_DEVIATIONS * Math.sqrt(variances[period]) &&
        size >= REACH * reaches[period][0] &&
        size <= REACH * reaches[period][1]);
    const jumps = [...FALLS.map((fall) => -fall), ...RISES].map((percent) =>
      Math.log1p(Number(`${percent}e-2`)),
    );
    this.sizes = [0, ...jumps].filter((size) => ends.some((_, period) => isInUse(size, period)));

    this.gains = this.years.map((years, period) => {
      // A day of news holds far more than its share of the variance.
      const variance = Math.max(
        (variances[period] * years) / ends[period],
        variances[period] - (variances[period - 1] ?? 0),
      );
      return [
        this.clock.paces[period] * years,
        ...this.sizes.map((size) => (isInUse(size, period) ? variance : 0)),
        ...this.newsPeriods.map((own) => (own === period ? this.clock.news[period] * years : 0)),
      ];
    });
    this.term = this.gains.map((own) =>
      own.map((gain, i) => (i === 0 || (i > this.sizes.length && gain > 0) ? 1 : 0)),
    );
    this.lower = this.term.map((own) => own.map((value, i) => value * (i === 0 ? LEAST_PACE : LEAST_MOVE)));
  }

  scheduleAt(x: Point): Schedule {
    const ratesOf = (i: number, unit: number): number[] =>
      x.map((own, period) => (own[i] * this.gains[period][i]) / (unit * this.years[period]));
    const layer = this.sizes.map((size, j) => ({ size, rates: ratesOf(j + 1, varianceOfPart(size)) }));
    return new Schedule(
      this.clock.knots,
      ratesOf(0, 1),
      layer.filter(({ rates }) => rates.some((rate) => rate > 0)),
      this.clock.news.map(
        (rate, period) => rate && rate * x[period][1 + this.sizes.length + this.newsPeriods.indexOf(period)],
      ),
    );
  }
}
