import { nameOfMeasure } from "../../../engines/measures.js";
import { readPositions } from "../../../market/positions/positions.js";
import type { Part } from "../../../risk/parts.js";
import { valuePortfolio } from "../../../risk/portfolio.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { measuresFrom } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";

export function PORTFOLIO(model: Argument, market: Argument, positions: Argument, which?: Argument): Result {
  return portfolioTable([model, market, positions, which], "whole");
}

export function portfolioTable([model, market, positions, which]: readonly Argument[], part: Part): Result {
  const parsed = modelFrom(model);
  const curves = curvesFrom(market);
  const lines = readPositions(rowsOf(positions), curves);
  const greeks = measuresFrom(which, parsed.type).filter((greek) => greek !== "price");
  const book = lines.map(({ position }) => position);
  const { rows, totals } = valuePortfolio(parsed, curves, book, ["price", ...greeks], part);
  return [
    ["position", "value", ...greeks.map(nameOfMeasure)],
    ...rows.map((row, i) => [lines[i].label, ...row]),
    ["total", ...totals],
  ];
}
