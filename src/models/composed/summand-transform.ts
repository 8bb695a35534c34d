/** A summand of a sum carries the values that made it, so that a fit can tell which summand a bump has moved. */
import type { ModelType } from "../model.js";
import type { Values } from "../parameter.js";
import type { Transform } from "../transform.js";

interface SummandTransform extends Transform {
  readonly ownValues?: readonly number[];
}

/** `values` may hold those of the other summands too. */
export function summandTransform(summand: ModelType, values: Values): SummandTransform {
  return {
    ...summand.transform(values),
    ownValues: Object.keys(summand.parameters).map((name) => values[name]),
  };
}

/** Whether two transforms of one summand are known to have the same values. */
export function isUnmoved(before: SummandTransform, after: SummandTransform): boolean {
  return before.ownValues?.every((value, i) => value === after.ownValues?.[i]) ?? false;
}
