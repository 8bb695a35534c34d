/**
 * The shape of a shift in the skew. For each unit, the 25-delta put's vol rises by a half and the call's falls by a half,
 * with the at-the-money vol held. Elsewhere the move is nearly a straight line in the option's delta, so the far wings
 * move by about one unit.
 */
import { strikesAtDeltas } from "../analytics/strikes.js";
import { orThrow } from "../common/errors.js";
import { dot } from "../math/optimise/linear.js";
import { pseudoInverse } from "../math/optimise/pseudo-inverse.js";
import { normalCdf } from "../math/special/normal.js";
import { sumOver } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import { type AddedJumps, withJumps } from "../models/schedule/retiming.js";
import { type VolTarget, volsAt } from "./vol-shift.js";

/** The size of a put's forward delta, with no adjustment for the premium. */
function putDelta({ maturity, k, vol }: VolTarget): number {
  const s = vol * Math.sqrt(maturity);
  return normalCdf(k / s - s / 2);
}

/** Past a total vol of about 100% the forward is itself near the 25-delta put, so the shape is then a straight line through it. */
const LEAST_MIDDLE = 0.3;

/** How far an option's vol moves for a unit shift. It is the parabola in delta through the three points that are given. */
export function skewShape(option: VolTarget, atTheMoneyVol: number): number {
  const [delta, middle] = [putDelta(option), putDelta({ ...option, k: 0, vol: atTheMoneyVol })];
  if (middle < LEAST_MIDDLE) return 2 * (middle - delta);
  const bend = (delta - 0.25) * (delta - 0.75);
  return 1 - 2 * delta - ((1 - 2 * middle) * bend) / ((middle - 0.25) * (middle - 0.75));
}

/** The shape is matched at the puts of these deltas, by jumps of these sizes in at-the-money deviations. */
const DELTAS = [0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.65, 0.75, 0.83, 0.9, 0.95];
const SIZES = [-3.2, -1.6, -0.8, -0.4, 0.4, 0.8, 1.6, 3.2];
/** Shares of the variance: that which measures each size's effect, and the most that either model adds. */
const VARIANCE = { probe: 1e-3, added: 0.05 };
/** It keeps the two models from being large and nearly equal, which would drown their difference in noise. */
const RIDGE = 0.004;

/** Two models whose difference is a shift of `size` in the skew, apart from a change of speed. */
export interface Tilt {
  readonly jumps: readonly (readonly AddedJumps[])[];
  readonly size: number;
}

/**
 * No model has that shape for both signs, as a rate of jumps cannot be negative. But some added jumps less some others
 * have it, to first order. So one model takes the first, and another the second, and every engine can value both.
 */
export function tiltOf(model: Model, maturity: number): Tilt {
  const targets = DELTAS.map(
    (delta) => ({ type: "put", target: -delta, spot: 1, forward: 1, discount: 1, maturity }) as const,
  );
  const ks = strikesAtDeltas(model, targets).flatMap((strike) =>
    typeof strike === "number" ? Math.log(strike) : [],
  );
  const volsUnder = (under: Model, speed?: number): number[] =>
    volsAt(
      under,
      [0, ...ks].map((k) => ({ maturity, k, speed })),
    ).map(orThrow);
  const [vol, ...today] = volsUnder(model);
  const jumpsOf = (deviations: number, share: number): AddedJumps => ({
    size: deviations * vol * Math.sqrt(maturity),
    rate: share / (deviations ** 2 * maturity),
  });
  const responses = [
    ...SIZES.map((size) => volsUnder(withJumps(model, [jumpsOf(size, VARIANCE.probe)]))),
    volsUnder(model, 1 + VARIANCE.probe),
  ].map((moved) => today.map((own, i) => (moved[i + 1] - own) / (VARIANCE.probe * vol)));
  const shape = ks.map((k, i) => skewShape({ maturity, k, vol: today[i] }, vol));
  // Each size's share of the variance, for a shift as large as the vol.
  const shares = pseudoInverse(responses, RIDGE).map((row) => dot(row, shape));
  const sides = [1, -1].map((sign) =>
    SIZES.flatMap((size, j) => (sign * shares[j] > 0 ? { size, share: sign * shares[j] } : [])),
  );
  const scale = VARIANCE.added / Math.max(...sides.map((side) => sumOver(side, ({ share }) => share)));
  return {
    jumps: sides.map((side) => side.map(({ size, share }) => jumpsOf(size, scale * share))),
    size: scale * vol,
  };
}
