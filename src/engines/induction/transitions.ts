/**
 * A model's steps, one frequency u at a time. The matrix M of a step is fitted so that, at each exponent w,
 *
 *     Σⱼ Mᵢⱼ·exp(w·vⱼ) = E[exp(z·ΔX + w·v′) | vᵢ] = exp(A + B·vᵢ),    z = tilt + iu.
 *
 * It has a row for each node, and a last row for today's state.
 */
import { Complex, ComplexArray, ZERO } from "../../math/complex/complex.js";
import { phasor } from "../../math/complex/phasor.js";
import { exp } from "../../math/special/elementary.js";
import { solveAffine } from "../../models/affine.js";
import { type Addition, horizonOf, type OneState } from "../../models/transform.js";
import type { StateNodes } from "./state-nodes.js";

/** The error that the solver may make in an exponent. The fit magnifies it, so it is far under a price's. */
const SOLVER_TOLERANCE = 1e-10;
/** An expectation whose logarithm is under this is 0. */
const LEAST_LOG = -36;
/** Matrices are forgotten once they hold this many numbers, or 100 MB, as those of many uneven dates would. */
const MOST_KEPT = 12e6;
/** Steps whose lengths agree to this many digits differ only by rounding. */
const DURATION_DIGITS = 9;

export function durationKey(duration: number): number {
  return Number(duration.toPrecision(DURATION_DIGITS));
}

/**
 * Whether the row that starts here is all 0, as it is where a step from a high state wipes out a short wave. That is up
 * to half of the rows. In any other row every weight is in use, so the first one tells.
 */
export function isEmptyRow(matrices: Float64Array, row: number): boolean {
  return matrices[row] === 0 && matrices[row + 1] === 0;
}

export class Transitions {
  /** How many numbers a frequency's matrix takes, with real and imaginary parts side by side. */
  readonly stride: number;
  private readonly known = new Map<number, Float64Array>();
  private kept = 0;
  /** Each of the layer's exponents at each frequency so far, with real and imaginary parts side by side. */
  private readonly layerExponents = new Map<Addition["law"], number[]>();

  /** The frequencies are the multiples of π/width. */
  constructor(
    readonly process: OneState,
    readonly nodes: StateNodes,
    private readonly width: number,
    readonly tilt: number,
  ) {
    this.stride = 2 * nodes.values.length * (nodes.values.length + 1);
  }

  /** The matrices of at least the first `size` frequencies. A finer grid adds to those of a coarser one. */
  over(duration: number, size: number): Float64Array {
    const { known, stride } = this;
    const old = known.get(durationKey(duration)) ?? new Float64Array(0);
    if (old.length >= size * stride) return old;
    const matrices = new Float64Array(size * stride);
    matrices.set(old);
    const half = this.stride > 4 ? known.get(durationKey(duration / 2)) : undefined;
    if (half && half.length >= matrices.length) this.square(half, matrices, old.length / stride);
    else if (this.process.state === undefined) this.fillLevy(duration, matrices, old.length / stride);
    else this.fit(duration, matrices, old.length / stride);

    this.kept += matrices.length - old.length;
    if (this.kept > MOST_KEPT) {
      known.clear();
      this.kept = matrices.length;
    }
    known.set(durationKey(duration), matrices);
    return matrices;
  }

  /** What a layer multiplies each of the first `size` frequencies by between two times, if there is one. */
  layerFactors(from: number, to: number, size: number): Float64Array | undefined {
    const { layer } = this.process;
    if (!layer) return undefined;
    const factors = new Float64Array(2 * size);
    for (const { law, amount } of layer(to - from, from)) {
      const exponents = this.layerExponents.get(law) ?? [];
      this.layerExponents.set(law, exponents);
      for (let k = exponents.length / 2; k < size; k++) {
        const { re, im } = law.at(this.frequency(k));
        exponents.push(re, im);
      }
      for (let at = 0; at < factors.length; at++) factors[at] += amount * exponents[at];
    }
    for (let at = 0; at < factors.length; at += 2) {
      const modulus = exp(factors[at]);
      phasor.turnTo(factors[at + 1]);
      factors[at] = modulus * phasor.cos;
      factors[at + 1] = modulus * phasor.sin;
    }
    return factors;
  }

  private frequency(k: number): Complex {
    return new Complex(this.tilt, (k * Math.PI) / this.width);
  }

  private fillLevy(duration: number, matrices: Float64Array, from: number): void {
    for (let k = from; 4 * k < matrices.length; k++) {
      const { re, im } = (this.process.equationAt(this.frequency(k)).a0 ?? ZERO).times(duration).exp();
      matrices[4 * k] = matrices[4 * k + 2] = re;
      matrices[4 * k + 1] = matrices[4 * k + 3] = im;
    }
  }

  private fit(duration: number, matrices: Float64Array, from: number): void {
    const { values, exponents, fit } = this.nodes;
    const states = [...values, this.process.state ?? 0];
    const [count, terms] = [values.length, exponents.length];
    const horizon = { ...horizonOf([duration]), tolerance: SOLVER_TOLERANCE };
    const paths = exponents.map(() => ({ A: new ComplexArray(1), B: new ComplexArray(1) }));
    const { re, im } = new ComplexArray(terms);

    for (let k = from, at = from * this.stride; at < matrices.length; k++) {
      const equation = this.process.equationAt(this.frequency(k));
      // At u = 0 and w = 0 the expectation is 1, since the price is a martingale.
      for (let n = k === 0 ? 1 : 0; n < terms; n++)
        solveAffine(equation, exponents[n], horizon, values[count >> 1], paths[n]);
      for (const v of states) {
        let isNegligible = true;
        for (let n = 0; n < terms; n++) {
          const { A, B } = paths[n];
          const log = A.re[0] + B.re[0] * v;
          if (log < LEAST_LOG) re[n] = im[n] = 0;
          else {
            const size = exp(log);
            phasor.turnTo(A.im[0] + B.im[0] * v);
            re[n] = size * phasor.cos;
            im[n] = size * phasor.sin;
            isNegligible = false;
          }
        }
        if (isNegligible) {
          at += 2 * count;
          continue;
        }
        // From a pair's expectations g and h, those of its real and imaginary parts are (g + h)/2 and (g − h)/2i.
        for (let n = 1; n < terms; n += 2) {
          const gapRe = (re[n] - re[n + 1]) / 2;
          const gapIm = (im[n] - im[n + 1]) / 2;
          re[n] -= gapRe;
          im[n] -= gapIm;
          re[n + 1] = gapIm;
          im[n + 1] = -gapRe;
        }
        for (let entry = 0; entry < fit.length; at += 2) {
          let sumRe = 0;
          let sumIm = 0;
          for (let n = 0; n < terms; n++, entry++) {
            sumRe += fit[entry] * re[n];
            sumIm += fit[entry] * im[n];
          }
          matrices[at] = sumRe;
          matrices[at + 1] = sumIm;
        }
      }
    }
  }

  /** A step is two of half its length, which is far cheaper than solving the equations again. */
  private square(half: Float64Array, matrices: Float64Array, from: number): void {
    const { stride } = this;
    const rowLength = 2 * this.nodes.values.length;
    for (let start = from * stride; start < matrices.length; start += stride) {
      for (let row = start; row < start + stride; row += rowLength) {
        if (isEmptyRow(half, row)) continue;
        for (let j = 0; j < rowLength; j += 2) {
          let sumRe = 0;
          let sumIm = 0;
          for (let left = row, right = start + j; left < row + rowLength; left += 2, right += rowLength) {
            sumRe += half[left] * half[right] - half[left + 1] * half[right + 1];
            sumIm += half[left] * half[right + 1] + half[left + 1] * half[right];
          }
          matrices[row + j] = sumRe;
          matrices[row + j + 1] = sumIm;
        }
      }
    }
  }
}
