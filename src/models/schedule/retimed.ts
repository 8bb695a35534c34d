/** A model on a changed clock: run faster, or seen from a later day. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { frozenCopy, type Model } from "../model.js";
import { type TermClock } from "./clock.js";
import { paceName } from "./paces.js";
import { baseModelOf, termClockOf, termModel } from "./term-model.js";

/** The calendar, as a clock with a pace to scale. The last pace goes on for ever, so its knot is of no account. */
const STEADY: TermClock = { knots: [DAYS_PER_YEAR], paces: [1] };

function onClock(model: Model, { knots, paces }: TermClock): Model {
  const { type, values } = baseModelOf(model);
  const named = Object.fromEntries(knots.map((knot, i) => [paceName(knot), paces[i]]));
  return frozenCopy({ type: termModel(type, knots), values: { ...values, ...named } });
}

/** The model with its time running `speed` times as fast. */
export function spedUp(model: Model, speed: number): Model {
  if (speed === 1) return model;
  const own = termClockOf(model);
  const { knots, paces } = own.knots.length > 0 ? own : STEADY;
  return onClock(model, { knots, paces: paces.map((pace) => pace * speed) });
}

/** The model after some calendar days, with its state held. Each knot keeps its date, so an event stays on its day. */
export function rolled(model: Model, days: number): Model {
  const { knots, paces } = termClockOf(model);
  if (days === 0 || knots.length === 0) return model;
  const first = knots.findIndex((knot) => knot > days);
  if (first < 0) return onClock(model, { knots: STEADY.knots, paces: paces.slice(-1) });
  return onClock(model, { knots: knots.slice(first).map((knot) => knot - days), paces: paces.slice(first) });
}
