import { ratesOfTheta } from "../../src/curves/curves.js";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { marketOf, readQuotes } from "../../src/index.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { rowsFromBytes } from "../../src/market/text/delimited.js";
import { marketFrom } from "../../src/sheet/arguments/market-block.js";
import { CALIBRATE, COMPARE, FIT, GREEKS, MARKET, QUOTES, SCENARIO } from "../../src/sheet/index.js";
import { LARGE_DIVIDENDS } from "../market/american-chains.js";
import { cellOf, expectNear, failureOf, marketDataPath, marketTest, notesOf } from "../support.js";

const RATE = 0.05;
const DATED = "date=2026-01-30";
/** 30 January 2026. */
const TODAY = 46052;

const grown = (days: number, carry: number = RATE) => Math.exp((carry * days) / 365);
const steady = (days: number) => 100 * grown(days, 0.03);

/** Calls and puts by Black's formula at a vol of 25%, beside a column with a spot of 100. */
function chain(expiries: number[], forwardAt = steady, rateAt = (_: number) => RATE) {
  const rows = expiries.flatMap((days) => {
    const [forward, discount, deviation] = [
      forwardAt(days),
      grown(days, -rateAt(days)),
      0.25 * Math.sqrt(days / 365),
    ];
    return [97, 98, 99, 100, 101, 102, 103].flatMap((strike) => {
      const d = Math.log(forward / strike) / deviation + deviation / 2;
      const call = discount * (forward * normalCdf(d) - strike * normalCdf(d - deviation));
      return [
        [days, strike, "call", call, 100],
        [days, strike, "put", call - discount * (forward - strike), 100],
      ];
    });
  });
  return [["days", "strike", "type", "price", "spot"], ...rows];
}

const withoutSpot = (table) => table.map((row) => row.slice(0, -1));
const daysOf = ({ expiries }) => expiries.map(({ maturity }) => Math.round(365 * maturity));
const warningsOf = (block) => notesOf(block).filter((note) => note.startsWith("Warning"));
const rawRows = (file: string) => rowsFromBytes(readFileSync(marketDataPath(`raw/${file}`)));

describe("screened expiries", () => {
  const DAYS = [1, 3, 30, 180, 1500];
  const humped = (days: number) => steady(days) * (days === 180 ? 1.01 : 1);

  test.each(["", "screen=wide", "minDays=20; maxDays=40"])("are all in the market, with '%s'", (options) => {
    const block = MARKET(chain(DAYS, humped), null, null, null, options);
    const market = marketFrom(block);
    expect(daysOf(market)).toEqual(DAYS);
    expect([market.spot, warningsOf(block)]).toEqual([100, []]);
    for (const days of DAYS) {
      expectNear(market.forward(days / 365), humped(days), 1e-9);
      expectNear(market.discount(days / 365), grown(days, -RATE), 1e-9);
    }
  });

  test("are in the library's too, unless it is given the quotes alone", () => {
    const read = readQuotes(chain(DAYS));
    expect(daysOf(marketOf(read))).toEqual(DAYS);
    expect(daysOf(marketOf({ quotes: read.quotes }))).toEqual([30, 180]);
  });

  test("leave out one that has expired, or does so today", () => {
    const expired = chain([1])
      .slice(1)
      .flatMap((row) => [row.with(0, 0), row.with(0, -1)]);
    expect(daysOf(marketFrom(MARKET([...chain([0.1, 2, 30]), ...expired])))).toEqual([2, 30]);
  });

  test("lose a stray forward, and take the fitted rate for a stray rate", () => {
    const stale = MARKET(chain([2, 30, 180], (days) => steady(days) * (days === 2 ? 0.93 : 1)));
    expect(daysOf(marketFrom(stale))).toEqual([30, 180]);
    expect(notesOf(stale).join()).toContain("Left out 1 screened expiry");
    const noisy = marketFrom(MARKET(chain([1, 30, 180], steady, (days) => (days === 1 ? 0.6 : RATE))));
    expectNear(noisy.shortRates().rate, RATE, 1e-8);
    expectNear(noisy.forward(1 / 365), steady(1), 1e-9);
  });

  test("do not turn a stale spot into a yield, and warn of one that is far out", () => {
    const movedBy = (ratio: number) => chain([1, 30, 180], (days) => ratio * steady(days));
    const block = MARKET(movedBy(1.001));
    expect(cellOf(block, "spot")).toBe(100);
    expect(warningsOf(block)).toEqual([]);
    // The options' own level is 100.1, so their theta and their week's decay are those of a flat market there.
    const [model, flat] = ["BS(sigma=0.2)", MARKET(null, 100.1, RATE, RATE - 0.03)];
    const book = [
      ["type", "strike", "maturity", "quantity"],
      ["call", 100, 30 / 365, 1],
    ];
    const [theta, flatTheta] = [block, flat].map(
      (market) => GREEKS(model, market, 100, 30 / 365, null, null, "call", "theta")[0][0],
    );
    expectNear(theta, flatTheta, 1e-5);
    const [week, flatWeek] = [block, flat].map((market) =>
      SCENARIO(model, market, book, [["days"], [7]])
        .flat()
        .at(-1),
    );
    expectNear(week, flatWeek, 1e-6);
    expect(flatWeek).toBeLessThan(-0.25);
    expect(warningsOf(MARKET(movedBy(1.02))).join()).toContain("2% above where the spot would carry it");
  });

  for (const [file, count] of Object.entries({
    "ndx_2022-12-12_cboe_new.csv": 39,
    "spx_2005-09-15_optionmetrics.csv": 8,
    "spx_2011-01-24_cboe_old.csv": 15,
    "spx_2020-03-20_cboe_mid.dat": 37,
    "spx_2023-09-14_cboe.csv": 52,
    "spx_2026-01-30_yfinance.csv": 33,
  })) {
    marketTest(`${file} has one market for both screens, with believable short rates`, () => {
      const rows = rawRows(file);
      const block = MARKET(rows);
      const market = marketFrom(block);
      expect(market.expiries).toHaveLength(count);
      expect(warningsOf(block)).toEqual([]);
      const { rate, carry } = ratesOfTheta(market);
      expectNear(rate, 0.03, 0.03);
      // The two indices yield between 0.8% and 2.5% in these years.
      expectNear(rate - carry, 0.015, 0.025);
      for (const screen of [true, "wide"] as const) {
        const others = readQuotes(rows, { screen }).quotes.filter(
          ({ maturity, forward, discount }) =>
            market.forward(maturity) !== forward || market.discount(maturity) !== discount,
        );
        expect(others).toEqual([]);
      }
    });
  }
});

describe("cash dividends beside quotes", () => {
  const TABLE = [
    ["ex-date", "amount"],
    ["2025-10-30", 2],
    [TODAY + 28, 2],
    ["2026-05-29", 2],
  ];
  const paying = (days: number) =>
    [28, 119].reduce((left, ex) => left - (ex <= days ? 2 / grown(ex) : 0), 100) * grown(days);
  const european = chain([14, 28, 91, 182], paying);

  test("give the forwards that parity does not, in each fitting function", () => {
    const calls = european.filter((row) => row[2] !== "put");
    const facts = [null, RATE, TABLE] as const;
    const forwards = QUOTES(calls, ...facts, `${DATED}; view=forwards`).slice(1);
    [14, 28, 91, 182].forEach((days, i) => expectNear(forwards[i][1], paying(days), 1e-10));
    expectNear(cellOf(CALIBRATE("BS", calls, ...facts, DATED), "sigma"), 0.25, 1e-8);
    expectNear(cellOf(FIT("BS(sigma=0.25)", calls, ...facts, `${DATED}; view=summary`), "ivrmse"), 0, 1e-8);
    expectNear(COMPARE("BS", calls, ...facts, DATED)[1][2], 0, 1e-8);
  });

  test.each([
    ["a spot", european],
    ["none", withoutSpot(european)],
  ])("step the forward on each ex-date, with %s", (_, table) => {
    const block = MARKET(table, null, null, TABLE, DATED);
    const market = marketFrom(block);
    expect(warningsOf(block)).toEqual([]);
    for (const days of [0, 27, 28, 118, 119, 150, 400])
      expectNear(market.forward(days / 365), paying(days), 1e-8);
  });

  test("yield to parity, with a warning if it does not show them", () => {
    const block = MARKET(european, null, null, [[TODAY + 45, 2]], DATED);
    expect(marketFrom(block).expiries).toEqual(
      marketFrom(MARKET(european, null, null, null, DATED)).expiries,
    );
    expect(warningsOf(block).join()).toContain("do not fall by the dividend of 2 on day 45");
  });

  test("are paid by an expiry on the ex-date, whatever its hour", () => {
    const calls = chain([27.75], () => 98).filter((row) => row[2] !== "put");
    const block = MARKET(calls, null, 1e-12, [[TODAY + 28, 2]], DATED);
    expectNear(marketFrom(block).expiries[0].forward, 98, 1e-9);
    expect(block).toContainEqual([TODAY + 28, 27.75 / 365, 2, ""]);
  });

  test("need dates in a panel, a quote date for dates, and amounts under the spot", () => {
    const calls = european.filter((row) => row[2] !== "put");
    const panel = [TODAY, TODAY + 40].flatMap((date) => calls.slice(1).map((row) => [...row, date]));
    const dated = [[...calls[0], "date"], ...panel];
    const [, , forward] = marketFrom(MARKET(dated, null, RATE, TABLE)).expiries.map((each) => each.forward);
    expectNear(forward, (100 - 2 / grown(79)) * grown(91), 1e-10);
    expect(failureOf(() => QUOTES(dated, null, RATE, [[0.1, 2]])).message).toMatch(/give the ex-date/);
    expect(failureOf(() => QUOTES(european, null, null, TABLE)).message).toMatch(/a date needs today's/);
    expect(failureOf(() => QUOTES(calls, null, RATE, [[0.1, 200]])).message).toMatch(/more than the spot/);
  });

  test.each([{ spot: 100, rate: RATE }, { spot: 100 }, { rate: RATE }])(
    "give back the vol and the forwards of American prices, with %o",
    (settings) => {
      const rows = LARGE_DIVIDENDS.flatMap(([days, strike, call, put]) => [
        [days, strike, "call", call - 0.02, call + 0.02],
        [days, strike, "put", put - 0.02, put + 0.02],
      ]);
      const table = [["days", "strike", "type", "bid", "ask"], ...rows];
      const { quotes } = readQuotes(table, { ...settings, date: TODAY, cashDividends: TABLE });
      expect(quotes).toHaveLength(LARGE_DIVIDENDS.length);
      for (const { maturity, forward, discount, iv } of quotes) {
        expectNear(iv, 0.25, 0.001);
        expectNear(forward, paying(Math.round(365 * maturity)), 0.01);
        expectNear(-Math.log(discount) / maturity, RATE, 0.001);
      }
    },
  );

  marketTest("bring SPY's vols to those of SPX, and put each drop on its date", () => {
    const dividends = [
      ["2023-09-15", 1.583],
      ["2023-12-15", 1.906],
      ["2024-03-15", 1.595],
      ["2024-06-21", 1.759],
    ];
    const spy = rawRows("spy_2023-09-14_cboe.csv");
    const block = MARKET(spy, null, null, dividends);
    expect(warningsOf(block)).toEqual([]);
    const market = marketFrom(block);
    expectNear(market.forward(91.999 / 365) - market.forward(92 / 365), 1.906, 1e-3);

    const atTheMoney = (quotes, days: number) => {
      const smile = quotes.filter(({ maturity }) => Math.round(365 * maturity) === days);
      const at = smile.findIndex(({ strike, forward }) => strike >= forward);
      const [put, call] = [smile[at - 1], smile[at]];
      const iv = put.iv + ((call.iv - put.iv) * (put.forward - put.strike)) / (call.strike - put.strike);
      return { iv, rate: -Math.log(put.discount) / put.maturity };
    };
    const fund = readQuotes(spy, { cashDividends: dividends }).quotes;
    const index = readQuotes(rawRows("spx_2023-09-14_cboe.csv")).quotes;
    for (const days of [22, 29, 36, 43, 64, 92, 106, 127])
      expectNear(atTheMoney(fund, days).iv, atTheMoney(index, days).iv, 0.001, `${days} days`);
    expectNear(atTheMoney(fund, 281).rate, atTheMoney(index, 281).rate, 0.002);
  });
});
