/** One stretch of the integration line, for one maturity: the integrand as a short Legendre series. */
import type { Complex } from "../math/complex.js";
import { exp } from "../math/elementary.js";
import { fourierCoefficients, NODES, ORDER } from "../math/legendre.js";
import { phasor } from "../math/phasor.js";

export interface Panel {
  readonly centre: number;
  readonly halfWidth: number;
  /** The mean slope of Im K. That much of the oscillation is taken out here, and integrated exactly later. */
  readonly slope: number;
  /** K, and what remains of the integrand, at the nodes; real and imaginary parts alternate. */
  readonly cumulants: number[];
  readonly values: number[];
  readonly coefficients: number[];
  /** The largest |integrand| on the panel, and on its last few nodes. */
  readonly size: number;
  readonly endSize: number;
  /** What cutting the series short may cost any strike. */
  readonly error: number;
  /** The same for a strike that barely oscillates here, where Gauss's rule has twice the series' degree. */
  readonly calmError: number;
  /** What rounding costs, which no splitting can mend. */
  readonly noise: number;
}

const BLANK: readonly number[] = Array.from({ length: 2 * ORDER }, () => NaN);

/** Room for a complex number at each node. Plain arrays are far cheaper to make than typed ones. */
export function nodeArray(): number[] {
  return BLANK.slice();
}

function pairSize(coefficients: number[], first: number): number {
  let sum = 0;
  for (let i = 2 * first; i < 2 * first + 4; i++) sum += Math.abs(coefficients[i]);
  return sum;
}

/** The panel of exp(K − logScale)·kernel/π. */
export function createPanel(
  centre: number,
  halfWidth: number,
  cumulants: number[],
  kernel: readonly Complex[],
  logScale: number,
): Panel {
  const turn = (cumulants[2 * ORDER - 1] - cumulants[1]) / (NODES[ORDER - 1] - NODES[0]);
  const values = nodeArray();
  let size = 0;
  let endSize = 0;
  let noise = 0;
  for (let node = 0; node < ORDER; node++) {
    const modulus = exp(cumulants[2 * node] - logScale);
    phasor.turnTo(cumulants[2 * node + 1] - turn * NODES[node]);
    const { re, im } = kernel[node];
    values[2 * node] = modulus * (phasor.cos * re - phasor.sin * im);
    values[2 * node + 1] = modulus * (phasor.cos * im + phasor.sin * re);
    const nodeSize = modulus * (Math.abs(re) + Math.abs(im));
    size = Math.max(size, nodeSize);
    if (node >= ORDER - 3) endSize = Math.max(endSize, nodeSize);
    noise = Math.max(
      noise,
      nodeSize * (1 + Math.abs(cumulants[2 * node]) + Math.abs(cumulants[2 * node + 1])),
    );
  }

  const coefficients = nodeArray();
  fourierCoefficients(values, halfWidth / Math.PI, coefficients);
  // The next two coefficients are extrapolated from the last four; each meets a Bessel function under 0.1, twice.
  const last = pairSize(coefficients, ORDER - 2);
  const decay = last === 0 ? 0 : Math.min(1, last / pairSize(coefficients, ORDER - 4));
  const error = 0.2 * last * decay;
  return {
    centre,
    halfWidth,
    slope: turn / halfWidth,
    cumulants,
    values,
    coefficients,
    size,
    endSize,
    error,
    calmError: error * decay * decay * decay,
    noise: Number.EPSILON * halfWidth * noise,
  };
}

/** The fewest radians that any of the log-strikes turns through over half the panel. */
export function slowestTurn({ halfWidth, slope }: Panel, ks: readonly number[]): number {
  let nearest = Infinity;
  for (const k of ks) nearest = Math.min(nearest, Math.abs(slope - k));
  return halfWidth * nearest;
}

/** Past this many radians the Bessel functions fall like 1/ω, and the panel's errors with them. */
const DAMPED_FROM = 24;

/** The share of the panel's errors that reaches these log-strikes. */
export function damping(panel: Panel, ks: readonly number[]): number {
  return panel.halfWidth < DAMPED_FROM ? 1 : Math.min(1, DAMPED_FROM / slowestTurn(panel, ks));
}

const weighted = new Float64Array(2 * ORDER);

/** The coefficients of the panel's integrand times a complex factor at each node. */
export function weightedCoefficients({ values, halfWidth }: Panel, factors: ArrayLike<number>): number[] {
  for (let i = 0; i < 2 * ORDER; i += 2) {
    weighted[i] = values[i] * factors[i] - values[i + 1] * factors[i + 1];
    weighted[i + 1] = values[i] * factors[i + 1] + values[i + 1] * factors[i];
  }
  const coefficients = nodeArray();
  fourierCoefficients(weighted, halfWidth / Math.PI, coefficients);
  return coefficients;
}
