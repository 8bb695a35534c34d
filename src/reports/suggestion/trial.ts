/** The two steps of a suggestion that a worker runs. Their last arguments are CALIBRATE's, after the model. */
import { calibrate } from "../../calibration/calibrate.js";
import { splitOutliers } from "../../calibration/review/outliers.js";
import { byDate } from "../../calibration/search/sample.js";
import { evenlyChosen } from "../../common/groups.js";
import type { Quote } from "../../market/quotes/chain.js";
import type { Argument } from "../../sheet/arguments/argument.js";
import {
  chainFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
  refuseIfDoubted,
} from "../../sheet/arguments/fit-arguments.js";
import { specificationFrom } from "../../sheet/arguments/model-argument.js";
import { CALIBRATE_OPTIONS } from "../../sheet/arguments/option-names.js";
import type { Options } from "../../sheet/arguments/options.js";
import { statusOf } from "../../sheet/functions/fitting/calibrate.js";
import { shapeOf } from "./chain-shape.js";
import type { Trial } from "./race.js";
import { candidatesFor, type ShortList } from "./short-list.js";

/** Fitting every model to a year of dates would take minutes, so a panel is raced on this many, from first to last. */
const DATES_RACED = 4;

/** No model can be recommended on quotes that are in doubt, so those are refused. */
function datesFrom(inputs: QuoteArguments, options: Options): Quote[][] {
  return byDate(refuseIfDoubted(chainFrom(inputs, options)).quotes);
}

const racedAmong = (dates: readonly Quote[][]): Quote[] => evenlyChosen(dates, DATES_RACED).flat();

export function shortList(...inputs: QuoteArguments): ShortList {
  const dates = datesFrom(inputs, optionsAmong(inputs, CALIBRATE_OPTIONS));
  const shape = shapeOf(splitOutliers(racedAmong(dates)).kept);
  return { shape, allDates: dates.length, candidates: candidatesFor(shape) };
}

export function trial(model: Argument, ...inputs: QuoteArguments): Trial {
  const chosen = optionsAmong(inputs, CALIBRATE_OPTIONS);
  const raced = racedAmong(datesFrom(inputs, chosen));
  const specification = specificationFrom(model);
  const settings = fitSettingsFrom(specification.type, chosen, "where it applies");
  const fit = calibrate(specification, raced, settings);
  if (!Number.isFinite(fit.ivrmse)) return { problem: "it cannot price every quote." };
  return { ivrmse: fit.ivrmse, status: statusOf(fit), notes: fit.notes };
}
