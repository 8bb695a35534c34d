/** A Lévy process as independent daily returns. */
import { ParameterSpace } from "../calibration/space/parameter-space.js";
import { descend } from "../calibration/search/race.js";
import { TRADING_DAYS } from "../common/calendar.js";
import { badInput } from "../common/errors.js";
import { Complex } from "../math/complex/complex.js";
import { Descent, type Problem } from "../math/optimise/least-squares.js";
import { sum } from "../math/statistics.js";
import { faultIn, type ModelType, transformOf } from "../models/model.js";
import { defaultsOf, type Values } from "../models/parameter.js";
import { cumulantAt } from "../models/transform.js";
import { probabilities } from "../analytics/distribution.js";
import { logDensities } from "../analytics/log-density.js";
import { moments } from "../analytics/moments.js";
import { DAY, type Estimator, excessReturns, meanAndVariance } from "./estimator.js";
import { maximumLikelihood } from "./likelihood.js";

/** Frequencies to match, in units of one over the sample's standard deviation. */
const FREQUENCIES = [0.15, 0.3, 0.5, 0.75, 1, 1.4, 1.8, 2.3, 3, 4];
/** The match only supplies a start, so it stops early: after this many steps, or when a step gains this little. */
const MATCHING_STEPS = 45;
const MATCHING_GAIN = 1e-3;
/** The likelihood costs far more than a step of the match, so it is looked at only this often. */
const STEPS_BETWEEN_CHECKS = 3;
/** The finite-difference step, in coordinates of order 1. */
const BUMP = 1e-6;

/**
 * A process's own starts suit options, and are far from daily returns. Matching the sample's characteristic
 * function (Feuerverger and McDunnough 1981) is smooth and cheap, and lands near the likelihood's maximum.
 */
function matchedStarts(type: ModelType, returns: Float64Array): Values[] {
  const { mean, variance } = meanAndVariance(returns);
  const frequencies = FREQUENCIES.map((frequency) => frequency / Math.sqrt(variance));
  const observed = frequencies.flatMap((u) =>
    [Math.cos, Math.sin].map((part) => sum(returns.map((x) => part(u * x))) / returns.length),
  );
  const space = new ParameterSpace({ type, given: {} }, {});
  const missesAt = (x: readonly number[]): Float64Array => {
    const values = space.valuesAt(x, 0);
    if (faultIn(type, values)) return new Float64Array(observed.length).fill(NaN);
    const transform = type.transform(values);
    const modelled = frequencies
      .map((u) => cumulantAt(transform, new Complex(0, u), DAY).exp())
      .flatMap(({ re, im }) => [re, im]);
    return Float64Array.from(modelled, (value, i) => value - observed[i]);
  };
  const problem: Problem = {
    lower: space.lower,
    upper: space.upper,
    evaluate(x) {
      const residuals = missesAt(x);
      const column = (i: number): Float64Array => {
        const step = x[i] + BUMP > space.upper[i] ? -BUMP : BUMP;
        return missesAt(x.with(i, x[i] + step)).map((value, row) => (value - residuals[row]) / step || 0);
      };
      return { residuals, jacobian: () => x.map((_, i) => ({ offset: 0, values: column(i) })) };
    },
  };
  const loglikOf = (values: Values): number =>
    faultIn(type, values) ? -Infinity : sum(logDensities(type.transform(values), DAY, returns)) || -Infinity;
  const level = variance * TRADING_DAYS;
  return type.starts({ short: level, long: level }).flatMap((start) => {
    const values = {
      ...defaultsOf(type.parameters),
      ...(start as Values),
      drift: (mean + variance / 2) * TRADING_DAYS,
    };
    const descent = Descent.from(problem, space.coordinatesOf([values]));
    if (!descent) return [];
    // Matching the sample's noise as well leads to strange shapes, so the likeliest point on the way is kept.
    let best = { values: values as Values, loglik: loglikOf(values) };
    while (descent.outcome === "running" && descent.steps < MATCHING_STEPS) {
      descend(descent, { gain: MATCHING_GAIN, cost: 0 }, descent.steps + STEPS_BETWEEN_CHECKS);
      const reached = space.valuesAt(descent.x, 0);
      const loglik = loglikOf(reached);
      if (loglik > best.loglik) best = { values: reached, loglik };
    }
    return [best.values];
  });
}

export const INDEPENDENT_ESTIMATOR: Estimator = {
  filters: ["exact"],

  estimate(specification, sample, settings) {
    const { type } = specification;
    if (settings.quotes) {
      throw badInput(
        `quotes: returns alone fix ${type.name}'s premium, so it is not fitted to both. Leave the quotes out, or fit them with TCL.CALIBRATE.`,
      );
    }
    const returns = excessReturns(sample);
    const logliks = (values: Values): Float64Array => logDensities(type.transform(values), DAY, returns);
    return maximumLikelihood(specification, { logliks, starts: matchedStarts(type, returns) }, settings);
  },

  filter(model, sample) {
    const returns = excessReturns(sample);
    const transform = transformOf(model);
    const { vol } = moments(model, DAY);
    const chances = probabilities(
      transform,
      Array.from(returns, (x) => [x, DAY]),
    );
    return {
      volatility: new Float64Array(returns.length).fill(typeof vol === "number" ? vol : Infinity),
      parts: { activity: new Float64Array(returns.length).fill(1) },
      probability: Float64Array.from(chances, (chance) => (typeof chance === "number" ? chance : NaN)),
      loglik: logDensities(transform, DAY, returns),
    };
  },
};
