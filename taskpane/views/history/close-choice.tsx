import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Rows } from "../../../src/common/cells.js";
import { attempt, TclError } from "../../../src/common/errors.js";
import { type CloseCandidate, closeCandidates } from "../../../src/market/history/choose-columns.js";
import { filledLines } from "../../../src/market/text/lines.js";
import type { Estimation } from "./estimation.js";
import { chosenClose } from "./form.js";

/** Enough to get past any titles, and few enough to read on the pane's own thread. */
const ROWS_SAMPLED = 300;

function candidatesIn(rows: Rows): CloseCandidate[] {
  const found = attempt(() => closeCandidates(filledLines(rows.slice(0, ROWS_SAMPLED))));
  return found instanceof TclError ? [] : found;
}

/** Offers the columns of a history that has several series, such as one for each ticker. */
export function CloseChoice({ estimation, rows }: { estimation: Estimation; rows: Rows }): VNode | null {
  const candidates = useMemo(() => candidatesIn(rows), [rows]);
  if (candidates.length < 2) return null;
  return (
    <label class="field">
      Column of closes
      <select
        value={chosenClose(estimation.value.choices.options) ?? ""}
        onChange={({ currentTarget }) => estimation.chooseClose(Number(currentTarget.value))}
      >
        <option value="">(not chosen)</option>
        {candidates.map(({ position, title }) => (
          <option value={position}>{title}</option>
        ))}
      </select>
    </label>
  );
}
