import { badInput } from "../../../common/errors.js";
import { anyOptionTypeFrom, numberFrom } from "../../../market/text/quantities.js";
import { impliedVolsOfModel, impliedVolsOfPrices } from "../../../valuation/implied-vols.js";
import { promisedPrices } from "../../../valuation/value.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { contractsFrom } from "../../arguments/contracts.js";
import { holdsModel, modelFrom } from "../../arguments/model-argument.js";
import { PRICE_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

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
  const chosen = new Options(options, PRICE_OPTIONS);
  const method = chosen.choice("method", ["auto", "cos", "fft"]) ?? "auto";
  const isDamped = chosen.flag("damping");
  if (isDamped && method !== "cos")
    throw badInput("options: damping belongs to method=cos. Add that, or remove it.");
  const contracts = contractsFrom([spot, strike, maturity, rate, dividend, type], anyOptionTypeFrom);
  const engine = isDamped ? "damped cos" : method === "auto" ? undefined : method;
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) =>
    promisedPrices(parsed, cases, engine),
  );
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
  const contracts = contractsFrom([spot, strike, maturity, rate, dividend, type], anyOptionTypeFrom);
  if (holdsModel(first)) {
    const model = modelFrom(first);
    return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => impliedVolsOfModel(model, cases));
  }
  const prices = new Operand("price", first, numberFrom);
  return fillGrid(
    shapeOf([prices, ...contracts.operands]),
    (row, column) => {
      const option = contracts.at(row, column);
      return (
        option && { instrument: option.instrument, curves: option.curves, price: prices.at(row, column) }
      );
    },
    impliedVolsOfPrices,
  );
}
