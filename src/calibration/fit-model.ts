/** Fits any model to the quotes as they are given: a plain one, one on a clock, or one with a layer too. */
import { badInput } from "../common/errors.js";
import type { Quote } from "../market/quotes/chain.js";
import { frozenCopy } from "../models/model.js";
import { isSmile, smileNameOf, withTimetable } from "../models/schedule/scheduled-model.js";
import type { Specification } from "../models/specification.js";
import { fitParameters } from "./fit-parameters.js";
import type { Fit } from "./fit.js";
import type { FitSettings } from "./settings.js";
import { fitSmile } from "./smile/fit-smile.js";
import { checkEvents, movesOf, withEventDays } from "./term/events.js";
import { startingOn } from "./term/knots.js";

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. */
export function fitModel(
  specification: Specification,
  quotes: readonly Quote[],
  settings: FitSettings = {},
): Fit {
  const { type } = specification;
  const { inside, events = [] } = settings;
  if (inside !== undefined && !(isSmile(type) && inside > 0 && inside <= 1))
    throw badInput(
      isSmile(type)
        ? `options: inside is a share of the quotes, above 0 and up to 100%, but it is ${inside}.`
        : `options: inside= needs a layer, which ${type.name} has not. Use ${smileNameOf(type)}, or remove it.`,
    );
  // A clock that several dates share counts from each of them, and so has no date.
  const date = isSmile(type) || quotes.at(0)?.date === quotes.at(-1)?.date ? quotes.at(-1)?.date : undefined;
  if (events.length > 0) checkEvents(type, events, date);
  if (!type.scheduled) return fitParameters(specification, quotes, settings);

  const fit = isSmile(type)
    ? fitSmile(specification, quotes, settings)
    : withEventDays(fitParameters(startingOn(date, specification, settings), quotes, settings), events);
  if (date === undefined) return fit;
  const model = frozenCopy({ type: withTimetable(fit.model.type, { date }), values: fit.model.values });
  return { ...fit, model, modelsByDate: [model], moves: movesOf(model, events, date) };
}
