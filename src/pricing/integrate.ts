/** Integrates an expansion against each strike's oscillation exactly (Filon's method, with Legendre series). */
import { ORDER, sphericalBessels } from "../math/legendre.js";
import { phasor } from "../math/phasor.js";
import type { Integrand } from "./expansion.js";

/** Up to this many radians over half a panel, a strike counts as calm. */
const CALM = 4;

const bessels = new Float64Array(ORDER);

/**
 * Adds (1/π)∫ Re[f(u)·e^{−iuk}] du to `sums[j][index]`, for each log-strike `ks[index]` in `indices` and each
 * function f whose coefficients, panel by panel, are `series[j]`.
 */
export function integrate(
  { panels }: Integrand,
  series: readonly (readonly number[][])[],
  ks: Float64Array,
  indices: Int32Array,
  sums: readonly Float64Array[],
): void {
  for (let p = 0; p < panels.length; p++) {
    const { centre, halfWidth, slope } = panels[p];
    for (let i = 0; i < indices.length; i++) {
      const index = indices[i];
      sphericalBessels(halfWidth * (slope - ks[index]), bessels);
      phasor.turnTo(centre * ks[index]);
      const { cos, sin } = phasor;
      for (let j = 0; j < series.length; j++) {
        const coefficients = series[j][p];
        let re = 0;
        let im = 0;
        for (let n = 0; n < ORDER; n++) {
          re += coefficients[2 * n] * bessels[n];
          im += coefficients[2 * n + 1] * bessels[n];
        }
        sums[j][index] += re * cos + im * sin;
      }
    }
  }
}

/** An estimate, on the safe side, of that integral's error at the log-strike k. */
export function integrationError({ panels, tail }: Integrand, k: number): number {
  let sum = tail;
  for (const { halfWidth, slope, error, calmError, noise } of panels) {
    sum += noise + (halfWidth * Math.abs(slope - k) < CALM ? calmError : error);
  }
  return sum;
}
