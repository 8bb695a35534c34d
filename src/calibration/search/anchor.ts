/**
 * Keeps a fit near the given values, as for yesterday's fit. Each parameter but the state is pulled towards its given
 * value, as hard as it can be while the error stays within an allowance of the free fit's. The allowance is a share of
 * that error, so it means the same for any model, under any loss and for any number of quotes.
 */
import { badInput } from "../../common/errors.js";
import { Descent } from "../../math/optimise/least-squares.js";
import type { Values } from "../../models/parameter.js";
import type { Pull, QuoteProblem } from "../objective/problem.js";
import type { FitSettings } from "../settings.js";
import type { ParameterSpace } from "../space/parameter-space.js";
import type { Solved } from "../states.js";
import { nearMinimum, refineFit, stepReporter } from "./refine.js";

/** At anchor=1 the error may be this share above the free fit's, which is a few hundredths of a vol point. */
const ERROR_ALLOWED = 0.095;
/**
 * A stiffness is the penalty for moving a coordinate by 1, as a share of the free fit's cost. The slackest leaves a fit
 * all but free, and the stiffest holds it still.
 */
const [SLACKEST, STIFFEST] = [0.003, 300];
/** This many halvings of that range, in logarithms, find the stiffness to within a tenth. */
const BISECTIONS = 7;
/** A move in a coordinate, which is about a parameter's logarithm, that nobody would notice. */
const SMALL_MOVE = 0.02;
/** A free fit counts as missing each vol by at least this, so that exact quotes are pulled too. */
const LEAST_VOL_ERROR = 1e-3;

function anchoredAxes({ axes, type }: ParameterSpace, given: Values): number[] {
  return [...axes.keys()].filter((i) => axes[i].name in given && !type.parameters[axes[i].name].state);
}

/** An anchor needs values to pull towards. A model such as BS, given in full, may rightly leave it nothing to do. */
export function checkAnchor(space: ParameterSpace, given: Values, { anchor = 0 }: FitSettings): void {
  if (!(anchor >= 0 && anchor < Infinity))
    throw badInput(`options: anchor must be 0 or more, but it is ${anchor}.`);
  if (anchor === 0 || anchoredAxes(space, given).length > 0 || space.axes.every(({ name }) => name in given))
    return;
  throw badInput(
    `options: anchor= pulls the fit towards the model's values, but ${space.type.name} is given none to pull (the state and held parameters are not pulled). Give the last fit's block as the model, or remove anchor=.`,
  );
}

/**
 * The pulls towards the given values, at a stiffness of 1. Each is weaker the further the free fit has moved, so that
 * the penalty grows about as the distance and not as its square. Small moves then vanish, and a real change gets through.
 */
function unitPulls({ problem: { space }, descent: { x } }: Solved, given: Values, cost: number): Pull[] {
  // A reparameterised axis may read a parameter that was not given, and then takes the free fit's value of it.
  const values = { ...space.valuesAt(x, space.dates - 1), ...given };
  const targets = space.coordinatesOf(Array<Values>(space.dates).fill(values));
  return anchoredAxes(space, given).map((axis) => ({
    axis,
    target: targets[axis],
    weight: Math.sqrt(cost / (Math.abs(x[axis] - targets[axis]) + SMALL_MOVE)),
  }));
}

/** The anchored fit, from the `free` one. Its problem and its cost leave the pull out, and so do its standard errors. */
export function anchoredFit(free: Solved, given: Values, settings: FitSettings): Solved {
  const { anchor = 0 } = settings;
  const { problem } = free;
  if (anchor === 0 || anchoredAxes(problem.space, given).length === 0) return free;
  const costOfQuotes = ({ cost, x }: Descent, within: QuoteProblem): number => cost - within.costOfPulls(x);
  const freeCost = costOfQuotes(free.descent, problem);
  const scale = Math.max(freeCost, problem.costOfMissing(LEAST_VOL_ERROR));
  const mostCost = freeCost + scale * ((1 + anchor * ERROR_ALLOWED) ** 2 - 1);
  const pulls = unitPulls(free, given, scale);
  // The given values may lie in another basin than the free fit, so they are a start until some pull is accepted.
  const atGiven = free.descent.x.map((value, i) => pulls.find(({ axis }) => axis === i)?.target ?? value);

  let best: Descent | undefined;
  let [slack, stiff] = [SLACKEST, STIFFEST * Math.max(anchor, 1) ** 2];
  for (let i = 0; i < BISECTIONS; i++) {
    const stiffness = Math.sqrt(slack * stiff);
    const pulled = problem.pulled(
      pulls.map((pull) => ({ ...pull, weight: pull.weight * Math.sqrt(stiffness) })),
    );
    const starts = best ? [best.x] : [atGiven, free.descent.x];
    const descent = refineFit(pulled, starts.map(nearMinimum), stepReporter(settings));
    if (descent && costOfQuotes(descent, pulled) <= mostCost) [best, slack] = [descent, stiffness];
    else stiff = stiffness;
  }
  const unpulled = best && Descent.from(problem, best.x);
  if (!best || !unpulled) return free;
  unpulled.outcome = best.outcome;
  return { problem, descent: unpulled };
}
