/** Integrates an expansion against each strike's oscillation exactly (Filon's method, with Legendre series). */
import { chebyshevCoefficients, chebyshevNode, chebyshevSum, nodesForBandwidth } from "../math/chebyshev.js";
import {
  addWeightedSums,
  besselSum,
  calmSeries,
  hankelSum,
  ORDER,
  RECURS_UPWARD_FROM,
  sphericalBessels,
} from "../math/legendre.js";
import { phasor } from "../math/phasor.js";
import type { Integrand } from "./expansion.js";
import { errorFor, type Panel, type Strikes, strikesOf } from "./panel.js";

/** One function's coefficients, panel by panel. */
export type Series = readonly (readonly number[])[];

const bessels = new Float64Array(ORDER);

/** From this many strikes, one series pays for a polynomial of its own. */
const MANY_STRIKES = 6;

function addOneSeries(
  { centre, halfWidth, slope }: Panel,
  coefficients: readonly number[],
  ks: readonly number[],
  sums: number[],
): void {
  let isPrepared = false;
  for (let i = 0; i < ks.length; i++) {
    const omega = halfWidth * (slope - ks[i]);
    phasor.turnTo(centre * ks[i]);
    const { cos, sin } = phasor;
    if (Math.abs(omega) >= RECURS_UPWARD_FROM) {
      sums[i] += besselSum(coefficients, omega, cos, sin);
    } else {
      if (!isPrepared) calmSeries.prepare(coefficients);
      isPrepared = true;
      sums[i] += calmSeries.sum(omega, cos, sin);
    }
  }
}

function addPanel(
  panel: Panel,
  p: number,
  series: readonly Series[],
  ks: readonly number[],
  sums: number[][],
): void {
  if (series.length === 1 && ks.length >= MANY_STRIKES) return addOneSeries(panel, series[0][p], ks, sums[0]);
  const { centre, halfWidth, slope } = panel;
  const coefficients = series.map((byPanel) => byPanel[p]);
  for (let i = 0; i < ks.length; i++) {
    sphericalBessels(halfWidth * (slope - ks[i]), bessels);
    phasor.turnTo(centre * ks[i]);
    addWeightedSums(coefficients, bessels, phasor.cos, phasor.sin, sums, i);
  }
}

/** One term of a Chebyshev sum costs about this share of one panel's integral. */
const TERM_COST = 0.025;
const FEWEST_NODES = 14;
const MOST_NODES = 128;
/** The interpolation's error, as a share of the largest panel's integral. */
const INTERPOLATION_ERROR = 1e-15;

/** The low panels' sum is band-limited in k. This finds how many of them are cheaper to interpolate. */
function interpolationPlan(
  panels: readonly Panel[],
  end: number,
  strikes: number,
  halfRange: number,
): { low: number; nodes: number } {
  let best = { low: 0, nodes: 0 };
  let bestSaving = 0;
  let largest = 0;
  let nodes = 0;
  for (let low = 1; low <= end && halfRange > 0 && strikes > FEWEST_NODES; low++) {
    // A panel that has all but died away needs few digits.
    const { centre, halfWidth, size, upperSize } = panels[low - 1];
    largest = Math.max(largest, size * halfWidth);
    const allowed = (INTERPOLATION_ERROR * largest) / halfWidth;
    nodes = Math.max(
      nodes,
      nodesForBandwidth(centre * halfRange, allowed / size),
      nodesForBandwidth((centre + halfWidth) * halfRange, allowed / upperSize),
    );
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
      const own = sums[j];
      for (let i = 0; i < ks.length; i++)
        own[i] = chebyshevSum(coefficients, (ks[i] - middle) * (1 / halfRange));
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
