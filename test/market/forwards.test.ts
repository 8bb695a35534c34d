import { expect, test } from "vitest";
import { readQuotes } from "../../src/index.js";
import { yieldsByExpiry } from "../../src/market/quotes/forwards/implied-yields.js";
import {
  discountAt,
  forwardAt,
  MARKET,
  notesOf,
  PRICE_HEADER,
  priceOf,
  priceRows,
  reasonsOf,
  refusal,
  steps,
  volAt,
} from "./tables.js";

const termsOf = (rows, settings = {}) => yieldsByExpiry(readQuotes([PRICE_HEADER, ...rows], settings).quotes);

test("parity recovers the forwards, rate, dividend and vols, ahead of the arguments", () => {
  const chain = readQuotes([PRICE_HEADER, ...priceRows([0.25, 1])], { spot: 100, rate: 0.09 });
  for (const { maturity, forward, rate, dividend } of yieldsByExpiry(chain.quotes)) {
    expect(forward).toBeCloseTo(forwardAt(maturity), 10);
    expect(rate).toBeCloseTo(0.04, 10);
    expect(dividend).toBeCloseTo(0.015, 10);
  }
  for (const { strike, iv } of chain.quotes) expect(iv).toBeCloseTo(volAt(strike), 9);
  expect(notesOf(chain)).toContain("imply a rate of 4.00% and a dividend of 1.50%");
  expect(notesOf(chain)).toContain("rate argument is not used for the quotes");
});

test("without a spot, the dividend is read between expiries", () => {
  const notes = (maturities) => notesOf(readQuotes([PRICE_HEADER, ...priceRows(maturities)], {}));
  expect(notes([0.25, 1])).toContain("no spot given, a dividend of 1.50%");
  expect(notes([1])).toContain("dividend is unknown");
});

test("a third of the pairs can be stale without moving the forward", () => {
  const rows = priceRows([0.5], steps(80, 120, 1));
  for (const row of rows) if (row[2] === "call" && row[1] % 3 === 1) row[3] += 1 + row[1] / 50;
  const [{ forward, discount }] = termsOf(rows);
  expect(forward).toBeCloseTo(forwardAt(0.5), 9);
  expect(discount).toBeCloseTo(discountAt(0.5), 9);
});

test("a noisy expiry takes the chain's median rate", () => {
  const noisy = priceRows([0.05], steps(94, 106, 1));
  noisy.forEach((row, i) => (row[3] += 0.03 * Math.sin(i * i)));
  const [{ rate, forward }] = termsOf([...noisy, ...priceRows([0.5, 1])]);
  expect(rate).toBeCloseTo(0.04, 9);
  expect(forward).toBeCloseTo(forwardAt(0.05), 1);
});

test("forwards may fall with maturity", () => {
  const rows = priceRows([0.5, 1]).map(([t, strike, type]) => [
    t,
    strike,
    type,
    priceOf(type, t, strike, 100 - 6 * t),
  ]);
  expect(termsOf(rows).map(({ forward }) => forward)).toEqual([expect.closeTo(97, 9), expect.closeTo(94, 9)]);
});

test("one pair gives a forward at the rate argument", () => {
  expect(termsOf(priceRows([1], [100]), { rate: 0.04 })[0].forward).toBeCloseTo(forwardAt(1), 10);
});

test("an expiry without pairs is dropped from a listed chain, unless the yields are given", () => {
  const rows = [PRICE_HEADER, ...priceRows([0.5]), ...priceRows([1], [110], ["call"])];
  expect(reasonsOf(readQuotes(rows, { spot: 100 })).at(-1)).toBe("no forward for its expiry");
  expect(readQuotes(rows, MARKET).quotes.at(-1)?.forward).toBeCloseTo(forwardAt(1), 10);
});

test("a forward given once stands for its expiry, ahead of parity", () => {
  const rows = priceRows([1]).map((row, i) => [...row, i === 3 ? 101 : null]);
  const { quotes } = readQuotes([[...PRICE_HEADER, "forward"], ...rows], {});
  expect(new Set(quotes.map(({ forward }) => forward))).toEqual(new Set([101]));
  expect(quotes[0].discount).toBeCloseTo(discountAt(1), 10);
});

test("each row's spot, rate and dividend come before the arguments", () => {
  const rows = [
    ["T", "strike", "iv", "spot", "rate", "dividend"],
    [2, 90, 0.2, 100, 0.03, 0.01],
    [2, 95, 0.2, 104, 0.05, -0.01],
  ];
  const { quotes } = readQuotes(rows, { spot: 50, rate: 0.1, dividend: 0.1 });
  expect(quotes[0].forward).toBeCloseTo(100 * Math.exp(0.04), 10);
  expect(quotes[1].forward).toBeCloseTo(104 * Math.exp(0.12), 10);
  expect(quotes[1].discount).toBeCloseTo(Math.exp(-0.1), 12);
});

test("one spot for several dates is warned of", () => {
  const rows = [["date", "T", "strike", "iv"], ...[20260105, 20260106].map((date) => [date, 1, 100, 0.2])];
  expect(notesOf(readQuotes(rows, MARKET))).toContain("one spot is used for several quote dates");
});

test("no forward is made up", () => {
  expect(refusal([PRICE_HEADER, ...priceRows([1], [100, 110], ["call"])])).toMatch(
    /^quotes: no forward.*spot/,
  );
  const cents = priceRows([1]).map(([t, strike, type, price]) => [t, 100 * strike, type, price]);
  expect(refusal([PRICE_HEADER, ...cents])).toContain("same units");
  expect(refusal([PRICE_HEADER, ...cents], MARKET)).toContain("same units");
  const swapped = priceRows([1]).map(([t, strike, type, price]) => [
    t,
    strike,
    type === "put" ? "C" : "P",
    price,
  ]);
  expect(refusal([PRICE_HEADER, ...swapped])).toContain("Check the types");
});
