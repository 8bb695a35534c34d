/** Maximum likelihood for a GARCH model, on returns alone or with options (Ornthanalai 2008, section 6). */
import { during } from "../../calibration/settings.js";
import { badInput } from "../../common/errors.js";
import type { Specification } from "../../models/specification.js";
import type { Estimate, EstimateSettings, Sample } from "../estimator.js";
import { fitJointly } from "./joint-fit.js";
import { GarchLikelihood } from "./likelihood.js";
import { maximiseFrom } from "./maximise.js";
import { fitToReturns } from "./returns-fit.js";

export function fitGarch(specification: Specification, sample: Sample, settings: EstimateSettings): Estimate {
  const { type } = specification;
  if (settings.quotes && type.hasNoTransform) {
    throw badInput(
      `quotes: ${type.name} has no transform, so it is fitted to returns alone and priced by TCL.EXOTIC. Leave them out, or use an LGARCH model.`,
    );
  }
  const isCostly = settings.quotes !== undefined || settings.filter === "particle";
  if (!isCostly) return fitToReturns(specification, sample, settings);

  // A likelihood with options or particles is too slow to maximise from several starts. So the cheap fit, with the
  // exact filter on returns alone, comes first, and the costly one runs once from the likeliest start.
  const likelihood = new GarchLikelihood(specification, sample, settings);
  const cheapFit = fitToReturns(specification, sample, {
    ...during(settings, 0, 0.1),
    quotes: undefined,
    filter: undefined,
    particles: undefined,
  });
  const starts = [cheapFit.model.values, ...likelihood.usualStarts()];
  const totals = starts.map((values) => likelihood.totalAt(values));
  const start = starts[totals.indexOf(Math.max(...totals))];
  const remaining = during(settings, 0.1, 1);
  return settings.quotes
    ? fitJointly(likelihood, start, remaining)
    : maximiseFrom(likelihood, [start], remaining);
}
