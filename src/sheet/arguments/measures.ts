/** The `which` argument, and the units of its Greeks. */
import { isoDate } from "../../common/calendar.js";
import { describeCell, isBlankOrZero, numberIn } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { foldName, quoted } from "../../common/names.js";
import { type Measure, NAMED_MEASURES, STANDARD_GREEKS } from "../../engines/measures.js";
import { dayIn } from "../../market/text/quantities.js";
import type { ModelType } from "../../models/model.js";
import { parameterNamed } from "../../models/specification.js";
import { inDeskUnits } from "../../risk/units.js";
import { type Argument, rowsOf } from "./argument.js";
import type { Options } from "./options.js";

/** θ and ρ are parameters' names too, so a parameter always comes with d/d. A book's "value" is its price. */
function measuresNamed(word: string, type: ModelType): Measure[] {
  const folded = foldName(word).replaceAll("∂", "d");
  if (folded.startsWith("d/d")) return [{ parameter: parameterNamed(type, folded.slice(3), "which") }];
  if (folded === "parameters")
    return Object.keys(type.parameters)
      .filter((name) => type.parameters[name].search)
      .map((parameter) => ({ parameter }));
  const greek = NAMED_MEASURES.find((name) => name === (folded === "value" ? "price" : folded));
  if (greek) return [greek];
  if (folded.startsWith("vega@")) {
    const maturity = word.slice(word.indexOf("@") + 1);
    const day = dayIn(numberIn(maturity) ?? maturity, "which");
    return [`vega@${day === undefined ? maturity : isoDate(day)}`];
  }
  throw badInput(
    `which: ${quoted(word.trim())} is not a Greek. Use ${NAMED_MEASURES.join(", ")}, a bucket as in vega@3M, or a parameter as in d/d${Object.keys(type.parameters)[0]}.`,
  );
}

export function wordsIn(which: Argument): string[] {
  return rowsOf(which)
    .flat()
    .flatMap((cell) => {
      if (isBlankOrZero(cell)) return [];
      if (typeof cell !== "string")
        throw badInput(`which: this must name a Greek, such as "delta", but it is ${describeCell(cell)}.`);
      return cell
        .replace(/([d∂])\s*\/\s*([d∂])\s*/gi, "$1/$2")
        .replace(/\s*@\s*/g, "@")
        .split(/[,;\s]+/)
        .filter(Boolean);
    });
}

/** The measures that a `which` argument names, or the standard five if it is blank. */
export function measuresFrom(which: Argument, type: ModelType): readonly Measure[] {
  const words = wordsIn(which);
  return words.length > 0 ? words.flatMap((word) => measuresNamed(word, type)) : STANDARD_GREEKS;
}

export function unitsFrom(options: Options): typeof inDeskUnits {
  return options.choice("units", ["unit", "desk"]) === "desk" ? inDeskUnits : (_, figure) => figure;
}
