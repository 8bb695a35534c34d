/**
 * A layer is a sum of independent processes, added to a model so that it can fit every quote:
 *
 *     K(z, t) = K_model(z, t) + Σⱼ Λⱼ(t)·ψⱼ(z),    Λⱼ(t) = ∫₀ᵗ rateⱼ(s) ds
 *
 * Each ψⱼ is a compensated Brownian motion, or compensated normal jumps of one mean size. No rate is negative, so the
 * sum is still a martingale with independent increments added, and it has no arbitrage.
 */
import { cachedByIdentity, cachedByValue } from "../../common/cache.js";
import { drawPoisson } from "../../math/random/draws.js";
import { branch, Stream } from "../../math/random/stream.js";
import { sumOver } from "../../math/statistics.js";
import { compensated, type Exponent } from "../levy/exponent.js";
import { normalJumps } from "../levy/merton.js";
import type { PathGrid, PathSampler } from "../paths.js";
import type { Driver, Horizon, Layer, Transform } from "../transform.js";
import type { Schedule } from "./schedule.js";

/** A jump's deviation over its mean size. Sizes 1.6 times apart then overlap, so a density has no bump for each. */
const JUMP_SPREAD = 0.31;

/** More sizes than any fit uses. */
const SIZES_REMEMBERED = 64;

/** The variance of the normal law that a part adds: for each jump, or for a year of the diffusion. */
const normalVariance = (size: number): number => (size === 0 ? 1 : (JUMP_SPREAD * size) ** 2);

/** The exponent of a part at a rate of 1. */
export const exponentOfPart = cachedByValue(SIZES_REMEMBERED, (size: number): Exponent =>
  compensated(size === 0 ? normalJumps(0, 0, 0, 1) : normalJumps(1, size, JUMP_SPREAD * Math.abs(size))),
);

/** The quadratic variation that a part adds in a year, at a rate of 1. */
export const varianceOfPart = (size: number): number => size ** 2 + normalVariance(size);

/** The layer's instantaneous variance, jumps included. */
export function layerVarianceAt(schedule: Schedule, time: number): number {
  const period = schedule.periodAt(time);
  return sumOver(schedule.layer, ({ size, rates }) => rates[period] * varianceOfPart(size));
}

function added(base: Transform, layer: Layer): Transform {
  const { oneState, drivers } = base;
  const { exponents, timesOver } = layer;
  // The pricers ask about one horizon at many values of z.
  const timesOn = cachedByIdentity(({ times, count, start }: Horizon) =>
    Array.from(times.subarray(0, count), (tenor) => timesOver(tenor, start)),
  );
  const [re, im] = [0, 1].map(() => new Float64Array(exponents.length));
  const ownDrivers = exponents.map((exponent, j): Driver => ({
    exponent,
    meanTime: (maturity) => timesOver(maturity, 0)[j],
  }));
  return {
    addCumulants(z, horizon, out): void {
      base.addCumulants(z, horizon, out);
      const byTenor = timesOn(horizon);
      for (let j = 0; j < exponents.length; j++) {
        const value = exponents[j](z);
        re[j] = value.re;
        im[j] = value.im;
      }
      for (let m = 0; m < horizon.count; m++) {
        const times = byTenor[m];
        let sumRe = 0;
        let sumIm = 0;
        for (let j = 0; j < times.length; j++) {
          // A part that has not run yet may have an infinite exponent, which must not spoil the sum.
          if (times[j] === 0) continue;
          sumRe += times[j] * re[j];
          sumIm += times[j] * im[j];
        }
        out.re[m] += sumRe;
        out.im[m] += sumIm;
      }
    },
    oneState: oneState && { ...oneState, layer },
    mayRegrow: base.mayRegrow,
    isCostly: base.isCostly,
    drivers: drivers && ((): Driver[] => [...drivers.call(base), ...ownDrivers]),
    shockCumulant: base.shockCumulant,
  };
}

/** The transform with parts of these sizes added, each running for the times that `timesOver` gives. */
export function withLayer(
  base: Transform,
  sizes: readonly number[],
  timesOver: Layer["timesOver"],
): Transform {
  if (sizes.length === 0) return base;
  const parts = sizes.map(exponentOfPart);
  const layer = { exponents: parts.map(({ at }) => at), timesOver };
  const bounds = { exponents: parts.map(({ at, envelope = at }) => envelope), timesOver };
  const layered = (inner: Transform): Transform => ({
    ...added(inner, layer),
    envelope: added(inner.envelope ?? inner, bounds),
  });
  return { ...layered(base), sketch: base.sketch && layered(base.sketch) };
}

/** What the layer does in one step of a path. */
interface Step {
  readonly drift: number;
  readonly diffusion: number;
  readonly jumps: readonly { readonly size: number; readonly expected: number }[];
}

function stepOf(schedule: Schedule, from: number, to: number): Step {
  const parts = schedule
    .layerTimes(to - from, from)
    .map((expected, j) => ({ size: schedule.layer[j].size, expected }));
  const meanOf = (size: number): number => (size === 0 ? -0.5 : -Math.expm1(size + normalVariance(size) / 2));
  return {
    drift: sumOver(parts, ({ size, expected }) => expected * meanOf(size)),
    diffusion: parts.find(({ size }) => size === 0)?.expected ?? 0,
    jumps: parts.filter(({ size, expected }) => size !== 0 && expected > 0),
  };
}

/** The base model's paths with the layer's added. Given the count of each size of jump, a step is normal. */
export function layeredPaths(base: PathSampler, schedule: Schedule, { times }: PathGrid): PathSampler {
  if (schedule.layer.length === 0) return base;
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
        total += steps[i].drift + Math.sqrt(variance) * own.normal();
        path.logReturns[i] += total;
        path.variances[i] += variances[i];
      }
    },
  };
}
