import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readQuotes } from "../../src/index.js";
import { yieldsByExpiry } from "../../src/market/quotes/forwards/implied-yields.js";
import { rowsFromBytes } from "../../src/market/text/delimited.js";
import { QUOTES } from "../../src/sheet/index.js";
import { expectNear, marketDataPath, marketTest } from "../support.js";
import { CASH_DIVIDENDS, HARD_TO_BORROW, ON_FUTURES } from "./american-chains.js";
import { notesOf, PRICE_HEADER, priceRows, steps } from "./tables.js";

const CHAIN = rowsFromBytes(readFileSync(new URL("../inputs/01-american-chain.csv", import.meta.url)));

const tableOf = (rows, types = ["call", "put"]) => [
  ["days", "strike", "type", "bid", "ask"],
  ...rows.flatMap(([days, strike, call, put]) =>
    types.map((type) => [days, strike, type, { call, put }[type] - 0.02, { call, put }[type] + 0.02]),
  ),
];

test.each([{}, { rate: 0.05, dividend: 0.015 }])(
  "an American chain gives back its market, with %o",
  (settings) => {
    const chain = readQuotes(CHAIN, settings);
    expect(chain.quotes).toHaveLength(36);
    expect(notesOf(chain)).toContain("read as American, because calls and puts agree only");
    expect(notesOf(chain)).not.toMatch(/Warning|rate argument is not used/);
    for (const { maturity, strike, forward, discount, iv, bid, ask, price } of chain.quotes) {
      const k = Math.log(strike / 100) - 0.035 * maturity;
      expectNear(forward, 100 * Math.exp(0.035 * maturity), 0.02);
      expectNear(-Math.log(discount) / maturity, 0.05, 2e-4);
      expectNear(iv, 0.2 - 0.15 * k + 0.3 * k * k, 1e-3);
      expectNear((bid! + ask!) / 2, price, 1e-12);
    }
  },
);

test("the output of QUOTES is not converted again, nor are vols", () => {
  const numbers = ({ quotes }) =>
    quotes.map(({ forward, discount, price, iv }) => [forward, discount, price, iv]);
  expect(numbers(readQuotes(QUOTES(CHAIN), { style: "american" }))).toEqual(numbers(readQuotes(CHAIN, {})));
  const vols = [
    ["maturity", "strike", "iv"],
    [1, 90, 0.25],
    [1, 110, 0.2],
  ];
  const market = { spot: 100, rate: 0.05 };
  expect(readQuotes(vols, { ...market, style: "american" }).quotes).toEqual(readQuotes(vols, market).quotes);
});

test("the style option overrules the prices", () => {
  const chain = readQuotes(CHAIN, { style: "european" });
  expect(notesOf(chain)).toContain("read as European, because the style option says so");
  expect(yieldsByExpiry(chain.quotes)[2].rate).toBeLessThan(0.02);
});

test.each([
  ["cash dividends", CASH_DIVIDENDS, { spot: 100, rate: 0.05 }, 0.006],
  ["a share that is hard to borrow", HARD_TO_BORROW, { spot: 100 }, 0.001],
  ["the same without a spot", HARD_TO_BORROW, {}, 0.006],
  ["one expiry", HARD_TO_BORROW.filter(([days]) => days === 365), { spot: 100 }, 0.001],
  ["futures", ON_FUTURES, {}, 0.001],
  ["futures, with the first as the spot", ON_FUTURES, { spot: 100 }, 0.001],
])("the prices show early exercise, and give their vol: %s", (_, rows, settings, tolerance) => {
  const chain = readQuotes(tableOf(rows), settings);
  expect(notesOf(chain)).toContain("read as American");
  for (const { iv } of chain.quotes) expectNear(iv, 0.3, tolerance);
});

test("puts alone need their style and rate to be given, and say so", () => {
  const puts = tableOf(HARD_TO_BORROW, ["put"]);
  expect(notesOf(readQuotes(puts, { spot: 100 }))).toContain("too few calls and puts share a strike to tell");
  expect(notesOf(readQuotes(puts, { spot: 100, style: "american" }))).toMatch(
    /Warning: early exercise .* Give the rate/,
  );
  const { quotes } = readQuotes(tableOf(ON_FUTURES.slice(3, 9), ["put"]), {
    spot: 100,
    rate: 0.05,
    dividend: 0.05,
    style: "american",
  });
  for (const { iv } of quotes) expectNear(iv, 0.3, 0.001);
});

test("noise does not make a European chain American", () => {
  for (let seed = 1; seed <= 24; seed++) {
    const noise = (i) =>
      [0.005, 0.03, 0.2][seed % 3] * Math.sin(seed * (i + 1) ** 2) * (i % 11 === seed % 11 ? 5 : 1);
    const rows = priceRows(seed % 2 ? [1] : [0.25, 1], steps(80, 120, 4)).map(([t, k, type, price], i) => [
      t,
      k,
      type,
      price + noise(i),
    ]);
    expect(notesOf(readQuotes([PRICE_HEADER, ...rows], { spot: 100 }))).toContain("read as European");
  }
});

test("an expiry whose parity rate is off the curve takes its neighbours'", () => {
  const rows = priceRows([0.5, 1, 1.5, 2]).map(([t, k, type, price]) => [
    t,
    k,
    type,
    (price * (t === 1.5 ? 1.04 : 1)).toFixed(2),
  ]);
  const chain = readQuotes([PRICE_HEADER, ...rows], {});
  for (const { rate } of yieldsByExpiry(chain.quotes)) expectNear(rate, 0.04, 0.001);
  expect(notesOf(chain)).toContain("the rates of neighbouring expiries (1 expiry)");
});

marketTest("SPY, read unedited, has the rate and the vols of SPX in the same minute", () => {
  const [spy, spx] = ["spy", "spx"].map(
    (name) =>
      readQuotes(rowsFromBytes(readFileSync(marketDataPath(`raw/${name}_2023-09-14_cboe.csv`))), {}).quotes,
  );
  const volAt = (quotes, { maturity }, moneyness) => {
    const smile = quotes.filter((quote) => quote.maturity === maturity);
    const strike = moneyness * smile[0].forward;
    const above = smile.findIndex((quote) => quote.strike > strike);
    const [a, b] = [smile[above - 1], smile[above]];
    return a.iv + ((b.iv - a.iv) * (strike - a.strike)) / (b.strike - a.strike);
  };
  const shared = yieldsByExpiry(spx).filter(
    ({ maturity }) => maturity > 1 / 6 && maturity < 1.05 && spy.some((quote) => quote.maturity === maturity),
  );
  expect(shared.length).toBeGreaterThan(7);
  for (const expiry of shared) {
    expectNear(
      yieldsByExpiry(spy).find(({ maturity }) => maturity === expiry.maturity)!.rate,
      expiry.rate,
      0.005,
    );
    for (const moneyness of [0.9, 1])
      expectNear(volAt(spy, expiry, moneyness), volAt(spx, expiry, moneyness), 0.004);
  }
  for (const { maturity, rate } of yieldsByExpiry(spx)) if (maturity > 1) expectNear(rate, 0.053, 0.004);
});
