import { clockDiscount, clockOf } from "../../../analytics/discounting.js";
import { numberFrom, yearsFrom } from "../../../market/text/quantities.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { modelFrom } from "../../arguments/model-argument.js";

export function CLOCK(model: Argument, s: Argument, maturity: Argument): Result {
  const clock = clockOf(modelFrom(model));
  const rates = new Operand("s", s, numberFrom);
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const valueAt = (row: number, column: number): number =>
    clockDiscount(clock, rates.at(row, column), maturities.at(row, column));
  return fillGrid(shapeOf([rates, maturities]), valueAt, (values) => values);
}
