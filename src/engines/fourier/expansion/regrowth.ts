/**
 * Where a model's variance can go negative, |exp K| falls with the frequency u and then grows without bound.
 * Such a model's price is, by convention, the integral up to the minimum.
 */
import { Complex } from "../../../math/complex/complex.js";
import { cumulantFunction, type Transform } from "../../../models/transform.js";

/** Half the relative step of the central difference that tells falling from rising. */
const STEP = 1e-4;
/** Enough to fix the price to 1e-12 of the forward wherever one is given. */
const BISECTIONS = 24;

/** The first minimum of |exp K| along one line, for one maturity. */
export class FirstMinimum {
  /** Re K at a frequency. The dips between a narrow jump's revivals do not count, so this follows the envelope. */
  private readonly levelAt: (u: number) => number;
  /** Re K at the farthest point where it is known to be falling. */
  lowest = Infinity;

  constructor(transform: Transform, line: number, tenor: number, start: number) {
    const cumulant = cumulantFunction(transform.envelope ?? transform, tenor, start);
    this.levelAt = (u) => cumulant(new Complex(line, u)).re;
  }

  /** Re K at u if it is still falling there, and has not risen on the way. NaN counts as rising. */
  private fallingLevel(u: number): number | undefined {
    const before = this.levelAt(u * (1 - STEP));
    return before <= this.lowest && this.levelAt(u * (1 + STEP)) <= before ? before : undefined;
  }

  /**
   * Where to stop, if the minimum lies between `left` and `right`. The bisection ends early at a point where
   * `matters` says that the rest of the integral is negligible.
   */
  within(left: number, right: number, matters: (u: number, level: number) => boolean): number | undefined {
    const atRight = this.fallingLevel(right);
    if (atRight !== undefined) {
      this.lowest = atRight;
      return undefined;
    }
    for (let i = 0; i < BISECTIONS && (left === 0 || matters(left, this.lowest)); i++) {
      const middle = (left + right) / 2;
      const level = this.fallingLevel(middle);
      if (level === undefined) right = middle;
      else [left, this.lowest] = [middle, level];
    }
    return left;
  }
}
