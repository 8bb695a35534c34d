/** The paths of a Lévy process on a clock: the clock's path, then the process's increments over that business time. */
import { derivativesAtZero, endsAtZero } from "../../math/complex/derivatives.js";
import type { Complex } from "../../math/complex/complex.js";
import { tabulatedIncrements } from "../../math/random/levy-increments.js";
import type { ClockSampler, PathGrid, PathSampler } from "../paths.js";
import { type Exponent, exponentAt } from "./exponent.js";

/** Calendar time, whose activity rate is always 1. */
export function calendarPaths({ times }: PathGrid): ClockSampler {
  return {
    businessTimes: times,
    activities: new Float64Array(times.length).fill(1),
    steps: times.length,
    isStateless: true,
    draw: () => undefined,
  };
}

/** ψ″(0), which is infinite where the left tail is a power. Unlike `varianceRate`, it is held to no tolerance. */
function pathVariance(exponent: Exponent): number {
  const at = (z: Complex): Complex => exponentAt(exponent, z);
  const variance = endsAtZero(at) ? NaN : derivativesAtZero(at, 2)[1].value;
  return Number.isNaN(variance) ? Infinity : Math.max(variance, 0);
}

/** The counterpart of `runOn`. It uses the exponent's own sampler if it has one, and tables of its law if not. */
export function pathsOn(clock: ClockSampler, exponent: Exponent): PathSampler {
  const { businessTimes, activities } = clock;
  const { brownianVariance = 0 } = exponent;
  const increment = exponent.draw ?? tabulatedIncrements(exponent.at);
  const variance = pathVariance(exponent);
  return {
    steps: clock.steps,
    isStateless: clock.isStateless,
    diffusionVariance: brownianVariance > 0 ? (activity): number => brownianVariance * activity : undefined,
    addPath(random, path): void {
      clock.draw(random);
      let logReturn = 0;
      for (let i = 0, before = 0; i < businessTimes.length; before = businessTimes[i++]) {
        logReturn += increment(random, businessTimes[i] - before);
        path.logReturns[i] += logReturn;
        path.activities[i] += activities[i];
        if (activities[i] > 0) path.variances[i] += variance * activities[i];
      }
    },
  };
}
