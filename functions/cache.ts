import type { Outcome, Request } from "./protocol.js";

// Rough sizes in memory.
const ENTRY_BYTES = 200;
const ROW_BYTES = 32;
const CELL_BYTES = 16;
const FAILURE_BYTES = 200;

/** Outcomes by request, within a budget of memory. The least recently used leave first. */
export class OutcomeCache {
  private readonly entries = new Map<Request, { outcome: Outcome; bytes: number }>();
  private bytes = 0;

  constructor(private readonly budgetBytes: number) {}

  get(request: Request): Outcome | undefined {
    const entry = this.entries.get(request);
    if (entry === undefined) return undefined;
    this.entries.delete(request);
    this.entries.set(request, entry);
    return entry.outcome;
  }

  add(request: Request, outcome: Outcome): void {
    const bytes = ENTRY_BYTES + request.length + bytesOf(outcome);
    if (bytes > this.budgetBytes || this.entries.has(request)) return;
    this.entries.set(request, { outcome, bytes });
    this.bytes += bytes;
    for (const [oldest, entry] of this.entries) {
      if (this.bytes <= this.budgetBytes) break;
      this.entries.delete(oldest);
      this.bytes -= entry.bytes;
    }
  }
}

function bytesOf(outcome: Outcome): number {
  if (!Array.isArray(outcome)) return FAILURE_BYTES;
  let bytes = ROW_BYTES * outcome.length;
  for (const row of outcome) {
    for (const cell of row) bytes += typeof cell === "object" ? FAILURE_BYTES : CELL_BYTES;
  }
  return bytes;
}
