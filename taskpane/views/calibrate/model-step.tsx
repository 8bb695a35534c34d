import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Loss } from "../../../src/calibration/objective/losses.js";
import { type Form, formOf, nameIn, plainName } from "../../../src/reports/model-forms.js";
import { nameOf } from "../../shared/inputs/arguments.js";
import { FormChoice, formHint } from "../../shared/inputs/form-choice.js";
import { ModelOptions } from "../../shared/inputs/model-options.js";
import { useModelTables } from "../../shared/inputs/use-model-tables.js";
import { Disclosure } from "../../ui/disclosure.js";
import type { Calibration } from "./calibration.js";
import { FixedParameters } from "./fixed-parameters.js";
import { modelsIn, textIn } from "./form.js";
import { SuggestionCard } from "./suggestion-card.js";

const LOSS_LABELS: Record<Loss, string> = {
  iv: "Implied-vol errors",
  vega: "Price errors over vega",
  price: "Price errors",
  relative: "Relative price errors",
  spread: "Errors in bid–ask widths",
};

/** Offered first for a comparison, as they differ in kind. */
const USUAL_RIVALS = ["Heston", "Bates", "JH"];

/** The list shows a model's name, and the one beside it shows its form. */
const listedAs = (model: string): string => (model === nameOf(model) ? plainName(model) : model);

const formIn = (model: string): Form => formOf(nameOf(model));

export function ModelStep({ calibration }: { calibration: Calibration }): VNode {
  const { choices, chain } = calibration.value;
  const models = modelsIn(choices);
  const [[, ...catalogue] = []] = useModelTables(calibration.services.calculator, "MODELS");
  // A rival has the same form as the first model, so that the comparison is fair.
  const rival = [...USUAL_RIVALS, ...catalogue.map(([name]) => name)]
    .map((name) => nameIn(name, formIn(models[0])))
    .find((name) => !models.includes(name));
  const replace = (i: number, model: string): void => calibration.chooseModels(models.with(i, model));
  const section = useRef<HTMLElement>(null);

  function remove(i: number): void {
    // The button may be about to go, so the focus moves to the model that will stand nearest its place.
    const lists = section.current?.querySelectorAll<HTMLElement>(".chosen-model select:first-child");
    lists?.[Math.min(i, models.length - 2)].focus();
    calibration.chooseModels(models.toSpliced(i, 1));
  }

  return (
    <section ref={section}>
      <h2>2. Model</h2>
      <SuggestionCard calibration={calibration} />
      {models.map((model, i) => (
        <div class="chosen-model">
          <select
            aria-label={`Model ${i + 1}`}
            value={listedAs(model)}
            onChange={({ currentTarget }) => replace(i, textIn(currentTarget.value, formIn(model)))}
          >
            <ModelOptions catalogue={catalogue} chosen={listedAs(model)} />
          </select>
          <FormChoice name={nameOf(model)} onChange={(form) => calibration.chooseForm(i, form)} />
          {models.length > 1 && (
            <button
              type="button"
              class="subtle"
              aria-label={`Remove ${nameOf(model)}`}
              onClick={() => remove(i)}
            >
              Remove
            </button>
          )}
        </div>
      ))}
      {models.length === 1 && (
        <p class="hint">
          {catalogue.find(([name]) => name === plainName(nameOf(models[0])))?.[3]}{" "}
          {formHint(nameOf(models[0]))}
        </p>
      )}
      {models.length > 1 && models.some((model) => formIn(model) === "smile") && (
        <p class="hint">
          {(chain?.reading?.dates ?? 1) > 1
            ? "Smile fits one date, so it cannot be ranked over several. Choose Term."
            : "All are ranked on the same quotes, so Smile sees no more of them than the others."}
        </p>
      )}
      {rival && (
        <div class="actions">
          <button type="button" onClick={() => calibration.chooseModels([...models, rival])}>
            Add a model to compare
          </button>
        </div>
      )}
      <label class="field">
        Minimise
        <select
          value={choices.loss}
          onChange={({ currentTarget }) => calibration.chooseFit({ loss: currentTarget.value })}
        >
          {Object.entries(LOSS_LABELS).map(([loss, label]) => (
            <option value={loss}>{label}</option>
          ))}
        </select>
      </label>
      <FixedParameters calibration={calibration} />
      <Disclosure summary="More options" isWanted={choices.options !== ""}>
        <label class="field">
          Options of TCL.CALIBRATE
          <input
            value={choices.options}
            spellcheck={false}
            onInput={({ currentTarget }) => calibration.chooseFit({ options: currentTarget.value })}
          />
        </label>
        <p class="hint">
          For example <code>kappa&lt;10; feller=true; maxDays=365; tails=free; outliers=keep</code>
        </p>
        <p class="hint">
          With Term or Smile, <code>event=2026-01-07</code> names a day of news, such as earnings. With Smile,{" "}
          <code>inside=99%</code> is the share of quotes to bring inside their spreads.
        </p>
      </Disclosure>
    </section>
  );
}
