// Some calls are made in steps, so that their work is spread over the workers.

import { IN_PARTS, PARTS } from "../../src/risk/parts.js";
import { runComparison, type Runner } from "./comparison.js";
import { pack, unpack } from "./packing.js";
import { type FunctionName, isAnswer, type Outcome, type PlainCell } from "./protocol.js";

const BOOK_FUNCTIONS: readonly FunctionName[] = ["PORTFOLIO", "SCENARIO", "EXPLAIN"];

/** Numbers add up, a failure spoils its cell, and text is the same in every part. */
function sumOfCells(cell: PlainCell, other: PlainCell): PlainCell {
  return typeof cell !== "number" ? cell : typeof other === "number" ? cell + other : other;
}

function sumOfOutcomes(total: Outcome, part: Outcome): Outcome {
  if (!isAnswer(total)) return total;
  if (!isAnswer(part)) return part;
  const slices = total.slices.map((slice, n) => {
    const others = unpack(part.slices[n]);
    const rows = unpack(slice).map((row, i) => row.map((cell, j) => sumOfCells(cell, others[i][j])));
    return pack(rows, slice.width, (cell) => cell as Exclude<PlainCell, number>);
  });
  return { ...total, slices };
}

/** A quick book is answered at the first asking. A slow one asks to be run in parts: see src/risk/parts.ts. */
async function runBook(run: Runner, name: FunctionName, args: readonly unknown[]): Promise<Outcome> {
  const whole = await run("partOfBook", ["offered", name, ...args]);
  if (isAnswer(whole) || whole.message !== IN_PARTS) return whole;
  const parts = await Promise.all(
    Array.from({ length: PARTS }, (_, part) => run("partOfBook", [part, name, ...args])),
  );
  return parts.reduce(sumOfOutcomes);
}

/** `onFitted` hears how many of a comparison's models are done. */
export function runInSteps(
  run: Runner,
  name: FunctionName,
  args: readonly unknown[],
  onFitted?: (done: number, of: number) => void,
): Promise<Outcome> {
  if (name === "COMPARE") return runComparison(run, args, onFitted);
  return BOOK_FUNCTIONS.includes(name) ? runBook(run, name, args) : run(name, args);
}
