/** Standard errors from the curvature at a fit, carried from the coordinates to the parameters by the delta method. */
import { normalMatrix } from "../math/optimise/least-squares.js";
import { choleskySolver, dot, type Matrix, submatrix } from "../math/optimise/linear.js";
import type { Values } from "../models/parameter.js";
import { paceAxesOf } from "./objective/pace-columns.js";
import { QUOTE_NOISE } from "./objective/target.js";
import type { ParameterSpace } from "./space/parameter-space.js";
import type { Solved } from "./states.js";

export type Uncertainty = number | "fixed" | "at bound";

export interface Uncertainties {
  readonly byParameter: Readonly<Record<string, Uncertainty>>;
  /** The parameters that the data leave free to change severalfold. */
  readonly unidentified: readonly string[];
  /** The standard error of any function of the last date's values. Absent if the information cannot be inverted. */
  readonly errorOf?: (quantity: (values: Values) => number) => number;
}

/** Keeps a flat direction's error finite: a coordinate is never less certain than this. */
const WIDEST_ERROR = 1e3;
/** A coordinate is about a logarithm, so an error of this size leaves the parameter unsure by a factor of over 4. */
const UNIDENTIFIED_ERROR = 1.5;
/** The finite-difference step for the parameters' derivatives along the coordinates. */
const STEP = 1e-6;
/** The diagonal is raised by this share, so that rounding cannot make the Cholesky factorisation fail. */
const RIDGE = 1e-12;
/** The paces' level is held by giving it this many times the information that the quotes give any one pace. */
const LEVEL_FIRMNESS = 1e4;

/**
 * `information` is the inverse covariance of the coordinates where the noise has a variance of 1.
 * `leastVariance` is the noise below which a parameter does not count as identified, however exact the fit.
 */
export function uncertainties(
  space: ParameterSpace,
  x: readonly number[],
  information: Matrix,
  variance: number,
  leastVariance: number,
): Uncertainties {
  const date = space.dates - 1;
  const moving = [...x.keys()].filter((i) => !space.isAtBound(x, i));
  const noise = Math.max(variance, leastVariance);
  const solve = choleskySolver(
    submatrix(information, moving).map((row, i) =>
      row.with(i, row[i] * (1 + RIDGE) + noise / WIDEST_ERROR ** 2),
    ),
  );
  const spreadAlong = (direction: number[]): number =>
    solve ? Math.sqrt(dot(direction, solve(direction))) : WIDEST_ERROR;

  const values = space.valuesAt(x, date);
  const bumped = moving.map((axis) => space.valuesAt(x.with(axis, x[axis] + STEP), date));
  const errorOf = (quantity: (values: Values) => number): number => {
    const atFit = quantity(values);
    return Math.sqrt(variance) * spreadAlong(bumped.map((other) => (quantity(other) - atFit) / STEP));
  };
  const byParameter: Record<string, Uncertainty> = Object.fromEntries(
    Object.keys(values).map((name) => [name, "fixed"]),
  );
  const unidentified: string[] = [];
  for (const axis of [...space.axesOn(date)].sort((i, j) => i - j)) {
    const { name } = space.axes[axis];
    if (space.isAtBound(x, axis)) {
      byParameter[name] = "at bound";
      continue;
    }
    byParameter[name] = errorOf((each) => each[name]);
    const error = Math.sqrt(noise) * spreadAlong(moving.map((i) => (i === axis ? 1 : 0)));
    if (error > Math.min(UNIDENTIFIED_ERROR, (space.upper[axis] - space.lower[axis]) / 2))
      unidentified.push(name);
  }
  return { byParameter, unidentified, errorOf: solve && errorOf };
}

/**
 * The level of a -TERM model's paces is a convention, which the model's own rates can undo. Unless a fixed pace sets
 * it, the errors are those with the mean of the paces' logarithms known, as its vagueness would swamp them all.
 */
function withPaceLevelHeld(information: Matrix, space: ParameterSpace): Matrix {
  const paces = paceAxesOf(space);
  // Paces that no quote reaches are held too, but they come after all the free ones.
  const areLeading = paces.every((axis, i) => space.axes[axis].name === space.type.scheduled!.paces[i]);
  if (paces.length === 0 || !areLeading) return information;
  const firmness = LEVEL_FIRMNESS * Math.max(...paces.map((axis) => information[axis][axis]));
  return information.map((row, i) =>
    paces.includes(i) ? row.map((value, j) => (paces.includes(j) ? value + firmness : value)) : row,
  );
}

/** The uncertainties of a fit to quotes. The variance of the noise is estimated from its residuals. */
export function uncertaintiesOf({ problem, descent }: Solved): Uncertainties {
  const { space, rows } = problem;
  const variance =
    Math.max(descent.cost - problem.costOfPulls(descent.x), 0) / Math.max(rows - space.axes.length, 1);
  const leastVariance = problem.costOfMissing(QUOTE_NOISE) / rows;
  const information = withPaceLevelHeld(normalMatrix(descent.evaluation.jacobian()), space);
  return uncertainties(space, descent.x, information, variance, leastVariance);
}
