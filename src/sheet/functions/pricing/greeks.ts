import { describeCell, isBlankOrZero } from "../../../common/cells.js";
import { badInput, type TclError } from "../../../common/errors.js";
import { foldName, quoted } from "../../../common/names.js";
import type { ModelType } from "../../../models/model.js";
import { parameterNamed } from "../../../models/specification.js";
import { americanGreeks } from "../../../valuation/greeks.js";
import {
  type Greek,
  greeksOf,
  NAMED_GREEKS,
  nameOfGreek,
  type SpotOption,
  STANDARD_GREEKS,
} from "../../../engines/fourier/greeks/greeks.js";
import { byExercise } from "../../../valuation/old/american.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { fillGrid, mapCases, shapeOf } from "../../arguments/broadcast.js";
import { anyContractsFrom } from "../../arguments/contracts.js";
import { modelFrom } from "../../arguments/model-argument.js";

/** θ and ρ are parameters' names too, so a parameter always comes with d/d. */
function greeksNamed(word: string, type: ModelType): Greek[] {
  const folded = foldName(word).replaceAll("∂", "d");
  if (folded.startsWith("d/d")) return [{ parameter: parameterNamed(type, folded.slice(3), "which") }];
  if (folded === "parameters")
    return Object.keys(type.parameters)
      .filter((name) => type.parameters[name].search)
      .map((parameter) => ({ parameter }));
  const greek = NAMED_GREEKS.find((name) => name === folded);
  if (greek) return [greek];
  throw badInput(
    `which: ${quoted(word.trim())} is not a Greek. Use ${NAMED_GREEKS.join(", ")}, or a parameter as in d/d${Object.keys(type.parameters)[0]}.`,
  );
}

function wordsIn(which: Argument): string[] {
  return rowsOf(which)
    .flat()
    .flatMap((cell) => {
      if (isBlankOrZero(cell)) return [];
      if (typeof cell !== "string")
        throw badInput(`which: this must name a Greek, such as "delta", but it is ${describeCell(cell)}.`);
      return cell
        .replace(/([d∂])\s*\/\s*([d∂])\s*/gi, "$1/$2")
        .split(/[,;\s]+/)
        .filter(Boolean);
    });
}

/** The Greeks that a `which` argument names, or the standard five if it is blank. */
export function greeksFrom(which: Argument, type: ModelType): readonly Greek[] {
  const words = wordsIn(which);
  return words.length > 0 ? words.flatMap((word) => greeksNamed(word, type)) : STANDARD_GREEKS;
}

export function GREEKS(
  model: Argument,
  spot: Argument,
  strike: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
  which?: Argument,
): Result {
  const parsed = modelFrom(model);
  const greeks = greeksFrom(which, parsed.type);
  const contracts = anyContractsFrom(spot, strike, maturity, rate, dividend, type);
  const solve = (options: SpotOption[]): (number | TclError)[][] =>
    byExercise(
      options,
      (europeans) => greeksOf(parsed, europeans, greeks),
      (americans) => americanGreeks(parsed, americans, greeks),
    );
  if (greeks.length === 1 && foldName(wordsIn(which)[0]) !== "parameters") {
    return fillGrid(shapeOf(contracts.operands), contracts.at, (options) =>
      solve(options).map(([value]) => value),
    );
  }
  const rows = mapCases(shapeOf(contracts.operands, greeks.length), contracts.at, solve);
  const header = greeks.map(nameOfGreek);
  return ([header] as Result).concat(rows.map((row) => (Array.isArray(row) ? row : greeks.map(() => row))));
}
