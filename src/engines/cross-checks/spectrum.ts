import { Complex, type ComplexFunction } from "../../math/complex/complex.js";
import { cumulantFunction, type Transform } from "../../models/transform.js";

/** A fall in |exp K| by this factor leaves nothing that a sum of doubles could hold. */
const NEGLIGIBLE = 1e-17;

/** exp K(line + i·n·step) for n = 0, 1, …, worked out as far as it is asked for. */
export class Spectrum {
  readonly values: Complex[] = [];
  /** The most values that it may be asked for, which bounds the time. */
  readonly limit: number;
  /** Set once the rest counts as 0: it is negligible, cannot be computed, or has begun to regrow. */
  private hasEnded = false;
  /** At each value, a bound on |exp K| from there on. */
  private readonly ceilings: number[] = [];
  private readonly cumulant: ComplexFunction;
  private readonly envelope?: ComplexFunction;

  constructor(
    private readonly transform: Transform,
    tenor: number,
    readonly line: number,
    readonly step: number,
  ) {
    this.cumulant = cumulantFunction(transform, tenor);
    this.envelope = transform.envelope && cumulantFunction(transform.envelope, tenor);
    this.limit = transform.isCostly ? 2 ** 16 : 2 ** 18;
  }

  extendTo(count: number): void {
    const { transform, values, ceilings } = this;
    while (values.length < count && !this.hasEnded) {
      const z = new Complex(this.line, values.length * this.step);
      const value = this.cumulant(z).exp();
      const ceiling = (this.envelope?.(z).exp() ?? value).abs();
      if (!value.isFinite() || (transform.mayRegrow && ceiling > (ceilings.at(-1) ?? Infinity))) {
        this.hasEnded = true;
      } else {
        values.push(value);
        ceilings.push(ceiling);
        this.hasEnded = ceiling < NEGLIGIBLE * values[0].re;
      }
    }
  }

  /**
   * The error from frequencies past `count` values that watching a sum converge would not reveal: later revivals, or
   * a part that was cut off. The payoff's transform decays as u^(−decay). Where decay is 1 its integral diverges,
   * so only the frequencies up to e times the last are counted.
   */
  hiddenError(decay: 1 | 2, count: number): number {
    const { values, ceilings, step } = this;
    const last = Math.min(count, values.length) - 1;
    if (last < 1) return Infinity;
    const shown = this.isWhole(count) ? 0 : values[last].abs();
    return Math.abs(ceilings[last] - shown) / Math.PI / (last * step) ** (decay - 1);
  }

  /** Whether `count` values hold the whole spectrum. */
  isWhole(count: number): boolean {
    return this.hasEnded && count > this.values.length;
  }
}
