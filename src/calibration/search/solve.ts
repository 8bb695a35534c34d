/**
 * The least-squares fit to quotes, in two stages. Exploring races descents from several starts on a small sample of
 * the quotes, to find the right basin. Refining then descends from the best of them on all the quotes.
 * With an anchor, that fit is then refined again under its pull.
 */
import { attempt, badInput, noAnswer, TclError } from "../../common/errors.js";
import { evenlyChosen } from "../../common/groups.js";
import type { Descent } from "../../math/optimise/least-squares.js";
import { createModel, faultIn, type ModelType } from "../../models/model.js";
import type { Nesting } from "../../models/parameter.js";
import type { Specification } from "../../models/specification.js";
import { QuoteProblem } from "../objective/problem.js";
import { STRICT_ACCURACY, Target } from "../objective/target.js";
import type { FitSettings, SearchSettings } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";
import { modelOf, type Solved, withStatesRefitted } from "../states.js";
import { anchoredFit, checkAnchor } from "./anchor.js";
import { Explorer, inheritedValues, pointIn } from "./explorer.js";
import { contenders, type Start } from "./race.js";
import { nearMinimum, refineFit, stepReporter } from "./refine.js";
import type { Panel } from "./sample.js";

/** A panel with more dates than this is explored on this many, which are enough to place the shared parameters. */
const DATES_EXPLORED = 5;

/** Fits the parameters that all the dates share, together with a state for each date. */
export function solveJointly(specification: Specification, dates: Panel, settings: SearchSettings): Solved {
  const { type, given } = specification;
  const { loss = "iv" } = settings;
  const space = new ParameterSpace(specification, settings, dates.length);
  checkAnchor(space, given, settings);
  const problem = new QuoteProblem(
    space,
    dates.map((quotes) => new Target(quotes, loss, settings.isStrict ? STRICT_ACCURACY : undefined)),
  );

  const exploredDates = evenlyChosen(dates, DATES_EXPLORED);
  const exploresEveryDate = exploredDates.length === dates.length;
  const exploredSpace = exploresEveryDate
    ? space
    : new ParameterSpace(specification, settings, exploredDates.length);
  const explorer = new Explorer(exploredDates, space.axesOn(0).length, settings);
  const starts = explorer.startsOf(exploredSpace, given);
  const finishes = explorer.explore(exploredSpace, starts);

  const onStep = stepReporter(settings);
  const fromRace = (): Descent | undefined => {
    if (exploresEveryDate)
      return refineFit(problem, contenders(finishes), onStep, [...finishes, ...starts.map((x) => ({ x }))]);
    if (finishes.length === 0) return undefined;
    // Most dates have no state yet, so each one's is fitted under the winner's shared parameters.
    const winner = createModel(type, exploredSpace.valuesAt(finishes[0].x, 0));
    const valuesByDate = withStatesRefitted(winner, dates, loss, settings).map(({ values }) => values);
    return refineFit(problem, [nearMinimum(space.coordinatesOf(valuesByDate))], onStep);
  };

  // A contained model may fit the sample best, but at values that this model cannot price, so that it never entered the
  // race. It is then fitted to all the quotes and refined. The race's winner is refined too, unless that beats it.
  const winningCost = finishes.at(0)?.cost ?? Infinity;
  const rivals = explorer
    .unreachedBelow(winningCost, exploredSpace)
    .flatMap((nesting) => refineFit(problem, startsFromFitOf(nesting, space, dates, settings), onStep) ?? []);
  const ofWinner = rivals.some(({ cost }) => cost < winningCost) ? undefined : fromRace();
  const descent = rivals
    .concat(ofWinner ?? [])
    .sort((a, b) => a.cost - b.cost)
    .at(0);
  if (!descent) throw noStartError(exploredSpace, starts[0]);
  return anchoredFit({ problem, descent }, given, settings);
}

/** The start that a contained model's fit to all the quotes gives, or none if that fit fails. */
function startsFromFitOf(
  { inner, embed }: Nesting<ModelType>,
  space: ParameterSpace,
  dates: Panel,
  { loss, tails }: FitSettings,
): Start[] {
  const fit = attempt(() =>
    solveJointly({ type: inner, given: inheritedValues(inner, space) }, dates, { loss, tails }),
  );
  if (fit instanceof TclError) return [];
  const valuesByDate = dates.map((_, date) => embed(modelOf(fit, date).values));
  return [nearMinimum(pointIn(space, valuesByDate))];
}

/** Blames the options if the first start is not a valid model, and otherwise the quotes. */
function noStartError(space: ParameterSpace, firstStart: readonly number[]): TclError {
  const fault = faultIn(space.type, space.valuesAt(firstStart, 0));
  return fault
    ? badInput(`options: no valid model was found within the fixed values and bounds. ${fault}`)
    : noAnswer(
        `quotes: ${space.type.name} could not price every quote from any start. Give starting values, or leave out far strikes with screen=on.`,
      );
}
