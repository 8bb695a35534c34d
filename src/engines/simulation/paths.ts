/** Paths of the price itself, from a model's sampler and a market's forwards, with the limits on their cost. */
import { badInput, noAnswer, show } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { MOMENT, type PricePath, type PathContext } from "../../instruments/payoff.js";
import { Stream } from "../../math/random/stream.js";
import type { InterestConvention } from "../../models/garch/paths/daily.js";
import type { Model } from "../../models/model.js";
import { clearPath, emptyPath, type Path, type PathSampler } from "../../models/paths.js";

export const DEFAULT_SEED = 1;

/** The most steps in one call, over all its paths. At about 100 ns a step, that is a minute. */
export const MOST_STEPS = 6e8;

/** Starting a path and valuing it cost about as much as this many steps. */
const STEPS_OF_OVERHEAD = 8;

/** One entry for each time that was asked for. */
export interface DrawnPath extends PricePath {
  readonly variances: Float64Array;
  isFaulty: boolean;
}

/** Each path has a random stream of its own, so it does not depend on which others are drawn. */
export class PathSource {
  readonly sampler: PathSampler & InterestConvention;
  readonly forwards: Float64Array;
  /** What one path costs. */
  readonly steps: number;
  /** For each time, its place among the distinct times, which are all that the sampler sees. */
  private readonly places: Int32Array;
  private readonly stream = new Stream();
  private readonly drawn: Path;
  private readonly path: DrawnPath;

  /** The times may come in any order, and more than once. */
  constructor(
    { type, values }: Model,
    curves: Curves,
    readonly times: readonly number[],
    private readonly seed: number,
  ) {
    if (!type.paths) throw noAnswer(`model: ${type.name} has no paths to simulate. Use another model.`);
    if (!Number.isSafeInteger(seed)) throw badInput(`seed: it is ${show(seed)}. Give a whole number.`);
    const distinct: number[] = [];
    this.places = new Int32Array(times.length);
    for (const i of [...times.keys()].sort((a, b) => times[a] - times[b])) {
      const last = distinct.length - 1;
      if (last >= 0 && times[i] - distinct[last] <= 2 * MOMENT) distinct[last] = times[i];
      else distinct.push(times[i]);
      this.places[i] = distinct.length - 1;
    }
    this.sampler = type.paths(values, { times: Float64Array.from(distinct), refinement: 1 });
    this.steps = Math.max(this.sampler.steps, times.length) + STEPS_OF_OVERHEAD;
    const carried = (time: number): number =>
      curves.forward(time) * (this.sampler.includesInterest ? curves.discount(time) : 1);
    this.forwards = Float64Array.from(times, (time) => (time === 0 ? curves.spot : carried(time)));
    this.drawn = emptyPath(distinct.length);
    const [growths, prices] = [0, 1].map(() => new Float64Array(times.length));
    this.path = { ...emptyPath(times.length), growths, prices };
  }

  /** The result lasts until the next draw. */
  draw(index: number): DrawnPath {
    const { drawn, path, places, forwards } = this;
    clearPath(drawn);
    this.sampler.addPath(this.stream.restart(this.seed, index), drawn);
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      path.logReturns[i] = drawn.logReturns[place];
      path.variances[i] = drawn.variances[place];
      path.activities[i] = drawn.activities[place];
      path.growths[i] = Math.exp(drawn.logReturns[place]);
      path.prices[i] = forwards[i] * path.growths[i];
    }
    path.isFaulty = drawn.isFaulty;
    return path;
  }
}

/** `training` counts the paths that are drawn besides those asked for. */
export function requireAffordable(
  paths: number,
  stepsEach: number,
  least: number,
  training: number = 0,
): void {
  if (!Number.isInteger(paths) || paths < least) {
    throw badInput(`paths: it is ${show(paths)}. Give a whole number, ${least} or more.`);
  }
  const most = Math.floor(MOST_STEPS / stepsEach) - training;
  if (most < least) {
    throw badInput(
      `maturity: a path that long takes ${Math.round(stepsEach)} steps under this model, too many to simulate. Use a shorter time or fewer dates.`,
    );
  }
  if (paths > most) {
    throw badInput(
      `paths: ${paths} paths of ${Math.round(stepsEach)} steps would take too long. Ask for at most ${most}, or use fewer dates or a shorter maturity.`,
    );
  }
}

/** A payoff's context, with what only the engine knows. */
export interface ModelContext extends PathContext {
  readonly model: Model;
  readonly source: PathSource;
  /** Set where the model's activity differs from path to path. */
  readonly hasState: boolean;
}
