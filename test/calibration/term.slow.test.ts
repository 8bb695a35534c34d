import { expect, test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { CALIBRATE, COMPARE, FIT, MODEL, PRICE, VARSWAP } from "../../src/sheet/index.js";
import { cellOf, expectNear, marketRows, marketTest, notesOf } from "../support.js";
import { ownQuotes } from "./own-prices.js";

const HESTON = "v0=0.04, kappa=2, theta=0.05, sigma=0.6, rho=-0.7";
const TRUTH = `Heston-TERM(${HESTON}, pace@14=2, pace@45=0.5, pace@120=1.25, pace@365=0.8)`;
const inYears = (days) => days.map((day) => day / 365);
const QUOTES = ownQuotes(TRUTH, inYears([14, 45, 120, 365]));
const fit = (model, quotes, options = "") => CALIBRATE(model, quotes, null, null, null, options);
const pacesOf = (block) => block.filter(([name]) => name.startsWith("pace@"));
const knotsOf = (block) => pacesOf(block).map(([name]) => Number(name.slice("pace@".length)));
const errorOf = (block, name) => block.find(([label]) => label === name)[2];

test.each(["iv", "vega", "price"])(
  "a bare name recovers a knot and a pace at each expiry, under loss=%s",
  (loss) => {
    const block = fit("Heston-TERM", QUOTES, `loss=${loss}`);
    expect(knotsOf(block)).toEqual([14, 45, 120, 365]);
    [2, 0.5, 1.25, 0.8].forEach((pace, i) => expectNear(pacesOf(block)[i][1], pace, 0.1 * pace));
    expect(cellOf(block, "ivrmse")).toBeLessThan(5e-4);
    expect(notesOf(block).join()).not.toMatch(/identify|knots/);
  },
);

test("an earnings day's variance is recovered from a synthetic chain that has a jump on that day", () => {
  // Not a -TERM model: each expiry after the event has an independent normal move of 6% added to Heston's return.
  const event = 0.06 ** 2;
  const rows = inYears([7, 14, 20, 21, 28, 60, 120, 365]).flatMap((maturity) => {
    const sigma = maturity > 20.5 / 365 ? Math.sqrt(event / maturity) : 0;
    const model = `Heston+BS(v0=0.04, kappa=2, theta=0.05, sigma_1=0.4, rho=-0.5, sigma_2=${sigma})`;
    return ownQuotes(model, [maturity]).slice(1);
  });
  const block = fit("Heston-TERM", [QUOTES[0], ...rows]);
  const variance = (days) => ((VARSWAP(block, days / 365)[0][0] as number) * days) / 365;
  const usualDay = (variance(20) - variance(14)) / 6;
  expectNear(variance(21) - variance(20) - usualDay, event, 0.05 * event);
});

test.each(["JH", "JH-TERM"])("%s finds the negative sigmaJ of an upward skew from its bare name", (name) => {
  const block = fit(name, ownQuotes(MODEL("JH", "sigmaJ", -0.25, "G", 2)));
  expect(cellOf(block, "sigmaJ")).toBe(-0.25);
  expect(cellOf(block, "ivrmse")).toBeLessThan(1e-4);
});

test("given knots are kept, and fixed, bounded and unseen paces hold", () => {
  const model = "Heston-TERM(kappa=3, pace@14=1.7, pace@100=1, pace@400=1, pace@900=1.5)";
  const block = fit(model, QUOTES, "fix=pace@14.0, kappa; pace@100>1.1; feller=true");
  expect(knotsOf(block)).toEqual([14, 100, 400, 900]);
  expect(["kappa", "pace@14", "pace@100", "pace@900"].map((name) => cellOf(block, name))).toEqual([
    3, 1.7, 1.1, 1.5,
  ]);
  expect(["pace@14", "pace@100", "pace@900"].map((name) => errorOf(block, name))).toEqual([
    "fixed",
    "at bound",
    "fixed",
  ]);
  expect(cellOf(block, "sigma") ** 2).toBeLessThanOrEqual(2 * 3 * cellOf(block, "theta"));
  expect(notesOf(block).join()).toMatch(/knots were kept.*No quote reaches pace@900/);
});

test("yesterday's block starts today's fit, and anchors it", () => {
  const yesterday = MODEL(TRUTH);
  const today = `Heston-TERM(${HESTON.replace("kappa=2", "kappa=3")}, pace@13=2, pace@44=0.5, pace@119=1.25, pace@364=0.8)`;
  const quotes = ownQuotes(today, inYears([13, 44, 119, 364]));
  const free = fit(yesterday, quotes);
  expect(knotsOf(free)).toEqual([14, 45, 120, 365]);
  expect(cellOf(free, "ivrmse")).toBeLessThan(5e-4);
  expect(cellOf(free, "kappa")).toBeGreaterThan(2.7);
  const held = fit(yesterday, quotes, "anchor=10000");
  expectNear(cellOf(held, "kappa"), 2, 0.05);
  expectNear(cellOf(held, "pace@45"), 0.5, 0.02);
});

test("a pace's standard error is its spread over noisy copies of the quotes", () => {
  const random = seededRandom(3);
  const fits = Array.from({ length: 30 }, () => {
    const noisy = QUOTES.slice(1).map((row) => row.with(3, (row[3] as number) + 0.002 * random.normal()));
    return fit(TRUTH, [QUOTES[0], ...noisy], "starts=1");
  });
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  for (const name of ["pace@45", "pace@120", "sigma"]) {
    const values = fits.map((block) => cellOf(block, name));
    const spread = Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
    expectNear(mean(fits.map((block) => errorOf(block, name))) / spread, 1, 0.4, name);
  }
});

const PANEL = [
  ["date", ...QUOTES[0]],
  ...[0.03, 0.06, 0.045].flatMap((v0, week) =>
    ownQuotes(MODEL(TRUTH, "v0", v0), inYears([14, 45, 120, 365]))
      .slice(1)
      .map((row) => [45000 + 7 * week, ...row]),
  ),
];

test("the dates of a panel share the paces, and each has its state", () => {
  const block = fit("Heston-TERM", PANEL);
  expect(cellOf(block, "ivrmse")).toBeLessThan(5e-4);
  expect(notesOf(block).join()).toMatch(/share one set of paces/);
  const states = FIT(block, PANEL, null, null, null, "view=dates").map((row) => row[4] as number);
  expectNear(states[2] / states[1], 2, 0.02);
  expect(cellOf(fit("Heston-TERM", PANEL, "panel=two-step"), "ivrmse")).toBeLessThan(3e-3);
});

test.each(["", "holdout=45014"])("COMPARE counts the paces, with %j", (options) => {
  const [, term, plain] = COMPARE("Heston, Heston-TERM", PANEL, null, null, null, options);
  expect([term.slice(0, 2), plain.slice(0, 2)]).toEqual([
    ["Heston-TERM", 9],
    ["Heston", 5],
  ]);
  expect(knotsOf(MODEL(term[6]))).toEqual([14, 45, 120, 365]);
});

/** A prototype's errors in vol points, for Bates-TERM and JH-TERM. */
const PROTOTYPE = {
  "dax_2002-07-05": [0.419, 0.302],
  "spx_2005-09-15_optionmetrics": [0.211, 0.27],
  "spx_2011-01-24_cboe_old": [0.432, 0.493],
  "spx_2020-03-20_cboe_mid": [0.627, 0.902],
  "ndx_2022-12-12_cboe_new": [0.797, 0.766],
  "spx_2023-02-15_gatheral": [0.39, 0.275],
  "spx_2026-01-30_yfinance": [0.424, 0.366],
  "spx_2026-04-14_bloomberg_grid": [0.502, 0.603],
};

for (const [file, errors] of Object.entries(PROTOTYPE)) {
  marketTest(`the term fits to ${file} are as close as the prototype's, and free of arbitrage`, () => {
    ["Bates-TERM", "JH-TERM"].forEach((name, i) => {
      const block = fit(name, marketRows(`tidy/${file}.csv`));
      expect(100 * cellOf(block, "ivrmse")).toBeLessThan(1.05 * errors[i]);
      const strikes = Array.from({ length: 21 }, (_, j) => [0.7 + 0.025 * j]);
      const calls = PRICE(block, 1, strikes, [inYears(knotsOf(block))]) as number[][];
      const calendars = calls.flatMap((row) => row.slice(1).map((call, m) => call - row[m]));
      const butterflies = calls
        .slice(2)
        .flatMap((row, j) => row.map((call, m) => call - 2 * calls[j + 1][m] + calls[j][m]));
      expect(Math.min(...calendars, ...butterflies)).toBeGreaterThan(-4e-9);
    });
  });
}
