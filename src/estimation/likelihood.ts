/** Maximum likelihood over a model's parameters, with the same fixing, bounds and warnings as a calibration. */
import { ParameterSpace } from "../calibration/space/parameter-space.js";
import { convergenceOf, heldNotes, warningNotes } from "../calibration/fit-notes.js";
import { uncertainties } from "../calibration/uncertainty.js";
import { attempt, noAnswer, TclError } from "../common/errors.js";
import { type Likelihood, maximise, type Maximum } from "../math/optimise/maximise.js";
import { faultIn } from "../models/model.js";
import { defaultsOf, type Values } from "../models/parameter.js";
import type { Specification } from "../models/specification.js";
import type { Estimate, EstimateSettings } from "./estimator.js";

export interface EstimateWithPremium extends Estimate {
  /** The standard error of the equity premium. Absent where the model has none, or the fit held it. */
  readonly premiumError?: number;
}

export interface LikelihoodProblem {
  /** Each observation's log-likelihood, or undefined where these values cannot give one. */
  logliks(values: Values): Float64Array | undefined;
  /** The points to start from, likeliest first. A parameter that they omit takes its default. */
  readonly starts: readonly Partial<Values>[];
  /** The parameters that the search must not move, because the estimator sets them itself, such as the state. */
  readonly held?: readonly string[];
  /** Fills in the held parameters that follow from the others, where the equity premium depends on them. */
  readonly completed?: (values: Values) => Values;
  /** Once this is true the search ends, and is reported as not converged. */
  readonly isBlocked?: () => boolean;
}

/** A search that is still gaining after this many steps is reported as not converged. */
const MOST_STEPS = 300;
/** Every start is taken to within about this much log-likelihood of its maximum, which is enough to rank them. */
const ROUGH_GAIN = 0.05;
/** The best of them goes on until a step gains less than this, which is far below any test's critical value. */
const FINAL_GAIN = 1e-4;

/** Tries the user's values and the problem's starts. The caller must fill in the parameters of `problem.held`. */
export function maximumLikelihood(
  specification: Specification,
  problem: LikelihoodProblem,
  settings: EstimateSettings,
): EstimateWithPremium {
  const { type, given } = specification;
  const { held = [], completed = (values): Values => values } = problem;
  const space = new ParameterSpace(specification, { ...settings, fix: [...(settings.fix ?? []), ...held] });
  const likelihood: Likelihood = {
    lower: space.lower,
    upper: space.upper,
    logliks(x): Float64Array | undefined {
      const values = space.valuesAt(x, 0);
      return faultIn(type, values) ? undefined : problem.logliks(values);
    },
  };
  const hasUserStart = space.axes.some(({ name }) => name in given);
  const starts = [...(hasUserStart ? [{ ...problem.starts[0], ...given }] : []), ...problem.starts].map(
    (start) => space.coordinatesOf([{ ...defaultsOf(type.parameters), ...(start as Values), ...space.held }]),
  );

  const maximiseFrom = (x: readonly number[], gain: number, stage: number): Maximum | undefined =>
    maximise(likelihood, x, {
      gain,
      mostSteps: MOST_STEPS,
      isBlocked: problem.isBlocked,
      onStep: (step) =>
        settings.onProgress?.({
          fraction: (stage + 1 - 0.9 ** step) / starts.length,
          stage: "Maximising the likelihood",
        }),
    });
  const maxima = starts
    .flatMap((x, i) => maximiseFrom(x, starts.length > 1 ? ROUGH_GAIN : FINAL_GAIN, i) ?? [])
    .sort((a, b) => b.value - a.value);
  const best =
    maxima.length > 0 && starts.length > 1
      ? maximiseFrom(maxima[0].x, FINAL_GAIN, starts.length - 1)
      : maxima[0];
  if (!best) {
    const fault =
      faultIn(type, space.valuesAt(starts[0], 0)) ??
      "Check the history for a wrong price, or give starting values.";
    throw noAnswer(`history: ${type.name} gives it no likelihood from any start. ${fault}`);
  }

  // A likelihood's information matrix includes the noise already, so both variances are 1.
  const { byParameter, unidentified, errorOf } = uncertainties(space, best.x, best.information, 1, 1);
  const premiumError =
    errorOf?.((values) => {
      const premia = attempt(() => type.measureChange?.premiaOf(completed(values)));
      return !premia || premia instanceof TclError ? NaN : premia.equity;
    }) ?? NaN;
  return {
    model: { type, values: space.valuesAt(best.x, 0) },
    uncertainties: byParameter,
    premiumError: premiumError > 0 && premiumError < Infinity ? premiumError : undefined,
    loglik: best.value,
    estimated: space.axes.length,
    ...convergenceOf(best.outcome, MOST_STEPS),
    notes: [...heldNotes(specification, settings, space), ...warningNotes(space, best.x, unidentified)],
  };
}
