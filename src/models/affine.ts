/**
 * One-factor affine models. Where the drift, the variance and the jump rate are all linear in one state,
 * such as Heston's variance, the cumulant function is linear in today's state too:
 *
 *     K(z, t) = A(t) + B(t)·state
 *
 * A and B start from 0 and solve Riccati equations whose coefficients depend on z. A model supplies those
 * coefficients. For a forward start, the equations are solved over the period itself, and then continued
 * with z = 0 over the time before it.
 */
import {
  type Complex,
  ComplexArray,
  NOT_A_NUMBER,
  ONE,
  scratchArray,
  ZERO,
} from "../math/complex/complex.js";
import { solveWithJumps } from "../math/ode/jump-riccati.js";
import { type Riccati, type RiccatiJumps, type RiccatiPath, solveQuadratic } from "../math/ode/riccati.js";
import type { Horizon, Transform } from "./transform.js";

/** Added to a state that scales a solver's tolerance, so that a state of 0 still gives a usable one. */
export const LEAST_STATE = 1e-9;

// These arrays are reused to spare the pricer's inner loop an allocation, so `affinePath` is not re-entrant.
const scratchA = scratchArray();
const scratchB = scratchArray();
const beforeStart: RiccatiPath = { A: new ComplexArray(1), B: new ComplexArray(1) };

/** A and B for each of the times, from A = 0 and B = `from`. An error in B is weighed by `state`. */
export function solveAffine(
  equation: Riccati,
  from: Complex,
  horizon: Horizon,
  state: number,
  path: RiccatiPath,
): void {
  if (equation.jumps) solveWithJumps(equation, equation.jumps, from, horizon, state, horizon.tolerance, path);
  else solveQuadratic(equation, from, horizon, path);
}

/** The time before a forward start, over which the equations go on with z = 0. */
export function periodBeforeStart(horizon: Horizon): Horizon {
  return { ...horizon, times: Float64Array.of(horizon.start), count: 1 };
}

/**
 * Roughly how much the state gains in a year, before mean reversion. By a forward start it may have grown
 * that much, which magnifies an error in B, so the solver is told of it.
 */
function inflowOf({ a1, jumps }: Riccati): number {
  return (
    Math.abs(a1) +
    (jumps ? jumps.inA * jumps.eta * jumps.slope.abs() * (jumps.base.abs() || 1) ** (jumps.power - 1) : 0)
  );
}

/** A and B for each period. They are in shared arrays, which the next call overwrites. */
export function affinePath(
  equationAt: (z: Complex) => Riccati,
  z: Complex,
  horizon: Horizon,
  state: number,
): RiccatiPath {
  const path = { A: scratchA(horizon.count), B: scratchB(horizon.count) };
  const atZero = horizon.start > 0 ? equationAt(ZERO) : undefined;
  solveAffine(equationAt(z), ZERO, horizon, atZero ? state + horizon.start * inflowOf(atZero) : state, path);
  if (atZero) {
    const period = periodBeforeStart(horizon);
    for (let m = 0; m < horizon.count; m++) {
      solveAffine(atZero, path.B.at(m), period, state, beforeStart);
      path.A.add(m, beforeStart.A.at(0));
      path.B.set(m, beforeStart.B.at(0));
    }
  }
  return path;
}

/**
 * Adds B·state to `out`. A state that is seen with a gamma error of this shape adds
 * −shape·log(1 − B·state/(shape − 1)) instead (Fallahgoul, Hugonnier and Mancini 2021).
 */
export function addLoading(
  out: ComplexArray,
  B: ComplexArray,
  count: number,
  state: number,
  shape?: number,
): void {
  for (let m = 0; m < count; m++) {
    if (shape === undefined) {
      out.re[m] += state * B.re[m];
      out.im[m] += state * B.im[m];
    } else {
      const x = B.at(m).times(-state / (shape - 1));
      out.add(m, x.re > -1 ? x.log1p().times(-shape) : NOT_A_NUMBER);
    }
  }
}

/** K = A + B·state. `errorShape` is for a state that is seen with a gamma error: see `addLoading`. */
export function affineTransform(
  state: number,
  equationAt: (z: Complex) => Riccati,
  errorShape?: number,
): Transform {
  return {
    oneState: errorShape === undefined ? { state, equationAt } : undefined,
    isCostly: equationAt(ZERO).jumps !== undefined,
    addCumulants(z, horizon, out): void {
      const { A, B } = affinePath(equationAt, z, horizon, state);
      const exactState = errorShape === undefined ? state : 0;
      for (let m = 0; m < horizon.count; m++) {
        out.re[m] += A.re[m] + exactState * B.re[m];
        out.im[m] += A.im[m] + exactState * B.im[m];
      }
      if (errorShape !== undefined) addLoading(out, B, horizon.count, state, errorShape);
    },
  };
}

/** Exponential jumps in the state: J = size·(1/(base − mean·B) − 1/base), at a rate of constant + proportional·state. */
export function exponentialJumps(
  mean: number,
  constant: number,
  proportional: number,
  size: Complex = ONE,
  base: Complex = ONE,
): RiccatiJumps | undefined {
  if (mean * (constant + proportional) === 0) return undefined;
  return { slope: size.negated(), base, eta: mean, power: -1, inB: proportional, inA: constant };
}
