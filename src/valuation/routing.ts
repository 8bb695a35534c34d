/** Which engine values a case, what that costs, and what PRICE may promise of it. */
import { badInput, noAnswer, show, type TclError } from "../common/errors.js";
import { BLACK_SCHOLES_AMERICANS } from "../engines/closed-form/american/engine.js";
import { BLACK_SCHOLES_FORMULAS } from "../engines/closed-form/formulas.js";
import { PAYOFF } from "../engines/closed-form/payoff.js";
import { crossCheckEngine } from "../engines/cross-checks/cross-checks.js";
import type { Case, Engine } from "../engines/engine.js";
import { DERIVED_TRANSFORM, TRANSFORM } from "../engines/fourier/engine.js";
import { INDUCTION } from "../engines/induction/engine.js";
import { SIMULATION } from "../engines/simulation/engine.js";
import { workFromNow } from "../engines/work.js";
import type { Model } from "../models/model.js";

/** The most accurate first. */
const ENGINES: readonly Engine[] = [
  TRANSFORM,
  DERIVED_TRANSFORM,
  BLACK_SCHOLES_AMERICANS,
  BLACK_SCHOLES_FORMULAS,
  INDUCTION,
  SIMULATION,
];

/** The engines that can be asked for by name. */
const NAMED_ENGINES = {
  induction: INDUCTION,
  simulation: SIMULATION,
  cos: crossCheckEngine("cos"),
  "damped cos": crossCheckEngine("damped cos"),
  fft: crossCheckEngine("fft"),
};

export type EngineName = keyof typeof NAMED_ENGINES;

/** Undefined where the engine that was asked for, or that a revaluation must use, does not support the case. */
export function engineFor(model: Model, item: Case, asked?: EngineName): Engine | undefined {
  if (PAYOFF.supports(model, item)) return PAYOFF;
  // A revaluation by any other inexact engine would add that one's error to a small difference.
  if (item.like) return [item.like.engine, TRANSFORM].find((engine) => engine.supports(model, item));
  if (asked) return NAMED_ENGINES[asked].supports(model, item) ? NAMED_ENGINES[asked] : undefined;
  for (const engine of ENGINES) if (engine.supports(model, item)) return engine;
  return undefined;
}

/** The engine that takes a case which another has declined. */
export function engineAfter(declining: Engine, model: Model, item: Case): Engine {
  return ENGINES.slice(ENGINES.indexOf(declining) + 1).find((engine) => engine.supports(model, item))!;
}

export function unsupported({ type }: Model, product: string, asked?: EngineName): TclError {
  if (!asked)
    return noAnswer(
      `which: this ${product} has no such Greek, as the move would change its method. Use SCENARIO with a shift.`,
    );
  return badInput(
    asked === "induction"
      ? `options: method=induction cannot value this ${product} under ${type.name}. It needs a model with at most one state, and a payoff with no average or running sum. Remove it, or use method=simulation.`
      : `options: method=${asked.split(" ").at(-1)} prices only European options. Remove it.`,
  );
}

/** The most that one call may cost, in milliseconds. */
export const MOST_COST = 75_000;
/** A size that is named as fitting leaves this much room, as some cases cost more than others. */
export const ROOM_LEFT = 0.8;

/**
 * Costs are foreseen for typical contracts. A strike by the exercise boundary or a noisy Greek may take many times as
 * much, so a call also counts its work as it goes, and starts nothing more once that is over the limit.
 */
export class Budget {
  private readonly spent = workFromNow();
  private valued = 0;

  /** Throws where no more cases can be started. */
  admit(cases: number): void {
    if (this.spent() > MOST_COST)
      throw noAnswer(
        `This call stopped after about a minute, as its contracts proved slow. Split it into calls of up to ${Math.ceil(ROOM_LEFT * this.valued)} options, or positions times scenarios.`,
      );
    this.valued += cases;
  }
}

/** Whether a case needs a grid or paths, where the others take next to no time. */
export const needsSolver = (model: Model, item: Case): boolean => {
  const engine = engineFor(model, item)!;
  return "solve" in engine && engine !== DERIVED_TRANSFORM;
};

/**
 * Roughly the milliseconds that one price of each case takes, in all. Past `most`, the rest are taken to be like those
 * so far, so that a refusal comes at once.
 */
export function costOf(
  model: Model,
  cases: readonly Case[],
  most: number = MOST_COST,
  asked?: EngineName,
): number {
  const batches = new Set<unknown>();
  let cost = 0;
  for (const [i, item] of cases.entries()) {
    const engine = engineFor(model, item, asked);
    if (!engine) continue;
    const batch = "solve" in engine ? engine.batchOf?.(model, item) : undefined;
    if (batch === undefined || batches.size < batches.add(batch).size) cost += engine.cost(model, item);
    if (cost > most) return (cost * cases.length) / (i + 1);
  }
  return cost;
}

/** Refuses a call that would value each of these cases so many times, if that would take too long. `argument` holds them. */
export function checkCost(
  model: Model,
  cases: readonly Case[],
  valuationsEach: number,
  argument: string = "type",
  asked?: EngineName,
): void {
  const cost =
    cases.length > 1 ? valuationsEach * costOf(model, cases, MOST_COST / valuationsEach, asked) : 0;
  if (cost <= MOST_COST) return;
  const most = Math.max(1, Math.floor((ROOM_LEFT * cases.length * MOST_COST) / cost));
  throw noAnswer(
    `${argument}: ${cases.length} ${cases[0].instrument.product} options would take too long in one call, as each expiry and market is solved on its own. Split the range into calls of up to ${most}.`,
  );
}

/** The refusal of a value whose error is past what its engine promises. With no `error`, it promises nothing. */
export function pastPromise(
  { type }: Model,
  { instrument: { product } }: Case,
  promise: number,
  error?: number,
): TclError {
  const cause =
    error === undefined
      ? `under ${type.name} no ${product} option is exact enough here, as it needs simulation`
      : `this ${product} option's error, ${show(error, 2)}, is over ${promise.toExponential()} of the spot`;
  return noAnswer(
    `type: ${cause}. Use TCL.EXOTIC with product=${product} and view=detail, which gives the price with its error.`,
  );
}
