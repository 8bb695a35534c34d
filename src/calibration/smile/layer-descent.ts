/**
 * Gauss–Newton steps for a layer, on
 *
 *     Σ weight·loss(miss) + pull·|x − the -TERM fit|²/2,    over x ≥ 0.
 *
 * Prices are nearly linear in the unknowns, so each pricing serves for several steps on the linear model, and one set of
 * derivatives for several pricings.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Quote } from "../../market/quotes/chain.js";
import { minimiseOverRunningSums, type Stage } from "../../math/optimise/running-sums.js";
import { sumOver } from "../../math/statistics.js";
import { logMoneyness } from "../objective/losses.js";
import { roundedKnot } from "../term/knots.js";
import type { LayerSpace, Point } from "./layer-space.js";
import type { MissMeter } from "./misses.js";

const STEPS_FOR_EACH_PRICING = 3;
/** The shares of a step that are tried in turn, until one lowers the cost. */
const SHARES = [1, 0.5, 0.25, 0.1];
/** A descent ends once a step takes less than this share off the cost. */
const SETTLED = 0.01;
const MOST_PRICINGS = 8;
/** The derivatives are found again once the paces have moved by this much on average. */
const STALE_MOVE = 0.08;

/** The loss has no curvature at the mid. This much is assumed there, so that a step does not overshoot the spread. */
const LEAST_CURVATURE = 0.3;

/** It is nearly flat inside the spread, and grows so slowly outside it that a quote which no model can meet is let go. */
const loss = (miss: number): number => Math.log1p((miss * miss) ** 2);

const lossSlope = (miss: number): number => (4 * miss * miss * miss) / (1 + (miss * miss) ** 2);

/** The loss's own, but never under that of the parabola about 0 which has the same slope. */
function lossCurvature(miss: number): number {
  const square = miss * miss;
  const ofParabola = (4 * square) / (1 + square * square);
  return Math.max(ofParabola, ofParabola * (3 - ofParabola * square), LEAST_CURVATURE / (1 + square));
}

/** A quote at the money, where a desk trades most, counts this many times as much as one in a wing. */
const WEIGHT_AT_THE_MONEY = 4;

function weightOf(quote: Quote): number {
  const squaredDeviations = logMoneyness(quote) ** 2 / (quote.iv ** 2 * quote.maturity);
  return quote.weight * (1 + (WEIGHT_AT_THE_MONEY - 1) * Math.exp(-2 * squaredDeviations));
}

export interface Position {
  readonly x: Point;
  readonly misses: Float64Array;
  /** The derivatives at some point nearby. */
  readonly tangent: { readonly x: Point; readonly slopes: readonly Float64Array[] };
}

const between = (from: Point, to: Point, share: number): Point =>
  from.map((own, period) => own.map((value, i) => value + share * (to[period][i] - value)));

export class LayerDescent {
  private readonly weights: Float64Array;
  /** For each period, the first of the quotes that expire at its end, and the one after the last. */
  private readonly ranges: readonly (readonly [first: number, end: number])[];

  constructor(
    private readonly space: LayerSpace,
    private readonly meter: MissMeter,
  ) {
    const { quotes } = meter;
    const meanWeight = sumOver(quotes, weightOf) / quotes.length;
    this.weights = Float64Array.from(quotes, (quote) => weightOf(quote) / meanWeight);
    const days = quotes.map(({ maturity }) => roundedKnot(maturity * DAYS_PER_YEAR));
    this.ranges = space
      .scheduleAt(space.term)
      .knots.map((knot) => [Math.max(days.indexOf(knot), 0), days.lastIndexOf(knot) + 1]);
  }

  /** Undefined if some quote cannot be priced there. */
  positionAt(x: Point, known?: Position["tangent"]): Position | undefined {
    const misses = this.meter.missesAt(this.space.scheduleAt(x));
    return misses && { x, misses, tangent: known ?? this.tangentAt(x) };
  }

  /** The least cost near `start`. */
  descend(start: Position, pull: number): Position {
    let position = start;
    for (let pricings = 0; pricings < MOST_PRICINGS; pricings++) {
      const { x, tangent } = position;
      if (
        sumOver([...x.keys()], (period) => Math.abs(x[period][0] - tangent.x[period][0])) >
        STALE_MOVE * x.length
      )
        position = { ...position, tangent: this.tangentAt(x) };
      const predicted = this.onLinearModel(position, pull);
      if (predicted === position || (pricings > 0 && this.isSettled(position, predicted, pull))) break;
      // Where old derivatives mislead, new ones are a better mend than a shorter step.
      const isFresh = position.tangent.x === x;
      const next = this.firstBetter(
        position,
        predicted.x,
        pull,
        (trial) => this.positionAt(trial, position.tangent),
        isFresh ? SHARES : [1],
      );
      if (!next && isFresh) break;
      position = next ?? { ...position, tangent: this.tangentAt(x) };
    }
    return position;
  }

  costOf({ x, misses }: Position, pull: number): number {
    const { term } = this.space;
    let cost = 0;
    for (let period = 0; period < x.length; period++)
      for (let i = 0; i < x[period].length; i++) cost += (pull / 2) * (x[period][i] - term[period][i]) ** 2;
    for (let i = 0; i < misses.length; i++) cost += this.weights[i] * loss(misses[i]);
    return cost;
  }

  private tangentAt(x: Point): Position["tangent"] {
    return { x, slopes: this.meter.slopesAt(this.space.scheduleAt(x)) };
  }

  private onLinearModel(start: Position, pull: number): Position {
    let position = start;
    for (let step = 0; step < STEPS_FOR_EACH_PRICING; step++) {
      const next = this.firstBetter(position, this.newtonPoint(position, pull), pull, (x) =>
        this.linearAt(start, x),
      );
      if (!next || this.isSettled(position, next, pull)) return next ?? position;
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
    shares: readonly number[] = SHARES,
  ): Position | undefined {
    const cost = this.costOf(from, pull);
    for (const share of shares) {
      const trial = positionAt(between(from.x, goal, share));
      if (trial && this.costOf(trial, pull) < cost) return trial;
    }
    return undefined;
  }

  /** The misses at x, if they were linear in it. */
  private linearAt({ x: from, misses, tangent }: Position, x: Point): Position {
    const moved = misses.slice();
    tangent.slopes.forEach((column, i) => {
      let sum = 0;
      this.ranges.forEach(([first, end], period) => {
        sum += this.space.gains[period][i] * (x[period][i] - from[period][i]);
        for (let index = first; index < end; index++) moved[index] += sum * column[index];
      });
    });
    return { x, misses: moved, tangent };
  }

  /** Where the cost's quadratic model is least. */
  private newtonPoint({ x, misses, tangent }: Position, pull: number): Point {
    const { gains, term, lower } = this.space;
    const slopes = misses.map((miss, i) => this.weights[i] * lossSlope(miss));
    const curvatures = misses.map((miss, i) => this.weights[i] * lossCurvature(miss));
    const stages = this.ranges.map((range, period): Stage => ({
      ...normalEquations(tangent.slopes, slopes, curvatures, range),
      gains: gains[period],
      ownGradient: x[period].map((value, i) => pull * (value - term[period][i])),
      lower: x[period].map((value, i) => Math.min(lower[period][i] - value, 0)),
    }));
    return minimiseOverRunningSums(stages, pull).map((moves, period) =>
      moves.map((move, i) => x[period][i] + move),
    );
  }
}

/** The gradient and the Gauss–Newton Hessian of the loss on one range of the quotes. */
function normalEquations(
  columns: readonly Float64Array[],
  slopes: Float64Array,
  curvatures: Float64Array,
  [first, end]: readonly [number, number],
): Pick<Stage, "gradient" | "hessian"> {
  const size = columns.length;
  const [gradient, hessian, weighted] = [size, size * size, end - first].map(
    (length) => new Float64Array(length),
  );
  for (let i = 0; i < size; i++) {
    for (let index = first; index < end; index++) {
      gradient[i] += slopes[index] * columns[i][index];
      weighted[index - first] = curvatures[index] * columns[i][index];
    }
    for (let j = 0; j <= i; j++) {
      const column = columns[j];
      let sum = 0;
      for (let index = first; index < end; index++) sum += weighted[index - first] * column[index];
      hessian[i * size + j] = hessian[j * size + i] = sum;
    }
  }
  return { gradient, hessian };
}
