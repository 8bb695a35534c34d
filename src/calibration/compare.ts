/** Scores a fitted model so that it can be set against others, in sample or out. */
import { badInput } from "../common/errors.js";
import { runsOf } from "../common/groups.js";
import type { Quote } from "../market/quotes/chain.js";
import { studentTails } from "../math/special/student.js";
import { autocovariances, sum } from "../math/statistics.js";
import { formatModel, type Specification } from "../models/specification.js";
import { stateNames } from "../models/model.js";
import { isSmile } from "../models/schedule/scheduled-model.js";
import { calibrate } from "./calibrate.js";
import { splitOutliers } from "./review/outliers.js";
import { byDate } from "./search/sample.js";
import { averagePricingError, ivRmse, repriceDates } from "./score.js";
import type { FitSettings } from "./settings.js";
import { withStatesRefitted } from "./states.js";

export interface Score {
  /** How many of the model's parameters were free. */
  readonly parameters: number;
  readonly ivrmse: number;
  readonly ape: number;
  readonly aic: number;
  readonly bic: number;
  /** The fitted model as text, with the last scored date's state. */
  readonly fitted: string;
  /** The mean squared vol error on each scored date. */
  readonly errorsByDate: readonly number[];
}

/** With a `holdout` date, the model is fitted to the quotes before it and scored on the rest, refitting only its state. */
export function scoreModel(
  specification: Specification,
  quotes: readonly Quote[],
  settings: FitSettings = {},
  holdout?: number,
): Score {
  if (isSmile(specification.type) && quotes.at(0)?.date !== quotes.at(-1)?.date)
    throw badInput(
      `models: ${specification.type.name} fits one date, so it cannot be ranked over several. Give one date's quotes, or use -TERM.`,
    );
  const isHeldOut = ({ date }: Quote): boolean =>
    holdout !== undefined && date !== undefined && date >= holdout;
  const fit = calibrate(
    specification,
    quotes.filter((quote) => !isHeldOut(quote)),
    settings,
  );
  const scored = holdout === undefined ? quotes : quotes.filter(isHeldOut);
  const dates = byDate(splitOutliers(scored, settings.outliers).kept);
  const models =
    holdout === undefined ? fit.modelsByDate : withStatesRefitted(fit.model, dates, settings.loss, settings);
  const daily =
    holdout === undefined
      ? runsOf(fit.repricings, (a, b) => a.quote.date === b.quote.date)
      : repriceDates(models, dates);
  const all = daily.flat();

  const states = stateNames(specification.type).filter((name) => fit.free.includes(name)).length;
  const parameters = fit.free.length + (fit.layerRates ?? 0);
  const estimated = parameters + states * (dates.length - 1);
  const ivrmse = ivRmse(all);
  // Twice the negative log-likelihood of normal vol errors, less a constant that all the models share.
  const deviance = all.length * Math.log(Math.max(ivrmse ** 2, Number.EPSILON ** 2));
  return {
    parameters,
    ivrmse,
    ape: averagePricingError(all),
    aic: deviance + 2 * estimated,
    bic: deviance + Math.log(all.length) * estimated,
    fitted: formatModel({ type: fit.model.type, values: models[models.length - 1].values }),
    errorsByDate: daily.map((repricings) => ivRmse(repricings) ** 2),
  };
}

/**
 * Diebold and Mariano's statistic (Ballotta and Rayée 2022, equation 29): positive where the first losses are
 * the larger. The variance is Newey and West's, with Bartlett weights and their 1994 rule for the lag.
 */
export function dieboldMariano(first: readonly number[], second: readonly number[]): number {
  const n = first.length;
  const gaps = first.map((loss, i) => loss - second[i]);
  const lags = Math.min(Math.floor(4 * (n / 100) ** (2 / 9)), n - 1);
  const variance = autocovariances(gaps, lags).reduce(
    (total, covariance, lag) => total + (lag === 0 ? 1 : 2 * (1 - lag / (lags + 1))) * covariance,
    0,
  );
  return sum(gaps) / n / Math.sqrt(variance / n);
}

export interface DieboldMarianoTest {
  readonly statistic: number;
  /** The chance of a statistic so far from 0, on either side, if the two are equally good. */
  readonly pValue: number;
  /** The chance on the statistic's own side, which is what Ballotta and Rayée's Table 5 prints. */
  readonly pOneSided: number;
}

/** The statistic against Student's t with n − 1 degrees of freedom, since a panel may have few dates. */
export function dieboldMarianoTest(first: readonly number[], second: readonly number[]): DieboldMarianoTest {
  const statistic = dieboldMariano(first, second);
  const pValue = Number.isFinite(statistic) ? studentTails(statistic, first.length - 1) : NaN;
  return { statistic, pValue, pOneSided: pValue / 2 };
}
