import { describe, expect, test } from "vitest";
import { modelTypeNamed } from "../../src/models/catalogue.js";
import { GARCH_MODELS } from "../../src/models/garch/catalogue.js";
import { JUMP_TYPES } from "../../src/models/garch/jumps.js";
import { createModel } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { clearPath, emptyPath } from "../../src/models/paths.js";
import { drawPaths, expectPathsToMatchTransform, IS_SWEEP, LARGEST_Z, zScore } from "./support.js";
import { streamOf } from "../support.js";

const modelOf = (type, values = {}) => createModel(type, { ...defaultsOf(type.parameters), ...values });
const named = (name, values) => modelOf(modelTypeNamed(name), values);
const inYears = (days) => days.map((day) => day / 252);
const expectMean = (sample, expected) => expect(Math.abs(zScore(sample, expected))).toBeLessThan(LARGEST_Z);

/** Premia large enough for a sample to tell the two measures apart. */
function physicalOf(type) {
  const lambdaY = type.jumps ? 5e-4 / type.systemOf(defaultsOf(type.parameters)).intensity.constant : 0;
  return modelOf(type.physical, { lambdaZ: 5, ...(type.jumps && { lambdaY: Math.min(lambdaY, 0.01) }) });
}

/** The maturities end inside a day, at a day's end and inside a day again, and other times cut earlier days up. */
const DAYS = { maturities: inYears([5.5, 21, 40.25]), times: inYears([0.3, 0.8, 2.5, 5.5, 5.9, 21, 40.25]) };

function expectMatch(model, seed) {
  const { check, z } = expectPathsToMatchTransform(model, {
    ...DAYS,
    paths: IS_SWEEP ? 30_000 : 10_000,
    seed,
  });
  if (IS_SWEEP)
    console.log(`${z.toFixed(2)} ${model.type.name}${model.type.isPhysical ? ", physical" : ""}: ${check}`);
}

/** Every jump type and every form appears. */
const FORMS = ["LGARCH1", "LGARCH3", "LGARCH4", "CGARCH1", "CGARCH3", "CGARCH4"];
const SAMPLE = ["HN", "CGARCH", ...JUMP_TYPES.map(({ name }, i) => `${name}-${FORMS[i % FORMS.length]}`)];
const EVERY_NAME = GARCH_MODELS.map(({ name }) => name);

describe("GARCH paths", () => {
  test.each(IS_SWEEP ? EVERY_NAME : SAMPLE)("price as the transform does: %s", (name) => {
    expectMatch(named(name), EVERY_NAME.indexOf(name));
  });

  test.each(IS_SWEEP ? EVERY_NAME : ["HN", "MJ-LGARCH1", "NIG-CGARCH3"])(
    "have the physical law: %s",
    (name) => {
      expectMatch(physicalOf(modelTypeNamed(name)), 100 + EVERY_NAME.indexOf(name));
    },
  );

  test.each([
    ["PJ-LGARCH4", { d: -0.003, dY: -0.5 }],
    ["Gamma-LGARCH3", { eta: -1, d: 0.004 }],
    ["TS-LGARCH4", { eta: -1, d: 0.003, dY: 0.2 }],
    ["TS-LGARCH1", { eta: 0, d: 0.02 }],
    ["HN", { daysPerYear: 365 }],
  ])("price as the transform does: %s with %o", (name, values) => expectMatch(named(name, values), 200));

  test("keep the variance through a day, and count the jumps in it", () => {
    const model = named("MJ-LGARCH1", { h0: 1e-4, k: 0.01, theta: -0.04, delta: 0.03 });
    const { sampler, variances, activities } = drawPaths(model, { times: inYears([0, 0.5, 1]), paths: 1 });
    expect(variances[0][0]).toBeCloseTo(252 * (1e-4 + 0.01 * 0.05 ** 2), 10);
    expect(variances[1][0]).toBe(variances[0][0]);
    expect(variances[2][0]).not.toBe(variances[0][0]);
    expect(sampler.diffusionVariance(activities[0][0])).toBeCloseTo(0.0252, 15);
  });

  function faultsIn({ type, values }, days) {
    const times = Float64Array.from({ length: days }, (_, day) => (day + 1) / 252);
    const [sampler, path] = [type.paths(values, { times, refinement: 1 }), emptyPath(days)];
    return Array.from({ length: 200 }, (_, index) => {
      clearPath(path);
      sampler.addPath(streamOf(1, index), path);
      expect(path.logReturns.every(Number.isFinite) && path.variances.every((v) => v >= 0)).toBe(true);
      return { isFaulty: path.isFaulty, isHeld: path.activities.includes(0) };
    });
  }

  test("hold a negative variance at 0, and mark just those paths", () => {
    const paths = faultsIn(named("HN", { w: -2.5e-6, h0: 2e-5 }), 60);
    expect(new Set(paths.map(({ isFaulty }) => isFaulty))).toEqual(new Set([true, false]));
    for (const { isFaulty, isHeld } of paths) expect(isFaulty).toBe(isHeld);
  });

  test("mark a negative intensity and an explosion, but not a sound model", () => {
    const isFaulty = (path) => path.isFaulty;
    expect(faultsIn(named("MJ-LGARCH4", { wY: -1 }), 2).every(isFaulty)).toBe(true);
    expect(faultsIn(named("HN", { b: 3 }), 700).every(isFaulty)).toBe(true);
    expect(faultsIn(named("MJ-LGARCH4"), 60).some(isFaulty)).toBe(false);
  });

  test("have the moments of GJR's recursion", () => {
    const model = named("GJR", { mu: 1e-3, h0: 4e-4 });
    const { mu, w, a, gamma, b, h0 } = model.values;
    const { logReturns, variances } = drawPaths(model, { times: inYears([1, 20.5]) });
    let [h, total] = [h0, 0];
    for (let day = 0; day < 20; day++) [h, total] = [w + (a + gamma / 2 + b) * h, total + h];
    expectMean(variances[1], 252 * h);
    expectMean(logReturns[1], 20.5 * mu);
    expectMean(
      logReturns[1].map((x) => (x - 20.5 * mu) ** 2),
      total + h / 2,
    );
    logReturns[0].slice(0, 20).forEach((x, p) => {
      const weight = x < mu ? a + gamma : a;
      expect(variances[0][p] / 252).toBeCloseTo(w + weight * (x - mu) ** 2 + b * h0, 15);
    });
  });
});
