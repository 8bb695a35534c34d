/** One-factor affine models: K = A + B·state, where A and B solve Riccati equations. */
import { type Complex, ComplexArray, scratchArray, ZERO } from "../math/complex.js";
import { solveWithJumps } from "../math/jump-riccati.js";
import { type Riccati, type RiccatiPath, solveQuadratic } from "../math/riccati.js";
import type { Horizon, Transform } from "./transform.js";

const scratchA = scratchArray();
const scratchB = scratchArray();
const waited: RiccatiPath = { A: new ComplexArray(1), B: new ComplexArray(1) };

function solve(equation: Riccati, from: Complex, horizon: Horizon, state: number, path: RiccatiPath): void {
  if (equation.jumps) solveWithJumps(equation, equation.jumps, from, horizon, state, horizon.tolerance, path);
  else solveQuadratic(equation, from, horizon, path);
}

/** A and B for each period, valid until the next call. A forward start goes on from there with z = 0. */
export function affinePath(
  equationAt: (z: Complex) => Riccati,
  z: Complex,
  horizon: Horizon,
  state: number,
): RiccatiPath {
  const path = { A: scratchA(horizon.count), B: scratchB(horizon.count) };
  solve(equationAt(z), ZERO, horizon, state, path);
  if (horizon.start > 0) {
    const idle = equationAt(ZERO);
    const wait = { ...horizon, times: Float64Array.of(horizon.start), count: 1 };
    for (let m = 0; m < horizon.count; m++) {
      solve(idle, path.B.at(m), wait, state, waited);
      path.A.add(m, waited.A.at(0));
      path.B.set(m, waited.B.at(0));
    }
  }
  return path;
}

export function affineTransform(state: number, equationAt: (z: Complex) => Riccati): Transform {
  return {
    addCumulants(z, horizon, out): void {
      const { A, B } = affinePath(equationAt, z, horizon, state);
      for (let m = 0; m < horizon.count; m++) {
        out.re[m] += A.re[m] + state * B.re[m];
        out.im[m] += A.im[m] + state * B.im[m];
      }
    },
  };
}
