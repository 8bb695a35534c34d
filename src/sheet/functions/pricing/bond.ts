import { bondPricer } from "../../../analytics/discounting.js";
import { numberFrom, rateFrom, yearsFrom } from "../../../market/text/quantities.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { modelFrom } from "../../arguments/model-argument.js";

export function BOND(
  model: Argument,
  maturity: Argument,
  rate: Argument,
  normalLoading?: Argument,
  jumpLoading?: Argument,
): Result {
  const priceOf = bondPricer(modelFrom(model));
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const rates = new Operand("rate", rate, rateFrom);
  const normalLoadings = new Operand("normalLoading", normalLoading, numberFrom);
  const jumpLoadings = new Operand("jumpLoading", jumpLoading, numberFrom);
  const priceAt = (row: number, column: number): number =>
    priceOf({
      maturity: maturities.at(row, column),
      rate: rates.at(row, column),
      normalLoading: normalLoadings.at(row, column),
      jumpLoading: jumpLoadings.at(row, column),
    });
  return fillGrid(shapeOf([maturities, rates, normalLoadings, jumpLoadings]), priceAt, (prices) => prices);
}
