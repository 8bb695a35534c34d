// The one sanitiser. Excel shows a NaN inside an array as 0, and drops the message of an ordinary Error.

import { TclError } from "../src/common/errors.js";
import type { Result } from "../src/sheet/index.js";
import type { Failure, Outcome, PlainCell } from "./protocol.js";

const NOT_FINITE: Failure = {
  code: "#N/A",
  message: "The result is not a finite number. Try less extreme inputs.",
};

/** What `work` gives or throws, as a plain rectangle of finite numbers, text and failures, or as one failure. */
export async function outcomeOf(work: () => Result | Promise<Result>): Promise<Outcome> {
  try {
    return rectangle(await work());
  } catch (error) {
    return failureOf(error);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof TclError) return { code: error.code, message: error.message };
  return {
    code: "#N/A",
    message: `TCL met a fault of its own. Please report this formula. (${String(error)})`,
  };
}

function rectangle(rows: Result): Outcome {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width === 0) return [[""]];
  const plain = rows.map((row) => Array.from({ length: width }, (_, column) => plainCell(row[column])));
  // Excel is only known to show the message of an error that is the whole result.
  const [[first]] = plain;
  return plain.length === 1 && width === 1 && typeof first === "object" ? first : plain;
}

function plainCell(cell: Result[number][number] | undefined): PlainCell {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : NOT_FINITE;
  if (typeof cell === "string") return cell;
  return cell === undefined ? "" : failureOf(cell);
}
