/** Fits a model to quotes: a race from several starts on a few of them, then a descent on them all. */
import { badInput, noAnswer } from "../common/errors.js";
import type { Quote } from "../market/chain.js";
import { Descent, gramMatrix, type Outcome } from "../math/least-squares.js";
import { seededRandom } from "../math/random.js";
import { createModel, faultIn, type Model, requireRiskNeutral } from "../models/model.js";
import { defaultsOf, isIn, type Values } from "../models/parameter.js";
import { isBare, type Specification } from "../models/specification.js";
import { Chart } from "./chart.js";
import { parameterNotes } from "./fit-notes.js";
import { QuoteProblem } from "./problem.js";
import { runsOf, thinned, varianceLevels } from "./sample.js";
import { averagePricingError, ivRmse, reprice, type Repricing } from "./score.js";
import { descend, race, scattered } from "./search.js";
import type { FitSettings } from "./settings.js";
import { Target } from "./target.js";
import { uncertainties, type Uncertainty } from "./uncertainty.js";

export interface Calibration {
  /** With the last date's state. */
  readonly model: Model;
  /** The model on each quote date, oldest first. */
  readonly modelsByDate: readonly Model[];
  readonly uncertainties: Readonly<Record<string, Uncertainty>>;
  /** How many numbers were fitted, each date's state included. */
  readonly fitted: number;
  readonly repricings: readonly Repricing[];
  readonly ivrmse: number;
  readonly ape: number;
  readonly status: string;
  readonly notes: readonly string[];
}

const MOST_STEPS = 200;
const RACE_GAIN = 1e-3;
const FINAL_GAIN = 1e-6;
/** A fit that misses by less than this vol is exact. */
const EXACT = 1e-7;
/** No quote is known better than this vol. */
const QUOTE_NOISE = 1e-4;
const RESCUE_STARTS = 30;

const STATUS: Record<Outcome, string> = {
  converged: "converged",
  running: `not converged: still improving after ${MOST_STEPS} steps`,
  blocked: "not converged: stopped at the edge of what the model can price",
};

function checkGiven({ type, given }: Specification): void {
  const isComplete = Object.entries(type.parameters).every(
    ([name, { optional }]) => optional || name in given,
  );
  const isOutOfRange = Object.keys(given).some((name) => !isIn(type.parameters[name].range, given[name]));
  if (isComplete || isOutOfRange) createModel(type, { ...defaultsOf(type.parameters), ...given });
}

/** The user's values first, if there are any, then the model's own starts at each date's level. */
function startingPoints(specification: Specification, chart: Chart, dates: readonly Quote[][]): number[][] {
  const { type, given } = specification;
  const defaults = defaultsOf(type.parameters);
  const byDate = dates.map((quotes) => type.starts(varianceLevels(quotes)));
  const pointOf = (index: number, over: Values): number[] =>
    chart.coordinatesOf(byDate.map((starts) => ({ ...defaults, ...(starts[index] as Values), ...over })));
  const own = byDate[0].map((_, index) => pointOf(index, chart.held));
  return isBare(specification) ? own : [pointOf(0, given), ...own];
}

function search(
  problem: QuoteProblem,
  own: number[][],
  { starts = own.length, seed = 1, onProgress }: FitSettings,
): (readonly number[])[] {
  const random = seededRandom(seed);
  const drawn = (count: number): number[][] =>
    Array.from({ length: count }, (_, i) => scattered(problem, own[i % own.length], random));
  const stopping = { gain: RACE_GAIN, cost: problem.costOfMissing(QUOTE_NOISE / 10) };
  const finishes = race(
    problem,
    [...own.slice(0, starts), ...drawn(starts - own.length)],
    stopping,
    (index) => onProgress?.({ fraction: (0.7 * index) / starts, stage: `Start ${index + 1} of ${starts}` }),
  );
  if (finishes.length > 0) return finishes.map(({ x }) => x);
  const rescues = drawn(RESCUE_STARTS).filter((x) => problem.evaluate(x));
  return race(problem, rescues.slice(0, own.length), stopping, () => undefined).map(({ x }) => x);
}

function noStart(chart: Chart, x: readonly number[]): Error {
  const fault = faultIn(chart.type, chart.valuesAt(x, 0));
  return fault
    ? badInput(`options: no valid model was found within the fixed values and bounds. ${fault}`)
    : noAnswer(
        `quotes: ${chart.type.name} could not price every quote from any start. Give starting values, or leave out far strikes with screen=on.`,
      );
}

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. */
export function calibrate(
  specification: Specification,
  quotes: readonly Quote[],
  settings: FitSettings = {},
): Calibration {
  const { type } = specification;
  const { loss = "iv", onProgress } = settings;
  requireRiskNeutral(type);
  checkGiven(specification);
  const dates = runsOf(quotes, ({ date }) => date);
  const chart = new Chart(specification, settings, Math.max(dates.length, 1));
  const fitted = chart.axes.length;
  if (quotes.length < Math.max(fitted, 1)) {
    throw badInput(
      `quotes: ${quotes.length} usable quotes cannot fix ${type.name}'s ${fitted} free parameters. Add quotes, or hold some with fix=.`,
    );
  }

  const whole = new QuoteProblem(
    chart,
    dates.map((day) => new Target(day, loss)),
  );
  const sample = new QuoteProblem(
    chart,
    dates.map((day) => new Target(thinned(day), loss)),
  );
  const own = startingPoints(specification, chart, dates);
  let descent: Descent | undefined;
  for (const x of [...search(sample, own, settings), ...own]) descent ??= Descent.from(whole, x, 1e-5);
  if (!descent) throw noStart(chart, own[0]);
  descend(descent, { gain: FINAL_GAIN, cost: whole.costOfMissing(EXACT) }, MOST_STEPS, () => {
    onProgress?.({ fraction: 1 - 0.3 * 0.85 ** descent.steps, stage: "Refining on all the quotes" });
    return false;
  });

  const { x, cost, evaluation, outcome } = descent;
  const modelsByDate = dates.map((_, date) => createModel(type, chart.valuesAt(x, date)));
  const repricings = dates.flatMap((day, date) => reprice(modelsByDate[date], day));
  const variance = cost / Math.max(quotes.length - fitted, 1);
  const leastVariance = whole.costOfMissing(QUOTE_NOISE) / quotes.length;
  const { byParameter, unidentified } = uncertainties(
    chart,
    x,
    gramMatrix(evaluation.jacobian()),
    variance,
    leastVariance,
  );
  return {
    model: modelsByDate.at(-1)!,
    modelsByDate,
    uncertainties: byParameter,
    fitted,
    repricings,
    ivrmse: ivRmse(repricings),
    ape: averagePricingError(repricings),
    status: STATUS[outcome],
    notes: parameterNotes(specification, settings, chart, x, unidentified),
  };
}
