// The boundary with Excel's runtime: invocations come in, and cells and Excel's own errors go out.

import { namesExotic } from "../../src/market/terms/words.js";
import { type Lane, MAY_BE_REPEATED } from "../workers/calculator.js";
import type { Runner } from "../workers/comparison.js";
import { errorLog } from "../workers/error-log.js";
import { calculator } from "../workers/page-calculator.js";
import { type FunctionName, isAnswer, type Outcome } from "../workers/protocol.js";
import { broadcastSize, encodeRequest } from "../workers/request.js";
import { runInSteps } from "../workers/steps.js";
import { type ExcelCell, excelError, excelResult } from "./cells.js";

/** A call with more cells than this would hold up the small calls behind it. */
const LARGEST_QUICK_CALL = 5_000;

/** Answers a call whose cost follows the size of its ranges. `received` is all that Excel passed. */
export function calculate(name: FunctionName, received: ArrayLike<unknown>): Promise<ExcelCell[][]> {
  return answer(name, received, broadcastSize(Array.from(received)) > LARGEST_QUICK_CALL ? "long" : "quick");
}

/** Answers a call that may take seconds, however small its ranges. */
export function fit(name: FunctionName, received: ArrayLike<unknown>): Promise<ExcelCell[][]> {
  return answer(name, received, "long");
}

/** Answers a call that is slow only if `contracts`, its types or its positions, hold an American or an exotic. */
export function calculateContracts(
  name: FunctionName,
  received: ArrayLike<unknown>,
  contracts: unknown,
): Promise<ExcelCell[][]> {
  return (namesExotic(contracts) ? fit : calculate)(name, received);
}

/** A repeating parameter's values. When left out it may be null, empty, or a single null. */
export function repeated(values: unknown[][][] | null | undefined): unknown[] {
  return values?.flat(2).some((cell) => cell !== null) ? values : [];
}

async function answer(name: FunctionName, received: ArrayLike<unknown>, lane: Lane): Promise<ExcelCell[][]> {
  // Excel always passes the invocation last. If it has cached the metadata of an older version, with fewer
  // parameters, that is not the position at which the function declares it.
  const args = Array.from(received);
  const invocation = args.pop() as CustomFunctions.CancelableInvocation;
  const cancellation = new AbortController();
  invocation.onCanceled = () => cancellation.abort(MAY_BE_REPEATED);
  const { signal } = cancellation;
  const run: Runner = async (step, stepArgs) => {
    const request = await encodeRequest(step, stepArgs);
    if (lane === "long" && isPreview(invocation) && !calculator.hasAnswered(request)) {
      return { code: "#N/A", message: `TCL.${name} is calculated once you enter the formula.` };
    }
    return calculator.run(request, lane, signal);
  };
  let rows: ExcelCell[][] = [];
  // A result that this Excel cannot take is a failure like any other, and the log must hear of it.
  const deliver = async (outcome: Outcome): Promise<Outcome> => {
    const result = isAnswer(outcome) ? await excelResult(outcome) : outcome;
    if (!Array.isArray(result)) return result;
    rows = result;
    return outcome;
  };
  try {
    const pending = runInSteps(run, name, args).then(deliver);
    // Cached metadata may not ask for the address, and a preview is not what the cell holds.
    const address = isPreview(invocation) ? undefined : invocation.address;
    const outcome = await (address
      ? errorLog.record({ address, functionName: name, args, signal }, pending)
      : pending);
    if (!isAnswer(outcome)) throw excelError(outcome);
    return rows;
  } finally {
    // office.js holds on to a finished invocation. Replacing the handler lets the call's ranges be freed.
    invocation.onCanceled = ignore;
  }
}

function ignore(): void {}

/** Microsoft documents the flag as a boolean and types it as a string. */
function isPreview(invocation: CustomFunctions.Invocation): boolean {
  return String(invocation.isInValuePreview) === "true";
}
