// The inputs that recur on the pane's sheets.

import { CATALOGUE } from "../../../src/models/catalogue.js";
import { formOf, FORMS, nameIn } from "../../../src/reports/model-forms.js";
import { dropDown } from "../../workbook/formats.js";
import type { Style } from "../../workbook/port.js";

const MODEL_NAMES = CATALOGUE.map(({ name }) => name);

export const RATE_INPUT: Style = { role: "input", numberFormat: "0.00%" };
export const TYPE_INPUT = dropDown(["call", "put", "american call", "american put"]);
/** The catalogue is too long for a drop-down, and begins with its best-known models. */
export const MODEL_INPUT = dropDown(MODEL_NAMES);
/** This model in each form, and then the others in the same form. */
export function modelInputFrom(name: string): Style {
  const others = MODEL_NAMES.map((other) => nameIn(other, formOf(name)));
  return dropDown([...new Set([name, ...FORMS.map((form) => nameIn(name, form)), ...others])]);
}
/** Heston and Nandi's two models, and one with each kind of jump. */
export const GARCH_INPUT = dropDown([
  "HN",
  "CGARCH",
  ...MODEL_NAMES.filter((name) => name.endsWith("-LGARCH3")),
]);
