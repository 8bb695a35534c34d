/** FIT: a model against the market, quote by quote and in summary. */
import { type Loss, LOSSES } from "../../../calibration/objective/losses.js";
import { outlierNotes } from "../../../calibration/review/outlier-notes.js";
import { splitOutliers } from "../../../calibration/review/outliers.js";
import { averagePricingError, ivRmse, repriceDates, type Repricing } from "../../../calibration/score.js";
import { byDate } from "../../../calibration/search/sample.js";
import { withStatesRefitted } from "../../../calibration/states.js";
import { errorsByBucket, fitStatistics } from "../../../calibration/statistics.js";
import { isoDate } from "../../../common/calendar.js";
import { badInput } from "../../../common/errors.js";
import { info, type Note, noteText } from "../../../common/notes.js";
import { filteredDates } from "../../../estimation/filtered-state.js";
import type { Quote } from "../../../market/quotes/chain.js";
import { type Model, stateNames } from "../../../models/model.js";
import { isSmile } from "../../../models/schedule/scheduled-model.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { chainFrom, dateFrom, refuseIfEmpty } from "../../arguments/fit-arguments.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { FIT_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { tableOf } from "../../table.js";
import { scoreCell } from "./calibrate.js";
import { checkHistory, historyRate } from "./filtered-fit.js";
import { filterSettingsFrom, sampleFrom } from "./returns.js";

function eachQuote(repricings: readonly Repricing[]): Result {
  const records = repricings.map(({ quote, price, iv }) => ({
    ...quote,
    modelPrice: scoreCell(price),
    modelIv: scoreCell(iv),
    ivError: scoreCell(iv - quote.iv),
  }));
  return tableOf(
    [
      "maturity",
      "strike",
      "type",
      "forward",
      "discount",
      "bid",
      "ask",
      "price",
      "modelPrice",
      "iv",
      "modelIv",
      "ivError",
      "date",
    ],
    records,
  );
}

function summary(repricings: readonly Repricing[], dropped: number): Result {
  const { insideSpread, quotes, ...errors } = fitStatistics(repricings);
  return [
    ...Object.entries(errors).map(([name, error]) => [name, scoreCell(error)]),
    ["insideSpread", insideSpread ?? ""],
    ["quotes", quotes],
    ["dropped", dropped],
  ];
}

function beforeHoldout(repricings: readonly Repricing[]): Result {
  const isEmpty = repricings.length === 0;
  return [
    ["ivrmseBefore", isEmpty ? "" : scoreCell(ivRmse(repricings))],
    ["apeBefore", isEmpty ? "" : scoreCell(averagePricingError(repricings))],
    ["quotesBefore", repricings.length],
  ];
}

/** The implied-vol RMSE by moneyness and maturity; blank where a bucket has no quotes. */
export function bucketTable(repricings: readonly Repricing[]): Result {
  const { moneyness, days, ivrmse } = errorsByBucket(repricings);
  const cells = ivrmse.map((row) => row.map((error) => (error === undefined ? "" : scoreCell(error))));
  return [["K/F", ...days], ...moneyness.map((label, i) => [label, ...cells[i]])];
}

function eachDate(models: readonly Model[], daily: readonly Repricing[][]): Result {
  const records = daily.map((repricings, i) => ({
    ...models[i].values,
    date: repricings[0].quote.date,
    quotes: repricings.length,
    ivrmse: scoreCell(ivRmse(repricings)),
    ape: scoreCell(averagePricingError(repricings)),
  }));
  return tableOf<string>(["date", "quotes", "ivrmse", "ape", ...stateNames(models[0].type)], records);
}

/** Each date's quotes, and the risk-neutral model that prices them. */
interface Panel {
  readonly dates: readonly (readonly Quote[])[];
  readonly models: readonly Model[];
  readonly notes: readonly Note[];
}

/** A model holds the state of one date only, so each other date needs its own state fitted first. */
function refittedPanel(
  model: Model,
  quotes: readonly Quote[],
  loss: Loss | undefined,
  showsState: boolean,
): Panel {
  // A layer belongs to one day's expiries, so it is scored on the last date, as it was fitted.
  const dates = byDate(quotes).slice(isSmile(model.type) ? -1 : 0);
  const refits = (dates.length > 1 || showsState) && stateNames(model.type).length > 0;
  if (!refits) return { dates, models: dates.map(() => model), notes: [] };
  return {
    dates,
    models: withStatesRefitted(model, dates, loss),
    notes: [info("state-refitted", `The state was refitted on each of the ${dates.length} dates.`)],
  };
}

function filteredPanel(
  model: Model,
  quotes: readonly Quote[],
  table: Argument,
  rate: number,
  options: Options,
): Panel {
  const sample = sampleFrom(table, rate, options, true);
  const { dates, notes } = filteredDates(model, sample, quotes, filterSettingsFrom(options));
  return {
    dates: dates.map((each) => each.quotes),
    models: dates.map((each) => each.model),
    notes: [...sample.history.notes, ...notes],
  };
}

/** How many dates come before the holdout. */
function holdoutStart(dates: Panel["dates"], holdout: number): number {
  const start = dates.findIndex(([{ date }]) => date !== undefined && date >= holdout);
  if (start >= 0) return start;
  const [{ date: last }] = dates[dates.length - 1];
  throw badInput(
    `options: holdout=${isoDate(holdout)} leaves no quotes to score, as ${last === undefined ? "they have no dates. Add a date column" : `the last that can be priced are of ${isoDate(last)}. Give an earlier date`}, or leave it out.`,
  );
}

export function FIT(
  model: Argument,
  quotes: Argument,
  spot?: Argument,
  rate?: Argument,
  dividend?: Argument,
  options?: Argument,
  history?: Argument,
): Result {
  const given = modelFrom(model);
  const chosen = new Options(options, FIT_OPTIONS);
  checkHistory(given, history, chosen);
  const { isPhysical } = given.type;
  const view = chosen.choice("view", ["quotes", "summary", "buckets", "dates"]);
  const loss = chosen.choice("loss", LOSSES);
  const chain = chainFrom([quotes, spot, rate, dividend], chosen, isSmile(given.type));
  const { kept, outliers } = splitOutliers(
    (view === "summary" ? chain : refuseIfEmpty(chain)).quotes,
    // Each measure's default is that of the function that fits it, so that the two report the same error.
    chosen.choice("outliers", ["drop", "keep"]) ?? (isPhysical ? "keep" : "drop"),
  );
  const { models, dates, notes } = isPhysical
    ? filteredPanel(given, kept, history, historyRate(spot, rate, dividend), chosen)
    : refittedPanel(given, kept, loss, view === "dates");
  const holdout = dateFrom(chosen, "holdout");
  const start = holdout === undefined ? 0 : holdoutStart(dates, holdout);
  const daily = repriceDates(models.slice(start), dates.slice(start));

  if (view === "dates") return eachDate(models.slice(start), daily);
  if (view === "buckets") return bucketTable(daily.flat());
  if (view !== "summary") return eachQuote(daily.flat());
  return [
    ...summary(daily.flat(), chain.dropped.length + chain.quotes.length - dates.flat().length),
    ...(holdout === undefined ? [] : beforeHoldout(repriceDates(models, dates.slice(0, start)).flat())),
    ...[...chain.notes, ...outlierNotes(outliers), ...notes].map((note) => ["note", noteText(note)]),
  ];
}
