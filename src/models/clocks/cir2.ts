/**
 * The two-factor CIR clock (Fallahgoul, Hugonnier and Mancini 2021, section 1). The activity rate y reverts
 * to a target that moves with a slower factor m:
 *
 *     dy = κ(ȳ + load·m − y)dt + ξ√y dW
 *     dm = κM(m̄ − m)dt + ξM√m dZ,    with W and Z independent
 *
 * log E[exp(s·∫y dt)] = A + B·y0 + D·m0. B has the CIR clock's closed form, but D must be solved
 * numerically.
 */
import { ComplexArray, scratchArray, ZERO } from "../../math/complex/complex.js";
import { type DrivenRiccati, solveDriven } from "../../math/ode/driven-riccati.js";
import { SquareRootStep } from "../../math/random/square-root.js";
import { addLoading, LEAST_STATE, periodBeforeStart } from "../affine.js";
import { NON_NEGATIVE, type Parameters, squared, type Values, within } from "../parameter.js";
import type { ClockSampler, PathGrid } from "../paths.js";
import type { Transform } from "../transform.js";
import { CIR, CIR_ACTIVITY, CIR_PARAMETERS, XI_SQUARED } from "./cir.js";
import { defineClock } from "./clock.js";
import { clockPaths, type ClockScheme, drawState, squareRootStepsPerYear } from "./paths.js";

type Name = "y0" | "kappa" | "xi" | "m0" | "kappaM" | "xiM" | "yBar" | "load" | "mBar";

const { y0, kappa, xi, yBar } = CIR_PARAMETERS;

const PARAMETERS: Parameters<Name> = {
  y0,
  kappa: { ...kappa, value: 4 },
  xi,
  m0: { ...y0, meaning: "today's level of the slow factor, which the activity rate tends to" },
  kappaM: { ...kappa, meaning: "speed of mean reversion of the slow factor", value: 0.5 },
  xiM: { ...xi, meaning: "volatility of the slow factor", value: 0.6 },
  yBar: { ...yBar, meaning: "constant part of the activity rate's target", value: 0 },
  load: {
    meaning: "weight of the slow factor in that target",
    range: NON_NEGATIVE,
    value: 1,
    search: within({ min: 0, max: 1000, unit: 0.1 }),
    optional: true,
  },
  mBar: { ...yBar, meaning: "long-run level of the slow factor" },
};

const [scratchA, scratchB, scratchD] = [scratchArray(), scratchArray(), scratchArray()];
const beforeStart = { A: new ComplexArray(1), B: new ComplexArray(1), D: new ComplexArray(1) };

/** B′ = s − κB + ξ²B²/2, D′ = κ·load·B − κM·D + ξM²D²/2 and A′ = κȳB + κM·m̄·D. */
export function twoFactorEquation({ kappa, xi, kappaM, xiM, yBar, load, mBar }: Values<Name>): DrivenRiccati {
  return {
    kappaB: kappa,
    squareB: xi ** 2 / 2,
    drive: kappa * load,
    kappaD: kappaM,
    squareD: xiM ** 2 / 2,
    fromB: kappa * yBar,
    fromD: kappaM * mBar,
  };
}

/**
 * K = A + B·y0 + D·m0. The error shapes are for factors that are seen with a gamma error: see `addLoading`.
 */
export function twoFactorTransform(
  values: Values<Name>,
  errorShapeY?: number,
  errorShapeM?: number,
): Transform {
  const { y0, m0, yBar, load, mBar } = values;
  const equation = twoFactorEquation(values);
  // About how much an error in B or D moves K. The solver divides its tolerance by this.
  const weight = y0 + yBar + (1 + load) * (m0 + mBar) + LEAST_STATE;
  return {
    isCostly: true,
    addCumulants(s, horizon, out): void {
      const { count, start, tolerance } = horizon;
      const { A, B, D } = { A: scratchA(count), B: scratchB(count), D: scratchD(count) };
      solveDriven(equation, s, [ZERO, ZERO], horizon, weight, tolerance, { A, B, D });
      for (let m = 0; start > 0 && m < count; m++) {
        const period = periodBeforeStart(horizon);
        solveDriven(equation, ZERO, [B.at(m), D.at(m)], period, weight, tolerance, beforeStart);
        A.add(m, beforeStart.A.at(0));
        B.set(m, beforeStart.B.at(0));
        D.set(m, beforeStart.D.at(0));
      }
      addLoading(out, A, count, 1);
      addLoading(out, B, count, y0, errorShapeY);
      addLoading(out, D, count, m0, errorShapeM);
    },
  };
}

/**
 * Each step moves m, and then y with the inflow that m gave on average. That inflow differs on every step, so half
 * of it is added to y beforehand and half afterwards, which leaves y's mean and variance exact.
 */
export function twoFactorPaths(
  { y0, kappa, xi, m0, kappaM, xiM, yBar, load, mBar }: Values<Name>,
  grid: PathGrid,
  errorShapeY?: number,
  errorShapeM?: number,
): ClockSampler {
  const slow = { speed: kappaM, inflow: kappaM * mBar, vol: xiM };
  const fast = { speed: kappa, inflow: kappa * (yBar + load * m0), vol: xi };
  const scheme: ClockScheme = {
    stepsPerYear: Math.max(squareRootStepsPerYear(fast, y0), squareRootStepsPerYear(slow, m0)),
    start(state, random): void {
      state.activity = drawState(random, y0, errorShapeY);
      state.factor = drawState(random, m0, errorShapeM);
    },
    stepOver(dt) {
      const slowStep = new SquareRootStep(slow, dt);
      const fastStep = new SquareRootStep({ ...fast, inflow: 0 }, dt);
      const unitInflow = new SquareRootStep({ ...fast, inflow: 1 }, dt);
      const decay = fastStep.mean(1);
      return (state, random): void => {
        const { activity, factor } = state;
        state.factor = slowStep.next(random, factor);
        const inflow = kappa * (yBar + (load * slowStep.integral(factor, state.factor)) / dt);
        const half = (inflow * unitInflow.mean(0)) / 2;
        state.activity = half + fastStep.next(random, activity + (decay > 0 ? half / decay : 0));
        state.businessTime +=
          fastStep.integral(activity, state.activity) + inflow * unitInflow.integral(0, 0);
      };
    },
  };
  return clockPaths(scheme, grid);
}

export const CIR2 = defineClock({
  name: "CIR2",
  summary: "Activity reverts quickly to a level that itself wanders, which frees the term structure.",
  source: "Fallahgoul, Hugonnier and Mancini (2021)",
  parameters: PARAMETERS,
  reparameterisations: [XI_SQUARED, squared("xiM", XI_SQUARED.search)],
  squareRoots: [
    { ...CIR_ACTIVITY, target: ({ yBar, load, mBar }) => yBar + load * mBar },
    { speed: "kappaM", level: "mBar", vol: "xiM" },
  ],
  transform: (values) => twoFactorTransform(values),
  paths: twoFactorPaths,
  starts: (y0) => [
    { y0, kappa: 6, xi: 3, m0: Math.sqrt(y0), kappaM: 0.6, xiM: 1 },
    { y0, kappa: 25, xi: 2, m0: Math.sqrt(y0), kappaM: 2, xiM: 2.5 },
  ],
  contains: { inner: CIR, embed: ({ y0, kappa, xi }) => ({ y0, kappa, xi, m0: 1, kappaM: 0.5, xiM: 0 }) },
});
