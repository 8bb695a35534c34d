import { describe, expect, test } from "vitest";
import { annotationsOf } from "../../src/sheet/annotations.js";
import { FIT } from "../../src/sheet/functions/fitting/fit.js";
import { MARKET } from "../../src/sheet/functions/market.js";
import { FORWARDSTART, POWEROPTION } from "../../src/sheet/functions/pricing/exotics.js";
import { GREEKS } from "../../src/sheet/functions/pricing/greeks.js";
import { VARSWAP } from "../../src/sheet/functions/pricing/moments.js";
import { IMPLIEDVOL, PRICE } from "../../src/sheet/functions/pricing/price.js";
import { cellOf, expectNear, failureOf, marketRows, marketTest, notesOf, RAW_CHAINS } from "../support.js";

const BS = "BS(sigma=0.25)";
const HESTON = "Heston(v0=0.03, kappa=2, theta=0.05, sigma=0.6, rho=-0.7)";
/** 30 January 2026. */
const TODAY = 46052;
const DATED = "date=2026-01-30";
const CASH = [
  [0.25, 2],
  [0.75, 2],
];
const CURVE = [
  ["tenor", "rate"],
  ["6M", 0.03],
  [TODAY + 730, "4%"],
  [null, null],
];

const price = (market, strike, maturity, type = "call") =>
  PRICE(BS, market, strike, maturity, null, null, type)[0][0];
const discountAt = (market, time) =>
  price(market, 100, time, "digital call") + price(market, 100, time, "digital put");
const forwardAt = (market, time) =>
  100 + (price(market, 100, time) - price(market, 100, time, "put")) / discountAt(market, time);
const column = (values) => values.map((value) => [value]);
const pasted = (block, blank) =>
  block.map((row) =>
    row.map((cell) => (typeof cell === "number" ? Number(cell.toPrecision(15)) : cell || blank)),
  );
const edited = (block, label, at, value) =>
  block.map((row) => (row[0] === label ? row.with(at, value) : row));
const without = (block, label) => block.filter((row) => row[0] !== label);
const messageOf = (call) => failureOf(call).message;

describe("a market from a spot, rates and dividends", () => {
  test("flat ones price as the plain arguments do, in each function", () => {
    const market = MARKET(null, 100, 0.05, 0.02);
    for (const time of [0.1, 1, 7]) {
      const calls = [
        (spot, ...yields) => PRICE(HESTON, spot, 95, time, ...yields),
        (spot, ...yields) => IMPLIEDVOL(HESTON, spot, 95, time, ...yields),
        (spot, ...yields) => IMPLIEDVOL(25, spot, 95, time, ...yields),
        (spot, ...yields) => POWEROPTION(BS, spot, 9000, time, 2, ...yields),
        (spot, ...yields) => GREEKS(HESTON, spot, 95, time, ...yields).slice(1),
      ];
      for (const call of calls)
        call(100, 0.05, 0.02)[0].forEach((plain, i) =>
          expectNear(call(market)[0][i], plain, 1e-9 * Math.abs(plain)),
        );
    }
  });

  test("cash dividends give the prices of a tree of 40,000 steps", () => {
    const market = MARKET(null, 100, 0.05, CASH);
    expectNear(price(market, 95, 1), 12.418, 1e-4);
    expectNear(price(market, 105, 1, "put"), 11.7532, 1e-4);
  });

  test("the forward drops by the amount on the ex-date, and past dividends are left out", () => {
    const dividends = [
      ["ex-date", "amount"],
      ["2026-01-30", 9],
      [TODAY + 73, 2],
      ["3Y", 5],
    ];
    const market = MARKET(null, 100, 0.05, dividends, DATED);
    expectNear(forwardAt(market, TODAY + 72), 100 * Math.exp((0.05 * 72) / 365), 1e-9);
    expectNear(forwardAt(market, TODAY + 73), 100 * Math.exp(0.01) - 2, 1e-9);
    expectNear(forwardAt(market, 4), 100 * Math.exp(0.2) - 2 * Math.exp(0.19) - 5 * Math.exp(0.05), 1e-9);
    expect(notesOf(market).join()).toMatch(/Left out 1 dividend /);
  });

  test("a rate curve has flat forward rates between and beyond its points", () => {
    const market = MARKET(null, 100, CURVE, 0.01, DATED);
    const later = (0.08 - 0.015) / 1.5;
    for (const [time, interest] of [
      [0.25, 0.0075],
      [1, 0.015 + later / 2],
      [2, 0.08],
      [3, 0.08 + later],
    ]) {
      expectNear(discountAt(market, time), Math.exp(-interest), 1e-12);
      expectNear(forwardAt(market, time), 100 * Math.exp(interest - 0.01 * time), 1e-9);
    }
  });

  test.each([
    [[], /^spot: a market needs/],
    [[null, 100, 5], /^rate: 5 is over 100%/],
    [[null, 100, [[0.01], [0.02]]], /^rate: give one number, or two columns/],
    [
      [
        null,
        100,
        [
          [1, 0.01],
          ["1Y", 0.02],
        ],
      ],
      /given twice/,
    ],
    [[null, 100, [[1, null]]], /^rate, row 1: it needs both/],
    [[null, 100, 0, [[TODAY, 1]]], /^dividend, row 1: a date needs today's/],
    [[null, 100, 0, [[0.5, 101]]], /worth more than the spot/],
    [[null, 100, 0, [[5, 101]]], /worth more than the spot/],
    [[null, 100, 0, [[0.5, -1]]], /negative/],
  ])("%j is refused", (given, message) => expect(messageOf(() => MARKET(...given))).toMatch(message));
});

describe("a moved market", () => {
  const market = MARKET(null, 100, CURVE, CASH, DATED);

  test("a spot moves every forward in proportion", () => {
    for (const time of [0.1, 0.3, 5])
      expectNear(forwardAt(MARKET(market, 90), time), 0.9 * forwardAt(market, time), 1e-9);
  });

  test("a rate keeps the cash dividends, and a dividend keeps the rates", () => {
    expectNear(price(MARKET(market, null, 0.05), 95, 1), 12.418, 1e-4);
    expectNear(forwardAt(MARKET(market, null, null, 0.01), 2), 100 * Math.exp(0.06), 1e-9);
    expectNear(
      forwardAt(MARKET(MARKET(null, 100, 0.03, 0.01), null, CURVE, null, DATED), 2),
      100 * Math.exp(0.06),
      1e-9,
    );
  });

  test("a later date holds the spot, and drops what has gone ex", () => {
    const later = MARKET(MARKET(null, 100, 0.05, [[0.1, 2]], DATED), null, null, null, `date=${TODAY + 73}`);
    expectNear(forwardAt(later, TODAY + 146), 100 * Math.exp(0.01), 1e-9);
    expect(messageOf(() => MARKET(market, null, null, null, "date=2026-01-29"))).toMatch(
      /before the market's/,
    );
  });
});

describe("maturities", () => {
  const market = MARKET(null, 100, 0.05, 0, DATED);

  test("a tenor needs no market", () => {
    expect(PRICE(BS, 100, 100, [["3M", " 2w ", "1Y"]])).toEqual(
      PRICE(BS, 100, 100, [[0.25, 2 / (365 / 7), 1]]),
    );
    expect(FORWARDSTART(HESTON, 1, "6M", "1Y")).toEqual(FORWARDSTART(HESTON, 1, 0.5, 1));
    expect(VARSWAP(HESTON, "18M")).toEqual(VARSWAP(HESTON, 1.5));
  });

  test("a date counts from the market's", () => {
    for (const date of [TODAY + 73, "2026-04-13", "13 Apr 2026"])
      expect(price(market, 95, date)).toBe(price(market, 95, 0.2));
    expect(price(market, 95, TODAY)).toBe(5);
    expect(messageOf(() => price(market, 95, TODAY - 1))).toMatch(/^maturity: 2026-01-29 is before/);
    expect(messageOf(() => price(market, 95, "04/05/2026"))).toMatch(/day first or month first/);
    expect(messageOf(() => price(MARKET(null, 100), 95, TODAY))).toMatch(/looks like a date/);
  });

  test("a Saturday expiry has the Friday's maturity, as in the fit", () => {
    const quotes = [
      ["expiry", "strike", "forward", "iv"],
      ...[95, 100, 105].map((strike) => ["2026-02-21", strike, 100, 0.2]),
    ];
    for (const date of ["2026-02-20", "2026-02-21"])
      expectNear(price(MARKET(quotes, null, null, null, DATED), 100, date), price(100, 100, 21 / 365), 1e-12);
  });

  test("an expiry's own date keeps its hours, even where they are nearer to another day", () => {
    const quotes = [
      ["date", "expiry", "strike", "forward", "iv"],
      ...[95, 100, 105].map((strike) => ["2026-01-30 22:00 UTC", "2026-02-13 08:00 UTC", strike, 100, 0.5]),
    ];
    expectNear(price(MARKET(quotes), 100, "2026-02-13"), price(100, 100, (14 - 14 / 24) / 365), 1e-12);
  });
});

describe("a pasted block", () => {
  const market = MARKET(null, 100, CURVE, CASH, DATED);
  const last = TODAY + 730;

  test("reads back however Excel passes blanks and formatted numbers", () => {
    const formatted = market.map((row) =>
      row.map((cell) => (typeof cell === "number" ? { type: "FormattedNumber", basicValue: cell } : cell)),
    );
    for (const block of [
      pasted(market, 0),
      pasted(market, ""),
      [...pasted(market, null), [0, 0, 0, 0]],
      formatted,
    ])
      expectNear(price(block, 95, 0.75), price(market, 95, 0.75), 1e-11);
    expect(annotationsOf(market).dates.map(({ row, column }) => market[row][column])).toEqual([
      TODAY,
      last,
      TODAY,
    ]);
  });

  test("follows an edited forward, a deleted expiry, and a date whose maturity is cleared", () => {
    expectNear(forwardAt(edited(market, last, 2, 111), 2), 111, 1e-9);
    expectNear(discountAt(without(market, last), 2), Math.exp(-0.06), 1e-12);
    expectNear(
      discountAt(edited(edited(market, last, 1, ""), last, 0, TODAY + 365), 1),
      Math.exp(-0.08),
      1e-12,
    );
  });

  test("moves the forwards with an edited spot, and only once", () => {
    const moved = edited(market, "spot", 1, 105);
    const isExpiry = (row) => row[0] !== "check" && row[3] > 0;
    const byHand = moved.map((row) => (isExpiry(row) ? row.with(2, 1.05 * row[2]) : row));
    for (const block of [moved, byHand]) expectNear(forwardAt(block, 2), 1.05 * forwardAt(market, 2), 1e-9);
  });

  test("refuses an edit that only part of it would follow", () => {
    const refusal = (block) => messageOf(() => price(block, 95, 1));
    expect(refusal(edited(edited(market, "spot", 1, 105), last, 2, 111))).toMatch(
      /its spot and its expiries/,
    );
    expect(refusal(edited(market, "date", 1, TODAY + 1))).toMatch(/729 days from the market's date/);
    expect(refusal(edited(market, last, 1, 2.5))).toMatch(/Clear whichever/);
    expect(refusal(market.filter((row) => row[1] !== 0.75))).toMatch(/its dividends were edited/);
    expect(refusal(edited(market, last, 3, 0.04))).toMatch(/discount: 0.04 means a rate/);
    expect(refusal("market")).toMatch(/only part of one/);
    expect(messageOf(() => PRICE(BS, market, 95, 1, 0.05))).toMatch(/^rate: the market has its own/);
    expectNear(forwardAt(without(edited(market, "spot", 1, 105), "check"), 2), forwardAt(market, 2), 1e-9);
  });
});

describe("a market from quotes", () => {
  test("a panel gives its last date, and a missing spot is carried back", () => {
    const rows = [TODAY - 7, TODAY].flatMap((date, i) =>
      [0.2, 1].flatMap((time) =>
        [95, 100, 105].map((strike) => [date, time, strike, (99 + i) * Math.exp(0.02 * time), 0.2]),
      ),
    );
    const market = MARKET([["date", "maturity", "strike", "forward", "iv"], ...rows]);
    expect(cellOf(market, "date")).toBe(TODAY);
    expectNear(cellOf(market, "spot"), 100, 1e-10);
    expect(annotationsOf(market).notes.map(({ code }) => code)).toEqual(
      expect.arrayContaining(["last-date", "spot-carried-back"]),
    );
  });

  for (const file of RAW_CHAINS) {
    marketTest(`gives back FIT's prices on ${file}, by years, by dates and pasted`, () => {
      const quotes = marketRows(`raw/${file}`);
      const market = MARKET(quotes);
      const [header, ...rows] = FIT(HESTON, quotes);
      const [years, strikes, types, forwards, prices] = [
        "maturity",
        "strike",
        "type",
        "forward",
        "modelPrice",
      ].map((name) => rows.map((row) => row[header.indexOf(name)]));
      const dates = years.map((time) => market.find((row) => row[1] === time)[0] || time);
      for (const [block, maturities] of [
        [market, years],
        [pasted(market, 0), dates],
      ]) {
        const found = PRICE(HESTON, block, column(strikes), column(maturities), null, null, column(types));
        const worst = Math.max(...found.map(([value], i) => Math.abs(value - prices[i]) / forwards[i]));
        expect(worst).toBeLessThan(1e-9);
      }
    });
  }
});
