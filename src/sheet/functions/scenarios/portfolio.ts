import { nameOfGreek } from "../../../engines/fourier/greeks/greeks.js";
import { valuePortfolio } from "../../../risk/portfolio.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { positionsFrom } from "../../arguments/positions.js";
import { greeksFrom } from "../pricing/greeks.js";
import { withValueAsPrice } from "./value-word.js";

export function PORTFOLIO(model: Argument, market: Argument, positions: Argument, which?: Argument): Result {
  const parsed = modelFrom(model);
  const curves = curvesFrom(market);
  const lines = positionsFrom(positions, curves);
  const greeks = greeksFrom(withValueAsPrice(which), parsed.type).filter((greek) => greek !== "price");
  const book = lines.map(({ position }) => position);
  const { rows, totals } = valuePortfolio(parsed, curves, book, ["price", ...greeks]);
  return [
    ["position", "value", ...greeks.map(nameOfGreek)],
    ...rows.map((row, i) => [lines[i].label, ...row]),
    ["total", ...totals],
  ];
}
