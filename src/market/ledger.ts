import { groupBy } from "../common/groups.js";
import { info, type Note, warning } from "../common/notes.js";
import type { DroppedQuote } from "./quotes/chain.js";

type Droppable = Omit<DroppedQuote, "reason">;

/** "1 row", "1,200 rows". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

/** Why a quote cannot be used. The reader looks at the code, and the user is shown the reason. */
export interface Fault {
  readonly code: string;
  readonly reason: string;
}

export function fault(code: string, reason: string): Fault {
  return { code, reason };
}

/** A reason not to trust a fit. The phrase goes into the fit's status, and the text has the evidence and the mend. */
export interface Doubt {
  readonly code: string;
  readonly phrase: string;
  readonly text: string;
}

/** A doubt whose text opens with its phrase. */
export function doubt(code: string, phrase: string, evidenceAndMend: string): Doubt {
  return { code, phrase, text: `${phrase}: ${evidenceAndMend}` };
}

/** The record that every stage of reading adds to: what it assumed, and which rows it left out. */
export class Ledger {
  dropped: DroppedQuote[] = [];
  notes: Note[] = [];
  readonly doubts: Doubt[] = [];
  /** How many quotes were dropped for each code of fault. */
  readonly faultCounts = new Map<string, number>();

  /** Adds a note, unless the very same one is already there. */
  note(note: Note): void {
    if (!this.notes.some(({ code, text }) => code === note.code && text === note.text)) this.notes.push(note);
  }

  /** Says what was assumed or done. */
  info(code: string, text: string): void {
    this.note(info(code, text));
  }

  /** Says that the numbers may be wrong. */
  warn(code: string, text: string): void {
    this.note(warning(code, text));
  }

  /** Takes back the notes with this code, when a later stage finds that they no longer hold. */
  withdraw(code: string): void {
    this.notes = this.notes.filter((note) => note.code !== code);
  }

  /** Marks the chain as one whose fit should not be trusted. The first phrase goes into the fit's status. */
  distrust(code: string, phrase: string, text: string): void {
    this.doubts.push({ code, phrase, text });
  }

  /** Keeps the rows already dropped in step with a change of units. */
  divideStrikes(divisor: number): void {
    this.dropped = this.dropped.map((quote) => ({
      ...quote,
      strike: quote.strike && quote.strike / divisor,
    }));
  }

  drop({ row, maturity, strike, type }: Droppable, { code, reason }: Fault): void {
    this.dropped.push({ row, maturity, strike, type, reason });
    this.faultCounts.set(code, (this.faultCounts.get(code) ?? 0) + 1);
  }

  /** Converts each item, and drops those for which `convert` gives a fault instead. */
  convertOrDrop<T extends Droppable, U extends object>(
    items: readonly T[],
    convert: (item: T) => U | Fault,
  ): U[] {
    const kept: U[] = [];
    for (const item of items) {
      const result = convert(item);
      if ("reason" in result) this.drop(item, result);
      else kept.push(result);
    }
    return kept;
  }

  /** Drops each item in which `faultOf` finds a fault, and returns the others. */
  dropFaulty<T extends Droppable>(items: readonly T[], faultOf: (item: T) => Fault | undefined): T[] {
    return this.convertOrDrop(items, (item) => faultOf(item) ?? item);
  }

  /** The commonest reasons with their counts, in at most `room` characters. */
  summary(room: number): string {
    const groups = groupBy(this.dropped, ({ reason }) => reason);
    const parts = groups
      .sort((a, b) => b.length - a.length || (a[0].reason < b[0].reason ? -1 : 1))
      .map((group) => `${group[0].reason} (${group.length.toLocaleString("en-US")})`);
    const others = "; and others";
    if (parts.join("; ").length <= room) return parts.join("; ");
    while (parts.length > 1 && parts.join("; ").length + others.length > room) parts.pop();
    return parts.join("; ") + (parts.length < groups.length ? others : "");
  }
}
