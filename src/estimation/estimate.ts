/** Fitting to returns: finds a model's estimator, and checks what all of them need. */
import { checkGiven } from "../calibration/fit-parameters.js";
import { negativeVarianceNotes } from "../calibration/review/negative-variance.js";
import { badInput, noAnswer } from "../common/errors.js";
import { frozenCopy, type Model, type ModelKind, type ModelType } from "../models/model.js";
import type { Specification } from "../models/specification.js";
import type { Estimate, EstimateSettings, Estimator, Filtered, FilterSettings, Sample } from "./estimator.js";
import { GARCH_ESTIMATOR } from "./garch/estimator.js";
import { GJR_ESTIMATOR } from "./gjr.js";
import { INDEPENDENT_ESTIMATOR } from "./independent.js";
import { premiumNotes } from "./premium.js";
import { SUBORDINATED_ESTIMATOR } from "./subordinated/estimator.js";

const BY_KIND: Readonly<Partial<Record<ModelKind, Estimator>>> = {
  levy: INDEPENDENT_ESTIMATOR,
  garch: GARCH_ESTIMATOR,
  "levy-garch": GARCH_ESTIMATOR,
  subordinated: SUBORDINATED_ESTIMATOR,
  benchmark: GJR_ESTIMATOR,
};

/** About half a year: with less, even a variance is barely known. */
const FEWEST_DAYS = 100;

/** Returns that differ by less than this differ only by rounding. */
const SAME_RETURN = 1e-12;

/** Whether the model can be fitted to returns. A process on a clock has a physical form, but no estimator. */
export function isEstimable({ isPhysical, physical, kind = "other" }: ModelType): boolean {
  return Boolean(isPhysical || physical) && kind in BY_KIND;
}

/** The model's form for real-world returns, in which it is estimated and filtered. */
export function physicalFormOf(type: ModelType): ModelType {
  if (isEstimable(type)) return type.isPhysical ? type : type.physical!;
  throw badInput(
    `model: ${type.name} is fitted to options, with TCL.CALIBRATE. For returns use a Lévy process, a GARCH model, GJR, or one of VGSV1 to FNTSSV2.`,
  );
}

export function estimatorOf(type: ModelType, { filter }: FilterSettings = {}): Estimator {
  const { name, kind = "other" } = physicalFormOf(type);
  if (!type.isPhysical) {
    throw badInput(
      `model: this ${name} is risk-neutral, and says nothing of real returns. Use a block from TCL.ESTIMATE, or add measure=physical.`,
    );
  }
  const estimator = BY_KIND[kind]!;
  if (filter && !estimator.filters.includes(filter))
    throw badInput(`options: ${name} has no filter=${filter}. Use ${estimator.filters.join(" or ")}.`);
  return estimator;
}

export function estimate(
  { type, given }: Specification,
  sample: Sample,
  settings: EstimateSettings = {},
): Estimate {
  const specification = { type: physicalFormOf(type), given };
  const estimator = estimatorOf(specification.type, settings);
  checkGiven(specification);
  const { history, first, end } = sample;
  if (end - first < FEWEST_DAYS) {
    throw badInput(
      `history: an estimate needs at least ${FEWEST_DAYS} daily returns, and there are ${end - first}. Give a longer history, or widen from= and to=.`,
    );
  }
  const returns = history.returns.subarray(first, end);
  if (returns.every((value) => Math.abs(value - returns[0]) < SAME_RETURN)) {
    throw badInput(
      "history: every return is the same, so there is no variance to estimate. Check the close column.",
    );
  }
  const fit = estimator.estimate(specification, sample, settings);
  const model = frozenCopy(fit.model);
  const notes = [
    ...fit.notes,
    ...premiumNotes(fit, { estimator, specification, sample, settings }),
    ...negativeVarianceNotes(model),
  ];
  return { ...fit, model, notes };
}

export function filterReturns(model: Model, sample: Sample, settings: FilterSettings = {}): Filtered {
  return estimatorOf(model.type, settings).filter(model, sample, settings);
}

/** For each of today's log returns, tomorrow's annualised volatility. */
export function newsImpact(model: Model, returns: readonly number[], rate: number = 0): number[] {
  const estimator = estimatorOf(model.type);
  if (estimator.news) return estimator.news(model, returns, rate);
  throw noAnswer(
    `model: ${model.type.name}'s volatility does not respond to returns, so it has no news impact curve. Use a GARCH model.`,
  );
}
