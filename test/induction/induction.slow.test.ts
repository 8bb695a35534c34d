import { describe, expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { greeksOf } from "../../src/index.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";
import { optionOn } from "../../src/instruments/option.js";
import { modelTypeNamed } from "../../src/models/catalogue.js";
import { createModel } from "../../src/models/model.js";
import { spedUp } from "../../src/models/schedule/retiming.js";
import { parseModel } from "../../src/models/specification.js";
import { expectNear, referenceRecords } from "../support.js";
import { inductionApplies, valueByInduction } from "../engines.js";

const MARKET = new FlatCurves(100, 0.05, 0.01);
const BS = parseModel("BS(sigma=0.25)");
const HESTON = parseModel("Heston(v0=0.04, kappa=2, theta=0.05, sigma=0.6, rho=-0.7)");
const PUT = { type: "put", strike: 100, maturity: 1 };

const evenly = (count, maturity = 1) => Array.from({ length: count }, (_, n) => (maturity * (n + 1)) / count);
const european = (model, curves, contract) => priceOptions(model, [optionOn(curves, contract)])[0];
const priceOf = (model, curves, contract) => valueByInduction(model, curves, contract).price;

function typical(name, changes = {}) {
  const type = modelTypeNamed(name);
  const values = Object.entries(type.parameters).map(([key, { value }]) => [key, value]);
  return createModel(type, { ...Object.fromEntries(values), ...changes });
}

/** A spot of 100, a rate of 5% and these dividends. */
function withDividends(cashDividends) {
  const paidBy = (now) =>
    cashDividends.reduce(
      (sum, { time, amount }) => sum + (time <= now + 1e-9 ? amount * Math.exp(-0.05 * time) : 0),
      0,
    );
  return {
    spot: 100,
    cashDividends,
    forward: (time) => (100 - paidBy(time)) * Math.exp(0.05 * time),
    discount: (time) => Math.exp(-0.05 * time),
    shortRates: () => ({ rate: 0.05, carry: 0.05 }),
  };
}

describe("the reference values", () => {
  const rows = referenceRecords("paths.csv").flatMap((row) => {
    const pairs = row.terms.split("; ").map((term) => term.split("="));
    const contract = Object.fromEntries(
      pairs.map(([name, value]) => [name, isNaN(value) ? value : Number(value)]),
    );
    if (typeof contract.dates === "number") contract.dates = evenly(contract.dates, contract.maturity);
    return inductionApplies(parseModel(row.model), MARKET, contract) ? [{ ...row, contract }] : [];
  });

  test("induction covers all but the Asians and cliquets", () => {
    const wanted = referenceRecords("paths.csv").filter(({ terms }) => !/asian|cliquet/.test(terms));
    expect(rows.map(({ terms }) => terms)).toEqual(wanted.map(({ terms }) => terms));
  });

  // TCL_SWEEP=1 checks every row, and not just a spread of them.
  test.each(rows.filter((_, n) => process.env.TCL_SWEEP || n % 4 === 0))(
    "$model: $terms",
    (row) => {
      const curves = new FlatCurves(row.spot, row.rate, row.dividend);
      const { price, error } = valueByInduction(parseModel(row.model), curves, row.contract);
      expectNear(price, row.price, row.tolerance + 1e-5 * row.spot + 4 * error);
      expect(error).toBeLessThan((row.contract.dates === "continuous" ? 1e-3 : 1e-4) * row.spot);
    },
    60_000,
  );
});

describe("the models", () => {
  // A barrier out of reach leaves the European, by way of every step's matrix.
  const farBarrier = { ...PUT, product: "barrier", kind: "up-out", barrier: 1e6, dates: evenly(6) };

  test.each([
    ...["VG", "FMLS", "SVCJ", "LSSV", "1SVFSE", "VG-GOU", "Kou-JCIR", "Heston+NIG"].map((name) => [
      name,
      typical(name),
    ]),
    ["JBNS as a true process", typical("JBNS", { tilt: 0, Y: 0.6 })],
    ["a variance that is not random", typical("Heston", { sigma: 0, v0: 0.09 })],
    ["a variance that starts at 0", typical("Heston", { v0: 0 })],
    ["a clock of its own", spedUp(HESTON, 1.7)],
  ])(
    "the steps give back the European under %s",
    (_, model) => {
      const { price, error } = valueByInduction(model, MARKET, farBarrier);
      expectNear(price, european(model, MARKET, PUT), 3 * error + 1e-5);
      expect(error).toBeLessThan(0.01);
    },
    60_000,
  );

  test.each([
    ["two states", typical("Heston+Heston")],
    ["a clock with two states", typical("NIG-CIR2")],
    ["a price that is no martingale", typical("TCCTS")],
    ["a transform of no process", typical("JBNS", { tilt: 1, Y: 0.6 })],
  ])("%s is refused", (_, model) => {
    expect(inductionApplies(model, MARKET, farBarrier)).toBe(false);
    expect(() => valueByInduction(model, MARKET, farBarrier)).toThrow(
      /^options: method=induction .*simulation/,
    );
  });

  test("too many dates are refused", () => {
    expect(() => valueByInduction(BS, MARKET, { ...farBarrier, dates: evenly(6000) })).toThrow(/^dates: /);
    const uneven = evenly(3000).map((time) => time ** 2);
    expect(() => valueByInduction(HESTON, MARKET, { ...farBarrier, dates: uneven })).toThrow(/^dates: /);
  });
});

describe("early exercise", () => {
  test("more dates are worth more", () => {
    const prices = [
      european(HESTON, MARKET, PUT),
      ...[2, 12].map((count) =>
        priceOf(HESTON, MARKET, { ...PUT, product: "bermudan", dates: evenly(count) }),
      ),
      priceOf(HESTON, MARKET, { ...PUT, product: "american" }),
    ];
    prices.slice(1).forEach((price, n) => expect(price).toBeGreaterThan(prices[n] + 0.01));
  });

  test("cash dividends agree with a tree of 40,000 steps", () => {
    const curves = withDividends([0.25, 0.75].map((time) => ({ time, amount: 2 })));
    expectNear(
      priceOf(BS, curves, { product: "american", type: "call", strike: 95, maturity: 1 }),
      12.7646,
      1e-3,
    );
    expectNear(
      priceOf(BS, curves, { product: "american", type: "put", strike: 105, maturity: 1 }),
      12.2861,
      1e-3,
    );
  });

  test.each([1 - 1 / 365, 1])("a call is exercised just before a large dividend at %f", (time) => {
    const call = { type: "call", strike: 100, maturity: 1 };
    const price = priceOf(HESTON, withDividends([{ time, amount: 20 }]), { ...call, product: "american" });
    expectNear(price, european(HESTON, withDividends([]), { ...call, maturity: time }), 2e-3);
  });

  test.each([
    [0.02, 0.07],
    [-0.03, -0.01],
    [-0.02, 0],
  ])("a call is the put with rates %f and %f swapped", (rate, dividend) => {
    const call = priceOf(BS, new FlatCurves(110, rate, dividend), {
      ...PUT,
      product: "american",
      type: "call",
    });
    expectNear(
      call,
      priceOf(BS, new FlatCurves(100, dividend, rate), { ...PUT, product: "american", strike: 110 }),
      1e-3,
    );
    expect(call).toBeGreaterThan(
      european(BS, new FlatCurves(110, rate, dividend), { ...PUT, type: "call" }) + 0.01,
    );
  });

  test.each([1, 0])("a deep put with %f years left is worth its payoff", (maturity) => {
    const contract = { product: "american", type: "put", strike: 200, maturity };
    const { price, delta } = valueByInduction(BS, MARKET, contract, { greeks: true });
    expect(price).toBeGreaterThanOrEqual(100);
    expectNear(price, 100, 1e-3);
    expectNear(delta, -1, 1e-4);
  });
});

describe("barriers", () => {
  const barrier = { ...PUT, product: "barrier", dates: evenly(12) };

  test.each([
    ["call", "down", 90],
    ["call", "up", 120],
    ["put", "down", 85],
    ["put", "up", 105],
  ])("in and out make the European %s, %s", (type, way, level) => {
    const [knockIn, knockOut] = ["in", "out"].map((end) =>
      priceOf(HESTON, MARKET, { ...barrier, type, barrier: level, kind: `${way}-${end}` }),
    );
    expect(Math.min(knockIn, knockOut)).toBeGreaterThan(0.1);
    expectNear(knockIn + knockOut, european(HESTON, MARKET, { ...PUT, type }), 1e-9);
  });

  test.each([99.9, 98])("the error holds close to a continuous barrier at %f", (level) => {
    // With no carry, a call struck at its barrier is worth the spot less the barrier.
    const contract = {
      ...barrier,
      type: "call",
      strike: level,
      barrier: level,
      kind: "down-out",
      dates: "continuous",
    };
    const { price, error } = valueByInduction(BS, new FlatCurves(100, 0, 0), contract, { tolerance: 2e-3 });
    expectNear(price, 100 - level, 2 * error);
    expect(error).toBeLessThan(0.1);
  });

  test("a spot past the barrier has hit it", () => {
    const breached = { ...barrier, barrier: 100, rebate: 3 };
    expect(priceOf(HESTON, MARKET, { ...breached, kind: "down-out" })).toBe(3);
    expect(priceOf(HESTON, MARKET, { ...breached, kind: "up-in" })).toBe(european(HESTON, MARKET, PUT));
  });

  test.each([
    ["Heston", HESTON],
    ["NIG", typical("NIG")],
  ])("one out of reach has the European's Greeks under %s", (_, model) => {
    const contract = { ...barrier, type: "call", kind: "down-out", barrier: 1e-3 };
    const found = valueByInduction(model, MARKET, contract, { greeks: true });
    const [exact] = greeksOf(model, [optionOn(MARKET, contract)], ["delta", "gamma", "vega"]);
    [found.delta, found.gamma, found.vega].forEach((greek, n) => expectNear(greek / exact[n], 1, 2e-3));
  });
});

test("a note with memory pays a missed coupon on the next date", () => {
  // It is never called and always repaid, so memory adds the first coupon where S₁ < 100 ≤ S₂. With no drift in the
  // log price, that has the probability 1/4 − asin(√½)/2π = 1/8.
  const curves = new FlatCurves(100, 0.25 ** 2 / 2, 0);
  const note = {
    product: "autocall",
    maturity: 2,
    dates: [1, 2],
    strike: 100,
    trigger: 1e9,
    coupon: 0.1,
    couponBarrier: 100,
    barrier: 0,
  };
  const [plain, withMemory] = [false, true].map((memory) => priceOf(BS, curves, { ...note, memory }));
  expectNear(plain, 0.05 * curves.discount(1) + 1.05 * curves.discount(2), 1e-6);
  expectNear(withMemory - plain, (0.1 / 8) * curves.discount(2), 1e-6);
});

describe("lookbacks", () => {
  test.each([
    ["call", 110],
    ["put", 90],
  ])("a %s at %f with one date is a European", (type, strike) => {
    const contract = { product: "lookback", type, strike, maturity: 1, dates: [1] };
    const found = valueByInduction(HESTON, MARKET, contract, { greeks: true });
    const [exact] = greeksOf(HESTON, [optionOn(MARKET, contract)], ["price", "delta", "gamma", "vega"]);
    [found.price, found.delta, found.gamma, found.vega].forEach((figure, n) =>
      expectNear(figure / exact[n], 1, 2e-3),
    );
  });

  test.each([
    ["call", 90],
    ["put", 110],
  ])("a floating %s with one date is struck at its extreme of %f", (type, extreme) => {
    const found = valueByInduction(
      BS,
      MARKET,
      { product: "lookback", type, extreme, maturity: 1, dates: [1] },
      { greeks: true },
    );
    const [[price, delta]] = greeksOf(
      BS,
      [optionOn(MARKET, { type, strike: extreme, maturity: 1 })],
      ["price", "delta"],
    );
    expectNear(found.price, price, 1e-3);
    expectNear(found.delta, delta, 1e-4);
  });
});
