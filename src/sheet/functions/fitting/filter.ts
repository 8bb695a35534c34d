/** FILTER: what a model makes of each day of a history. */
import { during, type Progress } from "../../../calibration/settings.js";
import { attempt, badInput, noAnswer, TclError } from "../../../common/errors.js";
import { filterReturns, newsImpact } from "../../../estimation/estimate.js";
import type { FilterSettings, Sample } from "../../../estimation/estimator.js";
import { forecastAutocorrelations, vuongTest } from "../../../estimation/specification-tests.js";
import type { Model } from "../../../models/model.js";
import {
  type Argument,
  isLeftOut,
  optional,
  type Result,
  type ResultCell,
} from "../../arguments/argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { FILTER_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { rateFrom } from "../../../market/text/quantities.js";
import { tableOf } from "../../table.js";
import { filterSettingsFrom, sampleFrom } from "./returns.js";

type FilterArguments = [
  model: Argument,
  history: Argument,
  rate?: Argument,
  options?: Argument,
  rival?: Argument,
];

const VIEWS = ["days", "news", "vuong", "autocorrelations"] as const;

/** Four years of trading days. */
const MOST_LAGS = 1000;

/** From −10% to 10%. */
const NEWS_RETURNS = Array.from({ length: 81 }, (_, i) => (i - 40) / 400);

/** Does work that would blame the `model` argument for a fault, and blames `rival` instead. */
function asRival<T>(work: () => T): T {
  const result = attempt(work);
  if (result instanceof TclError)
    throw new TclError(result.code, result.message.replace(/^model\b/, "rival"));
  return result;
}

function vuongBlock(model: Model, rival: Argument, sample: Sample, settings: FilterSettings): Result {
  const other = asRival(() => modelFrom(rival));
  const { statistic, pValue, loglik, rivalLoglik, observations, favours } = vuongTest(
    filterReturns(model, sample, during(settings, 0, 0.5)).loglik,
    asRival(() => filterReturns(other, sample, during(settings, 0.5, 1))).loglik,
  );
  const verdicts = {
    model: `model (${model.type.name})`,
    rival: `rival (${other.type.name})`,
    neither: "neither",
  };
  return Object.entries({ statistic, pValue, loglik, rivalLoglik, observations, favours: verdicts[favours] });
}

function autocorrelationTable(probabilities: Float64Array, lags?: number): Result {
  const { byLag, band } = forecastAutocorrelations(probabilities, lags);
  return [
    ["lag", "power1", "power2", "power3", "power4", "band"],
    ...byLag.map((powers, i) => [i + 1, ...powers, band]),
  ];
}

/** A rival asks for Vuong's test, and no other view has a use for one. */
function viewFrom(options: Options, rival: Argument): (typeof VIEWS)[number] {
  const view = options.choice("view", VIEWS) ?? (isLeftOut(rival) ? "days" : "vuong");
  if (view === "vuong" && isLeftOut(rival))
    throw badInput(
      "rival: view=vuong tests two models. Give a second block from TCL.ESTIMATE as the last argument.",
    );
  if (view !== "vuong" && !isLeftOut(rival))
    throw badInput(`rival: view=${view} shows one model. Leave the rival out, or use view=vuong.`);
  return view;
}

/** FILTER, for a caller that shows progress. */
export function filterTable(
  [model, history, rate, options, rival]: FilterArguments,
  onProgress?: (progress: Progress) => void,
): Result {
  const parsed = modelFrom(model);
  const chosen = new Options(options, FILTER_OPTIONS);
  const unknown = noAnswer(
    "model: this is infinite, or cannot be computed to tolerance, for this day's return.",
  );
  const cell = (value: number): ResultCell => (Number.isFinite(value) ? value : unknown);
  const view = viewFrom(chosen, rival);
  if (view === "news") {
    const volatilities = newsImpact(parsed, NEWS_RETURNS, optional(rate, "rate", rateFrom));
    return [["return", "volatility"], ...NEWS_RETURNS.map((value, i) => [value, cell(volatilities[i])])];
  }

  const sample = sampleFrom(history, rate, chosen);
  const settings = filterSettingsFrom(chosen, onProgress);
  if (view === "vuong") return vuongBlock(parsed, rival, sample, settings);
  const { volatility, parts, probability, loglik } = filterReturns(parsed, sample, settings);
  if (view === "autocorrelations")
    return autocorrelationTable(probability, chosen.whole("lags", 1, MOST_LAGS));
  const { first, end } = sample;
  const columns = Object.entries({
    date: sample.history.dates.subarray(first, end),
    return: sample.history.returns.subarray(first, end),
    volatility,
    ...parts,
    probability,
    loglik,
  });
  const days = Array.from(loglik, (_, day) =>
    Object.fromEntries(columns.map(([name, values]) => [name, cell(values[day])])),
  );
  return tableOf(
    columns.map(([name]) => name),
    days,
  );
}

export function FILTER(...args: FilterArguments): Result {
  return filterTable(args);
}
