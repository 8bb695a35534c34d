// A model as it is being edited. Its values are text, since a half-typed one is not yet a number.

import { numberIn } from "../../../src/common/cells.js";
import { attempt, TclError } from "../../../src/common/errors.js";
import { faultIn, type Model, type ModelType } from "../../../src/models/model.js";
import { withKnots, withKnotsIfBare } from "../../../src/models/schedule/scheduled-model.js";
import { formatModel, parseSpecification } from "../../../src/models/specification.js";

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

/** The draft on the term clock or off it, with the values that it has. */
export function onTermClock({ type, texts }: Draft, isWanted: boolean): Draft {
  const base = type.scheduled?.base ?? type;
  return draftWith(isWanted ? withKnots(base, FIRST_KNOTS) : base, texts);
}

/** The text for a fit to start from. Paces that were never moved are left out, so that each expiry gets its own. */
export function startingText(model: Model): string {
  const isUnmoved = model.type.scheduled?.paces.every((name) => model.values[name] === 1);
  return formatModel(isUnmoved ? { ...model, type: withKnots(model.type, []) } : model);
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
