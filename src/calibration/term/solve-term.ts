/**
 * Fits a -TERM model. The model without its clock is fitted first. That is the -TERM model with every pace at 1, so the
 * descent from there cannot end up worse. Where there is news, the paces start from a clock that allows for it.
 */
import { noAnswer } from "../../common/errors.js";
import { Descent } from "../../math/optimise/least-squares.js";
import { stateNames } from "../../models/model.js";
import type { Values } from "../../models/parameter.js";
import { entriesOfBase, scheduleOf } from "../../models/schedule/scheduled-model.js";
import type { Specification } from "../../models/specification.js";
import { paceAxesOf } from "../objective/pace-columns.js";
import { QuoteProblem } from "../objective/problem.js";
import { anchoredFit, checkAnchor } from "../search/anchor.js";
import type { Start } from "../search/race.js";
import { refineFit, stepReporter } from "../search/refine.js";
import type { Panel } from "../search/sample.js";
import { solveJointly } from "../search/solve.js";
import { during, restrictedTo, type SearchSettings } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";
import { modelOf, type Solved } from "../states.js";
import { clockOfEvents } from "./events.js";
import { extrapolationExcesses } from "./extrapolation.js";
import { exploredOnClock, retimed } from "./other-basins.js";

/**
 * The pull on each pace: at a pace of e ≈ 2.7, it costs as much as missing that pace's share of the quotes by this much
 * vol. That is too weak to bend the fit, but it fixes the paces' level, which the model's own rates could undo.
 */
const PULL_VOL = 0.001;

/** Where the clock divides the cost by more than this, the term structure chose the plain fit's basin. */
const MISLEADING_COST_RATIO = 4;

/** The share of the progress bar that the plain fit fills. */
const PLAIN_SHARE = 0.6;

/** An excess of 1 in the logarithm of a variance where there are no quotes costs this many times the fit's own cost. */
const EXTRAPOLATION_COST = 20;
/** Where steadiness would multiply the error by more than this, the quotes speak against it. An excess under the other is then borne. */
const [DEAR_ERROR_RATIO, BEARABLE_EXCESS] = [4 / 3, 0.6];

/** The problem with the logarithm of each free pace pulled towards that of its usual value. */
function withPacesPulled(problem: QuoteProblem, usual: Values): QuoteProblem {
  const { space } = problem;
  const axes = paceAxesOf(space);
  const weight = Math.sqrt(problem.costOfMissing(PULL_VOL) / axes.length);
  return problem.pulled(
    axes.map((axis) => ({
      axis,
      target: Math.asinh(usual[space.axes[axis].name] / space.axes[axis].search.unit),
      weight,
    })),
  );
}

/** The fit again, if its base model is not steady before the first knot or after the last. */
function steadied(
  solved: Solved,
  { isBeneathLayer, events = [] }: SearchSettings,
  onStep: () => void,
): Solved {
  const { type, dates } = solved.problem.space;
  if (stateNames(type).length === 0) return solved;
  const costOfQuotes = ({ problem, descent }: Solved): number =>
    descent.cost - problem.costOfPulls(descent.x);
  const excesses = extrapolationExcesses(modelOf(solved, dates - 1), events.length > 0).map(Math.abs);
  if (!excesses.some(Boolean)) return solved;

  const weight = Math.sqrt(EXTRAPOLATION_COST * costOfQuotes(solved));
  const problem = solved.problem.penalised((values) =>
    extrapolationExcesses({ type, values }, events.length > 0).map((excess) => weight * excess),
  );
  const descent = refineFit(problem, [{ x: solved.descent.x }], onStep);
  if (!descent) return solved;
  // A layer makes up for whatever steadiness costs.
  const isDear =
    !isBeneathLayer && costOfQuotes({ problem, descent }) > DEAR_ERROR_RATIO ** 2 * costOfQuotes(solved);
  return isDear && Math.max(...excesses) < BEARABLE_EXCESS ? solved : { problem, descent };
}

/** As `solveJointly`, for a -TERM model that has its knots. */
export function solveTerm({ type, given }: Specification, dates: Panel, settings: SearchSettings): Solved {
  const { base, knots, paces } = type.scheduled!;
  const { events = [], usualClock = events.length > 0 ? clockOfEvents(knots, dates[0], events) : undefined } =
    settings;
  const calendar = Object.fromEntries(paces.map((name, period) => [name, usualClock?.paces[period] ?? 1]));
  const space = new ParameterSpace({ type, given: { ...calendar, ...given } }, settings, dates.length);
  checkAnchor(space, given, settings);
  const plain = { type: base, given: entriesOfBase(base, given) };
  const ofPlain = restrictedTo(
    during({ ...settings, anchor: 0 }, 0, PLAIN_SHARE),
    (name) => name in base.parameters,
  );
  const plainFit = solveJointly(
    plain,
    usualClock ? [dates[0].map((quote) => retimed(quote, usualClock, settings))] : dates,
    ofPlain,
  );
  const { targets } = plainFit.problem;
  const problem = withPacesPulled(
    new QuoteProblem(space, usualClock ? [targets[0].withQuotes(dates[0])] : targets),
    calendar,
  );

  const onStep = stepReporter(settings, PLAIN_SHARE, "Fitting the term structure");

  const plainValues = dates.map((_, date) => plainFit.problem.space.valuesAt(plainFit.descent.x, date));
  const startWith = (values: Values): Start => ({
    x: space.coordinatesOf(plainValues.map((own) => ({ ...calendar, ...own, ...values }))),
  });
  const hasOwnPaces = paces.some((name) => (given[name] ?? 1) !== 1);
  let descent = refineFit(problem, hasOwnPaces ? [startWith(given), startWith({})] : [startWith({})], onStep);
  if (!descent) {
    throw noAnswer(
      `quotes: ${type.name} could not price every quote at the paces allowed. Free them, or give paces nearer to 1.`,
    );
  }

  const wasMisled = plainFit.descent.cost > MISLEADING_COST_RATIO * descent.cost;
  if (wasMisled && dates.length === 1 && settings.starts !== 1) {
    const values = space.valuesAt(descent.x, 0);
    const found = exploredOnClock(plain, dates[0], scheduleOf({ type, values }), ofPlain);
    const other = found && Descent.from(problem, startWith({ ...values, ...found }).x);
    if (other && other.cost < descent.cost) descent = refineFit(problem, [{ x: other.x }], onStep) ?? descent;
  }
  return anchoredFit(steadied({ problem, descent }, settings, onStep), given, settings);
}
