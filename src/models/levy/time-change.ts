/** The transform of a Lévy process on a clock, of which the calendar is the simplest. */
import { Complex, real, ZERO } from "../../math/complex/complex.js";
import { drivenBy } from "../driver.js";
import type { Transform } from "../transform.js";
import { type Exponent, exponentAt } from "./exponent.js";

/** The transform of calendar time itself: log E[exp(s·t)]. */
export const CALENDAR: Transform = {
  oneState: { equationAt: (s) => ({ c0: ZERO, c1: ZERO, c2: 0, a0: s, a1: 0 }) },
  addCumulants(s, { times, count }, out): void {
    for (let m = 0; m < count; m++) {
      out.re[m] += s.re * times[m];
      out.im[m] += s.im * times[m];
    }
  },
};

/** Where an exponent is this close to its envelope, it no longer oscillates by enough to move a price. */
const SPENT_WAVE = 1e-12;
/** It also meets its envelope at each crest, so it is tested again at this irrational multiple of the frequency. */
const OFF_THE_CRESTS = Math.SQRT2;

/**
 * The exponent whose transform on a clock bounds this one's, by |E[exp(s·τ)]| ≤ E[exp(Re s·τ)]. That bound misses the
 * decay which a drift gains on a random clock, so it is dropped at the frequencies where nothing can revive any more.
 */
function boundOnClock({ at }: Exponent, envelope: Exponent["at"]): Exponent["at"] {
  const touches = (z: Complex): boolean => envelope(z).minus(at(z)).abs() < SPENT_WAVE;
  return (z) =>
    touches(z) && touches(new Complex(z.re, z.im * OFF_THE_CRESTS)) ? at(z) : real(envelope(z).re);
}

/** A process run on an independent clock: the clock's transform at s = ψ(z) (Carr and Wu 2004, section 2, equation 5). */
export function runOn(clock: Transform, exponent: Exponent): Transform {
  const { strip, envelope } = exponent;
  const { oneState } = clock;
  return {
    addCumulants(z, horizon, out): void {
      clock.addCumulants(exponentAt(exponent, z), horizon, out);
    },
    drivers: () => [drivenBy((z) => exponentAt(exponent, z), clock)],
    oneState: oneState && { ...oneState, equationAt: (z) => oneState.equationAt(exponentAt(exponent, z)) },
    isCostly: clock.isCostly,
    envelope: envelope && runOn(clock, { at: boundOnClock(exponent, envelope), strip }),
  };
}
