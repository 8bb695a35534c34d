import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { afterAll, expect, test } from "vitest";
import {
  CALIBRATE,
  COMPARE,
  ESTIMATE,
  EXOTIC,
  MARKET,
  PORTFOLIO,
  PRICE,
  QUOTES,
  SCENARIO,
  SIMULATE,
  STRIKE,
} from "../../src/sheet/index.js";
import { sampleChain, sampleHistory } from "../../src/sheet/sample.js";
import { marketDataPath, marketTest } from "../support.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const BS = "BS(sigma=0.2)";

const folder = mkdtempSync(join(tmpdir(), "tcl-excel-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function tclExcel(...args) {
  const run = spawnSync(process.execPath, [join(ROOT, "cli/tcl-excel.js"), ...args], { encoding: "utf8" });
  const rows = Papa.parse(run.stdout, { delimiter: ",", dynamicTyping: true, skipEmptyLines: true }).data;
  return { status: run.status, stdout: run.stdout, stderr: run.stderr, rows };
}

const price = (model, flags) => tclExcel("price", "--model", model, ...flags.split(" "));
const valueOf = (rows, name) => rows.find(([label]) => label === name)[1];

test("price gives strikes down and maturities across, to full precision", () => {
  const run = price(
    BS,
    "--spot 100 --strike 90,110 --maturity 0.5,1,2 --rate 4.5% --dividend -0.01 --type put",
  );
  const rows = PRICE(BS, 100, [[90], [110]], [[0.5, 1, 2]], 0.045, -0.01, "put");
  expect(run).toMatchObject({ status: 0, stderr: "", rows });
});

test("calibrate prints a block that price accepts as its model", () => {
  const fit = tclExcel("calibrate", saved("quotes.csv", Papa.unparse(sampleChain())), "--model", "Heston");
  const block = CALIBRATE("Heston", sampleChain());
  expect(fit).toMatchObject({ status: 0, stderr: "" });
  expect(valueOf(fit.rows, "ivrmse")).toBe(valueOf(block, "ivrmse"));

  const run = price(saved("fit.csv", fit.stdout), "--spot 100 --strike 105 --maturity 1");
  expect(run.rows).toEqual(PRICE(block, 100, 105, 1));
});

test("calibrate takes the spot, rate and dividend from its flags", () => {
  const strikes = [90, 100, 110];
  const quotes = strikes.map((strike) => [1, strike, "call", PRICE(BS, 100, strike, 1, 0.05, 0.02)[0][0]]);
  const file = saved("prices.csv", Papa.unparse([["maturity", "strike", "type", "price"], ...quotes]));
  const run = tclExcel("calibrate", file, ..."--model BS --spot 100 --rate 5% --dividend 0.02".split(" "));
  expect(valueOf(run.rows, "sigma")).toBeCloseTo(0.2, 6);
});

test("calibrate takes a file of cash dividends", () => {
  const spot = 100 - 2 * Math.exp(-0.05 * 0.5);
  const quotes = [90, 100, 110].map((strike) => [1, strike, "call", PRICE(BS, spot, strike, 1, 0.05)[0][0]]);
  const file = saved("paying.csv", Papa.unparse([["maturity", "strike", "type", "price"], ...quotes]));
  const flags = [..."--model BS --spot 100 --rate 5% --dividend".split(" "), saved("cash.csv", "0.5,2\n")];
  expect(valueOf(tclExcel("calibrate", file, ...flags).rows, "sigma")).toBeCloseTo(0.2, 6);
});

marketTest("calibrate fits JH to the S&P 500 chain of 24 January 2011", () => {
  const run = tclExcel("calibrate", marketDataPath("tidy/spx_2011-01-24_cboe_old.csv"), "--model", "JH");
  expect(valueOf(run.rows, "ivrmse")).toBeCloseTo(0.0062, 3);
});

test("a failed cell shows its code, and fails the command", () => {
  const run = price(BS, "--spot 100 --strike 100,far --maturity 1");
  expect(run).toMatchObject({ status: 1, rows: [PRICE(BS, 100, 100, 1)[0], ["#VALUE!"]] });
  expect(run.stderr).toMatch(/strike/i);
});

test.each([
  ["an unknown model", "price --model Hestn(v0=1) --spot 1 --strike 1 --maturity 1", /^#VALUE! .*Heston/],
  ["a missing flag", `price --model ${BS} --spot 1 --strike 1`, /--maturity/],
  ["a missing file", "calibrate absent.csv --model JH", /absent\.csv: there is no such file/],
  ["an unknown command", "calibrat", /calibrate/],
])("%s is explained on standard error, with no stack trace", (_, line, message) => {
  const run = tclExcel(...line.split(" "));
  expect(run).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test("--help lists the commands", () => {
  expect(tclExcel("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/calibrate[^]*price/),
  });
});

test("both library entries load by the package's name", () => {
  const script = `
    const [core, { PRICE }] = await Promise.all([import("tcl-excel"), import("tcl-excel/sheet")]);
    console.log(JSON.stringify([Object.keys(core).length > 0, PRICE("${BS}", 100, 100, 1)]));`;
  const run = spawnSync(process.execPath, ["--input-type=module", "--eval", script], { cwd: ROOT });
  expect(JSON.parse(run.stdout)).toEqual([true, PRICE(BS, 100, 100, 1)]);
});

test("quotes, compare and estimate print their functions' results", () => {
  const [quotes, history] = [
    saved("chain.csv", Papa.unparse(sampleChain())),
    saved("history.csv", Papa.unparse(sampleHistory())),
  ];
  for (const [args, expected] of [
    [
      ["quotes", quotes, "--options", "view=forwards"],
      QUOTES(sampleChain(), null, null, null, "view=forwards"),
    ],
    [["compare", quotes, "--model", "BS,NIG", "--model", "VG"], COMPARE("BS, NIG, VG", sampleChain())],
    [
      ["estimate", history, "--model", "GJR", "--options", "from=2023"],
      ESTIMATE("GJR", sampleHistory(), null, "from=2023"),
    ],
  ]) {
    expect(tclExcel(...args).stdout).toBe(`${Papa.unparse(expected, { newline: "\n" })}\n`);
  }
});

test("market prints a block that price and strike take, with dates for maturities", () => {
  const rates = saved("rates.csv", "tenor,rate\n3M,3%\n2Y,4%\n");
  const dividends = saved("dividends.csv", "2026-03-20,2\n");
  const run = tclExcel(
    "market",
    "--spot",
    "100",
    "--rate",
    rates,
    "--dividend",
    dividends,
    "--options",
    "date=2026-01-30",
  );
  const market = MARKET(
    null,
    100,
    [
      ["3M", 0.03],
      ["2Y", 0.04],
    ],
    [["2026-03-20", 2]],
    "date=2026-01-30",
  );
  const flags = ["--model", BS, "--market", saved("market.csv", run.stdout), "--maturity", "2026-06-19,1Y"];
  const maturities = [["2026-06-19", "1Y"]];
  expect(tclExcel("price", ...flags, "--strike", "95").rows).toEqual(PRICE(BS, market, 95, maturities));
  expect(tclExcel("strike", ...flags, "--target", "-25%,25%").rows).toEqual(
    STRIKE(BS, market, [[-0.25], [0.25]], maturities),
  );
  expect(tclExcel("price", ...flags, "--strike", "95", "--rate", "5%")).toMatchObject({
    status: 1,
    stdout: "",
  });
});

test("portfolio and scenario value a file of positions, and name a bad row", () => {
  const book = [
    ["qty", "type", "strike", "maturity"],
    [-10, "put", 95, "6M"],
    [2, "call", 110, 1],
  ];
  const flags = ["--model", BS, "--spot", "100", "--rate", "5%"];
  const [file, market] = [saved("book.csv", Papa.unparse(book)), MARKET(null, 100, 0.05)];
  expect(tclExcel("portfolio", file, ...flags, "--which", "delta,vanna").rows).toEqual(
    PORTFOLIO(BS, market, book, "delta, vanna"),
  );
  expect(tclExcel("scenario", file, ...flags, "--down", "spot,-10%,0", "--across", "vol,0,5%").rows).toEqual(
    SCENARIO(BS, market, book, [["spot", -0.1, 0]], [["vol", 0, 0.05]]),
  );
  const spoilt = saved("spoilt.csv", Papa.unparse([...book, [1, "swap", 100, 1]]));
  expect(tclExcel("portfolio", spoilt, ...flags)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/row 4/),
  });
});

test("exotic takes terms as text or as a file, and simulate prints paths", () => {
  const flags = ["--model", BS, "--spot", "100", "--rate", "5%"];
  const terms = "product=bermudan; type=put; strike=100; maturity=1; dates=0.5,1";
  const table = "product,type,strike,maturity,dates\nbermudan,put,100,1,2\n";
  for (const given of [terms, saved("terms.csv", table)])
    expect(tclExcel("exotic", ...flags, "--terms", given).rows).toEqual(EXOTIC(BS, 100, terms, 0.05));
  expect(tclExcel("simulate", ...flags, "--times", "6M,1", "--paths", "3").rows).toEqual(
    SIMULATE(BS, 100, [[0.5, 1]], 3, 0.05),
  );
});
