/** A book's value and Greeks, today. */
import { TclError } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import { type Greek, STANDARD_GREEKS } from "../engines/fourier/greeks/greeks.js";
import { checkPositions, type Figure, heldFigure, type Position, totalOf } from "./position.js";
import { instrumentAfter, valueAll } from "./valuation.js";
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
  greeks: readonly Greek[] = ["price", ...STANDARD_GREEKS],
): Portfolio {
  requireRiskNeutral(model.type);
  const checked = checkPositions(positions);
  const sound = checked.filter((position): position is Position => !(position instanceof TclError));
  checkWork(model, curves, sound, 1, greeks);
  const valuations = sound.map((position) => ({
    instrument: instrumentAfter(position, 0, curves.spot),
    curves,
    speed: 1,
  }));
  const perUnit = valueAll(model, valuations, greeks);
  let next = 0;
  const rows = checked.map((position, i) =>
    position instanceof TclError
      ? greeks.map(() => position)
      : perUnit[next++].map((figure) => heldFigure(position, i, figure)),
  );
  return { rows, totals: greeks.map((_, j) => totalOf(rows.map((row) => row[j]))) };
}
