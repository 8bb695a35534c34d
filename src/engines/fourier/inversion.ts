/**
 * Integrals J[g](k) = (1/π)∫₀^∞ Re[exp(K(z) − zk)·g(z)] du for any kernels g, all on the same nodes, along a line
 * between g's poles at 0 and `pole`. Digitals, densities, powers and Greeks are each such a kernel.
 *
 * The line is expanded once, for a reference kernel that is as hard to integrate as any of them. Each g then reuses
 * those segments, with the values at the nodes multiplied by g/reference.
 */
import { Complex } from "../../math/complex/complex.js";
import { exp } from "../../math/special/elementary.js";
import { ORDER } from "../../math/quadrature/legendre.js";
import type { Transform } from "../../models/transform.js";
import type { Expansion, NodeSolution } from "./expansion/contour.js";
import { expand, isHeldBack, TENORS_AT_ONCE } from "./expansion/expansion.js";
import { cumulantsAt } from "./expansion/nodes.js";
import { integrate, integrationError } from "./expansion/integrate.js";
import { type Layout, strikesAt } from "./layout.js";
import { strikesOf, weightedCoefficients } from "./expansion/segment.js";
import { PRICING_ACCURACY, PROMISED_ERROR } from "./surface.js";

/** A finite difference for a derivative of K: Σ weight·(K of a bumped transform − K of the model). */
export type Stencil = readonly { readonly transform: Transform; readonly weight: number }[];

export interface Kernel {
  at(z: Complex): Complex;
  /** With a stencil, the result is the derivative of J[g] in whatever the stencil bumps. */
  readonly stencil?: Stencil;
}

export interface Problem {
  readonly kernels: readonly Kernel[];
  /** The kernels, with their stencils, grow no faster than u^growth. A call's is −2. */
  readonly growth: number;
  /** The error allowed on each segment, where less than the pricing engine's best will do. */
  readonly tolerance?: number;
  /** The second pole. The default is 1; where it is negative the line stays right of both. */
  readonly pole?: number;
  /** Whether the results will be multiplied by e^k, which calls for a line near the second pole at high strikes. */
  readonly scalesWithStrike?: boolean;
}

export interface Integrals {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** What stopping at the minimum of a transform that regrows leaves out. */
  readonly cutOffs: Float64Array;
}

/** The error allowed on each segment. It leaves room for the kernels to magnify the errors of SHARING_SEGMENTS. */
const DEFAULT_TOLERANCE = PRICING_ACCURACY.tolerance / 10;
const SHARING_SEGMENTS = 50;
/** The frequency above which the reference kernel stops falling like a call's, and grows like the fastest kernel. */
const CORNER_FREQUENCY = 8;
/** A kernel is smooth, but multiplying by it can still raise a series' last terms this many times. */
const SAFETY = 4;
/** Up to this |k|, the middle line magnifies an error by no more than e², and serves every strike. */
const NEAR_THE_MONEY = 4;
/** One bound serves all of a tenor's strikes while it is under this many tolerances. Otherwise each gets its own. */
const SHARED_ERROR_TOLERANCES = 1000;
/** The tolerance meant there, for a problem that gives none. It keeps a shared bound to a tenth of the promise. */
const DEFAULT_SHARED_TOLERANCE = 1e-13;

/**
 * Far from the money, a line nearer to a pole keeps e^{−zk} from magnifying the absolute error. Its gap is a power of 2
 * near 2/|k|, so that strikes share lines. Unlike a wing line it stays between the poles, and needs no further moment.
 */
function lineFor(k: number, { pole = 1, scalesWithStrike }: Problem): number {
  const reach = pole > 0 ? Math.min(pole, 1) : 1;
  if (Math.abs(k) <= NEAR_THE_MONEY || (k > 0 && !scalesWithStrike)) return reach / 2;
  const gap = reach / 2 ** Math.ceil(Math.log2(Math.abs(k) / 2));
  return k < 0 ? gap : reach - gap;
}

const factors = new Float64Array(2 * ORDER);

/** For each tenor and segment: the kernel's coefficients, and how many times it magnifies the segment's errors. */
function seriesOf(
  expansion: Expansion,
  { at, stencil }: Kernel,
): { coefficients: number[][]; gains: number[] }[] {
  const series = expansion.integrands.map(() => ({ coefficients: [] as number[][], gains: [] as number[] }));
  for (const solution of expansion.solutions) {
    const ratios = solution.nodes.map((z) => at(z).over(expansion.contour.kernel(z)));
    const slopes = stencil && slopesAt(expansion, solution, stencil);
    solution.kept.forEach(({ tenor, index }, i) => {
      // factor = (g/reference)·∂K, where ∂K is 1 without a stencil.
      let gain = 0;
      for (let node = 0; node < ORDER; node++) {
        const { re, im } = ratios[node];
        const slopeRe = slopes ? slopes[i][2 * node] : 1;
        const slopeIm = slopes ? slopes[i][2 * node + 1] : 0;
        factors[2 * node] = re * slopeRe - im * slopeIm;
        factors[2 * node + 1] = re * slopeIm + im * slopeRe;
        gain = Math.max(gain, Math.abs(factors[2 * node]) + Math.abs(factors[2 * node + 1]));
      }
      series[tenor].coefficients[index] = weightedCoefficients(
        expansion.integrands[tenor].segments[index],
        factors,
      );
      series[tenor].gains[index] = SAFETY * gain;
    });
  }
  return series;
}

/** The stencil's derivative of K at the solution's nodes, for each segment that was kept. */
function slopesAt(
  { integrands }: Expansion,
  { nodes, horizon, kept }: NodeSolution,
  stencil: Stencil,
): number[][] {
  const tenors = kept.map(({ tenor }) => tenor);
  const terms = stencil.map(({ transform }) => cumulantsAt(transform, nodes, horizon, tenors));
  return kept.map(({ tenor, index }, i) => {
    const { cumulants } = integrands[tenor].segments[index];
    const slopes = terms[0][i];
    for (let j = 0; j < 2 * ORDER; j++) {
      let sum = 0;
      for (let term = 0; term < terms.length; term++)
        sum += stencil[term].weight * (terms[term][i][j] - cumulants[j]);
      slopes[j] = sum;
    }
    return slopes;
  });
}

function invertOnLine(
  transform: Transform,
  layout: Layout,
  problem: Problem,
  line: number,
  tenors: number[],
  members: number[][],
  out: Integrals[],
): void {
  const { kernels, growth, pole = 1, tolerance = DEFAULT_TOLERANCE } = problem;
  const strikes = members.map((indices) => strikesAt(layout, indices));
  const ks = strikes.map((own) => own.ks);
  const expansion = expand(transform, {
    line,
    tenors: new Float64Array(tenors),
    strikes,
    start: layout.start,
    // The reference kernel has every kernel's poles, and grows as fast as any.
    kernel: (z) => {
      const lift = new Complex(1 + z.re / CORNER_FREQUENCY, z.im / CORNER_FREQUENCY);
      let kernel = z.times(z.minus(pole)).inverse();
      for (let power = -2; power < growth; power++) kernel = kernel.times(lift);
      return kernel;
    },
    firstWidth: Math.min(line, Math.abs(pole - line)),
    logScale: 0,
    tolerance,
  });
  const series = kernels.map((kernel) => seriesOf(expansion, kernel));
  expansion.integrands.forEach((integrand, tenor) => {
    const integrals = integrate(
      integrand,
      series.map((byTenor) => byTenor[tenor].coefficients),
      ks[tenor],
    );
    const scales = ks[tenor].map((k) => exp(-line * k));
    out.forEach(({ values, errors, cutOffs }, j) => {
      const { gains } = series[j][tenor];
      const shared = integrationError(integrand, strikes[tenor], gains);
      // One strike at a singular point must not cost the others their accuracy.
      const isShared = shared < SHARED_ERROR_TOLERANCES * (problem.tolerance ?? DEFAULT_SHARED_TOLERANCE);
      const cutOff = integrand.cutOff && (integrand.cutOff * (gains.at(-1) ?? Infinity)) / SAFETY;
      const indices = members[tenor];
      for (let i = 0; i < indices.length; i++) {
        values[indices[i]] = scales[i] * integrals[j][i];
        errors[indices[i]] =
          scales[i] * (isShared ? shared : integrationError(integrand, strikesOf([ks[tenor][i]]), gains));
        if (cutOff !== 0) cutOffs[indices[i]] = scales[i] * cutOff;
      }
    });

    const invertAgain = (indices: number[], how: Problem): void =>
      invertOnLine(transform, layout, how, line, [tenors[tenor]], [indices], out);
    const heldBack = members[tenor].filter((index) => isHeldBack(integrand, layout.ks[index], tolerance));
    const crowding = integrand.segments.length / SHARING_SEGMENTS;
    if (heldBack.length > 0 && heldBack.length < members[tenor].length) {
      invertAgain(heldBack, problem);
    } else if (crowding > 1 && problem.tolerance === undefined && integrand.tail <= tolerance) {
      // Narrow jumps can need hundreds of segments, whose errors add up to more than the promise.
      const missed = members[tenor].filter((index) =>
        out.some(({ errors }) => errors[index] > PROMISED_ERROR),
      );
      if (missed.length > 0) invertAgain(missed, { ...problem, tolerance: tolerance / crowding });
    }
  });
}

/** Each kernel's integral for each option of the layout. */
export function invert(transform: Transform, layout: Layout, problem: Problem): Integrals[] {
  const empty = (): Float64Array => new Float64Array(layout.ks.length);
  const out = problem.kernels.map(() => ({ values: empty(), errors: empty(), cutOffs: empty() }));
  const byLine = new Map<number, { tenors: number[]; members: number[][] }>();
  layout.members.forEach((indices, tenor) => {
    for (const index of indices) {
      const line = lineFor(layout.ks[index], problem);
      let group = byLine.get(line);
      if (!group) byLine.set(line, (group = { tenors: [], members: [] }));
      if (group.tenors.at(-1) !== layout.tenors[tenor])
        group.members[group.tenors.push(layout.tenors[tenor]) - 1] = [];
      group.members[group.members.length - 1].push(index);
    }
  });
  for (const [line, { tenors, members }] of byLine) {
    for (let first = 0; first < tenors.length; first += TENORS_AT_ONCE) {
      const end = first + TENORS_AT_ONCE;
      invertOnLine(
        transform,
        layout,
        problem,
        line,
        tenors.slice(first, end),
        members.slice(first, end),
        out,
      );
    }
  }
  return out;
}
