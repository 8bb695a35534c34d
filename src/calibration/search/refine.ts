/** The last stage of a calibration, which descends on all the quotes from the best points that are known. */
import { Descent } from "../../math/optimise/least-squares.js";
import { difference, movedBy } from "../../math/optimise/linear.js";
import type { QuoteProblem } from "../objective/problem.js";
import type { FitSettings } from "../settings.js";
import { descend, finalStopping, isBeaten, MOST_STEPS, type Start } from "./race.js";

type Starts = readonly Start[];

/** Refining seldom divides the cost near a minimum by more than this, so such a start that is further behind is skipped. */
const WORTH_REFINING = 1.25;
/** Near a minimum, steps that are almost pure Gauss–Newton are safe. */
const REFINING_DAMPING = 1e-5;
/** How far a start that cannot price retreats, as shares of the way to a point that can. */
const RETREAT_SHARES = [1 / 256, 1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
/** The number of steps is not known in advance, so each leaves this share of what remained of the progress bar. */
const PROGRESS_LEFT = 0.85;

/** The share of the progress bar that exploring fills. */
const EXPLORING_SHARE = 0.7;

/** A start that is known to be near a minimum, although no descent led to it. */
export function nearMinimum(x: readonly number[]): Start {
  return { x, experience: { damping: REFINING_DAMPING } };
}

/** What to call before each step, so that the progress bar fills from the fraction `from` on. */
export function stepReporter(
  { onProgress }: FitSettings,
  from: number = EXPLORING_SHARE,
  stage: string = "Refining on all the quotes",
): () => void {
  let steps = 0;
  return () => onProgress?.({ fraction: 1 - (1 - from) * PROGRESS_LEFT ** steps++, stage });
}

/**
 * The best descent from the starts. The fallbacks serve if none of them can price all the quotes.
 * A model with a sketch, which is a cheap approximation of its transform, goes most of the way on that first.
 */
export function refineFit(
  problem: QuoteProblem,
  starts: Starts,
  onStep: () => void,
  fallbacks: Starts = [],
): Descent | undefined {
  const descendOn = (own: QuoteProblem, from: Starts, others: Starts): Descent | undefined =>
    bestDescent(own, from, onStep) ?? bestDescent(own, retreats(own, from, others), onStep);
  const sketch = starts.length > 0 ? problem.sketched(starts[0].x) : undefined;
  const onSketch = sketch && descendOn(sketch, starts, fallbacks);
  return onSketch
    ? descendOn(problem, [onSketch], [...starts, ...fallbacks])
    : descendOn(problem, starts, fallbacks);
}

/**
 * A fit to a sample, or on a sketch, can end just past the edge of what prices every quote. This goes back from the
 * best of the `failed` starts towards the first fallback that prices, and stops at the first point that beats it.
 */
function retreats(problem: QuoteProblem, failed: Starts, fallbacks: Starts): Start[] {
  for (const fallback of fallbacks.filter((start) => !failed.includes(start))) {
    const safe = Descent.from(problem, fallback.x);
    if (!safe) continue;
    const { x, experience } = failed.at(0) ?? fallback;
    for (const share of RETREAT_SHARES) {
      const between = Descent.from(problem, movedBy(x, difference(safe.x, x), share));
      if (between && between.cost < safe.cost) return [{ x: between.x, experience }];
    }
    return [fallback];
  }
  return [];
}

function bestDescent(problem: QuoteProblem, starts: Starts, onStep: () => void): Descent | undefined {
  const stopping = finalStopping(problem);
  let best: Descent | undefined;
  for (const { x, experience } of starts) {
    if (best && best.cost <= stopping.cost) break;
    const descent = Descent.from(problem, x, experience);
    if (!descent || (best && experience && descent.cost > WORTH_REFINING * best.cost)) continue;
    descend(descent, stopping, MOST_STEPS, () => {
      onStep();
      return best !== undefined && isBeaten(descent, best);
    });
    if (!best || descent.cost < best.cost) best = descent;
  }
  return best;
}
