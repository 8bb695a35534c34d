// A fit or a comparison, with all that the pane shows of it.

import type { Calculator } from "../../../functions/workers/calculator.js";
import { call, callAnnotated, callForReport, type CallSettings } from "../../../functions/workers/call.js";
import { cellText } from "../../../functions/workers/protocol.js";
import type { Score } from "../../../src/calibration/compare.js";
import type { ChainReport } from "../../../src/reports/chain-report.js";
import type { FitReport } from "../../../src/reports/fit-report.js";
import { formOf } from "../../../src/reports/model-forms.js";
import type { ScoreOrFailure } from "../../../src/sheet/functions/fitting/compare.js";
import type { Area } from "../../workbook/port.js";
import { asPassed, nameOf } from "../inputs/arguments.js";
import type { Block, FittedBlock } from "./block.js";

export interface Fit extends FittedBlock {
  /** CALIBRATE's first argument. */
  readonly model: unknown;
  readonly report: FitReport;
}

export interface Comparison {
  /** COMPARE's result. */
  readonly table: Block;
  /** Best first. One that could not be fitted has a message in place of a score. */
  readonly contestants: readonly { readonly model: string; readonly entry: ScoreOrFailure }[];
}

/** A calibration, or a comparison together with the fit of one of its models. */
export interface Study {
  /** Where the quotes or the formula are. */
  readonly origin: string;
  /** The quotes' cells. Absent for a file, or for quotes that a formula gives in place. */
  readonly quotesArea?: Area;
  /** The arguments after the model: quotes, spot, rate, dividend, options. */
  readonly inputs: readonly unknown[];
  readonly comparison?: Comparison;
  /** Of a comparison, the model being inspected. */
  readonly fit: Fit;
}

/** How many arguments follow the model. Those left out are still passed, as Excel passes them. */
const INPUT_COUNT = 5;

const allPassed = (model: unknown, inputs: readonly unknown[]): unknown[] =>
  [model, ...Array.from({ length: INPUT_COUNT }, (_, i) => inputs[i])].map(asPassed);

export const isScore = (entry: ScoreOrFailure): entry is Score => "ivrmse" in entry;

export async function fitModel(
  calculator: Calculator,
  model: unknown,
  inputs: readonly unknown[],
  settings: CallSettings,
): Promise<Fit> {
  const { rows: block, annotations } = await callAnnotated(
    calculator,
    "CALIBRATE",
    allPassed(model, inputs),
    settings,
  );
  settings.onProgress?.({ fraction: 1, stage: "Preparing the charts" });
  const report = await callForReport<FitReport>(calculator, "fitReport", allPassed(block, inputs), settings);
  return { model, block, annotations, report };
}

async function compareModels(
  calculator: Calculator,
  models: unknown,
  inputs: readonly unknown[],
  settings: CallSettings,
): Promise<Comparison> {
  const args = allPassed(models, inputs);
  // Beside a ranking out of sample, the charts of a fit to every date would mislead.
  if (/\b(holdout|view)\b/i.test(String(inputs.at(INPUT_COUNT - 1))))
    throw new Error(
      "The pane cannot show a comparison with holdout= or view=. TCL.COMPARE gives it in the sheet.",
    );
  const table = await call(calculator, "COMPARE", args, settings);
  // The table does not say which text gave which row. COMPARE's own steps do, and are now in the cache.
  const contestants = [];
  for (const [model] of await call(calculator, "planComparison", args, settings)) {
    const entry = await callForReport<ScoreOrFailure>(
      calculator,
      "enterComparison",
      [model, ...args.slice(1)],
      settings,
    );
    contestants.push({ model: cellText(model), entry });
  }
  const errorOf = (entry: ScoreOrFailure): number => (isScore(entry) ? entry.ivrmse : Number.MAX_VALUE);
  return { table, contestants: contestants.sort((a, b) => errorOf(a.entry) - errorOf(b.entry)) };
}

/** Options may be text or a range. */
function withClause(options: unknown, clause: string): unknown {
  if (!Array.isArray(options)) return [options, clause].filter(Boolean).join("; ");
  const rows = options as unknown[][];
  return [...rows, rows[0].map((_, column) => (column === 0 ? clause : ""))];
}

/** Fitted alone, a -SMILE model widens a listed chain's screen. These inputs hold it to the quotes it was ranked on. */
async function inputsRanked(
  calculator: Calculator,
  { contestants }: Comparison,
  inputs: readonly unknown[],
  settings: CallSettings,
): Promise<readonly unknown[]> {
  if (!contestants.some(({ model }) => formOf(nameOf(model)) === "smile")) return inputs;
  const { reading } = await callForReport<ChainReport>(
    calculator,
    "chainReport",
    allPassed("plain", inputs),
    settings,
  );
  const [quotes, spot, rate, dividend, options] = inputs;
  return reading?.isListed ? [quotes, spot, rate, dividend, withClause(options, "screen=on")] : inputs;
}

/** Runs a worksheet call. Of a comparison it also inspects the best model. */
export async function studyOf(
  calculator: Calculator,
  place: Pick<Study, "origin" | "quotesArea">,
  name: "CALIBRATE" | "COMPARE",
  [model, ...given]: readonly unknown[],
  settings: CallSettings,
): Promise<Study> {
  const comparison = name === "COMPARE" ? await compareModels(calculator, model, given, settings) : undefined;
  const inputs = comparison ? await inputsRanked(calculator, comparison, given, settings) : given;
  const fit = await fitModel(calculator, comparison?.contestants[0].model ?? model, inputs, settings);
  return { ...place, inputs, comparison, fit };
}
