/** ESTIMATE: fitting to an underlying's history. */
import type { Progress } from "../../../calibration/settings.js";
import { isoDate } from "../../../common/calendar.js";
import { badInput } from "../../../common/errors.js";
import { info, warning } from "../../../common/notes.js";
import { estimate, physicalFormOf } from "../../../estimation/estimate.js";
import { FILTERS, type FilterSettings, type Sample } from "../../../estimation/estimator.js";
import { DATE_ORDERS } from "../../../market/text/dates.js";
import type { History } from "../../../market/history/history.js";
import { readHistory } from "../../../market/history/read-history.js";
import { type Argument, isLeftOut, optional, type Result, rowsOf } from "../../arguments/argument.js";
import { describesQuotes, historyColumnsFrom } from "../../arguments/columns-option.js";
import { ESTIMATE_OPTIONS } from "../../arguments/option-names.js";
import { fittedBlock, scoreCell, statusOf } from "./calibrate.js";
import { chainFrom, dateFrom, freedomFrom, refuseIfDoubted } from "../../arguments/fit-arguments.js";
import { specificationFrom } from "../../arguments/model-argument.js";
import { Options } from "../../arguments/options.js";
import { rateFrom } from "../../../market/text/quantities.js";

const COLUMNS_NOT_USED = warning(
  "columns-not-used",
  "columns= is not used: it names fields of option quotes, and there are none. A history has date, close, return and volume.",
);

/** Beside quotes, `columns` corrects the quotes and `historyColumns` the history. Otherwise either corrects it. */
export function historyOptionIn(options: Options, hasQuotes: boolean): "columns" | "historyColumns" {
  const isTaken = hasQuotes || describesQuotes(options);
  const isGiven = options.cell("historyColumns") !== undefined;
  if (isGiven && !isTaken && options.cell("columns") !== undefined)
    throw badInput("options: columns and historyColumns both correct the history. Keep one.");
  return isTaken || isGiven ? "historyColumns" : "columns";
}

export function historyFrom(table: Argument, options: Options, hasQuotes: boolean = false): History {
  const option = historyOptionIn(options, hasQuotes);
  const history = readHistory(
    rowsOf(table),
    {
      columns: historyColumnsFrom(options, option),
      dateOrder: options.choice("dateOrder", DATE_ORDERS),
      returns: options.choice("returns", ["log", "simple"]),
      units: options.choice("units", ["decimal", "percent"]),
    },
    option,
  );
  return !hasQuotes && describesQuotes(options)
    ? { ...history, notes: [COLUMNS_NOT_USED, ...history.notes] }
    : history;
}

export function sampleFrom(
  table: Argument,
  rate: Argument,
  options: Options,
  hasQuotes: boolean = false,
): Sample & { readonly history: History } {
  const history = historyFrom(table, options, hasQuotes);
  const { dates } = history;
  const from = dateFrom(options, "from", "first day") ?? -Infinity;
  const to = dateFrom(options, "to", "last day") ?? Infinity;
  const first = dates.findIndex((date) => date >= from);
  const end = dates.findLastIndex((date) => date <= to) + 1;
  if (first < 0 || end <= first) {
    throw badInput(
      `options: from= and to= leave no days. The returns run from ${isoDate(dates[0])} to ${isoDate(dates[dates.length - 1])}.`,
    );
  }
  return { history, first, end, rate: optional(rate, "rate", rateFrom) ?? 0 };
}

export function filterSettingsFrom(
  options: Options,
  onProgress?: (progress: Progress) => void,
): FilterSettings {
  return {
    filter: options.choice("filter", FILTERS),
    particles: options.whole("particles", 10, 100_000),
    seed: options.whole("seed", 0, 2 ** 31 - 1),
    onProgress,
  };
}

type EstimateArguments = [
  model: Argument,
  history: Argument,
  rate?: Argument,
  options?: Argument,
  quotes?: Argument,
];

/** ESTIMATE, for a caller that shows progress. */
export function estimateBlock(
  [model, history, rate, options, quotes]: EstimateArguments,
  onProgress?: (progress: Progress) => void,
): Result {
  const specification = specificationFrom(model, physicalFormOf);
  const chosen = new Options(options, ESTIMATE_OPTIONS);
  const sample = sampleFrom(history, rate, chosen, !isLeftOut(quotes));
  const chain = isLeftOut(quotes) ? undefined : refuseIfDoubted(chainFrom([quotes, null, rate], chosen));
  const settings = {
    ...freedomFrom(specification.type, chosen),
    ...filterSettingsFrom(chosen, onProgress),
    targeting: chosen.flag("targeting"),
    quotes: chain?.quotes,
  };
  const fit = estimate(specification, sample, settings);

  const { first, end } = sample;
  const { dates, notes } = sample.history;
  const observations = end - first;
  const figures = {
    loglik: fit.loglik,
    aic: 2 * (fit.estimated - fit.loglik),
    bic: Math.log(observations) * fit.estimated - 2 * fit.loglik,
    observations,
    status: fit.status,
    ...(chain && {
      ivrmse: scoreCell(fit.ivrmse ?? NaN),
      quotes: chain.quotes.length,
      dropped: chain.dropped.length,
    }),
  };
  const span = info(
    "sample-span",
    `The returns run from ${isoDate(dates[first])} to ${isoDate(dates[end - 1])}, at an interest rate of ${sample.rate}.`,
  );
  return fittedBlock(fit.model, fit.uncertainties, figures, {
    status: statusOf(fit),
    notes: [span, ...notes, ...(chain?.notes ?? []), ...fit.notes],
  });
}

export function ESTIMATE(...args: EstimateArguments): Result {
  return estimateBlock(args);
}
