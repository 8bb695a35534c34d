/** A book's value, its change or a Greek, in each of many scenarios. */
import { attempt, badInput, type Figure, orThrow, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import type { Measure } from "../engines/measures.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import { weightedSum, withUnmoved } from "../valuation/differences.js";
import { stencilInParameter, STEPS } from "../valuation/greeks.js";
import {
  changesNothing,
  checkScenario,
  type Move,
  type MovedCase,
  type Scenario,
} from "../valuation/moves.js";
import { Budget, needsSolver } from "../valuation/routing.js";
import { movesSmile } from "../valuation/smile-moves.js";
import { value } from "../valuation/value.js";
import { casesOf, offerToShare, type Part } from "./parts.js";
import { heldFigure, type Holding, holdingsOf, type Position, totalOf } from "./position.js";
import { checkWork } from "./work.js";

/** How many valuations are worked out together, which bounds the memory that a grid takes. */
const BATCH = 100_000;
/** Positions times scenarios. More would keep a sheet busy for minutes. */
const MOST_VALUATIONS = 10_000_000;

interface Book {
  readonly model: Model;
  readonly curves: Curves;
  readonly holdings: readonly Holding[];
  readonly isOwn: ReturnType<typeof casesOf>;
  readonly budget: Budget;
}

function totalsIn(
  { model, curves, holdings, isOwn, budget }: Book,
  moves: readonly Move[],
  measure: Measure,
): Figure[] {
  const perBatch = Math.ceil(BATCH / (holdings.length || 1));
  const totals: Figure[] = [];
  for (let first = 0; first < moves.length; first += perBatch) {
    const batch = moves.slice(first, first + perBatch);
    const cases: MovedCase[] = [];
    for (const move of batch)
      holdings.forEach(({ instrument }, i) => isOwn(i, move) && cases.push({ instrument, curves, move }));
    const [figures] = value(model, cases, [measure], { isSummed: true, budget });
    let at = 0;
    for (const move of batch)
      totals.push(
        totalOf(holdings.map((each, i) => (isOwn(i, move) ? heldFigure(each, measure, figures[at++]) : 0))),
      );
  }
  return totals;
}

/**
 * Each scenario's derivative in a parameter, where the parameter must move before the scenario does: a vol shift's
 * speed depends on it.
 */
function slopesIn(book: Book, scenarios: readonly Scenario[], name: string): Figure[] {
  const { model, curves, holdings } = book;
  const isExact = !holdings.some(({ instrument }) => needsSolver(model, { instrument, curves }));
  const { parameter: step } = STEPS[isExact ? "transform" : "simulation"];
  const stencils = scenarios.map((scenario) =>
    attempt(() => withUnmoved(stencilInParameter(model, name, step, scenario), scenario)),
  );
  const moves = stencils.flatMap((stencil) =>
    stencil instanceof TclError ? [] : stencil.map(([, move]) => move),
  );
  const totals = totalsIn(book, moves, "price").values();
  return stencils.map((stencil) =>
    stencil instanceof TclError
      ? stencil
      : weightedSum(
          stencil.map(([weight]) => weight),
          stencil.map(() => totals.next().value!),
        ),
  );
}

/**
 * For each scenario, the change in the book's value from today's, or else the book's total of a measure, of which
 * "price" is the value. A scenario in which any position fails gives that position's error. Where
 * the scenarios are one batch of a larger grid, `cells` is its size, by which the work is limited.
 */
export function valueScenarios(
  model: Model,
  curves: Curves,
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  show: Measure | "change" = "change",
  cells: number = scenarios.length,
  part: Part = "whole",
): Figure[] {
  requireRiskNeutral(model.type);
  const holdings = holdingsOf(positions, curves).map(orThrow);
  if (positions.length * scenarios.length > MOST_VALUATIONS) {
    throw badInput(
      `positions: ${positions.length} positions in ${scenarios.length} scenarios are over the limit of 10,000,000 valuations. Use a smaller grid.`,
    );
  }
  const measure = show === "change" ? "price" : show;
  offerToShare(part, checkWork(model, curves, holdings, scenarios, [measure], cells));
  const book = { model, curves, holdings, isOwn: casesOf(part, holdings), budget: new Budget() };
  // Today is valued with the other scenarios, as those that only move the spot share its grids.
  const all = show === "change" ? [{}, ...scenarios] : scenarios;
  const totals = solveInGroups(
    all,
    (scenario) => {
      const fault = attempt(() => checkScenario(model, scenario));
      return fault instanceof TclError
        ? fault
        : (scenario.vol || movesSmile(scenario)) && typeof measure === "object"
          ? measure.parameter
          : undefined;
    },
    (group, kind) => {
      if (kind instanceof TclError) throw kind;
      return kind ? slopesIn(book, group, kind) : totalsIn(book, group, measure);
    },
  );
  if (show !== "change") return totals;
  const [today, ...moved] = totals;
  return moved.map((total, i) =>
    weightedSum([1, -1], [changesNothing(model, scenarios[i]) ? today : total, today]),
  );
}
