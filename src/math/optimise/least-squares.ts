/** Levenberg–Marquardt in a box, for coordinates that are scaled to order 1. */
import {
  type Box,
  choleskySolver,
  difference,
  dot,
  gramMatrix,
  type Matrix,
  minimiseQuadraticInBox,
  movedBy,
  nearestInBox,
  quadraticForm,
  submatrix,
} from "./linear.js";
import { secantUpdate } from "./secant.js";

/** A column of the Jacobian that is 0 outside the rows from `offset` on that `values` covers. */
export interface JacobianColumn {
  readonly offset: number;
  readonly values: Float64Array;
  /** Set where some of it could not be computed, and was left at 0. */
  readonly hasGaps?: boolean;
}

export interface Evaluation {
  readonly residuals: Float64Array;
  jacobian(): readonly JacobianColumn[];
}

export interface Problem extends Box {
  /** For each coordinate, the value at which the residuals' slope in it jumps, if there is one. */
  readonly kinks?: readonly (number | undefined)[];
  /** Undefined where the residuals cannot be computed, which makes the step a bad one. */
  evaluate(x: readonly number[]): Evaluation | undefined;
}

export interface Stopping {
  /** Stop when a step can take no more than this share off the sum of squares. */
  readonly gain: number;
  /** Stop when the sum of squares is under this. */
  readonly cost: number;
  /** Whether to take the step that was too small to go on for. It about doubles the right digits. */
  readonly takesLastStep?: boolean;
}

/** A search is blocked when it stops against points at which the model cannot be computed. */
export type Outcome = "running" | "converged" | "blocked";

/** The dot product of two columns. */
function overlap(a: JacobianColumn, b: JacobianColumn): number {
  const end = Math.min(a.offset + a.values.length, b.offset + b.values.length);
  let sum = 0;
  for (let row = Math.max(a.offset, b.offset); row < end; row++) {
    sum += a.values[row - a.offset] * b.values[row - b.offset];
  }
  return sum;
}

/** JᵀJ. */
export function normalMatrix(columns: readonly JacobianColumn[]): Matrix {
  return gramMatrix(columns, overlap);
}

/** Jᵀv. */
function project(columns: readonly JacobianColumn[], values: Float64Array): number[] {
  return columns.map((column) => overlap(column, { offset: 0, values }));
}

/** The most that a coordinate may move in one step, since the linear model cannot be trusted much further. */
const LONGEST_STEP = 1.5;
/** How far past a kink a step may go. That is enough for a finite difference to lie wholly on the far side. */
const PAST_KINK = 1e-5;
/** A step gives up after this many trial points, by when the damping has risen a billionfold. */
const MOST_TRIALS = 14;
/** What is added to the diagonal of JᵀJ is DAMPING_SCALE·damping·cost. */
const DAMPING_SCALE = 100;
const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-10;
/** Convergence is judged on a step with this damping, which is all but the Gauss–Newton step. */
const PROBING_DAMPING = 1e-7;
/** The diagonal is raised by this share, so that rounding cannot make JᵀJ indefinite. */
const RIDGE = 1e-13;
/** A step's gain ratio is the fall in cost over the predicted fall. These grade it as fair, good and near perfect. */
const FAIR_RATIO = 0.25;
const GOOD_RATIO = 0.6;
const PERFECT_RATIO = 0.9;
/** Trials stop once the predicted fall is under this share of the gain at which the descent stops. */
const HOPELESS = 0.1;
/** Along a flat valley a descent can go on for ever. It stops once this many steps together gain under this share. */
const CRAWL_STEPS = 4;
const CRAWL_GAIN = 2e-4;

interface Point {
  readonly x: readonly number[];
  readonly evaluation: Evaluation;
  readonly cost: number;
}

/** What a descent has learnt of its surroundings, which one on a like problem can start with. */
export interface Experience {
  readonly damping: number;
  /** The part of the Hessian that Gauss–Newton drops: see secant.ts. */
  readonly secant?: Matrix;
  /** Whether the latest trial's cost was foreseen better with that part than without. */
  readonly trustsSecant?: boolean;
  /** The share of the cost that each step left, latest last. */
  readonly shares?: readonly number[];
}

/** One descent, which its owner advances a step at a time so that several can race. */
export class Descent {
  outcome: Outcome = "running";
  steps = 0;
  /** The share of the cost that the latest step took off. */
  latestGain = 1;
  private damping: number;
  private secant: Matrix;
  private trustsSecant: boolean;
  private readonly shares: number[];
  /** The latest point at which the Jacobian was taken. */
  private linearised?: {
    x: readonly number[];
    columns: readonly JacobianColumn[];
    gradient: readonly number[];
  };

  private constructor(
    private readonly problem: Problem,
    private point: Point,
    { damping, secant, trustsSecant = false, shares = [] }: Experience,
  ) {
    this.damping = damping;
    this.secant = secant ?? point.x.map(() => point.x.map(() => 0));
    this.trustsSecant = trustsSecant;
    this.shares = shares.slice();
  }

  static from(
    problem: Problem,
    x: readonly number[],
    experience: Experience = { damping: FIRST_DAMPING },
  ): Descent | undefined {
    const point = pointAt(problem, x);
    return point && new Descent(problem, point, experience);
  }

  get experience(): Experience {
    const { damping, secant, trustsSecant, shares } = this;
    // A descent that ended on failed trials raised its damping far past what a step needs.
    return { damping: Math.min(damping, FIRST_DAMPING), secant, trustsSecant, shares };
  }

  get x(): readonly number[] {
    return this.point.x;
  }

  get cost(): number {
    return this.point.cost;
  }

  get evaluation(): Evaluation {
    return this.point.evaluation;
  }

  step(stopping: Stopping): void {
    this.outcome = this.cost <= stopping.cost || this.x.length === 0 ? "converged" : this.descend(stopping);
    // A slope that could not be computed looks like a slope of 0, and so like a minimum.
    if (this.outcome === "converged" && this.linearised?.columns.some(({ hasGaps }) => hasGaps))
      this.outcome = "blocked";
    this.steps++;
  }

  private descend(stopping: Stopping): Outcome {
    const { x, cost, evaluation } = this.point;
    const columns = evaluation.jacobian();
    const gram = normalMatrix(columns);
    const gradient = project(columns, evaluation.residuals);
    this.learnFrom(columns, gradient);
    const { secant } = this;
    const { lower, upper } = roomAround(this.problem, x);
    const bestMove = (hessian: Matrix): number[] | undefined =>
      minimiseQuadraticInBox(hessian, gradient, lower, upper);
    const predictedFall = (move: number[]): number => -2 * dot(gradient, move) - quadraticForm(gram, move);
    // Damping in proportion to the cost fades as an exact fit nears, which keeps convergence quadratic.
    // A coordinate that moves only some of the residuals is damped in proportion to their number.
    const costs = columns.map(({ values }) => cost * (values.length / evaluation.residuals.length));
    const damped = (damping: number): Matrix =>
      gram.map((row, i) => row.with(i, row[i] * (1 + RIDGE) + DAMPING_SCALE * damping * costs[i]));

    const fullStep = bestMove(damped(PROBING_DAMPING));
    if (fullStep && predictedFall(fullStep) < stopping.gain * cost) {
      // So short a step leaves the Jacobian as it is.
      const last = stopping.takesLastStep ? this.moved(fullStep) : undefined;
      if (last && last.cost < cost)
        this.point = {
          ...last,
          evaluation: { residuals: last.evaluation.residuals, jacobian: () => columns },
        };
      return "converged";
    }

    let metFailure = false;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const hessian = damped(this.damping);
      // The secant's part may curve downwards, and where that leaves no minimum the step does without it.
      const secantMove = this.trustsSecant
        ? bestMove(hessian.map((row, i) => row.map((value, j) => value + secant[i][j])))
        : undefined;
      const move = secantMove ?? bestMove(hessian);
      const [plainFall, secantRise] = move ? [predictedFall(move), quadraticForm(secant, move)] : [0, 0];
      const predicted = secantMove ? plainFall - secantRise : plainFall;
      let next = move && this.moved(move);
      metFailure ||= !next;
      const isCurved = next !== undefined && cost - next.cost < GOOD_RATIO * predicted;
      if (move && next && isCurved) next = this.accelerated(next, move, columns, hessian);

      const gainRatio = next ? (cost - next.cost) / predicted : -1;
      this.damping = Math.max(this.damping * dampingFactor(gainRatio, isCurved), LEAST_DAMPING);
      const shortfall = next ? plainFall - (cost - next.cost) : NaN;
      if (next) this.trustsSecant = Math.abs(shortfall - secantRise) < Math.abs(shortfall);
      if (next && next.cost < cost) {
        const gain = 1 - next.cost / cost;
        this.shares.push(next.cost / cost);
        const isCrawling =
          this.shares.length >= 2 * CRAWL_STEPS &&
          this.shares.slice(-CRAWL_STEPS).reduce((left, share) => left * share) > 1 - CRAWL_GAIN;
        const stalled =
          isCrawling || (gainRatio < PERFECT_RATIO && Math.max(gain, this.latestGain) < stopping.gain);
        this.latestGain = gain;
        this.point = next;
        return !stalled ? "running" : metFailure ? "blocked" : "converged";
      }
      if (move && predicted < HOPELESS * stopping.gain * cost) break;
    }
    return metFailure ? "blocked" : "converged";
  }

  /** Updates the secant's part of the Hessian with the change in the Jacobian since the last step. */
  private learnFrom(columns: readonly JacobianColumn[], gradient: readonly number[]): void {
    const { x, evaluation, linearised: before } = this;
    if (before) {
      this.secant = secantUpdate(
        this.secant,
        difference(x, before.x),
        difference(gradient, before.gradient),
        difference(gradient, project(before.columns, evaluation.residuals)),
      );
    }
    this.linearised = { x, columns, gradient };
  }

  private moved(move: readonly number[]): Point | undefined {
    return pointAt(this.problem, movedBy(this.x, move));
  }

  /**
   * Follows a curved valley: solves again for what the linear model missed at the trial point, which is
   * Transtrum and Sethna's geodesic acceleration (2012) with the trial itself as the probe.
   */
  private accelerated(
    trial: Point,
    move: number[],
    columns: readonly JacobianColumn[],
    hessian: Matrix,
  ): Point {
    const missed = trial.evaluation.residuals.map((value, row) => value - this.evaluation.residuals[row]);
    columns.forEach(({ offset, values }, i) =>
      values.forEach((slope, row) => (missed[offset + row] -= slope * move[i])),
    );
    const pull = project(columns, missed);
    const { lower, upper, kinks } = this.problem;
    const isOnKink = (i: number): boolean => Math.abs(trial.x[i] - (kinks?.[i] ?? NaN)) < 2 * PAST_KINK;
    const free = [...move.keys()].filter(
      (i) => trial.x[i] > lower[i] && trial.x[i] < upper[i] && !isOnKink(i),
    );
    const correction = choleskySolver(submatrix(hessian, free))?.(free.map((i) => -pull[i]));
    if (!correction || dot(correction, correction) > dot(move, move)) return trial;
    const bent = move.slice();
    free.forEach((i, j) => (bent[i] += correction[j]));
    const point = this.moved(bent);
    return point && point.cost < trial.cost ? point : trial;
  }
}

/**
 * How far each coordinate may move down and up in one step. The Jacobian says nothing of the far side of a kink, so a
 * step only just crosses one. Where the best point lies on the kink, the other coordinates can then still move freely.
 */
function roomAround({ lower, upper, kinks }: Problem, x: readonly number[]): Box {
  const toKink = (i: number, side: 1 | -1): number => {
    const distance = side * ((kinks?.[i] ?? NaN) - x[i]);
    return distance >= 0 ? distance + PAST_KINK : Infinity;
  };
  return {
    lower: x.map((value, i) => -Math.min(value - lower[i], LONGEST_STEP, toKink(i, -1))),
    upper: x.map((value, i) => Math.min(upper[i] - value, LONGEST_STEP, toKink(i, 1))),
  };
}

/** The damping falls after a good step, and rises after a poor or a failed one. */
function dampingFactor(gainRatio: number, isCurved: boolean): number {
  // A step that needed the geodesic correction was long enough already, so the damping falls less.
  if (gainRatio > GOOD_RATIO) return isCurved ? 0.6 : 0.2;
  if (gainRatio > FAIR_RATIO) return 1;
  return gainRatio > 0 ? 2 : 5;
}

function pointAt(problem: Problem, wanted: readonly number[]): Point | undefined {
  const x = nearestInBox(problem, wanted);
  const evaluation = problem.evaluate(x);
  const cost = evaluation ? dot(evaluation.residuals, evaluation.residuals) : NaN;
  return evaluation && Number.isFinite(cost) ? { x, evaluation, cost } : undefined;
}
