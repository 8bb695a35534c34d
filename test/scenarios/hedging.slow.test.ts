/** Each hedging Greek is the slope of its shift, for every kind of position. */
import { describe, expect, test } from "vitest";
import {
  CALIBRATE,
  EXPLAIN,
  IMPLIEDVOL,
  MARKET,
  MODEL,
  PORTFOLIO,
  SCENARIO,
  STRIKE,
} from "../../src/sheet/index.js";
import { cellOf, expectNear, marketRows, marketTest } from "../support.js";

const HEADER = ["quantity", "product", "type", "strike", "maturity", "dates", "barrier", "kind"];
const MATURITY = 0.4;
/** Their levels are shares of the spot. */
const CONTRACTS = [
  ["european", "put", 0.95],
  ["european", "digital call", 1.03],
  ["american", "put", 0.98],
  ["barrier", "put", 1, 12, 0.87, "down-out"],
];

function bookOf(spot, [product, type, strike, dates, barrier, kind]) {
  return [HEADER, [1, product, type, strike * spot, MATURITY, dates, barrier && barrier * spot, kind]];
}

function checkSlopes(model, market, contract, share = 0.005) {
  const spot = cellOf(market, "spot");
  const book = bookOf(spot, contract);
  const which = "bsdelta, bsgamma, vega@all, skew, vega@1M, vega@3M, vega@1Y";
  const [, [, , delta, gamma, vega, skew, ...buckets]] = PORTFOLIO(model, market, book, which) as number[][];
  const changes = (shift, size, options?) =>
    SCENARIO(model, market, book, [[shift, -size, size]], null, options).flat() as number[];
  const slope = (shift) => changes(shift, 0.003).reduce((down, up) => (up - down) / 0.006);
  // Each is held to a share of an at-the-money option's Greek, as a barrier's own may be near 0.
  const size = contract[1] === "digital call" ? 10 : spot;
  const [down, up] = changes("spot", 0.004, "sticky=strike");
  expectNear(delta, (up - down) / (0.008 * spot), (share * 0.5 * size) / spot, "bsdelta");
  expectNear(gamma, (up + down) / (0.004 * spot) ** 2, (6 * share * 4 * size) / spot ** 2, "bsgamma");
  expectNear(vega, slope("vol"), share * 0.25 * size, "vega@all");
  expectNear(skew, slope("skew"), share * 0.25 * size, "skew");
  expectNear(
    buckets[0] + buckets[1] + buckets[2],
    vega,
    contract[0] === "european" ? 1e-12 * size : share * 0.25 * size,
    "buckets",
  );
}

function checkSkewShift(model, market) {
  const [put, call] = STRIKE(model, market, [[-0.25, 0.25]], MATURITY, null, null, null, "delta=forward")[0];
  const forward = STRIKE(model, market, 0.5, MATURITY, null, null, "call", "delta=forward")[0][0] as number;
  const volsAt = (strike) => {
    const book = [HEADER, [1, "european", "call", strike, MATURITY]];
    const prices = SCENARIO(model, market, book, [["skew", -0.02, 0, 0.01]], null, "show=value");
    return IMPLIEDVOL(prices, market, strike, MATURITY).flat() as number[];
  };
  // A forward contract struck at the forward is worth nothing.
  const [, [, worth]] = PORTFOLIO(model, market, [
    ["quantity", "type", "strike", "maturity"],
    [1, "future", forward, MATURITY],
  ]);
  const [puts, atTheMoney, calls] = [put, forward + worth, call].map(volsAt);
  [-0.02, 0, 0.01].forEach((shift, i) => {
    expectNear(puts[i] - calls[i], puts[1] - calls[1] + shift, 1e-7, "risk reversal");
    expectNear(puts[i], puts[1] + shift / 2, 1e-7, "put");
    expectNear(atTheMoney[i], atTheMoney[1], 1e-7, "at the money");
  });
}

describe.each([
  ["BS", "BS(sigma=0.2)"],
  ["Heston", MODEL("Heston")],
])("under %s", (_, model) => {
  const market = MARKET(null, 100, 0.05, 0.01);
  test.each(CONTRACTS.map((contract) => [contract]))("the Greeks of %j are slopes", (contract) =>
    checkSlopes(model, market, contract),
  );
  test("a skew shift moves the risk reversal and no more", () => checkSkewShift(model, market));
});

for (const name of ["Bates-TERM", "JH-SMILE"]) {
  marketTest(`so they are under ${name} on SPY`, () => {
    const quotes = marketRows("raw/spy_2023-09-14_cboe.csv");
    const [model, market] = [CALIBRATE(name, quotes), MARKET(quotes)];
    for (const contract of CONTRACTS) checkSlopes(model, market, contract);
    checkSkewShift(model, market);
  });
}

test("and for a simulated contract, and a barrier in closed form", () => {
  for (const contract of [
    ["asian", "call", 1, 3],
    ["barrier", "call", 1, "continuous", 0.92, "down-out"],
  ])
    checkSlopes("BS(sigma=0.2)", MARKET(null, 100, 0.05, 0.01), contract, 0.01);
});

marketTest("EXPLAIN adds up between two dates of the 2011 panel, from one day's value to the other's", () => {
  const [header, ...rows] = marketRows("tidy/spx_2011_weekly_panel.csv");
  const tables = ["2011-08-03", "2011-08-10"].map((day) => [
    header,
    ...rows.filter(([date]) => date === day),
  ]);
  const markets = tables.map((table) => MARKET(table));
  const book = [
    ["quantity", "type", "strike", "expiry"],
    [10, "put", 1200, "2011-09-16"],
    [-5, "call", 1300, "2011-12-16"],
    [2, "american put", 1250, "2011-10-21"],
    [-1, "future", 1255, "2011-09-16"],
    [3, "underlying"],
  ];
  for (const name of ["BS", "Heston", "JH-TERM"]) {
    const models = tables.map((table) => CALIBRATE(name, table));
    const [before, after] = [0, 1].map((day) => PORTFOLIO(models[day], markets[day], book, "error"));
    for (const options of ["", "sticky=strike"]) {
      const [, ...lines] = EXPLAIN(models[0], markets[0], models[1], markets[1], book, options) as number[][];
      lines.forEach(([, first, time, spot, rates, vol, smile, last], i) => {
        expectNear(first + time + spot + rates + vol + smile, last, 1e-9);
        expectNear(first, before[i + 1][1], 1e-6);
        expectNear(last, after[i + 1][1], 1e-6);
        if (name === "BS") expect(smile).toBe(0);
      });
      // The index fell by a ninth that week, and its vol rose.
      const [, , time, spot, , vol] = lines[0];
      expect([time < 0, spot > 0, vol > 0]).toEqual([true, true, true]);
    }
  }
});
