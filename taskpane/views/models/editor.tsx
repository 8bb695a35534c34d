import type { VNode } from "preact";
import { isoDate } from "../../../src/common/calendar.js";
import type { ModelType } from "../../../src/models/model.js";
import { isSmile } from "../../../src/models/schedule/scheduled-model.js";
import { looksLikePace } from "../../../src/models/schedule/names.js";
import { FormChoice, formHint } from "../../shared/inputs/form-choice.js";
import type { Services } from "../../shared/services.js";
import { Disclosure } from "../../ui/disclosure.js";
import { counted } from "../../ui/format.js";
import { MessageBar } from "../../ui/message-bar.js";
import { type Draft, draftIn, isLayered, modelOf, startingText } from "./draft.js";
import { InsertForm } from "./insert-form.js";
import { ParameterRow } from "./parameter-row.js";
import { Preview } from "./preview/preview.js";

/** A fit has a pace for each expiry, and dozens of them would push the buttons far down the pane. */
const MOST_PACES_UNFOLDED = 6;

interface EditorProps {
  services: Services;
  draft: Draft;
  onEdit(draft: Draft): void;
  /** An edit is over: the slider is let go, or the field left. */
  onSettled(): void;
  onReset(): void;
}

/** What the model holds beside the parameters that are shown. */
function unseenIn(type: ModelType): string {
  const date = type.scheduled?.date;
  const dated = date === undefined ? "" : ` Its days count from ${isoDate(date)}.`;
  if (isLayered(type))
    return ` Its fitted layer is in every chart and insertion, and is not refitted when you move a value.${dated}`;
  return isSmile(type) ? ` It has no layer until it is fitted to quotes.${dated}` : dated;
}

export function Editor({ services, draft, onEdit, onSettled, onReset }: EditorProps): VNode {
  const { type, texts } = draft;
  const modelOrFault = modelOf(draft);
  const model = typeof modelOrFault === "string" ? undefined : modelOrFault;
  const caution = model && type.caution?.(model.values);
  const names = Object.keys(type.parameters);
  const paces = names.filter(looksLikePace);
  const rowOf = (name: string): VNode => (
    <ParameterRow
      key={name}
      name={name}
      parameter={type.parameters[name]}
      text={texts[name]}
      onInput={(text) => onEdit({ type, texts: { ...texts, [name]: text } })}
    />
  );
  return (
    <>
      <p>{type.summary}</p>
      <div onChange={onSettled}>
        <Preview calculator={services.calculator} model={modelOrFault} />
        {names.filter((name) => !paces.includes(name)).map(rowOf)}
        <label class="chosen-model">
          Form
          <FormChoice name={type.name} onChange={(form) => onEdit(draftIn(draft, form))} />
        </label>
        <p class="hint">{formHint(type.name) + unseenIn(type)}</p>
        {paces.length > 0 && (
          <Disclosure summary={counted(paces.length, "pace")} isWanted={paces.length <= MOST_PACES_UNFOLDED}>
            {paces.map(rowOf)}
          </Disclosure>
        )}
      </div>
      {caution && <MessageBar kind="warning">{caution}</MessageBar>}
      <div class="actions">
        <button
          class="primary"
          disabled={!model}
          onClick={() => services.open("calibrate", startingText(model!))}
        >
          Fit to quotes
        </button>
        <button onClick={onReset}>Reset values</button>
      </div>
      <InsertForm services={services} model={model} />
      <p class="muted">Source: {type.source}</p>
    </>
  );
}
