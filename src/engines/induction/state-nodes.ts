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

/** The nodes are evenly spaced under the first multiple of the usual level, and geometrically from there to the second. */
const [EVEN_BELOW, HIGHEST] = [1 / 6, 100];
/**
 * The exponentials exp(w·v) run from one that barely decays over all the nodes to one that already decays at the first
 * node above 0. These are |w|·v at those two places. One that decayed faster would vanish between two nodes.
 */
const [SLOWEST, FASTEST] = [0.3, 0.5];
/** The exponents lie at this angle to the negative axis. Real ones would be too alike to tell apart. */
const ANGLE = 0.6;
/** The weight of w = 0 in the fit, which keeps a step's probabilities adding up to 1. */
const CONSTANT_WEIGHT = 1e3;
/** Keeps the weights from magnifying the solver's error where there are many nodes. */
const RIDGE = 1e-8;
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
}

/** A Lévy process has no state, which is the case of one node. */
export const ONE_NODE: StateNodes = { values: [0], exponents: [ZERO], fit: Float64Array.of(1) };

/** Halfway from today's state to a typical one after `duration` of the model's own time. */
export function usualLevel({ state = 0, equationAt }: OneState, duration: number): number {
  const path = { A: new ComplexArray(1), B: new ComplexArray(1) };
  let level = state || 1;
  for (let round = 0; round < 4; round++) {
    const rate = 1 / (OUTLIER * level);
    solveAffine(equationAt(ZERO), real(-rate), horizonOf([duration]), level, path);
    level = (state - (path.A.re[0] + path.B.re[0] * state) / rate) / 2 + LEAST_STATE;
  }
  return level;
}

export function stateNodes(level: number, count: number): StateNodes {
  const spacing = Math.asinh(HIGHEST / EVEN_BELOW) / (count - 1);
  const values = Array.from({ length: count }, (_, j) => EVEN_BELOW * level * Math.sinh(j * spacing));
  const [slowest, fastest] = [SLOWEST / values[count - 1], FASTEST / values[1]];
  const upper = values.map((_, n) =>
    new Complex(-Math.cos(ANGLE), Math.sin(ANGLE)).times(slowest * (fastest / slowest) ** (n / (count - 1))),
  );
  const columns = values.map((v) => [
    CONSTANT_WEIGHT,
    ...upper.map((w) => w.times(v).exp()).flatMap(({ re, im }) => [re, im]),
  ]);
  const fit = pseudoInverse(columns, RIDGE).flatMap(([constant, ...rest]) => [
    CONSTANT_WEIGHT * constant,
    ...rest,
  ]);
  return {
    values,
    exponents: [ZERO, ...upper.flatMap((w) => [w, new Complex(w.re, -w.im)])],
    fit: Float64Array.from(fit),
  };
}

/** The weights on the nodes that give a value at the state v. */
export function interpolationWeights({ values, exponents, fit }: StateNodes, v: number): number[] {
  const waves = exponents.map((w, n) =>
    n === 0 || n % 2 === 1 ? w.times(v).exp().re : -w.times(v).exp().im,
  );
  return values.map((_, j) => dot(waves, fit.subarray(j * waves.length)));
}
