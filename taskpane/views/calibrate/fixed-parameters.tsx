import type { VNode } from "preact";
import { plainName } from "../../../src/reports/model-forms.js";
import { nameOf } from "../../shared/inputs/arguments.js";
import { useModelTables } from "../../shared/inputs/use-model-tables.js";
import { Disclosure } from "../../ui/disclosure.js";
import type { Calibration } from "./calibration.js";
import { fixedIn, fixedText, modelsIn, valuesIn } from "./form.js";

export function FixedParameters({ calibration }: { calibration: Calibration }): VNode {
  const { choices } = calibration.value;
  const [models, fixed] = [modelsIn(choices), fixedIn(choices)];
  const [first = [], ...others] = useModelTables(
    calibration.services.calculator,
    "fittedParameters",
    models.map((model) => plainName(nameOf(model))),
  );
  const shared = first.filter(([name]) => others.every((rows) => rows.some(([other]) => other === name)));

  function fix(name: string, value: string | undefined): void {
    const { [name]: _, ...rest } = fixed;
    calibration.chooseFit({ fixed: fixedText(value === undefined ? rest : { ...fixed, [name]: value }) });
  }

  return (
    <Disclosure summary={`Fixed parameters: ${Object.keys(fixed).join(", ") || "none"}`}>
      {models.length > 1 && <p class="hint">Only a parameter that all the models have can be fixed.</p>}
      {shared.map(([name, meaning, typical]) => {
        const isFixed = Object.hasOwn(fixed, name);
        return (
          <div class="fixable" key={name}>
            <label class="tick">
              <input
                type="checkbox"
                checked={isFixed}
                onChange={() => fix(name, isFixed ? undefined : (valuesIn(models[0])[name] ?? typical))}
              />
              <span>
                {name} <span class="muted">{meaning}</span>
              </span>
            </label>
            {isFixed && (
              <input
                aria-label={`Value of ${name}`}
                value={fixed[name]}
                onInput={({ currentTarget }) => fix(name, currentTarget.value.replace(/[;=]/g, ""))}
              />
            )}
          </div>
        );
      })}
    </Disclosure>
  );
}
