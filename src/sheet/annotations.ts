/**
 * What a result means, beyond what its cells show. The cells' layout is a released contract, so this travels
 * beside them, and the task pane reads it instead of parsing their text.
 */
import type { Verdict } from "../calibration/review/verdict.js";
import type { Note } from "../common/notes.js";
import type { Result } from "./arguments/argument.js";

/** What a fit's `status` row comes to. */
export type Status = "converged" | "not converged" | "not to be trusted";

/** A cell of a result, or a run of cells down from it. Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  /** 1 unless given. */
  readonly height?: number;
}

export interface Annotations {
  readonly status?: Status;
  /** Whether to trade on a fit to quotes. */
  readonly verdict?: Verdict;
  /** The result's notes, in their order. A block also shows them as rows, but a table has no place for them. */
  readonly notes?: readonly Note[];
  /** Where numbers are serial days, which Excel is asked to show as dates. */
  readonly dates?: readonly Area[];
}

const annotations = new WeakMap<Result, Annotations>();

export function annotated(result: Result, more: Annotations): Result {
  annotations.set(result, { ...annotationsOf(result), ...more });
  return result;
}

export function annotationsOf(result: Result): Annotations {
  return annotations.get(result) ?? {};
}
