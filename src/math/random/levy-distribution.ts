/**
 * The distribution function of a Lévy process at any time, from its exponent ψ. On the line z = ½ + iu,
 *
 *     P(X_t > x) = (1/π) ∫₀^∞ Re(exp(t·ψ(z) − z·x)/z) du
 *
 * which needs no moment but E[exp(X)], so the left tail may be as heavy as it likes. Over a short time the law is a
 * spike or an atom with wide tails, and no one grid of frequencies serves both. So smooth filters cut the integral
 * into bands, each eight times as high as the last. A band adds detail only near the spike, since elsewhere the law
 * is smooth, and so the higher it is the coarser its grid can be. Every band then has the same number of points.
 */
import { Complex, ComplexArray } from "../complex/complex.js";

export type LevyExponent = (z: Complex) => Complex;

/** The law is found for |x| up to this. A fall so large leaves 2e-9 of a price. */
export const REACH = 20;

/** The lowest band's period in x. It keeps the trapezoidal rule's aliases under exp(−28) within `REACH`. */
const LONGEST_PERIOD = 96;
const ZOOM = 8;
/** The highest band resolves 1e-8 in x. */
const BANDS = 9;
/** With this many points, what a band adds outside its period is under exp(−27). */
const POINTS = 384;
/** The point at which a band's filter exp(−(u/cutoff)⁸) is 1/e. At the last point it is exp(−31). */
const CUTOFF = 250;
const NEGLIGIBLE_SUMMAND = 1e-17;

/** The frequency at which the transform is read to find the spike is searched for from here, by doubling. */
const LOWEST_FREQUENCY = 0.25;

interface Band {
  readonly period: number;
  /** ψ, and the rule's weight times the filter over z, at each point. */
  readonly exponents: Complex[];
  readonly weights: Complex[];
  /** Where the detail that this band adds lies, for each unit of time. */
  readonly drift: number;
}

function driftAt(exponent: LevyExponent, frequency: number): number {
  return exponent(new Complex(0.5, frequency)).im / frequency;
}

function bandOf(exponent: LevyExponent, level: number): Band {
  const period = LONGEST_PERIOD / ZOOM ** level;
  const spacing = (2 * Math.PI) / period;
  const filter = (point: number): number => Math.exp(-((point / CUTOFF) ** 8));
  const points = Array.from({ length: POINTS }, (_, k) => new Complex(0.5, k * spacing));
  return {
    period,
    exponents: points.map((z) => exponent(z)),
    weights: points.map((z, k) =>
      z.inverse().times(((k === 0 ? 1 : 2) / period) * (filter(k) - (level > 0 ? filter(k * ZOOM) : 0))),
    ),
    drift: level > 0 ? driftAt(exponent, (spacing * CUTOFF) / ZOOM) : 0,
  };
}

/** A band's summands at one time, without the negligible ones at its top. */
function summandsOf({ exponents, weights }: Band, time: number): { summands: ComplexArray; count: number } {
  const summands = new ComplexArray(POINTS);
  let count = 0;
  for (let k = 0; k < POINTS; k++) {
    const summand = exponents[k].times(time).exp().times(weights[k]);
    summands.set(k, summand);
    if (!(summand.abs() < NEGLIGIBLE_SUMMAND)) count = k + 1;
  }
  return { summands, count };
}

/** Re Σ summandₖ·exp(−i·k·angle), by Horner's rule. */
function fourierSum({ re, im }: ComplexArray, count: number, angle: number): number {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let sumRe = 0;
  let sumIm = 0;
  for (let k = count - 1; k >= 0; k--) {
    const turned = sumRe * cos + sumIm * sin + re[k];
    sumIm = sumIm * cos - sumRe * sin + im[k];
    sumRe = turned;
  }
  return sumRe;
}

export class LevyDistribution {
  private readonly bands: Band[] = [];

  constructor(private readonly exponent: LevyExponent) {}

  /** x ↦ P(X_t > x). */
  survivalAt(time: number): (x: number) => number {
    const known: ReturnType<typeof summandsOf>[] = [];
    return (x) => {
      let sum = 0;
      for (let level = 0; level < BANDS; level++) {
        const band = (this.bands[level] ??= bandOf(this.exponent, level));
        if (Math.abs(x - band.drift * time) > band.period / 2) break;
        const { summands, count } = (known[level] ??= summandsOf(band, time));
        if (count === 0) break;
        sum += fourierSum(summands, count, (2 * Math.PI * x) / band.period);
      }
      return sum * Math.exp(-x / 2);
    };
  }

  /** Where the body of the law lies, and its width or `leastWidth`: read where the transform has fallen to 1/e. */
  bodyAt(time: number, leastWidth: number): { centre: number; width: number } {
    const logModulus = (u: number): number => time * this.exponent(new Complex(0.5, u)).re;
    const target = logModulus(0) - 1;
    let frequency = LOWEST_FREQUENCY;
    while (frequency * leastWidth < 1 && logModulus(frequency) > target) frequency *= 2;
    return { centre: time * driftAt(this.exponent, frequency), width: 1 / frequency };
  }
}
