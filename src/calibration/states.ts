/** Refits today's state on each date, with the other parameters held (Ballotta and Rayée 2022, equation 28). */
import { isoDate } from "../common/calendar.js";
import { noAnswer } from "../common/errors.js";
import type { Quote } from "../market/quotes/chain.js";
import { Descent } from "../math/optimise/least-squares.js";
import { createModel, type Model, requireRiskNeutral, stateNames } from "../models/model.js";
import { onDate } from "../models/schedule/retiming.js";
import type { Panel } from "./search/sample.js";
import { ParameterSpace } from "./space/parameter-space.js";
import type { Loss } from "./objective/losses.js";
import { QuoteProblem } from "./objective/problem.js";
import { type TransformMaker, transformMaker } from "./objective/shared-solutions.js";
import { descend, finalStopping, MOST_STEPS } from "./search/race.js";
import { type Freedom, restrictedTo } from "./settings.js";
import { Target } from "./objective/target.js";

/** A finished descent, with what is needed to read it. */
export interface Solved {
  readonly problem: QuoteProblem;
  readonly descent: Descent;
}

/** Shifts of the starting coordinates, tried in turn until one prices the date. A shift of 1 is a factor of up to e. */
const START_SHIFTS = [0, 1, 2.5, -1];

/** A state that `freedom` fixes stays fixed, and its bounds still hold. */
export function refitState(
  { type, values }: Model,
  quotes: readonly Quote[],
  loss: Loss,
  freedom: Freedom = {},
  makeTransform?: TransformMaker,
): Solved {
  requireRiskNeutral(type);
  const moving = stateNames(type).filter((name) => !freedom.fix?.includes(name));
  const fix = Object.keys(type.parameters).filter((name) => !moving.includes(name));
  const { bounds } = restrictedTo(freedom, (name) => moving.includes(name));
  const space = new ParameterSpace({ type, given: values }, { fix, bounds });
  const problem = new QuoteProblem(space, [new Target(quotes, loss)], { makeTransform });
  const start = space.coordinatesOf([values]);
  for (const shift of START_SHIFTS) {
    const shifted = start.map((value) => value + shift);
    const descent = Descent.from(problem, shifted);
    if (descent) return { problem, descent: descend(descent, finalStopping(problem), MOST_STEPS) };
  }
  const { date } = quotes[0];
  throw noAnswer(
    `quotes: ${type.name} cannot price every quote${date === undefined ? "" : ` of ${isoDate(date)}`} at any state tried. Leave out far strikes with screen=on.`,
  );
}

export function modelOf({ problem: { space }, descent }: Solved, date: number = 0): Model {
  return createModel(space.type, space.valuesAt(descent.x, date));
}

/** The model on each date. A dated one is aged to it, and any other without a state is the same on all. */
export function withStatesRefitted(
  model: Model,
  dates: Panel,
  loss: Loss = "iv",
  freedom?: Freedom,
): Model[] {
  const models = dates.map(([{ date }]) => onDate(model, date));
  if (stateNames(model.type).length === 0) return models;
  const shared = models.every((own) => own === model) ? transformMaker(model.type, dates) : undefined;
  return dates.map((quotes, i) => modelOf(refitState(models[i], quotes, loss, freedom, shared)));
}
