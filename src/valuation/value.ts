/**
 * The one way to value anything. PRICE, GREEKS, EXOTIC, PORTFOLIO, SCENARIO and the library all come here.
 *
 * 1. A dated model is aged to its market. Then each case's move is made: to the model, to the market, and to the
 *    contract as it ages.
 * 2. The cases go to the most accurate engine that supports them.
 * 3. A Greek that the engine does not give is a difference of further moves, which come back here.
 */
import { cachedByIdentity } from "../common/cache.js";
import { TclError } from "../common/errors.js";
import { columnsInGroups } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import { type Case, Declined, type Engine, type EngineSettings, type Solver } from "../engines/engine.js";
import { tooFarToCompute } from "../engines/fourier/engine.js";
import {
  type Column,
  type Greek,
  greeksFor,
  isGreekError,
  isSensitivity,
  METHODS,
  type Output,
} from "../engines/measures.js";
import { agedInstrument, atSpot, productOf } from "../instruments/instrument.js";
import { type Model, requireRiskNeutral, transformOf } from "../models/model.js";
import { onDate, spedUp } from "../models/schedule/retiming.js";
import { greekOf, type Revalue, type Solved, valuationsFor, vegaErrors } from "./greeks.js";
import { curvesAfter, modelAfter, modelKey, type Move, type MovedCase, yearsPassed } from "./moves.js";
import {
  Budget,
  checkCost,
  engineAfter,
  engineFor,
  type EngineName,
  pastPromise,
  unsupported,
} from "./routing.js";
import { speedsOf } from "./vol-shift.js";

export interface ValueSettings extends EngineSettings {
  /** Left out, the most accurate method that applies. */
  readonly method?: EngineName;
  /** PRICE's promise: a value whose error is past its engine's tolerance is refused. */
  readonly isPromised?: boolean;
  /** Given where several calls share one limit on their work. */
  readonly budget?: Budget;
}

/** A case once its move has been made. */
interface Standing extends Case {
  /** Cash that the contract has paid meanwhile. */
  readonly paid?: number;
  /** Set where it has turned into another product, to which a method that was asked for need not apply. */
  readonly isChanged?: boolean;
  readonly fault?: TclError;
}

const NO_MOVE: Move = {};

/** A column for each output, with a figure for each case. A case that fails spoils only its own figures. */
export function value(
  model: Model,
  cases: readonly MovedCase[],
  outputs: readonly Output[],
  given: ValueSettings = {},
): Column[] {
  requireRiskNeutral(model.type);
  const settings = given.budget ? given : { ...given, budget: new Budget() };
  // Without a transform nothing can be promised, and that is said once for the whole call.
  if (
    settings.isPromised &&
    model.type.hasNoTransform &&
    cases.some(({ instrument }) => instrument.maturity > 0)
  )
    transformOf(model);
  const isAged = ({ curves }: Case): boolean => (curves.date ?? NaN) > (model.type.scheduled?.date ?? NaN);
  if (model.type.scheduled && cases.some(isAged))
    return columnsInGroups(
      cases,
      outputs.length,
      ({ curves }) => curves.date,
      (group, date) => value(onDate(model, date), group, outputs, settings),
    );
  if (cases.every(({ instrument, move }) => !move && !productOf(instrument).atSpot))
    return byEngine(model, cases, outputs, settings);

  const keyOf = cachedByIdentity((move: Move) => modelKey(model, move));
  // A book's positions come one after another, with the same move.
  let latest: { move?: Move; key?: string } = {};
  return columnsInGroups(
    cases,
    outputs.length,
    ({ move = NO_MOVE }) => (move === latest.move ? latest : (latest = { move, key: keyOf(move) })).key,
    (group) => {
      const moved = modelAfter(model, group[0].move ?? NO_MOVE);
      const standing = afterMoves(moved, group);
      const columns = byEngine(moved, standing, outputs, settings);
      if (!standing.some(({ paid }) => paid)) return columns;
      return columns.map((column, j) =>
        outputs[j] === "price"
          ? column.map((price, i) => (typeof price === "number" ? price + (standing[i].paid ?? 0) : price))
          : column,
      );
    },
  );
}

/** `model` has had the cases' move already. */
function afterMoves(model: Model, cases: readonly MovedCase[]): Standing[] {
  let curves: Curves;
  const standing = cases.map((item, i) => {
    const { move = NO_MOVE, like } = item;
    // The positions of a book share one moved market.
    if (item.move !== cases[i - 1]?.move || item.curves !== cases[i - 1]?.curves)
      curves = curvesAfter(item.curves, move);
    const { left, paid } = agedInstrument(item.instrument, yearsPassed(move), item.curves.spot);
    const instrument = atSpot(left, curves.spot);
    const isChanged = instrument.product !== item.instrument.product;
    return { instrument, curves, speed: 1, like, paid, isChanged, fault: undefined as TclError | undefined };
  });
  const speeds = speedsOf(
    model,
    cases.map(({ move }) => move?.vol ?? 0),
    standing.map(({ instrument }) => instrument.maturity),
  );
  speeds.forEach((speed, i) => {
    if (typeof speed === "number") standing[i].speed = speed;
    else standing[i].fault = speed;
  });
  return standing;
}

function byEngine(
  model: Model,
  cases: readonly Standing[],
  outputs: readonly Output[],
  settings: ValueSettings,
): Column[] {
  const { method } = settings;
  return columnsInGroups(
    cases,
    outputs.length,
    (item) =>
      item.fault ??
      engineFor(model, item, method) ??
      ((item.isChanged && engineFor(model, item)) || item.instrument.product),
    (group, engine) => {
      if (engine instanceof TclError) throw engine;
      if (typeof engine === "string") throw unsupported(model, engine, method);
      return withEngine(engine, model, group, outputs, settings);
    },
  );
}

function withEngine(
  engine: Engine,
  model: Model,
  cases: readonly Case[],
  outputs: readonly Output[],
  settings: ValueSettings,
): Column[] {
  if ("columns" in engine) {
    const known = outputs.filter((output) => !isGreekError(output));
    const columns = engine.columns(model, cases, known, settings).values();
    return outputs.map((output) => (isGreekError(output) ? cases.map(() => NaN) : columns.next().value!));
  }
  if (settings.isPromised) {
    if (engine.promise === 0) return outputs.map(() => cases.map((item) => pastPromise(model, item, 0)));
    checkCost(model, cases, valuationsFor(outputs));
  }
  return columnsInGroups(
    cases,
    outputs.length,
    ({ speed = 1 }) => speed,
    (group, speed) => {
      const atSpeed = spedUp(model, speed);
      return columnsInGroups(
        group,
        outputs.length,
        (item) => engine.batchOf?.(atSpeed, item),
        (batch) => withSolver(engine, atSpeed, batch, outputs, settings),
      );
    },
  );
}

/** `model` runs at the cases' speed already. */
function withSolver(
  engine: Solver,
  model: Model,
  cases: readonly Case[],
  outputs: readonly Output[],
  settings: ValueSettings,
): Column[] {
  const { isPromised, method } = settings;
  const { promise = Infinity } = engine;
  const revalue: Revalue = (under, moved, output) =>
    value(under, moved, [output], { ...settings, method: undefined, isPromised: false })[0];
  // Greeks that have been started are finished.
  if (!cases[0].like) settings.budget?.admit(cases.length);
  const solutions = engine.solve(model, cases, greeksFor(outputs), settings);
  return columnsInGroups(
    cases.map(({ instrument, curves }, i) => ({ item: { instrument, curves }, solution: solutions[i] })),
    outputs.length,
    ({ item, solution }) => {
      if (solution instanceof Declined && !method && !isPromised) return engineAfter(engine, model, item);
      if (solution instanceof TclError) return solution;
      if (!Number.isFinite(solution.price)) return tooFarToCompute();
      return isPromised && solution.error > promise * item.curves.spot
        ? pastPromise(model, item, promise, solution.error)
        : engine;
    },
    (group, next) => {
      if (next instanceof TclError) throw next;
      if (next !== engine)
        return withEngine(
          next,
          model,
          group.map(({ item }) => item),
          outputs,
          settings,
        );
      const solved = group as Solved[];
      const known = new Map<Greek, Column>();
      const greek = (name: Exclude<Greek, "price">): Column =>
        known.get(name) ?? known.set(name, greekOf(name, model, engine, solved, revalue)).get(name)!;
      return outputs.map((output) =>
        isSensitivity(output)
          ? greek(output)
          : output === "vegaError" && solved.some(({ solution }) => solution.forVega)
            ? vegaErrors(greek("vega"), model, engine, solved, revalue)
            : solved.map(({ solution }) =>
                output === "method" ? METHODS.indexOf(solution.method) : (solution[output] ?? NaN),
              ),
      );
    },
  );
}

/** Prices under PRICE's promise. */
export function promisedPrices(model: Model, cases: readonly Case[], method?: EngineName): Column {
  return value(model, cases, ["price"], { isPromised: true, method })[0];
}
