import { attempt, badInput, TclError } from "../../../common/errors.js";
import { requireRiskNeutral } from "../../../models/model.js";
import type { ExoticSettings, Valuation } from "../../../valuation/old/exotic.js";
import { valueExotic } from "../../../valuation/old/value-exotic.js";
import { MOST_STEPS } from "../../../engines/simulation/paths.js";
import { missingGreek } from "../../../risk/exotics.js";
import { type Argument, finished, type Result, type ResultCell } from "../../arguments/argument.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { EXOTIC_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { contractsInTerms } from "../../arguments/terms/terms.js";

const GREEKS = ["delta", "gamma", "vega"] as const;
const DETAIL = ["price", "error", "method", ...GREEKS];
/** More would keep a sheet busy for many minutes. */
const MOST_CONTRACTS = 1_000;

function detailOf(valuation: Valuation): ResultCell[] {
  const greeks = GREEKS.map((greek) => {
    const value = valuation[greek] ?? NaN;
    return Number.isFinite(value) ? value : missingGreek(greek);
  });
  return [valuation.price, valuation.error, valuation.method, ...greeks];
}

function settingsFrom(chosen: Options): ExoticSettings {
  const method = chosen.choice("method", ["auto", "induction", "simulation"]);
  return {
    method: method === "auto" ? undefined : method,
    paths: chosen.cell("paths") === undefined ? undefined : chosen.whole("paths", 1, MOST_STEPS),
    seed: chosen.whole("seed", 0, 2 ** 31 - 1),
    greeks: chosen.choice("view", ["price", "detail"]) === "detail",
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
  const settings = settingsFrom(new Options(options, EXOTIC_OPTIONS));
  const contracts = contractsInTerms(terms, curves);
  if (contracts.length > MOST_CONTRACTS)
    throw badInput(
      `terms: ${contracts.length} rows are over the limit of ${MOST_CONTRACTS}. Split the table among several formulas.`,
    );

  const rows = contracts.map((contract): ResultCell[] => {
    if (contract === undefined) return DETAIL.map(() => "");
    const valuation =
      contract instanceof TclError
        ? contract
        : attempt(() => valueExotic(parsed, curves, contract, settings));
    return valuation instanceof TclError ? DETAIL.map(() => valuation) : detailOf(valuation);
  });
  return settings.greeks ? [[...DETAIL], ...rows] : finished(rows.map(([price]) => [price]));
}
