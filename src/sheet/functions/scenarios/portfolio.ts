import { type Measure, nameOfMeasure } from "../../../engines/measures.js";
import type { Part } from "../../../risk/parts.js";
import { valuePortfolio } from "../../../risk/portfolio.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { bookFrom, positionsOf, tableOfBook } from "../../arguments/book.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { measuresFrom, unitsFrom } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { PORTFOLIO_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

export function PORTFOLIO(
  model: Argument,
  market: Argument,
  positions: Argument,
  which?: Argument,
  options?: Argument,
): Result {
  return portfolioTable([model, market, positions, which, options], "whole");
}

export function portfolioTable(
  [model, market, positions, which, options]: readonly Argument[],
  part: Part,
): Result {
  const parsed = modelFrom(model);
  const curves = curvesFrom(market);
  const chosen = new Options(options, PORTFOLIO_OPTIONS);
  const [lines, inUnits] = [bookFrom(positions, curves, chosen), unitsFrom(chosen)];
  const greeks = measuresFrom(which, parsed.type).filter((greek) => greek !== "price");
  const measures: Measure[] = ["price", ...greeks];
  const portfolio = valuePortfolio(parsed, curves, positionsOf(lines), measures, part);
  return tableOfBook(["value", ...greeks.map(nameOfMeasure)], lines, portfolio, (figure, j) =>
    inUnits(measures[j], figure),
  );
}
