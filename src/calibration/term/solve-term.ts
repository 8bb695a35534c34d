/**
 * Fits a -TERM model. The model without its clock is fitted first. That is the -TERM model with every pace at 1, so the
 * descent from there cannot end up worse.
 */
import { noAnswer } from "../../common/errors.js";
import type { Quote } from "../../market/quotes/chain.js";
import { Descent } from "../../math/optimise/least-squares.js";
import type { ModelType } from "../../models/model.js";
import type { Values } from "../../models/parameter.js";
import { entriesOfBase, scheduleOf } from "../../models/schedule/scheduled-model.js";
import type { Specification } from "../../models/specification.js";
import { paceAxesOf } from "../objective/pace-columns.js";
import { QuoteProblem } from "../objective/problem.js";
import { checkAnchor } from "../search/anchor.js";
import { refine, stepReporter } from "../search/refine.js";
import { anchored, solveJointly } from "../search/solve.js";
import type { FitSettings } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";
import type { Solved } from "../states.js";
import { exploredOnClock } from "./other-basins.js";

type Point = readonly number[];

/**
 * A pace of e costs as much as missing one pace's share of the quotes by this much vol. That is too little to bend
 * the fit, but it settles the paces' level, which the model's own rates could otherwise undo.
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

function plainSettings(base: ModelType, settings: FitSettings): FitSettings {
  const isOwn = (name: string): boolean => name in base.parameters;
  return {
    ...settings,
    fix: settings.fix?.filter(isOwn),
    free: settings.free?.filter(isOwn),
    bounds: entriesOfBase(base, settings.bounds ?? {}),
    anchor: 0,
    onProgress: ({ fraction, stage }) => settings.onProgress?.({ fraction: PLAIN_SHARE * fraction, stage }),
  };
}

/** As `solveJointly`, for a -TERM model that has its knots. */
export function solveTerm(
  { type, given }: Specification,
  dates: readonly (readonly Quote[])[],
  settings: FitSettings,
): Solved {
  const { base, paces } = type.scheduled!;
  const calendar = Object.fromEntries(paces.map((name) => [name, 1]));
  const space = new ParameterSpace({ type, given: { ...calendar, ...given } }, settings, dates.length);
  checkAnchor(space, given, settings);
  const plain = { type: base, given: entriesOfBase(base, given) };
  const ofPlain = plainSettings(base, settings);
  const plainFit = solveJointly(plain, dates, ofPlain);
  const problem = withPacesPulled(new QuoteProblem(space, plainFit.problem.targets));

  const onStep = stepReporter(settings, PLAIN_SHARE, "Fitting the term structure");
  const refined = (starts: readonly Point[]): Descent | undefined =>
    refine(
      problem,
      starts.map((x) => ({ x })),
      onStep,
    );

  const plainValues = dates.map((_, date) => plainFit.problem.space.valuesAt(plainFit.descent.x, date));
  const startWith = (values: Values): Point =>
    space.coordinatesOf(plainValues.map((own) => ({ ...calendar, ...own, ...values })));
  const hasOwnPaces = paces.some((name) => (given[name] ?? 1) !== 1);
  let descent = refined(hasOwnPaces ? [startWith(given), startWith({})] : [startWith({})]);
  if (!descent) {
    throw noAnswer(
      `quotes: ${type.name} could not price every quote at the paces allowed. Free them, or give paces nearer to 1.`,
    );
  }

  const wasMisled = plainFit.descent.cost > MISLEADING_COST_RATIO * descent.cost;
  if (wasMisled && dates.length === 1 && settings.starts !== 1) {
    const values = space.valuesAt(descent.x, 0);
    const found = exploredOnClock(plain, dates[0], scheduleOf({ type, values }), ofPlain);
    const other = found && Descent.from(problem, startWith({ ...values, ...found }));
    if (other && other.cost < descent.cost) descent = refined([other.x]) ?? descent;
  }
  return anchored({ problem, descent }, given, settings);
}
