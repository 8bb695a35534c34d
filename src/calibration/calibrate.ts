/** Fits a model to quotes, and reports how far the result can be trusted. */
import type { Quote } from "../market/quotes/chain.js";
import type { Specification } from "../models/specification.js";
import { fitModel } from "./fit-model.js";
import type { Fit } from "./fit.js";
import { largeErrorNotes } from "./review/large-error.js";
import { negativeVarianceNotes } from "./review/negative-variance.js";
import { outlierNotes } from "./review/outlier-notes.js";
import { type Outlier, splitOutliers } from "./review/outliers.js";
import { layerNotes, screenNotes } from "./review/spread.js";
import { varianceSwapNotes } from "./review/variance-swap.js";
import { type Verdict, verdictOf } from "./review/verdict.js";
import { byDate } from "./search/sample.js";
import type { FitSettings } from "./settings.js";
import { extrapolationNotes } from "./term/extrapolation.js";

export interface Calibration extends Fit {
  /** The quotes that were left out as gross outliers. Every fit has the list, but a value built by hand need not. */
  readonly outliers?: readonly Outlier[];
  /** Every fit has one too. It knows nothing of how the quotes were read, which CALIBRATE's does. */
  readonly verdict?: Verdict;
}

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. */
export function calibrate(
  specification: Specification,
  quotes: readonly Quote[],
  settings: FitSettings = {},
): Required<Pick<Calibration, "outliers" | "verdict">> & Calibration {
  const { kept, outliers } = splitOutliers(quotes, settings.outliers);
  const fit = fitModel(specification, kept, settings);
  const notes = [
    ...outlierNotes(outliers),
    ...fit.notes,
    ...largeErrorNotes(fit.model.type, fit.repricings, settings),
    ...layerNotes(fit, settings),
    ...screenNotes(fit, settings),
    ...(fit.layerShare === undefined ? extrapolationNotes(fit.model) : []),
    ...varianceSwapNotes(fit.model, byDate(kept).at(-1)!, settings),
    ...negativeVarianceNotes(fit.model),
  ];
  return { ...fit, outliers, notes, verdict: verdictOf({ ...fit, notes }) };
}
