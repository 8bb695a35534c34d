import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { FitSummary } from "../../shared/results/fit-summary.js";
import { Ranking } from "../../shared/results/ranking.js";
import type { Study } from "../../shared/results/study.js";
import { OutputFields } from "../../shared/writing/output-fields.js";
import { useWriter } from "../../shared/writing/use-writer.js";
import { useStore } from "../../ui/store.js";
import type { Calibration } from "./calibration.js";
import { needsNewSheet, type Output, writeResult } from "./write.js";

export function ResultStep({ calibration, study }: { calibration: Calibration; study: Study }): VNode {
  const { services } = calibration;
  const { choices } = calibration.value;
  // Redraws when a fit ends, so that the ranking goes back to the inspected model if a pick fails or is cancelled.
  useStore(calibration.fitting);
  const section = useRef<HTMLElement>(null);
  const startWriting = useWriter(services);
  const write = (output: Output): void => startWriting(() => writeResult(calibration, output));
  useEffect(() => section.current?.scrollIntoView({ block: "nearest" }), []);

  return (
    <section ref={section} class="result">
      <h2>3. Result</h2>
      {study.comparison && (
        <Ranking
          comparison={study.comparison}
          inspected={study.fit.model}
          onPick={(model) => void calibration.inspect(model)}
        />
      )}
      <FitSummary fit={study.fit} />
      <OutputFields
        choices={choices}
        needsNewSheet={needsNewSheet(calibration)}
        onChoose={(change) => calibration.chooseOutput(change)}
      />
      <label class="tick">
        <input
          type="checkbox"
          checked={choices.withGrid}
          onChange={() => calibration.chooseOutput({ withGrid: !choices.withGrid })}
        />
        {choices.live ? "With its market, grids and a book" : "With its market and grids"}
      </label>
      {needsNewSheet(calibration) && (
        <p class="hint">The file's quotes go to a sheet of their own, for the formula to read.</p>
      )}
      <div class="actions">
        <button type="button" class="primary" onClick={() => write("fit")}>
          Write the fit
        </button>
        {study.comparison && (
          <button type="button" onClick={() => write("ranking")}>
            Write the ranking
          </button>
        )}
        <button type="button" onClick={() => services.open("diagnostics")}>
          See the charts
        </button>
        <button type="button" onClick={() => services.open("models", study.fit.report.modelText)}>
          Open in Models
        </button>
      </div>
    </section>
  );
}
