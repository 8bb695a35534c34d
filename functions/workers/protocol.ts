// What passes between the page and its workers. It is all plain data, since cloning loses an error's class.

import type { Progress } from "../../src/calibration/settings.js";
import type { ErrorCode } from "../../src/common/errors.js";
import type { Annotations } from "../../src/sheet/annotations.js";
import type { Work } from "./engine/work.js";

export type FunctionName = Exclude<keyof Work, "TclError">;

/** The JSON of `[name, ...arguments]`. Functions are pure, so this text is also the key to the answer. */
export type Request = string;

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export type PlainCell = number | string | Failure;

/** Some rows of plain cells, as packing.ts makes and reads them. */
export interface Slice {
  readonly width: number;
  /** The cells row by row, with NaN for each that is not a number. */
  readonly numbers: Float64Array;
  /** The JSON of the list of those other cells, in the same order. */
  readonly others: string;
}

/** A result's rows, and what the worksheet function said about them beside its cells. */
export interface Answer {
  readonly slices: readonly Slice[];
  readonly annotations: Annotations;
}

export type Outcome = Answer | Failure;

export const isAnswer = (outcome: Outcome): outcome is Answer => "slices" in outcome;

/** A cell as text. A failed cell gives its error code, as Excel shows it. */
export const cellText = (cell: PlainCell = ""): string =>
  typeof cell === "object" ? cell.code : String(cell);

/**
 * A worker's first message. The worker holds the named Web Lock for as long as it lives, so the page learns of
 * its death by waiting for that lock. It is null where the browser gives no locks.
 */
export interface Ready {
  readonly lock: string | null;
}

/** After `Ready`, a worker answers each list of requests with the list of their outcomes. A fit sends its progress meanwhile. */
export type WorkerMessage = Ready | Progress | Outcome[];
