import { describe, expect } from "vitest";
import {
  CALIBRATE,
  CHARFN,
  FIT,
  FORWARDVOL,
  GREEKS,
  IMPLIEDVOL,
  MARKET,
  PRICE,
  QUOTES,
  SIMULATE,
  VARSWAP,
} from "../../src/sheet/index.js";
import { cellOf, expectNear, marketRows, marketTest, notesOf } from "../support.js";
import { densityAround, peaksIn } from "./density.js";

const SPX = "spx_2023-09-14_cboe.csv";
const fits = new Map();
const rawRows = (file) => marketRows(`raw/${file}`);
function fit(model, file, options = "") {
  const key = [model, file, options].join();
  if (!fits.has(key)) fits.set(key, CALIBRATE(model, rawRows(file), null, null, null, options));
  return fits.get(key);
}
const one = (result) => result[0][0] as number;
const expiriesOf = (block) =>
  block.filter(([name]) => name.startsWith("pace@")).map(([name]) => name.slice(5) / 365);

/** The share of a table from QUOTES that PRICE puts between its bids and asks. */
function shareInside(model, [, ...quotes]) {
  const column = (i) => quotes.map((row) => [row[i]]);
  const prices = PRICE(model, column(3), column(1), column(0), 0, 0, column(2));
  return (
    quotes.filter(
      ([, , , , discount, bid, ask], i) =>
        bid <= discount * one([prices[i]]) && discount * one([prices[i]]) <= ask,
    ).length / quotes.length
  );
}

describe("the share inside the spread", () => {
  for (const [model, file, options, least] of [
    ["JH-SMILE", SPX, "screen=on", 0.94],
    ["JH-SMILE", "spx_2026-01-30_yfinance.csv", "screen=on", 0.94],
    ["JH-SMILE", "spy_2023-09-14_cboe.csv", "", 0.9],
    ["JH-SMILE", "ndx_2022-12-12_cboe_new.csv", "", 0.9],
    ["JH-SMILE", SPX, "", 0.9],
    ["Heston-SMILE", SPX, "", 0.9],
  ] as const) {
    marketTest(`${model} on ${file} ${options}`, () => {
      const block = fit(model, file, options);
      const inside = shareInside(block, QUOTES(rawRows(file), null, null, null, options || "screen=wide"));
      expect(inside).toBeGreaterThanOrEqual(least);
      expectNear(cellOf(block, "insideSpread"), inside, 1e-3);
      expect(cellOf(block, "layerShare")).toBeLessThanOrEqual(0.6);
    });
  }

  marketTest("reaches 99% when asked for all", () => {
    expect(cellOf(fit("JH-SMILE", SPX, "screen=on; inside=100%"), "insideSpread")).toBeGreaterThanOrEqual(
      0.99,
    );
  });

  marketTest("holds for the third of the strikes that were left out", () => {
    const [header, ...quotes] = QUOTES(rawRows(SPX));
    const [kept, left] = [true, false].map((isKept) => [
      header,
      ...quotes.filter((_, i) => (i % 3 !== 1) === isKept),
    ]);
    const block = CALIBRATE("JH-SMILE", kept);
    expect(shareInside(block, left)).toBeGreaterThan(shareInside(block, kept) - 0.02);
  });
});

describe("JH-SMILE on SPX", () => {
  marketTest("prices tomorrow's straddle and a far put as quoted, where released names warn", () => {
    const market = MARKET(rawRows(SPX));
    const priceOf = (model, strike, date, type) => one(PRICE(model, market, strike, date, null, null, type));
    expectNear(priceOf(fit("JH-SMILE", SPX), 4510, "2023-09-15", "straddle"), 20.45, 0.25);
    expectNear(priceOf(fit("JH-SMILE", SPX), 2800, "2024-09-20", "put"), 20.1, 0.5);
    expect(cellOf(fit("JH-SMILE", SPX), "verdict")).toBe("good");
    expect(
      cellOf(FIT(fit("JH-SMILE", SPX), rawRows(SPX), null, null, null, "view=summary"), "quotes"),
    ).toBeGreaterThan(7000);
    for (const name of ["Bates-TERM", "JH-TERM"]) {
      expect(notesOf(fit(name, SPX)).join()).toMatch(
        /Warning: the model misses quotes that the screen left out.*under 7 days/,
      );
      expect(cellOf(fit(name, SPX), "verdict")).toBe("use with care");
    }
  });

  marketTest("keeps JH-TERM's forward vol", () => {
    const forwardVol = (model) => one(FORWARDVOL(model, 1, 0.5, 0.5 + 1 / 12));
    for (const options of ["", "screen=on"])
      expectNear(forwardVol(fit("JH-SMILE", SPX, options)), forwardVol(fit("JH-TERM", SPX)), 0.02);
  });

  marketTest("has no arbitrage at, between or beyond its expiries", () => {
    const block = fit("JH-SMILE", SPX);
    const maturities = [
      ...expiriesOf(block).flatMap((end, i, all) => [(end + (all[i - 1] ?? 0)) / 2, end]),
      8,
      30,
    ];
    const strikes = Array.from({ length: 400 }, (_, i) => [0.05 + 0.005 * i]);
    const calls = PRICE(block, 1, strikes, [maturities]) as number[][];
    expect(calls.flat().every(Number.isFinite)).toBe(true);
    const worst = (gap) =>
      calls.reduce((least, row, i) => Math.min(least, ...row.map((_, j) => gap(i, j) || 0)), 0);
    expect(worst((i, j) => calls[i][j] - calls[i][j - 1])).toBeGreaterThan(-2e-9);
    expect(worst((i, j) => calls[i - 1]?.[j] - calls[i][j])).toBeGreaterThan(-2e-9);
    expect(worst((i, j) => calls[i - 1]?.[j] - 2 * calls[i][j] + calls[i + 1]?.[j])).toBeGreaterThan(-4e-9);
  });

  marketTest("keeps 1e-9 against a plain sum of its characteristic function", () => {
    const block = fit("JH-SMILE", SPX);
    for (const maturity of [1 / 365, 0.1, 2]) {
      // Lewis's formula by the midpoint rule, whose error is about exp(−π/step).
      const [step, last] = [0.1, 25 / (0.07 * Math.sqrt(maturity))];
      const us = Array.from({ length: Math.ceil(last / step) }, (_, i) => (i + 0.5) * step);
      const values = CHARFN(
        block,
        us.map((u) => [`${u}-0.5i`]),
        maturity,
      ) as number[][];
      for (const k of [-3, -1, 0, 1.5].map((deviations) => deviations * 0.15 * Math.sqrt(maturity))) {
        const sum = us.reduce(
          (total, u, i) =>
            total + (values[i][0] * Math.cos(u * k) + values[i][1] * Math.sin(u * k)) / (u * u + 0.25),
          0,
        );
        expectNear(
          one(PRICE(block, 1, Math.exp(k), maturity)),
          1 - (Math.exp(k / 2) * sum * step) / Math.PI,
          1e-9,
        );
      }
    }
  });

  marketTest("has one peak in its density", () => {
    const block = fit("JH-SMILE", SPX);
    for (const maturity of [1 / 365, 7 / 365, 1 / 12, 0.5, 2]) {
      expect(peaksIn(densityAround(block, maturity, 201, 130)), `${maturity}`).toHaveLength(1);
    }
  });

  marketTest("has paths that agree with its transform", () => {
    const [block, times] = [fit("JH-SMILE", SPX), [7 / 365, 0.25, 1]];
    const paths = SIMULATE(block, 1, [times], 40_000) as number[][];
    times.forEach((maturity, i) => {
      for (const strike of [-2, 0, 1].map((deviations) =>
        Math.exp(deviations * 0.15 * Math.sqrt(maturity)),
      )) {
        const payoffs = paths.map((path) => Math.max(strike - path[i], 0));
        const mean = payoffs.reduce((sum, payoff) => sum + payoff) / paths.length;
        const error =
          Math.sqrt(payoffs.reduce((sum, payoff) => sum + (payoff - mean) ** 2, 0)) / paths.length;
        expectNear(mean, one(PRICE(block, 1, strike, maturity, 0, 0, "put")), 4 * error);
      }
    });
  });
});

describe("a term fit where it has no quotes", () => {
  marketTest("starts near its first expiry's vol", () => {
    for (const file of [
      "spx_2026-01-30_yfinance.csv",
      SPX,
      "spx_2011-01-24_cboe_old.csv",
      "dax_2002-07-05.csv",
    ]) {
      const block = fit("Heston-TERM", file);
      const [[day, first]] = IMPLIEDVOL(block, 1, 1, [[1 / 365, expiriesOf(block)[0]]]) as number[][];
      expectNear(day / first, 1, 0.2, file);
    }
    const file = "spx_2026-01-30_yfinance.csv";
    const market = MARKET(rawRows(file));
    expectNear(
      one(GREEKS(fit("Heston-TERM", file), market, cellOf(market, "spot"), "3M", null, null, "put", "theta")),
      -615,
      90,
    );
  });

  marketTest("goes on near its last period's forward vol", () => {
    const [header, ...panel] = marketRows("tidy/spx_2011_weekly_panel.csv");
    const day = [header, ...panel.filter((row) => row[header.indexOf("date")] === "2011-01-05")];
    for (const block of [fit("JH-TERM", "spy_2023-09-14_cboe.csv"), CALIBRATE("JH-TERM", day)]) {
      const [before, last] = expiriesOf(block).slice(-2);
      const forwardVol = (from, to) =>
        Math.sqrt((one(VARSWAP(block, to)) * to - one(VARSWAP(block, from)) * from) / (to - from));
      for (const years of [0, 5, 25])
        expectNear(forwardVol(last + years, last + years + 1) / forwardVol(before, last), 1, 0.35);
    }
  });

  marketTest("has a theta that takes neither a dividend nor a stale close for carry", () => {
    for (const [file, strike, theta] of [
      ["spy_2023-09-14_cboe.csv", 450, -46],
      [SPX, 4500, -400],
    ] as const) {
      const found = one(
        GREEKS(
          fit("JH-TERM", file),
          MARKET(rawRows(file)),
          strike,
          "2023-10-20",
          null,
          null,
          "call",
          "theta",
        ),
      );
      expectNear(found, theta, 0.05 * -theta, file);
    }
  });
});
