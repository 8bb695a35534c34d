// The Models view: choose a model, then move its parameters and watch what they do.

import "./models.css";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { TclError } from "../../../src/common/errors.js";
import { formatModel } from "../../../src/models/specification.js";
import type { Services } from "../../shared/services.js";
import { Store, useStore } from "../../ui/store.js";
import { CatalogueBrowser } from "./catalogue-browser.js";
import { Composer } from "./composer.js";
import { type Draft, draftOf, isLayered, modelOf } from "./draft.js";
import { Editor } from "./editor.js";

const SETTINGS = "models";
const DEFAULT_CHOICES = { model: "Heston" };

export function createModels(services: Services): { ModelsView(): VNode; useModel(text: string): void } {
  const saved = draftOf(services.choices(SETTINGS, DEFAULT_CHOICES).model);
  const draft = new Store(saved instanceof TclError ? (draftOf(DEFAULT_CHOICES.model) as Draft) : saved);
  const isBrowsing = new Store(false);

  function save(): void {
    const model = modelOf(draft.value);
    if (typeof model !== "string") services.saveChoices(SETTINGS, { model: formatModel(model) });
  }

  /** No slider shows a layer or a date, so their loss is announced. */
  function edit(edited: Draft): void {
    const [before, after] = [draft.value.type, edited.type];
    const lost = [
      isLayered(before) && !isLayered(after) && "layer",
      before.scheduled?.date !== undefined && after.scheduled?.date === undefined && "date",
    ].filter(Boolean);
    if (lost.length > 0)
      services.notify(
        `The model no longer has its fit's ${lost.join(" and ")}. Open the fit in Models to start again.`,
      );
    draft.set(edited);
  }

  function useModel(text: string): void {
    const chosen = draftOf(text);
    if (chosen instanceof TclError) return services.notify(chosen.message, "error");
    draft.set(chosen);
    isBrowsing.set(false);
    save();
  }

  function ModelsView(): VNode {
    const current = useStore(draft);
    const browsing = useStore(isBrowsing);
    const toggle = useRef<HTMLButtonElement>(null);

    function choose(name: string): void {
      useModel(name);
      toggle.current!.focus();
    }

    return (
      <div class="models">
        <header>
          <h2>
            {current.type.name} <span class="muted">{current.type.family}</span>
          </h2>
          <button ref={toggle} onClick={() => isBrowsing.set(!browsing)}>
            {browsing ? "Back" : "Change model"}
          </button>
        </header>
        {browsing ? (
          <>
            <Composer onChoose={choose} />
            <CatalogueBrowser onChoose={choose} />
          </>
        ) : (
          <Editor
            services={services}
            draft={current}
            onEdit={edit}
            onSettled={save}
            onReset={() => {
              edit(draftOf(current.type.name) as Draft);
              save();
            }}
          />
        )}
      </div>
    );
  }

  return { ModelsView, useModel };
}
