/** A function of a day's return and state, tabulated on a lattice whose rows are filled as they are needed. */
import { Complex, type ComplexArray } from "../../math/complex/complex.js";
import {
  addGridSegment,
  fourierSegments,
  GRID_SIZE,
  gridPoint,
  gridPosition,
} from "../../math/quadrature/fourier-grid.js";
import { normalCdf } from "../../math/special/normal.js";
import type { DayTransform, Loadings } from "./day-transform.js";

/** The spacing of the rows in the log of the activity's level, between which values are interpolated by cubics. */
const LOG_LEVEL_STEP = 0.25;
/** Once the level is known, the ratio m/y of the two factors matters little, so a cubic through these ratios serves. */
const RATIOS = [0.2, 0.6, 1.25, 3.5];
/** Above this m/y the cubic would extrapolate too far, so the table gives no value. */
const HIGHEST_RATIO = 12;
/** The inversion stops where the characteristic function falls below this, at the level of rounding. */
const NEGLIGIBLE = 1e-14;
/** It goes at least to this frequency, where the standard normal's, which LOG_ODDS subtracts, is as small. */
const LEAST_FREQUENCY = 8;
/** An entry is kept if it is this many times its estimated error. */
const MARGIN = 1e3;
/** The rounding error of an inversion, which is added to its estimated error. */
const ROUNDING = 1e-13;
const GRID = Float64Array.from({ length: GRID_SIZE }, (_, i) => gridPoint(i));

export interface Tabulated {
  /** Turns the characteristic function, in place, into what is inverted. */
  prepare?(frequencies: Float64Array, values: ComplexArray): void;
  /** The entry at x, from the inversion there; NaN unless it stands clear of `floor`. */
  entry(inverted: number, x: number, floor: number): number;
}

/** The log density of the standardised return. */
export const LOG_DENSITY: Tabulated = {
  entry: (density, _, floor) => (density > floor ? Math.log(density) : NaN),
};

/** The log odds of a lower return, by Gil-Pelaez's formula. Subtracting the standard normal's removes its pole at 0. */
export const LOG_ODDS: Tabulated = {
  prepare(frequencies, values) {
    frequencies.forEach((u, k) =>
      values.set(
        k,
        values
          .at(k)
          .minus(Math.exp((-u * u) / 2))
          .over(new Complex(0, -u)),
      ),
    );
  },
  entry(excess, x, floor) {
    const [below, above] = [normalCdf(x) + excess, normalCdf(-x) - excess];
    return Math.min(below, above) > floor ? Math.log(below / above) : NaN;
  },
};

/** Lagrange's weights on the points −1, 0, 1 and 2. */
function setCubicWeights(t: number, out: Float64Array): void {
  out[0] = (-t * (t - 1) * (t - 2)) / 6;
  out[1] = ((t + 1) * (t - 1) * (t - 2)) / 2;
  out[2] = (-(t + 1) * t * (t - 2)) / 2;
  out[3] = ((t + 1) * t * (t - 1)) / 6;
}

function setLagrangeWeights(points: readonly number[], t: number, out: Float64Array): void {
  for (let j = 0; j < points.length; j++) {
    let above = 1;
    let below = 1;
    for (let other = 0; other < points.length; other++) {
      if (other === j) continue;
      above *= t - points[other];
      below *= points[j] - points[other];
    }
    out[j] = above / below;
  }
}

const [acrossReturns, acrossLevels, acrossShares] = [4, 4, RATIOS.length].map(
  (size) => new Float64Array(size),
);

export class DayTable {
  private readonly loadings: Loadings[] = [];
  /** The values of m/level at which there are rows. */
  private readonly shares: readonly number[];
  /** By level, and then by share. */
  private readonly rows = new Map<number, Float64Array[]>();

  constructor(
    private readonly day: DayTransform,
    private readonly tabulated: Tabulated,
  ) {
    this.shares = day.slowWeight > 0 ? RATIOS.map((ratio) => ratio / (1 + day.slowWeight * ratio)) : [0];
  }

  /** NaN where the table cannot vouch for a value, as far in the tails. */
  at(x: number, y: number, m: number): number {
    const { day, shares } = this;
    const level = y + day.slowWeight * m;
    const position = gridPosition((x - day.centreAt(level)) / day.unit);
    const height = Math.log(level) / LOG_LEVEL_STEP;
    const column = Math.floor(position);
    const row = Math.floor(height);
    if (!(column >= 1 && column < GRID_SIZE - 2) || (shares.length > 1 && m > HIGHEST_RATIO * y)) return NaN;
    setCubicWeights(position - column, acrossReturns);
    setCubicWeights(height - row, acrossLevels);
    setLagrangeWeights(shares, m / level, acrossShares);

    let value = 0;
    for (let i = 0; i < 4; i++) {
      const rows = this.rowsAt(row - 1 + i);
      for (let j = 0; j < rows.length; j++) {
        const entries = rows[j];
        let along = 0;
        for (let k = 0; k < 4; k++) along += acrossReturns[k] * entries[column - 1 + k];
        value += acrossLevels[i] * acrossShares[j] * along;
      }
    }
    return value;
  }

  private rowsAt(index: number): Float64Array[] {
    let rows = this.rows.get(index);
    if (!rows) {
      const level = Math.exp(index * LOG_LEVEL_STEP);
      rows = this.shares.map((share) =>
        this.inverted(level * (1 - this.day.slowWeight * share), level * share),
      );
      this.rows.set(index, rows);
    }
    return rows;
  }

  private inverted(y: number, m: number): Float64Array {
    const { day, tabulated } = this;
    const [sums, errors] = [new Float64Array(GRID_SIZE), new Float64Array(GRID_SIZE)];
    for (const [p, segment] of fourierSegments().entries()) {
      const { frequencies } = segment;
      const values = day.centred(frequencies, (this.loadings[p] ??= day.loadingsAt(frequencies)), y, m);
      const last = frequencies.length - 1;
      const isSpent = values.at(last).abs() < NEGLIGIBLE && frequencies[last] > LEAST_FREQUENCY;
      tabulated.prepare?.(frequencies, values);
      addGridSegment(segment, values, sums, errors);
      if (isSpent) break;
    }
    return sums.map((sum, i) => tabulated.entry(sum, GRID[i], MARGIN * (errors[i] + ROUNDING)));
  }
}
