/**
 * Gauss–Newton steps for a layer, on
 *
 *     Σ weight·loss(miss) + pull·|x − the -TERM fit|²/2,    over x ≥ 0.
 *
 * Prices are nearly linear in the unknowns, so each pricing serves for several steps on the linear model.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { dot } from "../../math/optimise/linear.js";
import { minimiseOverRunningSums, type Stage } from "../../math/optimise/running-sums.js";
import { sumOver } from "../../math/statistics.js";
import type { LayerSpace, Point } from "./layer-space.js";
import type { Misses, MissMeter } from "./misses.js";

/** The least pace or move, as a share of the first. A model's time must go on. */
const LEAST_SHARE = 0.01;
const STEPS_FOR_EACH_PRICING = 3;
/** The shares of a step that are tried in turn, until one lowers the cost. */
const SHARES = [1, 0.5, 0.25, 0.1];
/** A descent ends once a step takes less than this share off the cost. */
const SETTLED = 0.01;
const MOST_PRICINGS = 8;

/** The loss has no curvature at the mid. This much is assumed there, so that a step does not overshoot the spread. */
const LEAST_CURVATURE = 0.3;

/** It is nearly flat inside the spread, and grows so slowly outside it that a quote which no model can meet is let go. */
const loss = (miss: number): number => Math.log1p((miss * miss) ** 2);

/** The curvature is the loss's own, but never under that of the parabola through 0 which touches it. */
function lossSlopes(miss: number): [slope: number, curvature: number] {
  const square = miss * miss;
  const ofParabola = (4 * square) / (1 + square * square);
  const own = ofParabola * (3 - ofParabola * square);
  return [ofParabola * miss, Math.max(ofParabola, own, LEAST_CURVATURE / (1 + square))];
}

export interface Position extends Misses {
  readonly x: Point;
}

const between = (from: Point, to: Point, share: number): Point =>
  from.map((own, period) => own.map((value, i) => value + share * (to[period][i] - value)));

export class LayerDescent {
  private readonly weights: Float64Array;
  /** The quotes that expire in each period. */
  private readonly members: readonly number[][];

  constructor(
    private readonly space: LayerSpace,
    private readonly meter: MissMeter,
  ) {
    const { quotes, layout } = meter;
    const meanWeight = sumOver(quotes, ({ weight }) => weight) / quotes.length;
    this.weights = Float64Array.from(quotes, ({ weight }) => weight / meanWeight);
    const { knots } = space.scheduleAt(space.term);
    this.members = knots.map(() => []);
    layout.members.forEach((indices, tenor) => {
      const gaps = knots.map((knot) => Math.abs(knot - DAYS_PER_YEAR * layout.tenors[tenor]));
      this.members[gaps.indexOf(Math.min(...gaps))].push(...indices);
    });
  }

  positionAt(x: Point): Position | undefined {
    const misses = this.meter.at(this.space.scheduleAt(x));
    return misses && { ...misses, x };
  }

  /** The least cost near `start`. */
  descend(start: Position, pull: number): Position {
    let position = start;
    for (let pricings = 0; pricings < MOST_PRICINGS; pricings++) {
      let predicted = position;
      for (let step = 0; step < STEPS_FOR_EACH_PRICING; step++) {
        const goal = this.newtonPoint(predicted, pull);
        const next = goal && this.firstBetter(predicted, goal, pull, (x) => this.linearAt(position, x));
        if (!next) break;
        const isSettled = this.isSettled(predicted, next, pull);
        predicted = next;
        if (isSettled) break;
      }
      if (pricings > 0 && this.isSettled(position, predicted, pull)) break;
      const next =
        predicted !== position && this.firstBetter(position, predicted.x, pull, (x) => this.positionAt(x));
      if (!next) break;
      position = next;
    }
    return position;
  }

  private isSettled(before: Position, after: Position, pull: number): boolean {
    return this.costOf(after, pull) > (1 - SETTLED) * this.costOf(before, pull);
  }

  private firstBetter(
    from: Position,
    goal: Point,
    pull: number,
    positionAt: (x: Point) => Position | undefined,
  ): Position | undefined {
    const cost = this.costOf(from, pull);
    for (const share of SHARES) {
      const trial = positionAt(between(from.x, goal, share));
      if (trial && this.costOf(trial, pull) < cost) return trial;
    }
    return undefined;
  }

  private costOf({ x, values }: Position, pull: number): number {
    const { term } = this.space;
    let cost = 0;
    x.forEach((own, period) =>
      own.forEach((value, i) => (cost += (pull / 2) * (value - term[period][i]) ** 2)),
    );
    for (let i = 0; i < values.length; i++) cost += this.weights[i] * loss(values[i]);
    return cost;
  }

  /** The misses at x, if they were linear in it. */
  private linearAt({ x: from, values, slopes }: Position, x: Point): Position {
    const [moved, sums] = [values.slice(), from[0].map(() => 0)];
    this.members.forEach((indices, period) => {
      this.space.gains[period].forEach((gain, i) => (sums[i] += gain * (x[period][i] - from[period][i])));
      for (const index of indices) moved[index] += dot(slopes[index], sums);
    });
    return { x, values: moved, slopes };
  }

  /** Where the cost's quadratic model is least. */
  private newtonPoint({ x, values, slopes }: Position, pull: number): Point | undefined {
    const { gains, term } = this.space;
    const stages = this.members.map((indices, period): Stage => {
      const gradient = x[period].map(() => 0);
      const hessian = gradient.map(() => gradient.slice());
      for (const index of indices) {
        const [slope, curvature] = lossSlopes(values[index]);
        const [own, weight] = [slopes[index], this.weights[index]];
        for (let i = 0; i < own.length; i++) {
          gradient[i] += weight * slope * own[i];
          const [row, scale] = [hessian[i], weight * curvature * own[i]];
          for (let j = 0; j <= i; j++) row[j] += scale * own[j];
        }
      }
      hessian.forEach((row, i) => row.forEach((value, j) => j < i && (hessian[j][i] = value)));
      return {
        hessian,
        gradient,
        gains: gains[period],
        ownGradient: x[period].map((value, i) => pull * (value - term[period][i])),
        lower: x[period].map((value, i) => Math.min(LEAST_SHARE * term[period][i] - value, 0)),
      };
    });
    return minimiseOverRunningSums(stages, pull)?.map((moves, period) =>
      moves.map((move, i) => x[period][i] + move),
    );
  }
}
