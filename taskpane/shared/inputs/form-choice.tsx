import type { VNode } from "preact";
import { canTake, type Form, formOf, FORMS, plainName } from "../../../src/reports/model-forms.js";

const LABELS: Record<Form, string> = { plain: "Plain", term: "Term", smile: "Smile" };

const MEANINGS: Record<Form, string> = {
  plain: "Plain is the model as published.",
  term: "Term adds a pace for each expiry, to follow the term structure.",
  smile: "Smile adds a pace for each expiry, and a layer of jumps that brings the model inside the spreads.",
};

/** What the form in this name does, in a sentence or two. */
export const formHint = (name: string): string =>
  MEANINGS[formOf(name)] +
  (canTake(name, "smile") ? "" : ` Smile needs a transform, which ${plainName(name)} lacks.`);

/** Chooses the form of the model that has this name. */
export function FormChoice({ name, onChange }: { name: string; onChange: (form: Form) => void }): VNode {
  return (
    <select
      class="form-choice"
      aria-label={`Form of ${plainName(name)}`}
      title={formHint(name)}
      value={formOf(name)}
      onChange={({ currentTarget }) => onChange(currentTarget.value as Form)}
    >
      {FORMS.map((form) => (
        <option value={form} disabled={!canTake(name, form)}>
          {LABELS[form]}
        </option>
      ))}
    </select>
  );
}
