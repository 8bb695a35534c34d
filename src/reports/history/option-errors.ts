/** An estimate's option errors from its filtered state, as the pane draws them. */
import type { Progress } from "../../calibration/settings.js";
import { ivRmse, type Repricing } from "../../calibration/score.js";
import type { Note } from "../../common/notes.js";
import { pricingDay } from "../../estimation/estimator.js";
import { repriceFromReturns, type ScoredDate } from "../../estimation/filtered-state.js";
import type { Argument } from "../../sheet/arguments/argument.js";
import { chainFrom, refuseIfDoubted } from "../../sheet/arguments/fit-arguments.js";
import { modelFrom } from "../../sheet/arguments/model-argument.js";
import { ESTIMATE_OPTIONS } from "../../sheet/arguments/option-names.js";
import { Options } from "../../sheet/arguments/options.js";
import { filterSettingsFrom, sampleFrom } from "../../sheet/functions/fitting/returns.js";
import { type Buckets, bucketsOf, type Plotted, plotted } from "../fit-report.js";

/** The errors on some of the quote dates. */
export interface PeriodErrors {
  readonly byDate: readonly (readonly [date: number, ivrmse: Plotted])[];
  readonly quotes: number;
  readonly ivrmse: Plotted;
  readonly buckets: Buckets;
}

/** A period with no quotes is absent. */
export interface OptionErrors {
  readonly inSample?: PeriodErrors;
  /** The dates after the last day that the estimate saw. */
  readonly holdout?: PeriodErrors;
  readonly notes: readonly Note[];
}

function errorsOn(dates: readonly ScoredDate[]): PeriodErrors | undefined {
  if (dates.length === 0) return undefined;
  const all: Repricing[] = dates.flatMap(({ repricings }) => repricings);
  return {
    byDate: dates.map(({ date, repricings }) => [date, plotted(ivRmse(repricings))]),
    quotes: all.length,
    ivrmse: plotted(ivRmse(all)),
    buckets: bucketsOf(all),
  };
}

/** `block` is the result of ESTIMATE for the next three arguments. The filter runs on past its last day. */
export function optionErrors(
  [block, history, rate, options, quotes]: readonly Argument[],
  onProgress?: (progress: Progress) => void,
): OptionErrors {
  const chosen = new Options(options, ESTIMATE_OPTIONS);
  const sample = sampleFrom(history, rate, chosen, true);
  const { dates, notes } = repriceFromReturns(
    modelFrom(block),
    { ...sample, end: sample.history.dates.length },
    refuseIfDoubted(chainFrom([quotes, null, rate], chosen)).quotes.map((quote) => ({
      ...quote,
      // An estimate takes an undated quote to be of its own last day, not the history's.
      date: quote.date ?? sample.history.dates[sample.end - 1],
    })),
    filterSettingsFrom(chosen, onProgress),
  );
  const isInSample = ({ date }: ScoredDate): boolean => pricingDay(sample, Math.floor(date)) !== undefined;
  return {
    inSample: errorsOn(dates.filter(isInSample)),
    holdout: errorsOn(dates.filter((each) => !isInSample(each))),
    notes,
  };
}
