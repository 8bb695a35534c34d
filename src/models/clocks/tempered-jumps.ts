/**
 * What the clocks TSOU and TSCIR and the model BNS share: upward jumps x in an activity rate, which arrive at the rate
 * C·exp(−G·x)/x^(1+Y). For Y ≥ 0 there are infinitely many. Their exponent is
 *
 *     u(B) = CΓ(−Y)((G − B)^Y − G^Y),    or −C·log(1 − B/G) at Y = 0
 */
import { type Complex, real } from "../../math/complex/complex.js";
import type { RiccatiJumps } from "../../math/ode/riccati.js";
import { type TemperedJumps, temperedJumps, type TemperedLaw } from "../../math/random/tempered-jumps.js";
import { gamma } from "../../math/special/gamma.js";
import { interval, NON_NEGATIVE, type Parameters, POSITIVE, type Values, within } from "../parameter.js";

export type ActivityJumpName = "jumpC" | "jumpG" | "jumpY";

/** Y is under 1, as it must be unless the jumps are compensated. */
export const ACTIVITY_JUMP_PARAMETERS: Parameters<ActivityJumpName> = {
  jumpC: {
    meaning: "overall rate of jumps in activity",
    range: NON_NEGATIVE,
    value: 0.85,
    search: within({ min: 0, max: 1e7, unit: 0.01 }),
  },
  jumpG: {
    meaning: "decay of jumps in activity: the higher, the fewer large ones",
    range: POSITIVE,
    value: 1,
    search: within({ min: 1e-3, max: 1e3, unit: 0.02 }),
  },
  jumpY: {
    meaning: "fine structure of jumps in activity: the higher, the more small ones",
    range: interval("(", -50, 1, ")"),
    value: 0.5,
    search: within({ min: -3, max: 0.99, unit: 1 }),
  },
};

export function activityJumpLaw({ jumpC, jumpG, jumpY }: Values): TemperedLaw {
  return { C: jumpC, decay: jumpG, Y: jumpY };
}

/** The nth derivative of u at 0, CΓ(n − Y)·G^(Y−n): the jumps' mean for n = 1, and their variance for n = 2. */
export function jumpCumulant({ C, decay, Y }: TemperedLaw, n: 1 | 2): number {
  return C * gamma(n - Y) * decay ** (Y - n);
}

/** u(shift + eta·B) − u(shift). It adds to A′ for jumps on calendar time, and to B′ for jumps on business time. */
export function riccatiJumps(
  { C, decay, Y }: TemperedLaw,
  clock: "business" | "calendar",
  eta: number = 1,
): (shift: Complex) => RiccatiJumps | undefined {
  const slope = real(-C * gamma(1 - Y));
  const [inA, inB] = clock === "calendar" ? [1, 0] : [0, 1];
  return (shift) =>
    C * eta > 0 ? { slope, base: shift.subtractedFrom(decay), eta, power: Y, inA, inB } : undefined;
}

/** Next to no jump is this many times 1/G beyond the commonest size. */
const DECAY_LENGTHS = 20;

/**
 * `temperedJumps` for an activity rate, whose jumps may be of any size. That sampler expects sizes under 1, so they are
 * drawn in units of the largest likely one. `mean` is the total of the drawn jumps in a unit of time.
 */
export function activityJumps(
  { C, decay, Y }: TemperedLaw,
  budget: number,
  smallAs: "brownian" | "drift",
): Pick<TemperedJumps, "rate" | "remainder" | "draw"> & { readonly mean: number } {
  const unit = (DECAY_LENGTHS + 2 * Math.max(-Y, 0)) / decay;
  const jumps = temperedJumps({ C: C * unit ** -Y, decay: decay * unit, Y }, budget, smallAs);
  return {
    rate: jumps.rate,
    remainder: jumps.remainder * (smallAs === "drift" ? unit : unit * unit),
    mean: unit * jumps.meanUpTo(Infinity),
    draw: (random) => unit * jumps.draw(random),
  };
}

/** A path draws about this many jumps a year. The rest are so small that matching their cumulants is enough. */
export const JUMPS_A_YEAR = 32;
