/** Forward starts and powers. */
import { modelImpliedVols } from "../../../engines/fourier/implied-vols.js";
import { pricePowerOptions } from "../../../engines/fourier/powers.js";
import { priceOptions } from "../../../engines/fourier/prices.js";
import { type Argument, numberFrom, type Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { contractsFrom, forwardStartsFrom } from "../../arguments/contracts.js";
import { modelFrom } from "../../arguments/model-argument.js";

export function FORWARDSTART(
  model: Argument,
  ratio: Argument,
  start: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
): Result {
  const parsed = modelFrom(model);
  const contracts = forwardStartsFrom(ratio, start, maturity, rate, dividend, type);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (options) => priceOptions(parsed, options));
}

export function FORWARDVOL(
  model: Argument,
  ratio: Argument,
  start: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
): Result {
  const parsed = modelFrom(model);
  const contracts = forwardStartsFrom(ratio, start, maturity, rate, dividend, null);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (options) => modelImpliedVols(parsed, options));
}

export function POWEROPTION(
  model: Argument,
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  power: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
): Result {
  const parsed = modelFrom(model);
  const contracts = contractsFrom(spot, strike, maturity, rate, dividend, type);
  const powers = new Operand("power", power, numberFrom);
  return fillGrid(
    shapeOf([...contracts.operands, powers]),
    (row, column) => {
      const option = contracts.at(row, column);
      return option && { ...option, power: powers.at(row, column) };
    },
    (options) => pricePowerOptions(parsed, options),
  );
}
