/** Gauss–Legendre nodes, Legendre expansions, and their exact Fourier integrals. */
import { phasor } from "./phasor.js";

/** Nodes on a panel, and terms in its expansion. */
export const ORDER = 16;
const HALF = ORDER / 2;

/** P₀(x) … Pₙ(x). */
function legendrePolynomials(n: number, x: number): number[] {
  const p = [1, x];
  for (let j = 1; j < n; j++) p.push(((2 * j + 1) * x * p[j] - j * p[j - 1]) / (j + 1));
  return p;
}

/** The n-point rule on [−1, 1], nodes ascending. */
export function gaussLegendre(n: number): { nodes: Float64Array; weights: Float64Array } {
  const nodes = new Float64Array(n);
  const weights = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 8; iteration++) {
      const p = legendrePolynomials(n, x);
      slope = (n * (x * p[n] - p[n - 1])) / (x * x - 1);
      x -= p[n] / slope;
    }
    nodes[i] = x;
    weights[i] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

export const { nodes: NODES, weights: WEIGHTS } = gaussLegendre(ORDER);

/** Row j turns values at the lower half of the nodes into the coefficient of Pⱼ; symmetry gives the rest. */
const ANALYSIS = Float64Array.from({ length: ORDER * HALF }, (_, index) => {
  const [j, node] = [Math.floor(index / HALF), index % HALF];
  return (j + 0.5) * WEIGHTS[node] * legendrePolynomials(ORDER, NODES[node])[j];
});

const folded = new Float64Array(4 * HALF);

/**
 * From complex `values` at the nodes, writes the cⱼ for which ∫₋₁¹ f(x)·e^{iωx} dx = Σ cⱼ·jⱼ(ω), times `scale`.
 * By DLMF 18.17.19, cⱼ is 2iʲ times f's Legendre coefficient. Real and imaginary parts alternate in both arrays.
 */
export function fourierCoefficients(values: ArrayLike<number>, scale: number, out: number[]): void {
  for (let node = 0; node < HALF; node++) {
    const mirror = 2 * (ORDER - 1 - node);
    folded[4 * node] = values[2 * node] + values[mirror];
    folded[4 * node + 1] = values[2 * node + 1] + values[mirror + 1];
    folded[4 * node + 2] = values[2 * node] - values[mirror];
    folded[4 * node + 3] = values[2 * node + 1] - values[mirror + 1];
  }
  let factor = 2 * scale;
  for (let j = 0; j < ORDER; j += 2, factor = -factor) {
    let evenRe = 0;
    let evenIm = 0;
    let oddRe = 0;
    let oddIm = 0;
    for (let node = 0; node < HALF; node++) {
      const even = ANALYSIS[j * HALF + node];
      const odd = ANALYSIS[(j + 1) * HALF + node];
      evenRe += even * folded[4 * node];
      evenIm += even * folded[4 * node + 1];
      oddRe += odd * folded[4 * node + 2];
      oddIm += odd * folded[4 * node + 3];
    }
    out[2 * j] = factor * evenRe;
    out[2 * j + 1] = factor * evenIm;
    out[2 * j + 2] = -factor * oddIm;
    out[2 * j + 3] = factor * oddRe;
  }
}

/**
 * From this |ω| the Bessel recurrence may run upwards. That loses digits in the highest orders, but they only
 * ever multiply coefficients that are within tolerance of 0.
 */
export const RECURS_UPWARD_FROM = 2.5;

/** The power series, in ω², of jₙ(ω)·(2n + 1)!!/ωⁿ: enough terms for the |ω| under that. */
function besselSeries(n: number): Float64Array {
  const terms = new Float64Array(10).fill(1);
  for (let m = 1; m < terms.length; m++) terms[m] = -terms[m - 1] / (2 * m * (2 * n + 2 * m + 1));
  return terms;
}

const [LAST_SERIES, NEXT_SERIES] = [besselSeries(ORDER - 1), besselSeries(ORDER)];
const RECIPROCAL_ODD = Float64Array.from({ length: ORDER + 1 }, (_, n) => 1 / (2 * n + 1));

/** The spherical Bessel functions j₀(ω) … j₁₅(ω). */
export function sphericalBessels(omega: number, out: Float64Array): void {
  if (Math.abs(omega) >= RECURS_UPWARD_FROM) {
    phasor.turnTo(omega);
    const inverse = 1 / omega;
    let previous = phasor.cos * inverse;
    let current = phasor.sin * inverse;
    for (let n = 0; n < ORDER; n++) {
      out[n] = current;
      const next = (2 * n + 1) * inverse * current - previous;
      previous = current;
      current = next;
    }
    return;
  }
  const square = omega * omega;
  let above = 0;
  let current = 0;
  for (let m = LAST_SERIES.length - 1; m >= 0; m--) {
    above = above * square + NEXT_SERIES[m];
    current = current * square + LAST_SERIES[m];
  }
  for (let n = ORDER - 1; n >= 0; n--) {
    out[n] = current;
    const below = current - square * RECIPROCAL_ODD[n] * RECIPROCAL_ODD[n + 1] * above;
    above = current;
    current = below;
  }
  for (let n = 1, power = 1; n < ORDER; n++) out[n] *= power *= omega * RECIPROCAL_ODD[n];
}

/** Σ (Re cₙ·cos + Im cₙ·sin)·jₙ(ω) by Clenshaw's method, where the recurrence may run upwards. */
export function besselSum(coefficients: readonly number[], omega: number, cos: number, sin: number): number {
  const inverse = 1 / omega;
  let even = 0;
  let odd = 0;
  for (let n = ORDER - 1, factor = (2 * n + 1) * inverse; n > 0; n -= 2, factor = (2 * n + 1) * inverse) {
    odd = coefficients[2 * n] * cos + coefficients[2 * n + 1] * sin - odd + factor * even;
    even =
      coefficients[2 * n - 2] * cos + coefficients[2 * n - 1] * sin - even + (factor - 2 * inverse) * odd;
  }
  phasor.turnTo(omega);
  return (even * phasor.sin - odd * phasor.cos) * inverse;
}

/**
 * The same sum with the polynomial carried on to infinity, in Abel's sense, for large |ω|. Of jₙ's two
 * exponentials, only the one from the panel's left end remains: half the Hankel function jₙ − i·yₙ.
 */
export function hankelSum(coefficients: readonly number[], omega: number, cos: number, sin: number): number {
  phasor.turnTo(omega);
  let [previousRe, previousIm] = [phasor.cos, -phasor.sin];
  let [re, im] = [phasor.sin, phasor.cos];
  let sum = 0;
  for (let n = 0; n < ORDER; n++) {
    const [cRe, cIm] = [coefficients[2 * n], coefficients[2 * n + 1]];
    sum += (cRe * re - cIm * im) * cos + (cRe * im + cIm * re) * sin;
    const factor = (2 * n + 1) / omega;
    [previousRe, previousIm, re, im] = [re, im, factor * re - previousRe, factor * im - previousIm];
  }
  return sum / (2 * omega);
}

/** Σ (Re cₙ·cos + Im cₙ·sin)·wₙ. It is written out because a fit and a grid of Greeks spend most of their time here. */
export function weightedSum(c: readonly number[], w: Float64Array, cos: number, sin: number): number {
  let re = 0;
  let im = 0;
  for (let n = 0, i = 0; n < ORDER; n += 4, i += 8) {
    re += c[i] * w[n] + c[i + 2] * w[n + 1] + (c[i + 4] * w[n + 2] + c[i + 6] * w[n + 3]);
    im += c[i + 1] * w[n] + c[i + 3] * w[n + 1] + (c[i + 5] * w[n + 2] + c[i + 7] * w[n + 3]);
  }
  return re * cos + im * sin;
}
