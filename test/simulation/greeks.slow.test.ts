/** A simulated Greek is refined or refused where it is mostly noise, and its error is honest. */
import { expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { valueExotic } from "../../src/index.js";
import { parseModel } from "../../src/models/specification.js";
import { CALIBRATE, EXOTIC, MARKET } from "../../src/sheet/index.js";
import { value } from "../../src/valuation/value.js";
import { expectNear, marketRows, marketTest } from "../support.js";
import { evenDates } from "./contracts.js";

const GREEKS = ["delta", "gamma", "vega", "theta", "rho"];
const BS = parseModel("BS(sigma=0.25)");
const curves = new FlatCurves(100, 0.05, 0.01);
const PUT = { type: "put", strike: 100, maturity: 0.5 };
const BARRIER = { product: "barrier", ...PUT, dates: evenDates(6, 0.5), barrier: 80, kind: "down-out" };

const figuresOf = (model, outputs, settings) =>
  value(model, [{ instrument: BARRIER, curves }], outputs, settings).flat();
const simulated = (outputs, settings, model = BS) =>
  figuresOf(model, outputs, { method: "simulation", ...settings });

marketTest(
  "a knock-out's vega under Heston-TERM, fitted to SPX, is induction's on every seed",
  () => {
    const quotes = marketRows("tidy/spx_2026-01-30_yfinance.csv");
    const [model, market] = [CALIBRATE("Heston-TERM", quotes), MARKET(quotes)];
    const terms = "product=barrier; type=put; strike=6937; barrier=5896; dates=6; maturity=6M; kind=down-out";
    const detail = (options) => EXOTIC(model, market, terms, null, null, `view=detail; ${options}`)[1];
    const exact = Number(detail("method=induction")[5]);
    for (const seed of process.env.TCL_SWEEP ? [0, 1, 2, 3] : [0]) {
      const [, , , , , vega, , , error] = detail(`method=simulation; seed=${seed}`);
      expectNear(vega, exact, 3 * Number(error));
      expect(error).toBeLessThan(0.2 * Math.abs(exact));
    }
  },
  300_000,
);

test("a vega that no affordable count of paths could find is refused", () => {
  const calm = parseModel("Heston(v0=0.0002, kappa=6, theta=0.05, sigma=1.8, rho=-0.75)");
  const [price, vega] = simulated(["price", "vega"], {}, calm);
  expect(price).toBeGreaterThan(0);
  expect(String(vega)).toMatch(/vega: its simulated value is too noisy/);
});

test("on too few paths, each Greek is refused or is near induction's", () => {
  const exact = figuresOf(BS, GREEKS, { method: "induction" }) as number[];
  const refused = new Set();
  for (let seed = 0; seed < 20; seed++)
    simulated(GREEKS, { paths: 400, seed }).forEach((figure, i) => {
      if (typeof figure === "number") expect(figure / exact[i], GREEKS[i]).toBeGreaterThan(0.3);
      else if (/too noisy/.test(figure.message)) refused.add(GREEKS[i]);
    });
  expect([...refused].sort()).toEqual([...GREEKS].sort());
});

test("left to choose its paths, it finds every Greek, and asking for them changes no other figure", () => {
  const outputs = ["price", ...GREEKS];
  const [exact, found] = [figuresOf(BS, outputs, { method: "induction" }), simulated(outputs, {})];
  outputs.forEach((output, i) => {
    expectNear(found[i], exact[i], 0.3 * Math.abs(Number(exact[i])), output);
    expect(simulated([output], {})).toEqual([found[i]]);
  });
});

test.each(["delta", "gamma", "vega"])("the error of %s is its spread over seeds", (greek) => {
  const contract = { product: "asian", ...PUT, dates: BARRIER.dates };
  const found = Array.from({ length: 40 }, (_, seed) =>
    valueExotic(BS, curves, contract, { greeks: true, paths: 8000, seed }),
  );
  const average = (of) => found.reduce((sum, each) => sum + of(each), 0) / found.length;
  const mean = average((each) => each[greek]);
  const spread = Math.sqrt(average((each) => (each[greek] - mean) ** 2));
  // The spread of 40 draws is itself uncertain by 11%.
  expectNear(spread / average((each) => each[`${greek}Error`]), 1, 0.35);
});

test("view=detail leaves a Greek's error blank where the method gives none", () => {
  const detail = (options) =>
    EXOTIC("BS(sigma=0.2)", 100, "type=put; product=european; strike=100; maturity=1", 0, 0, options);
  const [header, exact] = detail("view=detail");
  expect(header.slice(6)).toEqual(["deltaError", "gammaError", "vegaError"]);
  expect(exact.slice(6)).toEqual(["", "", ""]);
  const [, found] = detail("view=detail; method=simulation; paths=20000");
  for (const column of [3, 4]) expectNear(found[column], exact[column], 4 * Number(found[column + 3]));
});
