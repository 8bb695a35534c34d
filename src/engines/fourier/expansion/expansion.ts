/**
 * Expands the integrand exp(K(z))·kernel(z), along the line z = line + iu with u ≥ 0, in piecewise polynomials.
 *
 * The line is cut into segments, working outwards from u = 0. Each is at least as wide as all before it, and is
 * split where its polynomial misses the tolerance. A maturity stops once the rest of its line is negligible.
 * All maturities share the nodes, so one solution of the model's equations serves them all.
 *
 * Throughout, `tenor` is a position in `contour.tenors`.
 */
import { Complex } from "../../../math/complex/complex.js";
import { ORDER } from "../../../math/quadrature/legendre.js";
import { clamp } from "../../../math/statistics.js";
import { FULL_PRECISION, type Horizon, type Transform } from "../../../models/transform.js";
import type { Contour, Expansion, Integrand, NodeSolution } from "./contour.js";
import { cumulantsAt, LOOSEST_SOLVER_TOLERANCE, type Nodes, nodesOn } from "./nodes.js";
import { FirstMinimum } from "./regrowth.js";
import { mayHidePeak, rippleError } from "./revivals.js";
import {
  createSegment,
  fastestRate,
  NEGLIGIBLE,
  type Segment,
  segmentError,
  slowestTurn,
} from "./segment.js";

/** More tenors in one expansion would share little else, and hold all their segments in memory at once. */
export const TENORS_AT_ONCE = 256;

/** These two bound the work on a transform that never becomes smooth, or never decays. */
const MOST_SEGMENTS = 3000;
const HIGHEST_FREQUENCY = 1e17;

/** An error of up to this many times a segment's rounding noise would not shrink if the segment were split. */
const NOISE_MARGIN = 4;

/** Re K is at most the contour's `logScale`. This much more cannot be the solver's error. */
const BLOWN_UP = 5;

/** The integrand is nearly flat while Re K falls by no more than this over a segment. */
const GENTLE_FALL = 0.6;
/** It hardly oscillates while no strike's phase has moved by more than this many radians since u = 0. */
const GENTLE_TURN = 2;

/** From this many radians over half a segment, the rest of the line follows from the segment's polynomial. */
const OPEN_ENDED_FROM = 150;
/** A strike that turns this far on the last segment could have finished a few segments earlier. */
const HELD_BACK_FROM = 8 * OPEN_ENDED_FROM;
/** A phase whose slope is still changing needs this many more radians for each radian of that change. */
const SLOPE_CHANGE_MARGIN = 50;
/** A segment whose half-width is under this share of its frequency is too short to extrapolate from. */
const NARROWEST_OPEN_END = 1 / 16;
/** An envelope more than this many times the integrand means that a revival may lie ahead. */
const REVIVAL_RATIO = 1.01;

/** The share of a segment's tolerance that the solver of the model's equations may use up. */
const SOLVER_SHARE = 0.01;

/** The integrand of every tenor of the contour, ready for `integrate`. */
export function expand(transform: Transform, contour: Contour): Expansion {
  return new ExpansionBuilder(transform, contour).build();
}

/**
 * A strike at a singular point of the density never oscillates, and so keeps the line from being finished for every
 * strike that shares it. This tells whether the integrand was left unfinished although the strike k oscillates fast
 * enough, so that k should be integrated apart from such strikes.
 */
export function isHeldBack({ segments, tail }: Integrand, k: number, tolerance: number): boolean {
  const last = segments.at(-1);
  return tail > tolerance && !!last && last.halfWidth * Math.abs(last.slope - k) > HELD_BACK_FROM;
}

class ExpansionBuilder {
  private readonly integrands: readonly Integrand[];
  private readonly solutions: NodeSolution[] = [];
  private readonly segmentsTried: number[];

  constructor(
    private readonly transform: Transform,
    private readonly contour: Contour,
  ) {
    this.integrands = contour.strikes.map(() => ({
      segments: [],
      tail: Infinity,
      isOpenEnded: false,
      cutOff: 0,
    }));
    this.segmentsTried = this.integrands.map(() => 0);
  }

  build(): Expansion {
    const { transform, contour, integrands, solutions } = this;
    const minima = transform.mayRegrow
      ? Array.from(contour.tenors, (time) => new FirstMinimum(transform, contour.line, time, contour.start))
      : undefined;

    let unfinished = integrands.map((_, tenor) => tenor);
    let left = 0;
    let right = 2 * contour.firstWidth;
    while (unfinished.length > 0) {
      if (minima)
        unfinished = unfinished.filter((tenor) => !this.finishAtMinimum(minima[tenor], tenor, left, right));
      // A tenor that cannot be covered drops out here with an infinite tail, and so gives no price.
      const covered = this.cover(left, right, unfinished);
      const ceilings = this.envelopeAt(right, covered);
      unfinished = covered.filter((tenor, i) => !this.finishAt(right, tenor, ceilings?.[i] ?? 0));
      left = right;
      right *= this.isGentleAt(left, unfinished) ? 4 : 2;
    }
    return { transform, contour, integrands, solutions };
  }

  /** Covers [left, right] with one segment or, by splitting, several. Returns the tenors for which that worked. */
  private cover(left: number, right: number, wanted: number[]): number[] {
    if (wanted.length === 0) return wanted;
    const nodes = nodesOn(this.contour.line, left, right, this.contour.kernel);
    const ceilings = this.envelopeAt(left, wanted);
    const horizon = this.horizonFor(wanted, this.solverTolerance(wanted, nodes.halfWidth, ceilings));
    const segments = this.segmentsAt(nodes, horizon, wanted);

    const solution: NodeSolution = { nodes: nodes.points, horizon, kept: [] };
    const covered: number[] = [];
    const missed: number[] = [];
    for (let i = 0; i < wanted.length; i++) {
      const tenor = wanted[i];
      const segment = segments[i];
      if (!Number.isFinite(segment.error) || ++this.segmentsTried[tenor] > MOST_SEGMENTS) continue;
      if (this.hasBlownUp(segment)) continue;
      if (this.needsSplitting(segment, tenor, ceilings?.[i])) {
        missed.push(tenor);
      } else {
        solution.kept.push({ tenor, index: this.integrands[tenor].segments.push(segment) - 1 });
        covered.push(tenor);
      }
    }
    if (covered.length > 0) this.solutions.push(solution);
    if (missed.length === 0) return covered;

    // [u, 4u] splits at 2u, into the two segments that plain doubling would have made. Any other is halved.
    const cut = right === 4 * left ? 2 * left : nodes.centre;
    const coveredToCut = this.cover(left, cut, missed);
    return covered.concat(this.cover(cut, right, coveredToCut)).sort((a, b) => a - b);
  }

  /** Solves the model at the nodes and fits each tenor's polynomial, unless an earlier call has done so. */
  private segmentsAt(nodes: Nodes, horizon: Horizon, wanted: readonly number[]): Segment[] {
    const { logScale, memory } = this.contour;
    const known = memory?.get(nodes);
    if (known?.tolerance === horizon.tolerance) return [known.segment];
    const { centre, halfWidth, points, kernelValues } = nodes;
    const segments = cumulantsAt(this.transform, points, horizon, wanted).map((cumulants) =>
      createSegment(centre, halfWidth, cumulants, kernelValues, logScale),
    );
    if (this.transform.envelope) for (const segment of segments) segment.ripple = rippleError(segment);
    memory?.set(nodes, { tolerance: horizon.tolerance, segment: segments[0] });
    return segments;
  }

  /**
   * No distribution's |exp K| exceeds its value at u = 0, but that of a formula which is not a true process can grow
   * without bound. Once its rounding alone is over the tolerance, no more work can give a price.
   */
  private hasBlownUp({ cumulants, noise }: Segment): boolean {
    return noise > this.contour.tolerance && cumulants[2 * ORDER - 2] > this.contour.logScale + BLOWN_UP;
  }

  /** Whether the polynomial misses the tolerance at some strike, or a ripple or a peak may lie between its nodes. */
  private needsSplitting(segment: Segment, tenor: number, ceiling: number | undefined): boolean {
    const { strikes, tolerance } = this.contour;
    const allowed = tolerance + NOISE_MARGIN * segment.noise;
    const isInaccurate =
      segment.ripple > allowed ||
      (segment.error > allowed && segmentError(segment, strikes[tenor]) > tolerance);
    return isInaccurate || (ceiling !== undefined && mayHidePeak(segment, ceiling, tolerance));
  }

  /** Finishes the tenor at `right` if the rest of its line is negligible or has a closed form. Returns whether it did. */
  private finishAt(right: number, tenor: number, ceiling: number): boolean {
    const integrand = this.integrands[tenor];
    const last = integrand.segments[integrand.segments.length - 1];
    const tail = tailBeyond(right, Math.max(last.endSize, ceiling));
    if (tail < NEGLIGIBLE * this.contour.tolerance || right > HIGHEST_FREQUENCY) {
      integrand.tail = tail;
      return true;
    }
    if (!this.canExtrapolate(right, tenor, ceiling)) return false;
    integrand.isOpenEnded = true;
    integrand.tail = ceiling > 0 ? last.error : 0;
    return true;
  }

  /**
   * Whether the last segment's polynomial can stand for the rest of the line. Every strike must oscillate so fast
   * that what lies further out cancels. So no peak may lie ahead, and the slope of Im K must have settled, since
   * the oscillation stops wherever that slope equals a log-strike.
   */
  private canExtrapolate(right: number, tenor: number, ceiling: number): boolean {
    const { segments } = this.integrands[tenor];
    const last = segments[segments.length - 1];
    if (this.transform.mayRegrow || ceiling > REVIVAL_RATIO * last.endSize) return false;
    if (segments.length < 2 || last.halfWidth < NARROWEST_OPEN_END * right) return false;
    const slopeChange = last.halfWidth * Math.abs(last.slope - segments[segments.length - 2].slope);
    return (
      slowestTurn(last, this.contour.strikes[tenor]) > OPEN_ENDED_FROM + SLOPE_CHANGE_MARGIN * slopeChange
    );
  }

  /** Finishes the tenor at the minimum of its |exp K|, if that lies in [left, right]. Returns whether it did. */
  private finishAtMinimum(minimum: FirstMinimum, tenor: number, left: number, right: number): boolean {
    const { line, kernel, logScale, tolerance } = this.contour;
    const tailAt = (u: number, level: number): number =>
      tailBeyond(u, Math.exp(level - logScale) * kernel(new Complex(line, u)).abs());
    const end = minimum.within(left, right, (u, level) => tailAt(u, level) > NEGLIGIBLE * tolerance);
    if (end === undefined) return false;

    const integrand = this.integrands[tenor];
    integrand.cutOff = end > 0 ? tailAt(end, minimum.lowest) : Infinity;
    if (end === left || this.cover(left, end, [tenor]).length > 0) integrand.tail = 0;
    return true;
  }

  /** Whether every integrand is so flat, and oscillates so little, that the next segment can be a wide one. */
  private isGentleAt(u: number, wanted: readonly number[]): boolean {
    for (const tenor of wanted) {
      const { slope, cumulants } = this.integrands[tenor].segments.at(-1)!;
      const fall = cumulants[0] - cumulants[2 * ORDER - 2];
      if (fall > GENTLE_FALL || u * fastestRate(slope, this.contour.strikes[tenor]) > GENTLE_TURN)
        return false;
    }
    return true;
  }

  /** The error allowed in K on the next segment. Where the integrand is already small, K needs fewer digits. */
  private solverTolerance(
    wanted: readonly number[],
    halfWidth: number,
    ceilings?: readonly number[],
  ): number {
    let size = ceilings ? Math.max(...ceilings) : 0;
    for (const tenor of wanted)
      size = Math.max(size, this.integrands[tenor].segments.at(-1)?.endSize ?? 1 / halfWidth);
    const allowed = (SOLVER_SHARE * this.contour.tolerance) / (size * halfWidth);
    return clamp(allowed, FULL_PRECISION, LOOSEST_SOLVER_TOLERANCE);
  }

  /** Asks the model for every tenor up to the last that is wanted. */
  private horizonFor(wanted: readonly number[], tolerance: number): Horizon {
    const { tenors, start } = this.contour;
    return { times: tenors, count: wanted[wanted.length - 1] + 1, start, tolerance };
  }

  /** For a transform that can revive, each tenor's ceiling: a bound on |integrand| from u on. */
  private envelopeAt(u: number, wanted: readonly number[]): number[] | undefined {
    const { envelope } = this.transform;
    if (!envelope || wanted.length === 0) return undefined;
    const { line, kernel, logScale } = this.contour;
    const z = new Complex(line, u);
    const kernelSize = kernel(z).abs();
    return cumulantsAt(envelope, [z], this.horizonFor(wanted, LOOSEST_SOLVER_TOLERANCE), wanted).map(
      ([re]) => Math.exp(re - logScale) * kernelSize,
    );
  }
}

/** (1/π)∫|integrand| from u on, for an integrand that has this size at u and falls at least as fast as 1/u². */
function tailBeyond(u: number, size: number): number {
  return (size * u) / Math.PI;
}
