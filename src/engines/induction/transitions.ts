/**
 * A model's steps, one frequency u at a time. The matrix M of a step is fitted so that, at each exponent w,
 *
 *     Σⱼ Mᵢⱼ·exp(w·vⱼ) = E[exp(z·ΔX + w·v′) | vᵢ] = exp(A + B·vᵢ),    z = tilt + iu.
 *
 * It has a row for each node, and a last row for today's state.
 */
import { Complex, ComplexArray, ZERO } from "../../math/complex/complex.js";
import { phasor } from "../../math/complex/phasor.js";
import type { RiccatiPath } from "../../math/ode/riccati.js";
import { exp } from "../../math/special/elementary.js";
import { solveAffine } from "../../models/affine.js";
import { type Addition, horizonOf, type Layer, type OneState } from "../../models/transform.js";
import { interpolationWeights, type StateNodes } from "./state-nodes.js";

/** The error that the solver may make in an exponent. The fit magnifies it, so it is far under a price's. */
const SOLVER_TOLERANCE = 1e-10;
/** An expectation whose logarithm is under this is 0. */
const LEAST_LOG = -36;
/** Matrices that a pass does not need are forgotten once they all hold this many numbers, or 80 MB. */
const MOST_KEPT = 1e7;
/** Steps whose lengths agree to this many digits differ only by rounding. */
const DURATION_DIGITS = 9;
/**
 * Where a clock makes more lengths of step than this, each is a blend of the two nearest on a ladder. That is a step of
 * random length with the right mean, and a variance under 1% of its square, which moves no price by 1e-6 of the spot.
 */
const [MOST_EXACT_LENGTHS, RUNGS_TO_DOUBLE] = [12, 4];

function durationKey(duration: number): number {
  return Number(duration.toPrecision(DURATION_DIGITS));
}

function rungsAbout(duration: number): [below: number, above: number] {
  const rung = Math.floor(RUNGS_TO_DOUBLE * Math.log2(duration));
  return [durationKey(2 ** (rung / RUNGS_TO_DOUBLE)), durationKey(2 ** ((rung + 1) / RUNGS_TO_DOUBLE))];
}

/** The lengths whose matrices these steps need, ascending. */
export function lengthsFor(durations: readonly number[]): number[] {
  const exact = new Set([...new Set(durations)].map(durationKey));
  const rungs = exact.size > MOST_EXACT_LENGTHS ? new Set([...exact].flatMap(rungsAbout)) : exact;
  return [...(rungs.size < exact.size ? rungs : exact)].sort((a, b) => a - b);
}

/**
 * Whether the row that starts here is all 0, as it is where a step from a high state wipes out a short wave. That is up
 * to half of the rows. In any other row every weight is in use, so the first one tells.
 */
export function isEmptyRow(matrices: Float64Array, row: number): boolean {
  return matrices[row] === 0 && matrices[row + 1] === 0;
}

/** Writes exp(A + B·v) for each exponent, at the length of index m. Returns whether any is more than 0. */
function expectationsFrom(
  paths: readonly RiccatiPath[],
  m: number,
  v: number,
  { re, im }: ComplexArray,
): boolean {
  let matters = false;
  for (let n = 0; n < paths.length; n++) {
    const { A, B } = paths[n];
    const log = A.re[m] + B.re[m] * v;
    if (log < LEAST_LOG) re[n] = im[n] = 0;
    else {
      const size = exp(log);
      phasor.turnTo(A.im[m] + B.im[m] * v);
      re[n] = size * phasor.cos;
      im[n] = size * phasor.sin;
      matters = true;
    }
  }
  return matters;
}

/** Writes the weights that come nearest to these expectations, which it overwrites. */
function writeRow(fit: Float64Array, { re, im }: ComplexArray, matrices: Float64Array, row: number): void {
  // From a pair's expectations g and h, those of its real and imaginary parts are (g + h)/2 and (g − h)/2i.
  for (let n = 1; n < re.length; n += 2) {
    const gapRe = (re[n] - re[n + 1]) / 2;
    const gapIm = (im[n] - im[n + 1]) / 2;
    re[n] -= gapRe;
    im[n] -= gapIm;
    re[n + 1] = gapIm;
    im[n + 1] = -gapRe;
  }
  for (let entry = 0, at = row; entry < fit.length; at += 2) {
    let sumRe = 0;
    let sumIm = 0;
    for (let n = 0; n < re.length; n++, entry++) {
      sumRe += fit[entry] * re[n];
      sumIm += fit[entry] * im[n];
    }
    matrices[at] = sumRe;
    matrices[at + 1] = sumIm;
  }
}

export class Transitions {
  /** How many numbers a frequency's matrix takes, with real and imaginary parts side by side. */
  readonly stride: number;
  private readonly known = new Map<number, Float64Array>();
  private readonly levyExponents: Complex[] = [];
  /** Each of the layer's exponents at each frequency so far, with real and imaginary parts side by side. */
  private readonly layerExponents = new Map<Addition["law"], number[]>();

  /** The frequencies are the multiples of π/width. */
  constructor(
    private readonly process: OneState,
    readonly nodes: StateNodes,
    private readonly width: number,
    readonly tilt: number,
  ) {
    this.stride = 2 * nodes.values.length * (nodes.values.length + 1);
  }

  /**
   * Makes ready the first `size` frequencies of these steps, and gives the matrices of any one. They are valid until
   * the next is asked for. A finer grid adds to the matrices of a coarser one.
   */
  forSteps(durations: readonly number[], size: number): (duration: number) => Float64Array {
    const isLevy = this.process.state === undefined;
    const lengths = isLevy ? [] : lengthsFor(durations);
    this.prepare(lengths, size);
    let [made, madeFor] = [new Float64Array(0), NaN];
    return (duration) => {
      const key = durationKey(duration);
      if (lengths.includes(key)) return this.known.get(key)!;
      if (key === madeFor) return made;
      if (made.length === 0) made = new Float64Array(size * this.stride);
      madeFor = key;
      if (isLevy) this.fillLevy(duration, made);
      else this.blend(key, made);
      return made;
    };
  }

  /** The weights on the nodes' rows that move today's row to another state nearby, as vega does. */
  weightsToMove(state: number | undefined): number[] {
    const { state: own } = this.process;
    if (state === undefined || own === undefined || state === own) return [];
    const [to, from] = [state, own].map((v) => interpolationWeights(this.nodes, v));
    return to.map((weight, j) => weight - from[j]);
  }

  private prepare(lengths: readonly number[], size: number): void {
    const { known, stride } = this;
    const held = [...known.values()].reduce((sum, { length }) => sum + length, 0);
    if (held + lengths.length * size * stride > MOST_KEPT)
      for (const length of known.keys()) if (!lengths.includes(length)) known.delete(length);
    const lacking = lengths.filter((length) => (known.get(length)?.length ?? 0) < size * stride);
    const firsts = lacking.map((length) => (known.get(length)?.length ?? 0) / stride);
    const halves = lacking.map((length) => known.get(durationKey(length / 2)));
    for (const length of lacking) {
      const matrices = new Float64Array(size * stride);
      matrices.set(known.get(length) ?? []);
      known.set(length, matrices);
    }
    const canSquare = halves.map((half) => !!half && half.length >= size * stride);
    lacking.forEach((length, n) => canSquare[n] && this.square(halves[n]!, known.get(length)!, firsts[n]));
    this.fit(
      lacking.filter((_, n) => !canSquare[n]),
      firsts.filter((_, n) => !canSquare[n]),
      size,
    );
  }

  private blend(duration: number, matrices: Float64Array): void {
    const [shorter, longer] = rungsAbout(duration);
    const [low, high, share] = [
      this.known.get(shorter)!,
      this.known.get(longer)!,
      (duration - shorter) / (longer - shorter),
    ];
    for (let at = 0; at < matrices.length; at++) matrices[at] = low[at] + share * (high[at] - low[at]);
  }

  /** What a layer multiplies each of the first `size` frequencies by between two times, if there is one. */
  layerFactors(layer: Layer | undefined, from: number, to: number, size: number): Float64Array | undefined {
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

  private fillLevy(duration: number, matrices: Float64Array): void {
    for (let k = 0; 4 * k < matrices.length; k++) {
      const { re, im } = (this.levyExponents[k] ??= this.process.equationAt(this.frequency(k)).a0 ?? ZERO)
        .times(duration)
        .exp();
      matrices[4 * k] = matrices[4 * k + 2] = re;
      matrices[4 * k + 1] = matrices[4 * k + 3] = im;
    }
  }

  /** One solve of the equations gives every length. Each is filled from its own first frequency. */
  private fit(lengths: readonly number[], firsts: readonly number[], size: number): void {
    const { values, exponents } = this.nodes;
    const horizon = { ...horizonOf(lengths), tolerance: SOLVER_TOLERANCE };
    const paths = exponents.map(() => ({
      A: new ComplexArray(lengths.length),
      B: new ComplexArray(lengths.length),
    }));
    const expectations = new ComplexArray(exponents.length);
    const states = [...values, this.process.state ?? 0];
    for (let k = Math.min(size, ...firsts); k < size; k++) {
      const equation = this.process.equationAt(this.frequency(k));
      // At u = 0 and w = 0 the expectation is 1, since the price is a martingale.
      for (let n = k === 0 ? 1 : 0; n < exponents.length; n++)
        solveAffine(equation, exponents[n], horizon, values[values.length >> 1], paths[n]);
      for (let m = 0; m < lengths.length; m++) {
        if (k < firsts[m]) continue;
        const matrices = this.known.get(lengths[m])!;
        for (let i = 0; i < states.length; i++)
          if (expectationsFrom(paths, m, states[i], expectations))
            writeRow(this.nodes.fit, expectations, matrices, k * this.stride + 2 * i * values.length);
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
