/**
 * Whether an integral is accurate enough to make a Greek of. Where a GARCH variance can go negative, the integral is
 * cut off at the transform's minimum. What that leaves out is held to the tolerance of that model's prices.
 */
import type { Integrals } from "../inversion.js";
import { LARGEST_CUT_OFF } from "../surface.js";

/** The most error in a Greek, as a share of the Greek or of the claim's size, whichever is greater. */
const GREEK_ERROR = 1e-6;

/** A short at-the-money option is worth about 1% of the forward, so a price's cut-off may be this share of it. */
const CUT_OFF_SHARE = LARGEST_CUT_OFF / 0.01;

function within(
  { values, errors, cutOffs }: Integrals,
  index: number,
  scale: number,
  mostCutOff: number,
): number {
  const value = scale * values[index];
  const error = scale * errors[index];
  const isAccurate = error <= GREEK_ERROR * Math.max(1, Math.abs(value));
  const cutOff = scale * cutOffs[index];
  if (!(isAccurate && cutOff <= mostCutOff)) return NaN;
  return Math.abs(value) <= error + cutOff ? 0 : value;
}

/** A claim's value: the integral times `scale`. It is 0 if it is under its own error, and NaN if that is too large. */
export function valueWithinTolerance(integrals: Integrals, index: number, scale: number): number {
  return within(integrals, index, scale, LARGEST_CUT_OFF);
}

/**
 * The same for a derivative, which changes the price by `move` times itself in a typical move. Its cut-off may be as
 * large as a price's, either in that change or as a share of itself.
 */
export function derivativeWithinTolerance(
  integrals: Integrals,
  index: number,
  scale: number,
  move: number = 1,
): number {
  const share = CUT_OFF_SHARE * Math.abs(scale * integrals.values[index]);
  return within(integrals, index, scale, Math.max(LARGEST_CUT_OFF / move, share));
}
