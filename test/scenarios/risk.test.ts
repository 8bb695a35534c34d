import { describe, expect, test } from "vitest";
import { normalCdf } from "../../src/math/special/normal.js";
import {
  EXPLAIN,
  FORWARDSTART,
  GREEKS,
  IMPLIEDVOL,
  MARKET,
  MODEL,
  PORTFOLIO,
  PRICE,
  SCENARIO,
} from "../../src/sheet/index.js";
import { expectNear, failureOf } from "../support.js";

const HESTON = MODEL("Heston");
const HEADER = ["quantity", "type", "strike", "maturity"];
const PUT = [HEADER, [1, "put", 90, 0.5]];
const market = MARKET(null, 100, 0.04, 0.01, "date=2026-03-04");
const price = (model, spot, strike, maturity, rate = 0.04) =>
  PRICE(model, spot, strike, maturity, rate, 0.01, "put")[0][0] as number;
const greeks = (model, which, options?, type = "put") =>
  GREEKS(model, market, 90, 0.5, null, null, type, which, options)[1] as number[];

describe("the hedging Greeks of a European", () => {
  const [[vol]] = IMPLIEDVOL(HESTON, market, 90, 0.5) as number[][];

  test.each(["call", "put", "straddle"])(
    "bsdelta and bsgamma of a %s are Black–Scholes' at its own vol",
    (type) => {
      const exact = greeks(`BS(sigma=${vol})`, "delta, gamma", "", type);
      greeks(HESTON, "bsdelta, bsgamma", "", type).forEach((greek, j) => expectNear(greek, exact[j], 1e-8));
    },
  );

  test("a spot shift under sticky strikes keeps that vol", () => {
    const values = SCENARIO(
      HESTON,
      market,
      PUT,
      [["spot", -0.2, 0.1]],
      null,
      "sticky=strike; show=value",
    ).flat();
    [80, 110].forEach((spot, i) => expectNear(values[i], price(`BS(sigma=${vol})`, spot, 90, 0.5), 1e-8));
  });

  test("under Black–Scholes vega@all is vega, and a bucket has its linear share", () => {
    const [vega, all, ...buckets] = greeks(
      "BS(sigma=0.2)",
      "vega, vega@all, vega@1Y, vega@1M, vega@3M, vega@2028-01-21",
    );
    expectNear(all, vega, 1e-5 * vega);
    [1 / 3, 0, 2 / 3, 0].forEach((share, j) => expectNear(buckets[j], share * all, 1e-12));
  });

  test("a desk's units are a point and a day", () => {
    const which = "delta, vega, bsvega, vega@all, vega@1Y, skew, rho, theta";
    const [plain, desk] = ["", "units=desk"].map((options) => greeks(HESTON, which, options));
    [1, 100, 100, 100, 100, 100, 100, 365].forEach((unit, j) => expectNear(desk[j] * unit, plain[j], 1e-12));
  });

  test("the underlying and a future have a delta, and no vega", () => {
    const book = [HEADER, [2, "underlying"], [1, "future", null, 1]];
    const [, shares, future] = PORTFOLIO(HESTON, market, book, "bsdelta, bsgamma, vega@3M, skew");
    expect(shares.slice(1)).toEqual([200, 2, 0, 0, 0]);
    [0, Math.exp(0.03), 0, 0, 0].forEach((figure, j) => expectNear(future[j + 1], figure, 1e-7));
  });

  test.each([
    ["vega@soon", /names no maturity/],
    ["vega@3M, vega@0.25", /named twice/],
    ["vega@2025-01-17", /before the market's date/],
  ])("the buckets %s are refused", (which, message) => {
    expect(PORTFOLIO(HESTON, market, PUT, which)[1][2].message).toMatch(message);
  });
});

test("a forward start is short the vol of its start, and long that of its end", () => {
  // Its variance is σ₂²·T₂ − σ₁²·T₁, which two paces can stand for.
  const at = (first, second) => {
    const paces = `pace@91.25=${first ** 2}, pace@365=${(second ** 2 - 0.25 * first ** 2) / 0.75}`;
    return FORWARDSTART(`BS-TERM(sigma=1, ${paces})`, 1, 0.25, 1)[0][0] as number;
  };
  const book = [
    [...HEADER, "start"],
    [1, "call", 1, 1, 0.25],
  ];
  const [, [, , early, late]] = PORTFOLIO("BS(sigma=0.2)", 100, book, "vega@3M, vega@1Y");
  expectNear(early, (at(0.2001, 0.2) - at(0.1999, 0.2)) / 2e-4, 1e-4);
  expectNear(late, (at(0.2, 0.2001) - at(0.2, 0.1999)) / 2e-4, 1e-4);
});

test("a digital's skew is near that of the spread of puts that makes it", () => {
  const skewAt = (strike, type) =>
    GREEKS(HESTON, market, strike, 0.5, null, null, type, "skew")[0][0] as number;
  const spread = (skewAt(100.1, "put") - skewAt(99.9, "put")) / 0.2;
  expectNear(skewAt(100, "digital put"), spread, 0.15 * Math.abs(spread));
});

describe("a table of scenarios", () => {
  test("gives each row's change, and passes over its other columns and blank rows", () => {
    const table = [
      ["date", "Spot move", "name", "vol", "rate"],
      ["2020-03-16", -0.12, "crash", 0.2, "-50bp"],
      [null, null, null, null, null],
      ["2020-03-24", 0.09, "rally", -0.05, null],
    ];
    const [[crash], [blank], [rally]] = SCENARIO("BS(sigma=0.2)", market, PUT, table);
    const today = price("BS(sigma=0.2)", 100, 90, 0.5);
    expectNear(crash, price("BS(sigma=0.4)", 88, 90, 0.5, 0.035) - today, 1e-7);
    expectNear(rally, price("BS(sigma=0.15)", 109, 90, 0.5) - today, 1e-7);
    expect(blank).toBe("");
  });

  test("of many rows gives each the value that it has alone", () => {
    const rows = Array.from({ length: 60 }, (_, i) => [0.05 * Math.sin(i), 0.08 * Math.cos(7 * i)]);
    const together = SCENARIO(HESTON, market, PUT, [["spot", "vol"], ...rows]);
    for (const i of [0, 17, 59])
      expectNear(together[i][0], SCENARIO(HESTON, market, PUT, [["spot", "vol"], rows[i]])[0][0], 1e-7);
  });

  test.each([
    [["spot", "VIX change"], /"VIX change" may be a shift/],
    [["spot", "underlying"], /shifted twice/],
    [["date", "name"], /a table under a header/],
  ])("under the header %j is refused", (header, message) => {
    expect(failureOf(() => SCENARIO(HESTON, market, PUT, [header, [0.01, 0.01]])).message).toMatch(message);
  });
});

test("each row of a result is level with its position, and only live ones count", () => {
  const book = [
    HEADER,
    [1, "put", 90, 0.5],
    [null],
    [1, "put", 90, "2026-01-16"],
    [2, "put", 90, 0.5],
    [null],
  ];
  const rows = PORTFOLIO(HESTON, market, book, "delta");
  expect(rows.map(([label]) => label.split(/[ :]/)[0])).toEqual([
    "position",
    "long",
    "",
    "expired",
    "long",
    "total",
  ]);
  expectNear(rows[5][1], 3 * price(HESTON, 100, 90, 0.5), 1e-9);
});

describe("EXPLAIN", () => {
  const later = MARKET(null, 95, 0.05, 0.01, "date=2026-03-11");
  const left = 0.5 - 7 / 365;

  test("makes its moves in order", () => {
    const black = (spot, maturity, rate, vol) => {
      const [forward, s] = [spot * Math.exp((rate - 0.01) * maturity), vol * Math.sqrt(maturity)];
      const d = Math.log(90 / forward) / s;
      return Math.exp(-rate * maturity) * (90 * normalCdf(d + s / 2) - forward * normalCdf(d - s / 2));
    };
    const values = [
      black(100, 0.5, 0.04, 0.2),
      black(100, left, 0.04, 0.2),
      black(95, left, 0.04, 0.2),
      black(95, left, 0.05, 0.2),
      black(95, left, 0.05, 0.25),
    ];
    const [header, [, ...row]] = EXPLAIN("BS(sigma=0.2)", market, "BS(sigma=0.25)", later, PUT);
    expect(header).toEqual(["position", "before", "time", "spot", "rates", "vol", "smile", "after"]);
    const moves = values.slice(1).map((worth, n) => worth - values[n]);
    [values[0], ...moves, 0, values[4]].forEach((figure, j) =>
      expectNear(row[j], figure, j === 5 ? 0 : 1e-7),
    );
  });

  test("finds no vol and no smile where only the market has moved", () => {
    const [, [, , , , , vol, smile]] = EXPLAIN(HESTON, market, HESTON, later, PUT);
    expect([vol, smile]).toEqual([0, 0]);
  });

  test("under sticky strikes, its spot move keeps the strike's vol", () => {
    const [, [, before, time, spot]] = EXPLAIN(
      HESTON,
      market,
      HESTON,
      later,
      PUT,
      "sticky=strike",
    ) as number[][];
    const [[vol]] = IMPLIEDVOL(HESTON, market, 90, left);
    expectNear(before + time + spot, price(`BS(sigma=${vol})`, 95, 90, left), 1e-7);
  });

  test.each([
    [[HESTON, later, HESTON, market], /^newMarket: .* is before/],
    [[HESTON, 100, HESTON, later], /only one has a date/],
    [[HESTON, market, "Hestn(v0=1)", later], /^newModel: /],
  ])("refuses marks that do not follow each other", (marks, message) => {
    expect(failureOf(() => EXPLAIN(...marks, PUT)).message).toMatch(message);
  });
});
