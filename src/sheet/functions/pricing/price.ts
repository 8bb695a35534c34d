import { badInput } from "../../../common/errors.js";
import { splitBy } from "../../../common/split.js";
import { crossCheckOptions } from "../../../engines/cross-checks/cross-checks.js";
import { impliedVol, modelImpliedVols } from "../../../engines/fourier/implied-vols.js";
import { americanVols, isAmericanQuote, modelAmericanVols } from "../../../valuation/implied-vols.js";
import { byExercise, priceAmericans } from "../../../valuation/old/american.js";
import { priceOptions } from "../../../engines/fourier/prices.js";
import { type Argument, numberFrom, type Result, rowsOf } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { anyContractsFrom } from "../../arguments/contracts.js";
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
  const contracts = anyContractsFrom(spot, strike, maturity, rate, dividend, type);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) =>
    byExercise(
      cases,
      (europeans) =>
        method === "auto"
          ? priceOptions(parsed, europeans)
          : crossCheckOptions(parsed, europeans, isDamped ? "damped cos" : method),
      (americans) =>
        method === "auto"
          ? priceAmericans(parsed, americans)
          : americans.map(() =>
              badInput(`options: method=${method} prices only European options. Remove it.`),
            ),
    ),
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
  const contracts = anyContractsFrom(spot, strike, maturity, rate, dividend, type);
  if (holdsModel(first)) {
    const model = modelFrom(first);
    return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) =>
      byExercise(
        cases,
        (europeans) => modelImpliedVols(model, europeans),
        (americans) => modelAmericanVols(model, americans),
      ),
    );
  }
  const prices = new Operand("price", first, numberFrom);
  return fillGrid(
    shapeOf([prices, ...contracts.operands]),
    (row, column) => {
      const option = contracts.at(row, column);
      return option && { option, price: prices.at(row, column) };
    },
    (cases) =>
      splitBy(
        cases,
        isAmericanQuote,
        (quotes) => americanVols(quotes.filter(isAmericanQuote)),
        (quotes) => quotes.map(({ price, option }) => impliedVol(price, option)),
      ),
  );
}
