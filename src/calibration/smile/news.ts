/**
 * A clock makes a day of news a normal return, but the quotes before earnings often frown, as a move of ±m makes them.
 * The layer's descent cannot find such a move from nothing, as a small one is just like a diffusion. So it is sought first.
 */
import type { Quote } from "../../market/quotes/chain.js";
import type { Model } from "../../models/model.js";
import { Schedule } from "../../models/schedule/schedule.js";
import { rescheduled, scheduleOf } from "../../models/schedule/scheduled-model.js";
import { fitParameters } from "../fit-parameters.js";
import type { Fit } from "../fit.js";
import { ivRmse, reprice } from "../score.js";
import type { SearchSettings } from "../settings.js";
import { sharesOfNews, varianceBetween } from "../term/events.js";

/** The shares of the news's variance that are tried as the move. Under a half, it is too like a normal return to tell. */
const SHARES = [0.5, 0.7, 0.8, 0.9, 0.95, 1];

/** The model with as much of a period's news moved from its clock to a move as fits the quotes best. */
function withBestMove(model: Model, period: number, ofNews: number, quotes: readonly Quote[]): Model {
  const schedule = scheduleOf(model);
  const { knots, paces, news } = schedule;
  const rate = varianceBetween(model, knots[period - 1] ?? 0, knots[period]) / schedule.lengthOf(period);
  const trials = SHARES.map((share) => {
    const moved = knots.map((_, own) => (own === period ? share * ofNews * rate : (news[own] ?? 0)));
    return rescheduled(
      model,
      new Schedule(knots, paces.with(period, (1 - share * ofNews) * paces[period]), [], moved),
    );
  });
  const errors = [model, ...trials].map((trial) => ivRmse(reprice(trial, quotes)) || Infinity);
  return [model, ...trials][errors.indexOf(Math.min(...errors))];
}

/**
 * The -TERM fit with any moves on news that its quotes show. Its base model was bent to make up for their lack, so it is
 * then fitted again.
 */
export function refittedWithMoves(fit: Fit, settings: SearchSettings): Fit {
  const quotes = fit.repricings.map(({ quote }) => quote);
  const sharesIn = (model: Model): number[] =>
    sharesOfNews(scheduleOf(model), settings.events ?? [], quotes[0].date!);
  const model = sharesIn(fit.model).reduce(
    (current, share, period) => (share > 0 ? withBestMove(current, period, share, quotes) : current),
    fit.model,
  );
  if (model === fit.model) return fit;
  const usualClock = new Schedule(
    scheduleOf(model).knots,
    sharesIn(model).map((share) => 1 / (1 - share)),
  );
  return fitParameters({ type: model.type, given: model.values }, quotes, {
    ...settings,
    usualClock,
    anchor: 0,
  });
}
