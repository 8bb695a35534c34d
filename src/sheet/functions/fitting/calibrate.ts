import { calibrate } from "../../../calibration/calibrate.js";
import type { Convergence } from "../../../calibration/fit-notes.js";
import { verdictOf } from "../../../calibration/review/verdict.js";
import type { FitSettings } from "../../../calibration/settings.js";
import { fitStatistics } from "../../../calibration/statistics.js";
import type { Uncertainty } from "../../../calibration/uncertainty.js";
import { isoDate } from "../../../common/calendar.js";
import { noAnswer } from "../../../common/errors.js";
import { noteText } from "../../../common/notes.js";
import type { Model } from "../../../models/model.js";
import { isSmile } from "../../../models/schedule/scheduled-model.js";
import { annotated, type Annotations, type Status } from "../../annotations.js";
import type { Argument, Result, ResultCell } from "../../arguments/argument.js";
import {
  chainFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
} from "../../arguments/fit-arguments.js";
import { parameterRows, specificationFrom } from "../../arguments/model-argument.js";
import { CALIBRATE_OPTIONS } from "../../arguments/option-names.js";

export function statusOf({ outcome }: Convergence): Status {
  return outcome === "converged" ? "converged" : "not converged";
}

/** A fitted model's three columns: its parameters with their standard errors, then figures, then notes. */
export function fittedBlock(
  model: Model,
  uncertainties: Readonly<Record<string, Uncertainty>>,
  figures: Readonly<Record<string, ResultCell | undefined>>,
  annotations: Annotations & Required<Pick<Annotations, "status" | "notes">>,
): Result {
  const { verdict, notes } = annotations;
  const block = [
    ...parameterRows(model).map(([name, value]) => [name, value, uncertainties[name as string] ?? ""]),
    ...Object.entries(figures).flatMap(([name, value]) => (value === undefined ? [] : [[name, value, ""]])),
    ...(verdict ? [["verdict", verdict.grade, verdict.reason]] : []),
    ...notes.map((note) => ["note", noteText(note), ""]),
  ];
  const row = block.findIndex(([name]) => name === "date");
  return annotated(block, row < 0 ? annotations : { ...annotations, dates: [{ row, column: 1 }] });
}

/** A fit's error as a cell. The score is NaN where the model could not price one of the quotes. */
export function scoreCell(score: number): ResultCell {
  return Number.isFinite(score)
    ? score
    : noAnswer(
        "quotes: the model's price or vol cannot be computed to tolerance for every quote. Leave out the far strikes, as screen=on does.",
      );
}

/** CALIBRATE, for a caller that wants to hear how the fit is going. */
export function calibrateReportingTo(
  onProgress: FitSettings["onProgress"],
  model: Argument,
  ...inputs: QuoteArguments
): Result {
  const specification = specificationFrom(model);
  const chosen = optionsAmong(inputs, CALIBRATE_OPTIONS);
  const settings = fitSettingsFrom(specification.type, chosen);
  const chain = chainFrom(inputs, chosen, isSmile(specification.type));
  const fit = calibrate(specification, chain.quotes, {
    ...settings,
    screenedOut: chain.screenedOut,
    onProgress,
  });
  const figures = {
    ivrmse: scoreCell(fit.ivrmse),
    ape: scoreCell(fit.ape),
    quotes: fit.repricings.length,
    dropped: chain.dropped.length + chain.quotes.length - fit.repricings.length,
    status: chain.doubt ? `not to be trusted: ${chain.doubt}` : fit.status,
    insideSpread: fitStatistics(fit.repricings).insideSpread,
    layerShare: fit.layerShare === undefined ? undefined : scoreCell(fit.layerShare),
    date: fit.model.type.scheduled?.date,
    ...Object.fromEntries(fit.moves?.map(({ date, move }) => [`move@${isoDate(date)}`, move]) ?? []),
  };
  return fittedBlock(fit.model, fit.uncertainties, figures, {
    status: chain.doubt ? "not to be trusted" : statusOf(fit),
    verdict: verdictOf(fit, chain),
    notes: [...chain.notes, ...fit.notes],
  });
}

export function CALIBRATE(model: Argument, ...inputs: QuoteArguments): Result {
  return calibrateReportingTo(undefined, model, ...inputs);
}
