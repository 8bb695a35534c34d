/** One factor's share of the rates in leverage.ts. A rate that cannot be had to tolerance is NaN. */
import { type Complex, NOT_A_NUMBER, real, ZERO } from "../math/complex/complex.js";
import { derivativesAtZero } from "../math/complex/derivatives.js";
import type { Riccati } from "../math/ode/riccati.js";
import { sum } from "../math/statistics.js";
import { varianceRate } from "../models/driver.js";
import { cumulantAt, driversOf, type OneState, type Transform } from "../models/transform.js";

export type VarianceRates = Record<"variance" | "varianceOfVariance" | "covariance", number>;

/** J′(0), the slope in B of an equation's jump term: how fast the jumps lift the state. */
function jumpSlope({ jumps }: Riccati): Complex {
  if (!jumps) return ZERO;
  const { slope, base, eta, power } = jumps;
  return base.re > 0
    ? base
        .log()
        .times(power - 1)
        .exp()
        .times(slope)
        .times(-eta)
    : NOT_A_NUMBER;
}

/**
 * A′ + v·B′, as a function of z and B, is the joint cumulant rate of the return and the state v. So its second
 * derivatives at 0 are their variance and covariance rates. V is a constant plus γ·v.
 */
export function ratesFromEquation({ state = 0, equationAt }: OneState, time: number): VarianceRates {
  const atZero = equationAt(ZERO);
  const { c1, c2, a1, jumps } = atZero;
  const [inA, inB, lift] = [jumps?.inA ?? 0, jumps?.inB ?? 0, jumpSlope(atZero)];
  const growth = c1.re + inB * lift.re;
  const v = state * Math.exp(growth * time) + (a1 + inA * lift.re) * real(time).expm1Over(growth).re;

  const jumpRate = inA + inB * v;
  const jumpVariance = jumps ? (lift.re * jumps.eta * (1 - jumps.power)) / jumps.base.re : 0;
  const changeInDrift = (z: Complex): Complex => {
    const equation = equationAt(z);
    return equation.c1.minus(c1).times(v).plus(jumpSlope(equation).minus(lift).times(jumpRate));
  };
  const gamma = varianceRate((z) => equationAt(z).c0);
  return {
    variance: varianceRate((z) => equationAt(z).a0 ?? ZERO) + gamma * v,
    varianceOfVariance: gamma ** 2 * (2 * c2 * v + jumpVariance * jumpRate),
    covariance: gamma * derivativesAtZero(changeInDrift, 1)[0].value,
  };
}

/** The periods, in years, halve from a month and a half to eight minutes, which suits the fastest mean reversion of a fit. */
const PERIODS = Array.from({ length: 14 }, (_, i) => 2 ** -(3 + i));
/** The extrapolation stops once its error is under this share of the limit. */
const SETTLED = 1e-9;
/** Under this relative error, the periods are short enough for each halving to help, but for rounding. */
const CONVERGING = 1e-3;
/** The most relative error in a limit that is given out. */
const TOLERANCE = 1e-6;
/** A difference of cumulants that is under this share of them is the solvers' error. */
const NOISE = 1e-10;

/** The limit of f(h) as h falls to 0, by Richardson's extrapolation. */
function limitOf(f: (period: number) => number): number {
  let best = { value: NaN, relativeError: Infinity };
  let previous: number[] = [];
  const accepted = (): number => (best.relativeError <= TOLERANCE ? best.value : NaN);
  for (const period of PERIODS) {
    const [row, before] = [[f(period)], best];
    for (const [i, coarse] of previous.entries()) {
      const value = row[i] + (row[i] - coarse) / (2 ** (i + 1) - 1);
      // A limit of 0 has no relative error, so it is told by its size beside the sample.
      if (Math.abs(value) + Math.abs(coarse) <= TOLERANCE * Math.abs(row[0]))
        return best.relativeError < CONVERGING ? accepted() : 0;
      const relativeError = Math.abs(1 - coarse / value);
      if (relativeError < best.relativeError) best = { value, relativeError };
      row.push(value);
    }
    // Once a shorter period stops helping, rounding has taken over, and later rows agree only by chance.
    if (best.relativeError <= SETTLED || (best === before && best.relativeError < CONVERGING)) break;
    previous = Number.isFinite(row[0]) ? row : [];
  }
  return accepted();
}

/** The sum of terms that nearly cancel, or 0 if only noise is left of them. */
function net(terms: readonly number[]): number {
  return Math.abs(sum(terms)) <= NOISE * sum(terms.map(Math.abs)) ? 0 : sum(terms);
}

/** A clock whose speed has a variance under this share of its square is certain. */
const CERTAIN = 1e-13;

/**
 * For a process on a clock that declares no single state. Such a clock is independent of the process, so C is 0. Let τ₁
 * and τ₂ be the business times of two short periods of length h, end to end, and γ the process's variance rate. As h falls,
 *
 *     γ·E[τ₁] → V·h,    γ²·Var(τ₂ − τ₁) → ⅔·q·h³
 */
export function ratesFromCumulants(transform: Transform, time: number): VarianceRates {
  const [{ exponent, clock }, ...others] = driversOf(transform);
  if (!clock || others.length > 0) return { variance: NaN, varianceOfVariance: NaN, covariance: NaN };
  const gamma = varianceRate(exponent);
  const businessTime = (period: number, start: number = time): { mean: number; variance: number } => {
    // The argument is scaled so that the circles suit a period of any length.
    const [first, second] = derivativesAtZero(
      (s) => cumulantAt(clock, s.times(1 / period), period, start),
      2,
    );
    const isCertain = Math.abs(second.value) <= CERTAIN * first.value ** 2;
    return { mean: first.value * period, variance: isCertain ? 0 : second.value * period ** 2 };
  };
  const varianceOfChange = (h: number): number =>
    net([
      2 * businessTime(h).variance,
      2 * businessTime(h, time + h).variance,
      -businessTime(2 * h).variance,
    ]);
  return {
    variance: gamma * limitOf((h) => businessTime(h).mean / h),
    varianceOfVariance: 1.5 * gamma ** 2 * limitOf((h) => varianceOfChange(h) / h ** 3),
    covariance: 0,
  };
}
