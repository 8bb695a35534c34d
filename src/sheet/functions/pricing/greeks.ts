import { transposed } from "../../../common/groups.js";
import { foldName } from "../../../common/names.js";
import type { Case } from "../../../engines/engine.js";
import { type Column, nameOfMeasure } from "../../../engines/measures.js";
import { anyOptionTypeFrom } from "../../../market/text/quantities.js";
import { value } from "../../../valuation/value.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, mapCases, shapeOf } from "../../arguments/broadcast.js";
import { contractsFrom } from "../../arguments/contracts.js";
import { measuresFrom, unitsFrom, wordsIn } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { GREEKS_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

export function GREEKS(
  model: Argument,
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
  which?: Argument,
  options?: Argument,
): Result {
  const parsed = modelFrom(model);
  const measures = measuresFrom(which, parsed.type);
  const contracts = contractsFrom([spot, strike, maturity, rate, dividend, type], anyOptionTypeFrom);
  const inUnits = unitsFrom(new Options(options, GREEKS_OPTIONS));
  const solve = (cases: Case[]): Column[] =>
    value(parsed, cases, measures, { isPromised: true }).map((column, j) =>
      column.map((figure) => inUnits(measures[j], figure)),
    );
  if (measures.length === 1 && foldName(wordsIn(which)[0]) !== "parameters")
    return fillGrid(shapeOf(contracts.operands), contracts.at, (cases) => solve(cases)[0]);
  const rows = mapCases(shapeOf(contracts.operands, measures.length), contracts.at, (cases) =>
    transposed(solve(cases)),
  );
  const header = measures.map(nameOfMeasure);
  return ([header] as Result).concat(rows.map((row) => (Array.isArray(row) ? row : measures.map(() => row))));
}
