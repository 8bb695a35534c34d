/** A model on a schedule, such as JH-TERM or JH-SMILE: its type, its schedule and its base model. */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { badInput } from "../../common/errors.js";
import { defineModel, frozenCopy, type Model, type ModelType, type Timetable } from "../model.js";
import { mergeParameters, type Parameter, type Values } from "../parameter.js";
import type { PathSampler } from "../paths.js";
import type { Transform } from "../transform.js";
import { hasLayer, layerOn, withLayer } from "./layer.js";
import { layeredPaths } from "./layer-paths.js";
import { nameAt } from "./names.js";
import { NO_SCHEDULE, Schedule } from "./schedule.js";
import { onTermClock, PACE, termPaths } from "./term-clock.js";

/** Each timetable makes a type of its own, and a workbook holds a few fits of one model. */
const TIMETABLES_REMEMBERED = 16;

/** More than a knot for each day of a year. A fit's work grows as the cube of their number. */
const MOST_KNOTS = 400;

/** Each completes "the base model …". */
const SUMMARIES: Record<Timetable["suffix"], string> = {
  "-TERM": "on a clock that follows the term structure",
  "-SMILE": "on a clock, with a layer of jumps that brings it inside the quotes",
};

function paceParameters(knots: readonly number[]): Record<string, Parameter> {
  const entries = knots.map((knot, period): [string, Parameter] => {
    const from = period === 0 ? "today" : `day ${knots[period - 1]}`;
    const to = period === knots.length - 1 ? `day ${knot} and beyond` : `day ${knot}`;
    return [nameAt("pace", knot), { ...PACE, meaning: `${PACE.meaning} from ${from} to ${to}` }];
  });
  return Object.fromEntries(entries);
}

function scheduleAt(
  { knots, layer, news, age = 0 }: Timetable,
  paces: readonly string[],
  values: Values,
): Schedule {
  return new Schedule(
    knots,
    paces.map((name) => values[name]),
    layer,
    news,
  ).after(age);
}

export function onSchedule(base: Transform, schedule: Schedule): Transform {
  const onClock = onTermClock(base, schedule);
  return hasLayer(schedule) ? withLayer(onClock, layerOn(schedule)) : onClock;
}

function defineScheduled(base: ModelType, timetable: Timetable): ModelType {
  const { suffix, knots } = timetable;
  const name = base.name + suffix;
  const ownParameters = paceParameters(knots);
  const paces = Object.keys(ownParameters);
  const at = (values: Values): Schedule => scheduleAt(timetable, paces, values);
  return defineModel({
    name,
    kind: base.kind,
    summary: `${base.name} ${SUMMARIES[suffix]}. ${base.summary}`,
    source: base.source,
    scheduled: { ...timetable, base, paces },
    parameters: mergeParameters(name, base.parameters, ownParameters),
    constraints: base.constraints,
    reparameterisations: base.reparameterisations,
    squareRoots: base.squareRoots,
    caution: base.caution,
    isDaily: base.isDaily,
    hasNoTransform: base.hasNoTransform,
    transform: (values) => onSchedule(base.transform(values), at(values)),
    paths:
      base.paths &&
      ((values, grid): PathSampler =>
        layeredPaths(
          termPaths((own) => base.paths!(values, own), at(values), grid),
          at(values),
          grid,
        )),
    faultAt: (values, maturity) => base.faultAt?.(values, at(values).baseTime(maturity)),
    starts: (levels) => base.starts(levels),
  });
}

const typesOf = cachedByIdentity((base: ModelType) =>
  cachedByValue(TIMETABLES_REMEMBERED, (text: string) =>
    defineScheduled(base, JSON.parse(text) as Timetable),
  ),
);

const NO_TIMETABLE: Timetable = { suffix: "-TERM", knots: [], layer: [], news: [] };

/** The type with its timetable changed. One that has none is put on the term clock. */
export function withTimetable(type: ModelType, changes: Partial<Timetable>): ModelType {
  const {
    base = type,
    suffix,
    knots,
    layer,
    news,
    date,
    age,
  } = { base: undefined, ...NO_TIMETABLE, ...type.scheduled, ...changes };
  if (base.isPhysical) {
    throw badInput(
      `model: ${base.name} is a physical model of returns, and ${suffix} is for models that price options. Remove ${suffix}.`,
    );
  }
  if (suffix === "-SMILE" && base.hasNoTransform)
    throw badInput(
      `model: ${base.name} has no transform, which -SMILE needs. Use an affine model, such as HN-SMILE.`,
    );
  if (knots.length > MOST_KNOTS)
    throw badInput(
      `model: a ${suffix} model may have up to ${MOST_KNOTS} paces. Give fewer, as in pace@30=1.`,
    );
  return typesOf(base)(JSON.stringify({ suffix, knots, layer, news, date, age }));
}

/** The type with these knots, which are days in any order. A period that is split keeps its layer on both sides. */
export function withKnots(type: ModelType, days: readonly number[]): ModelType {
  const knots = [...new Set(days)].sort((a, b) => a - b);
  const old = new Schedule(type.scheduled?.knots ?? [], [], type.scheduled?.layer, type.scheduled?.news);
  const { layer, news } = old.changed((rates) =>
    knots.map((knot) => rates[old.periodAt(knot / DAYS_PER_YEAR)]),
  );
  return withTimetable(type, { knots, layer, news });
}

/** A bare name such as JH-TERM has no knots until it is fitted. It gets these, and any other type stays as it is. */
export function withKnotsIfBare(type: ModelType, knots: readonly number[]): ModelType {
  return type.scheduled?.knots.length === 0 ? withKnots(type, knots) : type;
}

export const isSmile = ({ scheduled }: ModelType): boolean => scheduled?.suffix === "-SMILE";

/** The name of the type's -SMILE form, for a message that suggests it. */
export const smileNameOf = (type: ModelType): string => `${(type.scheduled?.base ?? type).name}-SMILE`;

/** From today on. */
export function scheduleOf({ type: { scheduled }, values }: Model): Schedule {
  return scheduled ? scheduleAt(scheduled, scheduled.paces, values) : NO_SCHEDULE;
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

/** The same base model on another schedule. The values are not checked. */
export function rescheduled(
  model: Model,
  { knots, paces, layer, news }: Schedule,
  more: Partial<Timetable> = {},
): Model {
  const values = { ...baseModelOf(model).values };
  paces.forEach((pace, period) => (values[nameAt("pace", knots[period])] = pace));
  return frozenCopy({
    type: withTimetable(model.type, { knots, layer, news, age: undefined, ...more }),
    values,
  });
}

/** The base model on the same clock, with any moves on news. */
export function withoutLayer({ type, values }: Model): Model {
  return frozenCopy({ type: type.scheduled ? withTimetable(type, { layer: [] }) : type, values });
}
