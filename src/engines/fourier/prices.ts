/**
 * Present values of many European options at once, in the market's own units. `priceOptions` groups them by start and
 * by claim, and discounts. Calls and puts then go to `Surface` in fourier/surface.ts, which states the integral, and
 * digital and asset options to fourier/claims.ts.
 */
import { badInput, type Figure, type TclError } from "../../common/errors.js";
import { solveInGroups } from "../../common/groups.js";
import {
  intrinsicValue,
  type Option,
  DECOMPOSITIONS,
  tenorOf,
  valueGiven,
} from "../../instruments/option.js";
import { type Model, pricingTransformOf } from "../../models/model.js";
import type { Transform } from "../../models/transform.js";
import { claimValues } from "./claims.js";
import { layOutOptions } from "./layout.js";
import { timeValueAt } from "./results.js";
import { type Accuracy, Surface } from "./surface.js";

/** Some models are valid only up to some maturity. Past it, this swaps a vague failure for the broken constraint. */
export function explained({ type, values }: Model, maturity: number, failure: TclError): TclError {
  const needs = type.faultAt?.(values, maturity);
  return needs ? badInput(`model: ${type.name} needs ${needs}.`) : failure;
}

/** The undiscounted values of options that share a start and a claim. */
export function undiscountedValues(
  transform: Transform,
  options: readonly Option[],
  accuracy?: Accuracy,
): Figure[] {
  const { claim } = DECOMPOSITIONS[options[0].type];
  if (claim !== "covered") {
    return claimValues(transform, options, claim).map((value, i) =>
      tenorOf(options[i]) === 0
        ? intrinsicValue(options[i])
        : typeof value === "number"
          ? valueGiven(options[i], value)
          : value,
    );
  }
  // The covered call min(S, K) is worth min(F, K) − F·timeValue. Adding up the intrinsic parts first lets them cancel
  // exactly, so a far option keeps its relative accuracy.
  const surface = new Surface(transform, layOutOptions(options), accuracy);
  const values = new Array<Figure>(options.length);
  for (let i = 0; i < options.length; i++) {
    const { type, strike, forward } = options[i];
    const { claims, forwards, strikes } = DECOMPOSITIONS[type];
    const timeValue = timeValueAt(surface, i);
    const intrinsic = forwards * forward + strikes * strike + claims * Math.min(forward, strike);
    values[i] =
      typeof timeValue === "number" ? Math.max(intrinsic - claims * forward * timeValue, 0) : timeValue;
  }
  return values;
}

/** Present values, each within 1e-9 of the forward (or, for a digital, of 1), or the reason why there is none. */
export function priceOptions(model: Model, options: readonly Option[], accuracy?: Accuracy): Figure[] {
  const transform = pricingTransformOf(model);
  const values = solveInGroups(
    options,
    ({ start = 0 }) => start,
    (together) =>
      solveInGroups(
        together,
        ({ type }) => DECOMPOSITIONS[type].claim,
        (group) => undiscountedValues(transform, group, accuracy),
      ),
  );
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    values[i] =
      typeof value === "number" ? options[i].discount * value : explained(model, options[i].maturity, value);
  }
  return values;
}
