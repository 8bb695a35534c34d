import { isBlankOrZero, MOST_CELLS } from "../../../common/cells.js";
import { badInput } from "../../../common/errors.js";
import { simulatePaths } from "../../../engines/simulation/sample-paths.js";
import { maturityFrom, numberFrom } from "../../../market/text/quantities.js";
import { type Argument, optional, type Result, rowsOf } from "../../arguments/argument.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { SIMULATE_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

export function SIMULATE(
  model: Argument,
  spot: Argument,
  times: Argument,
  paths: Argument,
  rate?: Argument,
  dividend?: Argument,
  options?: Argument,
): Result {
  const parsed = modelFrom(model);
  const curves = curvesFrom(spot, rate, dividend);
  const chosen = new Options(options, SIMULATE_OPTIONS);
  const settings = {
    seed: chosen.whole("seed", 0, 2 ** 31 - 1),
    show: chosen.choice("show", ["price", "volatility"]),
  };
  const rows = rowsOf(times);
  if (rows.length > 1 && rows.some((row) => row.length > 1))
    throw badInput("times: this must be one row or one column, but it has several of each.");
  // The empty cells at the end of a generous range are no times. A 0 before them is today.
  const cells = rows.flat();
  const used = cells.slice(0, cells.findLastIndex((cell) => !isBlankOrZero(cell)) + 1 || 1);
  const count = optional(paths, "paths", numberFrom) ?? 0;
  if (count * used.length > MOST_CELLS)
    throw badInput(
      `paths: ${count} paths at ${used.length} times are over the limit of 1,000,000 cells. Ask for at most ${Math.floor(MOST_CELLS / used.length)}, or use fewer times.`,
    );
  const years = used.map((cell) => (isBlankOrZero(cell) ? 0 : maturityFrom(cell, "times", curves)));
  return simulatePaths(parsed, curves, years, count, settings);
}
