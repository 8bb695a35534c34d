/** A layer's share of a path. */
import { cachedByValue } from "../../common/cache.js";
import { drawPoisson } from "../../math/random/draws.js";
import { branch, Stream } from "../../math/random/stream.js";
import { sumOver } from "../../math/statistics.js";
import type { PathGrid, PathSampler } from "../paths.js";
import { hasLayer, layerVarianceAt, moveIn, newsWithin, normalVariance } from "./layer.js";
import type { Schedule } from "./schedule.js";

/** What the layer does in one step of a path. */
interface Step {
  readonly drift: number;
  readonly diffusion: number;
  readonly moves: readonly number[];
  readonly jumps: readonly { readonly size: number; readonly expected: number }[];
}

function stepOf(schedule: Schedule, from: number, to: number): Step {
  const parts = schedule
    .layerTimes(to - from, from)
    .map((expected, j) => ({ size: schedule.layer[j].size, expected }));
  const meanOf = (size: number): number => (size === 0 ? -0.5 : -Math.expm1(size + normalVariance(size) / 2));
  const moves = newsWithin(schedule, to - from, from).map((period) => moveIn(schedule, period));
  return {
    drift:
      sumOver(parts, ({ size, expected }) => expected * meanOf(size)) -
      sumOver(moves, (move) => Math.log(Math.cosh(move))),
    moves,
    diffusion: parts.find(({ size }) => size === 0)?.expected ?? 0,
    jumps: parts.filter(({ size, expected }) => size !== 0 && expected > 0),
  };
}

/** The base model's paths with the layer's added. Given the count of each size of jump, a step is normal. */
export function layeredPaths(base: PathSampler, schedule: Schedule, { times }: PathGrid): PathSampler {
  if (!hasLayer(schedule)) return base;
  const steps = Array.from(times, (time, i) => stepOf(schedule, times[i - 1] ?? 0, time));
  const variances = times.map((time) => layerVarianceAt(schedule, time));
  const diffusion = schedule.layer.find(({ size }) => size === 0);
  const diffusionAt = cachedByValue(
    Infinity,
    (time: number) => diffusion?.rates[schedule.periodAt(time)] ?? 0,
  );
  const side = new Stream();
  return {
    ...base,
    steps: base.steps + times.length,
    diffusionVariance: diffusion
      ? (activity, time): number => (base.diffusionVariance?.(activity, time) ?? 0) + diffusionAt(time)
      : base.diffusionVariance,
    addPath(random, path): void {
      // A stream of its own keeps the base model's draws the same whatever the layer is.
      const own = branch(random, side);
      base.addPath(random, path);
      let total = 0;
      for (let i = 0; i < steps.length; i++) {
        let variance = steps[i].diffusion;
        for (const { size, expected } of steps[i].jumps) {
          const count = drawPoisson(own, expected);
          total += count * size;
          variance += count * normalVariance(size);
        }
        for (const move of steps[i].moves) total += own.uniform() < 0.5 ? -move : move;
        total += steps[i].drift + Math.sqrt(variance) * own.normal();
        path.logReturns[i] += total;
        path.variances[i] += variances[i];
      }
    },
  };
}
