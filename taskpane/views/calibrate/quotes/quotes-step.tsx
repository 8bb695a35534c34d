import type { VNode } from "preact";
import type { Reading } from "../../../../src/reports/chain-report.js";
import type { Form } from "../../../../src/reports/model-forms.js";
import { DataPicker } from "../../../shared/inputs/data-picker.js";
import { Assumptions, Warnings } from "../../../shared/results/notes.js";
import { TaskStatus } from "../../../shared/state/task-status.js";
import { counted } from "../../../ui/format.js";
import { MessageBar } from "../../../ui/message-bar.js";
import type { Calibration } from "../calibration.js";
import { formRead } from "../form.js";
import { Columns } from "./columns.js";
import { Dropped } from "./dropped.js";
import { MarketFacts } from "./market-facts.js";

const HINT =
  "Select a cell in an option chain or a vol grid, just as the vendor gave it. No quote leaves this computer.";

function summaryOf({ quotes, expiries, dates }: Reading, form: Form): string {
  const ofPanel = `on ${form === "smile" ? "the last of " : ""}${dates} dates`;
  const span = dates > 1 ? ofPanel : `at ${expiries} ${expiries === 1 ? "expiry" : "expiries"}`;
  return `${counted(quotes, "usable quote")} ${span}`;
}

export function QuotesStep({ calibration }: { calibration: Calibration }): VNode {
  const { source, chain, choices } = calibration.value;
  const { reading, problem, needs, columns = [] } = chain ?? {};
  return (
    <section>
      <h2>1. Quotes</h2>
      <DataPicker
        holds="quotes"
        services={calibration.services}
        source={source}
        hint={HINT}
        onPick={(picked) => calibration.useSource(picked)}
      />
      {/* Once there is a report it stays in place, so that the form does not jump under the pointer. */}
      {!chain && <TaskStatus task={calibration.reading} />}
      <div role="status">
        {reading && (
          <p>
            <b>{summaryOf(reading, formRead(choices))}</b>
          </p>
        )}
        {reading && <Warnings notes={reading.notes} />}
        {problem && (
          <MessageBar kind="error">
            {problem}
            {needs === "fact" && " You can give it below."}
          </MessageBar>
        )}
      </div>
      {chain && <MarketFacts calibration={calibration} />}
      {columns.length > 0 && (
        <Columns calibration={calibration} columns={columns} isWanted={needs === "columns"} />
      )}
      {reading && reading.dropped.length > 0 && (
        <Dropped groups={reading.dropped} rowsAbove={source?.area?.row} />
      )}
      {reading && <Assumptions notes={reading.notes} />}
    </section>
  );
}
