import type { VNode } from "preact";
import type { Suggestion } from "../../../src/reports/suggestion/race.js";
import { Percent } from "../../shared/results/percent.js";
import { TaskStatus } from "../../shared/state/task-status.js";
import { Disclosure } from "../../ui/disclosure.js";
import type { Calibration } from "./calibration.js";

function Field({ field }: Pick<Suggestion, "field">): VNode {
  return (
    <Disclosure summary={`Models tried (${field.length})`}>
      <table class="figures">
        <thead>
          <tr>
            <th scope="col">Model</th>
            <th scope="col" class="number">
              Free
            </th>
            <th scope="col" class="number">
              RMSE
            </th>
          </tr>
        </thead>
        <tbody>
          {field.map(({ model, parameters, paces, ivrmse, fault }) => (
            <tr>
              <th scope="row">
                {model}
                {fault && <div class="hint">It {fault}</div>}
              </th>
              <td class="number">{paces > 0 ? `${parameters} + paces` : parameters}</td>
              <td class="number">
                <Percent cell={ivrmse} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">Free counts the fitted parameters. The best is first, after a charge for each.</p>
    </Disclosure>
  );
}

export function SuggestionCard({ calibration }: { calibration: Calibration }): VNode {
  const { source, suggestion } = calibration.value;
  const model = suggestion?.model && calibration.suggested(suggestion.model);
  return (
    <>
      <div class="actions">
        <button type="button" disabled={!source} onClick={() => void calibration.suggest()}>
          Suggest a model
        </button>
      </div>
      <TaskStatus task={calibration.suggesting} />
      <div role="status">
        {suggestion && (
          <div class="card suggestion">
            <p>{suggestion.sentence}</p>
            {model !== suggestion.model && (
              <p class="hint">
                Models are tried without a layer, which would hide their faults. {model} adds it.
              </p>
            )}
            {model && (
              <div class="actions">
                <button type="button" class="primary" onClick={() => void calibration.takeSuggestion(model)}>
                  Use {model}
                </button>
              </div>
            )}
            {suggestion.field.length > 0 && <Field field={suggestion.field} />}
          </div>
        )}
      </div>
    </>
  );
}
