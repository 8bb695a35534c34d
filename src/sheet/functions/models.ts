import { type Cell, describeCell, isBlank, isBlankOrZero } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { CATALOGUE } from "../../models/catalogue.js";
import { defaultsOf, describeRange, type Parameter } from "../../models/parameter.js";
import type { Entry } from "../../models/schedule/entries.js";
import { withKnotsIfBare } from "../../models/schedule/scheduled-model.js";
import { completeModel, isBare, withEntries } from "../../models/specification.js";
import { type Argument, isLeftOut, type Result, rowsOf } from "../arguments/argument.js";
import { blockOf, specificationFrom } from "../arguments/model-argument.js";

/** Names and values alternate. Each may be a range, as long as the two match, and the last may hold both. */
function entriesFrom(changes: readonly Argument[]): Entry[] {
  const entries: Entry[] = [];
  for (let i = 0; i < changes.length; i += 2) {
    const rows = rowsOf(changes[i]);
    const isPairs = i + 1 === changes.length && rows[0].length === 2;
    const names = isPairs ? rows.map(([name]) => name) : rows.flat();
    const values: Cell[] = isPairs
      ? rows.map(([, value]) => value)
      : i + 1 < changes.length
        ? rowsOf(changes[i + 1]).flat()
        : [];
    if (names.every(isBlankOrZero) && values.every(isBlankOrZero)) continue;
    if (names.length !== values.length) {
      throw badInput(
        `name${i / 2 + 1}: each name needs one value after it, as in TCL.MODEL(H1#, "v0", 0.05). For several values of one, use a formula for each.`,
      );
    }
    names.forEach((name, j) => {
      if (isBlankOrZero(name) && isBlankOrZero(values[j])) return;
      if (typeof name !== "string")
        throw badInput(`name${i / 2 + 1}: this must be a parameter's name, but it is ${describeCell(name)}.`);
      if (isBlank(values[j]))
        throw badInput(
          `value${i / 2 + 1}: the value of ${quoted(name)} is missing. Give one, or remove the name.`,
        );
      entries.push([name, values[j]]);
    });
  }
  return entries;
}

export function MODEL(model: Argument, ...changes: Argument[]): Result {
  const original = specificationFrom(model);
  const { type, given } = withEntries(original, entriesFrom(changes));
  return blockOf(
    completeModel({ type, given: isBare(original) ? { ...defaultsOf(type.parameters), ...given } : given }),
  );
}

/** What a calibration does with the parameter. */
function roleOf({ search, optional, pinned, state }: Parameter): string {
  if (!search) return "setting";
  if (optional) return "optional: held unless freed";
  if (pinned) return "pinned: held unless freed";
  return state ? "fitted for each date" : "fitted";
}

/** A bare -TERM name has no knots until it is fitted, so these show how its paces are written. */
const EXAMPLE_KNOTS = [30, 365];

export function MODELS(name?: Argument): Result {
  if (isLeftOut(name)) {
    return [
      ["model", "family", "parameters", "description", "source"],
      ...CATALOGUE.map((type) => [
        type.name,
        type.family,
        Object.keys(type.parameters).join(", "),
        type.summary,
        type.source,
      ]),
    ];
  }
  const { type } = specificationFrom(name);
  const shown = withKnotsIfBare(type, EXAMPLE_KNOTS);
  return [
    ["parameter", "meaning", "range", "default", "calibration"],
    ...Object.entries(shown.parameters).map(([parameterName, parameter]) => [
      parameterName,
      parameter.meaning,
      describeRange(parameter.range),
      parameter.value,
      roleOf(parameter),
    ]),
  ];
}
