/** The rows of a model that set its timetable: the knots in their names, the layer, and the date. */
import { FIRST_SERIAL, LAST_SERIAL, serialOfIso } from "../../common/calendar.js";
import { type Cell, describeCell, isBlank, numberIn } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { foldName } from "../../common/names.js";
import type { Model, ModelType } from "../model.js";
import { layerOf, layerRatesIn, layerRatesOf, layerText } from "./layer-text.js";
import { knotIn, knotsNamed, nameAt, periodRowIn } from "./names.js";
import { Schedule } from "./schedule.js";
import { isSmile, withKnots, withTimetable } from "./scheduled-model.js";

export type Entry = readonly [name: string, value: Cell];

const isDate = ([name]: Entry): boolean => foldName(name) === "date";
const isLayer = ([name]: Entry): boolean => periodRowIn(name) === "layer";

/** Whether the entry is one of this type's timetable, and so no parameter. */
export function isOfTimetable(type: ModelType, entry: Entry): boolean {
  return !!type.scheduled && (isDate(entry) || (isSmile(type) && isLayer(entry)));
}

function dateIn(cell: Cell): number {
  const day = serialOfIso(String(cell).trim()) ?? numberIn(cell) ?? NaN;
  if (day >= FIRST_SERIAL && day <= LAST_SERIAL) return Math.floor(day);
  throw badInput(
    `model: date is ${describeCell(cell)}. Give the day of the fit's quotes, as in 2026-01-05, or remove it.`,
  );
}

/** The type with a knot for each new period that is named, and with any layer and date that are given. */
export function withTimetableIn(named: ModelType, entries: readonly Entry[]): ModelType {
  if (!named.scheduled) return named;
  const type = withKnots(named, [...named.scheduled.knots, ...knotsNamed(entries.map(([name]) => name))]);
  const given = entries.filter((entry) => isOfTimetable(type, entry) && !isBlank(entry[1]));
  if (given.length === 0) return type;

  const { knots, layer, news, date } = type.scheduled!;
  const before = new Schedule(knots, [], layer, news);
  const only = (name: string, found: readonly Entry[]): Cell | undefined => {
    if (found.length > 1) throw badInput(`model: ${name} is given twice. Keep one.`);
    return found.at(0)?.[1];
  };
  const days = given.map(([name]) => knotIn(name));
  const periods = knots.map((knot, period) => {
    const name = nameAt("layer", knot);
    const cell = only(
      name,
      given.filter((_, i) => days[i] === knot),
    );
    return cell === undefined ? layerRatesOf(before, period) : layerRatesIn(name, cell);
  });
  const dateCell = only("date", given.filter(isDate));
  return withTimetable(type, {
    ...layerOf(knots, periods),
    date: dateCell === undefined ? date : dateIn(dateCell),
  });
}

/** The parameters in their order, with each period's layer after its pace. */
export function entriesOf({ type, values }: Model): [name: string, value: number | string][] {
  const { knots = [], paces = [], layer, news } = type.scheduled ?? {};
  const schedule = new Schedule(knots, [], layer, news);
  return Object.keys(type.parameters).flatMap((name) => {
    const period = isSmile(type) ? paces.indexOf(name) : -1;
    const own: [string, number] = [name, values[name]];
    return period < 0
      ? [own]
      : [own, [nameAt("layer", knots[period]), layerText(layerRatesOf(schedule, period))]];
  });
}
