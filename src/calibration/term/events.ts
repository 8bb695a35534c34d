/**
 * Days of news, such as earnings. The quotes tell only how much variance lies between one expiry and the next. Where
 * that stretch holds an event, its other days run as the nearest quiet stretches do, and the event's day takes the rest.
 */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { badInput } from "../../common/errors.js";
import { type Note, warning } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import { sumOver } from "../../math/statistics.js";
import { type Model, type ModelType, transformOf } from "../../models/model.js";
import { Schedule } from "../../models/schedule/schedule.js";
import { rescheduled, scheduleOf } from "../../models/schedule/scheduled-model.js";
import { equivalentVarianceAt } from "../../models/transform.js";
import type { EventMove, Fit } from "../fit.js";
import { atTheMoneyVariance, byMaturity } from "../search/sample.js";
import { expiryDays, roundedKnot } from "./knots.js";

/** A day of news, in days from today. */
interface EventDay {
  readonly date: number;
  readonly from: number;
  readonly to: number;
}

/** An expiry within this many days of a close is on that day: the gap is the hours of the quotes and of settlement. */
const SAME_DAY = 0.5;
/** The ordinary pace is that of the nearest quiet periods that cover this many days, which evens out the weekends. */
const QUIET_DAYS = 7;

export function checkEvents(type: ModelType, events: readonly number[], date: number | undefined): void {
  if (!type.scheduled)
    throw badInput(
      `options: event= needs a clock, which ${type.name} has not. Use ${type.name}-TERM or ${type.name}-SMILE.`,
    );
  if (date === undefined)
    throw badInput(
      "options: event= needs quotes of one known date. Give it with date=, or select one day's quotes.",
    );
  const past = events.find((event) => !(event > date));
  if (past !== undefined)
    throw badInput(
      `options: event=${isoDate(past)} is not after the quotes' date, ${isoDate(date)}. Give the day whose close first shows the news, or remove it.`,
    );
}

/** The events up to the last knot. Each runs from one close to the next, or to an expiry of that day. */
function eventDays(events: readonly number[], today: number, knots: readonly number[]): EventDay[] {
  const closeOf = (day: number): number =>
    day === 0 ? 0 : (knots.findLast((knot) => Math.abs(knot - day) < SAME_DAY) ?? day);
  return [...new Set(events)]
    .sort((a, b) => a - b)
    .map((date) => ({ date, from: closeOf(date - today - 1), to: closeOf(date - today) }))
    .filter(({ to }) => to <= knots[knots.length - 1]);
}

const overlap = ({ from, to }: EventDay, start: number, end: number): number =>
  Math.max(Math.min(to, end) - Math.max(from, start), 0);

/** The periods between some knots, and which of their days are of news. */
class Periods {
  readonly lengths: readonly number[];
  readonly newsDays: readonly number[];

  constructor(
    private readonly knots: readonly number[],
    days: readonly EventDay[],
  ) {
    this.lengths = knots.map((knot, period) => knot - (knots[period - 1] ?? 0));
    this.newsDays = knots.map((knot, period) =>
      sumOver(days, (day) => overlap(day, knots[period - 1] ?? 0, knot)),
    );
  }

  /** The mean of some rates over the quiet periods nearest to this one. NaN if none is quiet. */
  ordinary(rates: readonly number[], period: number): number {
    const { knots, lengths, newsDays } = this;
    const gap = (other: number): number =>
      other < period ? knots[period - 1] - knots[other] : knots[other - 1] - knots[period];
    const quiet = [...knots.keys()].filter((other) => newsDays[other] === 0).sort((a, b) => gap(a) - gap(b));
    const nearest = quiet.filter(
      (_, i) => sumOver(quiet.slice(0, i), (other) => lengths[other]) < QUIET_DAYS,
    );
    return (
      sumOver(nearest, (other) => rates[other] * lengths[other]) / sumOver(nearest, (other) => lengths[other])
    );
  }

  /** A period's rate on its quiet days and on those of news. Its total stays, and news never lowers a rate. */
  split(rates: readonly number[], period: number): [quiet: number, news: number] {
    const [rate, ordinary] = [rates[period], this.ordinary(rates, period)];
    if (this.newsDays[period] === 0 || !(ordinary < rate)) return [rate, rate];
    return [ordinary, ordinary + ((rate - ordinary) * this.lengths[period]) / this.newsDays[period]];
  }
}

/**
 * The clock that the at-the-money vols suggest, where quiet periods have a pace of 1. A fit that starts from it does
 * not bend its base model to explain the news.
 */
export function clockOfEvents(
  knots: readonly number[],
  quotes: readonly Quote[],
  events: readonly number[],
): Schedule {
  const expiries = expiryDays(quotes);
  const periods = new Periods(expiries, eventDays(events, quotes[0].date!, expiries));
  const variances = byMaturity(quotes).map((smile, i) => atTheMoneyVariance(smile) * expiries[i]);
  const rates = variances.map((variance, i) => (variance - (variances[i - 1] ?? 0)) / periods.lengths[i]);
  const paces = rates
    .map((rate, i) => rate / periods.split(rates, i)[0])
    .map((pace) => (pace > 1 && pace < Infinity ? pace : 1));
  const byExpiry = new Schedule(expiries, paces);
  return new Schedule(
    knots,
    knots.map((knot, period) => {
      const start = (knots[period - 1] ?? 0) / DAYS_PER_YEAR;
      return byExpiry.baseTime(knot / DAYS_PER_YEAR - start, start) / (knot / DAYS_PER_YEAR - start);
    }),
  );
}

function eventNotes(
  events: readonly number[],
  days: readonly EventDay[],
  periods: Periods,
  schedule: Schedule,
): Note[] {
  return [...new Set(events)].flatMap((date) => {
    const day = days.find((each) => each.date === date);
    const name = isoDate(date);
    if (!day)
      return warning(
        "event-unseen",
        `no quote expires after the event of ${name}, so the model knows nothing of it. Options past that day are too cheap. Add later expiries.`,
      );
    const period = schedule.periodAt(day.to / DAYS_PER_YEAR);
    if (!periods.newsDays.includes(0))
      return warning(
        "event-unseparated",
        `every expiry has news before it since the last, so the event of ${name} cannot be told from ordinary days. Do not trust its move or the crush. Add an expiry.`,
      );
    return days.some((other) => other !== day && schedule.periodAt(other.to / DAYS_PER_YEAR) === period)
      ? warning(
          "events-share-period",
          `no expiry parts the event of ${name} from another, so they share their variance equally. Do not trust its move alone.`,
        )
      : [];
  });
}

/** The variance that a model adds between two days from today. */
export function varianceBetween(model: Model, from: number, to: number): number {
  const [before, after] = [from, to].map((day) =>
    day > 0 ? equivalentVarianceAt(transformOf(model), day / DAYS_PER_YEAR) : 0,
  );
  return after - before;
}

/** For each period, the share of its time on the clock that is beyond the ordinary, and so is due to news. */
export function sharesOfNews({ knots, paces }: Schedule, events: readonly number[], today: number): number[] {
  const periods = new Periods(knots, eventDays(events, today, knots));
  return paces.map((pace, period) => 1 - periods.split(paces, period)[0] / pace);
}

export function movesOf(model: Model, events: readonly number[], today: number): EventMove[] {
  return eventDays(events, today, scheduleOf(model).knots).map((day) => ({
    date: day.date,
    move: Math.sqrt(varianceBetween(model, day.from, day.to)),
  }));
}

/** The -TERM fit with a period of its own for each event. Its price at every expiry stays as it was. */
export function withEventDays(fit: Fit, events: readonly number[] = []): Fit {
  if (events.length === 0) return fit;
  const schedule = scheduleOf(fit.model);
  const days = eventDays(events, fit.repricings[0].quote.date!, schedule.knots);
  const periods = new Periods(schedule.knots, days);
  const ends = days.flatMap(({ from, to }) => (from > 0 ? [from, to] : [to]));
  // The last period goes on for ever, so it must be a quiet one.
  const last = schedule.knots[schedule.knots.length - 1];
  const after = days.some(({ to }) => to === last) ? [roundedKnot(last + 1)] : [];
  const knots = [...new Set([...schedule.knots, ...ends, ...after])].sort((a, b) => a - b);
  const split = schedule.changed(
    (rates) =>
      knots.map(
        (knot) =>
          periods.split(rates, schedule.periodAt(knot / DAYS_PER_YEAR))[
            Number(days.some(({ from, to }) => knot > from && knot <= to))
          ],
      ),
    knots,
  );
  const model = rescheduled(fit.model, split);
  const isSame = (name: string): boolean => model.values[name] === fit.model.values[name];
  return {
    ...fit,
    model,
    uncertainties: Object.fromEntries(Object.entries(fit.uncertainties).filter(([name]) => isSame(name))),
    notes: [...fit.notes, ...eventNotes(events, days, periods, schedule)],
  };
}
