import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { Stream } from "../src/math/random/stream.js";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The records of a file in test/reference, keyed by its header. */
export function referenceRecords(name) {
  const text = readFileSync(pathOf(`reference/${name}`), "utf8");
  return Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

/** Each model's text, with its records. */
export function byModel(records) {
  const models = [...new Set(records.map(({ model }) => model))];
  return models.map((model) => [model, records.filter((record) => record.model === model)]);
}

export const marketDataPath = (name) => pathOf(`../../shared/data/${name}`);

/** The vendors' files that hold a chain which can be fitted. */
export const RAW_CHAINS = [
  "dax_2002-07-05.csv",
  "ndx_2022-12-12_cboe_new.csv",
  "spx_2005-09-15_optionmetrics.csv",
  "spx_2011-01-24_cboe_old.csv",
  "spx_2020-03-20_cboe_mid.dat",
  "spx_2023-02-15_gatheral.csv",
  "spx_2023-09-14_cboe.csv",
  "spx_2026-01-30_yfinance.csv",
  "spx_2026-04-14_bloomberg_grid.csv",
  "spy_2023-09-14_cboe.csv",
];

/** A market data file as rows of cells, the way Excel would hold it. */
export function marketRows(name) {
  const text = readFileSync(marketDataPath(name), "utf8");
  const rows = Papa.parse<string[]>(text, { delimiter: ",", skipEmptyLines: true }).data;
  return rows.map((row) =>
    row.map((cell) => (cell === "" ? null : isNaN(Number(cell)) ? cell : Number(cell))),
  );
}

/** A test that reads vendors' data, which is not ours to ship. */
export function marketTest(name, body, timeout = 120_000) {
  test(name, { timeout }, async (context) => {
    context.skip(!existsSync(marketDataPath("")), "the vendors' market data is not at ../shared/data");
    await body();
  });
}

/** The value beside a label in a block. */
export const cellOf = (block, label) => block.find(([name]) => name === label)?.[1];

export const notesOf = (block) => block.filter(([name]) => name === "note").map(([, note]) => note);

/** The error that a call throws. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("The call did not fail.");
}

/** Fails for anything but a number within `tolerance`, an error cell included. */
export function expectNear(actual, expected, tolerance, what = "") {
  const miss = typeof actual === "number" ? Math.abs(actual - expected) : NaN;
  expect(miss, `${what} ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** The random stream of one path. */
export const streamOf = (seed, index) => new Stream().restart(seed, index);

/** Whether PRICE, CALIBRATE and the other functions of the transform take this type of model. */
export const pricesByTransform = ({ isPhysical, hasNoTransform }) => !isPhysical && !hasNoTransform;
