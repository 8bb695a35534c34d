/** A book's value and Greeks, today. */
import { TclError } from "../common/errors.js";
import { transposed } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import { type Figure, type Measure, STANDARD_GREEKS } from "../engines/measures.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import { value } from "../valuation/value.js";
import { heldFigure, type Holding, holdingsOf, type Position, totalOf } from "./position.js";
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
): Portfolio {
  requireRiskNeutral(model.type);
  const holdings = holdingsOf(positions);
  const sound = holdings.filter((holding): holding is Holding => !(holding instanceof TclError));
  checkWork(model, curves, sound, [{}], measures);
  const perUnit = transposed(
    value(
      model,
      sound.map(({ instrument }) => ({ instrument, curves })),
      measures,
    ),
  ).values();
  const rows = holdings.map((holding) =>
    holding instanceof TclError
      ? measures.map(() => holding)
      : (perUnit.next().value ?? []).map((figure, j) => heldFigure(holding, measures[j], figure)),
  );
  return { rows, totals: measures.map((_, j) => totalOf(rows.map((row) => row[j]))) };
}
