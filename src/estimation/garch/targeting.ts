/** Variance targeting: w is whatever makes the long-run variance of returns, jumps included, the sample's. */
import { isChosen } from "../../calibration/settings.js";
import { badInput } from "../../common/errors.js";
import { info, type Note } from "../../common/notes.js";
import { type GarchType, hasExactLongRun } from "../../models/garch/dynamics.js";
import { longRunState, totalVariance } from "../../models/garch/long-run.js";
import type { Values } from "../../models/parameter.js";
import type { EstimateSettings } from "../estimator.js";
import { traitsOf } from "./shocks/jump-traits.js";

export interface Targeting {
  readonly isOn: boolean;
  readonly notes: readonly Note[];
}

/**
 * The values with the w that gives this long-run variance, or with a w of NaN if the model has no long run. That
 * variance is affine in w, so its values at two points determine the answer.
 */
export function targeted(type: GarchType, values: Values, variance: number): Values {
  const varianceIn = totalVariance(type.systemOf(values));
  const [atZero, atTarget] = [0, variance].map((w) => {
    const state = longRunState(type.systemOf({ ...values, w }));
    return state ? varianceIn(state) : NaN;
  });
  return { ...values, w: (variance * (variance - atZero)) / (atTarget - atZero) };
}

/** Whether to target, and what the user should be told of it. */
export function targetingFor(type: GarchType, settings: EstimateSettings): Targeting {
  const { targeting } = settings;
  if (targeting === false) return { isOn: false, notes: [] };
  const { jumps } = type;
  const obstacle =
    jumps && traitsOf(jumps.law).hasInfiniteVariance
      ? `${jumps.law.name} jumps have infinite variance`
      : !hasExactLongRun(type)
        ? `${type.name} has no formula for its long-run variance`
        : isChosen(settings, "w") && "the options fix, free or bound w";
  if (!obstacle) {
    const text =
      "w is set so that the long-run variance, jumps included, is the sample's. To fit it, use targeting=false.";
    return { isOn: true, notes: [info("variance-targeted", text)] };
  }
  if (targeting)
    throw badInput(`options: the variance cannot be targeted, as ${obstacle}. Use targeting=false.`);
  return {
    isOn: false,
    notes: [info("variance-not-targeted", `The variance is not targeted, as ${obstacle}.`)],
  };
}
