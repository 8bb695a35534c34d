/** A book's value and Greeks, today. */
import type { Figure, TclError } from "../common/errors.js";
import { columnsOfSound, transposed } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import { type Measure, STANDARD_GREEKS } from "../engines/measures.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import { value } from "../valuation/value.js";
import { casesOf, offerToShare, type Part } from "./parts.js";
import { heldFigure, holdingsOf, type Position, totalOf } from "./position.js";
import { checkWork } from "./work.js";

export interface Portfolio {
  /** For each position, each Greek times the quantity and the multiplier. */
  readonly rows: Figure[][];
  readonly totals: Figure[];
}

/** The Greek "price" is the value. An error in place of a position spoils its own row and the totals. */
export function valuePortfolio(
  model: Model,
  curves: Curves,
  positions: readonly (Position | TclError)[],
  measures: readonly Measure[] = ["price", ...STANDARD_GREEKS],
  part: Part = "whole",
): Portfolio {
  requireRiskNeutral(model.type);
  const columns = columnsOfSound(holdingsOf(positions, curves), (holdings) => {
    offerToShare(part, checkWork(model, curves, holdings, [{}], measures));
    const isOwn = casesOf(part, holdings);
    const cases = holdings.filter((_, i) => isOwn(i)).map(({ instrument }) => ({ instrument, curves }));
    return value(model, cases, measures).map((column, j) => {
      const figures = column.values();
      return holdings.map((holding, i) =>
        isOwn(i) ? heldFigure(holding, measures[j], figures.next().value!) : 0,
      );
    });
  });
  return { rows: transposed(columns), totals: columns.map(totalOf) };
}
