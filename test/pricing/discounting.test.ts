import { describe, expect, test } from "vitest";
import { gamma } from "../../src/math/special/gamma.js";
import { seededRandom } from "../../src/math/random/random.js";
import { CATALOGUE } from "../../src/models/catalogue.js";
import { parseModel } from "../../src/models/specification.js";
import { BOND } from "../../src/sheet/functions/pricing/bond.js";
import { CLOCK } from "../../src/sheet/functions/pricing/clock.js";
import { VARSWAP } from "../../src/sheet/functions/pricing/moments.js";
import { randomModel } from "../models/random-models.js";
import { expectNear, failureOf, pricesByTransform } from "../support.js";

/** Cox, Ingersoll and Ross's bond, for the short rate s·y. */
function cirBond(y0, kappa, level, xi, s, t) {
  const root = Math.sqrt(kappa ** 2 + 2 * s * xi ** 2);
  const divisor = (root + kappa) * Math.expm1(root * t) + 2 * root;
  const A = ((2 * root * Math.exp(((root + kappa) * t) / 2)) / divisor) ** ((2 * kappa * level) / xi ** 2);
  return A * Math.exp((-2 * s * y0 * Math.expm1(root * t)) / divisor);
}

/** exp(A + B·v0) for B′ = slope(B) and A′ = inflow·B, by Runge–Kutta in the fourth root of time. */
function solvedDirectly(slope, inflow, v0, t, steps = 4000) {
  let [A, B] = [0, 0];
  const step = t ** 0.25 / steps;
  for (let n = 0; n < steps; n++) {
    let [k, gainA, gainB] = [0, 0, 0];
    for (const [share, weight] of [
      [0, 1],
      [0.5, 2],
      [0.5, 2],
      [1, 1],
    ]) {
      const [pace, at] = [4 * ((n + share) * step) ** 3 * step, B + share * k];
      k = pace * slope(at);
      [gainA, gainB] = [gainA + (weight * pace * inflow * at) / 6, gainB + (weight * k) / 6];
    }
    [A, B] = [A + gainA, B + gainB];
  }
  return Math.exp(A + B * v0);
}

describe("CLOCK", () => {
  const variance = "v0=0.8, kappa=1.5, theta=1.1, sigma=0.9, rho=-0.7";

  test.each([
    "NIG-CIR(alpha=9, beta=-5, delta=0.2, y0=0.8, kappa=1.5, xi=0.9, yBar=1.1)",
    "TCCTS(alpha=0.55, lambdaPlus=50, lambdaMinus=10, y0=0.8, kappa=1.5, eta=1.1, lambda=0.9)",
    `Heston(${variance})`,
    `Bates(${variance}, lambda=0.4, muJ=-0.12, sigmaJ=0.15)`,
  ])("%s gives the CIR bond", (model) => {
    const [rates, maturities] = [
      [-1, 0, 0.05, 3],
      [0, 0.1, 1, 5],
    ];
    const grid = CLOCK(model, rates, [maturities]);
    rates.forEach((s, i) =>
      maturities.forEach((t, j) => {
        const bond = cirBond(0.8, 1.5, 1.1, 0.9, s, t);
        expectNear(grid[i][j], bond, 1e-12 * bond);
      }),
    );
  });

  test("a Lévy process keeps calendar time", () => {
    expectNear(CLOCK("VG(sigma=0.15, nu=0.3, theta=-0.2)", 0.3, 2)[0][0], Math.exp(-0.6), 1e-15);
  });

  test.each([1e-6, 0.5, 40])("jumps lift the activity rate, at s = %s", (s) => {
    for (const [G, Y] of [
      [0.4, 1.5],
      [0, 1.5],
      [0, 0.6],
    ]) {
      const slope = (B) => -s - 1.4 * B + gamma(-Y) * ((G - 0.5 * B) ** Y - G ** Y);
      const model = `JH(v0=0.15, kappa=1.4, theta=0.4, etaJ=0.5, sigmaJ=0.25, C=1, G=${G}, M=7, Y=${Y})`;
      expectNear(CLOCK(model, s, 2)[0][0], solvedDirectly(slope, 1.4 * 0.4, 0.15, 2), 1e-9, model);
    }
    const slope = (B) => -s - 1.5 * B - (-0.7 * B) ** 1.8 / Math.cos(0.9 * Math.PI);
    const lssv = "LSSV(v0=1, kappa=1.5, theta=1.2, alpha=1.8, sigma=0.11, eta=0.7)";
    expectNear(CLOCK(lssv, s, 2)[0][0], solvedDirectly(slope, 1.5 * 1.2, 1, 2), 1e-9);
  });

  test("every model has one clock, or says why not", () => {
    const random = seededRandom(2);
    for (const type of CATALOGUE.filter(pricesByTransform)) {
      const clock = () => CLOCK(randomModel(type, random, 0.2), 0.7, 1)[0][0];
      if (type.isDaily) expect(failureOf(clock).message).toMatch(/daily steps/);
      else if (/^(2SV|Heston2)/.test(type.name)) expect(failureOf(clock).message).toMatch(/2 clocks/);
      else expectNear(clock(), 0.5, 0.4999, type.name);
    }
  });

  test("a moment that has exploded is #N/A", () => {
    const [[early, late]] = CLOCK(`Heston(${variance})`, -5, [[0.5, 10]]);
    expect(early).toBeGreaterThan(1);
    expect(late).toMatchObject({ code: "#N/A", message: expect.stringMatching(/infinite/) });
  });
});

describe("against a simulation", () => {
  const model =
    "PJ-LGARCH4(w=1e-6, b=0.8, a=6e-6, c=120, h0=2e-4, wY=0.004, bY=0.8, aY=0.002, cY=60, hY0=0.05, theta=-0.03, d=-0.002, dY=-2)";
  const { w, b, a, c, h0, wY, bY, aY, cY, hY0, theta, d, dY } = parseModel(model).values;
  const days = 20.5;
  const random = seededRandom(11);

  function poisson(mean) {
    let count = 0;
    for (let product = random.uniform(); product > Math.exp(-mean); product *= random.uniform()) count++;
    return count;
  }

  const paths = Array.from({ length: 100_000 }, () => {
    const path = { normal: 0, jump: 0, variation: 0 };
    for (let [left, h, hy] = [days, h0, hY0]; left > 0; left--) {
      const share = Math.min(left, 1);
      const [shock, count] = [random.normal(), poisson(share * hy)];
      path.normal += Math.sqrt(share * h) * shock;
      path.jump += theta * count;
      path.variation += share * h * shock ** 2 + count * theta ** 2;
      hy = wY + bY * hy + aY * (shock - cY * Math.sqrt(h)) ** 2 + dY * theta * count;
      h = w + b * h + a * (shock - c * Math.sqrt(h)) ** 2 + d * theta * count;
    }
    return path;
  });

  function expectMeanOf(payoff, actual) {
    const draws = paths.map(payoff);
    const mean = draws.reduce((sum, x) => sum + x, 0) / draws.length;
    const squares = draws.reduce((sum, x) => sum + (x - mean) ** 2, 0);
    expectNear(actual, mean, (3.5 * Math.sqrt(squares)) / draws.length);
  }

  test.each([
    [4, 0],
    [0, 3],
    [-3, -5],
  ])("BOND with loadings %s and %s", (onNormal, onJump) => {
    expectMeanOf(
      ({ normal, jump }) => Math.exp((-0.05 * days) / 252 - onNormal * normal - onJump * jump),
      BOND(model, days / 252, 0.05, onNormal, onJump)[0][0],
    );
  });

  test("VARSWAP", () => {
    expectMeanOf(({ variation }) => (variation * 252) / days, VARSWAP(model, days / 252)[0][0]);
  });
});

describe("BOND", () => {
  const model = "Gamma-LGARCH1(w=1e-7, b=0.9, a=3e-6, c=160, h0=1e-4, k=0.02, tau=30)";

  test("without loadings it discounts at the rate", () => {
    BOND(model, [0, 0.3, 30], 0.04).forEach(([price], i) =>
      expectNear(price, Math.exp(-0.04 * [0, 0.3, 30][i]), 1e-14),
    );
  });

  test("a loading at which the jumps have no moment is #N/A", () => {
    const [[finite, infinite]] = BOND(model, 1, 0, 0, [[-15, -31]]);
    expectNear(finite, 2 ** (0.02 * 252), 1e-11);
    expect(infinite).toMatchObject({ code: "#N/A", message: expect.stringMatching(/infinite/) });
  });

  test("it needs a GARCH model", () => {
    expect(failureOf(() => BOND("BS(sigma=0.2)", 1, 0.04)).message).toMatch(/Use a GARCH model/);
  });
});
