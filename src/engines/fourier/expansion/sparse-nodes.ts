/**
 * K is far smoother than its exponential, and a fit needs few digits of its derivatives. So a model is
 * bumped at a few of a segment's nodes, and the change in K is interpolated to the rest.
 */
import { NODES, ORDER } from "../../../math/quadrature/legendre.js";
import { nodeArray, type Segment } from "./segment.js";

/** Scratch: complex values at the chosen nodes, and at them all. */
const [known, interpolated] = [nodeArray(), nodeArray()];

class SparseNodes {
  /** For each of the segment's nodes, a row of the Lagrange weights of the chosen ones. */
  private readonly weights: Float64Array;

  constructor(readonly chosen: readonly number[]) {
    const rows = Array.from(NODES, (x) =>
      chosen.map((own) =>
        chosen.reduce(
          (weight, other) =>
            other === own ? weight : (weight * (x - NODES[other])) / (NODES[own] - NODES[other]),
          1,
        ),
      ),
    );
    this.weights = Float64Array.from(rows.flat());
  }

  /** (bumped K − K)/step at every node, given both at the chosen ones. The result lasts until the next call. */
  slopeFrom(unbumped: readonly number[], bumped: readonly number[], step: number): readonly number[] {
    for (let i = 0; i < 2 * this.chosen.length; i++) known[i] = (bumped[i] - unbumped[i]) * (1 / step);
    return this.chosen.length === ORDER ? known : this.interpolate();
  }

  /** The segment's K at the chosen nodes, written to `values`. */
  atChosen({ cumulants }: Segment, values: number[] = nodeArray()): number[] {
    for (let i = 0; i < this.chosen.length; i++) {
      values[2 * i] = cumulants[2 * this.chosen[i]];
      values[2 * i + 1] = cumulants[2 * this.chosen[i] + 1];
    }
    return values;
  }

  /** The error in the segment's integral if K itself were interpolated, as a guide to the error in its slope. */
  errorOn(segment: Segment): number {
    const { cumulants, size, halfWidth } = segment;
    this.atChosen(segment, known);
    this.interpolate();
    let worst = 0;
    for (let j = 0; j < 2 * ORDER; j++) worst = Math.max(worst, Math.abs(interpolated[j] - cumulants[j]));
    return size * halfWidth * worst;
  }

  private interpolate(): readonly number[] {
    const { weights } = this;
    const count = this.chosen.length;
    for (let node = 0; node < ORDER; node++) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < count; i++) {
        re += weights[node * count + i] * known[2 * i];
        im += weights[node * count + i] * known[2 * i + 1];
      }
      interpolated[2 * node] = re;
      interpolated[2 * node + 1] = im;
    }
    return interpolated;
  }
}

const ALL_NODES = new SparseNodes([...NODES.keys()]);

/** Fewest first. Each set is the nearest to Chebyshev's points. */
const CANDIDATES = [3, 4, 5, 6, 8, 10].map(
  (count) =>
    new SparseNodes(Array.from({ length: count }, (_, i) => Math.floor((ORDER * (i + 0.5)) / count))),
);

/** The fewest nodes that serve all these segments. */
export function sparseNodesFor(segments: readonly Segment[], tolerance: number): SparseNodes {
  return (
    CANDIDATES.find((nodes) => segments.every((segment) => nodes.errorOn(segment) <= tolerance)) ?? ALL_NODES
  );
}
