/** The nodes and weights of the American pricer. They are in units of the maturity, so all options share them. */
import { gaussLegendre } from "../../../math/quadrature/legendre.js";

/**
 * A rule for an integral over the time s from now, up to the time τ that is left. It is Gauss–Legendre in θ, with
 * s = τ·sin²θ, which removes the square roots at both ends.
 */
interface Rule {
  /** √(s/τ). */
  readonly roots: Float64Array;
  /** ds/τ. */
  readonly weights: Float64Array;
  /** For each τ and each s, the weights of the nodes in the boundary's value at τ − s. */
  readonly interpolation: Float64Array;
}

export interface Scheme {
  /** √(τ/maturity), rising to 1. The node at expiry is left out, as the boundary is known there. */
  readonly nodes: Float64Array;
  readonly boundaryRule: Rule;
  readonly priceRule: Rule;
  /** The iteration stops when a sweep would move the price by about this share of the strike. */
  readonly tolerance: number;
  /** A move of the boundary counts for more in a narrow distribution, so under this deviation the tolerance shrinks. */
  readonly narrowDeviation: number;
}

/**
 * "fine" is good to 1e-6 of the spot. "quick" is for market quotes, whose ticks are far coarser, and "finest" for
 * Greeks, which are differences of prices.
 */
export type Accuracy = "finest" | "fine" | "quick";

const SIZES = {
  quick: { nodes: 5, boundaryPoints: 6, pricePoints: 14, tolerance: 4e-6, narrowDeviation: 0 },
  fine: { nodes: 8, boundaryPoints: 10, pricePoints: 40, tolerance: 1e-7, narrowDeviation: 0.3 },
  stiff: { nodes: 13, boundaryPoints: 20, pricePoints: 128, tolerance: 1e-7, narrowDeviation: 0.3 },
  extreme: { nodes: 24, boundaryPoints: 40, pricePoints: 200, tolerance: 1e-8, narrowDeviation: 0.3 },
};

/** The weight of each node in the polynomial that passes through the nodes and is 0 at 0. */
function lagrangeWeights(nodes: Float64Array, x: number): number[] {
  return Array.from(nodes, (own) =>
    nodes.reduce(
      (product, other) => (other === own ? product : (product * (x - other)) / (own - other)),
      x / own,
    ),
  );
}

function ruleOf(points: number, nodes: Float64Array, rootTaus: readonly number[]): Rule {
  const legendre = gaussLegendre(points);
  const angles = legendre.nodes.map((x) => (Math.PI / 4) * (1 + x));
  return {
    roots: angles.map(Math.sin),
    weights: angles.map((angle, k) => (Math.PI / 4) * legendre.weights[k] * Math.sin(2 * angle)),
    interpolation: Float64Array.from(
      rootTaus.flatMap((rootTau) =>
        [...angles].flatMap((angle) => lagrangeWeights(nodes, rootTau * Math.cos(angle))),
      ),
    ),
  };
}

const built: Partial<Record<keyof typeof SIZES, Scheme>> = {};

export function schemeOf(name: keyof typeof SIZES): Scheme {
  if (built[name]) return built[name];
  const { nodes: count, boundaryPoints, pricePoints, tolerance, narrowDeviation } = SIZES[name];
  const nodes = Float64Array.from(
    { length: count },
    (_, i) => (1 - Math.cos((Math.PI * (i + 1)) / count)) / 2,
  );
  return (built[name] = {
    nodes,
    boundaryRule: ruleOf(boundaryPoints, nodes, [...nodes]),
    priceRule: ruleOf(pricePoints, nodes, [1]),
    tolerance,
    narrowDeviation,
  });
}
