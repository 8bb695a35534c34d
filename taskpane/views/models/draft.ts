// A model as it is being edited. Its values are text, since a half-typed one is not yet a number.

import { numberIn } from "../../../src/common/cells.js";
import { attempt, TclError } from "../../../src/common/errors.js";
import { faultIn, type Model, type ModelType } from "../../../src/models/model.js";
import {
  withKnots,
  withKnotsIfBare,
  withoutLayer,
  withTimetable,
} from "../../../src/models/schedule/scheduled-model.js";
import { formatModel, parseSpecification } from "../../../src/models/specification.js";
import { type Form, SUFFIXES } from "../../../src/reports/model-forms.js";

export interface Draft {
  readonly type: ModelType;
  readonly texts: Readonly<Record<string, string>>;
}

/** In days. A model that is put on the term clock here has no expiries to take its knots from. */
const FIRST_KNOTS = [30, 91, 365];

/** Whatever the text leaves out takes its default. */
export function draftOf(modelText: string): Draft | TclError {
  return attempt(() => {
    const { type, given } = parseSpecification(modelText);
    if (type.isPhysical)
      throw new TclError("#VALUE!", "A physical model does not price. Convert it with TCL.RISKNEUTRAL.");
    return draftWith(withKnotsIfBare(type, FIRST_KNOTS), given);
  });
}

function draftWith(type: ModelType, given: Readonly<Record<string, number | string>>): Draft {
  const texts = Object.entries(type.parameters).map(([name, { value }]): [string, string] => [
    name,
    String(given[name] ?? value),
  ]);
  return { type, texts: Object.fromEntries(texts) };
}

export const isLayered = ({ scheduled }: ModelType): boolean =>
  !!scheduled && scheduled.layer.length + scheduled.news.length > 0;

/** The draft in another form, with no layer. Term and smile share their paces and their date. */
export function draftIn({ type, texts }: Draft, form: Form): Draft {
  if (form === "plain") return draftWith(type.scheduled?.base ?? type, texts);
  const scheduled = withTimetable(type, { suffix: SUFFIXES[form], layer: [], news: [] });
  return draftWith(withKnotsIfBare(scheduled, FIRST_KNOTS), texts);
}

/**
 * The text for a fit to start from. Paces that were never moved are left out, so that each expiry gets its own.
 * So is a layer, which a fit always finds afresh.
 */
export function startingText(model: Model): string {
  const isUnmoved = model.type.scheduled?.paces.every((name) => model.values[name] === 1);
  const { type, values } = withoutLayer(model);
  return formatModel({ type: isUnmoved ? withKnots(type, []) : type, values });
}

/** The model, or what is wrong with the draft. */
export function modelOf({ type, texts }: Draft): Model | string {
  const values: Record<string, number> = {};
  for (const [name, text] of Object.entries(texts)) {
    const value = numberIn(text);
    if (value === undefined) return `${name} needs a number, such as ${type.parameters[name].value}.`;
    values[name] = value;
  }
  return faultIn(type, values) ?? { type, values };
}
