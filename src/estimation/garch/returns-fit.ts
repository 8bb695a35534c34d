/** A GARCH model fitted to returns alone, with the exact filter. */
import { during } from "../../calibration/settings.js";
import { attempt, TclError } from "../../common/errors.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import { type Model, stateNames } from "../../models/model.js";
import { filterByName, type Values } from "../../models/parameter.js";
import type { Specification } from "../../models/specification.js";
import type { Estimate, EstimateSettings, Sample } from "../estimator.js";
import { GarchLikelihood } from "./likelihood.js";
import { maximiseFrom } from "./maximise.js";

/** With this many days, about ten years, all the starts of a model without jumps lead to the same maximum. */
const LONG_HISTORY = 2500;

/** The user's values that say which model is meant, and so hold for the models that it contains too. */
const INHERITED = ["eta", "daysPerYear"];

/** From a targeted fit, the equity premium makes most of its move in two steps. The third is a margin. */
const STEPS_AFTER_RELEASE = 3;

/** The first steps of a search without variance targeting, from the maximum with it. */
export function releasedFromTarget(fitted: Model, sample: Sample, settings: EstimateSettings): Model {
  // The fitted values count as given, so they are the only start.
  const likelihood = new GarchLikelihood({ type: fitted.type, given: fitted.values }, sample, settings);
  let steps = 0;
  return maximiseFrom(likelihood, [], settings, { isBlocked: () => ++steps >= STEPS_AFTER_RELEASE }).model;
}

export function fitToReturns(
  specification: Specification,
  sample: Sample,
  settings: EstimateSettings,
): Estimate {
  const likelihood = new GarchLikelihood(specification, sample, settings);
  if (stateNames(likelihood.type).length > 1) return fitTwoFactors(likelihood, settings);
  const starts = likelihood.usualStarts();
  const needsOneStart = !likelihood.type.jumps && sample.end - sample.first >= LONG_HISTORY;
  return maximiseFrom(likelihood, needsOneStart ? [starts[0]] : starts, settings);
}

/** Starts from the estimates of the one-factor models that this one contains, so as to do no worse than they do. */
function fitTwoFactors(likelihood: GarchLikelihood, settings: EstimateSettings): Estimate {
  const { type, given, sample } = likelihood;
  const nested = nestedEstimates(likelihood, during(settings, 0, 0.3));
  const fit = maximiseFrom(likelihood, [...nested, likelihood.usualStarts()[0]], during(settings, 0.3, 0.9));
  const likelier = nested.find((values) => likelihood.totalAt(values) > fit.loglik);
  if (!likelier) return fit;

  // A nested estimate can lie outside the search range: LGARCH3 with w < 0 is LGARCH4 with wY < 0. The range
  // stretches to hold given values, so the fit is tried again with that estimate as the given model.
  const widened = new GarchLikelihood({ type, given: { ...likelier, ...given } }, sample, settings);
  const refit = attempt(() => maximiseFrom(widened, [likelier], during(settings, 0.9, 1)));
  return refit instanceof TclError || refit.loglik < fit.loglik ? fit : refit;
}

/** The estimates of the contained models that have the same jumps, each written as values of the outer model. */
function nestedEstimates({ type, given, sample }: GarchLikelihood, settings: EstimateSettings): Values[] {
  const nestings = (type.contains ?? []).filter(
    ({ inner }) => (inner as GarchType).jumps?.law === type.jumps?.law,
  );
  const inherited = filterByName(given, (name) => INHERITED.includes(name));
  return nestings.flatMap(({ inner, embed }, i) => {
    const { onProgress } = during(settings, i / nestings.length, (i + 1) / nestings.length);
    const fit = attempt(() =>
      fitToReturns({ type: inner, given: inherited }, sample, { targeting: settings.targeting, onProgress }),
    );
    return fit instanceof TclError ? [] : [embed(fit.model.values)];
  });
}
