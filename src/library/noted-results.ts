/** The library's results that carry notes. Programs get each note twice: as a sentence, and with its code and severity. */
import { type Calibration as CoreCalibration, calibrate as calibrateCore } from "../calibration/calibrate.js";
import type { FitSettings } from "../calibration/settings.js";
import type { Rows } from "../common/cells.js";
import { type Note, noteText } from "../common/notes.js";
import { estimate as estimateCore } from "../estimation/estimate.js";
import type {
  Estimate as CoreEstimate,
  EstimateSettings,
  Sample as CoreSample,
} from "../estimation/estimator.js";
import type { History as CoreHistory, HistorySettings } from "../market/history/history.js";
import { readHistory as readHistoryCore } from "../market/history/read-history.js";
import type { Chain as CoreChain, Quote, QuoteSettings } from "../market/quotes/chain.js";
import { readQuotes as readQuotesCore } from "../market/quotes/read-quotes.js";
import type { Specification } from "../models/specification.js";

interface Noted {
  /** Whatever was assumed or deserves a warning, as a cell would show it. */
  readonly notes: readonly string[];
  /** The same notes, for a program to act on. Every result has them, but a value built by hand need not. */
  readonly codedNotes?: readonly Note[];
}

export interface Chain extends Omit<CoreChain, "notes">, Noted {}
export interface History extends Omit<CoreHistory, "notes">, Noted {}
export interface Calibration extends Omit<CoreCalibration, "notes">, Noted {}
export interface Estimate extends Omit<CoreEstimate, "notes">, Noted {}

export interface Sample extends CoreSample {
  readonly history: History;
}

function noted<T extends { readonly notes: readonly Note[] }>(result: T): Omit<T, "notes"> & Noted {
  return { ...result, notes: result.notes.map(noteText), codedNotes: result.notes };
}

/** Reads and cleans a table of option quotes. */
export function readQuotes(rows: Rows, settings: QuoteSettings = {}): Chain {
  return noted(readQuotesCore(rows, settings));
}

/** Reads a table of daily closes or returns. */
export function readHistory(rows: Rows, settings?: HistorySettings): History {
  return noted(readHistoryCore(rows, settings));
}

/** Fits a model to quotes that are sorted by date and maturity, as `readQuotes` gives them. */
export function calibrate(
  specification: Specification,
  quotes: readonly Quote[],
  settings?: FitSettings,
): Calibration {
  return noted(calibrateCore(specification, quotes, settings));
}

/** Fits a model to returns, by maximum likelihood. */
export function estimate(
  specification: Specification,
  sample: Sample,
  settings?: EstimateSettings,
): Estimate {
  return noted(estimateCore(specification, sample, settings));
}
