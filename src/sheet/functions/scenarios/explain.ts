import { attempt, TclError } from "../../../common/errors.js";
import { explainChange, EXPLAINED } from "../../../risk/explain.js";
import type { Part } from "../../../risk/parts.js";
import { STICKY } from "../../../valuation/moves.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { bookFrom, positionsOf, tableOfBook } from "../../arguments/book.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { unitsFrom } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { EXPLAIN_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

export function EXPLAIN(
  model: Argument,
  market: Argument,
  newModel: Argument,
  newMarket: Argument,
  positions: Argument,
  options?: Argument,
): Result {
  return explanation([model, market, newModel, newMarket, positions, options], "whole");
}

/** Reads the second model or market, so that a failure names that argument and not the first. */
function readAs<T>(argument: string, read: () => T): T {
  const found = attempt(read);
  if (found instanceof TclError)
    throw new TclError(found.code, found.message.replace(/^(\w+: )?/, `${argument}: `));
  return found;
}

export function explanation(
  [model, market, newModel, newMarket, positions, options]: readonly Argument[],
  part: Part,
): Result {
  const before = { model: modelFrom(model), market: curvesFrom(market) };
  const after = {
    model: readAs("newModel", () => modelFrom(newModel)),
    market: readAs("newMarket", () => curvesFrom(newMarket)),
  };
  const chosen = new Options(options, EXPLAIN_OPTIONS);
  // Every figure is money, in any units. The option is only checked, so that one cell of options can serve a whole sheet.
  unitsFrom(chosen);
  const lines = bookFrom(positions, before.market, chosen);
  return tableOfBook(
    EXPLAINED,
    lines,
    explainChange(before, after, positionsOf(lines), chosen.choice("sticky", STICKY), part),
  );
}
