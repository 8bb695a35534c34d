import { describe, expect, test } from "vitest";
import { real } from "../../src/math/complex/complex.js";
import { SquareRootStep } from "../../src/math/random/square-root.js";
import { temperedJumps, temperedMoment } from "../../src/math/random/tempered-jumps.js";
import { gamma } from "../../src/math/special/gamma.js";
import { CATALOGUE } from "../../src/models/catalogue.js";
import { createModel, transformOf } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { parseSpecification } from "../../src/models/specification.js";
import { cumulantAt } from "../../src/models/transform.js";
import { drawPaths, expectPathsToMatchTransform, IS_SWEEP, LARGEST_Z, zScore } from "./support.js";
import { streamOf } from "../support.js";

/** The typical model of its name, but for the values given. */
function modelOf(text) {
  const { type, given } = parseSpecification(text);
  return createModel(type, { ...defaultsOf(type.parameters), ...given });
}

const sampleOf = (count, draw) => Float64Array.from({ length: count }, draw);
const expectMean = (sample, expected) => expect(Math.abs(zScore(sample, expected))).toBeLessThan(LARGEST_Z);

describe("a step of the square root", () => {
  const [speed, level, dt] = [2, 0.04, 0.1];
  const decay = Math.exp(-speed * dt);

  test.each([
    ["far from 0", 0.09, 0.3],
    ["near 0", 0.001, 1.5],
  ])("has the diffusion's mean and variance, and its own moment, %s", (_, v, vol) => {
    const step = new SquareRootStep({ speed, inflow: speed * level, vol }, dt);
    const random = streamOf(1, 0);
    const growths = [];
    const draws = sampleOf(50_000, () => {
      const next = step.afterShock(random.normal(), v, -4);
      growths.push(Math.exp(-4 * step.innovation - step.logMoment));
      return next;
    });
    const mean = level + (v - level) * decay;
    const variance = ((vol * vol) / speed) * (v * decay * (1 - decay) + (level * (1 - decay) ** 2) / 2);
    expect(draws.every((x) => x >= 0)).toBe(true);
    expectMean(draws, mean);
    expectMean(
      draws.map((x) => (x - mean) ** 2),
      variance,
    );
    expectMean(growths, 1);
    expect(step.integral(v, mean)).toBeCloseTo(level * dt + ((v - level) * (1 - decay)) / speed, 15);
  });
});

describe("tempered jumps", () => {
  const LAWS = [-8, -1, 0, 0.6, 1.3, 1.95].map((Y) => ({ C: 0.7 * 6 ** -Y, decay: 6, Y }));
  const cumulant = ({ C, decay, Y }, n) => C * gamma(n - Y) * decay ** (Y - n);

  test.each(LAWS)("have the gamma function's moments at Y = $Y", (law) => {
    for (const n of [1, 2, 3])
      expect(temperedMoment(law, n, 0, Infinity) / cumulant(law, n)).toBeCloseTo(1, 11);
  });

  test.each(LAWS)("keep the law's cumulants at Y = $Y", (law) => {
    const { rate, remainder, draw, exponent } = temperedJumps(law, 50, "brownian");
    const random = streamOf(2, 0);
    const sizes = sampleOf(40_000, () => draw(random));
    expectMean(
      sizes.map((x) => rate * x ** 2 + remainder),
      cumulant(law, 2),
    );
    expectMean(
      sizes.map((x) => rate * x ** 3),
      cumulant(law, 3),
    );
    expectMean(
      sizes.map((x) => rate * Math.expm1(-x)),
      exponent(-1),
    );
  });
});

const SAMPLE = [
  "Heston(v0=0.008, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)",
  "Bates(v0=0.02, kappa=3.99, theta=0.03, sigma=0.5, rho=-0.79, lambda=0.11, muJ=-0.139, sigmaJ=0.15)",
  "SVCJ(lambda=1, lambda1=20, rhoJ=-0.5)",
  "LSSV",
  "JH(v0=0.0185, kappa=4.776, theta=0.041, etaJ=0.371, sigmaJ=0.25, C=1, G=0.6, M=24.4, Y=1.912)",
  // This activity rate can explode in a finite time.
  "JH(G=0, Y=0.6, kappa=3, v0=0.3, etaJ=0.3, C=0.2)",
  "JH(sigmaJ=-0.25, Y=-1.5, G=3, M=5, C=40, kappa=4, v0=0.4)",
  "1SVFSE",
  "2SVFHOU(tilt=0)",
];

const SWEEP = [
  ...CATALOGUE.filter(({ kind }) => kind === "leverage").map(({ name, parameters }) =>
    "tilt" in parameters ? `${name}(tilt=0)` : name,
  ),
  "Heston(v0=0.0175, kappa=1.5768, theta=0.0398, sigma=0.5751, rho=-0.5711)",
  "Heston(v0=0.04, kappa=0.5, theta=0.04, sigma=1, rho=-0.9)",
  "Heston(sigma=0)",
  "Heston(kappa=0)",
  "Heston(v0=0)",
  "Heston(rho=-1)",
  "Heston(rho=0.6, sigma=1)",
  "Heston(kappa=300, sigma=10)",
  "Bates(lambda=30, muJ=0, sigmaJ=0.02)",
  "LSSV(alpha=2)",
  "LSSV(alpha=1.02)",
  "LSSV(alpha=1.999)",
  "JH(v0=0.0601, kappa=0.1452, theta=1.9732, etaJ=0.5523, sigmaJ=0.2358, C=1.07, G=0.3788, M=6.8541, Y=1.5641)",
  "JH(G=0)",
  "JH(sigmaJ=-0.25, G=1.5)",
  "JH(Y=1.99, C=0.02)",
  "JH(Y=1.01, kappa=-45, theta=-0.02)",
  "JH(Y=0.99, kappa=52, theta=0.02)",
  "JH(Y=0, C=10, kappa=14, G=2)",
  "JH(Y=-10, G=30, M=40, C=1e10, kappa=4)",
  "JH(Y=0.5, C=1000, G=100, M=120, kappa=12, etaJ=0.05, v0=1, theta=0.3)",
  "1SVFSE(C=0)",
  "JBNS(tilt=0, G=0, C=0.3)",
  "JBNS(tilt=0, sigmaJ=-0.25, Y=-1, C=5)",
  "JBNS(etaJ=0)",
];

describe("leverage models' paths", () => {
  test.each([...new Set([...SAMPLE, ...(IS_SWEEP ? SWEEP : [])])])(
    "price as the transform does: %s",
    (text) => {
      const paths = IS_SWEEP ? 100_000 : 20_000;
      const { check, z } = expectPathsToMatchTransform(modelOf(text), { paths, seed: text.length });
      if (IS_SWEEP) console.log(`${z.toFixed(2)} ${text}: ${check}`);
    },
    60_000,
  );

  test.each(["SVCJ(lambda=1, lambda1=20, rhoJ=-0.5)", "1SVFSE(G=3)"])(
    "report the variance of the next instant: %s",
    (text) => {
      const [model, instant] = [modelOf(text), 1e-6];
      const cumulant = (z, start) => cumulantAt(transformOf(model), real(z), instant, start).re;
      const varianceAt = (start) => (cumulant(0.01, start) + cumulant(-0.01, start)) / 0.01 ** 2 / instant;
      const { variances } = drawPaths(model, { times: [0, 0.5], paths: 10_000 });
      expect(variances[0][0] / varianceAt(0)).toBeCloseTo(1, 4);
      expectMean(variances[1], varianceAt(0.5));
    },
  );

  test("tell the Brownian part of the variance from the jumps'", () => {
    const today = (text) => drawPaths(modelOf(text), { times: [0], paths: 1 });
    const { sampler, activities } = today("1SVFSE(v0=0.5, sigmaD=0.2)");
    expect(sampler.diffusionVariance(activities[0][0])).toBeCloseTo(0.02, 15);
    expect(today("JH").sampler.diffusionVariance).toBeUndefined();
    expect(today("LSSV").variances[0][0]).toBe(Infinity);
  });

  test.each(["Heston(v0=0, theta=0)", "JH(v0=0, theta=0, G=0)", "JH(C=0)"])(
    "stand still without variance: %s",
    (text) => {
      const { logReturns, variances } = drawPaths(modelOf(text), { times: [0, 0.5, 0.5, 1], paths: 5 });
      for (const values of [...logReturns, ...variances]) expect([...values]).toEqual([0, 0, 0, 0, 0]);
    },
  );

  test.each(["Heston(sigma=1.5, v0=V)", "JH(v0=V)"])(
    "stay together when today's state moves a little: %s",
    (text) => {
      const [low, high] = [0.1, 0.101].map(
        (v0) => drawPaths(modelOf(text.replace("V", v0)), { times: [1], paths: 1000 }).logReturns[0],
      );
      const meanGap = low.reduce((sum, x, i) => sum + Math.abs(x - high[i]), 0) / low.length;
      // Independent paths would be about 0.2 apart.
      expect(meanGap).toBeLessThan(0.02);
    },
  );

  test.each(["JBNS", "1SVFHOU", "2SVFHOU"])("are refused for %s with tilt=1", (name) => {
    expect(() => drawPaths(modelOf(name), { times: [1], paths: 1 })).toThrow(/tilt=0/);
  });
});
