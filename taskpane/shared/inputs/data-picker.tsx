import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { CallSettings } from "../../../functions/workers/call.js";
import { noteText } from "../../../src/common/notes.js";
import type { TableKind } from "../../../src/market/text/lines.js";
import type { Services } from "../services.js";
import { TaskStatus } from "../state/task-status.js";
import { Task } from "../state/task.js";
import { fileSource, sheetSource, type TableSource } from "./table-source.js";

export interface DataPickerProps {
  readonly services: Services;
  readonly source?: TableSource;
  /** What the table should be, which guides the choice among a workbook's sheets. */
  readonly holds?: TableKind;
  /** What to select, shown until something is. */
  readonly hint: string;
  readonly onPick: (source: TableSource) => void;
  /** A table to try, for a user who has none. */
  readonly sample?: () => TableSource;
  /** Whether the view can do without the table, so that its button should not stand out. */
  readonly isOptional?: boolean;
}

/** Takes a table from the selection or from a file. */
export function DataPicker({
  services: { workbook, calculator },
  source,
  holds,
  hint,
  onPick,
  sample,
  isOptional,
}: DataPickerProps): VNode {
  const [task] = useState(() => new Task());
  const chooser = useRef<HTMLInputElement>(null);
  const origin = source?.origin;

  function pick(read: (settings: CallSettings) => Promise<TableSource>): void {
    void task.run("Reading", read).then((picked) => picked && onPick(picked));
  }

  function openFile(): void {
    const file = chooser.current?.files?.[0];
    if (!chooser.current || !file) return;
    // Otherwise choosing the same file again would raise no event.
    chooser.current.value = "";
    pick((settings) => fileSource(calculator, file, { holds }, settings));
  }

  return (
    <div>
      <div class="actions">
        <button
          type="button"
          class={source || isOptional ? undefined : "primary"}
          onClick={() => pick(async () => sheetSource(await workbook.readSelection()))}
        >
          Use selection
        </button>
        <button type="button" onClick={() => chooser.current?.click()}>
          Open a file…
        </button>
        {sample && (
          <button type="button" onClick={() => pick(async () => sample())}>
            Try a sample
          </button>
        )}
        <input
          ref={chooser}
          type="file"
          accept=".csv,.tsv,.txt,.dat,.xlsx,.xlsm"
          hidden
          onChange={openFile}
        />
      </div>
      <p class="hint source-name">{source ? `From ${source.name}` : hint}</p>
      {origin && origin.sheets.length > 1 && (
        <label class="field">
          Sheet
          <select
            value={origin.sheet}
            onChange={({ currentTarget: { value: sheet } }) =>
              pick((settings) => fileSource(calculator, origin.file, { holds, sheet }, settings))
            }
          >
            {origin.sheets.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {origin?.notes.map((note) => (
        <p key={note.code} class="hint">
          {noteText(note)}
        </p>
      ))}
      <TaskStatus task={task} />
    </div>
  );
}
