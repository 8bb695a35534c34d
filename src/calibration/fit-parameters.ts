/** Fits a model's parameters to the quotes as they are given, on one date or several. */
import { attempt, badInput, TclError } from "../common/errors.js";
import { info, type Note } from "../common/notes.js";
import type { Quote } from "../market/quotes/chain.js";
import { createModel, requireRiskNeutral } from "../models/model.js";
import { defaultsOf, isIn } from "../models/parameter.js";
import { withKnotsIfBare } from "../models/schedule/scheduled-model.js";
import type { Specification } from "../models/specification.js";
import { convergenceOf, heldNotes, warningNotes } from "./fit-notes.js";
import { type Fit, scored } from "./fit.js";
import { repriceDates } from "./score.js";
import { solveWithEitherSign } from "./search/either-sign.js";
import { MOST_STEPS } from "./search/race.js";
import { byDate } from "./search/sample.js";
import { solveJointly } from "./search/solve.js";
import type { SearchSettings } from "./settings.js";
import { ParameterSpace } from "./space/parameter-space.js";
import { modelOf, refitState, withStatesRefitted } from "./states.js";
import { expiryDays, holdingUnseenPaces, knotNotes } from "./term/knots.js";
import { solveTerm } from "./term/solve-term.js";
import { uncertaintiesOf } from "./uncertainty.js";

/** Given values must be in range. The constraints between them can only be judged when all are given. */
export function checkGiven({ type, given }: Specification): void {
  const isComplete = Object.entries(type.parameters).every(
    ([name, { optional }]) => optional || name in given,
  );
  const isOutOfRange = Object.keys(given).some((name) => !isIn(type.parameters[name].range, given[name]));
  if (isComplete || isOutOfRange) createModel(type, { ...defaultsOf(type.parameters), ...given });
}

/** Treats all the dates as one chain with one state, as in Ballotta and Rayée's first step (equation 27). */
function pooled(quotes: readonly Quote[]): Quote[] {
  return [...quotes].sort((a, b) => a.maturity - b.maturity || a.strike / a.forward - b.strike / b.forward);
}

function panelNote(dates: number, isTwoStep: boolean): Note {
  const method = isTwoStep
    ? "with one state, and then the state of each date"
    : "jointly, with a state for each";
  return info(
    "panel-method",
    `The ${dates} quote dates were fitted ${method}. The block holds the last date's state; TCL.FIT with view=dates has the others.`,
  );
}

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. */
export function fitParameters(
  specification: Specification,
  quotes: readonly Quote[],
  settings: SearchSettings = {},
): Fit {
  const fit = fitOnce(specification, quotes, settings);
  if (pricesEveryQuote(fit)) return fit;
  // A fit prices less finely than PRICE does, and so can end on a model for which PRICE would refuse some quotes.
  const strict = attempt(() => fitOnce(specification, quotes, { ...settings, isStrict: true }));
  return strict instanceof TclError || !pricesEveryQuote(strict) ? fit : strict;
}

function pricesEveryQuote({ ivrmse, ape }: Fit): boolean {
  return Number.isFinite(ivrmse + ape);
}

function fitOnce(
  { type: named, given }: Specification,
  quotes: readonly Quote[],
  asked: SearchSettings,
): Fit {
  const dates = byDate(quotes);
  const type = withKnotsIfBare(named, expiryDays(dates.at(-1) ?? []));
  const specification = { type, given };
  const settings = holdingUnseenPaces(asked, type, dates);
  const { loss = "iv" } = settings;
  requireRiskNeutral(type);
  checkGiven(specification);
  const { axes } = new ParameterSpace(specification, settings, Math.max(dates.length, 1));
  // The level of a -TERM model's paces takes no quote to fix.
  if (quotes.length < Math.max(axes.length - (type.scheduled ? 1 : 0), 1)) {
    throw badInput(
      `quotes: ${quotes.length} usable quotes cannot fix ${type.name}'s ${axes.length} free parameters. Add quotes, or hold some with fix=.`,
    );
  }

  const isPanel = dates.length > 1 && axes.some(({ date }) => date !== undefined);
  const isJoint = isPanel && settings.panel !== "two-step";
  const solved = solveWithEitherSign(
    type.scheduled ? solveTerm : solveJointly,
    specification,
    isJoint || dates.length === 1 ? dates : [pooled(quotes)],
    settings,
  );
  const { problem, descent } = solved;
  const { byParameter, unidentified } = uncertaintiesOf(solved);
  let modelsByDate = dates.map((_, date) => modelOf(solved, isJoint ? date : 0));
  const errors = { ...byParameter };
  if (isPanel && !isJoint) {
    // The second step refits each date's state. The reported state's error is that of the last date's refit.
    const [shared] = modelsByDate;
    modelsByDate = withStatesRefitted(shared, dates, loss, settings);
    const last = refitState(shared, dates[dates.length - 1], loss, settings);
    const ofState = uncertaintiesOf(last).byParameter;
    for (const { name } of last.problem.space.axes) errors[name] = ofState[name];
  }

  return {
    model: modelsByDate[dates.length - 1],
    modelsByDate,
    uncertainties: errors,
    free: [...new Set(axes.map(({ name }) => name))],
    ...scored(repriceDates(modelsByDate, dates).flat()),
    ...convergenceOf(descent.outcome, MOST_STEPS),
    notes: [
      ...(isPanel ? [panelNote(dates.length, !isJoint)] : []),
      ...knotNotes(type, dates),
      ...heldNotes(specification, asked, problem.space),
      ...warningNotes(
        problem.space,
        descent.x,
        unidentified,
        asked.isBeneathLayer ? type.scheduled?.paces : [],
      ),
    ],
  };
}
