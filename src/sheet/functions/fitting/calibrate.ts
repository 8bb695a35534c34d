import { calibrate } from "../../../calibration/calibrate.js";
import type { Convergence } from "../../../calibration/fit-notes.js";
import type { FitSettings } from "../../../calibration/settings.js";
import type { Uncertainty } from "../../../calibration/uncertainty.js";
import { noAnswer } from "../../../common/errors.js";
import { noteText } from "../../../common/notes.js";
import type { Model } from "../../../models/model.js";
import { annotated, type Annotations, type Verdict } from "../../annotations.js";
import type { Argument, Result, ResultCell } from "../../arguments/argument.js";
import {
  chainFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
} from "../../arguments/fit-arguments.js";
import { blockOf, specificationFrom } from "../../arguments/model-argument.js";
import { CALIBRATE_OPTIONS } from "../../arguments/option-names.js";

export function verdictOf({ outcome }: Convergence): Verdict {
  return outcome === "converged" ? "converged" : "not converged";
}

/** A fitted model's three columns: its parameters with their standard errors, then figures, then notes. */
export function fittedBlock(
  model: Model,
  uncertainties: Readonly<Record<string, Uncertainty>>,
  figures: Readonly<Record<string, ResultCell>>,
  annotations: Required<Pick<Annotations, "verdict" | "notes">>,
): Result {
  const block = [
    ...blockOf(model).map(([name, value]) => [name, value, uncertainties[name as string] ?? ""]),
    ...Object.entries(figures).map(([name, value]) => [name, value, ""]),
    ...annotations.notes.map((note) => ["note", noteText(note), ""]),
  ];
  return annotated(block, annotations);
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
  const chain = chainFrom(inputs, chosen);
  const fit = calibrate(specification, chain.quotes, { ...settings, onProgress });
  const figures = {
    ivrmse: scoreCell(fit.ivrmse),
    ape: scoreCell(fit.ape),
    quotes: chain.quotes.length - fit.outliers.length,
    dropped: chain.dropped.length + fit.outliers.length,
    status: chain.doubt ? `not to be trusted: ${chain.doubt}` : fit.status,
  };
  return fittedBlock(fit.model, fit.uncertainties, figures, {
    verdict: chain.doubt ? "not to be trusted" : verdictOf(fit),
    notes: [...chain.notes, ...fit.notes],
  });
}

export function CALIBRATE(model: Argument, ...inputs: QuoteArguments): Result {
  return calibrateReportingTo(undefined, model, ...inputs);
}
