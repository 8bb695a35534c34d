/** A segment's Gauss–Legendre nodes on the line, and the values of the kernel and of K at them. */
import { cachedByValue } from "../../../common/cache.js";
import { Complex, scratchArray } from "../../../math/complex/complex.js";
import { NODES, ORDER } from "../../../math/quadrature/legendre.js";
import type { Horizon, Transform } from "../../../models/transform.js";
import { nodeArray } from "./segment.js";

/** The transform of a payoff, which multiplies exp(K(z)) under the integral. */
export type KernelFunction = (z: Complex) => Complex;

export interface Nodes {
  readonly centre: number;
  readonly halfWidth: number;
  readonly points: readonly Complex[];
  readonly kernelValues: readonly Complex[];
}

/** Re z = ½ lies inside every model's strip, because E[S⁰] and E[S¹] are both finite. */
export const CENTRAL_LINE = 0.5;

/** 1/(z(z − 1)), for calls and puts. */
export function vanillaKernel(z: Complex): Complex {
  return z.times(z.minus(1)).inverse();
}

/** How many left ends are remembered, and how many right ends for each. Only splitting makes more than a few. */
const MOST_LEFT_ENDS = 256;
const MOST_RIGHT_ENDS = 8;

/** Nearly all pricing is on the same few segments of the central line. */
const centralNodes = cachedByValue(MOST_LEFT_ENDS, (left: number) =>
  cachedByValue(MOST_RIGHT_ENDS, (right: number) => createNodes(CENTRAL_LINE, left, right, vanillaKernel)),
);

/** The nodes of the segment from u = `left` to `right`. */
export function nodesOn(line: number, left: number, right: number, kernel: KernelFunction): Nodes {
  const isCentral = line === CENTRAL_LINE && kernel === vanillaKernel;
  return isCentral ? centralNodes(left)(right) : createNodes(line, left, right, kernel);
}

function createNodes(line: number, left: number, right: number, kernel: KernelFunction): Nodes {
  const centre = (left + right) / 2;
  const halfWidth = (right - left) / 2;
  const points: Complex[] = [];
  for (let node = 0; node < ORDER; node++) points.push(new Complex(line, centre + halfWidth * NODES[node]));
  return { centre, halfWidth, points, kernelValues: points.map(kernel) };
}

/** The most that K may be off by, however small the integrand is. */
export const LOOSEST_SOLVER_TOLERANCE = 1e-6;

const scratch = scratchArray();

/**
 * Evaluates the model. For each wanted position in `horizon.times`, gives K at the nodes, with real and imaginary
 * parts alternating.
 */
export function cumulantsAt(
  transform: Transform,
  nodes: readonly Complex[],
  horizon: Horizon,
  wanted: readonly number[],
): number[][] {
  // A cheap model is asked for the times in between too, which costs less than making a shorter list.
  if (transform.isCostly && wanted.length < horizon.count) {
    const times = Float64Array.from(wanted, (tenor) => horizon.times[tenor]);
    return cumulantsAt(transform, nodes, { ...horizon, times, count: times.length }, [...times.keys()]);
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
