import { badInput, orThrow } from "../../../common/errors.js";
import { transposed } from "../../../common/groups.js";
import { isGreekError, METHODS } from "../../../engines/measures.js";
import { MOST_STEPS } from "../../../engines/simulation/paths.js";
import { readTerms } from "../../../market/terms/terms.js";
import { requireRiskNeutral } from "../../../models/model.js";
import { valuationsFor } from "../../../valuation/greeks.js";
import { checkCost } from "../../../valuation/routing.js";
import { value, type ValueSettings } from "../../../valuation/value.js";
import { type Argument, finished, type Result, type ResultCell, rowsOf } from "../../arguments/argument.js";
import { mapCases } from "../../arguments/broadcast.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { EXOTIC_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

const DETAIL = [
  "price",
  "error",
  "method",
  "delta",
  "gamma",
  "vega",
  "deltaError",
  "gammaError",
  "vegaError",
] as const;
/** More would keep a sheet busy for many minutes. */
const MOST_CONTRACTS = 1_000;

function settingsFrom(chosen: Options): ValueSettings {
  const method = chosen.choice("method", ["auto", "induction", "simulation"]);
  return {
    method: method === "auto" ? undefined : method,
    paths: chosen.cell("paths") === undefined ? undefined : chosen.whole("paths", 1, MOST_STEPS),
    seed: chosen.whole("seed", 0, 2 ** 31 - 1),
  };
}

export function EXOTIC(
  model: Argument,
  spot: Argument,
  terms: Argument,
  rate?: Argument,
  dividend?: Argument,
  options?: Argument,
): Result {
  const parsed = modelFrom(model);
  requireRiskNeutral(parsed.type);
  const curves = curvesFrom(spot, rate, dividend);
  const chosen = new Options(options, EXOTIC_OPTIONS);
  const settings = settingsFrom(chosen);
  const outputs = chosen.choice("view", ["price", "detail"]) === "detail" ? DETAIL : (["price"] as const);
  const contracts = readTerms(rowsOf(terms), curves);
  if (contracts.length > MOST_CONTRACTS)
    throw badInput(
      `terms: ${contracts.length} rows are over the limit of ${MOST_CONTRACTS}. Split the table among several formulas.`,
    );

  const rows = mapCases(
    { height: contracts.length, width: 1 },
    (row) => {
      const instrument = orThrow(contracts[row]);
      return instrument && { instrument, curves };
    },
    (cases) => {
      checkCost(parsed, cases, valuationsFor(outputs), "terms", settings.method);
      return transposed(value(parsed, cases, outputs, settings));
    },
  ).map((row) =>
    outputs.map((output, j): ResultCell => {
      const cell = Array.isArray(row) ? row[j] : row;
      if (isGreekError(output) && Number.isNaN(cell)) return "";
      return output === "method" && typeof cell === "number" ? METHODS[cell] : cell;
    }),
  );
  return outputs === DETAIL ? [[...DETAIL], ...rows] : finished(rows);
}
