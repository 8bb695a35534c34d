import { attempt, badInput, TclError } from "../../../common/errors.js";
import type { Complex } from "../../../math/complex/complex.js";
import { transformOf } from "../../../models/model.js";
import { characteristicFunction } from "../../../analytics/characteristic.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { complexFrom, complexText } from "../../arguments/complex-text.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { CF_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { yearsFrom } from "../../../market/text/quantities.js";

export function CF(
  model: Argument,
  u: Argument,
  maturity: Argument,
  start?: Argument,
  options?: Argument,
): Result {
  const transform = transformOf(modelFrom(model));
  const format = new Options(options, CF_OPTIONS).choice("format", ["columns", "complex"]);
  const us = new Operand("u", u, complexFrom);
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const starts = new Operand("start", start, yearsFrom);
  const operands = [us, maturities, starts];
  const valueAt = (row: number, column: number): Complex =>
    characteristicFunction(transform, us.at(row, column), maturities.at(row, column), starts.at(row, column));
  if (format === "complex") return fillGrid(shapeOf(operands), valueAt, (values) => values.map(complexText));

  const { height, width } = shapeOf(operands, 2);
  if (height > 1 && width > 1 && us.height * us.width < height * width) {
    throw badInput(
      "maturity: a grid of u against maturity does not fit in two columns. Give one maturity, or add format=complex.",
    );
  }
  return Array.from({ length: height * width }, (_, place) => {
    const value = attempt(() => valueAt(Math.floor(place / width), place % width));
    if (!(value instanceof TclError)) return [value.re, value.im];
    if (height * width === 1) throw value;
    return [value, value];
  });
}
