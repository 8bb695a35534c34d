/**
 * The exercise boundary B of an American put with a strike of 1 under Black–Scholes, by the collocation method of
 * Andersen, Lake and Offengenden (2016). With τ years left, the put is exercised once the spot is under B(τ).
 *
 * B starts from its limit X at expiry and falls like √τ, so the square of its depth ln(X/B) is nearly a polynomial
 * in √τ. It is held at Chebyshev nodes, and improved by iterating an equation B = N(B)/D(B).
 */
import { exp, log } from "../../../math/special/elementary.js";
import { normalCdf, normalDensity } from "../../../math/special/normal.js";
import type { Scheme } from "./schemes.js";

export interface PutTerms {
  readonly maturity: number;
  readonly rate: number;
  readonly dividend: number;
  readonly vol: number;
}

/** Smooth pasting usually settles in a few sweeps. Value matching is slower, but does not oscillate. */
type Equation = "smooth pasting" | "value matching";

/** Smooth pasting is given up when a sweep moves the boundary by more than this share of the sweep before. */
const STALLING = 0.75;
const MOST_SWEEPS = 100;

/** ln X. Just before expiry, exercise pays where the interest on the strike exceeds the dividends on the spot. */
export function logLimit({ rate, dividend }: PutTerms): number {
  return dividend > rate ? log(rate / dividend) : 0;
}

/** The depth at one point, from the squared depths at the nodes and that point's row of an interpolation matrix. */
export function depthAt(squares: Float64Array, matrix: Float64Array, point: number): number {
  let sum = 0;
  for (let j = 0, at = point * squares.length; j < squares.length; j++) sum += matrix[at + j] * squares[j];
  return sum > 0 ? Math.sqrt(sum) : 0;
}

/** A start that leaves X like vol·√τ and levels off at the boundary of the perpetual put. */
function firstSquares(put: PutTerms, { nodes }: Scheme): Float64Array {
  const { maturity, rate, dividend, vol } = put;
  const drift = (rate - dividend) / (vol * vol) - 0.5;
  const power = drift + Math.sqrt(drift * drift + (2 * rate) / (vol * vol));
  const deepest = logLimit(put) + log(1 + 1 / power);
  return nodes.map((node) => {
    const early = (dividend > rate ? 0.7 : 2) * vol * node * Math.sqrt(maturity);
    return 1 / (1 / early ** 2 + 1 / deepest ** 2);
  });
}

/**
 * N/D at one node. With d± taken from B(τ) to the strike over τ years, and from B(τ) to B(τ − s) over s years,
 *
 *   N = e^(−rτ)·n(d−) + r·∫ e^(−rs)·n(d−) ds,   D = e^(−qτ)·m(d+) + q·∫ e^(−qs)·m(d+) ds.
 *
 * Value matching has n = m = Φ. Smooth pasting has n = φ/(vol·√s) and m = Φ + n.
 */
function improved(
  put: PutTerms,
  scheme: Scheme,
  squares: Float64Array,
  i: number,
  equation: Equation,
): number {
  const { maturity, rate, dividend, vol } = put;
  const { roots, weights, interpolation } = scheme.boundaryRule;
  const rootTau = scheme.nodes[i] * Math.sqrt(maturity);
  const depth = Math.sqrt(squares[i]);
  let numerator = 0;
  let denominator = 0;
  // The last pass adds the terms outside the integrals.
  for (let k = 0; k <= roots.length; k++) {
    const inside = k < roots.length;
    const rootS = inside ? rootTau * roots[k] : rootTau;
    const s = rootS * rootS;
    const spread = vol * rootS;
    const logRatio = (inside ? depthAt(squares, interpolation, i * roots.length + k) : logLimit(put)) - depth;
    const dPlus = (logRatio + (rate - dividend) * s) / spread + spread / 2;
    const ds = inside ? weights[k] * rootTau * rootTau : 0;
    const interest = (inside ? rate * ds : 1) * exp(-rate * s);
    const dividends = (inside ? dividend * ds : 1) * exp(-dividend * s);
    if (equation === "value matching") {
      numerator += interest * normalCdf(dPlus - spread);
      denominator += dividends * normalCdf(dPlus);
    } else {
      numerator += (interest * normalDensity(dPlus - spread)) / spread;
      denominator += dividends * (normalCdf(dPlus) + normalDensity(dPlus) / spread);
    }
  }
  return numerator / denominator;
}

function iterate(put: PutTerms, scheme: Scheme, equation: Equation): Float64Array | undefined {
  const squares = firstSquares(put, scheme);
  const limit = logLimit(put);
  const tolerance =
    scheme.tolerance * Math.min(1, (put.vol * Math.sqrt(put.maturity)) / scheme.narrowDeviation);
  for (let sweep = 0, lastMove = Infinity; sweep < MOST_SWEEPS; sweep++) {
    let move = 0;
    for (let i = 0; i < squares.length; i++) {
      const boundary = improved(put, scheme, squares, i, equation);
      if (!(boundary > 0) && equation === "smooth pasting") return undefined;
      if (!(boundary > 0)) continue;
      const depth = Math.max(0, limit - log(boundary));
      // The nodes near expiry settle slowly, but span little time and so count for little in a price.
      move = Math.max(move, Math.abs(depth - Math.sqrt(squares[i])) * scheme.nodes[i] ** 2);
      squares[i] = depth * depth;
    }
    if (move * Math.max(put.rate, Math.abs(put.dividend)) * put.maturity < tolerance) break;
    if (equation === "smooth pasting" && sweep > 1 && move > STALLING * lastMove) return undefined;
    lastMove = move;
  }
  return squares;
}

/** The squared depths ln²(X/B) at the scheme's nodes. */
export function exerciseBoundary(put: PutTerms, scheme: Scheme): Float64Array {
  return (
    iterate(put, scheme, "smooth pasting") ??
    iterate(put, scheme, "value matching") ??
    firstSquares(put, scheme)
  );
}
