/** Digitals, forward starts and powers as instruments, against Black's formula and against each other's engines. */
import { describe, expect, test } from "vitest";
import { FlatCurves, parseModel, value, valueExotic, valueScenarios } from "../../src/index.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { EXOTIC, MARKET, MODEL, PORTFOLIO, PRICE } from "../../src/sheet/index.js";
import { black } from "../simulation/contracts.js";
import { expectNear, failureOf } from "../support.js";

const BS = "BS(sigma=0.2)";
const TODAY = { spot: 100, vol: 0.2, rate: 0.05, passed: 0 };
const DIVIDEND = 0.01;
const market = new FlatCurves(100, 0.05, DIVIDEND);

const CONTRACTS = {
  digital: { product: "digital", type: "call", strike: 105, maturity: 1, notional: 10 },
  "forward start": {
    product: "forward start",
    type: "put",
    ratio: 0.95,
    start: 0.4,
    maturity: 1,
    notional: 10,
  },
  power: { product: "power", type: "call", strike: 11_000, power: 2, maturity: 1, notional: 0.01 },
};

function closedForm(product, { spot, vol, rate, passed }) {
  const [time, carry] = [1 - passed, rate - DIVIDEND];
  const [forward, variance] = [spot * Math.exp(carry * time), vol * vol * time];
  const undiscounted = {
    digital: () => 10 * normalCdf((Math.log(forward / 105) - variance / 2) / Math.sqrt(variance)),
    "forward start": () => 10 * black("put", Math.exp(carry * 0.6), 0.95, vol * vol * 0.6),
    power: () => 0.01 * black("call", forward ** 2 * Math.exp(variance), 11_000, 4 * variance),
  };
  return Math.exp(-rate * time) * undiscounted[product]();
}

describe.each(Object.entries(CONTRACTS))("a %s", (product, contract) => {
  test("has Black's price and Greeks under Black–Scholes", () => {
    const price = (state) => closedForm(product, state);
    const slope = (of, name, step) => (state) =>
      (of({ ...state, [name]: state[name] + step }) - of({ ...state, [name]: state[name] - step })) /
      (2 * step);
    const [delta, vega] = [slope(price, "spot", 0.01), slope(price, "vol", 1e-4)];
    const expected = {
      price,
      delta,
      gamma: slope(delta, "spot", 0.01),
      vega,
      theta: slope(price, "passed", 1e-4),
      rho: slope(price, "rate", 1e-4),
      vanna: slope(vega, "spot", 0.01),
      volga: slope(vega, "vol", 1e-4),
    };
    const [row] = value(
      parseModel(BS),
      market,
      [contract],
      [...Object.keys(expected), { parameter: "sigma" }],
    );
    [...Object.entries(expected), ["d/dsigma", vega]].forEach(([name, formula], i) =>
      expectNear(row[i], formula(TODAY), 1e-4 * Math.abs(formula(TODAY)) + 1e-7, name),
    );
  });

  test("is simulated to the transform's price under Bates", () => {
    const model = modelFrom(MODEL("Bates"));
    const exact = valueExotic(model, market, contract);
    const { price, error } = valueExotic(model, market, contract, { method: "simulation", paths: 20_000 });
    expect(exact.method).toBe("transform");
    expectNear(price, exact.price, 4 * error);
    expect(error).toBeLessThan(0.02 * exact.price);
  });
});

test.each([
  ["product=forward start; ratio=100; start=0.5; maturity=1", /ratio: 100 looks like a strike/],
  ["product=forward start; ratio=1; start=2; maturity=1", /start: 2 is after the maturity/],
  ["product=forward start; ratio=1; strike=1; start=0.5; maturity=1", /ratio: it is given twice/],
  ["product=forward start; ratio=1; maturity=1", /start: it is missing/],
  ["product=power; strike=100; maturity=1; power=2; type=digital call", /type: a power has no digital/],
  ["product=digital; strike=100; maturity=1; type=straddle", /type: .*not one of call, put/],
  ["product=asian; type=call; maturity=1; dates=4; start=0.5", /start: .*belongs to forward start/],
])("%s is refused", (terms, message) =>
  expect(failureOf(() => EXOTIC(BS, 100, terms)).message).toMatch(message),
);

test("a simulation refuses a power whose tail it cannot measure", () => {
  const terms = "product=power; strike=1e20; power=10; maturity=1";
  expect(failureOf(() => EXOTIC(BS, 100, terms, 0, 0, "method=simulation")).message).toMatch(
    /too heavy a tail/,
  );
});

describe("a book's other columns", () => {
  const dated = MARKET(null, 100, 0.05, 0, "date=2026-01-15");
  const lineOf = (terms, on = dated) =>
    PORTFOLIO(
      BS,
      on,
      [
        ["quantity", ...Object.keys(terms)],
        [1, ...Object.values(terms)],
      ],
      "price",
    )[1];
  const CALL = { type: "call", strike: 100, maturity: 1 };

  test.each([
    ["the day on which the trade began", { start: "2025-11-03" }],
    ["that day as a serial number", { "Start date": 45_964 }],
    ["a ratio or a notional that no product uses", { ratio: 2, notional: 1e6 }],
  ])("do not change a plain option: %s", (_, others) => {
    for (const on of [dated, 100]) expect(lineOf({ ...CALL, ...others }, on)).toEqual(lineOf(CALL, on));
  });

  test("leave a digital call as PRICE has it, and give a digital product its notional", () => {
    const [[price]] = PRICE(BS, dated, 100, 1, null, null, "digital call");
    const [plain, named] = [{ type: "digital call" }, { product: "digital" }].map((terms) =>
      lineOf({ ...CALL, ...terms, notional: 7 }),
    );
    expect([plain[0], named[0]]).toEqual(["long 1 digital call 100 1Y", "long 1 digital call 100 1Y"]);
    expectNear(plain[1], price, 1e-12);
    expectNear(named[1], 7 * price, 1e-11);
  });

  test("make a forward start of a start that is ahead, and refuse one that cannot be", () => {
    const [label, price] = lineOf({ ...CALL, strike: "95%", start: "2026-06-10" });
    expect(label).toBe("long 1 forward start call 0.95 1Y");
    expectNear(price, Math.exp(-0.05) * black("call", Math.exp(0.03), 0.95, 0.04 * 0.6), 1e-9);
    expect(lineOf({ ...CALL, start: 0.5 })[1].message).toMatch(/ratio: 100 looks like a strike/);
    expect(lineOf({ ...CALL, strike: 1, start: "2026-06-10" }, 100)[1].message).toMatch(/start: .*date/);
  });
});

test("a Greek is refused where its move would change the engine", () => {
  // JBNS is a true process, which induction needs, only while no jump lifts its activity.
  const model = MODEL("JBNS", "etaJ", 0);
  const bermudan = { product: "bermudan", type: "put", strike: 100, maturity: 0.1, dates: [0.05] };
  const [[price, slope]] = value(modelFrom(model), market, [bermudan], ["price", { parameter: "etaJ" }]);
  expect(price).toBeGreaterThan(0);
  expect(slope.message).toMatch(/would change its method/);
});

// The spot is held at 100 on each date that passes, and then rises to 110. What is fixed by then is only discounted.
test.each([
  ["asian", { type: "call", strike: 90 }, 10],
  ["lookback", { type: "call", strike: 90, extreme: 104 }, 14],
  ["cliquet", { localFloor: 0.01, notional: 100 }, 2],
])("a %s whose dates have all passed is cash", (product, terms, amount) => {
  const position = { product, ...terms, dates: [0.1, 0.2], maturity: 1, quantity: 1 };
  const [found] = valueScenarios(parseModel(BS), market, [position], [{ days: 146, spot: 0.1 }], "price");
  expectNear(found, amount * Math.exp(-0.05 * 0.6), 1e-12);
});

test("a digital that expires in a scenario pays on the shifted spot", () => {
  const scenarios = [0.04, 0.06].map((spot) => ({ days: 400, spot }));
  const book = [{ ...CONTRACTS.digital, quantity: 1 }];
  expect(valueScenarios(parseModel(BS), market, book, scenarios, "price")).toEqual([0, 10]);
});
