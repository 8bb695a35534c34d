import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import * as sheet from "../../src/sheet/index.js";
import { sampleChain, sampleHistory } from "../../src/sheet/sample.js";
import { launchBrowser } from "./browser.js";
import { builtFunctions, openExcel } from "./excel.js";

const BS = "BS(sigma=0.2)";
const HESTON = "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)";
const QUOTES = sampleChain();
const BOOK = [
  ["quantity", "type", "strike", "maturity"],
  [-2, "put", 95, "6M"],
  [1, "underlying", "", ""],
];
const MANY_STRIKES = Array.from({ length: 200 }, (_, index) => [80 + index / 5]);
const LONG_FIT = ["CALIBRATE", "JH", QUOTES, null, null, null, "starts=200"];

/** Black–Scholes: at the money, for a year, at 20% vol and no rates. */
const ATM_CALL = ["PRICE", BS, 100, 100, 1];
const ATM_PRICE = [[expect.closeTo(7.965567455, 8)]];

const closeTo = (rows) =>
  rows.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 8) : cell)));
const inNode = ([id, ...args]) => sheet[id](...args);
const failure = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });

let browser;
let excel;
beforeAll(async () => {
  browser = await launchBrowser();
  excel = await openExcel(browser);
});
afterAll(async () => {
  await excel?.close();
  await browser?.close();
});

async function openOwnExcel(options) {
  const own = await openExcel(browser, options);
  onTestFinished(own.close);
  return own;
}

describe("results", () => {
  test("every function in functions.json answers by its id, as the library does", async () => {
    const examples = {
      PRICE: [HESTON, 100, [[90], [110]], [[0.5, 1, 2]], 0.03, 0.01, "put"],
      IMPLIEDVOL: [HESTON, 100, [[90], [110]], 1, 0.03, 0.01],
      CF: [HESTON, [[1], ["2-0.5i"]], 1],
      CHARFN: [HESTON, [[1], ["2-0.5i"]], 1],
      GREEKS: [HESTON, 100, [[90], [110]], 1],
      STRIKE: [HESTON, 100, [[0.25], [-0.25]], 1],
      PORTFOLIO: [HESTON, sheet.MARKET(null, 100, 0.03), BOOK],
      SCENARIO: [HESTON, 100, BOOK, [["spot"], [-0.1], [0.1]], [["vol", 0, 0.05]]],
      EXPLAIN: [BS, 100, HESTON, 101, BOOK],
      EXOTIC: [
        BS,
        100,
        "product=asian; type=call; strike=100; maturity=0.5; dates=3",
        0.03,
        0.01,
        "paths=2000",
      ],
      SIMULATE: [HESTON, 100, [[0.5, 1]], 3],
      FORWARDSTART: [HESTON, 1, 0.5, 1],
      FORWARDVOL: [HESTON, 1, 0.5, 1],
      POWEROPTION: [HESTON, 1, 1, 1, 2],
      DENSITY: [HESTON, 0.1, 1],
      CDF: [HESTON, 0.1, 1],
      QUANTILE: [HESTON, 0.01, 1],
      MOMENTS: [HESTON, 1],
      VARSWAP: [HESTON, 1],
      CLOCK: [HESTON, 2, 1],
      BOND: [sheet.MODEL("HN"), 1, 0.05, 0.01],
      CALIBRATE: ["BS", QUOTES],
      MARKET: [QUOTES],
      QUOTES: [QUOTES],
      FIT: [HESTON, QUOTES, null, null, null, "view=buckets"],
      COMPARE: ["BS", QUOTES],
      ESTIMATE: ["GJR", sampleHistory()],
      FILTER: [sheet.MODEL("GJR"), sampleHistory()],
      RISKNEUTRAL: [sheet.MODEL("NIG", "measure", "physical")],
      PREMIA: [sheet.MODEL("Merton", "measure", "physical"), "drift=0.05"],
      MODEL: ["Heston", "v0", 0.09, "rho", -0.5],
      MODELS: ["Heston"],
    };
    const formulas = builtFunctions().map(({ id }) => [id, ...examples[id]]);
    // Two engines round Math's functions differently, which moves where a search stops in its last digits.
    const fitted = (rows) =>
      rows.map((row) =>
        row.map((cell) =>
          String(cell).replace(/\d*\.\d+(e-\d+)?/g, (number) => Number(number).toPrecision(4)),
        ),
      );
    (await excel.calculate(...formulas)).forEach((rows, i) => {
      const [id] = formulas[i];
      if (id === "ESTIMATE" || id === "COMPARE")
        expect(fitted(rows), id).toEqual(fitted(inNode(formulas[i])));
      else expect(rows, id).toEqual(closeTo(inNode(formulas[i])));
    });
  });

  test("optional and repeating arguments may be left out", async () => {
    const results = await excel.calculate(ATM_CALL, ["MODELS"], ["MODEL", "Kou"], ["MODEL", "Kou", null]);
    expect(results).toEqual([ATM_PRICE, sheet.MODELS(), sheet.MODEL("Kou"), sheet.MODEL("Kou")]);
  });

  test("CALIBRATE's block is a model for PRICE", async () => {
    const [block] = await excel.calculate(["CALIBRATE", "JH", QUOTES]);
    expect(block[0]).toEqual(["model", "JH", ""]);
    expect(block.find(([name]) => name === "ivrmse")[1]).toBeLessThan(0.01);

    const grid = ["PRICE", block, 4150, [[4000], [4300]], [[0.25, 1]], 0.045, 0.016];
    expect(await excel.calculate(grid)).toEqual([closeTo(inNode(grid))]);
  });

  test("5,000 different errors keep their rows and their messages", async () => {
    const strikes = Array.from({ length: 5_000 }, (_, index) => [-1 - index]);
    const [rows] = await excel.calculate(["PRICE", BS, 100, strikes, 1]);
    const messages = (cells) => cells.map(([{ message }]) => message);
    expect(new Set(messages(rows)).size).toBe(5_000);
    expect(messages(rows)).toEqual(messages(sheet.PRICE(BS, 100, strikes, 1)));
  });

  test("10,000 single-cell calls each get their own answer", async () => {
    const strikes = Array.from({ length: 10_000 }, (_, index) => 50 + index / 100);
    const results = await excel.calculate(...strikes.map((strike) => ["PRICE", BS, 100, strike, 1]));
    expect(results.flat()).toEqual(
      closeTo(
        sheet.PRICE(
          BS,
          100,
          strikes.map((strike) => [strike]),
          1,
        ),
      ),
    );
  });

  test("a range that crosses in slices arrives whole and in order", async () => {
    const column = ["PRICE", BS, 100, Array.from({ length: 45_000 }, (_, index) => [50 + index / 450]), 1];
    expect(await excel.calculate(column)).toEqual([closeTo(inNode(column))]);
  });

  test("under older metadata, the invocation is not taken for the newest argument", async () => {
    const functions = builtFunctions().map((entry) => ({
      ...entry,
      parameters: entry.parameters.slice(0, 4),
    }));
    const stale = await openOwnExcel({ functions });
    expect(await stale.calculate(ATM_CALL)).toEqual([ATM_PRICE]);
  });
});

describe("errors", () => {
  test("a failed call arrives with its code and message", async () => {
    const results = await excel.calculate(
      ["PRICE", "Hestn(v0=0.04)", 100, 100, 1],
      ["PRICE", BS, 100, 100, 46_000],
      ["PRICE", BS, "high", 100, 1],
      [
        "CALIBRATE",
        "Heston",
        [
          ["maturity", "iv"],
          [1, 0.2],
        ],
        100,
      ],
      ["IMPLIEDVOL", 150, 100, 100, 1],
    );
    expect(results).toEqual([
      failure("#VALUE!", /Heston/),
      failure("#VALUE!", /date/),
      failure("#VALUE!", /spot/i),
      failure("#VALUE!", /strike/i),
      failure("#N/A", /100/),
    ]);
  });

  test("a bad element spoils only its own cell", async () => {
    const [rows] = await excel.calculate(["PRICE", BS, 100, [[100], ["far"]], 1]);
    expect(rows[0]).toEqual(ATM_PRICE[0]);
    expect(rows[1][0]).toMatchObject({ type: "Error", basicValue: "#VALUE!" });
    expect(JSON.stringify(rows[1][0])).toMatch(/strike/i);
  });

  test("Excel's formatted numbers and errors are understood", async () => {
    const formatted = { type: "FormattedNumber", basicValue: 100, numberFormat: "0.00" };
    const missing = { type: "Error", basicType: "Error", basicValue: "#N/A" };
    const [rows] = await excel.calculate(["PRICE", BS, 100, [[formatted], [missing]], 1]);
    expect(rows).toMatchObject([ATM_PRICE[0], [{ type: "Error" }]]);
  });
});

describe("long calculations", () => {
  test("a price does not wait for a calibration, and cancelling ends the calibration's worker", async () => {
    const own = await openOwnExcel();
    // The worker for quick calls is started first, so that the next one is the calibration's.
    await own.calculate(["MODELS", "BS"]);
    const started = own.page.waitForEvent("worker");
    const [fit] = await own.enter(LONG_FIT);
    const ended = (await started).waitForEvent("close");
    expect(await own.calculate(ATM_CALL)).toEqual([ATM_PRICE]);

    await own.cancel(fit);
    await ended;
    expect(await own.results([fit])).toEqual([failure("#N/A", /cancelled/)]);
    const [block] = await own.calculate(["CALIBRATE", "BS", QUOTES]);
    expect(block[0][1]).toBe("BS");
  });

  test.each([
    ["PRICE", HESTON, 100, MANY_STRIKES.slice(100), 1, 0.05, 0, "american put"],
    [
      "PORTFOLIO",
      HESTON,
      sheet.MARKET(null, 100, 0.05),
      [BOOK[0], ...MANY_STRIKES.map(([strike]) => [1, "american put", strike, 1])],
    ],
  ])("a price does not wait for %s of Americans, which can be cancelled", async (...formula) => {
    const own = await openOwnExcel();
    await own.calculate(["MODELS", "BS"]);
    const started = own.page.waitForEvent("worker");
    const [slow] = await own.enter(formula);
    await started;
    expect(await own.calculate(ATM_CALL)).toEqual([ATM_PRICE]);
    await own.cancel(slow);
    expect(await own.results([slow])).toEqual([failure("#N/A", /cancelled/)]);
  });

  test("COMPARE spreads its models over workers, and a worker's death costs only its own row", async () => {
    const trap = `const work = onmessage; onmessage = (event) => (/enterComparison...Kou/.test(event.data[0]) ? close() : work(event));`;
    const own = await openOwnExcel({ alterWorker: (script) => `${script}\n${trap}` });
    let workers = 0;
    own.page.on("worker", () => workers++);
    const [table] = await own.calculate(["COMPARE", "BS, Hestn, Heston, Kou", QUOTES]);
    expect(table.map(([name]) => name)).toEqual(["model", "Heston", "BS", "Hestn", "Kou"]);
    expect(table.map((row) => row[2].basicValue)).toEqual([
      undefined,
      undefined,
      undefined,
      "#VALUE!",
      "#N/A",
    ]);
    expect(workers).toBeGreaterThanOrEqual(2);
  });

  test("a formula's preview shows a known fit, and starts no new one", async () => {
    // The packaged office.js predates previews, so the function is called as a newer one would call it.
    const preview = (model) =>
      excel.page.evaluate(
        (args) =>
          CustomFunctions._association.mappings
            .CALIBRATE(...args, null, null, null, null, { isInValuePreview: true })
            .catch(({ message }) => message),
        [[[model]], QUOTES],
      );
    expect(await preview("VG")).toMatch(/once you enter the formula/);
    const [block] = await excel.calculate(["CALIBRATE", "VG", QUOTES]);
    expect(await preview("VG")).toEqual(block);
  });

  test.each([
    ["cannot be loaded", () => undefined, /could not load/],
    ["crashes", (script) => `${script}\nonmessage = () => { throw new Error("crash"); };`, /stopped/],
    ["ends without a word", (script) => `${script}\nonmessage = () => close();`, /stopped/],
  ])("a worker that %s gives an error, and the next call a new worker", async (_, spoil, message) => {
    let isSpoilt = true;
    const own = await openOwnExcel({ alterWorker: (script) => (isSpoilt ? spoil(script) : script) });
    const results = await own.calculate(ATM_CALL, LONG_FIT);
    expect(results).toEqual([failure("#N/A", message), failure("#N/A", message)]);

    isSpoilt = false;
    expect(await own.calculate(ATM_CALL)).toEqual([ATM_PRICE]);
  });
});
