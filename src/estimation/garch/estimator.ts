/** HN, CGARCH and the Lévy GARCH models, fitted to returns. */
import { isoDate } from "../../common/calendar.js";
import { noAnswer } from "../../common/errors.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import { totalVariance } from "../../models/garch/long-run.js";
import type { State } from "../../models/garch/state.js";
import type { Garch } from "../../models/garch/transform.js";
import type { Model } from "../../models/model.js";
import { type Estimator, excessReturns, type FilterSettings } from "../estimator.js";
import { GarchFilter, withState } from "./filter.js";
import { fitGarch } from "./fit.js";
import { releasedFromTarget } from "./returns-fit.js";
import { shockLawsOf } from "./shocks/shock-laws.js";

const DAYS_BETWEEN_REPORTS = 250;

function filterOf({ type, values }: Model, settings?: FilterSettings): GarchFilter {
  const filter = new GarchFilter(type as GarchType, values, shockLawsOf(type as GarchType, settings));
  if (filter.isValid(filter.start)) return filter;
  throw noAnswer(
    "model: its long-run variance or intensity is negative, so the filter has no start. Raise w or wY.",
  );
}

function annualVolatility(garch: Garch): (state: State) => number {
  const varianceIn = totalVariance(garch);
  return (state) => Math.sqrt(garch.daysPerYear * varianceIn(state));
}

export const GARCH_ESTIMATOR: Estimator = {
  filters: ["exact", "particle"],

  estimate: fitGarch,
  released: releasedFromTarget,

  filter(model, sample, settings) {
    const filter = filterOf(model, settings);
    const volatilityIn = annualVolatility(filter.garch);
    const excess = excessReturns(sample, filter.garch.daysPerYear);
    const [volatility, normal, jump, probability, loglik] = Array.from(
      { length: 5 },
      () => new Float64Array(excess.length),
    );
    let reached = 0;
    filter.run(excess, (day, filtered, state) => {
      if (day % DAYS_BETWEEN_REPORTS === 0)
        settings.onProgress?.({ fraction: day / excess.length, stage: "Filtering" });
      volatility[day] = volatilityIn(state);
      normal[day] = filtered.normal;
      jump[day] = filtered.jump;
      probability[day] = filter.probability(state, excess[day]);
      loglik[day] = filtered.loglik;
      reached = day;
    });
    if (reached < excess.length - 1) {
      const date = isoDate(sample.history.dates[sample.first + reached]);
      throw noAnswer(
        Number.isNaN(loglik[reached])
          ? `model: the density of the return on ${date} cannot be computed to tolerance, so the filter cannot go on. Check that day's close, or use milder parameters.`
          : `model: its variance or intensity turns negative or infinite after the return on ${date}. Raise w or wY, or estimate on a sample that includes that day.`,
      );
    }
    return { volatility, parts: { normal, jump }, probability, loglik };
  },

  valuesAfter({ type, values }, sample, settings) {
    const filter = new GarchFilter(type as GarchType, values, shockLawsOf(type as GarchType, settings));
    const states: State[] = [];
    const excess = excessReturns(sample, filter.garch.daysPerYear);
    if (filter.run(excess, (_, { next }) => states.push(next)))
      return (day) => withState(values, states[day]);
    const date = isoDate(sample.history.dates[sample.first + Math.max(states.length - 1, 0)]);
    throw noAnswer(
      `model: its variance or intensity is negative, or cannot be computed, after the return on ${date}. Check that day's close, raise w or wY, or estimate on a sample that includes that day.`,
    );
  },

  news(model, returns, rate) {
    const filter = filterOf(model);
    const volatilityIn = annualVolatility(filter.garch);
    return returns.map((value) => {
      const { next } = filter.step(filter.start, value - rate / filter.garch.daysPerYear);
      return filter.isValid(next) ? volatilityIn(next) : NaN;
    });
  },
};
