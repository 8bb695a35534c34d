/**
 * The heat equation ∂u/∂w = ½·∂²u/∂y², kept above a floor of the form a − b·exp(y), by finite differences.
 * The nodes crowd around y = 0, where the answer is read.
 */

/** The floor `level − scale·exp(y)`. */
export interface Floor {
  readonly level: number;
  readonly scale: number;
}

/** In standard deviations. A path passes this with a chance of 2e-9. */
const REACH = 6;
/** The nodes are evenly spaced within about this many standard deviations of the middle, and spread out beyond. */
const CORE = 0.4;
/** The share of a TR-BDF2 step that its first stage covers. With this one, both stages solve the same matrix. */
export const FIRST_STAGE = 2 - Math.SQRT2;

export class HeatGrid {
  readonly values: Float64Array;
  /** exp(y) at each node. */
  readonly growths: Float64Array;
  /** The weights of each node's neighbours in ½·∂²/∂y². They are 0 at the two ends, which keep their values. */
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly known: Float64Array;
  private readonly staged: Float64Array;
  private readonly offsets: Float64Array;
  private readonly couplings: Float64Array;

  /** There are `half` nodes on each side of the middle one. */
  constructor(
    deviation: number,
    readonly half: number,
  ) {
    const blank = (): Float64Array => new Float64Array(2 * half + 1);
    const spacing = Math.asinh(REACH / CORE) / half;
    const ys = blank().map((_, i) => deviation * CORE * Math.sinh((i - half) * spacing));
    this.growths = ys.map(Math.exp);
    [this.values, this.below, this.above] = [blank(), blank(), blank()];
    [this.known, this.staged, this.offsets, this.couplings] = [blank(), blank(), blank(), blank()];
    for (let i = 1; i < 2 * half; i++) {
      this.below[i] = 1 / ((ys[i] - ys[i - 1]) * (ys[i + 1] - ys[i - 1]));
      this.above[i] = 1 / ((ys[i + 1] - ys[i]) * (ys[i + 1] - ys[i - 1]));
    }
  }

  /**
   * Raises the values to a floor that has jumped. Each kink that this leaves is averaged over its cell, so that the
   * error does not depend on where it falls between two nodes, and can be extrapolated away.
   */
  raiseTo({ level, scale }: Floor): void {
    const { values, growths } = this;
    const gains = values.map((value, i) => level - scale * growths[i] - value);
    for (let i = 0; i < values.length; i++) {
      values[i] += Math.max(gains[i], 0);
      if (i === 0 || gains[i - 1] * gains[i] > 0 || gains[i - 1] === gains[i]) continue;
      const place = gains[i - 1] / (gains[i - 1] - gains[i]);
      // A kink on a node is met from both sides, and counted from one.
      if (place === 0) continue;
      values[place < 0.5 ? i - 1 : i] += (Math.abs(gains[i] - gains[i - 1]) * (0.5 - place) ** 2) / 2;
    }
  }

  /**
   * One TR-BDF2 step, which is of second order and damps the ripples of a kink. `isBand` says that the floor may bind
   * on a band of nodes that does not reach the lowest.
   */
  step(variance: number, midway: Floor, final: Floor, isBand: boolean): void {
    const { values, known, staged, below, above } = this;
    const weight = (FIRST_STAGE / 2) * variance;
    const last = values.length - 1;
    known.set(values);
    for (let i = 1; i < last; i++)
      known[i] += weight * (below[i] * (values[i - 1] - values[i]) + above[i] * (values[i + 1] - values[i]));
    this.solve(weight, midway, isBand, staged);
    const stretch = 1 / (FIRST_STAGE * (2 - FIRST_STAGE));
    for (let i = 0; i <= last; i++) known[i] = values[i] + stretch * (staged[i] - values[i]);
    this.solve(weight, final, isBand, values);
  }

  /**
   * Solves (1 − weight·½∂²)u = known above the floor. A sweep that applies the floor as it substitutes is exact from
   * the first node where the floor binds, and too low before it. So the greater of two opposite sweeps is exact.
   */
  private solve(weight: number, floor: Floor, isBand: boolean, out: Float64Array): void {
    out.fill(-Infinity);
    this.sweep(weight, floor, 1, out);
    if (isBand) this.sweep(weight, floor, -1, out);
  }

  private sweep(weight: number, { level, scale }: Floor, direction: 1 | -1, out: Float64Array): void {
    const { known, offsets, couplings, growths } = this;
    const count = known.length;
    const behind = direction > 0 ? this.below : this.above;
    const ahead = direction > 0 ? this.above : this.below;
    const first = direction > 0 ? 0 : count - 1;
    // Elimination from the far end leaves u[i] = offsets[i] + couplings[i]·(u at the node behind).
    for (let n = 0, i = count - 1 - first, offset = 0, coupling = 0; n < count; n++, i -= direction) {
      const pivot = 1 / (1 + weight * (behind[i] + ahead[i] * (1 - coupling)));
      offsets[i] = offset = (known[i] + weight * ahead[i] * offset) * pivot;
      couplings[i] = coupling = weight * behind[i] * pivot;
    }
    for (let n = 0, i = first, value = 0; n < count; n++, i += direction) {
      value = offsets[i] + couplings[i] * value;
      const least = level - scale * growths[i];
      if (value < least) value = least;
      if (value > out[i]) out[i] = value;
    }
  }
}
