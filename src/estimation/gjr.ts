/** The GJR benchmark: GARCH(1,1) with normal shocks, in which a fall raises the variance more than a rise. */
import { TRADING_DAYS } from "../common/calendar.js";
import { badInput } from "../common/errors.js";
import { normalCdf, SQRT_TWO_PI } from "../math/special/normal.js";
import type { Values } from "../models/parameter.js";
import { type Estimator, meanAndVariance, type Sample } from "./estimator.js";
import { maximumLikelihood } from "./likelihood.js";

/** A persistence of 0.985 is usual for an index, and with it this w keeps the long-run variance at the sample's. */
const STARTING_W_PER_VARIANCE = 0.015;

function nextVariance({ w, a, gamma, b }: Values, shock: number, variance: number): number {
  return w + (shock < 0 ? a + gamma : a) * shock * shock + b * variance;
}

/** The variance of each day, and then of the day after the sample. The path starts at the sample's variance. */
function variances(values: Values, returns: Float64Array): Float64Array {
  const path = new Float64Array(returns.length + 1);
  path[0] = meanAndVariance(returns).variance || values.h0;
  for (let day = 0; day < returns.length; day++)
    path[day + 1] = nextVariance(values, returns[day] - values.mu, path[day]);
  return path;
}

function dailyLogliks(values: Values, returns: Float64Array): Float64Array {
  const path = variances(values, returns);
  return returns.map(
    (value, day) =>
      -Math.log(SQRT_TWO_PI * Math.sqrt(path[day])) - (value - values.mu) ** 2 / (2 * path[day]),
  );
}

function returnsOf({ history, first, end }: Sample): Float64Array {
  return history.returns.subarray(first, end);
}

export const GJR_ESTIMATOR: Estimator = {
  filters: ["exact"],

  estimate(specification, sample, settings) {
    if (settings.quotes) throw badInput("quotes: GJR does not price options. Leave them out, or use HN.");
    const returns = returnsOf(sample);
    const { mean, variance } = meanAndVariance(returns);
    const starts = [{ mu: mean, w: STARTING_W_PER_VARIANCE * variance }];
    const fit = maximumLikelihood(
      specification,
      { logliks: (values) => dailyLogliks(values, returns), starts, held: ["h0"] },
      settings,
    );
    const { type, values } = fit.model;
    return { ...fit, model: { type, values: { ...values, h0: variances(values, returns)[returns.length] } } };
  },

  filter({ values }, sample) {
    const returns = returnsOf(sample);
    const path = variances(values, returns).subarray(0, returns.length);
    const shocks = returns.map((value) => value - values.mu);
    return {
      volatility: path.map((variance) => Math.sqrt(TRADING_DAYS * variance)),
      parts: { normal: shocks, jump: new Float64Array(returns.length) },
      probability: shocks.map((shock, day) => normalCdf(shock / Math.sqrt(path[day]))),
      loglik: dailyLogliks(values, returns),
    };
  },

  news({ values }, returns) {
    const { mu, w, a, gamma, b, h0 } = values;
    const decay = 1 - a - gamma / 2 - b;
    const variance = decay > 0 ? w / decay : h0;
    return returns.map((value) => Math.sqrt(TRADING_DAYS * nextVariance(values, value - mu, variance)));
  },
};
