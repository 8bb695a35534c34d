/**
 * The transform of a one-factor leverage model, and that of its business time τ = ∫v dt, which variance
 * swaps and moments need. The Riccati equations of log E[exp(s·τ)] are the return's own at z = 0, with s as
 * the constant term of B′.
 */
import { type Complex, ONE, real, scratchArray, ZERO } from "../../math/complex/complex.js";
import { solveWithJumps } from "../../math/ode/jump-riccati.js";
import type { Riccati, RiccatiJumps } from "../../math/ode/riccati.js";
import { addLoading, affineTransform, LEAST_STATE } from "../affine.js";
import { drivenBy } from "../driver.js";
import { CALENDAR } from "../levy/time-change.js";
import type { Driver, OneState, Transform } from "../transform.js";

const [scratchA, scratchB] = [scratchArray(), scratchArray()];

/** An equation that cannot start at B = 0 starts this share of the first period later. */
const LATE_START = 1e-12;

/** The solver's error must be small beside that tiny first B, or a step could cross the branch point. */
const START_TOLERANCE = 1e-3;

/** Under this |x|, (eˣ − 1 − x)/x² loses digits to cancellation, and four terms of its series do not. */
const SERIES_BELOW = 1e-3;

/**
 * The clock's transform when the jumps are untempered, as at G = 0. Their term then has a branch point at B
 * = 0, where the solver's Taylor series cannot start, so B starts from its value an instant later. The solver's own
 * start from there would not do, as it can give a finite value for an expectation that is infinite.
 */
function untemperedClock(state: number, atZero: Riccati, jumps: RiccatiJumps): Transform {
  return {
    addCumulants(s, horizon, out): void {
      if (s.isZero()) return;
      const { count, times } = horizon;
      const from = s.times(LATE_START * times[0]);
      const tolerance = Math.min(horizon.tolerance, START_TOLERANCE * (state + LEAST_STATE) * from.abs());
      const path = { A: scratchA(count), B: scratchB(count) };
      solveWithJumps({ ...atZero, c0: s }, jumps, from, horizon, state, tolerance, path);
      addLoading(out, path.A, count, 1);
      addLoading(out, path.B, count, state);
    },
  };
}

/** (eˣ − 1 − x)/x². */
function secondRemainder(x: number): number {
  return Math.abs(x) < SERIES_BELOW
    ? 1 / 2 + x / 6 + x ** 2 / 24 + x ** 3 / 120
    : (Math.expm1(x) - x) / x ** 2;
}

/**
 * E[∫v dt], from dE[v] = (inflow + growth·E[v])dt. The jumps' mean effect on v is the slope of their term at
 * B = 0. It adds to the growth if they arrive on business time, and to the inflow if on calendar time.
 */
function meanActivity(state: number, { c1, a1, jumps }: Riccati, t: number): number {
  const meanJump = jumps ? -jumps.slope.re * jumps.eta * jumps.base.re ** (jumps.power - 1) : 0;
  const growth = c1.re + (jumps?.inB ? jumps.inB * meanJump : 0);
  const inflow = a1 + (jumps?.inA ? jumps.inA * meanJump : 0);
  if (state === 0 && inflow === 0) return 0;
  if (meanJump === Infinity) return Infinity;
  return state * real(t).expm1Over(growth).re + inflow * t * t * secondRemainder(growth * t);
}

/**
 * Jumps of the state on calendar time can spoil a model in two ways. They cannot coincide with jumps of a price that
 * moves only on business time. And if they have infinite variation, their compensating drift takes the state below 0.
 */
function isProcess(equationAt: (z: Complex) => Riccati): boolean {
  const { jumps, a0 } = equationAt(ZERO);
  if (!jumps?.inA) return true;
  return jumps.power < 1 && (a0 !== undefined || equationAt(ONE).jumps?.base.re === jumps.base.re);
}

export interface LeveragedTransform extends Transform {
  /** The model's equations, which `oneState` withholds where they describe no true process. */
  readonly equations: OneState;
}

export function isLeveraged(transform: Transform): transform is LeveragedTransform {
  return "equations" in transform;
}

/**
 * The transform K = A + B·state of a model whose activity rate moves with its returns. The constant terms of
 * its equations are the return's Lévy exponents: c0 for the part on business time, and a0 for that on
 * calendar time.
 */
export function leveraged(state: number, equationAt: (z: Complex) => Riccati): LeveragedTransform {
  const equations = { state, equationAt };
  return {
    ...affineTransform(state, equationAt),
    equations,
    oneState: isProcess(equationAt) ? equations : undefined,
    drivers(): Driver[] {
      const atZero = equationAt(ZERO);
      const clock = atZero.jumps?.base.isZero()
        ? untemperedClock(state, atZero, atZero.jumps)
        : affineTransform(state, (s) => ({ ...atZero, c0: s }));
      const onBusinessTime: Driver = {
        exponent: (z) => equationAt(z).c0,
        clock,
        meanTime: (maturity) => meanActivity(state, atZero, maturity),
      };
      return atZero.a0
        ? [onBusinessTime, drivenBy((z) => equationAt(z).a0 ?? ZERO, CALENDAR)]
        : [onBusinessTime];
    },
  };
}
