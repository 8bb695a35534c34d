import { describe, expect, it } from "vitest";
import { drawExponential, drawGamma, drawInverseGaussian, drawPoisson } from "../../src/math/random/draws.js";
import { LevyDistribution } from "../../src/math/random/levy-distribution.js";
import { tabulatedIncrements } from "../../src/math/random/levy-increments.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { normalJumps } from "../../src/models/levy/merton.js";
import { expectNear, streamOf } from "../support.js";
import { LARGEST_Z, zScore } from "./support.js";

const DRAWS = 50_000;

function sampleOf(draw) {
  const random = streamOf(7, 0);
  return new Float64Array(DRAWS).map(() => draw(random));
}

function expectMean(sample, f, expected) {
  expect(Math.abs(zScore(sample.map(f), expected))).toBeLessThan(LARGEST_Z);
}

describe("streams", () => {
  it("repeats for one seed and index, and for no other pair", () => {
    const first = (seed, index) => streamOf(seed, index).uniform();
    const pairs = [
      [1, 2],
      [2, 1],
      [1, 3],
      [-1, 2],
      [0, 0],
      [1, 1],
      [2 ** 32 + 1, 2],
    ];
    expect(new Set(pairs.map(([seed, index]) => first(seed, index))).size).toBe(pairs.length);
    const used = streamOf(5, 5);
    used.normal();
    expect(used.restart(1, 2).uniform()).toBe(first(1, 2));
  });

  it.each([
    ["indices", (n) => streamOf(1, n)],
    ["seeds", (n) => streamOf(n, 1)],
  ])("has independent first draws at neighbouring %s", (_, streamAt) => {
    const firsts = new Float64Array(DRAWS + 1).map((_, n) => streamAt(n).normal());
    expectMean(firsts, (x) => x, 0);
    expectMean(firsts, (x) => x * x, 1);
    expectMean(firsts.subarray(1), (x, n) => x * firsts[n], 0);
    expectMean(firsts.subarray(1), (x, n) => (x * firsts[n]) ** 2, 1);
  });

  it("gives the normal quantile of the uniform that it would have drawn", () => {
    const [normals, uniforms] = [
      sampleOf((random) => random.normal()),
      sampleOf((random) => random.uniform()),
    ];
    const misses = normals.map((x, n) => Math.abs(normalCdf(x) / uniforms[n] - 1));
    expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-7);
  });
});

describe("standard laws", () => {
  // Each is held to its mean, and to its Laplace transform at the inverse of its mean.
  const inverseGaussian = (mean, shape) => [
    `inverse Gaussian of shape ${shape}`,
    (random) => drawInverseGaussian(random, mean, shape),
    mean,
    Math.exp((shape / mean) * (1 - Math.sqrt(1 + (2 * mean) / shape))),
  ];
  it.each([
    ["exponential", drawExponential, 1, 0.5],
    ...[0.01, 0.7, 1, 40].map((a) => [`gamma ${a}`, (random) => drawGamma(random, a), a, (1 + 1 / a) ** -a]),
    ...[0.02, 3, 200, 1e5].map((m) => [
      `Poisson ${m}`,
      (random) => drawPoisson(random, m),
      m,
      Math.exp(m * Math.expm1(-1 / m)),
    ]),
    inverseGaussian(2, 0.05),
    inverseGaussian(2, 30),
  ])("draws the %s law", (_, draw, mean, laplace) => {
    const sample = sampleOf(draw);
    expectMean(sample, (x) => x, mean);
    expectMean(sample, (x) => Math.exp(-x / mean), laplace);
  });

  it.each([200, 1e5])("gives a Poisson count of mean %d that variance", (mean) => {
    expectMean(
      sampleOf((random) => drawPoisson(random, mean)),
      (x) => (x - mean) ** 2,
      mean,
    );
  });

  it("leaves the stream at one place, whatever the parameters", () => {
    const nextAfter = (size) => {
      const random = streamOf(3, 0);
      for (let n = 0; n < 200; n++) {
        drawGamma(random, size);
        drawPoisson(random, size);
        drawInverseGaussian(random, size, size);
      }
      return random.uniform();
    };
    expect(new Set([0, 0.01, 1.5, 300, 1e6].map(nextAfter)).size).toBe(1);
  });
});

describe("a Lévy law from its exponent", () => {
  const [rate, mean, deviation] = [2, -0.1, 0.15];

  /** Merton's law is a Poisson mixture of normal laws, and with no diffusion it has an atom at 0. */
  function mertonSurvival(sigma, time, x) {
    let sum = 0;
    for (let n = 0, weight = Math.exp(-rate * time); n < 60; weight *= (rate * time) / ++n) {
      const spread = Math.sqrt(sigma ** 2 * time + n * deviation ** 2);
      sum += weight * (spread > 0 ? normalCdf((n * mean - x) / spread) : Number(x < 0));
    }
    return sum;
  }

  it.each([0, 0.01, 0.2])(
    "is Merton's series with a diffusion of %d, from a minute to five years",
    (sigma) => {
      const distribution = new LevyDistribution(normalJumps(rate, mean, deviation, sigma).at);
      for (const time of [2e-6, 1 / 252, 0.3, 5]) {
        const survival = distribution.survivalAt(time);
        for (const x of [-3, -0.7, -0.1, -0.01, -1e-3, -1e-5, 1e-5, 1e-4, 0.02, 0.4, 2])
          expectNear(survival(x), mertonSurvival(sigma, time, x), 1e-10, `${x} at ${time}`);
      }
    },
  );

  it.each([1e-3, 0.37, 150])("draws an atom and its tails over the time %d", (time) => {
    const increment = tabulatedIncrements(normalJumps(rate, mean, deviation).at);
    const sample = sampleOf((random) => increment(random, time));
    expectMean(sample, (x) => x, rate * time * mean);
    expectMean(sample, (x) => (x - rate * time * mean) ** 2, rate * time * (mean ** 2 + deviation ** 2));
    if (time < 1) expectMean(sample, (x) => Number(x > 0.005), mertonSurvival(0, time, 0.005));
    expect(increment(streamOf(1, 1), 0)).toBe(0);
  });
});
