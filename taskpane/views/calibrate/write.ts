// Puts the Calibrate view's result in the workbook.

import { copyToNewSheet, placeOf, type TableSource } from "../../shared/inputs/table-source.js";
import type { Study } from "../../shared/results/study.js";
import type { Insertion } from "../../shared/services.js";
import { type CompactCall, fallbacksFor } from "../../shared/writing/fallbacks.js";
import { placeResult } from "../../shared/writing/placement.js";
import { type LiveCall, resultInsertion } from "../../shared/writing/result-insertion.js";
import { isOpenEnded } from "../../workbook/areas.js";
import type { Area } from "../../workbook/port.js";
import type { Calibration } from "./calibration.js";
import { compactQuotes } from "./compact-quotes.js";
import { formRead, modelTexts, type Terms } from "./form.js";
import { frozenSheet } from "./sheet/frozen-sheet.js";
import { liveSheet, ROWS_READ_CELL } from "./sheet/live-sheet.js";
import { roomAround } from "./sheet/quotes-room.js";

export type Output = "fit" | "ranking";

/** The result as a live formula if the quotes have an area, and otherwise as values. */
async function resultOf(
  { value: { choices, chain }, services }: Calibration,
  { fit, comparison, inputs }: Study,
  output: Output,
  { rows, area }: Pick<TableSource, "rows" | "area">,
  onNewSheet: boolean,
): Promise<Insertion> {
  const terms = inputs.slice(1) as unknown as Terms;
  const ranking = output === "ranking" ? comparison?.table : undefined;
  const name = ranking ? "COMPARE" : "CALIBRATE";
  const model = ranking ? modelTexts(choices).join("; ") : String(fit.model);
  const result = ranking ?? fit.block;
  const isWholeSheet = !ranking && choices.withGrid;

  const latest = fit.report.dates[fit.report.dates.length - 1];

  async function insertionOf(call?: LiveCall): Promise<Insertion> {
    if (!isWholeSheet) return resultInsertion(result, call);
    if (call) return liveSheet(result, latest, call);
    return frozenSheet(services.calculator, result, latest, rows, terms);
  }

  if (!area) return insertionOf();
  const read = isWholeSheet ? await roomAround(services.workbook, area, onNewSheet) : area;
  const isWide = formRead(choices) === "smile" && chain?.reading?.isListed === true;
  const compactCalls = (): Promise<CompactCall[]> =>
    compactQuotes(services.calculator, model, rows, terms, latest, isWide);
  const reading = async (quotes: Area): Promise<Insertion> => ({
    ...(await insertionOf({ name, args: [model, quotes, ...terms] })),
    fallbacks: () => fallbacksFor(services, { name, result, data: "quotes", compactCalls, insertionOf }),
  });
  if (!isWholeSheet || !isOpenEnded(read)) return reading(read);
  const remark = `This Excel lacks TRIMRANGE, so the sheet reads only ${placeOf(area)}. For a larger chain, write the fit again.`;
  return {
    ...(await reading(read)),
    forOlderExcel: { witness: ROWS_READ_CELL, insertion: await reading(area), remark },
  };
}

/** A formula needs its quotes in the workbook, and adding their sheet moves the selection. */
export function needsNewSheet({ value: { choices, source } }: Calibration): boolean {
  return choices.live && source?.area === undefined;
}

export async function writeResult(calibration: Calibration, output: Output): Promise<void> {
  const { services } = calibration;
  const { workbook } = services;
  const { source, study, choices } = calibration.value;
  if (!source || !study) return;
  const onNewSheet = choices.onNewSheet || needsNewSheet(calibration);
  const quotes = needsNewSheet(calibration) ? await copyToNewSheet(workbook, source, "Quotes") : source.area;
  if (calibration.value.study !== study)
    throw new Error("The choices changed meanwhile, so the result was not written.");
  calibration.update({ source: { ...source, area: quotes } });

  const insertion = await resultOf(
    calibration,
    study,
    output,
    {
      ...source,
      area: choices.live ? quotes : undefined,
    },
    onNewSheet,
  );
  await placeResult(services, insertion, {
    what: output,
    newSheet: onNewSheet ? (output === "fit" ? "Fit" : "Ranking") : undefined,
    inputs: { quotes },
  });
}
