/**
 * One side of a rapidly decreasing tempered stable exponent: R(x, λ) = λ^Y·r(x/λ), where for Y < 2
 *
 *     r(w) = ∫₀^∞ (e^{wy} − 1 − wy)·exp(−y²/2)·y^(−1−Y) dy.
 *
 * With mₖ the moments of that measure, r″ = w·r′ − Y·r + m₂ + m₃·w, which has no pole at Y = 0 or 1. Near the
 * origin we solve that equation, and far from it sum the asymptotic series.
 */
import { Complex, type ComplexFunction, real, ZERO } from "../complex/complex.js";
import { gamma } from "./gamma.js";
import { logGammaSlope, logSlope } from "./gamma-near-one.js";
import { SQRT_TWO_PI } from "./normal.js";

/** A function and its derivative at a point. */
interface Tangent {
  readonly value: Complex;
  readonly slope: Complex;
}

/** The spacing of the lattice on which r is remembered, so no Taylor step is longer than a diagonal of it. */
const SPACING = 0.5;
/** A series stops at a term under this share of its sum, which is below rounding. */
const NEGLIGIBLE = 1e-17;
const LOG_OF_UNDERFLOW = -745;

/** mₖ = ∫₀^∞ yᵏ·exp(−y²/2)·y^(−1−Y) dy, continued analytically to k < Y. */
function moment(k: number, Y: number): number {
  return 2 ** ((k - Y) / 2 - 1) * gamma((k - Y) / 2);
}

/** Follows r − `quadratic`·w² from w to w + h by its Taylor series. */
function taylorStepper(Y: number, quadratic: number): (from: Tangent, w: Complex, h: Complex) => Tangent {
  const [f0, f1, f2] = [moment(2, Y) - 2 * quadratic, moment(3, Y), (2 - Y) * quadratic];
  return (from, w, h) => {
    if (h.isZero()) return from;
    const [wh, hh] = [w.times(h), h.squared()];
    const forcing = [
      w.times(f2).plus(f1).times(w).plus(f0).times(hh),
      wh
        .times(2 * f2)
        .plus(h.times(f1))
        .times(hh),
      hh.squared().times(f2),
    ];
    let { re: belowRe, im: belowIm } = from.value;
    let { re, im } = from.slope.times(h);
    let valueRe = belowRe + re;
    let valueIm = belowIm + im;
    let slopeRe = re;
    let slopeIm = im;
    for (let k = 0, isLarge = true; isLarge; k++) {
      let nextRe = (k + 1) * (wh.re * re - wh.im * im) + (k - Y) * (hh.re * belowRe - hh.im * belowIm);
      let nextIm = (k + 1) * (wh.re * im + wh.im * re) + (k - Y) * (hh.re * belowIm + hh.im * belowRe);
      if (k < forcing.length) {
        nextRe += forcing[k].re;
        nextIm += forcing[k].im;
      }
      const weight = 1 / ((k + 1) * (k + 2));
      belowRe = re;
      belowIm = im;
      re = nextRe * weight;
      im = nextIm * weight;
      valueRe += re;
      valueIm += im;
      slopeRe += (k + 2) * re;
      slopeIm += (k + 2) * im;
      const lastTwo = Math.abs(re) + Math.abs(im) + Math.abs(belowRe) + Math.abs(belowIm);
      isLarge = k < forcing.length || lastTwo > NEGLIGIBLE * (Math.abs(valueRe) + Math.abs(valueIm));
    }
    return { value: new Complex(valueRe, valueIm), slope: new Complex(slopeRe, slopeIm).over(h) };
  };
}

/**
 * The same at w = −t, where stepping outward is unstable. The Taylor series about −t has positive terms, whose ratios
 * Miller's backward recurrence gives; r(0) = r′(0) = 0 and r″(0) = m₂ then fix the rest.
 */
function onNegativeAxis(t: number, Y: number, quadratic: number): Tangent {
  let [ratio, curvature, slope, value] = [0, 0, 0, 0];
  for (let k = Math.ceil((Math.sqrt(2 - Y) + 20 / t + t + 2) ** 2); k >= 2; k--) {
    ratio = (k - Y) / (t + ratio);
    const growth = (ratio * t) / (k - 1);
    curvature = 1 + growth * curvature;
    slope = 1 / (k - 1) + growth * slope;
    value = 1 / k + growth * value;
  }
  const scale = moment(2, Y) / curvature;
  return {
    value: real(t * t * (scale * value - quadratic)),
    slope: real(-t * (scale * slope - 2 * quadratic)),
  };
}

/**
 * r for Im w ≥ 0, one step from the nearest node of a lattice that fills as it is used. Errors grow like
 * exp(w²/2), so each node is reached by a path on which that shrinks, or else r grows with it.
 */
function nearOrigin(Y: number): ComplexFunction {
  // m₂ diverges as Y → 2, and its term's rounding errors would swamp the rest.
  const quadratic = Y > 1.5 ? moment(2, Y) / 2 : 0;
  const step = taylorStepper(Y, quadratic);
  const columns = new Map<number, Tangent[]>();
  const pointAt = (i: number, j: number): Complex => new Complex(i * SPACING, j * SPACING);
  const stepFrom = (i: number, j: number, to: Complex): Tangent =>
    step(nodeAt(i, j), pointAt(i, j), to.minus(pointAt(i, j)));

  function nodeAt(i: number, j: number): Tangent {
    let column = columns.get(i);
    if (!column) columns.set(i, (column = []));
    return (column[j] ??= solveAt(i, j));
  }

  function solveAt(i: number, j: number): Tangent {
    if (j > Math.max(i, 0)) return stepFrom(i, j - 1, pointAt(i, j));
    if (i > 0) return stepFrom(i - 1, Math.min(j, i - 1), pointAt(i, j));
    return i < 0 ? onNegativeAxis(-i * SPACING, Y, quadratic) : { value: ZERO, slope: ZERO };
  }

  return (w) =>
    stepFrom(Math.round(w.re / SPACING) | 0, Math.round(w.im / SPACING) | 0, w).value.plus(
      w.squared().times(quadratic),
    );
}

/** Σ (a)₂ₖ·xᵏ/(k + shift)!, for a shift of 0 or 1, as far as its terms matter or until they diverge. */
function asymptoticSum(a: number, x: Complex, shift: number): Complex {
  const size = x.abs();
  let [re, im, sumRe, sumIm] = [1, 0, 1, 0];
  for (let k = 0; Math.abs(re) + Math.abs(im) > NEGLIGIBLE; k++) {
    const factor = ((a + 2 * k) * (a + 2 * k + 1)) / (k + 1 + shift);
    if (factor * size > 1 && a + 2 * k > 0) break;
    const nextRe = factor * (re * x.re - im * x.im);
    im = factor * (re * x.im + im * x.re);
    re = nextRe;
    sumRe += re;
    sumIm += im;
  }
  return new Complex(sumRe, sumIm);
}

/** Γ(−Y)·v^Y − m₀ as a function of log v. Their poles at Y = 0 cancel. */
function powerLessRate(Y: number): ComplexFunction {
  if (Math.abs(Y) > 0.5) {
    const [factor, m0] = [gamma(-Y), moment(0, Y)];
    return (log) => log.times(Y).exp().times(factor).minus(m0);
  }
  const m2 = moment(2, Y);
  const offset = (Math.LN2 + logGammaSlope(-Y / 2)) / 2 - logGammaSlope(-Y);
  return (log) => log.plus(offset).expm1Over(Y).times(-m2);
}

/** Γ(−Y)·v^Y − m₀ + m₁·v, the terms of r(−v) that do not die away. The poles at Y = 1 cancel too. */
function leadingTerms(Y: number): (v: Complex, log: Complex) => Complex {
  if (Math.abs(Y - 1) >= 0.5) {
    const [curved, m1] = [powerLessRate(Y), moment(1, Y)];
    return (v, log) => curved(log).plus(v.times(m1));
  }
  const [m0, m3] = [moment(0, Y), moment(3, Y)];
  const offset = (Math.LN2 + logGammaSlope((1 - Y) / 2)) / 2 - logGammaSlope(1 - Y) - logSlope(Y - 1);
  return (v, log) =>
    log
      .plus(offset)
      .expm1Over(Y - 1)
      .times(v)
      .times(m3)
      .minus(m0);
}

/** r for large |w|: what the smallest jumps give, and on the right the saddle point at y = w. */
function farOut(Y: number, leading: (v: Complex, log: Complex) => Complex): ComplexFunction {
  const firstCorrection = -gamma(2 - Y) / 2;
  return (w) => {
    const v = w.negated();
    const log = v.log();
    const x = w.squared().times(2).inverse();
    const decaying = log
      .times(Y - 2)
      .exp()
      .times(asymptoticSum(2 - Y, x.negated(), 1));
    const algebraic = leading(v, log).plus(decaying.times(firstCorrection));
    if (w.re <= 0) return algebraic;
    const exponent = w
      .squared()
      .over(2)
      .minus(w.log().times(1 + Y));
    if (exponent.re < LOG_OF_UNDERFLOW) return algebraic;
    return algebraic.plus(
      exponent
        .exp()
        .times(asymptoticSum(1 + Y, x, 0))
        .times(SQRT_TWO_PI),
    );
  };
}

/** x ↦ λ^Y·f(x/λ), for an f that is real on the real line and is given in two pieces above it. */
function joined(lambda: number, Y: number, near: ComplexFunction, far: ComplexFunction): ComplexFunction {
  const scale = lambda ** Y;
  // From here on the asymptotic series reach rounding error before they diverge.
  const radius = 9.5 + Math.abs(Y) / 10;
  return (x) => {
    const w = new Complex(x.re / lambda, Math.abs(x.im) / lambda);
    const { re, im } = w.norm() < radius * radius ? near(w) : far(w);
    return new Complex(scale * re, scale * im * Math.sign(x.im));
  };
}

/** x ↦ R(x, λ), for λ > 0. It overflows where Re (x/λ)² passes about 1400 on the right. */
export function gaussianTempered(lambda: number, Y: number): ComplexFunction {
  return joined(lambda, Y, nearOrigin(Y), farOut(Y, leadingTerms(Y)));
}

/** R(x, λ) with e^{xy} − 1 in its integral, for Y < 1. That leaves out a drift which diverges as λ → 0. */
export function driftlessGaussianTempered(lambda: number, Y: number): ComplexFunction {
  const [near, curved, m1] = [nearOrigin(Y), powerLessRate(Y), moment(1, Y)];
  return joined(
    lambda,
    Y,
    (w) => near(w).plus(w.times(m1)),
    farOut(Y, (_, log) => curved(log)),
  );
}

/** λ^Y·m₀, the total rate of the jumps, for Y < 0. */
export function gaussianTemperedRate(lambda: number, Y: number): number {
  return lambda ** Y * moment(0, Y);
}
