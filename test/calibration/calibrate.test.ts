import { describe, expect, test } from "vitest";
import { calibrate, readQuotes } from "../../src/index.js";
import { seededRandom } from "../../src/math/random/random.js";
import { modelTypeNamed } from "../../src/models/catalogue.js";
import { CALIBRATE, IMPLIEDVOL } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { cellOf, expectNear, failureOf, marketRows, marketTest, notesOf } from "../support.js";
import { ownQuotes } from "./own-prices.js";

const fit = (model, quotes, options = null) => CALIBRATE(model, quotes, null, null, null, options);
const rowOf = (block, label) => block.find(([name]) => name === label);

const TRUTH = { v0: 0.03, kappa: 2.5, theta: 0.06, sigma: 0.9, rho: -0.6 };
const HESTON = [["model", "Heston"], ...Object.entries(TRUTH)];

describe("from a bare name with free tails, within 0.5% of the best error known", () => {
  // In vol points, from an independent prototype.
  const BEST = {
    "dax_2002-07-05": { Heston: 1.321, JH: 0.58, Bates: 0.633 },
    "ndx_2022-12-12_cboe_new": { Heston: 2.502, JH: 2.4 },
    "spx_2005-09-15_optionmetrics": { Heston: 0.598, JH: 0.373 },
    "spx_2011-01-24_cboe_old": { Heston: 1.252, JH: 0.621 },
    "spx_2020-03-20_cboe_mid": { Heston: 3.7, JH: 3.475 },
    "spx_2023-02-15_gatheral": { Heston: 1.591, JH: 0.738 },
    "spx_2026-01-30_yfinance": { Heston: 0.936, JH: 0.448 },
    "spx_2026-04-14_bloomberg_grid": { Heston: 1.542, JH: 0.585 },
  };
  for (const [file, errors] of Object.entries(BEST)) {
    marketTest(file, () => {
      const quotes = marketRows(`tidy/${file}.csv`);
      for (const [model, best] of Object.entries(errors)) {
        const block = fit(model, quotes, "tails=free");
        expect(100 * cellOf(block, "ivrmse"), model).toBeLessThan(1.005 * best);
        expect([cellOf(block, "quotes"), cellOf(block, "status")]).toEqual([quotes.length - 1, "converged"]);
      }
    });
  }
});

test("the block has the contract's layout, and its ivrmse is that of IMPLIEDVOL", () => {
  const quotes = sampleChain();
  const block = fit("JH", quotes);
  const labels =
    "model v0 kappa theta etaJ sigmaJ C G M Y ivrmse ape quotes dropped status insideSpread verdict note".split(
      " ",
    );
  expect([...new Set(block.map(([label]) => label))]).toEqual(labels);
  expect(block.every((row) => row.length === 3)).toBe(true);
  expect(rowOf(block, "C")).toEqual(["C", 1, "fixed"]);

  const squares = quotes.slice(1).map(([maturity, strike, type, bid, ask, forward, discount]) => {
    const contract = [forward, strike, maturity, 0, 0, type];
    return (
      (IMPLIEDVOL(block, ...contract)[0][0] - IMPLIEDVOL((bid + ask) / 2 / discount, ...contract)[0][0]) ** 2
    );
  });
  expectNear(cellOf(block, "ivrmse"), Math.sqrt(squares.reduce((a, b) => a + b) / squares.length), 1e-9);
  expect(fit("JH", quotes)).toEqual(block);
});

test.each(["iv", "vega", "price", "relative"])(
  "loss=%s recovers the parameters from their own prices",
  (loss) => {
    const block = fit("Heston", ownQuotes(HESTON), `loss=${loss}`);
    for (const [name, value] of Object.entries(TRUTH)) expectNear(cellOf(block, name) / value, 1, 1e-3, name);
  },
);

test("standard errors match the scatter of fits to noisy quotes", () => {
  const random = seededRandom(6);
  const [header, ...rows] = ownQuotes(HESTON);
  const fits = Array.from({ length: 80 }, () =>
    fit(HESTON, [header, ...rows.map((row) => row.with(3, row[3] + 0.002 * random.normal()))], "starts=1"),
  );
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  for (const [name, value] of Object.entries(TRUTH)) {
    const scatter = rms(fits.map((block) => cellOf(block, name) - value));
    expectNear(rms(fits.map((block) => rowOf(block, name)[2])) / scatter, 1, 0.25, name);
  }
});

describe("options", () => {
  const quotes = ownQuotes(HESTON);

  test("fix holds a given value, and a bound is reported", () => {
    const block = fit("Heston(rho=-0.5)", quotes, "fix=ρ; kappa<1.25");
    expect([rowOf(block, "rho"), rowOf(block, "kappa")]).toEqual([
      ["rho", -0.5, "fixed"],
      ["kappa", 1.25, "at bound"],
    ]);
    expect(notesOf(block).join()).toMatch(/kappa sits on its upper bound/);
  });

  test("a program gets the outcome and each note's code, with no text to parse", () => {
    const heston = { type: modelTypeNamed("Heston"), given: {} };
    const settings = { fix: ["rho"], bounds: { kappa: { max: 1.25 } } };
    expect(calibrate(heston, readQuotes(quotes, {}).quotes, settings)).toMatchObject({
      outcome: "converged",
      codedNotes: [
        { code: "fixed-at-default", severity: "info" },
        { code: "at-bound", severity: "warning" },
      ],
    });
  });

  test("a two-column range says the same as text", () => {
    const range = [
      ["Loss", "price"],
      ["fix", "rho, sigma"],
      ["kappa<", 2],
      [0, 0],
    ];
    expect(fit(HESTON, quotes, range)).toEqual(fit(HESTON, quotes, "loss=price; fix=rho,sigma; kappa<2"));
  });

  test("an optional parameter moves only when freed, and is then seen to be redundant", () => {
    expect(rowOf(fit("BS-CIR", quotes), "yBar")).toEqual(["yBar", 1, "fixed"]);
    expect(notesOf(fit("BS-CIR", quotes, "free=yBar")).join()).toMatch(/do not identify .*yBar/);
  });

  test.each([
    ["fix=kapa", /"kapa".*kappa\?/],
    ["kappa>5; kappa<2", /leaves no room/],
    ["rho>1", /leaves no room/],
    ["fix=kappa; kappa<2", /has a bound/],
    ["starts=0", /starts must be/],
    ["loss=spread", /needs an ask above the bid/],
  ])("%s is refused", (options, message) =>
    expect(failureOf(() => fit("Heston", quotes, options)).message).toMatch(message),
  );

  test("too few quotes are refused", () => {
    expect(failureOf(() => fit("Heston", quotes.slice(0, 4))).message).toMatch(
      /3 usable quotes.*5 free parameters/,
    );
  });
});
