/**
 * The means of some outputs over many paths, with control variates. The paths fall alternately into two halves, and
 * each half uses the coefficients that the other fitted. So the fit can neither bias a mean nor flatter its error.
 */
import type { Controls, PricePath } from "../../instruments/payoff.js";
import { dot } from "../../math/optimise/linear.js";
import { CrossProducts } from "./regression.js";

/** A control that is not 0 on fewer of a half's paths than this has a coefficient that is mostly noise. */
const FEWEST_ACTIVE_PATHS = 100;

/** A correction of more standard errors than this is not chance, but the bias of the model's scheme. */
const CHANCE = 3;

export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
  /** Where the controls show that the scheme is biased, the share of that bias which they may have left. */
  readonly bias: number;
}

export class Sample {
  count = 0;
  /** A 1, then each control less its mean, then the outputs. */
  private readonly row: Float64Array;
  private readonly means: number[];
  private readonly halves: { products: CrossProducts; active: Int32Array }[];

  constructor(
    private readonly controls: readonly Controls[],
    outputs: number,
  ) {
    this.means = [0, ...controls.flatMap(({ means }) => means)];
    const width = this.means.length + outputs;
    this.row = new Float64Array(width).fill(1);
    this.halves = [0, 1].map(() => ({ products: new CrossProducts(width), active: new Int32Array(width) }));
  }

  add(path: PricePath, outputs: Float64Array): void {
    const { row, means } = this;
    const { products, active } = this.halves[this.count++ % 2];
    let at = 1;
    for (const group of this.controls) {
      group.write(path, row, at);
      at += group.means.length;
    }
    for (let i = 1; i < at; i++) {
      if (Number.isNaN(means[i])) row[i] = 0;
      else if (row[i] === 0) row[i] = -means[i];
      else {
        active[i]++;
        row[i] -= means[i];
      }
    }
    for (let i = 0; i < outputs.length; i++) row[at + i] = outputs[i];
    products.add(row);
  }

  /** The mean with no controls. */
  plainMean(output: number): number {
    const [even, odd] = this.halves.map(({ products }) => products.at(0, this.means.length + output));
    return (even + odd) / this.count;
  }

  estimate(output: number): Estimate {
    const target = this.means.length + output;
    const slopes = this.halves.map(({ products, active }) => {
      const usable = [...this.means.keys()].filter((i) => i === 0 || active[i] >= FEWEST_ACTIVE_PATHS);
      return products.fit(usable, target).fill(0, 0, 1);
    });
    const combined = (ofOutput: number, ofControls: number): { mean: number; error: number } => {
      let [sum, squares] = [0, 0];
      this.halves.forEach(({ products }, half) => {
        const weights = slopes[1 - half].map((slope, i) => (i === target ? ofOutput : ofControls * slope));
        const sums = weights.map((_, i) =>
          dot(
            weights,
            weights.map((_, j) => products.at(i, j)),
          ),
        );
        sum += sums[0];
        squares += dot(weights, sums);
      });
      const mean = sum / this.count;
      return { mean, error: Math.sqrt(Math.max(squares / this.count - mean * mean, 0) / (this.count - 1)) };
    };
    const [plain, correction, controlled] = [combined(1, 0), combined(0, 1), combined(1, -1)];
    const beyondChance = Math.max(Math.abs(correction.mean) - CHANCE * correction.error, 0);
    const unexplained = controlled.error < plain.error ? controlled.error / plain.error : 1;
    return { mean: controlled.mean, standardError: controlled.error, bias: beyondChance * unexplained };
  }
}
