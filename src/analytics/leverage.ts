/**
 * How a model's variance moves (Ballotta and Rayée 2022, Table 1). With X the log price:
 *
 *     V = d⟨X⟩/dt,    q = d⟨V⟩/dt,    C = d⟨X, V⟩/dt,    correlation = C/√(V·q)
 *
 * The brackets are the predictable ones, so jumps count. Independent factors add in V, q and C.
 */
import { badInput, type Figure, noAnswer } from "../common/errors.js";
import { sum } from "../math/statistics.js";
import { varianceRate } from "../models/driver.js";
import { isLeveraged } from "../models/leverage/activity.js";
import { type Model, transformOf } from "../models/model.js";
import { layerVarianceAt } from "../models/schedule/layer.js";
import { baseModelOf, scheduleOf } from "../models/schedule/scheduled-model.js";
import { driversOf, type Transform } from "../models/transform.js";
import { negativeVariance, outOfReach, powerTail, requireValidAt } from "./moments.js";
import { ratesFromCumulants, ratesFromEquation, type VarianceRates } from "./variance-rates.js";

/** `varianceOfVariance` is q, and `volOfVol` its square root. All are annual rates. */
export type Leverage = Record<
  "variance" | "varianceOfVariance" | "volOfVol" | "covariance" | "correlation",
  Figure
>;

/** A correlation may pass ±1 by this much through the error in its three parts. */
const CORRELATION_SLACK = 1e-5;

function factorsOf(transform: Transform, time: number): VarianceRates[] {
  const equations = isLeveraged(transform) ? transform.equations : transform.oneState;
  if (equations) return [ratesFromEquation(equations, time)];
  return transform.parts?.flatMap((part) => factorsOf(part, time)) ?? [ratesFromCumulants(transform, time)];
}

function correlationOf({ variance, varianceOfVariance, covariance }: VarianceRates): Figure {
  if (variance === 0 || varianceOfVariance === 0) {
    return noAnswer(
      "model: its variance is 0 or has no shocks here, so it has no correlation with returns. Use a model with stochastic volatility, such as Heston.",
    );
  }
  const correlation = covariance / Math.sqrt(variance * varianceOfVariance);
  if (!Number.isFinite(correlation)) return outOfReach("leverage correlation");
  if (Math.abs(correlation) <= 1 + CORRELATION_SLACK) return Math.max(-1, Math.min(correlation, 1));
  return noAnswer(
    "model: its transform implies a correlation beyond ±1 here, so it describes no true process. Use a model whose price and variance jump on one clock, such as JH.",
  );
}

/** Today's rates, or those at the state expected at a maturity, under the model's own measure. */
export function leverageOf(model: Model, maturity: number = 0): Leverage {
  if (!(maturity >= 0 && maturity < Infinity))
    throw badInput(`maturity: it is ${maturity}. Give the years from today, or 0 for today.`);
  if (model.type.isDaily) {
    throw noAnswer(
      `model: ${model.type.name} moves in daily steps, so it has no instantaneous variance. Use a model in continuous time, or TCL.FILTER's view=news.`,
    );
  }
  if (maturity > 0) requireValidAt(model, maturity);
  const transform = transformOf(baseModelOf(model));
  if (driversOf(transform).some(({ exponent }) => varianceRate(exponent) === Infinity))
    throw powerTail("the variance is infinite, and there is no vol of vol or leverage correlation");

  // A term clock multiplies the variance by its pace, and every rate of change by the pace again.
  const schedule = scheduleOf(model);
  const pace = schedule.paceAt(maturity);
  const factors = factorsOf(transform, schedule.baseTime(maturity));
  const total = (name: keyof VarianceRates): number => sum(factors.map((factor) => factor[name]));
  const rates = {
    variance: pace * total("variance") + layerVarianceAt(schedule, maturity),
    varianceOfVariance: pace ** 3 * total("varianceOfVariance"),
    covariance: pace ** 2 * total("covariance"),
  };
  if (rates.variance < 0 || rates.varianceOfVariance < 0) throw negativeVariance();
  const checked = (value: number, what: string): Figure =>
    Number.isFinite(value) ? value : outOfReach(what);
  return {
    variance: checked(rates.variance, "variance"),
    varianceOfVariance: checked(rates.varianceOfVariance, "variance of variance"),
    volOfVol: checked(Math.sqrt(rates.varianceOfVariance), "vol of vol"),
    covariance: checked(rates.covariance, "covariance of variance and returns"),
    correlation: correlationOf(rates),
  };
}
