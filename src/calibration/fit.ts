/** What a fit to quotes gives. */
import type { Note } from "../common/notes.js";
import type { Model } from "../models/model.js";
import type { Convergence } from "./fit-notes.js";
import { averagePricingError, ivRmse, type Repricing } from "./score.js";
import type { Uncertainty } from "./uncertainty.js";

export interface EventMove {
  /** A serial day. */
  readonly date: number;
  /** The root of the variance that the day adds. */
  readonly move: number;
}

export interface Fit extends Convergence {
  /** The fitted model, with the last date's state. */
  readonly model: Model;
  /** The model on each quote date, oldest first. */
  readonly modelsByDate: readonly Model[];
  readonly uncertainties: Readonly<Record<string, Uncertainty>>;
  /** The parameters that were fitted. */
  readonly free: readonly string[];
  readonly repricings: readonly Repricing[];
  readonly ivrmse: number;
  readonly ape: number;
  readonly notes: readonly Note[];
  /** For a -SMILE model: how many of its layer's rates are not 0, and its share of the at-the-money variance. */
  readonly layerRates?: number;
  readonly layerShare?: number;
  /** The implied move on each day of news. */
  readonly moves?: readonly EventMove[];
}

export function scored(repricings: readonly Repricing[]): Pick<Fit, "repricings" | "ivrmse" | "ape"> {
  return { repricings, ivrmse: ivRmse(repricings), ape: averagePricingError(repricings) };
}
