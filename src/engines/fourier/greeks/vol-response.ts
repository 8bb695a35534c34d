/** How the at-the-money vol responds to a model's state. Vega, vanna and volga are per unit of that vol. */
import { blackVega, impliedTotalVol } from "../../closed-form/black.js";
import type { Integrals } from "../inversion.js";
import type { Layout } from "../layout.js";
import { derivativeWithinTolerance, valueWithinTolerance } from "./tolerances.js";

/** Under this relative response of the at-the-money vol to the state, vega would be a ratio of roundings. */
export const LEAST_VOL_RESPONSE = 1e-6;
/** The rounding in K's first and second derivatives in the state, as a share of K. */
const SLOPE_ROUNDING = 5e-10;
const CURVATURE_ROUNDING = 5e-13;
/** Volga divides roundings by the square of that response. This is the most they may come to, as a share of vega/vol. */
const VOLGA_ROUNDING = 1e-4;

/** For each option, the first and second derivatives of its maturity's at-the-money vol in the state. */
export interface VolResponse {
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

/** The same layout with one more option on each tenor, struck at the forward, after all the others. */
export function withAtTheMoney(layout: Layout): Layout {
  const ks = new Float64Array(layout.ks.length + layout.tenors.length);
  ks.set(layout.ks);
  return {
    ...layout,
    ks,
    members: layout.members.map((indices, tenor) => indices.concat(layout.ks.length + tenor)),
  };
}

/**
 * At the money, with s = vol·√maturity and Black's ∂call/∂s = v, call′ = v·s′ and call″ = v·(s″ − s·s′²/4).
 * The integrals hold each tenor's covered call, from `first` on.
 */
export function volResponseOf(
  layout: Layout,
  [value, slope, second]: readonly Integrals[],
  first: number,
): VolResponse {
  const slopes = new Float64Array(layout.ks.length);
  const curvatures = new Float64Array(layout.ks.length);
  layout.tenors.forEach((maturity, m) => {
    const s = impliedTotalVol(0, 1 - valueWithinTolerance(value, first + m, 1));
    const vega = blackVega(0, s) * Math.sqrt(maturity);
    const change = -derivativeWithinTolerance(slope, first + m, 1);
    const volSlope = Math.abs(change) > LEAST_VOL_RESPONSE * s ? change / vega : NaN;
    const volCurvature = second
      ? -derivativeWithinTolerance(second, first + m, 1) / vega +
        (s * Math.sqrt(maturity) * volSlope ** 2) / 4
      : NaN;
    const response = Math.abs((volSlope * Math.sqrt(maturity)) / s);
    const bend = Math.abs((volCurvature * Math.sqrt(maturity)) / s);
    const isNoise =
      (CURVATURE_ROUNDING + (SLOPE_ROUNDING * bend) / response) / response ** 2 > VOLGA_ROUNDING;
    for (const member of layout.members[m]) {
      slopes[member] = volSlope;
      curvatures[member] = isNoise ? NaN : volCurvature;
    }
  });
  return { slopes, curvatures };
}
