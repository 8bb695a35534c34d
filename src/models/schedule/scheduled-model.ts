/** A model on a schedule, such as JH-TERM: its type, its schedule, and the same model at another speed or day. */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { badInput } from "../../common/errors.js";
import { defineModel, frozenCopy, type Model, type ModelType } from "../model.js";
import { mergeParameters, type Parameter, type Values } from "../parameter.js";
import type { PathSampler } from "../paths.js";
import type { Transform } from "../transform.js";
import { nameAt } from "./names.js";
import { NO_SCHEDULE, Schedule, type ScheduleKind } from "./schedule.js";
import { TERM_CLOCK } from "./term-clock.js";

/** Each set of knots makes a type of its own, and a workbook holds a few fits of one model. */
const KNOT_SETS_REMEMBERED = 16;

/** More than a knot for each day of a year. A fit's work grows as the cube of their number. */
const MOST_KNOTS = 400;

function periodParameters({ rates }: ScheduleKind, knots: readonly number[]): Record<string, Parameter> {
  const entries = knots.flatMap((knot, period) => {
    const from = period === 0 ? "today" : `day ${knots[period - 1]}`;
    const to = period === knots.length - 1 ? `day ${knot} and beyond` : `day ${knot}`;
    return Object.entries(rates).map(([rate, parameter]): [string, Parameter] => [
      nameAt(rate, knot),
      { ...parameter, meaning: `${parameter.meaning} from ${from} to ${to}` },
    ]);
  });
  return Object.fromEntries(entries);
}

function scheduleAt({ rates }: ScheduleKind, knots: readonly number[], values: Values): Schedule {
  const byRate = Object.keys(rates).map((rate): [string, number[]] => [
    rate,
    knots.map((knot) => values[nameAt(rate, knot)]),
  ]);
  return new Schedule(knots, Object.fromEntries(byRate));
}

function defineScheduled(base: ModelType, kind: ScheduleKind, knots: readonly number[]): ModelType {
  const name = base.name + kind.suffix;
  const at = (values: Values): Schedule => scheduleAt(kind, knots, values);
  return defineModel({
    name,
    kind: base.kind,
    summary: `${base.name} ${kind.summary}. ${base.summary}`,
    source: base.source,
    scheduled: { base, kind, knots, paces: knots.map((knot) => nameAt("pace", knot)) },
    parameters: mergeParameters(name, base.parameters, periodParameters(kind, knots)),
    constraints: base.constraints,
    reparameterisations: base.reparameterisations,
    squareRoots: base.squareRoots,
    caution: base.caution,
    isDaily: base.isDaily,
    hasNoTransform: base.hasNoTransform,
    transform: (values) => kind.transform(base.transform(values), at(values)),
    paths:
      base.paths &&
      ((values, grid): PathSampler => kind.paths((own) => base.paths!(values, own), at(values), grid)),
    faultAt: (values, maturity) => base.faultAt?.(values, at(values).baseTime(maturity)),
    starts: (levels) => base.starts(levels),
  });
}

const typesOf = cachedByIdentity((kind: ScheduleKind) =>
  cachedByIdentity((base: ModelType) =>
    cachedByValue(KNOT_SETS_REMEMBERED, (knots: string) =>
      defineScheduled(base, kind, JSON.parse(knots) as number[]),
    ),
  ),
);

/** The type with these knots, which are days in any order. One that has no schedule is put on the term clock. */
export function withKnots(type: ModelType, knots: readonly number[]): ModelType {
  const { base = type, kind = TERM_CLOCK } = type.scheduled ?? {};
  if (base.isPhysical) {
    throw badInput(
      `model: ${base.name} is a physical model of returns, and ${kind.suffix} is for models that price options. Remove ${kind.suffix}.`,
    );
  }
  const ascending = [...new Set(knots)].sort((a, b) => a - b);
  if (ascending.length > MOST_KNOTS)
    throw badInput(
      `model: a ${kind.suffix} model may have up to ${MOST_KNOTS} paces. Give fewer, as in pace@30=1.`,
    );
  return typesOf(kind)(base)(JSON.stringify(ascending));
}

/** A bare name such as JH-TERM has no knots until it is fitted. It gets these, and any other type stays as it is. */
export function withKnotsIfBare(type: ModelType, knots: readonly number[]): ModelType {
  return type.scheduled?.knots.length === 0 ? withKnots(type, knots) : type;
}

export function scheduleOf({ type: { scheduled }, values }: Model): Schedule {
  return scheduled ? scheduleAt(scheduled.kind, scheduled.knots, values) : NO_SCHEDULE;
}

/** The entries, by parameter, that belong to the base model. */
export function entriesOfBase<T>(base: ModelType, entries: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(Object.entries(entries).filter(([name]) => name in base.parameters));
}

/** The model that runs on the schedule. A model without one is its own. */
export function baseModelOf(model: Model): Model {
  const base = model.type.scheduled?.base;
  return base ? { type: base, values: entriesOfBase(base, model.values) } : model;
}

/** A transform of the base model's, such as that of its clock, as it runs on the model's schedule. */
export function onScheduleOf(model: Model, transform: Transform): Transform {
  return (model.type.scheduled?.kind ?? TERM_CLOCK).transform(transform, scheduleOf(model));
}

/** The calendar, as a schedule with a pace to scale. The last period goes on for ever, so its knot is of no account. */
const STEADY = new Schedule([DAYS_PER_YEAR], { pace: [1] });

function rescheduled(
  model: Model,
  knots: readonly number[],
  rates: Schedule["rates"],
  change: (values: readonly number[]) => number[],
): Model {
  const values = { ...baseModelOf(model).values };
  for (const rate in rates)
    change(rates[rate]).forEach((value, period) => (values[nameAt(rate, knots[period])] = value));
  return frozenCopy({ type: withKnots(model.type, knots), values });
}

/** The model with its time running `speed` times as fast. */
export function spedUp(model: Model, speed: number): Model {
  if (speed === 1) return model;
  const { knots, rates } = model.type.scheduled?.knots.length ? scheduleOf(model) : STEADY;
  return rescheduled(model, knots, rates, (values) => values.map((value) => value * speed));
}

/** The model after some calendar days, with its state held. Each knot keeps its date, so an event stays on its day. */
export function rolled(model: Model, days: number): Model {
  const { knots, rates } = scheduleOf(model);
  if (days === 0 || knots.length === 0) return model;
  const toCome = knots.filter((knot) => knot > days).map((knot) => knot - days);
  const kept = toCome.length > 0 ? toCome : STEADY.knots;
  return rescheduled(model, kept, rates, (values) => values.slice(-kept.length));
}
