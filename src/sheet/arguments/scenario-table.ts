/** A table of scenarios, such as a history of daily moves: a header of shifts, and a scenario on each row. */
import { isBlank, isBlankOrZero, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { wordsOf } from "../../market/text/stated-units.js";
import type { ModelType } from "../../models/model.js";
import { SHIFTS } from "../../valuation/moves.js";
import { type Axis, axisOf, shiftIn } from "./shifts.js";

/** A header with one of these words may be meant as a shift, and to pass it over would leave a risk out. */
const HINT = /^d?(spots?|vols?|volatility|ivs?|vix|rates?|skews?|returns?|ret|rr|days)$/;

export const isTable = (rows: Rows): boolean => rows.length > 1 && rows.some((row) => row.length > 1);

/** An axis for each shift. They are all as long as the table. A parameter that is left blank keeps its value. */
export function axesOfTable([header, ...body]: Rows, type: ModelType): Axis[] {
  const shifts = header.map((cell) => shiftIn(cell, type, "down"));
  const doubtful = header.find(
    (cell, j) => !shifts[j] && wordsOf(String(cell ?? "")).some((word) => HINT.test(word)),
  );
  if (doubtful)
    throw badInput(
      `down: the column ${quoted(String(doubtful))} may be a shift. Head it ${SHIFTS.join(", ")} or a parameter's name if it is, and otherwise rename it.`,
    );
  const columns = [...header.keys()].filter((j) => shifts[j]);
  if (columns.length === 0 || !header.every((cell) => typeof cell !== "number" || isBlankOrZero(cell)))
    throw badInput(
      "down: this must be one row or one column, of a shift's name and then its sizes, or a table under a header such as spot, vol.",
    );
  return columns.map((j) => {
    const axis = axisOf(
      shifts[j]!,
      body.map((row) => row[j] ?? null),
      "down",
    );
    const isLeftOut = (i: number): boolean => typeof axis.shift === "object" && isBlank(body[i][j] ?? null);
    return { ...axis, sizes: axis.sizes.map((size, i) => (isLeftOut(i) ? undefined : size)) };
  });
}
