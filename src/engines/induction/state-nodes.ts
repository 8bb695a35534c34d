/**
 * The nodes at which a value is held in the state v. A value is taken to be a sum of exponentials exp(w·v), because
 * an affine model knows the expectation of each. Any expectation is then a weighted sum over the nodes, with the
 * weights that come nearest to being right for all those exponentials.
 */
import { Complex, ComplexArray, real, ZERO } from "../../math/complex/complex.js";
import { dot } from "../../math/optimise/linear.js";
import { pseudoInverse } from "../../math/optimise/pseudo-inverse.js";
import { LEAST_STATE, solveAffine } from "../../models/affine.js";
import { horizonOf, type OneState } from "../../models/transform.js";

/** The nodes are evenly spaced under this multiple of the usual level, and geometrically from there on. */
const EVEN_BELOW = 1 / 6;
/**
 * The highest node is within these multiples of the usual level. A state that comes in rare bursts, as under a vol of vol
 * of 10, has much of its mean far above that level. The node rises until the tail over it holds about this share.
 */
const HIGHEST = { least: 12, most: 1e4, tail: 5e-3 };
/** (1 − e⁻ˣ)⁴ = Σ weightₙ·e⁻ⁿˣ, which is near 0 for a small x and near 1 for a large one. */
const SOFT_STEP = [1, -4, 6, -4, 1];
/**
 * The exponentials exp(w·v) run from one that barely decays over all the nodes to one that is nearly gone by the first node
 * above 0. These are |w|·v at those two places. Without the fast ones, a kink in the value at v = 0, which nothing
 * smooths, would leak to the other nodes and ripple along the strikes.
 */
const [SLOWEST, FASTEST] = [0.3, 3];
/** Errors in the slow ones build up from step to step, so each counts in the fit as 1/(|w|·v) at that first node, up to this. */
const MOST_WEIGHT = 300;
/** The exponents lie at this angle to the negative axis. Real ones would be too alike to tell apart. */
const ANGLE = 0.6;
/** The weight of w = 0 in the fit, which keeps a step's probabilities adding up to 1. */
const CONSTANT_WEIGHT = 1e3;
/**
 * These keep the weights small, as large ones would make the steps unstable. Short waves need the larger, where the model
 * does not damp them, as one with finitely many jumps does not. They carry too little of a value for its bias to matter.
 */
const RIDGE = { longWaves: 5e-4, shortWaves: 0.2 };
/** The usual level is a mean of v that discounts values over this many times itself, as the true mean may be infinite. */
const OUTLIER = 10;

export interface StateNodes {
  readonly values: readonly number[];
  /** 0, and then pairs of conjugates. */
  readonly exponents: readonly Complex[];
  /**
   * A row for each node. It gives the node's weight from the expectations of 1, and of the real and imaginary parts
   * of the first exponential of each pair.
   */
  readonly fit: Float64Array;
  /** The same for short waves in the price. */
  readonly dampedFit: Float64Array;
}

/** A Lévy process has no state, which is the case of one node. */
export const ONE_NODE: StateNodes = {
  values: [0],
  exponents: [ZERO],
  fit: Float64Array.of(1),
  dampedFit: Float64Array.of(1),
};

export interface StateRange {
  /** Halfway from today's state to a typical one. */
  readonly usual: number;
  readonly highest: number;
}

/** Over `duration` of the model's own time. */
export function stateRange({ state, equationAt }: OneState, duration: number): StateRange {
  if (state === undefined) return { usual: 0, highest: 0 };
  const path = { A: new ComplexArray(1), B: new ComplexArray(1) };
  let usual = state || 1;
  /** ln E[exp(−rate·v)] after some time. */
  const logLaplace = (rate: number, time: number): number => {
    solveAffine(equationAt(ZERO), real(-rate), horizonOf([time]), usual, path);
    return path.A.re[0] + path.B.re[0] * state;
  };
  for (let round = 0; round < 4; round++)
    usual = (state - OUTLIER * usual * logLaplace(1 / (OUTLIER * usual), duration)) / 2 + LEAST_STATE;
  const chanceOver = (v: number, time: number): number =>
    SOFT_STEP.reduce((sum, weight, n) => sum + weight * (n === 0 ? 1 : Math.exp(logLaplace(n / v, time))), 0);
  let multiple = HIGHEST.least;
  // A state that starts high has its heaviest tail early on.
  for (const time of [duration / 4, duration])
    while (multiple < HIGHEST.most && multiple * chanceOver(multiple * usual, time) > HIGHEST.tail)
      multiple *= Math.SQRT2;
  return { usual, highest: multiple * usual };
}

export function stateNodes({ usual, highest }: StateRange, count: number): StateNodes {
  const spacing = Math.asinh(highest / (EVEN_BELOW * usual)) / (count - 1);
  // A state that hardly moves would be interpolated anew at every step, with the same error, so it is given a node.
  const nearest = EVEN_BELOW * Math.sinh(spacing * Math.round(Math.asinh(1 / EVEN_BELOW) / spacing));
  const scale = (EVEN_BELOW * usual) / (highest > HIGHEST.least * usual ? 1 : nearest);
  const values = Array.from({ length: count }, (_, j) => scale * Math.sinh(j * spacing));
  const [slowest, fastest] = [SLOWEST / values[count - 1], FASTEST / values[1]];
  const upper = values.map((_, n) =>
    new Complex(-Math.cos(ANGLE), Math.sin(ANGLE)).times(slowest * (fastest / slowest) ** (n / (count - 1))),
  );
  const weights = [
    CONSTANT_WEIGHT,
    ...upper
      .map((w) => Math.min(1 / (w.abs() * values[1]), MOST_WEIGHT))
      .flatMap((weight) => [weight, weight]),
  ];
  const weighted = (row: readonly number[]): number[] => row.map((entry, n) => weights[n] * entry);
  const columns = values.map((v) =>
    weighted([1, ...upper.map((w) => w.times(v).exp()).flatMap(({ re, im }) => [re, im])]),
  );
  const fitWith = (ridge: number): Float64Array =>
    Float64Array.from(pseudoInverse(columns, ridge).flatMap(weighted));
  return {
    values,
    exponents: [ZERO, ...upper.flatMap((w) => [w, new Complex(w.re, -w.im)])],
    fit: fitWith(RIDGE.longWaves),
    dampedFit: fitWith(RIDGE.shortWaves),
  };
}

/** The weights on the nodes that give a value at the state v. */
export function interpolationWeights({ values, exponents, fit }: StateNodes, v: number): number[] {
  const waves = exponents.map((w, n) =>
    n === 0 || n % 2 === 1 ? w.times(v).exp().re : -w.times(v).exp().im,
  );
  return values.map((_, j) => dot(waves, fit.subarray(j * waves.length)));
}
