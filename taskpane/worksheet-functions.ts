// Calling a worksheet function as a cell would, in the shared workers.

import type { Calculator, Lane } from "../functions/calculator.js";
import { runComparison, type Runner } from "../functions/comparison.js";
import type { FunctionName, PlainCell } from "../functions/protocol.js";
import { encodeRequest } from "../functions/request.js";
import type { Rows } from "../src/common/cells.js";
import { CellError } from "./workbook/cell-error.js";

/** Rejects with a CellError if the whole call fails. */
export type Call = (name: FunctionName, args: readonly unknown[], signal: AbortSignal) => Promise<Rows>;

const FITS: readonly string[] = ["CALIBRATE", "COMPARE", "ESTIMATE", "FILTER", "FIT", "QUOTES"];

export function callsTo(calculator: Calculator): Call {
  return async (name, args, signal) => {
    const lane: Lane = FITS.includes(name) ? "long" : "quick";
    const run: Runner = async (step, stepArgs) =>
      calculator.run(await encodeRequest(step, stepArgs), lane, signal);
    const outcome = await (name === "COMPARE" ? runComparison(run, args) : run(name, args));
    if (!Array.isArray(outcome)) throw new CellError(outcome.code, outcome.message);
    return outcome
      .flatMap((slice) => JSON.parse(slice) as PlainCell[][])
      .map((row) =>
        row.map((cell) => (typeof cell === "object" ? new CellError(cell.code, cell.message) : cell)),
      );
  };
}
