/** Contracts whose product has a formula under Black–Scholes. Their prices are exact but for rounding. */
import { ratesOfTheta } from "../../curves/curves.js";
import { withRateShift } from "../../curves/moves.js";
import type { ExactValue } from "../../instruments/formulas/formula.js";
import { productOf } from "../../instruments/instrument.js";
import type { Case, Solution, Solver } from "../engine.js";
import type { Greek } from "../measures.js";
import { constantVol, diffusionOf, isFlatUntil } from "./american/engine.js";
import type { Diffusion } from "./american/finite-differences.js";

/** The error, as a share of a formula's terms. It allows for the rounding of thousands of fixings. */
const ROUNDING = 1e-12;
/** The steps for vega and rho, as shares of the vol and of a deviation. Bias and rounding are then both near 1e-11. */
const STEP = 1e-3;
/** Under this deviation vega is lost to rounding. So is any Greek where the forward is at a kink or a jump of the payoff. */
const LEAST_DEVIATION = 1e-6;
/** In milliseconds. */
const COST = 0.02;

function exactValue(diffusion: Diffusion, { instrument, curves }: Case): ExactValue | undefined {
  return productOf(instrument).underBlackScholes?.(instrument, {
    curves,
    varianceAt: (time) => diffusion.vol ** 2 * diffusion.schedule.baseTime(time),
    isSteadyUntil: (time) => constantVol(diffusion, time) !== undefined && isFlatUntil(curves, time),
  });
}

/** The derivative at 0, by the central difference of fourth order. */
function slopeOf(valueAt: (move: number) => ExactValue | undefined, step: number): number {
  const rise = (move: number): number => (valueAt(move)?.price ?? NaN) - (valueAt(-move)?.price ?? NaN);
  return (8 * rise(step) - rise(2 * step)) / (12 * step);
}

function solve(diffusion: Diffusion, item: Case, greeks: readonly Greek[]): Solution {
  const { instrument, curves } = item;
  const [{ maturity }, { spot }, { vol, schedule }] = [instrument, curves, diffusion];
  const exact = exactValue(diffusion, item)!;
  const { price, cashDelta, cashGamma, size, onceFixed = exact } = exact;
  const valuation = {
    price: Math.max(price, 0),
    // Where the price is steep, the rounding of the spot counts too.
    error: ROUNDING * (size + (Math.abs(cashDelta) || 0)),
    method: "closed form",
    isExact: true,
  } as const;
  if (greeks.length === 0) return valuation;

  const deviation = vol * Math.sqrt(schedule.baseTime(maturity));
  if (deviation < LEAST_DEVIATION && !(Math.abs(cashGamma) <= size))
    return { ...valuation, delta: NaN, gamma: NaN, vega: NaN, theta: NaN, rho: NaN };
  const { rate, carry } = ratesOfTheta(curves);
  const atVol = (share: number): ExactValue | undefined =>
    exactValue({ vol: vol * (1 + share), schedule }, item);
  const atRate = (shift: number): ExactValue | undefined =>
    exactValue(diffusion, { instrument, curves: withRateShift(curves, shift) });
  const perVol = deviation < LEAST_DEVIATION ? NaN : Math.sqrt(maturity) / deviation;
  const rateStep = (STEP * Math.min(Math.max(deviation, LEAST_DEVIATION), 1)) / maturity;
  return {
    ...valuation,
    delta: cashDelta / spot,
    gamma: cashGamma / spot ** 2,
    // The pricing equation gives theta from delta and gamma.
    theta:
      rate * price - carry * onceFixed.cashDelta - (vol ** 2 * schedule.paceAt(0) * onceFixed.cashGamma) / 2,
    vega: greeks.includes("vega") ? slopeOf(atVol, STEP) * perVol : undefined,
    rho: greeks.includes("rho") ? slopeOf(atRate, rateStep) : undefined,
  };
}

export const BLACK_SCHOLES_FORMULAS: Solver = {
  supports(model, item) {
    const diffusion = productOf(item.instrument).underBlackScholes && diffusionOf(model);
    return !!diffusion && !!exactValue(diffusion, item);
  },
  cost: () => COST,
  solve(model, cases, greeks) {
    const diffusion = diffusionOf(model)!;
    return cases.map((item) => solve(diffusion, item, greeks));
  },
};
