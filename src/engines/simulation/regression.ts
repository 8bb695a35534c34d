/** Least squares from running sums, for control variates and for exercise rules. */

/** A regressor that the earlier ones explain to within this share of its sum of squares adds only rounding. */
const COLLINEAR = 1e-9;

/** The sums of products of the entries of many rows. */
export class CrossProducts {
  private readonly sums: Float64Array;

  constructor(private readonly width: number) {
    this.sums = new Float64Array(width * width);
  }

  add(row: Float64Array): void {
    const { sums, width } = this;
    for (let i = 0; i < width; i++) {
      const entry = row[i];
      if (entry !== 0) for (let j = 0; j <= i; j++) sums[i * width + j] += entry * row[j];
    }
  }

  at(i: number, j: number): number {
    return this.sums[Math.max(i, j) * this.width + Math.min(i, j)];
  }

  /** The coefficient of every column in the best fit of `target` by `regressors`. A redundant one gets 0. */
  fit(regressors: readonly number[], target: number): Float64Array {
    const columns = [...regressors, target];
    const rows = regressors.map((i) => columns.map((j) => this.at(i, j)));
    const pivots = regressors.map((column, k) => {
      if (!(rows[k][k] > COLLINEAR * this.at(column, column))) return false;
      for (const row of rows) {
        if (row === rows[k]) continue;
        const factor = row[k] / rows[k][k];
        for (let j = k; j < columns.length; j++) row[j] -= factor * rows[k][j];
      }
      return true;
    });
    const coefficients = new Float64Array(this.width);
    regressors.forEach((column, k) => {
      if (pivots[k]) coefficients[column] = rows[k][regressors.length] / rows[k][k];
    });
    return coefficients;
  }
}
