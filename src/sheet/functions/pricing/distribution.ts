/** The law of X = ln(S/F), under the model's own measure. */
import { densities, type Point, probabilities, quantiles } from "../../../analytics/distribution.js";
import type { Cell } from "../../../common/cells.js";
import { badInput, type Figure, show } from "../../../common/errors.js";
import { numberFrom, yearsFrom } from "../../../market/text/quantities.js";
import { transformOf } from "../../../models/model.js";
import type { Transform } from "../../../models/transform.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { modelFrom } from "../../arguments/model-argument.js";

/** Heavy left tails reach far, but a log return above this is surely a price. */
const LARGEST_RISE = 50;
const LARGEST_FALL = 1e9;

function logReturnFrom(cell: Cell, name: string): number {
  const x = numberFrom(cell, name);
  if (x <= LARGEST_RISE && x >= -LARGEST_FALL) return x;
  throw badInput(`${name}: ${show(x)} is too large for a log return. For a price S, give LN(S/forward).`);
}

function overGrid(
  model: Argument,
  points: Operand<number>,
  maturity: Argument,
  solve: (transform: Transform, points: Point[]) => Figure[],
): Result {
  const transform = transformOf(modelFrom(model));
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const pointAt = (row: number, column: number): Point => [
    points.at(row, column),
    maturities.at(row, column),
  ];
  return fillGrid(shapeOf([points, maturities]), pointAt, (cases) => solve(transform, cases));
}

export function DENSITY(model: Argument, x: Argument, maturity: Argument): Result {
  return overGrid(model, new Operand("x", x, logReturnFrom), maturity, densities);
}

export function CDF(model: Argument, x: Argument, maturity: Argument): Result {
  return overGrid(model, new Operand("x", x, logReturnFrom), maturity, probabilities);
}

export function QUANTILE(model: Argument, p: Argument, maturity: Argument): Result {
  return overGrid(model, new Operand("p", p, numberFrom), maturity, quantiles);
}
