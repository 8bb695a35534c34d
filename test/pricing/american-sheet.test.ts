import { describe, expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { NO_SCHEDULE } from "../../src/models/schedule/schedule.js";
import { normalCdf, normalDensity } from "../../src/math/special/normal.js";
import { valueOnGrid } from "../../src/engines/closed-form/american/finite-differences.js";
import {
  FORWARDSTART,
  GREEKS,
  IMPLIEDVOL,
  MARKET,
  MODEL,
  POWEROPTION,
  PRICE,
  STRIKE,
} from "../../src/sheet/index.js";
import { expectNear, failureOf, referenceRecords } from "../support.js";

const BS = "BS(sigma=0.25)";
const KOU = "Kou(sigma=0.15, lambda=3, p=0.2, eta1=25, eta2=10)";
const ALL = "price delta gamma vega theta rho vanna volga bsvega";
const paying = (...dividends) => MARKET(null, 100, 0.05, dividends);
const on = (market, strike, type, model = BS) => PRICE(model, market, strike, 1, null, null, type)[0][0];
const TWO_DIVIDENDS = paying([0.25, 2], [0.75, 2]);

function blackScholesCall(spot, strike, years) {
  const deviation = 0.25 * Math.sqrt(years);
  const d = (Math.log(spot / strike) + 0.05 * years) / deviation + deviation / 2;
  return spot * normalCdf(d) - strike * Math.exp(-0.05 * years) * normalCdf(d - deviation);
}

/** A one-year call can gain by exercise only just before its one dividend, so its price is a single integral. */
function callWithOneDividend(strike, time, amount) {
  const [forward, deviation, step] = [100 * Math.exp(0.05 * time), 0.25 * Math.sqrt(time), 5e-4];
  let sum = 0;
  for (let z = -8; z < 8; z += step) {
    const spot = forward * Math.exp(deviation * z - deviation ** 2 / 2);
    const held = blackScholesCall(spot * (1 - amount / forward), strike, 1 - time);
    sum += Math.max(spot - strike, held) * normalDensity(z) * step;
  }
  return Math.exp(-0.05 * time) * sum;
}

describe("prices under Black–Scholes", () => {
  test("cash dividends give the values of a tree of 40,000 steps, beside the Europeans", () => {
    const types = [["american call", "call", "American Put", "put"]];
    const [row] = PRICE(BS, TWO_DIVIDENDS, [[95, 95, 105, 105]], 1, null, null, types);
    // The tree misses the exact European call by 1e-4, and is quoted to four places.
    [12.7646, 12.418, 12.2861, 11.7532].forEach((price, i) => expectNear(row[i], price, 1.5e-4));
  });

  test.each([
    [95, 364 / 365, 3],
    [100, 1 / 365, 8],
    [50, 0.5, 5],
    [130, 0.9, 2],
  ])("a call at %d with a dividend at %d of %d", (strike, time, amount) => {
    expectNear(
      on(paying([time, amount]), strike, "american call"),
      callWithOneDividend(strike, time, amount),
      1e-4,
    );
  });

  test("a call is exercised ahead of a dividend on its expiry, and one after it changes nothing", () => {
    expectNear(on(paying([1, 3]), 95, "american call"), blackScholesCall(100, 95, 1), 1e-4);
    expectNear(on(paying([1.01, 3]), 95, "american call"), blackScholesCall(100, 95, 1), 1e-8);
    expect(on(paying([1, 3]), 95, "american put")).toBeGreaterThan(on(paying([1, 3]), 95, "put"));
  });

  test("finite differences give BENCHOP's put, which collocation usually prices", () => {
    const terms = { type: "put", strike: 100, maturity: 1, curves: new FlatCurves(110, 0.03, 0) };
    expectNear(valueOnGrid(terms, { vol: 0.15, schedule: NO_SCHEDULE }, 4).price, 1.8282076, 5e-5);
  });

  // The next two values are from binomial trees of about 18,000 steps, which are good to 2e-4.
  test("two boundaries, under negative rates", () => {
    expectNear(PRICE("BS(sigma=0.1)", 100, 105, 2, -0.01, -0.03, "american put")[0][0], 7.08621, 3e-4);
    expectNear(PRICE("BS(sigma=0.1)", 105, 100, 2, -0.03, -0.01, "american call")[0][0], 7.08621, 3e-4);
  });

  test("a rate that rises from 2% to 8%", () => {
    const market = MARKET(null, 100, [
      [0.4, 0.02],
      [1, 0.056],
    ]);
    expectNear(on(market, 105, "american put"), 10.92112, 3e-4);
  });

  test("a pace changes nothing if the rate keeps step with it", () => {
    const market = MARKET(null, 100, [
      [0.2, 0.15],
      [1, 0.05],
    ]);
    const paced = on(market, 105, "american put", "BS-TERM(sigma=0.25, pace@73=3, pace@365=0.5)");
    expectNear(paced, PRICE(BS, 100, 105, 1, 0.05, 0, "american put")[0][0], 1e-4);
  });

  test("with next to no vol, a put waits for the dividend, and a call does not", () => {
    for (const model of ["BS(sigma=1e-9)", "BS(sigma=1e-4)"]) {
      const market = paying([0.25, 5]);
      expectNear(on(market, 105, "american put", model), 110 * Math.exp(-0.0125) - 100, 1e-4);
      expectNear(on(market, 95, "american call", model), 100 - 95 * Math.exp(-0.0125), 1e-4);
    }
  });

  test("at expiry an option is its payoff", () => {
    expect(PRICE(BS, 100, [[90, 110]], 0, 0.05, 0, "american put")).toEqual([[0, 10]]);
  });
});

describe("prices under other models", () => {
  const rows = referenceRecords("paths.csv").filter(({ terms }) => terms.includes("product=american"));
  const sample = ["BS(sigma=0.4)", "Kou", "Merton", "Heston(v0=0.25"].map((name) =>
    rows.find(({ model }) => model.startsWith(name)),
  );
  test.each(sample)("$model", ({ model, spot, rate, dividend, terms, price, tolerance }) => {
    const [strike, maturity] = /strike=(.*); maturity=(.*)/.exec(terms).slice(1).map(Number);
    const [[found]] = PRICE(model, spot, strike, maturity, rate, dividend, "american put");
    expectNear(found, price, tolerance + (model.startsWith("BS") ? 1e-6 : 1e-4) * spot);
  });

  test("a model with two states is sent to EXOTIC, unless early exercise never pays", () => {
    const [[call, american, put]] = PRICE(MODEL("Heston2"), 100, 100, 1, 0.05, 0, [
      ["call", "american call", "american put"],
    ]);
    expectNear(american, call, 1e-7);
    expect(put).toMatchObject({ code: "#N/A", message: expect.stringContaining("TCL.EXOTIC") });
  });

  test("a grid that would take too long is refused at once, and its Europeans are kept", () => {
    // Strikes share an induction, but each maturity has its own.
    const maturities = Array.from({ length: 5000 }, (_, i) => [1 + i / 1000]);
    const [[european, american]] = PRICE(KOU, 100, 100, maturities, 0.05, 0, [["put", "american put"]]);
    expect(european).toBeGreaterThan(0);
    expect(american.message).toMatch(/Split the range/);
  });
});

describe("Greeks", () => {
  const expectAlike = (found, expected, share) =>
    expected.forEach((value, j) =>
      expectNear(found[j], value, share * Math.max(Math.abs(value), 0.02), `Greek ${j}`),
    );

  test.each([BS, KOU])("with next to no premium they are the European's: %s", (model) => {
    const types = [["american call"], ["call"]];
    const [, american, european] = GREEKS(
      model,
      100,
      120,
      1,
      0.05,
      1e-4,
      types,
      `volga ${ALL.replace("volga", "d/dsigma")}`,
    );
    // Volga is a second difference, over a longer step.
    expectAlike(american.splice(0, 1), european.splice(0, 1), 1e-2);
    expectAlike(american, european, 3e-3);
  });

  test("with dividends, delta, gamma, vega and theta are the changes in the price", () => {
    // A dividend is a share of the price, so its amount moves with the forward.
    const priceAt = (spot, vol, years) => {
      const market = MARKET(null, spot, 0.05, [[0.5 - years, 0.03 * spot * Math.exp(-0.05 * years)]]);
      return PRICE(`BS(sigma=${vol})`, market, 105, 1 - years, null, null, "american put")[0][0];
    };
    const [down, level, up] = [99, 100, 101].map((spot) => priceAt(spot, 0.25, 0));
    const vega = (priceAt(100, 0.26, 0) - priceAt(100, 0.24, 0)) / 0.02;
    const theta = (priceAt(100, 0.25, 0.01) - priceAt(100, 0.25, -0.01)) / 0.02;
    const [, found] = GREEKS(
      BS,
      paying([0.5, 3]),
      105,
      1,
      null,
      null,
      "american put",
      "delta gamma vega theta",
    );
    expectAlike(found, [(up - down) / 2, up - 2 * level + down, vega, theta], 3e-3);
  });

  test("induction gives Black–Scholes' Greeks where the jumps are negligible", () => {
    const [induced, own] = ["Merton(sigma=0.25, lambda=1e-9, muJ=0, sigmaJ=0.1)", BS].map(
      (model) => GREEKS(model, TWO_DIVIDENDS, 105, 1, null, null, "american put")[1],
    );
    expectAlike(induced, own, 1e-2);
  });

  test("an option that is best exercised now has its payoff's", () => {
    expect(GREEKS(BS, 100, 160, 1, 0.05, 0, "american put", ALL)[1]).toEqual([60, -1, 0, 0, 0, 0, 0, 0, 0]);
  });
});

describe("implied vols", () => {
  test("of the tree's prices with dividends, mixed with a European", () => {
    const types = [["american call", "put", "american put"]];
    const [vols] = IMPLIEDVOL(
      [[12.7646, 11.7532, 12.2861]],
      TWO_DIVIDENDS,
      [[95, 105, 105]],
      1,
      null,
      null,
      types,
    );
    for (const vol of vols) expectNear(vol, 0.25, 1e-5);
  });

  test("a model's vol gives its price back", () => {
    const [[vol]] = IMPLIEDVOL(KOU, 100, 100, 1, 0.05, 0.01, "american put");
    expectNear(PRICE(`BS(sigma=${vol})`, 100, 100, 1, 0.05, 0.01, "american put")[0][0], 8.634596, 1e-2);
    expect(IMPLIEDVOL(BS, TWO_DIVIDENDS, 100, 1, null, null, "american put")).toEqual([[0.25]]);
  });

  test("a price at or beyond a bound has none, and says which", () => {
    const [vols] = IMPLIEDVOL([[50, 49, 150, 52]], 100, 150, 1, 0.05, 0, "american put");
    [/exercise pays now/, /lower bound, 50/, /upper bound, 150/].forEach((reason, i) =>
      expect(vols[i].message).toMatch(reason),
    );
    expectNear(PRICE(`BS(sigma=${vols[3]})`, 100, 150, 1, 0.05, 0, "american put")[0][0], 52, 1e-4);
  });
});

test("the functions that have no early exercise refuse it", () => {
  for (const call of [
    () => FORWARDSTART(BS, 1, 0.5, 1, 0, 0, "american put"),
    () => POWEROPTION(BS, 100, 100, 1, 2, 0, 0, "american put"),
    () => STRIKE(BS, 100, 0.25, 1, 0, 0, "american put"),
    () => PRICE(BS, 100, 100, 1, 0.05, 0, "american put", "method=cos"),
  ])
    expect(failureOf(call).message).toMatch(/only European/);
});
