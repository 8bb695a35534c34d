/** The distribution of the log return X. In inversion.ts's terms, its density is J[1] and P(X > x) is J[1/z]. */
import { badInput, noAnswer, show, type TclError } from "../common/errors.js";
import { ONE, real } from "../math/complex/complex.js";
import { cumulantAt, type Transform } from "../models/transform.js";
import { checked, CLAIMS } from "../engines/fourier/claims.js";
import { type Integrals, invert } from "../engines/fourier/inversion.js";
import { type Layout, layOut } from "../engines/fourier/layout.js";
import { notToTolerance } from "../engines/fourier/results.js";
import { LARGEST_CUT_OFF } from "../engines/fourier/surface.js";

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

export function densities(transform: Transform, points: readonly Point[]): (number | TclError)[] {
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
export function probabilities(transform: Transform, points: readonly Point[]): (number | TclError)[] {
  const tails = upperTails(transform, points);
  return points.map(([x, maturity], i) => {
    const tail = maturity === 0 ? Number(x < 0) : checked(tails, i, 1, 1);
    return typeof tail === "number" ? 1 - tail : tail;
  });
}

/** A thinner tail is too near the error in a probability for its quantile to be located. */
const SMALLEST_TAIL = 1e-8;
/** Far more than a search needs, since every BISECT_EVERY-th round at least halves the bracket. */
const MOST_ROUNDS = 200;
const BISECT_EVERY = 6;
/** A probability is never known more closely than this. */
const PROBABILITY_ROUNDING = 1e-13;
/** A match counts only if the probability's error is under this share of the tail. */
const TAIL_ERROR = 0.01;
/** A bracket this narrow fixes the quantile, however uncertain the probability in it. */
const NARROW_BRACKET = 1e-9;
/** A bracket under this share of |x|, or of LEAST_X near 0, cannot be split. The distribution has an atom there. */
const CLOSED_BRACKET = 1e-15;
const LEAST_X = 1e-3;
/** Probabilities are kept this far inside 0 and 1, so that their log-odds are finite. */
const LOGIT_MARGIN = 1e-14;
/** √3/π, the scale of a logistic distribution of unit variance, whose quantile is the first guess. */
const LOGISTIC_SCALE = 0.55;

function logit(p: number): number {
  const inside = Math.min(Math.max(p, LOGIT_MARGIN), 1 - LOGIT_MARGIN);
  return Math.log(inside / (1 - inside));
}

/** One quantile's search: outwards until it is bracketed, then by false position on the log-odds, with bisections. */
class QuantileSearch {
  answer?: number | TclError;
  x: number;
  private low = { x: -Infinity, miss: NaN };
  private high = { x: Infinity, miss: NaN };
  private rounds = 0;

  constructor(
    readonly p: number,
    readonly maturity: number,
    private stride: number,
  ) {
    this.x = LOGISTIC_SCALE * stride * logit(p) - (stride * stride) / 2;
  }

  /** Takes the distribution function at x, and moves x on. */
  observe(probability: number, error: number): void {
    const { p, x } = this;
    const isNarrow = this.high.x - this.low.x < NARROW_BRACKET;
    if (!(Math.abs(probability - p) > Math.max(error, PROBABILITY_ROUNDING))) {
      const isSharp =
        error < Math.min(LARGEST_CUT_OFF, TAIL_ERROR * Math.min(p, 1 - p)) && !Number.isNaN(probability);
      this.answer = isSharp || isNarrow ? x : notToTolerance();
      return;
    }
    this[probability < p ? "low" : "high"] = { x, miss: logit(probability) - logit(p) };
    const { low, high } = this;
    const width = high.x - low.x;
    if (width === Infinity) this.x += Math.sign(p - probability) * (this.stride *= 2);
    else if (width <= CLOSED_BRACKET * Math.max(Math.abs(x), LEAST_X)) this.answer = high.x;
    else {
      const share = low.miss / (low.miss - high.miss);
      // Overshooting a little on every other round pulls in the end that false position would leave behind.
      const pushed =
        this.rounds % 2 === 0 ? share : share < 0.5 ? Math.min(2 * share, 0.5) : Math.max(2 * share - 1, 0.5);
      this.x =
        low.x +
        width *
          (this.rounds % BISECT_EVERY === BISECT_EVERY - 1 || !(pushed > 0 && pushed < 1) ? 0.5 : pushed);
    }
    if (++this.rounds === MOST_ROUNDS) this.answer ??= notToTolerance();
  }
}

/** Roughly the standard deviation of X, from K's curvature, which is finite even where the variance is not. */
function spreadOf(transform: Transform, maturity: number): number {
  const at = (z: number): number => cumulantAt(transform, real(z), maturity).re;
  return Math.sqrt(16 * (at(0.5) - 2 * at(0.25))) || 1e-8;
}

/** The least x at which P(X ≤ x) reaches p. All the searches advance together, so that they share each inversion. */
export function quantiles(transform: Transform, points: readonly Point[]): (number | TclError)[] {
  const spreads = new Map<number, number>();
  const searches = points.map(([p, maturity]) => {
    if (maturity > 0 && !spreads.has(maturity)) spreads.set(maturity, spreadOf(transform, maturity));
    const search = new QuantileSearch(p, maturity, spreads.get(maturity) ?? 0);
    if (!(p > 0 && p < 1))
      search.answer = badInput(
        `p: ${show(p)} is not a probability strictly between 0 and 1. For the 1% tail write 0.01 or 1%.`,
      );
    else if (Math.min(p, 1 - p) < SMALLEST_TAIL)
      search.answer = noAnswer(
        "p: a tail under 1e-8 is too thin to locate. Use a probability further from 0 and 1.",
      );
    else if (maturity === 0) search.answer = 0;
    return search;
  });
  for (let open = searches; (open = open.filter(({ answer }) => answer === undefined)).length > 0;) {
    const { values, errors, cutOffs } = upperTails(
      transform,
      open.map(({ x, maturity }) => [x, maturity]),
    );
    open.forEach((search, i) => search.observe(1 - values[i], errors[i] + cutOffs[i]));
  }
  return searches.map(({ answer }) => answer!);
}
