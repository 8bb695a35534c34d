/**
 * The state's part of a model's steps. At each frequency u, the matrix M of a step is fitted so that, at each exponent w,
 *
 *     Σⱼ exp(w·vⱼ)·Mⱼᵢ = E[exp(z·ΔX + w·v′) | vᵢ] = exp(A + B·vᵢ),    z = tilt + iu.
 *
 * It has a column for each node, and a last column for today's state. What the state does not drive is left out of A,
 * and is in step-factors.ts.
 *
 * M is smooth in u, so the equations are solved only at the Chebyshev nodes of some panels of frequencies. Those serve
 * every grid, whatever its width and its density.
 */
import { cachedByValue, onFirstUse } from "../../common/cache.js";
import { Complex, ComplexArray, ZERO } from "../../math/complex/complex.js";
import { phasor } from "../../math/complex/phasor.js";
import { run, workspace } from "../../math/kernels/kernels.js";
import { chebyshevCoefficients, chebyshevNode, chebyshevSum } from "../../math/quadrature/chebyshev.js";
import { exp } from "../../math/special/elementary.js";
import { solveAffine } from "../../models/affine.js";
import { horizonOf, type OneState } from "../../models/transform.js";
import { interpolationWeights, type StateNodes } from "./state-nodes.js";
import { rungsAbout } from "./step-lengths.js";

/** The error that the solver may make in an exponent. The fit magnifies it, so it is far under a price's. */
const SOLVER_TOLERANCE = 1e-9;
/** A panel is halved if the last terms of an expectation's Chebyshev series are over this. Its error is well under them. */
const LAST_TERMS = 1e-6;
/** An expectation whose logarithm is under this is 0. */
const LEAST_LOG = -36;
/** A panel has this many samples. One of no more frequencies than that is sampled at just those. */
const SAMPLES = 16;
/** A wave is short if it turns through this many radians in a deviation. */
const SHORT_WAVE = 40;
/** The samples are forgotten once they hold this many numbers, or 40 MB. */
const MOST_KEPT = 5e6;

/** The Chebyshev series of the polynomials that are 1 at one node and 0 at the others. */
const basis = onFirstUse(() =>
  Array.from({ length: SAMPLES }, (_, i) =>
    chebyshevCoefficients(new Float64Array(SAMPLES).fill(1, i, i + 1)),
  ),
);

/** For each of a panel's frequencies, the weight of each sample. */
const weightsFor = cachedByValue(Infinity, (count: number) =>
  new Float64Array(count * SAMPLES).map((_, at) =>
    chebyshevSum(basis()[at % SAMPLES], (2 * Math.floor(at / SAMPLES)) / count - 1),
  ),
);

/** `count` of a grid's frequencies, from the one of index `first`, with the sampled matrices of each length of step. */
export interface Panel {
  readonly first: number;
  readonly count: number;
  readonly samples: ReadonlyMap<number, Float64Array | undefined>;
}

/** Writes exp(A + B·v), as a row for each exponent's A and B, and a column for each state. */
function writeExpectations(solutions: Float64Array, states: Float64Array, out: Float64Array): void {
  for (let n = 0, at = 0; n < solutions.length; n += 4) {
    for (let i = 0; i < states.length; i++, at += 2) {
      const log = solutions[n] + solutions[n + 2] * states[i];
      if (log < LEAST_LOG) out[at] = out[at + 1] = 0;
      else {
        const size = exp(log);
        phasor.turnTo(solutions[n + 1] + solutions[n + 3] * states[i]);
        out[at] = size * phasor.cos;
        out[at + 1] = size * phasor.sin;
      }
    }
  }
  // From a pair's expectations g and h, those of its real and imaginary parts are (g + h)/2 and (g − h)/2i.
  const row = 2 * states.length;
  for (let start = row; start < out.length; start += 2 * row) {
    for (let g = start, h = start + row; g < start + row; g += 2, h += 2) {
      const gapRe = (out[g] - out[h]) / 2;
      const gapIm = (out[g + 1] - out[h + 1]) / 2;
      out[g] -= gapRe;
      out[g + 1] -= gapIm;
      out[h] = gapIm;
      out[h + 1] = -gapRe;
    }
  }
}

/** What is known of a panel, by the length of step. */
interface Sampled {
  /** At each sample, A and B from each exponent. */
  readonly solutions: Map<number, Float64Array[]>;
  /** A length that needs narrower panels has none. */
  readonly matrices: Map<number, Float64Array | undefined>;
}

export class Transitions {
  /** How many numbers a frequency's matrix takes. */
  readonly stride: number;
  /** By a panel's ends. */
  private readonly known = new Map<string, Sampled>();
  private kept = 0;

  constructor(
    private readonly process: OneState,
    readonly nodes: StateNodes,
    private readonly tilt: number,
    /** That of the log price at maturity. */
    private readonly deviation: number,
  ) {
    this.stride = 2 * nodes.values.length * (nodes.values.length + 1);
  }

  /**
   * Panels for the first `size` multiples of π/width, which serve steps of all these lengths. Where the equations must be
   * solved, they are solved for the lengths `ahead` too. This uses the workspace.
   */
  panelsFor(lengths: readonly number[], ahead: readonly number[], width: number, size: number): Panel[] {
    if (this.process.state === undefined) return [];
    if (this.kept > MOST_KEPT) {
      this.known.clear();
      this.kept = 0;
    }
    const cover = (first: number, count: number): Panel[] => {
      const samples = this.samplesOf(first, count, width, lengths, ahead);
      return samples
        ? [{ first, count, samples }]
        : [...cover(first, count / 2), ...cover(first + count / 2, count / 2)];
    };
    const panels = cover(0, SAMPLES);
    for (let first = SAMPLES; first < size; first *= 2) panels.push(...cover(first, first));
    return panels;
  }

  /** How much of the workspace `write` needs for these panels. */
  scratchFor(panels: readonly Panel[]): number {
    return SAMPLES * (this.stride + Math.max(0, ...panels.map(({ count }) => count)));
  }

  /** Writes a step's matrix at each frequency. A length that was not sampled is a blend of the two rungs about it. */
  write(
    panels: readonly Panel[],
    length: number,
    isBlend: boolean,
    out: Float64Array,
    scratch: Float64Array,
  ): void {
    const { stride } = this;
    if (panels.length === 0) for (let at = 0; at < out.length; at++) out[at] = 1 - (at % 2);
    const [shorter, longer] = isBlend ? rungsAbout(length) : [length, length];
    const share = isBlend ? (length - shorter) / (longer - shorter) : 0;
    const weights = scratch.subarray(SAMPLES * stride);
    for (const { first, count, samples } of panels) {
      const [low, high] = [samples.get(shorter)!, samples.get(longer)!];
      const matrices = out.subarray(first * stride);
      const blend = count === SAMPLES ? matrices : scratch;
      if (isBlend) for (let at = 0; at < low.length; at++) blend[at] = low[at] + share * (high[at] - low[at]);
      else blend.set(low);
      if (count === SAMPLES) continue;
      weights.set(weightsFor(count));
      run("multiply", weights, blend, matrices, count, SAMPLES, stride / 2);
    }
  }

  /** The weights on a matrix's columns that give the step from a state: today's, or another nearby, as for vega. */
  weightsFrom(state: number | undefined): number[] {
    const { state: own } = this.process;
    if (state === undefined || own === undefined || state === own)
      return [...this.nodes.values.map(() => 0), 1];
    const [to, from] = [state, own].map((v) => interpolationWeights(this.nodes, v));
    return [...to.map((weight, j) => weight - from[j]), 1];
  }

  /** Undefined where any of the lengths needs narrower panels. */
  private samplesOf(
    first: number,
    count: number,
    width: number,
    lengths: readonly number[],
    ahead: readonly number[],
  ): Panel["samples"] | undefined {
    const isExact = count === SAMPLES;
    const key = `${first / width} ${count / width} ${isExact}`;
    if (!this.known.has(key)) this.known.set(key, { solutions: new Map(), matrices: new Map() });
    const { solutions, matrices } = this.known.get(key)!;
    const { fit, dampedFit } = this.nodes;
    const weights = (first * Math.PI * this.deviation) / width > SHORT_WAVE ? dampedFit : fit;
    // The longest step is the likeliest to need narrower panels.
    for (const length of lengths.toReversed()) {
      if (!solutions.has(length)) {
        const wanted = [...new Set([...lengths, ...ahead])]
          .filter((each) => !solutions.has(each))
          .sort((a, b) => a - b);
        const solved = Array.from({ length: SAMPLES }, (_, i) => {
          const k = isExact ? first + i : first + (count * (1 + chebyshevNode(SAMPLES, i))) / 2;
          return this.solve((k * Math.PI) / width, wanted);
        });
        const each = 4 * this.nodes.exponents.length;
        wanted.forEach((own, m) =>
          solutions.set(
            own,
            solved.map((all) => all.subarray(m * each, (m + 1) * each)),
          ),
        );
      }
      if (!matrices.has(length)) matrices.set(length, this.fit(solutions.get(length)!, weights, isExact));
      if (!matrices.get(length)) return undefined;
    }
    return matrices;
  }

  /** For each length, A and B from each exponent, as four numbers. One solve gives every length. */
  private solve(u: number, lengths: readonly number[]): Float64Array {
    const { values, exponents } = this.nodes;
    const horizon = { ...horizonOf(lengths), tolerance: SOLVER_TOLERANCE };
    const { a0 = ZERO, ...equation } = this.process.equationAt(new Complex(this.tilt, u));
    const path = { A: new ComplexArray(lengths.length), B: new ComplexArray(lengths.length) };
    const solutions = new Float64Array(4 * lengths.length * exponents.length);
    exponents.forEach((w, n) => {
      // At u = 0 and w = 0 the whole expectation is 1, since the price is a martingale.
      if (u === 0 && n === 0) lengths.forEach((length, m) => path.A.set(m, a0.times(-length)));
      else solveAffine(equation, w, horizon, values[values.length >> 1], path);
      for (let m = 0, at = 4 * n; m < lengths.length; m++, at += 4 * exponents.length) {
        solutions[at] = path.A.re[m];
        solutions[at + 1] = path.A.im[m];
        solutions[at + 2] = path.B.re[m];
        solutions[at + 3] = path.B.im[m];
      }
    });
    return solutions;
  }

  /** The matrix at each sample, unless the samples are too far apart to interpolate. */
  private fit(
    solutions: readonly Float64Array[],
    weights: Float64Array,
    isExact: boolean,
  ): Float64Array | undefined {
    const { values, exponents } = this.nodes;
    const states = Float64Array.of(...values, this.process.state!);
    const each = 2 * exponents.length * states.length;
    const [fit, lastWeights, lastTerms, expectations, matrices] = workspace(
      weights.length,
      2 * SAMPLES,
      2 * each,
      SAMPLES * each,
      SAMPLES * this.stride,
    );
    solutions.forEach((solution, i) =>
      writeExpectations(solution, states, expectations.subarray(i * each, (i + 1) * each)),
    );
    if (!isExact) {
      lastWeights.set([1, 2].flatMap((back) => basis().map((series) => series[SAMPLES - back])));
      run("multiply", lastWeights, expectations, lastTerms, 2, SAMPLES, each / 2);
      for (let at = 0; at < lastTerms.length; at++)
        if (Math.abs(lastTerms[at]) > LAST_TERMS) return undefined;
    }
    fit.set(weights);
    for (let i = 0; i < SAMPLES; i++) {
      const [from, to] = [expectations.subarray(i * each), matrices.subarray(i * this.stride)];
      run("multiply", fit, from, to, values.length, exponents.length, states.length);
    }
    this.kept += matrices.length;
    return matrices.slice();
  }
}
