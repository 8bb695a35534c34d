import { describe, expect, test } from "vitest";
import { CALIBRATE, EXOTIC, GREEKS, MARKET, MODEL, PRICE, SCENARIO } from "../../src/sheet/index.js";
import { cellOf, expectNear, marketRows, marketTest } from "../support.js";

const fitted = (model, file) => [CALIBRATE(model, marketRows(file)), MARKET(marketRows(file))];
const column = (values) => values.map((value) => [value]);
const detail = (model, market, terms, method) => {
  const [, [price, error]] = EXOTIC(
    model,
    market,
    terms,
    null,
    null,
    `view=detail; method=${method}`,
  ) as number[][];
  return { price, error };
};

describe("one induction for a band of strikes", () => {
  const [model, market] = [MODEL("Heston"), MARKET(null, 100, 0.05, [[0.1, 1]])];
  const puts = (on, strikes) => PRICE(model, on, column(strikes), 0.25, null, null, "american put").flat();

  test("gives each the value that it has alone", () => {
    const strikes = [40, 90, 100, 112, 250];
    puts(market, strikes).forEach((price, i) => expectNear(price, puts(market, [strikes[i]])[0], 1e-6));
  });

  test("gives a scenario's spot the value on a market at that spot", () => {
    const book = [
      ["type", "strike", "maturity", "quantity"],
      ["american put", 100, 0.25, 1],
    ];
    const values = SCENARIO(model, market, book, column(["spot", -0.08, 0.05]), null, "show=value").flat();
    [92, 105].forEach((spot, i) => expectNear(values[i], puts(MARKET(market, spot), [100])[0], 1e-6));
  });

  test("agrees with Black–Scholes' own method along the strikes", () => {
    const strikes = column([70, 85, 100, 110, 120, 140]);
    const [grid, exact] = ["Merton(sigma=0.2, lambda=0, muJ=0, sigmaJ=0.1)", "BS(sigma=0.2)"].map((each) =>
      PRICE(each, 100, strikes, 1, 0.06, 0.01, "american put").flat(),
    );
    grid.forEach((price, i) => expectNear(price, exact[i], 1e-4 * 100));
  });
});

test("steps that are blended from a ladder agree with exact ones", () => {
  // Thirty paces that barely differ make thirty lengths of step, where the plain model has one.
  const plain = "v0=0.04, kappa=2, theta=0.05, sigma=0.6, rho=-0.7";
  const paces = Array.from({ length: 30 }, (_, i) => `pace@${3 * (i + 1)}=${1 + 1e-6 * i}`);
  const terms = `product=barrier; type=put; strike=100; maturity=${90 / 365}; dates=30; barrier=88; kind=down-out`;
  const [blended, exact] = [`Heston-TERM(${plain}, ${paces.join(", ")})`, `Heston(${plain})`].map((model) =>
    detail(model, 100, terms, "induction"),
  );
  expectNear(blended.price, exact.price, 1e-5 * 100);
});

describe("under fits to real chains", () => {
  marketTest("a one-week American put has the European's gamma where its premium is slight", () => {
    const [model, market] = fitted("Heston-TERM", "tidy/spx_2020-03-20_cboe_mid.csv");
    const [american, european] = ["american put", "put"].map(
      (type) =>
        GREEKS(
          model,
          market,
          column([2300, 2325, 2350, 2375, 2400]),
          7 / 365,
          null,
          null,
          type,
          "gamma",
        ).flat() as number[],
    );
    american.forEach((gamma, i) => expectNear(gamma, european[i], 0.01 * european[i]));
    expectNear(american[2], 0.00157, 2e-5);
  });

  marketTest("and its theta", () => {
    const [model, market] = fitted("Bates-TERM", "tidy/spx_2026-01-30_yfinance.csv");
    expectNear(GREEKS(model, market, 6590, 7 / 365, null, null, "american put", "theta")[0][0], -424.1, 2);
  });

  marketTest("a one-year American put at no interest is the European", () => {
    const [model, market] = fitted("Heston-TERM", "tidy/spx_2011-01-24_cboe_old.csv");
    const [[american, european]] = PRICE(model, market, 1290, 1, null, null, [
      ["american put", "put"],
    ]) as number[][];
    expectNear(american, european, 0.05);
  });

  for (const name of ["JH-TERM", "JH-SMILE"]) {
    marketTest(`${name} on SPY has smooth deltas and gammas, and agrees with simulation`, () => {
      const [model, market] = fitted(name, "raw/spy_2023-09-14_cboe.csv");
      const strikes = Array.from({ length: 13 }, (_, i) => 430 + 2 * i);
      const [, ...rows] = GREEKS(
        model,
        market,
        column(strikes),
        "2023-10-20",
        null,
        null,
        "american put",
        "price, delta, gamma",
      ) as number[][];
      const spot = cellOf(market, "spot");
      for (let i = 1; i < rows.length - 1; i++) {
        // A value that is homogeneous has S·delta = V − K·∂V/∂K, and S²·gamma = −K·S·∂delta/∂K.
        const [[before, deltaBefore], [price, delta, gamma], [after, deltaAfter]] = rows.slice(i - 1, i + 2);
        expectNear(delta, (price - (strikes[i] * (after - before)) / 4) / spot, 0.01);
        expectNear(gamma, (-strikes[i] * (deltaAfter - deltaBefore)) / (4 * spot), 0.1 * gamma);
        expect(gamma).toBeGreaterThan(rows[i - 1][2]);
      }
      const terms =
        "product=barrier; type=put; strike=450; maturity=0.25; dates=63; barrier=410; kind=down-out";
      const [grid, paths] = ["induction", "simulation"].map((method) => detail(model, market, terms, method));
      expectNear(grid.price, paths.price, grid.error + 4 * paths.error);
    });
  }
});

test.each([
  "product=barrier; type=call; strike=100; maturity=1; dates=continuous; barrier=85; kind=down-out",
  "product=american; type=put; strike=105; maturity=1",
])("the errors of delta and gamma cover their misses, on %s", (terms) => {
  const [[, , , delta, gamma, , deltaError, gammaError], [, , , exactDelta, exactGamma]] = [
    "; method=induction",
    "",
  ].map((method) => EXOTIC("BS(sigma=0.25)", 100, terms, 0.05, 0.01, `view=detail${method}`)[1] as number[]);
  expectNear(delta, exactDelta, 2 * deltaError);
  expectNear(gamma, exactGamma, 2 * gammaError);
  expect(deltaError).toBeLessThan(0.01 * Math.abs(delta));
});

test("vega's error covers its miss", () => {
  const terms = "product=barrier; type=put; strike=100; maturity=1; dates=12; barrier=1e6; kind=up-out";
  const [, row] = EXOTIC(MODEL("Heston"), 100, terms, 0.05, 0.01, "view=detail") as number[][];
  const [[exact]] = GREEKS(MODEL("Heston"), 100, 100, 1, 0.05, 0.01, "put", "vega") as number[][];
  // A difference of ±2% of the variance has a bias of its own, near 1e-5 of vega.
  expectNear(row[5], exact, 2 * row[8] + 3e-5 * exact);
  expect(row[8]).toBeLessThan(0.01 * exact);
});

test("a variance that is not random gives Black–Scholes' Americans, up to the exercise boundary", () => {
  const strikes = column(Array.from({ length: 12 }, (_, i) => 112 + i));
  const [grid, exact] = ["Heston(v0=0.04, kappa=1, theta=0.04, sigma=0, rho=0)", "BS(sigma=0.2)"].map(
    (each) => PRICE(each, 100, strikes, 1, 0.06, 0, "american put").flat(),
  );
  grid.forEach((price, i) => expectNear(price, exact[i], 3e-5 * 100));
});

test("a variance that comes in rare bursts is followed into its tail", () => {
  // A barrier out of reach leaves the European, by way of every step's matrix.
  const model = "Heston(v0=0.008, kappa=31, theta=0.042, sigma=8.3, rho=-0.55)";
  const terms = "product=barrier; type=put; strike=100; maturity=1; dates=64; barrier=1e6; kind=up-out";
  expectNear(detail(model, 100, terms, "induction").price, PRICE(model, 100, 100, 1)[0][0], 1e-5 * 100);
});

marketTest("an American's theta under JH-TERM on SPY is smooth along the strikes", () => {
  const [model, market] = fitted("JH-TERM", "raw/spy_2023-09-14_cboe.csv");
  const strikes = column(Array.from({ length: 10 }, (_, i) => 436 + 2 * i));
  const [american, european] = ["american put", "put"].map(
    (type) => GREEKS(model, market, strikes, "2023-10-20", null, null, type, "theta").flat() as number[],
  );
  const premium = american.map((theta, i) => theta - european[i]);
  for (let i = 1; i < premium.length - 1; i++)
    expectNear(premium[i], (premium[i - 1] + premium[i + 1]) / 2, 0.01 * Math.abs(european[i]));
});
