import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { splitOutliers } from "../../src/calibration/review/outliers.js";
import { readQuotes } from "../../src/index.js";
import { rowsFromBytes } from "../../src/market/text/delimited.js";
import { seededRandom } from "../../src/math/random/random.js";
import { CALIBRATE, COMPARE, FIT, QUOTES } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import {
  cellOf,
  expectNear,
  marketDataPath,
  marketRows,
  marketTest,
  notesOf,
  RAW_CHAINS,
} from "../support.js";
import { ownQuotes } from "./own-prices.js";

const HESTON = "Heston(v0=0.03, kappa=2.5, theta=0.06, sigma=0.9, rho=-0.6)";
const TABLE = ownQuotes(HESTON);

/** The table with the vols of some rows multiplied. Rows count from 1, and the second expiry's are 10 to 17. */
const mistyped = (factors, table = TABLE) =>
  table.map((row, i) => (factors[i + 1] ? row.with(3, row[3] * factors[i + 1]) : row));
const outlyingRows = (table) =>
  splitOutliers(readQuotes(table, {}).quotes).outliers.map(({ quote }) => quote.row);

test.each([
  ["one too high", { 13: 2 }],
  ["one too low", { 13: 0.5 }],
  ["the lowest strike", { 10: 2 }],
  ["the highest strike", { 17: 2 }],
  ["a wing that collapses", { 10: 0.3 }],
  ["the last but one", { 16: 3 }],
  ["two in a row", { 13: 2, 14: 2 }],
  ["two in a row, unlike", { 13: 2, 14: 5 }],
  ["two at an end", { 10: 3, 11: 3 }],
  ["two with a good quote between", { 12: 3, 14: 3 }],
  ["one in each of two expiries", { 4: 3, 30: 0.3 }],
])("finds %s, and nothing else", (_, factors) => {
  expect(outlyingRows(mistyped(factors))).toEqual(Object.keys(factors).map(Number));
});

/** The sample chain with the bid and ask of one row multiplied. Rows 87 to 89 are the 177-day 3300, 3400 and 3500 puts. */
const mispriced = (row: number, factor: number) =>
  sampleChain().map((cells, i) =>
    i + 1 === row ? cells.with(3, factor * Number(cells[3])).with(4, factor * Number(cells[4])) : cells,
  );

test.each([
  ["bid above the next strike's ask", 88, 1.6],
  ["offered below the last strike's bid", 89, 0.6],
])("a put that is %s is a spike, though too low for a cliff", (_, row, factor) => {
  expect(outlyingRows(mispriced(row, factor))).toEqual([row]);
});

test("a small slip is kept, and a slip at the end is not blamed on the strike close beside it", () => {
  expect(outlyingRows(mispriced(88, 1.1))).toEqual([]);
  const strikes = [80, 81, 99, 100, 101, 102];
  const table = [TABLE[0], ...strikes.map((strike) => [0.5, strike, 100, strike === 80 ? 0.23 : 0.2])];
  expect(outlyingRows(table)).not.toContain(3);
});

const [BID, ASK] = [3, 4];
const SAMPLE = sampleChain();
const slipped = (at: number, side: number, slip: (price: number) => number) =>
  SAMPLE.with(at, SAMPLE[at].with(side, slip(Number(SAMPLE[at][side]))));
const firstDigit = (price: number) => 10 ** Math.floor(Math.log10(price));

test("a bid of 44.75 typed as 4.475 is named with its row, and does not move the fit", () => {
  const at = SAMPLE.findIndex((row) => row[BID] === 44.75);
  const block = CALIBRATE(
    "Heston",
    slipped(at, BID, () => 4.475),
  );
  expect(notesOf(block).join()).toMatch(new RegExp(`in row ${at + 1} counting.*its bid is 4.475 and`));
  expectNear(cellOf(block, "ivrmse"), cellOf(CALIBRATE("Heston", SAMPLE.toSpliced(at, 1)), "ivrmse"), 1e-9);
});

test.each([
  ["a tenth of a bid", BID, (price) => price / 10],
  ["ten times a bid", BID, (price) => price * 10],
  ["a tenth of an ask", ASK, (price) => price / 10],
  ["ten times an ask", ASK, (price) => price * 10],
  ["a bid's first digit", BID, (price) => price - firstDigit(price)],
  ["an ask's first digit", ASK, (price) => price + firstDigit(price)],
])("%s, on any row, is left out or moves its vol by under a point", (_, side, slip) => {
  const trueVols = new Map(readQuotes(SAMPLE, {}).quotes.map(({ row, iv }) => [row, iv]));
  for (let at = 1; at < SAMPLE.length; at++) {
    const { kept, outliers } = splitOutliers(readQuotes(slipped(at, side, slip), {}).quotes);
    expect(outliers.filter(({ quote }) => quote.row !== at + 1)).toEqual([]);
    const missed = kept.find(({ row }) => row === at + 1);
    if (missed) expectNear(missed.iv, trueVols.get(at + 1), 0.01, `row ${at + 1}`);
  }
});

test("a market that is wide on both sides is kept, on any row", () => {
  for (let at = 1; at < SAMPLE.length; at++) {
    const [bid, ask] = [Number(SAMPLE[at][BID]), Number(SAMPLE[at][ASK])];
    expect(outlyingRows(SAMPLE.with(at, SAMPLE[at].with(BID, bid / 2).with(ASK, ask + bid / 2)))).toEqual([]);
  }
});

for (const file of RAW_CHAINS.filter((name) => !/dax|grid/.test(name))) {
  marketTest(`${file} loses no quote, under either screen`, () => {
    const rows = rowsFromBytes(readFileSync(marketDataPath(`raw/${file}`)));
    for (const screen of [true, "wide"] as const)
      expect(splitOutliers(readQuotes(rows, { screen }).quotes).outliers).toEqual([]);
  });
}

test("an expiry with one strike is judged by the others, and an event is no outlier", () => {
  const terms = (vols) => [TABLE[0], ...vols.map((vol, i) => [[0.02, 0.1, 0.25, 0.5][i], 100, 100, vol])];
  expect(outlyingRows(terms([0.2, 0.21, 0.66, 0.23]))).toEqual([4]);
  expect(outlyingRows(terms([0.8, 0.42, 0.33, 0.3]))).toEqual([]);
});

test("steep smiles and noisy ones lose nothing", () => {
  const steep = ["VG(sigma=0.3, nu=1.5, theta=-0.4)", "Merton(sigma=0.08, lambda=1, muJ=-0.3, sigmaJ=0.1)"];
  for (const model of steep) expect(outlyingRows(ownQuotes(model, [0.02, 0.1, 1])), model).toEqual([]);
  const random = seededRandom(3);
  const noise = Object.fromEntries(TABLE.slice(1).map((_, i) => [i + 2, 1 + 0.05 * random.normal()]));
  expect(outlyingRows(mistyped(noise))).toEqual([]);
  expect(cellOf(CALIBRATE("BS", ownQuotes(steep[0])), "dropped")).toBe(0);
});

test("CALIBRATE, FIT, COMPARE and QUOTES agree on an outlier, and outliers=keep fits it", () => {
  const table = mistyped({ 13: 3 });
  for (const [options, counts] of [
    ["outliers=drop", [31, 1]],
    ["outliers=keep", [32, 0]],
  ] as const) {
    const block = CALIBRATE("Heston", table, null, null, null, options);
    const summary = FIT(block, table, null, null, null, `view=summary; ${options}`);
    for (const result of [block, summary]) {
      expect([cellOf(result, "quotes"), cellOf(result, "dropped")]).toEqual(counts);
      const naming = /the 91-day \S+ put, in row 13 counting from the top of the quotes,/;
      expect(notesOf(result).filter((note) => naming.test(note))).toHaveLength(counts[1]);
    }
    const error = cellOf(block, "ivrmse");
    expect(error < 1e-5).toBe(counts[1] === 1);
    expectNear(cellOf(summary, "ivrmse"), error, 1e-12);
    expectNear(COMPARE("Heston", table, null, null, null, options)[1][2], error, 1e-12);
  }
  expect(QUOTES(table, null, null, null, "view=dropped").map(([row]) => row)).toEqual(["row", 13]);
});

marketTest("a real price at ten times its size is dropped, and the real panel loses nothing", () => {
  const [header, ...rows] = marketRows("tidy/spx_2011_weekly_panel.csv");
  expect(outlyingRows([header, ...rows])).toEqual([]);

  const [date, maturity, strike, iv, price] = ["date", "T", "strike", "iv", "price"].map((name) =>
    header.indexOf(name),
  );
  const day = rows.filter((row) => row[date] === "2011-05-18");
  const slip = day.findIndex((row) => row[strike] === 1340 && Math.abs(365 * row[maturity] - 58) < 1.5);
  const table = [header, ...day.with(slip, day[slip].with(price, 301))].map((row) => row.toSpliced(iv, 1));
  const block = CALIBRATE("Heston", table);
  expect(notesOf(block).join()).toContain(`the 58-day 1340 call, in row ${slip + 2} counting`);
  expectNear(cellOf(block, "v0"), 0.0147, 1e-4);
  expectNear(cellOf(block, "kappa"), 9.28, 0.05);
  expectNear(cellOf(block, "rho"), -0.674, 1e-3);
});
