/**
 * Fits a -TERM model. The model without its clock is fitted first. That is the -TERM model with every pace at 1, so the
 * descent from there cannot end up worse.
 */
import { noAnswer } from "../../common/errors.js";
import { Descent } from "../../math/optimise/least-squares.js";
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
import { during, type FitSettings, restrictedTo } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";
import type { Solved } from "../states.js";
import { exploredOnClock } from "./other-basins.js";

/**
 * The pull on each pace: at a pace of e ≈ 2.7, it costs as much as missing that pace's share of the quotes by this much
 * vol. That is too weak to bend the fit, but it fixes the paces' level, which the model's own rates could undo.
 */
const PULL_VOL = 0.001;

/** Where the clock divides the cost by more than this, the term structure chose the plain fit's basin. */
const MISLEADING_COST_RATIO = 4;

/** The share of the progress bar that the plain fit fills. */
const PLAIN_SHARE = 0.6;

/** The problem with the logarithm of each free pace pulled towards 0. */
function withPacesPulled(problem: QuoteProblem): QuoteProblem {
  const { space } = problem;
  const axes = paceAxesOf(space);
  const weight = Math.sqrt(problem.costOfMissing(PULL_VOL) / axes.length);
  return problem.pulled(
    axes.map((axis) => ({ axis, target: Math.asinh(1 / space.axes[axis].search.unit), weight })),
  );
}

/** As `solveJointly`, for a -TERM model that has its knots. */
export function solveTerm({ type, given }: Specification, dates: Panel, settings: FitSettings): Solved {
  const { base, paces } = type.scheduled!;
  const calendar = Object.fromEntries(paces.map((name) => [name, 1]));
  const space = new ParameterSpace({ type, given: { ...calendar, ...given } }, settings, dates.length);
  checkAnchor(space, given, settings);
  const plain = { type: base, given: entriesOfBase(base, given) };
  const ofPlain = restrictedTo(
    during({ ...settings, anchor: 0 }, 0, PLAIN_SHARE),
    (name) => name in base.parameters,
  );
  const plainFit = solveJointly(plain, dates, ofPlain);
  const problem = withPacesPulled(new QuoteProblem(space, plainFit.problem.targets));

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
  return anchoredFit({ problem, descent }, given, settings);
}
