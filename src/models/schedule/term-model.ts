/** MODEL-TERM: any model that prices, run on the deterministic clock of clock.ts. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { badInput } from "../../common/errors.js";
import { defineModel, type Model, type ModelType } from "../model.js";
import { mergeParameters, type Values } from "../parameter.js";
import { type PathGrid, type PathSampler, sumOfPaths } from "../paths.js";
import { clockTime, onTermClock, type TermClock } from "./clock.js";
import { paceName, paceParameters } from "./paces.js";

/** Each set of knots makes a type of its own, and a workbook holds a few fits of one model. */
const KNOT_SETS_REMEMBERED = 16;

/** More than a knot for each day of a year. A fit's work grows as the cube of their number. */
const MOST_KNOTS = 400;

function clockAt(knots: readonly number[], values: Values): TermClock {
  return { knots, paces: knots.map((knot) => values[paceName(knot)]) };
}

/** The pace in force just before a time, which is the one that a step to that time ends on. */
function paceAt({ knots, paces }: TermClock, time: number): number {
  const index = knots.findIndex((knot) => time <= knot / DAYS_PER_YEAR);
  return paces[index < 0 ? paces.length - 1 : index] ?? 1;
}

/** The base model's paths at the clock's times. A variance for a year of the calendar is the base's times the pace. */
function termPaths(
  basePaths: (grid: PathGrid) => PathSampler,
  clock: TermClock,
  grid: PathGrid,
): PathSampler {
  const base = basePaths({ ...grid, times: grid.times.map((time) => clockTime(clock, time)) });
  return sumOfPaths(
    [base],
    grid,
    grid.times.map((time) => paceAt(clock, time)),
  );
}

function defineTermModel(base: ModelType, knots: readonly number[]): ModelType {
  const name = `${base.name}-TERM`;
  return defineModel({
    name,
    kind: base.kind,
    summary: `${base.name} on a clock that follows the term structure. ${base.summary}`,
    source: base.source,
    term: { base, knots },
    parameters: mergeParameters(name, base.parameters, paceParameters(knots)),
    constraints: base.constraints,
    reparameterisations: base.reparameterisations,
    squareRoots: base.squareRoots,
    caution: base.caution,
    isDaily: base.isDaily,
    hasNoTransform: base.hasNoTransform,
    transform: (values) => onTermClock(base.transform(values), clockAt(knots, values)),
    paths:
      base.paths &&
      ((values, grid): PathSampler =>
        termPaths((onClock) => base.paths!(values, onClock), clockAt(knots, values), grid)),
    faultAt: (values, maturity) => base.faultAt?.(values, clockTime(clockAt(knots, values), maturity)),
    starts: (levels) => base.starts(levels),
  });
}

const termModelsOf = cachedByIdentity((base: ModelType) =>
  cachedByValue(KNOT_SETS_REMEMBERED, (knots: string) =>
    defineTermModel(base, JSON.parse(knots) as number[]),
  ),
);

/** The model on a clock with these knots, which are days in any order. */
export function termModel(base: ModelType, knots: readonly number[] = []): ModelType {
  if (base.isPhysical) {
    throw badInput(
      `model: ${base.name} is a physical model of returns, and -TERM is for models that price options. Remove -TERM.`,
    );
  }
  const ascending = [...new Set(knots)].sort((a, b) => a - b);
  if (ascending.length > MOST_KNOTS)
    throw badInput(`model: a -TERM model may have up to ${MOST_KNOTS} paces. Give fewer, as in pace@30=1.`);
  return termModelsOf(base)(JSON.stringify(ascending));
}

/** A model's term clock. That of a model without -TERM is the calendar. */
export function termClockOf({ type, values }: Model): TermClock {
  return clockAt(type.term?.knots ?? [], values);
}

/** The values with every pace multiplied by `factor`. */
export function withPacesScaled({ type, values }: Model, factor: number): Values {
  const names = (type.term?.knots ?? []).map(paceName);
  return { ...values, ...Object.fromEntries(names.map((name) => [name, factor * values[name]])) };
}

/** The model that runs on the term clock. A model without -TERM is its own. */
export function baseModelOf(model: Model): Model {
  const base = model.type.term?.base;
  if (!base) return model;
  return { type: base, values: withoutPaces(base, model.values) };
}

/** The entries, by parameter, that belong to the base model. */
export function withoutPaces<T>(base: ModelType, entries: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(Object.entries(entries).filter(([name]) => name in base.parameters));
}
