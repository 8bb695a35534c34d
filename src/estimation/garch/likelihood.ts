/** The log-likelihood of a GARCH model on a sample of returns, and on option quotes if there are any. */
import { TRADING_DAYS } from "../../common/calendar.js";
import { sum } from "../../math/statistics.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import type { State } from "../../models/garch/state.js";
import { faultIn, type Model } from "../../models/model.js";
import { defaultsOf, type Values } from "../../models/parameter.js";
import type { Specification } from "../../models/specification.js";
import { type EstimateSettings, excessReturns, meanAndVariance, type Sample } from "../estimator.js";
import { GarchFilter, withState } from "./filter.js";
import { OptionLikelihood } from "./option-likelihood.js";
import { type ShockLaws, shockLawsOf } from "./shocks/shock-laws.js";
import { targeted, type Targeting, targetingFor } from "./targeting.js";

interface Trial {
  /** The log-likelihood of each day's return, followed by that of each quote. */
  readonly logliks: Float64Array;
  /** The model with its state after the last day, and with the targeted w if targeting is on. */
  readonly model: Model;
  readonly ivrmse?: number;
}

/** At a volatility of 16%, this price of normal risk is an equity premium of about 5% a year. */
const STARTING_LAMBDA_Z = 2;

export class GarchLikelihood {
  readonly type: GarchType;
  /** The values that the user gave with the model's name. */
  readonly given: Values;
  /** The daily variance of the sample's excess returns. */
  readonly sampleVariance: number;
  readonly targeting: Targeting;
  readonly options?: OptionLikelihood;
  /** How many of the evaluations so far failed because a quote had no price. */
  unpricedTrials = 0;
  private readonly excess: Float64Array;
  private readonly laws: ShockLaws;

  constructor(
    { type, given }: Specification,
    readonly sample: Sample,
    settings: EstimateSettings,
  ) {
    this.type = type as GarchType;
    this.given = given;
    this.excess = excessReturns(sample, given.daysPerYear);
    this.sampleVariance = meanAndVariance(this.excess).variance;
    this.laws = shockLawsOf(this.type, settings);
    this.targeting = targetingFor(this.type, settings);
    this.options = settings.quotes && new OptionLikelihood(settings.quotes, sample);
  }

  /** The starts that the model declares, scaled to the sample's variance. */
  usualStarts(): Values[] {
    const { type } = this;
    const annualVariance = this.sampleVariance * TRADING_DAYS;
    return type
      .starts({ short: annualVariance, long: annualVariance })
      .map((start) => ({ ...defaultsOf(type.parameters), lambdaZ: STARTING_LAMBDA_Z, ...start }));
  }

  /** The whole log-likelihood, which is −∞ where the values have none. */
  totalAt(values: Values): number {
    const total = sum(this.evaluate(values)?.logliks ?? [NaN]);
    return Number.isFinite(total) ? total : -Infinity;
  }

  /** Gives undefined where the values are invalid, the filter breaks down, or a quote has no price. */
  evaluate(trial: Values): Trial | undefined {
    const { type, excess, options } = this;
    const values = this.targeting.isOn ? targeted(type, trial, this.sampleVariance) : trial;
    if (faultIn(type, values)) return undefined;

    // An estimate must be stationary, since the filter starts from the long-run state.
    const filter = new GarchFilter(type, values, this.laws);
    if (filter.start !== filter.longRun) return undefined;

    const daily = new Float64Array(excess.length);
    const closingStates: State[] = [];
    const lastState = filter.run(excess, (day, { loglik, next }) => {
      daily[day] = loglik;
      if (options) closingStates.push(next);
    });
    const model = lastState && { type, values: withState(values, lastState) };
    if (!model || faultIn(type, model.values)) return undefined;
    if (!options) return { logliks: daily, model };

    const volErrors = options.errors(model, closingStates);
    if (!volErrors) {
      this.unpricedTrials++;
      return undefined;
    }
    return {
      logliks: Float64Array.from([...daily, ...options.logliks(volErrors)]),
      model,
      ivrmse: options.rootMeanSquare(volErrors),
    };
  }
}
