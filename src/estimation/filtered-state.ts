/**
 * Options priced from the state that the returns imply, with nothing refitted (Ornthanalai 2008, tables 4 to 6;
 * Fallahgoul, Hugonnier and Mancini 2021, table 6).
 */
import { reprice, type Repricing } from "../calibration/score.js";
import { isoDate } from "../common/calendar.js";
import { info, type Note } from "../common/notes.js";
import type { Quote } from "../market/quotes/chain.js";
import { measureChangeOf, riskNeutralOf } from "../models/measure.js";
import type { Model } from "../models/model.js";
import { estimatorOf, physicalFormOf } from "./estimate.js";
import type { FilterSettings, Sample } from "./estimator.js";
import { quoteDays } from "./quote-days.js";

/** One date's quotes, and the risk-neutral model that holds the state after that day's close. */
export interface FilteredDate {
  readonly date: number;
  readonly model: Model;
  readonly quotes: readonly Quote[];
}

export interface FilteredDates<Each extends FilteredDate = FilteredDate> {
  /** Oldest first. A date for which the returns give no state is left out, with a warning. */
  readonly dates: readonly Each[];
  readonly notes: readonly Note[];
}

export interface ScoredDate extends FilteredDate {
  readonly repricings: readonly Repricing[];
}

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. Those with no date are of the sample's last day. */
export function filteredDates(
  model: Model,
  sample: Sample,
  quotes: readonly Quote[],
  settings: FilterSettings = {},
): FilteredDates {
  // These refuse a model that has no filter, or no risk-neutral form, before any work is done.
  physicalFormOf(model.type);
  measureChangeOf(model);
  const { days: placed, notes } = quoteDays(quotes, sample);
  const upTo = (day: number): Sample => ({ ...sample, end: sample.first + day + 1 });
  const days = placed.map(({ day }) => day);
  // Only what had closed by the first quote date may be used to fit a filter.
  const [whole, known] = [Math.max(...days), Math.min(...days)].map(upTo);
  const after = estimatorOf(model.type, settings).valuesAfter?.(model, whole, settings, known);
  const filtered = info(
    "state-filtered",
    `Each date's state was filtered from the returns of ${isoDate(sample.history.dates[sample.first])} up to its close, at an interest rate of ${sample.rate}. Nothing was refitted.`,
  );
  return {
    dates: placed.map(({ date, day, quotes: group }) => ({
      date,
      quotes: group.map((quote) => ({ ...quote, date })),
      model: riskNeutralOf({ type: model.type, values: after?.(day) ?? model.values }),
    })),
    notes: [...notes, filtered],
  };
}

/** A physical model's price and implied vol for each quote, from the returns up to the close of the quote's date. */
export function repriceFromReturns(
  model: Model,
  sample: Sample,
  quotes: readonly Quote[],
  settings: FilterSettings = {},
): FilteredDates<ScoredDate> {
  const { dates, notes } = filteredDates(model, sample, quotes, settings);
  const scored = dates.map((each, i) => {
    settings.onProgress?.({ fraction: i / dates.length, stage: "Pricing the quotes" });
    return { ...each, repricings: reprice(each.model, each.quotes) };
  });
  return { dates: scored, notes };
}
