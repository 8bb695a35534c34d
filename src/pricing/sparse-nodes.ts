/**
 * K is far smoother than its exponential, and a fit needs few digits of its derivatives. So a model that is
 * costly to solve is bumped at a few of a panel's nodes, and the change in K is interpolated to the rest.
 */
import { NODES, ORDER } from "../math/legendre.js";
import { nodeArray, type Panel } from "./panel.js";

export class SparseNodes {
  /** For each of the panel's nodes, the Lagrange weights of the chosen ones. */
  private readonly weights: readonly (readonly number[])[];

  constructor(readonly chosen: readonly number[]) {
    this.weights = Array.from(NODES, (x) =>
      chosen.map((own) =>
        chosen.reduce(
          (weight, other) =>
            other === own ? weight : (weight * (x - NODES[other])) / (NODES[own] - NODES[other]),
          1,
        ),
      ),
    );
  }

  /** The change from the panel's K, at every node, given K at the chosen ones. */
  changeFrom({ cumulants }: Panel, bumped: readonly number[]): number[] {
    return this.spread((i, part) => bumped[2 * i + part] - cumulants[2 * this.chosen[i] + part]);
  }

  /** What interpolating K itself would cost the panel's integral. */
  errorOn({ cumulants, size, halfWidth }: Panel): number {
    const interpolated = this.spread((i, part) => cumulants[2 * this.chosen[i] + part]);
    return size * halfWidth * Math.max(...interpolated.map((value, j) => Math.abs(value - cumulants[j])));
  }

  /** `valueAt` gives the real (0) or imaginary (1) part at the ith chosen node. */
  private spread(valueAt: (i: number, part: number) => number): number[] {
    const values = nodeArray().fill(0);
    for (let i = 0; i < this.chosen.length; i++) {
      const [re, im] = [valueAt(i, 0), valueAt(i, 1)];
      for (let node = 0; node < ORDER; node++) {
        values[2 * node] += this.weights[node][i] * re;
        values[2 * node + 1] += this.weights[node][i] * im;
      }
    }
    return values;
  }
}

/** Fewest first. Each set is the nearest to Chebyshev's points. */
const CANDIDATES = [3, 4, 5, 6, 8, 10].map(
  (count) =>
    new SparseNodes(Array.from({ length: count }, (_, i) => Math.floor((ORDER * (i + 0.5)) / count))),
);

/** The fewest nodes that serve all these panels, if some fewer than all do. */
export function sparseNodesFor(panels: readonly Panel[], tolerance: number): SparseNodes | undefined {
  return CANDIDATES.find((nodes) => panels.every((panel) => nodes.errorOn(panel) <= tolerance));
}
