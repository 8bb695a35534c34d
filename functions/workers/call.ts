// Calls a worksheet function from the page, in a worker, and gives its rows.

import type { Progress } from "../../src/calibration/settings.js";
import { TclError } from "../../src/common/errors.js";
import type { Annotations } from "../../src/sheet/annotations.js";
import type { Calculator, Lane } from "./calculator.js";
import type { Runner } from "./comparison.js";
import { unpack } from "./packing.js";
import { cellText, type FunctionName, isAnswer, type PlainCell } from "./protocol.js";
import { encodeRequest } from "./request.js";
import { mapYielding } from "./slices.js";
import { runInSteps } from "./steps.js";

export interface CallSettings {
  /** "quick" unless given. Anything that may take a second belongs in "long". */
  readonly lane?: Lane;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface AnnotatedRows {
  readonly rows: PlainCell[][];
  readonly annotations: Annotations;
}

/** A failed or cancelled call rejects with a `TclError`; a failed cell is a `Failure`. */
export async function callAnnotated(
  calculator: Calculator,
  name: FunctionName,
  args: readonly unknown[],
  { lane = "quick", signal = new AbortController().signal, onProgress }: CallSettings = {},
): Promise<AnnotatedRows> {
  // A comparison's progress is its count of models, and not that of each model's fit.
  const onStepProgress = name === "COMPARE" ? undefined : onProgress;
  const run: Runner = async (step, stepArgs) =>
    calculator.run(await encodeRequest(step, stepArgs), lane, signal, onStepProgress);
  const onFitted = (done: number, of: number): void =>
    onProgress?.({ fraction: done / of, stage: `Fitted ${done} of ${of} models` });
  const outcome = await runInSteps(run, name, args, onFitted);
  if (!isAnswer(outcome)) throw new TclError(outcome.code, outcome.message);
  const slices = await mapYielding(outcome.slices, unpack);
  return { rows: slices.flat(), annotations: outcome.annotations };
}

/** As `callAnnotated`, for a caller that needs only the cells. */
export async function call(...args: Parameters<typeof callAnnotated>): Promise<PlainCell[][]> {
  return (await callAnnotated(...args)).rows;
}

/** Calls for one of the pane's reports, which a worker returns as a single cell of JSON. */
export async function callForReport<Report>(...args: Parameters<typeof call>): Promise<Report> {
  const [[json]] = await call(...args);
  return JSON.parse(cellText(json)) as Report;
}
