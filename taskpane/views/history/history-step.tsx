import { isoDate } from "../../../src/common/calendar.js";
import type { VNode } from "preact";
import { sampleHistory } from "../../../src/sheet/sample.js";
import { DataPicker } from "../../shared/inputs/data-picker.js";
import type { TableSource } from "../../shared/inputs/table-source.js";
import { Warnings } from "../../shared/results/notes.js";
import { TaskStatus } from "../../shared/state/task-status.js";
import { counted } from "../../ui/format.js";
import { CloseChoice } from "./close-choice.js";
import type { Estimation } from "./estimation.js";

const HINT =
  "Select a cell in a table of dates and daily closes or returns, with volumes if you have them. Or select a TCL.ESTIMATE formula, to see its charts.";

const sample = (): TableSource => ({
  name: "a synthetic index, not market data",
  rows: sampleHistory(),
  isSynthetic: true,
});

export function HistoryStep({ estimation }: { estimation: Estimation }): VNode {
  const { history, summary } = estimation.value;
  return (
    <section aria-label="Price history">
      <h2>1. Price history</h2>
      <DataPicker
        holds="history"
        services={estimation.services}
        source={history}
        hint={HINT}
        sample={sample}
        onPick={(picked) => estimation.useHistory(picked)}
      />
      {history && <CloseChoice estimation={estimation} rows={history.rows} />}
      {/* Once there is a summary it stays in place, so that the form does not jump under the pointer. */}
      {!summary && <TaskStatus task={estimation.reading} />}
      <div role="status">
        {summary && (
          <>
            <p>
              <b>{counted(summary.returns, "daily return")}</b>
              {summary.hasVolume && ", with volumes"}
              <br />
              {isoDate(summary.first)} to {isoDate(summary.last)}
            </p>
            <Warnings notes={summary.notes} />
          </>
        )}
      </div>
    </section>
  );
}
