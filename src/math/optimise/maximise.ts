/** Maximum likelihood in a box: quasi-Newton steps, from the outer product of the scores (Berndt et al. 1974). */
import { sum } from "../statistics.js";
import type { Outcome } from "./least-squares.js";
import {
  type Box,
  difference,
  dot,
  gramMatrix,
  type Matrix,
  minimiseQuadraticInBox,
  movedBy,
  nearestInBox,
} from "./linear.js";

export interface Likelihood extends Box {
  /** Each observation's log-likelihood, or undefined where they cannot be computed. */
  logliks(x: readonly number[]): Float64Array | undefined;
}

export interface Maximum {
  readonly x: readonly number[];
  readonly value: number;
  /** The outer product of the scores. */
  readonly information: Matrix;
  readonly outcome: Outcome;
}

export interface Climb {
  /** Stop when a step promises less log-likelihood than this. */
  readonly gain: number;
  readonly mostSteps: number;
  readonly onStep?: (step: number) => void;
  /** Asked after each step that gains. Once it is true, the search ends as "blocked". */
  readonly isBlocked?: () => boolean;
}

/** The step of the scores' finite differences, for coordinates of order 1. */
const BUMP = 1e-6;
/** The most that a coordinate may move on the strength of the quadratic model. */
const LONGEST_STEP = 1;
/** The line search gives up at a millionth of the step. */
const MOST_HALVINGS = 20;
/** Armijo's rule: a trial point must gain this share of what the slope predicts. */
const SUFFICIENT_GAIN = 1e-4;
/** The Hessian's diagonal is raised by this share and this amount, so that a flat direction leaves it definite. */
const RELATIVE_RIDGE = 1e-10;
const RIDGE = 1e-3;
/** A step that gains more log-likelihood than this is still far from the maximum. */
const FAR_GAIN = 20;
/** The likelihood is still nearly linear along a step that gains this share of what its slope predicts. */
const NEARLY_LINEAR = 0.9;

interface Point {
  readonly x: readonly number[];
  readonly logliks: Float64Array;
  readonly value: number;
}

function pointAt(likelihood: Likelihood, wanted: readonly number[]): Point | undefined {
  const x = nearestInBox(likelihood, wanted);
  const logliks = likelihood.logliks(x);
  const value = logliks ? sum(logliks) : NaN;
  return logliks && Number.isFinite(value) ? { x, logliks, value } : undefined;
}

/** Each coordinate's scores. A step that leaves the model's domain is tried the other way. */
function scoresAt(likelihood: Likelihood, { x, logliks }: Point): Float64Array[] {
  return x.map((value, i) => {
    for (const step of [BUMP, -BUMP]) {
      const isInside = value + step <= likelihood.upper[i] && value + step >= likelihood.lower[i];
      const bumped = isInside ? likelihood.logliks(x.with(i, value + step)) : undefined;
      if (!bumped || !Number.isFinite(sum(bumped))) continue;
      const scores = new Float64Array(logliks.length);
      for (let day = 0; day < scores.length; day++) scores[day] = (bumped[day] - logliks[day]) / step;
      return scores;
    }
    return new Float64Array(logliks.length);
  });
}

/** The BFGS update, with Powell's damping so that the matrix stays positive definite. */
function updated(hessian: Matrix, move: readonly number[], fall: readonly number[]): Matrix {
  const expected = hessian.map((row) => dot(row, move));
  const [promised, found] = [dot(move, expected), dot(move, fall)];
  if (!(promised > 0)) return hessian;
  const trust = found >= 0.2 * promised ? 1 : (0.8 * promised) / (promised - found);
  const blend = fall.map((value, i) => trust * value + (1 - trust) * expected[i]);
  const curvature = dot(move, blend);
  return hessian.map((row, i) =>
    row.map((value, j) => value - (expected[i] * expected[j]) / promised + (blend[i] * blend[j]) / curvature),
  );
}

/** One outlier can swell the scores' product, and so shrink the step. It is doubled while the gain stays linear. */
function lengthened(likelihood: Likelihood, from: Point, reached: Point, promise: number): Point {
  const move = difference(reached.x, from.x);
  let best = reached;
  for (
    let times = 2;
    best.value - from.value > NEARLY_LINEAR * (times / 2) * promise &&
    move.every((step) => times * Math.abs(step) <= LONGEST_STEP);
    times *= 2
  ) {
    const trial = pointAt(likelihood, movedBy(from.x, move, times));
    if (!trial || trial.value <= best.value) break;
    best = trial;
  }
  return best;
}

/** Undefined if the start cannot be evaluated. */
export function maximise(
  likelihood: Likelihood,
  start: readonly number[],
  { gain, mostSteps, onStep, isBlocked }: Climb,
): Maximum | undefined {
  let point = pointAt(likelihood, start);
  if (!point) return undefined;
  let scores = scoresAt(likelihood, point);
  let hessian = gramMatrix(scores, dot);
  let isFresh = true;
  let outcome: Outcome = "running";

  for (let step = 0; step < mostSteps && outcome === "running"; step++) {
    onStep?.(step);
    const { x, value }: Point = point;
    const gradient = scores.map(sum);
    const move = minimiseQuadraticInBox(
      hessian.map((row, i) => row.with(i, row[i] * (1 + RELATIVE_RIDGE) + RIDGE)),
      gradient.map((slope) => -slope),
      x.map((at, i) => Math.max(likelihood.lower[i] - at, -LONGEST_STEP)),
      x.map((at, i) => Math.min(likelihood.upper[i] - at, LONGEST_STEP)),
    );
    const promise = move ? dot(gradient, move) : 0;

    let next: Point | undefined;
    let metFailure = false;
    for (
      let halvings = 0, share = 1;
      move && !next && halvings < MOST_HALVINGS && share * promise > gain;
      halvings++, share /= 2
    ) {
      const trial = pointAt(likelihood, movedBy(x, move, share));
      metFailure = !trial;
      if (trial && trial.value > value + SUFFICIENT_GAIN * share * promise) next = trial;
    }

    if (next) {
      point = lengthened(likelihood, point, next, promise);
      scores = scoresAt(likelihood, point);
      // Far from the maximum, the outer product of the scores is the better Hessian. Near it, the BFGS update is.
      isFresh = point.value - value > FAR_GAIN;
      hessian = isFresh
        ? gramMatrix(scores, dot)
        : updated(hessian, difference(point.x, x), difference(gradient, scores.map(sum)));
      if (isBlocked?.()) outcome = "blocked";
    } else if (isFresh) {
      outcome = metFailure ? "blocked" : "converged";
    } else {
      hessian = gramMatrix(scores, dot);
      isFresh = true;
    }
  }
  return { x: point.x, value: point.value, information: gramMatrix(scores, dot), outcome };
}
