import { expect, test } from "vitest";
import { CALIBRATE } from "../../src/sheet/functions/fitting/calibrate.js";
import { COMPARE } from "../../src/sheet/functions/fitting/compare.js";
import { QUOTES } from "../../src/sheet/functions/fitting/quotes.js";
import { MARKET } from "../../src/sheet/functions/market.js";
import { PRICE } from "../../src/sheet/functions/pricing/price.js";
import { cellOf, expectNear, failureOf, marketRows, marketTest } from "../support.js";

const market = MARKET(null, 100, 0.05, [[0.25, 2]], "date=2026-01-30");
/** Synthetic calls alone, which say nothing of their forwards or their date. */
const calls = [
  ["expiry", "strike", "type", "price"],
  ...["2026-04-13", "2027-01-29"].flatMap((expiry) =>
    [100, 105, 110].map((strike) => [
      expiry,
      strike,
      "call",
      PRICE("BS(sigma=0.25)", market, strike, expiry)[0][0],
    ]),
  ),
];

function expectSameQuotes([header, ...found], [, ...expected]) {
  expect(found.length).toBe(expected.length);
  for (const at of ["strike", "forward", "discount", "iv"].map((name) => header.indexOf(name)))
    expect(Math.max(...found.map((row, i) => Math.abs(row[at] / expected[i][at] - 1)))).toBeLessThan(1e-9);
}

test("a market gives a fit its forwards, its discounts and its date", () => {
  expectNear(cellOf(CALIBRATE("BS", calls, market), "sigma"), 0.25, 1e-8);
  expectNear(COMPARE("BS", calls, market)[1][2], 0, 1e-8);
});

test("it comes before the table's own forwards", () => {
  const stated = calls.map((row, i) => [...row, i === 0 ? "forward" : 101]);
  expectSameQuotes(QUOTES(stated, market), QUOTES(calls, market));
});

test("it places quotes by delta as a spot and two rates do", () => {
  const smile = [
    ["tenor", "ATM", "25D RR", "25D BF"],
    ["6M", 0.1, -0.01, 0.003],
    ["1Y", 0.11, -0.012, 0.004],
  ];
  expectSameQuotes(QUOTES(smile, MARKET(null, 1.35, 0.03, 0.045)), QUOTES(smile, 1.35, 0.03, 0.045));
});

test("it is refused beside a rate, and for quotes of other dates", () => {
  const dated = (dateOf) => calls.map((row, i) => [...row, i === 0 ? "date" : dateOf(i)]);
  expect(failureOf(() => QUOTES(calls, market, 0.05)).message).toMatch(/^rate: the market has its own/);
  expect(
    failureOf(() =>
      QUOTES(
        dated(() => "2026-01-29"),
        market,
      ),
    ).message,
  ).toMatch(/the quotes are of 2026-01-29/);
  expect(
    failureOf(() =>
      QUOTES(
        dated((i) => (i > 3 ? "2026-01-29" : "2026-01-30")),
        market,
      ),
    ).message,
  ).toMatch(/several/);
});

for (const file of ["spx_2011-01-24_cboe_old.csv", "spy_2023-09-14_cboe.csv"]) {
  marketTest(`${file} reads the same in its own market`, () => {
    const quotes = marketRows(`raw/${file}`);
    expectSameQuotes(QUOTES(quotes, MARKET(quotes)), QUOTES(quotes));
  });
}
