import type { VNode } from "preact";
import { cellText } from "../../../functions/workers/protocol.js";
import { type Note, noteText } from "../../../src/common/notes.js";
import { Disclosure } from "../../ui/disclosure.js";
import { MessageBar } from "../../ui/message-bar.js";
import { cellIn, type FittedBlock } from "./block.js";

const isWarning = (note: Note): boolean => note.severity === "warning";

export function Warnings({ notes = [] }: { notes?: readonly Note[] }): VNode {
  return (
    <>
      {notes.filter(isWarning).map((note) => (
        <MessageBar kind="warning">{noteText(note)}</MessageBar>
      ))}
    </>
  );
}

/** Every reason to doubt a fitted block: its status unless it converged, then its warnings. */
export function Doubts({
  noun,
  fitted: { block, annotations },
}: {
  noun: "fit" | "estimate";
  fitted: FittedBlock;
}): VNode {
  return (
    <>
      {annotations.status !== "converged" && (
        <MessageBar kind="error">
          This {noun} is {cellText(cellIn(block, "status"))}.
        </MessageBar>
      )}
      <Warnings notes={annotations.notes} />
    </>
  );
}

/** The notes that are not warnings. */
export function Assumptions({ notes = [] }: { notes?: readonly Note[] }): VNode | null {
  const assumed = notes.filter((note) => !isWarning(note)).map(noteText);
  if (assumed.length === 0) return null;
  return (
    <Disclosure summary={`Notes (${assumed.length})`}>
      <ul class="notes">
        {assumed.map((note) => (
          <li>{note}</li>
        ))}
      </ul>
    </Disclosure>
  );
}
