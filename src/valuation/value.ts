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
import { columnsInGroups, columnsOfSound } from "../common/groups.js";
import { PAYOFF } from "../engines/closed-form/payoff.js";
import {
  type BulkEngine,
  type Case,
  Declined,
  type Engine,
  type EngineSettings,
  type Solver,
} from "../engines/engine.js";
import { tooFarToCompute } from "../engines/fourier/engine.js";
import {
  type Bucket,
  type Column,
  greeksFor,
  isBucket,
  isGreekError,
  isSensitivity,
  isShiftGreek,
  METHODS,
  modelGreekBeside,
  type Output,
} from "../engines/measures.js";
import { productOf } from "../instruments/instrument.js";
import { type Model, requireRiskNeutral, transformOf } from "../models/model.js";
import { onDate, spedUp } from "../models/schedule/retiming.js";
import { type Differ, type Solved, weightedSum } from "./differences.js";
import { greeksOfSolved, valuationsFor, vegaErrors } from "./greeks.js";
import { modelAfter, modelKey, type Move, type MovedCase, NO_MOVE } from "./moves.js";
import {
  Budget,
  checkCost,
  engineAfter,
  engineFor,
  type EngineName,
  pastPromise,
  unsupported,
} from "./routing.js";
import { movesSmile, resolveSmileMoves } from "./smile-moves.js";
import { afterMoves, type Standing } from "./standing.js";

export interface ValueSettings extends EngineSettings {
  /** Left out, the most accurate method that applies. */
  readonly method?: EngineName;
  /** PRICE's promise: a value whose error is past its engine's tolerance is refused. */
  readonly isPromised?: boolean;
  /** Given where several calls share one limit on their work. */
  readonly budget?: Budget;
  /** Left out, those among the outputs. */
  readonly buckets?: readonly Bucket[];
}

/** A column for each output, with a figure for each case. A case that fails spoils only its own figures. */
export function value(
  model: Model,
  cases: readonly MovedCase[],
  outputs: readonly Output[],
  given: ValueSettings = {},
): Column[] {
  requireRiskNeutral(model.type);
  const settings = {
    ...given,
    budget: given.budget ?? new Budget(),
    buckets: given.buckets ?? outputs.filter(isBucket),
  };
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
  if (cases.some(({ move }) => move && movesSmile(move)))
    return withSmileMoves(model, cases, outputs, settings);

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

/** A move of the smile is a weighted sum of plain moves. */
function withSmileMoves(
  model: Model,
  cases: readonly MovedCase[],
  outputs: readonly Output[],
  settings: ValueSettings,
): Column[] {
  const arePrices = outputs.every((output) => output === "price");
  return columnsOfSound(resolveSmileMoves(model, cases), (resolved) => {
    const legs = resolved.flatMap(({ legs, price }) => (arePrices && price !== undefined ? [] : legs));
    const items = legs.map(({ item }) => item);
    return value(model, items, outputs, settings).map((column, j) => {
      const [figures, output] = [column.values(), outputs[j]];
      return resolved.map(({ legs, price }) => {
        if (arePrices && price !== undefined) return price;
        const own = legs.map(() => figures.next().value!);
        const weights = legs.map(({ weight }) => (output === "error" ? Math.abs(weight) : weight));
        return output === "method" || isGreekError(output) ? own[0] : weightedSum(weights, own);
      });
    });
  });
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

function differFor(engine: Engine, model: Model, settings: ValueSettings): Differ {
  return {
    model,
    engine,
    buckets: settings.buckets ?? [],
    revalue: (under, moved, output, method) =>
      value(under, moved, [output], { ...settings, method, isPromised: false })[0],
  };
}

function withBulkEngine(
  engine: BulkEngine,
  model: Model,
  cases: readonly Case[],
  asked: readonly Output[],
  settings: ValueSettings,
): Column[] {
  // Where a value needs no model, the smile's moves change nothing.
  const outputs =
    engine === PAYOFF
      ? asked.map((output) => (isShiftGreek(output) ? modelGreekBeside(output) : output))
      : asked;
  const [own, shifted] = [
    outputs.filter((output) => !isGreekError(output) && !isShiftGreek(output)),
    outputs.filter(isShiftGreek),
  ];
  const ownColumns = (own.length > 0 ? engine.columns(model, cases, own, settings) : []).values();
  const shiftedColumns = (
    shifted.length === 0
      ? []
      : columnsInGroups(
          cases,
          shifted.length,
          ({ speed = 1 }) => speed,
          (group, speed) => {
            const atSpeed = spedUp(model, speed);
            const items = group.map(({ instrument, curves }) => ({ instrument, curves }));
            const [prices] = engine.columns(atSpeed, items, ["price"], settings);
            const solved = items.map((item, i): Solved => ({
              item,
              solution: { price: Number(prices[i]), error: 0, method: "transform" },
            }));
            return shifted.map(greeksOfSolved(differFor(engine, atSpeed, settings), solved));
          },
        )
  ).values();
  return outputs.map((output) =>
    isGreekError(output)
      ? cases.map(() => NaN)
      : (isShiftGreek(output) ? shiftedColumns : ownColumns).next().value!,
  );
}

function withEngine(
  engine: Engine,
  model: Model,
  cases: readonly Case[],
  outputs: readonly Output[],
  settings: ValueSettings,
): Column[] {
  if ("columns" in engine) return withBulkEngine(engine, model, cases, outputs, settings);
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
      const differ = differFor(engine, model, settings);
      const greek = greeksOfSolved(differ, solved);
      return outputs.map((output) =>
        isSensitivity(output)
          ? greek(output)
          : output === "vegaError" && solved.some(({ solution }) => solution.forVega)
            ? vegaErrors(greek("vega"), differ, solved)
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
