/** Variance targeting: w is whatever makes the long-run variance of returns, jumps included, the sample's. */
import { badInput } from "../../common/errors.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import { longRunState, totalVariance } from "../../models/garch/long-run.js";
import type { Values } from "../../models/parameter.js";
import type { EstimateSettings } from "../estimator.js";

/** The long-run variance is affine in w. The result's w is NaN where no such variance exists. */
export function targeted(type: GarchType, values: Values, variance: number): Values {
  const varianceIn = totalVariance(type.systemOf(values));
  const [atZero, atTarget] = [0, variance].map((w) => {
    const state = longRunState(type.systemOf({ ...values, w }));
    return state ? varianceIn(state) : NaN;
  });
  return { ...values, w: (variance * (variance - atZero)) / (atTarget - atZero) };
}

/** Whether to target, and what the user should be told of it. */
export function targetingFor(
  { jumps }: GarchType,
  { targeting, fix = [], free = [], bounds = {} }: EstimateSettings,
): { isOn: boolean; notes: string[] } {
  if (targeting === false) return { isOn: false, notes: [] };
  const obstacle =
    jumps?.law.name === "LS"
      ? "LS jumps have infinite variance"
      : (fix.includes("w") || free.includes("w") || "w" in bounds) && "the options fix, free or bound w";
  if (!obstacle) {
    const note =
      "w is set so that the long-run variance, jumps included, is the sample's. To fit it, use targeting=false.";
    return { isOn: true, notes: [note] };
  }
  if (targeting)
    throw badInput(`options: the variance cannot be targeted, as ${obstacle}. Use targeting=false.`);
  return { isOn: false, notes: [`The variance is not targeted, as ${obstacle}.`] };
}
