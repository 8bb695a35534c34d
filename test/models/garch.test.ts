import Complex from "complex.js";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { GARCH_MODELS } from "../../src/models/garch/catalogue.js";
import { transformOf } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { parseModel } from "../../src/models/specification.js";
import { cumulantAt } from "../../src/models/transform.js";
import { Complex as Z } from "../../src/math/complex/complex.js";
import { layOut } from "../../src/engines/fourier/layout.js";
import { Surface } from "../../src/engines/fourier/surface.js";
import { CALIBRATE, CF, IMPLIEDVOL, PRICE } from "../../src/sheet/index.js";
import { ownQuotes } from "../calibration/own-prices.js";
import { cellOf, expectNear, failureOf } from "../support.js";

const HN = { w: 1e-7, b: 0.92, a: 2e-6, c: 150, h0: 9e-5 };

const textOf = (name, values) =>
  `${name}(${Object.entries(values)
    .map(([key, value]) => `${key}=${value}`)
    .join(", ")})`;
const cumulantOf = (model, re, im, maturity) =>
  cumulantAt(transformOf(parseModel(model)), new Z(re, im), maturity);
const callOf = (model, strike, maturity) => PRICE(model, 1, strike, maturity)[0][0];

/** The error of a call, whether it is thrown or stands in the cell. */
const errorOf = (call) =>
  failureOf(() => {
    const [[cell]] = call();
    if (cell instanceof Error) throw cell;
  });

/** Heston and Nandi's own form of the recursion, with a logarithm each day. */
function plainCumulant({ w, b, a, c, h0 }, z, days) {
  let A = Complex(0);
  let B = z.mul(z.sub(1)).mul((days % 1) / 2);
  for (let day = 0; day < Math.floor(days); day++) {
    const d = B.mul(-2 * a).add(1);
    A = A.add(B.mul(w)).sub(d.log().div(2));
    B = z
      .mul(c - 0.5)
      .sub((c * c) / 2)
      .add(B.mul(b))
      .add(z.sub(c).mul(z.sub(c)).div(d.mul(2)));
  }
  return A.add(B.mul(h0));
}

/** Lewis's formula by Simpson's rule, up to `end`. */
function plainCall(cumulant, strike, end, steps) {
  const k = Math.log(strike);
  let sum = 0;
  for (let i = 0; i <= steps; i++) {
    const x = (Math.asinh(2 * end) * i) / steps;
    const u = Math.sinh(x) / 2;
    const weight = i === 0 || i === steps ? 1 : 2 + 2 * (i % 2);
    sum +=
      (weight *
        2 *
        cumulant(Complex(0.5, u))
          .sub(0, u * k)
          .exp().re) /
      Math.cosh(x);
  }
  return 1 - (Math.sqrt(strike) * sum * Math.asinh(2 * end)) / (3 * steps * Math.PI);
}

/** The mean of a call's payoff over paths of `day`, which gives a return and moves its state. */
function expectSimulated(model, days, start, day) {
  const random = seededRandom(7);
  const paths = 60_000;
  let [sum, squares] = [0, 0];
  for (let path = 0; path < paths; path++) {
    const state = { ...start };
    let x = 0;
    for (let i = 0; i < days; i++) x += day(state, random);
    const payoff = Math.max(0.97 - Math.exp(x), 0);
    sum += payoff;
    squares += payoff ** 2;
  }
  const standardError = Math.sqrt((squares / paths - (sum / paths) ** 2) / paths);
  expectNear(PRICE(model, 1, 0.97, days / 252, 0, 0, "put")[0][0], sum / paths, 3.5 * standardError);
}

function poisson(mean, random) {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

describe("the transform", () => {
  test.each([0.4, 1, 17.3, 252, 2520.9])("is the plain recursion's over %s days, turns included", (days) => {
    for (const [re, im] of [
      [0.5, 0.3],
      [0.5, 40],
      [0.5, -700],
      [0.5, 1e5],
      [-2, 9],
      [3, 0],
    ]) {
      const expected = plainCumulant(HN, Complex(re, im), days);
      const actual = cumulantOf(textOf("HN", HN), re, im, days / 252);
      expectNear(
        expected.sub(actual.re, actual.im).abs(),
        0,
        1e-10 * (1 + expected.abs()),
        `z ${re}, ${im}:`,
      );
    }
  });

  test("is NaN where a moment explodes", () => {
    expect(cumulantOf(textOf("HN", HN), -200, 0, 1).re).toBeNaN();
    expect(cumulantOf(textOf("Gamma-LGARCH1", { ...HN, k: 0.01, tau: 30 }), 31, 0, 1).re).toBeNaN();
  });

  test("matches simulation with jumps in the variance and the intensity", () => {
    const jumps = { wY: 1e-3, bY: 0.8, aY: 2e-3, cY: 60, hY0: 0.03, theta: -0.04, d: -0.004, dY: -2 };
    const { w, b, a, c, h0, wY, bY, aY, cY, hY0, theta, d, dY } = { ...HN, ...jumps };
    expectSimulated(textOf("PJ-LGARCH4", { ...HN, ...jumps }), 20, { h: h0, hy: hY0 }, (state, random) => {
      const { h, hy } = state;
      const [shock, y] = [random.normal(), theta * poisson(hy, random)];
      state.h = w + b * h + a * (shock - c * Math.sqrt(h)) ** 2 + d * y;
      state.hy = wY + bY * hy + aY * (shock - cY * Math.sqrt(h)) ** 2 + dY * y;
      return -h / 2 + Math.sqrt(h) * shock + y - hy * Math.expm1(theta);
    });
  });

  test("matches simulation with two components", () => {
    const values = { w: 2e-6, rho: 0.99, aQ: 1e-6, cQ: 100, b: 0.8, a: 3e-6, c: 200, h0: 3e-4, q0: 1.5e-4 };
    const { w, rho, aQ, cQ, b, a, c, h0, q0 } = values;
    expectSimulated(textOf("CGARCH", values), 20, { h: h0, q: q0 }, (state, random) => {
      const { h, q } = state;
      const shock = random.normal();
      const surprise = (asymmetry) => shock ** 2 - 1 - 2 * asymmetry * shock * Math.sqrt(h);
      state.q = w + rho * q + aQ * surprise(cQ);
      state.h = state.q + b * (h - q) + a * surprise(c);
      return -h / 2 + Math.sqrt(h) * shock;
    });
  });
});

describe("prices", () => {
  test("are continuous as the maturity passes a whole day", () => {
    const model = textOf("MJ-LGARCH3", { ...HN, k: 600, theta: -0.003, delta: 0.017 });
    for (const days of [1, 2, 30])
      expectNear(callOf(model, 1, (days - 1e-7) / 252), callOf(model, 1, (days + 1e-7) / 252), 1e-9);
  });

  test("depend on the maturity only through the number of days", () => {
    const calendar = textOf("HN", { ...HN, daysPerYear: 365 });
    expectNear(callOf(calendar, 1.02, 40.5 / 365), callOf(textOf("HN", HN), 1.02, 40.5 / 252), 1e-12);
  });

  test("count the revivals of frequent jumps of one size", () => {
    const [k, theta, h0, days] = [0.5, -0.05, 1e-7, 100];
    const model = textOf("PJ-LGARCH1", { w: 0, b: 1, a: 0, c: 0, h0, k, theta });
    let expected = 0;
    for (let n = 0, chance = Math.exp(-k * days); n < 150; chance *= (k * days) / ++n) {
      const forward = Math.exp(n * theta - k * days * Math.expm1(theta));
      expected += chance * PRICE(`BS(sigma=${Math.sqrt(h0 * days)})`, forward, 1, 1)[0][0];
    }
    expectNear(callOf(model, 1, days / 252), expected, 1e-9);
  });

  test.each(GARCH_MODELS.map((type) => [type.name, type]))(
    "%s has usual defaults, and contains its special cases",
    (name, type) => {
      const vol = IMPLIEDVOL(textOf(name, defaultsOf(type.parameters)), 1, 1, 0.5)[0][0];
      expectNear(vol, 0.185, 0.065);
      for (const { inner, embed } of type.contains ?? []) {
        const values = defaultsOf(inner.parameters);
        const expected = callOf(textOf(inner.name, values), 0.93, 0.1);
        expectNear(callOf(textOf(name, embed(values)), 0.93, 0.1), expected, 1e-10, inner.name);
      }
    },
  );
});

describe("a variance that can go negative", () => {
  const negative = { w: -3e-6, b: 0.9, a: 4e-6, c: 130, h0: 4e-5 };
  const model = textOf("HN", negative);

  test.each([15, 30, 60])("prices up to the minimum of |exp K|, at %s days", (days) => {
    const cumulant = (z) => plainCumulant(negative, z, days);
    const level = (u) => cumulant(Complex(0.5, u)).re;
    let end = 10;
    for (const step of [10, 0.02]) {
      end -= 10;
      while (end < 1e4 && level(end + step) < level(end)) end += step;
    }
    expect(level(4 * end)).toBeGreaterThan(0);
    expectNear(callOf(model, 0.98, days / 252), plainCall(cumulant, 0.98, end, 1500), 1e-9);
  });

  test("gives no price where much is cut off", () => {
    const error = errorOf(() => PRICE(textOf("HN", { ...negative, w: -3.9e-6, h0: 2e-5 }), 1, 1, 0.1));
    expect(error.code).toBe("#N/A");
    expect(error.message).toMatch(/variance can go negative/);
  });

  test("gives no vol that is only the ripple of the cut", () => {
    const error = errorOf(() => IMPLIEDVOL(model, 1, 1.15, 30 / 252));
    expect(error.message).toMatch(/variance can go negative/);
    expect(error.code).toBe("#N/A");
  });
});

describe("refusals", () => {
  test.each([
    ["IG-LGARCH1", { k: 0.002, tau: 1 }, /2·eta ≤ tau², or the forward is infinite/],
    ["Gamma-LGARCH3", { k: 1, tau: 1 }, /eta < tau, or the forward is infinite/],
    ["LS-LGARCH1", { k: 1e-5, alpha: 1.7, eta: -1 }, /eta ≥ 0/],
    ["NIG-LGARCH1", { k: 1e-4, alpha: 15, beta: -9, d: 0.001 }, /d = 0: NIG jumps have either sign/],
    ["PJ-LGARCH1", { k: 0.01, theta: -0.05, d: 0.001 }, /d to have the sign of the jumps/],
  ])("%s with %j", (name, values, cause) => {
    expect(errorOf(() => PRICE(textOf(name, { ...HN, ...values }), 1, 1, 1)).message).toMatch(cause);
  });

  test("a forward start", () => {
    const error = errorOf(() => CF(textOf("HN", HN), 1, 1, 0.5));
    expect(error.code).toBe("#N/A");
    expect(error.message).toMatch(/forward start/);
  });
});

describe("fitting", () => {
  test("derivatives from a few nodes are those of bumped prices", () => {
    const layout = layOut(Float64Array.of(-0.2, 0, 0.05, -0.4, 0.2), Float64Array.of(0.1, 0.1, 0.1, 1, 1));
    const transformAt = (beta) =>
      transformOf(parseModel(textOf("NIG-LGARCH3", { ...HN, k: 3, alpha: 15, beta })));
    const [up, down] = [-8.999, -9.001].map((beta) => new Surface(transformAt(beta), layout).values);
    const surface = new Surface(transformAt(-9), layout, undefined, true);
    const [slopes] = surface.derivatives([{ transform: transformAt(-9 + 1e-6), step: 1e-6 }]);
    slopes.forEach((slope, i) => expectNear(slope / ((up[i] - down[i]) / 0.002), 1, 1e-3));
  });

  test.each(["HN", "CGARCH", "NIG-LGARCH3", "DEP-LGARCH4"])(
    "%s recovers its own prices",
    { timeout: 60_000 },
    (name) => {
      const { parameters } = GARCH_MODELS.find((type) => type.name === name);
      const quotes = ownQuotes(textOf(name, defaultsOf(parameters)), [0.05, 0.12, 0.25, 0.5]);
      expect(cellOf(CALIBRATE(name, quotes), "ivrmse")).toBeLessThan(1e-4);
    },
  );
});
