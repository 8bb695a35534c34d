import { describe, expect, test } from "vitest";
import { CF, MODEL, MOMENTS, PREMIA, PRICE, RISKNEUTRAL } from "../../src/sheet/index.js";
import { cellOf, expectNear, failureOf } from "../support.js";
import { simulatedReturns, textOf } from "./subordinated-simulation.js";

/** Fallahgoul, Hugonnier and Mancini (2021), Table 2. */
const VGSV1 = { sigma: 0.173, gamma: -0.103, nu: 110.23, beta: 0.094, y0: 1, kappa: 1.491, xi: 0.129 };
const ONE_FACTOR = { sigma: 0.2, gamma: -0.3, nu: 12, beta: 0.35, y0: 1.4, kappa: 3, xi: 1.2 };
const TWO_FACTORS = { ...ONE_FACTOR, m0: 0.7, kappaM: 1, xiM: 0.6 };

describe("the physical transform", () => {
  test.each([
    ["PSV1", "P", ONE_FACTOR],
    ["FVGSV1", "VG", { ...ONE_FACTOR, deltaY: 4 }],
    ["NIGSV2", "NIG", TWO_FACTORS],
    ["FNTSSV2", "NIG", { ...TWO_FACTORS, alpha: 0.5, deltaY: 4, deltaM: 3 }],
  ])("of %s matches simulation", (name, jumps, values) => {
    const returns = simulatedReturns(jumps, values, 0.25, 30_000);
    for (const u of [2, 8, 20]) {
      const [parts] = CF(textOf(name, values), u, 0.25);
      [Math.cos, Math.sin].forEach((part, i) => {
        const draws = returns.map((x) => part(u * x));
        const mean = draws.reduce((sum, draw) => sum + draw) / draws.length;
        const error = Math.sqrt(draws.reduce((sum, draw) => sum + (draw - mean) ** 2, 0)) / draws.length;
        expectNear(parts[i], mean, 4 * error, `u = ${u}`);
      });
    }
  });

  test("has the mean (beta + gamma)·t at the long-run activity", () => {
    const [header, row] = MOMENTS(textOf("VGSV1", VGSV1), 2);
    expectNear(row[header.indexOf("mean")], -0.018, 1e-8);
  });
});

describe("RISKNEUTRAL", () => {
  test("gives the θ of the paper's Table 5, and its clock", () => {
    const block = RISKNEUTRAL(textOf("VGSV1", VGSV1), "nuQ=15.74; aY=3.13; bY=0.89");
    expectNear((VGSV1.gamma - cellOf(block, "gamma")) / VGSV1.sigma, 0.036, 5e-4);
    expectNear(cellOf(block, "kappa"), 1.08723, 1e-12);
    expectNear(cellOf(block, "yBar"), 1.60581 / 1.08723, 1e-12);
    expect(cellOf(block, "nu")).toBe(15.74);
  });

  test.each([
    ["PSV1", {}, "nuQ=4", "PSV1", (w) => 4 * Math.expm1(w / 4)],
    ["VGSV1", {}, "nuQ=4", "VGSV1", (w) => -4 * Math.log(1 - w / 4)],
    ["NIGSV1", {}, null, "NIGSV1", (w) => 24 * (1 - Math.sqrt(1 - w / 12))],
    ["NTSSV1", { alpha: 0.8 }, "nuQ=4", "NTSSV1", (w) => 5 * (1 - (1 - w / 4) ** 0.8)],
    ["FVGSV1", { deltaY: 5 }, "alphaQ=0.75", "FNTSSV1", (w) => 16 * (1 - (1 - w / 12) ** 0.75)],
  ])("meets the no-arbitrage condition for %s, and prices", (name, more, premia, result, exponent) => {
    const block = RISKNEUTRAL(textOf(name, { ...ONE_FACTOR, ...more }), premia);
    expect(cellOf(block, "model")).toBe(result);
    expectNear(ONE_FACTOR.beta + exponent(cellOf(block, "gamma") + 0.02), 0, 1e-14);
    expectNear(PRICE(block, 100, 1, 1)[0][0], 99, 1e-3);
  });

  test("shifts both factors", () => {
    const block = RISKNEUTRAL(textOf("VGSV2", TWO_FACTORS), "aY=0.5; bY=0.4; aM=1; bM=0.5");
    for (const [name, value] of Object.entries({
      kappa: 2.4,
      yBar: 0.2,
      load: 1.25,
      kappaM: 0.4,
      mBar: 3.25,
    }))
      expectNear(cellOf(block, name), value, 1e-12, name);
  });

  test("finds no jump premium after nu is changed, unless one was given", () => {
    const changed = (values) => RISKNEUTRAL(MODEL(MODEL(textOf("VGSV1", values)), "nu", 50));
    expect(cellOf(changed(VGSV1), "nu")).toBe(50);
    expect(cellOf(changed({ ...VGSV1, nuQ: 15 }), "nu")).toBe(15);
  });

  test.each([
    ["PSV1", "nuQ=0.3", /no Brownian premium/],
    ["VGSV1", "aY=3", /lower aY/],
    ["VGSV1", "bY=-3", /higher bY/],
  ])("explains why %s has no measure at %s", (name, premia, message) => {
    const failure = failureOf(() => RISKNEUTRAL(textOf(name, ONE_FACTOR), premia));
    expect([failure.code, failure.message]).toEqual(["#N/A", expect.stringMatching(message)]);
  });
});

test("PREMIA is equation (25) under P and its hybrids, in closed form on a certain clock", () => {
  const growth = (nu, time) => Math.expm1(time * (0.35 - nu * Math.log(1 + 0.28 / nu)));
  const timeAt = (speed, level) => level + ((1.4 - level) * -Math.expm1(-speed)) / speed;
  const premia = PREMIA(textOf("VGSV1", { ...ONE_FACTOR, xi: 1e-6 }), "nuQ=4; aY=1e6");
  expectNear(cellOf(premia, "equity"), growth(12, timeAt(3, 1)), 1e-9);
  expectNear(cellOf(premia, "jump"), growth(4, timeAt(3, 1)), 1e-9);
  expectNear(cellOf(premia, "volatility"), growth(12, timeAt(2, 1.5)), 1e-9);
});
