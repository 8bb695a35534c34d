import { type Cell, describeCell, isBlank, MOST_CELLS } from "../../../common/cells.js";
import { attempt, badInput, orThrow, TclError } from "../../../common/errors.js";
import type { Measure } from "../../../engines/measures.js";
import type { ModelType } from "../../../models/model.js";
import type { Part } from "../../../risk/parts.js";
import { valueScenarios } from "../../../risk/scenarios.js";
import { type Scenario, STICKY } from "../../../valuation/moves.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { bookFrom, positionsOf } from "../../arguments/book.js";
import { fillGrid } from "../../arguments/broadcast.js";
import { curvesFrom } from "../../arguments/curves-argument.js";
import { measuresFrom, unitsFrom } from "../../arguments/measures.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { SCENARIO_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { axesOfTable, isTable } from "../../arguments/scenario-table.js";
import { axisFrom, fixedShifts, parameterOptions, refuseRepeats, withShift } from "../../arguments/shifts.js";

function shownBy(cell: Cell | undefined, type: ModelType): Measure | "change" {
  if (cell === undefined || /^\s*(change|p&l|pnl)\s*$/i.test(String(cell))) return "change";
  const greeks = attempt(() => measuresFrom(cell, type));
  if (!(greeks instanceof TclError) && greeks.length === 1) return greeks[0];
  throw badInput(
    `options: show must be change, value, or one Greek such as delta or d/d${Object.keys(type.parameters)[0]}, but it is ${describeCell(cell)}.`,
  );
}

export function SCENARIO(
  model: Argument,
  market: Argument,
  positions: Argument,
  down: Argument,
  across?: Argument,
  options?: Argument,
): Result {
  return scenarioGrid([model, market, positions, down, across, options], "whole");
}

export function scenarioGrid(
  [model, market, positions, down, across, options]: readonly Argument[],
  part: Part,
): Result {
  const parsed = modelFrom(model);
  const { type } = parsed;
  const curves = curvesFrom(market);
  const chosen = new Options(options, [...SCENARIO_OPTIONS, ...parameterOptions(type)]);
  // Every cell is a total, so a bad row spoils them all.
  const book = positionsOf(bookFrom(positions, curves, chosen)).map(orThrow);
  const [show, inUnits] = [shownBy(chosen.cell("show"), type), unitsFrom(chosen)];
  const fixed = fixedShifts(chosen, type);
  const table = isTable(rowsOf(down)) ? rowsOf(down) : undefined;
  const rows = table ? axesOfTable(table, type) : [axisFrom(down, type, "down") ?? []].flat();
  const columns = axisFrom(across, type, "across");
  const axes = [...fixed, ...rows, columns].filter((axis) => axis !== undefined);
  if (axes.length === 0)
    throw badInput(
      'down: it is blank. Give a range with a shift\'s name, such as "spot", and then its sizes.',
    );
  refuseRepeats(axes);

  const shape = { height: rows[0]?.sizes.length ?? 1, width: columns?.sizes.length ?? 1 };
  if (shape.height * shape.width > MOST_CELLS)
    throw badInput("down, across: the grid is over the limit of 1,000,000 cells. Use smaller ranges.");
  const common = fixed.reduce<Scenario>((scenario, axis) => withShift(scenario, axis), {
    sticky: chosen.choice("sticky", STICKY),
  });
  const scenarioAt = (row: number, column: number): Scenario | undefined =>
    // A blank row is no day of a history, and a 0 for it would count in a percentile.
    table?.[row + 1].every(isBlank)
      ? undefined
      : withShift(
          rows.reduce((scenario, axis) => withShift(scenario, axis, row), common),
          columns,
          column,
        );
  return fillGrid(shape, scenarioAt, (scenarios) =>
    valueScenarios(parsed, curves, book, scenarios, show, shape.height * shape.width, part).map((figure) =>
      show === "change" ? figure : inUnits(show, figure),
    ),
  );
}
