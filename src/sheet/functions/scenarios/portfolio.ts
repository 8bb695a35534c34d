import { nameOfMeasure } from "../../../engines/measures.js";
import { readPositions } from "../../../market/positions/positions.js";
import { valuePortfolio } from "../../../risk/portfolio.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { measuresFrom } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";

export function PORTFOLIO(model: Argument, market: Argument, positions: Argument, which?: Argument): Result {
  const parsed = modelFrom(model);
  const curves = curvesFrom(market);
  const lines = readPositions(rowsOf(positions), curves);
  const greeks = measuresFrom(which, parsed.type).filter((greek) => greek !== "price");
  const book = lines.map(({ position }) => position);
  const { rows, totals } = valuePortfolio(parsed, curves, book, ["price", ...greeks]);
  return [
    ["position", "value", ...greeks.map(nameOfMeasure)],
    ...rows.map((row, i) => [lines[i].label, ...row]),
    ["total", ...totals],
  ];
}
