/** Where a GARCH model's state settles on average, and the variance of a day's return. */
import { real } from "../../math/complex/complex.js";
import type { Affine, Factor } from "../../math/ode/garch-recursion.js";
import { meanRate, varianceRate } from "../driver.js";
import { exponentAt } from "../levy/exponent.js";
import { activeJump, type Garch, type Jump, jumpInReturn } from "./transform.js";
import { type State, valueAt } from "./state.js";

/** Where h′ = h(state) and s′ = s(state) settle, or undefined if they do not. */
function fixedPoint(h: Affine, s: Affine): State | undefined {
  const determinant = (1 - h.perH) * (1 - s.perS) - h.perS * s.perH;
  // Jury's conditions for both eigenvalues to lie inside the unit circle.
  const [trace, product] = [h.perH + s.perS, h.perH * s.perS - h.perS * s.perH];
  if (!(determinant > 0 && product < 1 && 1 + trace + product > 0)) return undefined;
  return {
    h: ((1 - s.perS) * h.constant + h.perS * s.constant) / determinant,
    s: ((1 - h.perH) * s.constant + s.perH * h.constant) / determinant,
  };
}

/**
 * With the whole shock, E[h′] = w + b·h + (a/h)(h + v·hy + (m·hy − c·h)²), where η·y has the mean m·hy and the
 * variance v·hy. At hy = k·h that is affine in h. At a constant intensity it has a term in 1/h, and its fixed point is
 * below the mean of h.
 */
function steadyStateOfWholeShock({ h, intensity }: Garch, jump: Jump): State | undefined {
  const exponent = jumpInReturn(jump);
  const [m, variance] = [meanRate(exponent), varianceRate(exponent)];
  // Stable jumps leave h with no mean. The variance that prices like theirs gives its usual level.
  const v = Number.isFinite(variance) ? variance : 4 * exponent(real(1)).re - 8 * exponent(real(0.5)).re;
  const [fixed, perH] = [m * intensity.constant, m * intensity.perH];
  const decay = 1 - h.perH - perH * (h.square * perH - 2 * h.cross);
  const inflow = h.constant + h.square * (1 + v * intensity.perH) - 2 * h.cross * fixed;
  const overH = h.square * (v * intensity.constant + fixed * fixed);
  if (!(decay > 0)) return undefined;
  return { h: (inflow + Math.sqrt(inflow * inflow + 4 * decay * overH)) / (2 * decay), s: 0 };
}

/** The fixed point of the expected state, or undefined where that does not revert. */
export function longRunState(garch: Garch): State | undefined {
  const { intensity, components } = garch;
  const jump = activeJump(garch);
  if (jump && garch.feelsWholeShock) return steadyStateOfWholeShock(garch, jump);
  const expected = ({ constant, perH, perS, square, perJump }: Factor): Affine => {
    const fed = jump && perJump !== 0 ? perJump * meanRate((load) => exponentAt(jump.xi, load)) : 0;
    return {
      constant: constant + square + fed * intensity.constant,
      perH: perH + fed * intensity.perH,
      perS: perS + fed * intensity.perS,
    };
  };
  const state = fixedPoint(expected(garch.h), expected(garch.s));
  if (!state || !components) return state;
  const atThatVariance = ({ constant, square, perH, perHY = 0, perQY = 0 }: Factor): Affine => ({
    constant: constant + square + perH * state.h,
    perH: perHY,
    perS: perQY,
  });
  const ofIntensity = fixedPoint(atThatVariance(components.hY), atThatVariance(components.qY));
  return ofIntensity && { ...state, hY: ofIntensity.h, qY: ofIntensity.s };
}

/** The variance of a day's return, h + η²ξ″(0)·hy, as a function of the state. It is infinite for stable jumps. */
export function totalVariance(garch: Garch): (state: State) => number {
  const jump = activeJump(garch);
  const perIntensity = jump ? varianceRate(jumpInReturn(jump)) : 0;
  return (state) => state.h + perIntensity * valueAt(garch.intensity, state);
}
