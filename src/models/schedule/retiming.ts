/** The same model at another speed, or on another day. */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { distinctTimes } from "../../curves/curves.js";
import { frozenCopy, type Model, transformOf } from "../model.js";
import type { Addition, Transform } from "../transform.js";
import { exponentOfPart, hasLayer, layerOn, moveIn, newsSlope, summedLaws, withLayer } from "./layer.js";
import { Schedule, STEADY } from "./schedule.js";
import { baseModelOf, rescheduled, scheduleOf, withTimetable } from "./scheduled-model.js";
import { onTermClock } from "./term-clock.js";

/** A workbook prices one model on the markets of a few days. */
const DAYS_REMEMBERED = 4;

/** The model with its time, and its layer's, running `speed` times as fast. */
export function spedUp(model: Model, speed: number): Model {
  if (speed === 1) return model;
  const { knots = [], paces = [], layer, news, age } = model.type.scheduled ?? {};
  const schedule =
    knots.length > 0
      ? new Schedule(
          knots,
          paces.map((name) => model.values[name]),
          layer,
          news,
        )
      : STEADY;
  return rescheduled(
    model,
    schedule.changed((rates) => rates.map((rate) => rate * speed)),
    { age },
  );
}

/** A number for each stretch of time, which ends at these years. The last goes on for ever. */
export interface Speeds {
  readonly ends: readonly number[];
  readonly values: readonly number[];
}

const scheduleOrSteady = (model: Model): Schedule =>
  model.type.scheduled?.knots.length ? scheduleOf(model) : STEADY;

/** The same, with a speed for each stretch of time. */
export function withSpeeds(model: Model, { ends, values }: Speeds): Model {
  const schedule = scheduleOrSteady(model);
  const times = distinctTimes([...schedule.changes, ...ends.slice(0, -1)]);
  times.push((times.at(-1) ?? 0) + 1);
  const middles = times.map((time, n) => ((times[n - 1] ?? 0) + time) / 2);
  const speedAt = (time: number): number => values[ends.findIndex((end) => time < end)] ?? values.at(-1);
  return rescheduled(
    model,
    schedule.changed(
      (rates) => middles.map((time) => speedAt(time) * (rates[schedule.periodAt(time)] ?? 0)),
      times.map((time) => time * DAYS_PER_YEAR),
    ),
  );
}

/** Jumps of one mean size in the log price, at this many a year. */
export interface AddedJumps {
  readonly size: number;
  readonly rate: number;
}

export function withJumps(model: Model, jumps: readonly AddedJumps[]): Model {
  const { knots, paces, layer, news } = scheduleOrSteady(model);
  const added = jumps.map(({ size, rate }) => ({ size, rates: knots.map(() => rate) }));
  return rescheduled(model, new Schedule(knots, paces, [...layer, ...added], news));
}

/** The model after some calendar days, with its state held. It loses its date, so that it is not aged twice. */
export function rolled(model: Model, days: number): Model {
  const { type, values } = model;
  if (days === 0 || !type.scheduled?.knots.length) return model;
  const age = (type.scheduled.age ?? 0) + days;
  return frozenCopy({ type: withTimetable(type, { age, date: undefined }), values });
}

const rolledOnce = cachedByIdentity((model: Model) =>
  cachedByValue(DAYS_REMEMBERED, (days: number) => rolled(model, days)),
);

/** A dated model, aged to a later date. Any other model stays as it is. */
export function onDate(model: Model, date: number | undefined): Model {
  const days = (date ?? NaN) - (model.type.scheduled?.date ?? NaN);
  if (!(days > 0)) return model;
  return Object.isFrozen(model.values) ? rolledOnce(model)(days) : rolled(model, days);
}

/**
 * The transform once the given share of each maturity has passed, to first order. Time that passes is taken from the
 * first period, whatever the later ones hold.
 */
export function withTimePassed(model: Model, share: number): Transform {
  const schedule = scheduleOrSteady(model);
  const paces = schedule.paces.map((pace) => pace - share * schedule.paces[0]);
  const onClock = onTermClock(transformOf(baseModelOf(model)), new Schedule(schedule.knots, paces));
  if (!hasLayer(schedule)) return onClock;
  const today = schedule.layer.map(({ size, rates }): Addition => ({
    law: exponentOfPart(size),
    amount: rates[0],
  }));
  // News that is under way shrinks as its period passes.
  if (schedule.news[0] > 0)
    today.push({ law: { at: newsSlope(moveIn(schedule, 0)) }, amount: schedule.news[0] });
  const layer = layerOn(schedule);
  return withLayer(onClock, (tenor, start) => [
    ...layer(tenor, start),
    ...today.flatMap(({ law, amount }) => (amount > 0 ? { law, amount: -share * tenor * amount } : [])),
  ]);
}

/**
 * A European price depends on the schedule only through the times for which the base model and the layer have run by
 * expiry. So options at many speeds can be priced in one pass: this gives a model, and a maturity in it for each.
 */
export function atSpeeds(
  model: Model,
  maturities: readonly number[],
  speeds: readonly number[],
): { model: Model; maturities: number[] } {
  const [base, schedule] = [baseModelOf(model), scheduleOf(model)];
  const baseTime = cachedByValue(Infinity, (maturity: number) => schedule.baseTime(maturity));
  if (!hasLayer(schedule))
    return { model: base, maturities: maturities.map((maturity, i) => speeds[i] * baseTime(maturity)) };

  // Only a move on news changes its law with the speed. Without one, a maturity's whole layer is one law.
  const summed = summedLaws();
  const lawAt = cachedByValue(Infinity, (maturity: number) => summed(layerOn(schedule)(maturity, 0)));
  const additionsAt = (speed: number, maturity: number): readonly Addition[] =>
    schedule.news.length > 0
      ? layerOn(schedule, speed)(maturity, 0)
      : [{ law: lawAt(maturity), amount: speed }];
  const additions = new Map<number, readonly Addition[]>();
  const timeOf = cachedByValue(Infinity, (speed: number) =>
    cachedByValue(Infinity, (maturity: number) => {
      let time = speed * baseTime(maturity);
      // The base model's time is the key to the layer's, so two that happen to be equal are parted by a rounding.
      while (time > 0 && additions.has(time)) time *= 1 + Number.EPSILON;
      additions.set(time, additionsAt(speed, maturity));
      return time;
    }),
  );
  const transform = withLayer(transformOf(base), (time) => additions.get(time)!);
  return {
    model: frozenCopy({ type: { ...base.type, transform: () => transform }, values: base.values }),
    maturities: maturities.map((maturity, i) => timeOf(speeds[i])(maturity)),
  };
}
