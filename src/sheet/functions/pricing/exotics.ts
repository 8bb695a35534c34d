/** Forward starts and powers. */
import type { Case } from "../../../engines/engine.js";
import { numberFrom, optionTypeFrom, yearsFrom } from "../../../market/text/quantities.js";
import { impliedVolsOfModel } from "../../../valuation/implied-vols.js";
import { promisedPrices } from "../../../valuation/value.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, type Grid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { contractsFrom, derivedFrom } from "../../arguments/contracts.js";
import { modelFrom } from "../../arguments/model-argument.js";

function forwardStartsFrom([ratio, start, ...rest]: readonly Argument[]): Grid<Case | undefined> {
  return derivedFrom(
    contractsFrom([1, ratio, ...rest], optionTypeFrom, "ratio"),
    new Operand("start", start, yearsFrom),
    ({ type, strike, maturity }, start) => ({
      product: "forward start",
      type,
      ratio: strike,
      start,
      maturity,
    }),
  );
}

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
  const contracts = forwardStartsFrom([ratio, start, maturity, rate, dividend, type]);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => promisedPrices(parsed, cases));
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
  const contracts = forwardStartsFrom([ratio, start, maturity, rate, dividend]);
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => impliedVolsOfModel(parsed, cases));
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
  const contracts = derivedFrom(
    contractsFrom([spot, strike, maturity, rate, dividend, type]),
    new Operand("power", power, numberFrom),
    (option, power) => ({ ...option, product: "power", power }),
  );
  return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => promisedPrices(parsed, cases));
}
