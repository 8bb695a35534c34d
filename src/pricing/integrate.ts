/** Integrates an expansion against each strike's oscillation exactly (Filon's method, with Legendre series). */
import { chebyshevCoefficients, chebyshevNode, chebyshevSum, nodesForBandwidth } from "../math/chebyshev.js";
import {
  besselSum,
  hankelSum,
  ORDER,
  RECURS_UPWARD_FROM,
  sphericalBessels,
  weightedSum,
} from "../math/legendre.js";
import { phasor } from "../math/phasor.js";
import type { Integrand } from "./expansion.js";
import { errorFor, type Panel, type Strikes, strikesOf } from "./panel.js";

/** One function's coefficients, panel by panel. */
export type Series = readonly (readonly number[])[];

const bessels = new Float64Array(ORDER);

function addPanel(
  { centre, halfWidth, slope }: Panel,
  p: number,
  series: readonly Series[],
  ks: readonly number[],
  sums: number[][],
): void {
  for (let i = 0; i < ks.length; i++) {
    const omega = halfWidth * (slope - ks[i]);
    phasor.turnTo(centre * ks[i]);
    const { cos, sin } = phasor;
    if (series.length === 1 && Math.abs(omega) >= RECURS_UPWARD_FROM) {
      sums[0][i] += besselSum(series[0][p], omega, cos, sin);
      continue;
    }
    sphericalBessels(omega, bessels);
    for (let j = 0; j < series.length; j++) sums[j][i] += weightedSum(series[j][p], bessels, cos, sin);
  }
}

/** One term of a Chebyshev sum costs about this share of one panel's integral. */
const TERM_COST = 0.02;
const MOST_NODES = 128;

/** The low panels' sum is band-limited in k. This finds how many of them are cheaper to interpolate. */
function interpolationPlan(
  panels: readonly Panel[],
  end: number,
  strikes: number,
  halfRange: number,
): { low: number; nodes: number } {
  let best = { low: 0, nodes: 0 };
  let bestSaving = 0;
  for (let low = 1; low <= end && halfRange > 0; low++) {
    const nodes = nodesForBandwidth((panels[low - 1].centre + panels[low - 1].halfWidth) * halfRange);
    if (nodes >= Math.min(strikes, MOST_NODES)) break;
    const saving = low * (strikes - nodes) - TERM_COST * nodes * (strikes + nodes / 2) - 10;
    if (saving > bestSaving) [best, bestSaving] = [{ low, nodes }, saving];
  }
  return best;
}

/** A copy is quicker to make than a new array, and keeps its numbers unboxed. */
function zerosLike(ks: readonly number[]): number[] {
  const zeros = ks.slice();
  for (let i = 0; i < zeros.length; i++) zeros[i] = -0;
  return zeros;
}

/** The integrals over the first `end` panels. */
function overPanels(
  panels: readonly Panel[],
  series: readonly Series[],
  ks: readonly number[],
  end: number,
): number[][] {
  const { least, greatest } = strikesOf(ks);
  const middle = (least + greatest) / 2;
  const halfRange = (greatest - least) / 2;
  const { low, nodes } = interpolationPlan(panels, end, ks.length, halfRange);

  const sums = series.map(() => zerosLike(ks));
  if (low > 0) {
    const grid: number[] = [];
    for (let i = 0; i < nodes; i++) grid.push(middle + halfRange * chebyshevNode(nodes, i));
    overPanels(panels, series, grid, low).forEach((values, j) => {
      const coefficients = chebyshevCoefficients(values);
      for (let i = 0; i < ks.length; i++)
        sums[j][i] = chebyshevSum(coefficients, (ks[i] - middle) / halfRange);
    });
  }
  for (let p = low; p < end; p++) addPanel(panels[p], p, series, ks, sums);
  return sums;
}

/** For each function f in `series` and each k: (1/π)∫₀^∞ Re[f(u)·e^{−iuk}] du. */
export function integrate(
  { panels, isOpenEnded }: Integrand,
  series: readonly Series[],
  ks: readonly number[],
): number[][] {
  if (!isOpenEnded) return overPanels(panels, series, ks, panels.length);
  const last = panels.length - 1;
  const sums = overPanels(panels, series, ks, last);
  const { centre, halfWidth, slope } = panels[last];
  ks.forEach((k, i) => {
    phasor.turnTo(centre * k);
    const { cos, sin } = phasor;
    series.forEach(
      (coefficients, j) => (sums[j][i] += hankelSum(coefficients[last], halfWidth * (slope - k), cos, sin)),
    );
  });
  return sums;
}

/** Rounding in the sums, as a share of the integral of |f|. */
const ROUNDING = 4e-15;

/** An estimate, on the safe side, of the integral's error at any of the log-strikes. `gains` scale each panel's. */
export function integrationError(
  { panels, tail }: Integrand,
  strikes: Strikes,
  gains?: readonly number[],
): number {
  let sum = tail * (gains?.at(-1) ?? 1);
  for (let p = 0; p < panels.length; p++) {
    const { halfWidth, size, noise } = panels[p];
    sum += errorFor(panels[p], strikes, noise + (ROUNDING * size * halfWidth) / Math.PI) * (gains?.[p] ?? 1);
  }
  return sum;
}
