import type { VNode } from "preact";
import { looksLikePace } from "../../../src/models/schedule/names.js";
import { TermTick } from "../../shared/inputs/term-tick.js";
import type { Services } from "../../shared/services.js";
import { Disclosure } from "../../ui/disclosure.js";
import { counted } from "../../ui/format.js";
import { MessageBar } from "../../ui/message-bar.js";
import { type Draft, modelOf, onTermClock, startingText } from "./draft.js";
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
        <TermTick name={type.name} onChange={(isWanted) => onEdit(onTermClock(draft, isWanted))} />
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
