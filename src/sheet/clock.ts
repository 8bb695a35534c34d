import { clockDiscount, clockOf } from "../pricing/discounting.js";
import { type Argument, numberFrom, type Result } from "./argument.js";
import { fillGrid, Operand, shapeOf } from "./broadcast.js";
import { modelFrom } from "./model-argument.js";
import { yearsFrom } from "./units.js";

export function CLOCK(model: Argument, s: Argument, maturity: Argument): Result {
  const clock = clockOf(modelFrom(model));
  const rates = new Operand("s", s, numberFrom);
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const valueAt = (row: number, column: number): number =>
    clockDiscount(clock, rates.at(row, column), maturities.at(row, column));
  return fillGrid(shapeOf([rates, maturities]), valueAt, (values) => values);
}
