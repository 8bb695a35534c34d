import { atan2, exp } from "../special/elementary.js";
import { phasor } from "./phasor.js";

/** An immutable complex number, for formulas that are evaluated once for each frequency. */
export class Complex {
  // `declare` keeps the fields from starting as undefined, which would cost them their unboxed form.
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  plus(w: Complex | number): Complex {
    return typeof w === "number"
      ? new Complex(this.re + w, this.im)
      : new Complex(this.re + w.re, this.im + w.im);
  }

  minus(w: Complex | number): Complex {
    return typeof w === "number"
      ? new Complex(this.re - w, this.im)
      : new Complex(this.re - w.re, this.im - w.im);
  }

  times(w: Complex | number): Complex {
    if (typeof w === "number") return new Complex(this.re * w, this.im * w);
    return new Complex(this.re * w.re - this.im * w.im, this.re * w.im + this.im * w.re);
  }

  over(w: Complex | number): Complex {
    return typeof w === "number" ? new Complex(this.re / w, this.im / w) : this.times(w.inverse());
  }

  /** x − this. */
  subtractedFrom(x: number): Complex {
    return new Complex(x - this.re, -this.im);
  }

  negated(): Complex {
    return new Complex(-this.re, -this.im);
  }

  squared(): Complex {
    return this.times(this);
  }

  inverse(): Complex {
    const norm = this.norm();
    return new Complex(this.re / norm, -this.im / norm);
  }

  /** |this|². */
  norm(): number {
    return this.re * this.re + this.im * this.im;
  }

  abs(): number {
    return Math.sqrt(this.norm());
  }

  isZero(): boolean {
    return this.re === 0 && this.im === 0;
  }

  isFinite(): boolean {
    return Number.isFinite(this.re) && Number.isFinite(this.im);
  }

  exp(): Complex {
    const size = exp(this.re);
    phasor.turnTo(this.im);
    return new Complex(size * phasor.cos, size * phasor.sin);
  }

  /** exp(this) − 1, accurate near 0. */
  expm1(): Complex {
    const growth = Math.expm1(this.re);
    const sine = Math.sin(this.im / 2);
    const cosine = Math.cos(this.im / 2);
    return new Complex(growth - 2 * (growth + 1) * sine * sine, 2 * (growth + 1) * sine * cosine);
  }

  /** (exp(c·this) − 1)/c, and its limit at c = 0. */
  expm1Over(c: number): Complex {
    return c === 0 ? this : this.times(c).expm1().over(c);
  }

  /** The principal logarithm. */
  log(): Complex {
    return new Complex(Math.log(this.norm()) / 2, atan2(this.im, this.re));
  }

  /** log(1 + this), accurate near 0. */
  log1p(): Complex {
    const { re, im } = this;
    if (this.norm() > 0.25) return this.plus(1).log();
    return new Complex(Math.log1p(re * (2 + re) + im * im) / 2, atan2(im, 1 + re));
  }

  /** The principal root. */
  sqrt(): Complex {
    if (this.isZero()) return ZERO;
    const larger = Math.sqrt((this.abs() + Math.abs(this.re)) / 2);
    const smaller = Math.abs(this.im) / (2 * larger);
    const sign = this.im < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(larger, sign * smaller) : new Complex(smaller, sign * larger);
  }

  /** The principal power. */
  pow(exponent: number): Complex {
    return this.isZero() ? real(0 ** exponent) : this.log().times(exponent).exp();
  }
}

export type ComplexFunction = (z: Complex) => Complex;

export function real(x: number): Complex {
  return new Complex(x, 0);
}

export const NOT_A_NUMBER = new Complex(NaN, NaN);
export const ZERO = real(0);
export const ONE = real(1);

/** Complex numbers side by side, for the loops over maturities that must not allocate. */
export class ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(length: number) {
    this.re = new Float64Array(length);
    this.im = new Float64Array(length);
  }

  at(index: number): Complex {
    return new Complex(this.re[index], this.im[index]);
  }

  set(index: number, value: Complex): void {
    this.re[index] = value.re;
    this.im[index] = value.im;
  }

  add(index: number, value: Complex): void {
    this.re[index] += value.re;
    this.im[index] += value.im;
  }

  /** Sets the elements from `from` up to, but not including, `to`. */
  fill(value: number, from: number, to: number): void {
    for (let index = from; index < to; index++) this.re[index] = this.im[index] = value;
  }
}

/** A reusable array that grows on demand. Its content lasts only until the next request. */
export function scratchArray(): (length: number) => ComplexArray {
  let array = new ComplexArray(16);
  return (length) => (length > array.re.length ? (array = new ComplexArray(length)) : array);
}
