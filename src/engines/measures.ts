/** What can be asked of an instrument. */
import { type Figure, noAnswer, show, type TclError } from "../common/errors.js";

export const STANDARD_GREEKS = ["delta", "gamma", "vega", "theta", "rho"] as const;

const MODEL_GREEKS = [...STANDARD_GREEKS, "price", "vanna", "volga", "bsvega"] as const;

/** The slopes of a scenario's shifts. No engine gives them itself. */
const SHIFT_GREEKS = ["bsdelta", "bsgamma", "vega@all", "skew"] as const;

export const NAMED_MEASURES = [...MODEL_GREEKS, "error", ...SHIFT_GREEKS] as const;

/** Vega at one maturity, such as vega@3M. The buckets that are asked for together share out vega@all. */
export type Bucket = `vega@${string}`;

export type ShiftGreek = (typeof SHIFT_GREEKS)[number] | Bucket;

export type ModelGreek = (typeof MODEL_GREEKS)[number] | { readonly parameter: string };

export type Greek = ModelGreek | ShiftGreek;

export const isBucket = (output: Output): output is Bucket & { readonly isBucket?: true } =>
  typeof output === "string" && output.startsWith("vega@") && output !== "vega@all";

export const isShiftGreek = (output: Output): output is ShiftGreek =>
  isBucket(output) || SHIFT_GREEKS.some((greek) => greek === output);

/** The model's Greek that a shift's slope stands beside: it has about that size, and is that where no model is needed. */
export function modelGreekBeside(greek: ShiftGreek): "delta" | "gamma" | "vega" {
  return greek === "bsdelta" ? "delta" : greek === "bsgamma" ? "gamma" : "vega";
}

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
  const greeks: Output[] = outputs.map((output) => (isGreekError(output) ? GREEK_ERRORS[output] : output));
  if (greeks.includes("bsdelta")) greeks.push("delta");
  if (greeks.includes("bsgamma")) greeks.push("gamma");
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
