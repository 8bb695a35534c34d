/** Standard errors from the curvature at a fit, carried from the chart to the parameters by the delta method. */
import { gramMatrix } from "../math/least-squares.js";
import { choleskySolver, dot, type Matrix, submatrix } from "../math/linear.js";
import type { Chart } from "./chart.js";
import type { Solved } from "./states.js";
import { QUOTE_NOISE } from "./target.js";

export type Uncertainty = number | "fixed" | "at bound";

export interface Uncertainties {
  readonly byParameter: Readonly<Record<string, Uncertainty>>;
  /** The parameters that the data leave free to change severalfold. */
  readonly unidentified: readonly string[];
}

/** Keeps a flat direction's error finite: a coordinate is never less certain than this. */
const WIDEST_ERROR = 1e3;
const UNIDENTIFIED_ERROR = 1.5;
const STEP = 1e-6;

/**
 * `information` is the inverse covariance of the coordinates where the noise has a variance of 1.
 * `leastVariance` is the noise below which a parameter does not count as identified, however exact the fit.
 */
export function uncertainties(
  chart: Chart,
  x: readonly number[],
  information: Matrix,
  variance: number,
  leastVariance: number,
): Uncertainties {
  const date = chart.dates - 1;
  const moving = [...x.keys()].filter((i) => !chart.isAtBound(x, i));
  const noise = Math.max(variance, leastVariance);
  const solve = choleskySolver(
    submatrix(information, moving).map((row, i) =>
      row.map((value, j) => (i === j ? value * (1 + 1e-12) + noise / WIDEST_ERROR ** 2 : value)),
    ),
  );
  const spreadAlong = (direction: number[]): number =>
    solve ? Math.sqrt(dot(direction, solve(direction))) : WIDEST_ERROR;

  const values = chart.valuesAt(x, date);
  const bumped = moving.map((axis) =>
    chart.valuesAt(
      x.map((value, i) => (i === axis ? value + STEP : value)),
      date,
    ),
  );
  const byParameter: Record<string, Uncertainty> = Object.fromEntries(
    Object.keys(values).map((name) => [name, "fixed"]),
  );
  const unidentified: string[] = [];
  for (const axis of [...chart.axesOn(date)].sort((i, j) => i - j)) {
    const { name } = chart.axes[axis];
    if (chart.isAtBound(x, axis)) {
      byParameter[name] = "at bound";
      continue;
    }
    byParameter[name] =
      Math.sqrt(variance) * spreadAlong(bumped.map((other) => (other[name] - values[name]) / STEP));
    const error = Math.sqrt(noise) * spreadAlong(moving.map((i) => (i === axis ? 1 : 0)));
    if (error > Math.min(UNIDENTIFIED_ERROR, (chart.upper[axis] - chart.lower[axis]) / 2))
      unidentified.push(name);
  }
  return { byParameter, unidentified };
}

/** For a fit to quotes, whose own misses give the noise. */
export function uncertaintiesOf({ problem, descent }: Solved): Uncertainties {
  const { chart, rows } = problem;
  const variance = descent.cost / Math.max(rows - chart.axes.length, 1);
  const leastVariance = problem.costOfMissing(QUOTE_NOISE) / rows;
  return uncertainties(chart, descent.x, gramMatrix(descent.evaluation.jacobian()), variance, leastVariance);
}
