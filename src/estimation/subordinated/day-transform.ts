/** The characteristic function of one day's return, with the work that does not depend on the state done once. */
import { TRADING_DAYS } from "../../common/calendar.js";
import { Complex, ComplexArray, real, ZERO } from "../../math/complex/complex.js";
import { solveDriven } from "../../math/ode/driven-riccati.js";
import { addLoading, affinePath } from "../../models/affine.js";
import { cirEquation } from "../../models/clocks/cir.js";
import { twoFactorEquation } from "../../models/clocks/cir2.js";
import {
  excessReturnTransform,
  hasSlowFactor,
  returnExponent,
  returnVariance,
  subordinatorVariance,
} from "../../models/composed/subordinated-dynamics.js";
import { diffusion } from "../../models/levy/black-scholes.js";
import { CALENDAR, runOn } from "../../models/levy/time-change.js";
import type { Values } from "../../models/parameter.js";
import { horizonOf, sumOf, type Transform } from "../../models/transform.js";
import { DAY } from "../estimator.js";

const ONE_DAY = horizonOf([DAY]);
/** The clock's equations are never solved more loosely than this, however little of the transform is left. */
const LOOSEST_TOLERANCE = 1e-7;

/** K = A + B·y + D·m, at several arguments. */
export type Loadings = Readonly<Record<"A" | "B" | "D", ComplexArray>>;

/** The clock's loadings in log E[exp(s·τ)], over a day. */
function clockLoadings(values: Values, exponents: readonly Complex[]): Loadings {
  const [A, B, D] = [0, 1, 2].map(() => new ComplexArray(exponents.length));
  const path = { A: new ComplexArray(1), B: new ComplexArray(1), D: new ComplexArray(1) };
  const oneFactor = cirEquation(values);
  const twoFactors = twoFactorEquation(values);
  exponents.forEach((s, k) => {
    // The further s is below 0, the smaller exp K is, so a larger error in K does no harm.
    const tolerance = Math.min(ONE_DAY.tolerance * (1 + (s.re * DAY) ** 2), LOOSEST_TOLERANCE);
    if (hasSlowFactor(values)) solveDriven(twoFactors, s, [ZERO, ZERO], ONE_DAY, 1, tolerance, path);
    else Object.assign(path, affinePath(oneFactor, s, ONE_DAY, 1));
    A.set(k, path.A.at(0));
    B.set(k, path.B.at(0));
    D.set(k, path.D.at(0));
  });
  return { A, B, D };
}

/**
 * A day's P return has an atom, and its VG return a spike, on which a likelihood could grow without bound. So a
 * return is taken as seen through a normal error, of this share of a usual day's standard deviation.
 */
function blurShare({ alpha, nu }: Values): number {
  if (alpha === undefined) return 0.1;
  const spikiness = Math.max(1 - 2 * alpha, 0) ** 2 / (1 + (nu * DAY) ** 2);
  return 0.005 + 0.015 * spikiness;
}

/** The mean of the gamma error through which an F model sees its activity, which is 1 for a model without one. */
export function errorMean(shape: number | undefined): number {
  return shape === undefined ? 1 : shape / (shape - 1);
}

export class DayTransform {
  /** A usual day's standard deviation. Frequencies are in units of its inverse. */
  readonly unit: number;
  /** The day's business time depends on the state mainly through its level, y + slowWeight·m. */
  readonly slowWeight: number;
  private readonly leastTime: number;
  private readonly timePerLevel: number;
  /** The business time by which the subordinator's spike has faded. */
  private readonly steadyTime: number;

  /** `values` have been completed by `withImpliedValues`. */
  constructor(readonly values: Values) {
    const { A, B, D } = clockLoadings(values, [real(-1)]);
    this.leastTime = -A.re[0];
    this.timePerLevel = -B.re[0] * errorMean(values.deltaY);
    this.slowWeight = (-D.re[0] * errorMean(values.deltaM)) / this.timePerLevel;
    this.steadyTime = 3 * subordinatorVariance(values);
    this.unit = Math.sqrt(returnVariance(values) * this.timeAt(1 + this.slowWeight));
  }

  /** About where the density peaks: at its spike, βτ, if the subordinator is erratic, and else at its mean. */
  centreAt(level: number): number {
    const time = this.timeAt(level);
    const steadiness = time / this.steadyTime;
    const weight = steadiness * steadiness * steadiness;
    return (this.values.beta + (this.values.gamma * weight) / (1 + weight)) * time;
  }

  loadingsAt(frequencies: Float64Array): Loadings {
    const { at } = returnExponent(this.values);
    return clockLoadings(
      this.values,
      Array.from(frequencies, (u) => at(new Complex(0, u / this.unit))),
    );
  }

  /** The cumulant function K of the day's return at this state, before any blur. */
  cumulants({ A, B, D }: Loadings, y: number, m: number): ComplexArray {
    const count = A.re.length;
    const K = new ComplexArray(count);
    addLoading(K, A, count, 1);
    addLoading(K, B, count, y, this.values.deltaY);
    if (this.slowWeight > 0) addLoading(K, D, count, m, this.values.deltaM);
    return K;
  }

  /** The characteristic function of the blurred return, less its centre. */
  centred(frequencies: Float64Array, loadings: Loadings, y: number, m: number): ComplexArray {
    const out = this.cumulants(loadings, y, m);
    const [centre, blur] = [this.centreAt(y + this.slowWeight * m) / this.unit, blurShare(this.values)];
    for (let k = 0; k < frequencies.length; k++) {
      const u = frequencies[k];
      out.set(k, new Complex(out.re[k] - (blur * u) ** 2 / 2, out.im[k] - centre * u).exp());
    }
    return out;
  }

  /** The blurred return's whole transform, for a day that is inverted on its own. */
  transformAt(y0: number, m0: number): Transform {
    const blur = blurShare(this.values) * this.unit * Math.sqrt(TRADING_DAYS);
    return sumOf([
      excessReturnTransform({ ...this.values, y0, ...(hasSlowFactor(this.values) && { m0 }) }),
      runOn(CALENDAR, { at: (z) => diffusion(blur, z) }),
    ]);
  }

  private timeAt(level: number): number {
    return this.leastTime + this.timePerLevel * level;
  }
}
