/**
 * Sets a model's equity premium beside the sample's own. A likelihood gives calm days the most weight. A premium that
 * is a multiple of the variance then applies their mean return to volatile days too, so the two can differ even in sign.
 */
import { during } from "../calibration/settings.js";
import { TRADING_DAYS } from "../common/calendar.js";
import { attempt, TclError } from "../common/errors.js";
import { info, type Note, warning } from "../common/notes.js";
import { premiaOf } from "../models/measure.js";
import type { Model } from "../models/model.js";
import type { Specification } from "../models/specification.js";
import {
  type EstimateSettings,
  type Estimator,
  excessReturns,
  meanAndVariance,
  type Sample,
} from "./estimator.js";
import type { EstimateWithPremium } from "./likelihood.js";

/** A premium disagrees with the sample's if it is this many of the sample's standard errors away, or has the wrong sign. */
const DISAGREEING_ERRORS = { sameSign: 2, otherSign: 1 };
/** Over decades, stock indices have earned well under this a year above the interest rate. */
const LARGEST_PLAUSIBLE = 0.15;

interface SamplePremium {
  readonly value: number;
  readonly error: number;
}

/** How a fit was made, so that it can be made again. */
interface Estimation {
  readonly estimator: Estimator;
  readonly specification: Specification;
  readonly sample: Sample;
  readonly settings: EstimateSettings;
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The words by which a note names its premium. A block keeps only a note's text, so this is how it is found again. */
export const premiumPhrase = (equity: number): string => `equity premium is ${percent(equity)} a year`;

/** The mean simple excess return, a year. */
function samplePremium(sample: Sample, daysPerYear: number = TRADING_DAYS): SamplePremium {
  const returns = excessReturns(sample, daysPerYear).map(Math.expm1);
  const { mean, variance } = meanAndVariance(returns);
  return { value: daysPerYear * mean, error: daysPerYear * Math.sqrt(variance / returns.length) };
}

function equityPremium(model: Model): number | undefined {
  const premia = attempt(() => premiaOf(model));
  return premia instanceof TclError || !Number.isFinite(premia.equity) ? undefined : premia.equity;
}

function disagrees(equity: number, { value, error }: SamplePremium): boolean {
  return Math.abs(equity - value) > error * DISAGREEING_ERRORS[equity * value < 0 ? "otherSign" : "sameSign"];
}

/**
 * The premium that targeting=off gives, if that agrees with the sample's. A whole second fit is slow, so it is made only
 * where a few steps from the first come to agree. Those steps cannot give the figure, as other starts may climb higher.
 */
function mendedPremium(
  { model }: EstimateWithPremium,
  { estimator, specification, sample, settings }: Estimation,
  own: SamplePremium,
): number | undefined {
  const agreeing = (fit: () => Model | undefined): number | undefined => {
    const found = attempt(fit);
    const equity = !found || found instanceof TclError ? undefined : equityPremium(found);
    return equity === undefined || disagrees(equity, own) ? undefined : equity;
  };
  // The particle filter would be slow, and estimates much the same.
  const untargeted = { ...during(settings, 1, 1), targeting: false, filter: undefined };
  if (agreeing(() => estimator.released?.(model, sample, untargeted)) === undefined) return undefined;
  return agreeing(() => estimator.estimate(specification, sample, untargeted).model);
}

/** Says why a premium disagrees, where that is known. */
function adviceOn(fit: EstimateWithPremium, estimation: Estimation, own: SamplePremium): string {
  if (estimation.settings.quotes) return "The quotes pull on it too, so check it before you rely on it.";
  const isTargeted = fit.notes.some(({ code }) => code === "variance-targeted");
  const mended = isTargeted ? mendedPremium(fit, estimation, own) : undefined;
  return mended === undefined
    ? "Do not rely on it. Try another model, or fix= the prices of risk."
    : `Variance targeting is the cause: targeting=off gives ${percent(mended)}.`;
}

/** One note, for a model that has a premium. */
export function premiumNotes(fit: EstimateWithPremium, estimation: Estimation): Note[] {
  const equity = equityPremium(fit.model);
  if (equity === undefined) return [];
  const own = samplePremium(estimation.sample, fit.model.values.daysPerYear);
  const error = fit.premiumError === undefined ? "" : ` (standard error ${percent(fit.premiumError)})`;
  const ofModel = `${premiumPhrase(equity)}${error}`;
  const ofSample = `the sample's own is ${percent(own.value)} (${percent(own.error)})`;
  if (!disagrees(equity, own)) return [info("equity-premium", `The ${ofModel}, and ${ofSample}.`)];
  const advice = adviceOn(fit, estimation, own);
  return [warning("premium-disagrees", `the ${ofModel}, but ${ofSample}. ${advice}`)];
}

/** What can be said of a premium with no sample to compare it with. */
export function implausiblePremium(equity: number): Note | undefined {
  if (!(equity < 0 || equity > LARGEST_PLAUSIBLE)) return undefined;
  const text = `a lasting premium of ${percent(equity)} is implausible for a stock index, which earns between 0 and ${100 * LARGEST_PLAUSIBLE}% a year above interest.`;
  return warning("premium-implausible", text);
}
