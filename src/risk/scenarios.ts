/** A book's value, its change or a Greek, in each of many scenarios. */
import { attempt, badInput, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import type { Greek } from "../engines/fourier/greeks/greeks.js";
import { STEPS } from "./exotics.js";
import {
  checkPositions,
  type Figure,
  heldFigure,
  type Position,
  totalOf,
  type Valuation,
} from "./position.js";
import {
  changesNothing,
  checkScenario,
  curvesIn,
  modelIn,
  modelKey,
  type Scenario,
  yearsPassed,
} from "../valuation/moves.js";
import { type Holding, instrumentAfter, lifeOf, valueAll } from "./valuation.js";
import { Speeds } from "../valuation/vol-shift.js";
import { checkWork } from "./work.js";

/** How many valuations are worked out together, which bounds the memory that a grid takes. */
const BATCH = 100_000;
/** Positions times scenarios. More would keep a sheet busy for minutes. */
const MOST_VALUATIONS = 10_000_000;

/** The book's total in scenarios that share a model, which is `model`. */
function totalsUnder(
  model: Model,
  today: Curves,
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  greek: Greek,
): Figure[] {
  const books = scenarios.map((scenario) =>
    positions.map((position) => instrumentAfter(position, yearsPassed(scenario), today.spot)),
  );
  const speeds = new Speeds(model);
  books.forEach((book, s) =>
    book.forEach((instrument) => speeds.request(scenarios[s].vol ?? 0, lifeOf(instrument))),
  );
  const speedOf = (s: number, i: number): Figure => speeds.of(scenarios[s].vol ?? 0, lifeOf(books[s][i]));

  const valuations: Valuation<Holding>[] = [];
  books.forEach((book, s) => {
    const curves = curvesIn(today, scenarios[s]);
    book.forEach((instrument, i) => {
      const speed = speedOf(s, i);
      if (typeof speed === "number") valuations.push({ instrument, curves, speed });
    });
  });
  const values = valueAll(model, valuations, [greek]);
  let next = 0;
  return scenarios.map((_, s) =>
    totalOf(
      positions.map((position, i) => {
        const speed = speedOf(s, i);
        return heldFigure(position, i, typeof speed === "number" ? values[next++][0] : speed);
      }),
    ),
  );
}

function totalsIn(
  model: Model,
  curves: Curves,
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  greek: Greek,
): Figure[] {
  const perBatch = Math.ceil(BATCH / (positions.length || 1));
  return solveInGroups(
    scenarios,
    (scenario) => modelKey(model, scenario),
    (group) => {
      const moved = modelIn(model, group[0]);
      return Array.from({ length: Math.ceil(group.length / perBatch) }, (_, i) =>
        totalsUnder(moved, curves, positions, group.slice(i * perBatch, (i + 1) * perBatch), greek),
      ).flat();
    },
  );
}

/** A step in a parameter, as a share of its size. It is wide enough that the prices' own errors do not show. */
const PARAMETER_STEP = 1e-4;
/** A parameter near 0 is stepped as if it were this share of its default. */
const LEAST_SIZE = 0.1;

/**
 * The derivative of each scenario's value in a parameter, by a central difference. The transform's own derivative
 * would hold the clock still, where a vol shift's speed depends on the parameters and passing days rename the paces.
 */
function slopesIn(
  model: Model,
  curves: Curves,
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  name: string,
): Figure[] {
  const valueIn = ({ parameters }: Scenario): number => parameters?.[name] ?? model.values[name];
  const least = LEAST_SIZE * Math.abs(model.type.parameters[name].value || 1);
  const share = positions.some((position) => "product" in position) ? STEPS.parameter : PARAMETER_STEP;
  const stepIn = (scenario: Scenario): number => share * Math.max(Math.abs(valueIn(scenario)), least);
  const [up, down] = [1, -1].map((sign) => {
    const moved = scenarios.map((scenario) => ({
      ...scenario,
      parameters: { ...scenario.parameters, [name]: valueIn(scenario) + sign * stepIn(scenario) },
    }));
    return totalsIn(model, curves, positions, moved, "price");
  });
  return scenarios.map((scenario, i) => {
    const rise = difference(up[i], down[i]);
    return typeof rise === "number" ? rise / (2 * stepIn(scenario)) : rise;
  });
}

function difference(a: Figure, b: Figure): Figure {
  return typeof a !== "number" ? a : typeof b !== "number" ? b : a - b;
}

/**
 * For each scenario, the change in the book's value from today's, or else the book's total of a Greek, of which
 * "price" is the value. A scenario in which any position fails gives that position's error.
 */
export function valueScenarios(
  model: Model,
  curves: Curves,
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  show: Greek | "change" = "change",
): Figure[] {
  requireRiskNeutral(model.type);
  const bad = checkPositions(positions).find((position) => position instanceof TclError);
  if (bad) throw bad;
  if (positions.length * scenarios.length > MOST_VALUATIONS) {
    throw badInput(
      `positions: ${positions.length} positions in ${scenarios.length} scenarios are over the limit of 10,000,000 valuations. Use a smaller grid.`,
    );
  }
  const greek = show === "change" ? "price" : show;
  checkWork(model, curves, positions, scenarios.length, [greek]);
  const [today] = totalsUnder(model, curves, positions, [{}], greek);
  const totals = solveInGroups(
    scenarios,
    (scenario) => {
      const fault = attempt(() => checkScenario(model, scenario));
      if (fault instanceof TclError) return fault;
      if (changesNothing(model, scenario)) return "today";
      return scenario.vol || (scenario.days && model.type.scheduled) ? "new clock" : "same clock";
    },
    (group, kind) => {
      if (kind instanceof TclError) throw kind;
      if (kind === "today") return group.map(() => today);
      return kind === "new clock" && typeof greek === "object"
        ? slopesIn(model, curves, positions, group, greek.parameter)
        : totalsIn(model, curves, positions, group, greek);
    },
  );
  return show === "change" ? totals.map((total) => difference(total, today)) : totals;
}
