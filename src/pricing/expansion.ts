/**
 * Covers the line z = line + iu, u ≥ 0, with panels on which exp(K(z))·kernel(z) is a polynomial to within
 * tolerance. Panels double in width until the rest is negligible, and split where they miss. All maturities
 * share the nodes, so one solution of the model's equations serves them all.
 */
import { Complex, scratchArray } from "../math/complex.js";
import { NODES, ORDER } from "../math/legendre.js";
import { FULL_PRECISION, type Horizon, type Transform } from "../models/transform.js";
import { createPanel, damping, nodeArray, type Panel, slowestTurn, weightedCoefficients } from "./panel.js";
import { Trough } from "./regrowth.js";
import { mayHidePeak } from "./revivals.js";
import { ALL_NODES, type SparseNodes, sparseNodesFor } from "./sparse-nodes.js";

export interface Contour {
  readonly line: number;
  /** Ascending. */
  readonly tenors: Float64Array;
  /** For each tenor, the log-strikes that it will be integrated against. */
  readonly ks: readonly (readonly number[])[];
  readonly start: number;
  readonly kernel: (z: Complex) => Complex;
  /** About the distance from the line to the kernel's nearest pole. */
  readonly firstWidth: number;
  /** Taken off K, to keep exp(K) in range on a far line. */
  readonly logScale: number;
  /** The error allowed on each panel. */
  readonly tolerance: number;
}

/** The integrand of one maturity. */
export interface Integrand {
  readonly panels: Panel[];
  /** A bound on what lies past the last panel; infinite where the expansion failed. */
  tail: number;
  /** Whether the last panel's polynomial stands for the rest of the line too. */
  isOpenEnded: boolean;
  /** Where |exp K| grows again and the panels stop at its minimum, about how much that leaves out. */
  cutOff: number;
}

/** One solution of the model at a panel's nodes, and the panels that were kept from it. */
export interface Solution {
  readonly nodes: readonly Complex[];
  readonly horizon: Horizon;
  readonly kept: { readonly tenor: number; readonly index: number }[];
  /** The nodes at which a costly model is bumped, once that is known. */
  sparse?: SparseNodes;
}

/** More tenors in one expansion would share little else, and hold all their panels in memory at once. */
export const TENORS_AT_ONCE = 256;
const MOST_PANELS = 3000;
const HIGHEST_FREQUENCY = 1e17;
/** A tail under this share of a panel's tolerance is left out. */
const NEGLIGIBLE = 0.05;
/** The error allowed in interpolating K for a derivative, as a multiple of a panel's tolerance. */
const DERIVATIVE_SLACK = 2000;
/** From this many radians over half a panel, the rest of the line follows from the panel's polynomial. */
const OPEN_ENDED_FROM = 150;
/** The most that K may ever be off by. */
const ROUGHEST = 1e-6;
const scratch = scratchArray();

/** K at the nodes, for each of the wanted tenors. */
export function solveAt(
  transform: Transform,
  nodes: readonly Complex[],
  horizon: Horizon,
  wanted: readonly number[],
): number[][] {
  if (transform.isCostly && wanted.length < horizon.count) {
    const times = Float64Array.from(wanted, (tenor) => horizon.times[tenor]);
    return solveAt(transform, nodes, { ...horizon, times, count: times.length }, [...times.keys()]);
  }
  const out = scratch(horizon.count);
  const cumulants = wanted.map(nodeArray);
  for (let node = 0; node < nodes.length; node++) {
    out.fill(0, 0, horizon.count);
    transform.addCumulants(nodes[node], horizon, out);
    for (let i = 0; i < wanted.length; i++) {
      cumulants[i][2 * node] = out.re[wanted[i]];
      cumulants[i][2 * node + 1] = out.im[wanted[i]];
    }
  }
  return cumulants;
}

export class Expansion {
  readonly integrands: readonly Integrand[];
  readonly solutions: Solution[] = [];
  private panelsTried = 0;

  constructor(
    private readonly transform: Transform,
    readonly contour: Contour,
  ) {
    this.integrands = Array.from(contour.tenors, () => ({
      panels: [],
      tail: Infinity,
      isOpenEnded: false,
      cutOff: 0,
    }));
    const troughs = transform.mayRegrow
      ? Array.from(contour.tenors, (tenor) => new Trough(transform, contour.line, tenor, contour.start))
      : undefined;
    let open = this.integrands.map((_, tenor) => tenor);
    for (let left = 0, right = contour.firstWidth; open.length > 0; left = right, right *= 2) {
      if (troughs) open = open.filter((tenor) => !this.endsAtTrough(troughs[tenor], tenor, left, right));
      const covered = this.cover(left, right, open);
      const ceilings = this.envelopeAt(right, covered);
      open = covered.filter((tenor, i) => !this.endsAt(right, tenor, ceilings?.[i] ?? 0));
    }
  }

  /** The coefficients, by tenor and panel, of the integrand's derivative on the way to a model `step` away. */
  derivative(bumped: Transform, step: number): number[][][] {
    const derivative = this.integrands.map((): number[][] => []);
    for (const solution of this.solutions) {
      const { nodes, horizon, kept } = solution;
      const sparse = this.sparseNodesOf(solution);
      const cumulants = solveAt(
        bumped,
        sparse === ALL_NODES ? nodes : sparse.chosen.map((node) => nodes[node]),
        horizon,
        kept.map(({ tenor }) => tenor),
      );
      kept.forEach(({ tenor, index }, i) => {
        const panel = this.integrands[tenor].panels[index];
        derivative[tenor][index] = weightedCoefficients(panel, sparse.slopeFrom(panel, cumulants[i], step));
      });
    }
    return derivative;
  }

  private sparseNodesOf(solution: Solution): SparseNodes {
    if (!this.transform.isCostly) return ALL_NODES;
    const panels = (): Panel[] =>
      solution.kept.map(({ tenor, index }) => this.integrands[tenor].panels[index]);
    return (solution.sparse ??= sparseNodesFor(panels(), DERIVATIVE_SLACK * this.contour.tolerance));
  }

  /** Ends the tenor's panels at `right` if the rest is negligible, or oscillates too fast to matter. */
  private endsAt(right: number, tenor: number, ceiling: number): boolean {
    const integrand = this.integrands[tenor];
    const { panels } = integrand;
    const last = panels[panels.length - 1];
    // The integrand falls like 1/u² or faster, wherever this is small.
    const tail = (Math.max(last.endSize, ceiling) * right) / Math.PI;
    if (tail < NEGLIGIBLE * this.contour.tolerance || right > HIGHEST_FREQUENCY) {
      integrand.tail = tail;
      return true;
    }
    // No peak may be yet to come, and the slope must have settled so that no strike will ever match it.
    if (
      this.transform.mayRegrow ||
      ceiling > 1.01 * last.endSize ||
      last.halfWidth < right / 16 ||
      panels.length < 2
    )
      return false;
    const turn = slowestTurn(last, this.contour.ks[tenor]);
    const drift = last.halfWidth * Math.abs(last.slope - panels[panels.length - 2].slope);
    integrand.isOpenEnded = turn > OPEN_ENDED_FROM + 50 * drift;
    if (integrand.isOpenEnded) integrand.tail = ceiling > 0 ? last.error : 0;
    return integrand.isOpenEnded;
  }

  /** If the tenor's |exp K| has its minimum in [left, right], covers the line up to there. */
  private endsAtTrough(trough: Trough, tenor: number, left: number, right: number): boolean {
    const { line, kernel, logScale, tolerance } = this.contour;
    const restFrom = (u: number, level: number): number =>
      (Math.exp(level - logScale) * kernel(new Complex(line, u)).abs() * u) / Math.PI;
    const end = trough.within(left, right, (u, level) => restFrom(u, level) > NEGLIGIBLE * tolerance);
    if (end === undefined) return false;

    const integrand = this.integrands[tenor];
    integrand.cutOff = end > 0 ? restFrom(end, trough.lowest) : Infinity;
    if (end === left || this.cover(left, end, [tenor]).length > 0) integrand.tail = 0;
    return true;
  }

  /** Covers [left, right] for the wanted tenors, and returns those for which that worked. */
  private cover(left: number, right: number, wanted: number[]): number[] {
    if (wanted.length === 0 || ++this.panelsTried > MOST_PANELS) return [];
    const { line, ks, kernel, logScale, tolerance } = this.contour;
    const centre = (left + right) / 2;
    const halfWidth = (right - left) / 2;
    const nodes: Complex[] = [];
    for (let node = 0; node < ORDER; node++) nodes.push(new Complex(line, centre + halfWidth * NODES[node]));
    const weights = nodes.map(kernel);
    const ceilings = this.envelopeAt(left, wanted);
    const solution: Solution = { nodes, horizon: this.horizon(wanted, halfWidth, ceilings), kept: [] };
    const cumulants = solveAt(this.transform, nodes, solution.horizon, wanted);

    const covered: number[] = [];
    const missed: number[] = [];
    wanted.forEach((tenor, i) => {
      const panel = createPanel(centre, halfWidth, cumulants[i], weights, logScale);
      if (!Number.isFinite(panel.error)) return;
      const hidesPeak = ceilings && mayHidePeak(panel, ceilings[i], tolerance);
      const excess = panel.error - 4 * panel.noise;
      if (hidesPeak || (excess > tolerance && excess * damping(panel, ks[tenor]) > tolerance)) {
        missed.push(tenor);
      } else {
        solution.kept.push({ tenor, index: this.integrands[tenor].panels.push(panel) - 1 });
        covered.push(tenor);
      }
    });
    if (covered.length > 0) this.solutions.push(solution);
    if (missed.length === 0) return covered;
    return covered.concat(this.cover(centre, right, this.cover(left, centre, missed))).sort((a, b) => a - b);
  }

  /** Where the integrand is already small, K needs fewer digits. */
  private horizon(wanted: readonly number[], halfWidth: number, ceilings: readonly number[] = []): Horizon {
    const { tenors, start, tolerance } = this.contour;
    let size = Math.max(0, ...ceilings);
    for (const tenor of wanted)
      size = Math.max(size, this.integrands[tenor].panels.at(-1)?.endSize ?? 1 / halfWidth);
    const allowed = Math.min(Math.max((0.01 * tolerance) / (size * halfWidth), FULL_PRECISION), ROUGHEST);
    return { times: tenors, count: wanted[wanted.length - 1] + 1, start, tolerance: allowed };
  }

  /** For a transform that can revive, a bound on |integrand| from u on. */
  private envelopeAt(u: number, wanted: readonly number[]): number[] | undefined {
    const { envelope } = this.transform;
    if (!envelope || wanted.length === 0) return undefined;
    const { line, kernel, logScale } = this.contour;
    const z = new Complex(line, u);
    const weight = kernel(z).abs();
    return solveAt(envelope, [z], { ...this.horizon(wanted, 1), tolerance: ROUGHEST }, wanted).map(
      ([re]) => Math.exp(re - logScale) * weight,
    );
  }
}
