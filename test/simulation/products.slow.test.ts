import { describe, expect, test } from "vitest";
import { noAnswer } from "../../src/common/errors.js";
import { FlatCurves } from "../../src/curves/curves.js";
import { InterpolatedCurves } from "../../src/curves/interpolated.js";
import { simulatePaths } from "../../src/engines/simulation/sample-paths.js";
import { valueExotic } from "../../src/index.js";
import { parseModel } from "../../src/models/specification.js";
import { expectNear, failureOf, referenceRecords } from "../support.js";
import { black, caseOf, evenDates, isSweep } from "./contracts.js";
import { valueBySimulation } from "../engines.js";

const BS = parseModel("BS(sigma=0.25)");
const MARKET = new FlatCurves(100, 0.05, 0.01);
const MONTHS = evenDates(12, 1);
const PUT = { type: "put", strike: 100, maturity: 1 };

const value = (contract, settings = {}, model = BS, curves = MARKET) =>
  valueBySimulation(model, curves, contract, { paths: 20_000, ...settings });

const blackScholes = (type, strike, { spot = 100, vol = 0.25, maturity = 1 } = {}) =>
  Math.exp(-0.05 * maturity) * black(type, spot * Math.exp(0.04 * maturity), strike, vol * vol * maturity);

function expectAgrees({ price, error }, expected, largestError = 0.1) {
  expectNear(price, expected, 4 * error + 1e-9);
  expect(error).toBeLessThan(largestError);
}

describe("the reference contracts", () => {
  // Nothing else prices an Asian, a lookback or a cliquet, so the quick sample takes more of those.
  const isQuick = ({ terms }, i) => /lookback|cliquet/.test(terms) || i % (/asian/.test(terms) ? 3 : 8) === 0;
  const rows = referenceRecords("paths.csv").filter((row, i) => isSweep || isQuick(row, i));

  test.each(rows)("$model at $spot: $terms", { timeout: 120_000 }, (row) => {
    const { curves, contract } = caseOf(row);
    const { price, error } = valueBySimulation(
      parseModel(row.model),
      curves,
      contract,
      isSweep ? {} : { paths: 4000 },
    );
    expectNear(price, row.price, row.tolerance + 1e-5 * row.spot + 4 * error);
    expect(error).toBeLessThan((isSweep ? 1e-3 : 3e-3) * row.spot);
  });
});

describe("Asians", () => {
  test("a seasoned one is a smaller fresh one at another strike", () => {
    const asian = { product: "asian", type: "call", maturity: 1, dates: [1] };
    expectAgrees(value({ ...asian, strike: 100, fixed: 3, averageSoFar: 96 }), blackScholes("call", 112) / 4);
  });

  test("one whose fixings have passed the strike is a forward", () => {
    const forwards = MONTHS.reduce((sum, time) => sum + MARKET.forward(time), 0);
    const asian = { product: "asian", ...PUT, type: "call", dates: MONTHS, fixed: 12, averageSoFar: 250 };
    expectAgrees(value(asian), MARKET.discount(1) * ((3000 + forwards) / 24 - 100), 0.01);
  });

  test("one with no fixing left is certain", () => {
    expectAgrees(
      value({ product: "asian", ...PUT, dates: [], fixed: 5, averageSoFar: 90 }),
      10 * MARKET.discount(1),
      0.01,
    );
  });

  test.each(["arithmetic", "geometric"])(
    "a floating strike on a past %s average is a European's",
    (average) => {
      const asian = {
        product: "asian",
        type: "put",
        maturity: 1,
        dates: [],
        fixed: 2,
        averageSoFar: 95,
        average,
      };
      expectAgrees(value(asian), blackScholes("put", 95));
    },
  );
});

describe("lookbacks and cliquets", () => {
  const lookback = { product: "lookback", maturity: 1, dates: [1] };

  test.each([
    [{ type: "call" }, blackScholes("call", 100)],
    [{ type: "put", extreme: 120 }, blackScholes("put", 120)],
    [{ type: "call", strike: 90, extreme: 115 }, 25 * MARKET.discount(1) + blackScholes("call", 115)],
    [{ type: "put", strike: 110 }, 10 * MARKET.discount(1) + blackScholes("put", 100)],
  ])("a lookback with one date is a European: %o", (terms, expected) => {
    expectAgrees(value({ ...lookback, ...terms }), expected);
  });

  test("a cliquet with local limits is a strip of call spreads", () => {
    const call = (strike) => black("call", Math.exp(0.04 / 12), strike, 0.0625 / 12);
    const cliquet = {
      product: "cliquet",
      maturity: 1,
      dates: MONTHS,
      localFloor: -0.01,
      localCap: 0.03,
      notional: 50,
    };
    expectAgrees(value(cliquet), 50 * MARKET.discount(1) * 12 * (call(0.99) - call(1.03) - 0.01), 0.01);
  });
});

describe("barriers and autocalls", () => {
  const barrier = { product: "barrier", ...PUT, dates: MONTHS };

  test.each([
    ["down", 85],
    ["up", 110],
  ])("%s-in plus out is the European", (side, level) => {
    const [into, out] = ["in", "out"].map((end) =>
      value({ ...barrier, barrier: level, kind: `${side}-${end}` }),
    );
    expectAgrees({ price: into.price + out.price, error: into.error + out.error }, blackScholes("put", 100));
  });

  test("a spot past the barrier has hit it", () => {
    expect(value({ ...barrier, barrier: 100, kind: "down-out", rebate: 3 })).toMatchObject({
      price: 3,
      error: 0,
    });
    expectAgrees(value({ ...barrier, barrier: 95, kind: "up-in", rebate: 3 }), blackScholes("put", 100));
  });

  test("memory makes up the coupons that were missed", () => {
    // With almost no vol the price passes 102.5 between the second date and the third, and 103.5 before the fourth.
    const terms = {
      strike: 100,
      trigger: 103.5,
      coupon: 0.02,
      couponBarrier: 102.5,
      barrier: 70,
      notional: 100,
    };
    const autocall = { product: "autocall", maturity: 2, dates: evenDates(8, 2), ...terms };
    const calm = parseModel("BS(sigma=0.0001)");
    const last = 102 * MARKET.discount(1);
    expectAgrees(value(autocall, {}, calm), 2 * MARKET.discount(0.75) + last, 0.01);
    expectAgrees(value({ ...autocall, memory: true }, {}, calm), 6 * MARKET.discount(0.75) + last, 0.01);
  });
});

describe("early exercise", { timeout: 60_000 }, () => {
  // The values are from a tree of 40,000 steps.
  test.each([
    ["call", 95, 12.7646],
    ["put", 105, 12.2861],
  ])("an American %s with cash dividends", (type, strike, expected) => {
    const cashDividends = [0.25, 0.75].map((time) => ({ time, amount: 2 }));
    const forward = cashDividends.reduce(
      (left, { time }) => left - 2 * Math.exp(0.05 * (1 - time)),
      100 * Math.exp(0.05),
    );
    const curves = new InterpolatedCurves({
      spot: 100,
      cashDividends,
      expiries: [{ maturity: 1, forward, discount: Math.exp(-0.05) }],
    });
    expectAgrees(value({ product: "american", type, strike, maturity: 1 }, {}, BS, curves), expected);
  });

  test("a put is not exercised early at a negative rate", () => {
    const expected = Math.exp(0.01) * black("put", 100 * Math.exp(-0.01), 100, 0.0625);
    expectAgrees(value({ product: "american", ...PUT }, {}, BS, new FlatCurves(100, -0.01, 0)), expected);
  });

  test("an American deep in the money is exercised today, and a Bermudan cannot be", () => {
    const deep = { ...PUT, strike: 300 };
    expect(value({ product: "american", ...deep }, { paths: 1000 }).price).toBe(200);
    expectAgrees(
      value({ product: "bermudan", ...deep, dates: [0.5] }),
      blackScholes("put", 300, { maturity: 0.5 }),
      1,
    );
  });
});

test("Greeks on common paths are Black and Scholes's", () => {
  const { delta, gamma, vega } = value({ product: "european", ...PUT }, { greeks: true, paths: 50_000 });
  const [down, middle, up] = [99.9, 100, 100.1].map((spot) => blackScholes("put", 100, { spot }));
  const [calm, wild] = [0.249, 0.251].map((vol) => blackScholes("put", 100, { vol }));
  expectNear(delta, (up - down) / 0.2, 0.005);
  expectNear(gamma, (up - 2 * middle + down) / 0.01, 0.001);
  expectNear(vega, (wild - calm) / 0.002, 0.4);
});

test("a model with no transform is priced from its paths alone", () => {
  const transform = () => {
    throw noAnswer("model: it has no transform.");
  };
  const model = { type: { ...BS.type, kind: "other", transform }, values: BS.values };
  const found = value({ product: "european", ...PUT }, { greeks: true }, model);
  expectAgrees(found, blackScholes("put", 100));
  expect(found.vega).toBeNaN();
});

test("the seed alone decides the paths", () => {
  const asian = { product: "asian", ...PUT, dates: MONTHS };
  expect(value(asian, { seed: 7 })).toEqual(value(asian, { seed: 7 }));
  expect(value(asian, { seed: 8 }).price).not.toBe(value(asian, { seed: 7 }).price);
});

describe("paths", () => {
  test("a path is the same whatever the number of paths and the order of the times", () => {
    const [, [, half, one]] = simulatePaths(BS, MARKET, [0, 0.5, 1], 2);
    expect(simulatePaths(BS, MARKET, [1, 0, 0.5, 1], 9)[1]).toEqual([one, 100, half, one]);
  });

  test("a physical model earns its premium", () => {
    const prices = simulatePaths(
      parseModel("BS(sigma=0.1, drift=0.06, measure=physical)"),
      MARKET,
      [1],
      10_000,
    ).flat();
    expectNear(prices.reduce((sum, price) => sum + price) / 10_000, 100 * Math.exp(0.1), 0.4);
  });

  test("the volatility is annualised", () => {
    expectNear(simulatePaths(BS, MARKET, [0.1], 1, { show: "volatility" })[0][0], 0.25, 1e-12);
  });
});

test.each([
  ["paths", () => value({ product: "european", ...PUT }, { paths: 1e10 })],
  ["paths", () => value({ product: "european", ...PUT }, { paths: 1 })],
  ["seed", () => value({ product: "european", ...PUT }, { seed: 0.5 })],
  ["dates", () => valueExotic(BS, MARKET, { product: "asian", ...PUT, dates: evenDates(20_000, 1) })],
  ["dates", () => value({ product: "bermudan", ...PUT, dates: evenDates(2000, 1) })],
  [
    "model",
    () =>
      value({ product: "european", ...PUT }, {}, parseModel("BS(sigma=0.1, drift=0.06, measure=physical)")),
  ],
  ["paths", () => simulatePaths(BS, MARKET, MONTHS, 100_000)],
  ["times", () => simulatePaths(BS, MARKET, [-1], 1)],
])("a refusal names %s (%#)", (argument, call) => {
  expect(failureOf(call).message).toMatch(new RegExp(`^${argument}: `));
});
