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

/** jₙ(ω)·(2n + 1)!!/ωⁿ, by its power series. */
function besselSeries(n: number, omega: number): number {
  const step = -0.5 * omega * omega;
  let sum = 1;
  for (let m = 1, term = 1; Math.abs(term) > 1e-17; m++) {
    term *= step / (m * (2 * n + 2 * m + 1));
    sum += term;
  }
  return sum;
}

const RECIPROCAL_ODD = Float64Array.from({ length: ORDER + 1 }, (_, n) => 1 / (2 * n + 1));

/**
 * The spherical Bessel functions j₀(ω) … j₁₅(ω). From |ω| = 3 the recurrence runs upwards. That loses digits
 * in the highest orders, but they only ever multiply coefficients that are within tolerance of 0.
 */
export function sphericalBessels(omega: number, out: Float64Array): void {
  if (Math.abs(omega) >= 3) {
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
  let above = besselSeries(ORDER, omega);
  let current = besselSeries(ORDER - 1, omega);
  for (let n = ORDER - 1; n >= 0; n--) {
    out[n] = current;
    const below = current - square * RECIPROCAL_ODD[n] * RECIPROCAL_ODD[n + 1] * above;
    above = current;
    current = below;
  }
  for (let n = 1, power = 1; n < ORDER; n++) out[n] *= power *= omega * RECIPROCAL_ODD[n];
}
