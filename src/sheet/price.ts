import { impliedVol, modelImpliedVols, priceOptions } from "../pricing/vanilla.js";
import { type Argument, numberFrom, type Result, rowsOf } from "./argument.js";
import { fillGrid, Operand, shapeOf } from "./broadcast.js";
import { contractsFrom } from "./contracts.js";
import { holdsModel, modelFrom } from "./model-argument.js";
import { Options } from "./options.js";

export function PRICE(
  model: Argument,
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
  options?: Argument,
): Result {
  const parsed = modelFrom(model);
  new Options(options, ["method"]).choice("method", ["auto"]);
  const contracts = contractsFrom(spot, strike, maturity, rate, dividend, type);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => priceOptions(parsed, cases));
}

export function IMPLIEDVOL(
  modelOrPrice: Argument,
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
): Result {
  const first = rowsOf(modelOrPrice);
  const contracts = contractsFrom(spot, strike, maturity, rate, dividend, type);
  if (holdsModel(first)) {
    const model = modelFrom(first);
    return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => modelImpliedVols(model, cases));
  }
  const prices = new Operand("price", first, numberFrom);
  return fillGrid(
    shapeOf([prices, ...contracts.operands]),
    (row, column) => {
      const option = contracts.at(row, column);
      return option && { option, price: prices.at(row, column) };
    },
    (cases) => cases.map(({ price, option }) => impliedVol(price, option)),
  );
}
