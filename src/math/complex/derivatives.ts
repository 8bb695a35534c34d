/** Derivatives at 0 of a cumulant function: one that is real on the real line, and NaN outside its strip. */
import { Complex, type ComplexFunction, real } from "./complex.js";

export interface Derivative {
  readonly value: number;
  readonly error: number;
}

/** Samples on a circle. The trapezoidal rule's error falls like CLEARANCE^−POINTS. */
const POINTS = 64;
/** The upper half of the unit circle. The lower half gives the conjugates. */
const HALF_CIRCLE = Array.from({ length: POINTS / 2 + 1 }, (_, j) =>
  new Complex(0, (2 * Math.PI * j) / POINTS).exp(),
);
const [LARGEST_RADIUS, SMALLEST_RADIUS] = [2 ** 12, 2 ** -40];
/** The strip must reach this many radii, so that the series converges quickly on the circle. */
const CLEARANCE = 1.5;
/** The last terms of the series hold only noise, unless a singularity is near or inside the circle. */
const LAST_ORDERS = [1, 2, 3, 4, 5, 6].map((back) => POINTS - back);
/** The most noise, as a share of the function's size, on a circle that is to be trusted. */
const MOST_NOISE = 1e-9;
/** The radius is halved for as long as that cuts some derivative's error to under this share. */
const WORTHWHILE_GAIN = 0.75;
/** A real point so near to 0 that a strip which leaves it out has no width at all. */
const JUST_BELOW_ZERO = -1e-100;
/**
 * Slopes that agree to this share of themselves have converged. An exponent may be the difference of terms many
 * thousand times its size, so what is left is rounding, and says nothing of a trend.
 */
const CONVERGED = 1e-9;
/** Differences that shrink by a ratio nearer to 1 than this are not converging. */
const DIVERGENT_RATIO = 1 - 1e-6;

/** Term n of the Taylor series, at the radius of the samples: Cauchy's integral by the trapezoidal rule. */
function taylorTerm(samples: readonly Complex[], n: number): number {
  return samples.reduce((sum, sample, j) => {
    const angle = (2 * Math.PI * ((n * j) % POINTS)) / POINTS;
    const weight = j === 0 || j === POINTS / 2 ? 1 : 2;
    return sum + (weight * (sample.re * Math.cos(angle) + sample.im * Math.sin(angle))) / POINTS;
  }, 0);
}

/** The first `count` derivatives from one circle, if f is analytic inside it. */
function onCircle(f: ComplexFunction, radius: number, count: number): Derivative[] | undefined {
  if (![-CLEARANCE, CLEARANCE].every((side) => f(real(side * radius)).isFinite())) return undefined;
  const samples = HALF_CIRCLE.map((point) => f(point.times(radius)));
  const size = Math.max(...samples.map((sample) => sample.abs()));
  const noise = Math.max(Number.EPSILON * size, ...LAST_ORDERS.map((n) => Math.abs(taylorTerm(samples, n))));
  if (!(Number.isFinite(size) && noise <= MOST_NOISE * size)) return undefined;
  let scale = 1;
  return Array.from({ length: count }, (_, i) => {
    scale *= (i + 1) / radius;
    return { value: scale * taylorTerm(samples, i + 1), error: scale * noise };
  });
}

/**
 * The first `count` derivatives, each from the radius that suits it: a large circle meets singularities or
 * growth, and a small one rounding. They are NaN where no circle will do.
 */
export function derivativesAtZero(f: ComplexFunction, count: number): Derivative[] {
  let best: Derivative[] = Array.from({ length: count }, () => ({ value: NaN, error: Infinity }));
  for (let radius = LARGEST_RADIUS; radius >= SMALLEST_RADIUS; radius /= 2) {
    const found = onCircle(f, radius, count);
    if (!found) continue;
    const isGaining = found.some(({ error }, i) => error < WORTHWHILE_GAIN * best[i].error);
    best = best.map((known, i) => (found[i].error < known.error ? found[i] : known));
    if (!isGaining) break;
  }
  return best;
}

/** Whether the strip ends at 0, as it does where the left tail is a power. */
export function endsAtZero(f: ComplexFunction): boolean {
  return !f(real(JUST_BELOW_ZERO)).isFinite();
}

/**
 * f′(0) where the strip ends at 0. There f(h)/h is f′(0) + c·hᵖ, and Aitken's extrapolation removes the power.
 * If p ≤ 0 the slope is −∞.
 */
export function slopeAtEdge(f: ComplexFunction): number {
  const [far, middle, near] = [1e-40, 1e-80, 1e-120].map((h) => f(real(h)).re / h);
  const [first, second] = [middle - far, near - middle];
  if (Math.abs(second) <= CONVERGED * Math.abs(near)) return near;
  return second / first < DIVERGENT_RATIO ? near + second ** 2 / (first - second) : -Infinity;
}
