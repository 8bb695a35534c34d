/** Fits a model to quotes: a race from several starts on a few of them, then a descent on them all. */
import { badInput, noAnswer } from "../common/errors.js";
import type { Quote } from "../market/chain.js";
import { Descent, gramMatrix, type Outcome } from "../math/least-squares.js";
import { createModel, faultIn, type Model, requireRiskNeutral } from "../models/model.js";
import { defaultsOf, isIn } from "../models/parameter.js";
import type { Specification } from "../models/specification.js";
import { Chart } from "./chart.js";
import { Explorer } from "./explorer.js";
import { parameterNotes } from "./fit-notes.js";
import { QuoteProblem } from "./problem.js";
import { runsOf } from "./sample.js";
import { averagePricingError, ivRmse, reprice, type Repricing } from "./score.js";
import { contenders, descend, type Finish, isBeaten } from "./search.js";
import type { FitSettings } from "./settings.js";
import { QUOTE_NOISE, Target } from "./target.js";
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
const FINAL_GAIN = 1e-5;
/** Refining seldom takes more than this factor off a contender's cost. */
const WORTH_REFINING = 1.25;
/** A fit that misses by less than this vol is exact. */
const EXACT = 1e-7;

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

/** Descends on all the quotes from each contender or, if none can price them all, from whatever point can. */
function refine(
  whole: QuoteProblem,
  finishes: readonly Finish[],
  starts: readonly number[][],
  onProgress: FitSettings["onProgress"],
): Descent | undefined {
  const stopping = { gain: FINAL_GAIN, cost: whole.costOfMissing(EXACT) };
  let best: Descent | undefined;
  let steps = 0;
  const enter = (x: readonly number[]): void => {
    const descent = best && best.cost <= stopping.cost ? undefined : Descent.from(whole, x, 1e-5);
    if (!descent || (best && descent.cost > WORTH_REFINING * best.cost)) return;
    descend(descent, stopping, MOST_STEPS, () => {
      onProgress?.({ fraction: 1 - 0.3 * 0.85 ** steps++, stage: "Refining on all the quotes" });
      return best !== undefined && isBeaten(descent, best);
    });
    if (!best || descent.cost < best.cost) best = descent;
  };
  for (const { x } of contenders(finishes)) enter(x);
  for (const x of [...finishes.map((finish) => finish.x), ...starts]) if (!best) enter(x);
  return best;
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
  const explorer = new Explorer(dates, settings);
  const own = explorer.startsOf(chart, specification.given);
  const descent = refine(whole, explorer.explore(chart, own), own, onProgress);
  if (!descent) throw noStart(chart, own[0]);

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
