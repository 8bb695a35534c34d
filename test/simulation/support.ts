/** Holds a model's paths against its transform, with no control variates. Each check gives a z-score. */
import { expect } from "vitest";
import { Complex, ONE } from "../../src/math/complex/complex.js";
import { Stream } from "../../src/math/random/stream.js";
import { createModel, transformOf } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { clearPath, emptyPath } from "../../src/models/paths.js";
import { cumulantAt, driversOf } from "../../src/models/transform.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";

/** Set TCL_SWEEP to test the whole catalogue in place of a sample. */
export const IS_SWEEP = Boolean(process.env.TCL_SWEEP);

/** A true scheme passes this in all but one of 150,000 checks, and the sweep makes a few thousand. */
export const LARGEST_Z = 4.5;

export const typicalModel = (type) => createModel(type, defaultsOf(type.parameters));

/** The z-score of a sample's mean against its expected value. */
export function zScore(sample, expected) {
  const mean = sample.reduce((sum, x) => sum + x, 0) / sample.length;
  const variance = sample.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (sample.length - 1);
  return (mean - expected) / Math.sqrt(variance / sample.length);
}

/** Each of a path's arrays, by time and then by path. */
export function drawPaths({ type, values }, { times, paths = 20_000, seed = 1, refinement = 1 }) {
  const sampler = type.paths(values, { times: Float64Array.from(times), refinement });
  const [path, stream] = [emptyPath(times.length), new Stream()];
  const [logReturns, variances, activities] = [0, 1, 2].map(() => times.map(() => new Float64Array(paths)));
  for (let p = 0; p < paths; p++) {
    clearPath(path);
    sampler.addPath(stream.restart(seed, p), path);
    for (let i = 0; i < times.length; i++) {
      logReturns[i][p] = path.logReturns[i];
      variances[i][p] = path.variances[i];
      activities[i][p] = path.activities[i];
    }
  }
  return { sampler, logReturns, variances, activities };
}

/** Puts below, at and above the forward. Their payoffs are bounded, so their standard errors can be trusted. */
function putScores(model, returns, start, maturity) {
  const options = [-0.2, 0, 0.15].map((reach) => {
    const strike = Math.exp(reach * Math.sqrt(maturity - start));
    return { type: "put", strike, maturity, start, forward: 1, discount: 1 };
  });
  return priceOptions(model, options).map((price, i) => {
    if (typeof price !== "number") throw price;
    const { strike } = options[i];
    const payoffs = returns.map((x) => Math.max(strike - Math.exp(x), 0));
    return { check: `put at ${strike.toFixed(3)}`, z: zScore(payoffs, price) };
  });
}

/** A physical model has no prices, so its characteristic function is checked instead. */
function characteristicScores(model, returns, start, maturity) {
  return [2, 7].flatMap((frequency) => {
    const u = frequency / Math.sqrt(maturity - start);
    const { re, im } = cumulantAt(transformOf(model), new Complex(0, u), maturity - start, start).exp();
    const scoreOf = (wave, expected) =>
      zScore(
        returns.map((x) => wave(u * x)),
        expected,
      );
    return [
      { check: `cosine at ${u.toFixed(1)}`, z: scoreOf(Math.cos, re) },
      { check: `sine at ${u.toFixed(1)}`, z: scoreOf(Math.sin, im) },
    ];
  });
}

/**
 * A mean-corrected model is no martingale, so on its paths the price's mean growth after a start is not 1. Its
 * transform prices a forward start as if it were. This is the logarithm of that growth, to be taken off the paths.
 */
function forwardGrowth(model, start, maturity) {
  if (model.type.kind !== "mean-corrected" || start === 0) return 0;
  const [{ exponent, clock }] = driversOf(transformOf(model));
  const growth = (tenor, from) => cumulantAt(clock, exponent(ONE), tenor, from).re;
  return growth(maturity - start, start) + growth(start, 0) - growth(maturity, 0);
}

/**
 * The checks of European options at the `maturities`, and of a forward start from the last but one to the last, worst
 * first. The paths are drawn at `times`, which must hold the maturities.
 */
function scoresAgainstTransform(model, settings = {}) {
  const { maturities = [0.1, 0.5, 1], times = maturities, hasForwardStart = !model.type.isDaily } = settings;
  const { logReturns } = drawPaths(model, { ...settings, times });
  const periods = maturities.map((maturity) => [0, maturity]);
  if (hasForwardStart && maturities.length > 1) periods.push(maturities.slice(-2));
  const at = (time) => logReturns[times.indexOf(time)];
  return periods
    .flatMap(([start, maturity]) => {
      const before = start > 0 ? at(start) : undefined;
      const growth = forwardGrowth(model, start, maturity);
      const returns = at(maturity).map((x, p) => x - (before ? before[p] : 0) - growth);
      const scores = (model.type.isPhysical ? characteristicScores : putScores)(
        model,
        returns,
        start,
        maturity,
      );
      return scores.map(({ check, z }) => ({ check: `${check}, from ${start} to ${maturity}`, z }));
    })
    .sort((a, b) => Math.abs(b.z) - Math.abs(a.z));
}

/** Gives the worst check. */
export function expectPathsToMatchTransform(model, settings = {}) {
  const scores = scoresAgainstTransform(model, settings);
  for (const { check, z } of scores)
    expect(Math.abs(z), `${model.type.name}: ${check}`).toBeLessThan(LARGEST_Z);
  return scores[0];
}
