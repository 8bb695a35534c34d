/** What `expand` is asked for, and what it gives. */
import type { Complex } from "../../../math/complex/complex.js";
import type { Horizon, Transform } from "../../../models/transform.js";
import type { KernelFunction } from "./nodes.js";
import type { Segment, Strikes } from "./segment.js";
import type { SegmentMemory } from "./segment-memory.js";

/** A line of integration, z = line + iu, and the integrals that are wanted along it. */
export interface Contour {
  /** Re z. */
  readonly line: number;
  /** The lengths of the options' lives in years, ascending. */
  readonly tenors: Float64Array;
  /** For each tenor, the log-strikes that it will be integrated against. */
  readonly strikes: readonly Strikes[];
  /** When those lives begin: 0 but for forward starts. */
  readonly start: number;
  readonly kernel: KernelFunction;
  /** Half the first segment's width: about the distance from the line to the kernel's nearest pole. */
  readonly firstWidth: number;
  /** Subtracted from K, so that exp(K) does not overflow on a line far from ½. */
  readonly logScale: number;
  /** The error allowed on each segment. */
  readonly tolerance: number;
  /** For a single tenor, the segments that earlier expansions made. */
  readonly memory?: SegmentMemory;
}

/** The integrand of one maturity, as one polynomial on each segment of the line. */
export interface Integrand {
  readonly segments: Segment[];
  /** A bound on the integral past the last segment; infinite where the expansion failed. */
  tail: number;
  /** Whether the last segment's polynomial stands for the rest of the line too. */
  isOpenEnded: boolean;
  /** Where |exp K| grows again and the segments stop at its minimum, about how much that leaves out. */
  cutOff: number;
}

/** One solution of the model at a segment's nodes. A derivative solves a bumped model at the same nodes. */
export interface NodeSolution {
  readonly nodes: readonly Complex[];
  readonly horizon: Horizon;
  /** The segments that were made from it, each as `integrands[tenor].segments[index]`. */
  readonly kept: { readonly tenor: number; readonly index: number }[];
}

export interface Expansion {
  readonly transform: Transform;
  readonly contour: Contour;
  /** One for each of the contour's tenors. */
  readonly integrands: readonly Integrand[];
  readonly solutions: readonly NodeSolution[];
}
