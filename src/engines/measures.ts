/** What can be asked of an instrument. */
import { type Figure, noAnswer, show, type TclError } from "../common/errors.js";

export const STANDARD_GREEKS = ["delta", "gamma", "vega", "theta", "rho"] as const;

const NAMED_GREEKS = [...STANDARD_GREEKS, "price", "vanna", "volga", "bsvega"] as const;

export const NAMED_MEASURES = [...NAMED_GREEKS, "error"] as const;

export type Greek = (typeof NAMED_GREEKS)[number] | { readonly parameter: string };

/** `error` estimates the price's numerical error. For a simulation it is the standard error, with known biases added. */
export type Measure = Greek | "error";

export const METHODS = ["transform", "closed form", "induction", "simulation"] as const;

export type Method = (typeof METHODS)[number];

/** The outputs that estimate a Greek's numerical error, each with its Greek. They are NaN where an engine gives none. */
export const GREEK_ERRORS = { deltaError: "delta", gammaError: "gamma", vegaError: "vega" } as const;

export type GreekError = keyof typeof GREEK_ERRORS;

/** A result's columns hold numbers, so the method is given as its place in METHODS. */
export type Output = Measure | "method" | GreekError;

/** One output of each of many cases. */
export type Column = Figure[];

/** Whether an output is a derivative of the price. */
export function isSensitivity(output: Output): output is Exclude<Greek, "price"> {
  return output !== "price" && output !== "error" && output !== "method" && !isGreekError(output);
}

export function isGreekError(output: Output): output is GreekError {
  return typeof output === "string" && Object.hasOwn(GREEK_ERRORS, output);
}

/** The Greeks that must be found for these outputs. */
export function greeksFor(outputs: readonly Output[]): Exclude<Greek, "price">[] {
  const greeks = outputs.map((output) => (isGreekError(output) ? GREEK_ERRORS[output] : output));
  return [...new Set(greeks)].filter(isSensitivity);
}

export function nameOfMeasure(measure: Measure): string {
  return typeof measure === "object" ? `d/d${measure.parameter}` : measure;
}

export function missingGreek(greek: Greek): TclError {
  return noAnswer(
    `${nameOfMeasure(greek)}: it cannot be computed for this contract under this model. Use SCENARIO with a shift.`,
  );
}

export function noisyGreek(greek: Greek, standardError: number): TclError {
  return noAnswer(
    `${nameOfMeasure(greek)}: its simulated value is too noisy to show, with a standard error of ${show(standardError, 2)}. Use SCENARIO with a wide shift, or in EXOTIC ask for more paths.`,
  );
}
