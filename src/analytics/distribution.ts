/** The distribution of the log return X. In inversion.ts's terms, its density is J[1] and P(X > x) is J[1/z]. */
import { cachedByValue } from "../common/cache.js";
import { badInput, type Figure, noAnswer, show, type TclError } from "../common/errors.js";
import { checked, CLAIMS } from "../engines/fourier/claims.js";
import { type Integrals, invert } from "../engines/fourier/inversion.js";
import { type Layout, layOut } from "../engines/fourier/layout.js";
import { notToTolerance } from "../engines/fourier/results.js";
import { LARGEST_CUT_OFF } from "../engines/fourier/surface.js";
import { ONE, real } from "../math/complex/complex.js";
import { rootsOf, searchFor } from "../math/roots.js";
import { cumulantAt, type Transform } from "../models/transform.js";

/** A log return, or for a quantile a probability, at a maturity. */
export type Point = readonly [at: number, maturity: number];

/** The most error in a density, as a share of the density or of 1, whichever is greater. */
const DENSITY_ERROR = 1e-7;

function layOutPoints(points: readonly Point[]): Layout {
  return layOut(
    Float64Array.from(points, ([x]) => x),
    Float64Array.from(points, ([, maturity]) => maturity),
  );
}

function upperTails(transform: Transform, points: readonly Point[]): Integrals {
  const { kernel, growth } = CLAIMS.digital;
  return invert(transform, layOutPoints(points), { kernels: [{ at: kernel }], growth })[0];
}

export function densities(transform: Transform, points: readonly Point[]): Figure[] {
  const [integrals] = invert(transform, layOutPoints(points), { kernels: [{ at: () => ONE }], growth: 0 });
  const infinite = (): TclError =>
    noAnswer("x: the density is infinite here, or too steep to compute. Move x a little, or use TCL.CDF.");
  return points.map(([x, maturity], i) => {
    if (maturity === 0) return x === 0 ? infinite() : 0;
    const tolerance = DENSITY_ERROR * Math.max(1, Math.abs(integrals.values[i]));
    return integrals.errors[i] > tolerance && integrals.cutOffs[i] === 0
      ? infinite()
      : checked(integrals, i, 1, Infinity, tolerance);
  });
}

/** P(X ≤ x). */
export function probabilities(transform: Transform, points: readonly Point[]): Figure[] {
  const tails = upperTails(transform, points);
  return points.map(([x, maturity], i) => {
    const tail = maturity === 0 ? Number(x < 0) : checked(tails, i, 1, 1);
    return typeof tail === "number" ? 1 - tail : tail;
  });
}

/** A thinner tail is too near the error in a probability for its quantile to be located. */
const SMALLEST_TAIL = 1e-8;
/** A probability is never known more closely than this. */
const PROBABILITY_ROUNDING = 1e-13;
/** A match counts only if the probability's error is under this share of the tail. */
const TAIL_ERROR = 0.01;
/** A bracket this narrow fixes the quantile, however uncertain the probability in it. */
const NARROW_BRACKET = 1e-9;
/** Probabilities are kept this far inside 0 and 1, so that their log-odds are finite. */
const LOGIT_MARGIN = 1e-14;
/** √3/π, the scale of a logistic distribution of unit variance, whose quantile is the first guess. */
const LOGISTIC_SCALE = 0.55;

function logit(p: number): number {
  const inside = Math.min(Math.max(p, LOGIT_MARGIN), 1 - LOGIT_MARGIN);
  return Math.log(inside / (1 - inside));
}

/** Roughly the standard deviation of X, from K's curvature, which is finite even where the variance is not. */
function spreadOf(transform: Transform, maturity: number): number {
  const at = (z: number): number => cumulantAt(transform, real(z), maturity).re;
  return Math.sqrt(16 * (at(0.5) - 2 * at(0.25))) || 1e-8;
}

/** The least x at which P(X ≤ x) reaches p. All the searches advance together, so that they share each inversion. */
export function quantiles(transform: Transform, points: readonly Point[]): Figure[] {
  const spreadAt = cachedByValue(points.length, (maturity: number) => spreadOf(transform, maturity));
  const searches = points.map(([p, maturity]) => {
    if (!(p > 0 && p < 1))
      return badInput(
        `p: ${show(p)} is not a probability strictly between 0 and 1. For the 1% tail write 0.01 or 1%.`,
      );
    if (Math.min(p, 1 - p) < SMALLEST_TAIL)
      return noAnswer("p: a tail under 1e-8 is too thin to locate. Use a probability further from 0 and 1.");
    const spread = maturity > 0 ? spreadAt(maturity) : 0;
    const scale = LOGISTIC_SCALE * spread;
    return searchFor({ start: scale * logit(p) - spread ** 2 / 2, slope: 1 / scale, stride: 2 * spread });
  });
  const isVague = points.map(() => false);
  const roots = rootsOf(searches, (trials) => {
    const { values, errors, cutOffs } = upperTails(
      transform,
      trials.map(({ index, x }) => [x, points[index][1]]),
    );
    return trials.map(({ index }, i) => {
      const [[p, maturity], probability, error] = [points[index], 1 - values[i], errors[i] + cutOffs[i]];
      if (maturity === 0) return 0;
      if (Math.abs(probability - p) > Math.max(error, PROBABILITY_ROUNDING))
        return logit(probability) - logit(p);
      isVague[index] = !(
        error < Math.min(LARGEST_CUT_OFF, TAIL_ERROR * Math.min(p, 1 - p)) && probability > 0
      );
      return 0;
    });
  });
  return roots.map((root, i) => {
    if (root instanceof Error) return root;
    const isLocated = isVague[i] ? root.width < NARROW_BRACKET : !Number.isNaN(root.x);
    // Adding 0 turns −0 into 0.
    return isLocated ? root.x + 0 : notToTolerance();
  });
}
