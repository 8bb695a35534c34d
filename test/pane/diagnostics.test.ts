import { expect, test } from "vitest";
import { CALIBRATE, FIT, IMPLIEDVOL } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { cellOf, expectNear } from "../support.js";
import { demoOpener, STRIKES, textsOf, TRUE_MODEL } from "./calibrate-support.js";
import { expectAccessible } from "./harness.js";

const SAMPLE = "Synthetic sample";
const open = demoOpener();
const percent = (value) => `${(100 * value).toFixed(2)}%`;

async function readingAt(view, chart, ...keys) {
  const frame = view.getByRole("slider", { name: chart });
  for (const key of keys) await frame.press(key);
  return frame.getAttribute("aria-valuetext");
}

test("a selected formula is shown with the worksheet's own numbers, or is said to be too complex", async () => {
  const { page, view, sees, write, select } = await open("Diagnostics", { colorScheme: "dark" });
  const quotes = sampleChain();
  const range = `'${SAMPLE}'!A3:H${quotes.length + 2}`;
  await write("Fits", 0, 0, [
    [{ formula: `=TCL.CALIBRATE(E1, ${range}, , , , "loss=" & "vega")` }, "", "", "", "Heston"],
  ]);
  await write("Fits", 0, 6, [[{ formula: `=TCL.CALIBRATE(TCL.MODEL("BS"), ${range})` }]]);
  await select("Fits", 0, 0);
  await sees("From the formula in Fits!A1");

  const block = CALIBRATE("Heston", quotes, null, null, null, "loss=vega");
  expect(await view.locator(".headline").textContent()).toContain(percent(cellOf(block, "ivrmse")));
  const parameters = await textsOf(view.getByRole("table", { name: "Parameters" }));
  expect(parameters.slice(1)).toEqual(
    block
      .slice(1, 6)
      .map(([name, value, error]) => [name, `${+value.toPrecision(4)}`, `${+error.toPrecision(2)}`]),
  );
  const buckets = await textsOf(view.locator(".buckets"));
  const figures = (table) => table.slice(1).map((row) => row.slice(1));
  expect(figures(buckets)).toEqual(
    figures(FIT(block, quotes, null, null, null, "view=buckets")).map((row) =>
      row.map((cell) => cell && percent(cell)),
    ),
  );

  const [header, ...repriced] = FIT(block, quotes);
  const shortest = repriced.filter(([maturity]) => maturity === repriced[0][0]);
  const [strike, iv, modelIv] = ["strike", "iv", "modelIv"].map((name) => shortest[1][header.indexOf(name)]);
  await view.getByRole("combobox", { name: "Expiry" }).selectOption({ index: 0 });
  const [level, model, market, bid, ask] = (await readingAt(view, "Smile", "Home", "ArrowRight"))
    .match(/[\d.]+/g)
    .map(Number);
  expect(level).toBe(strike);
  expectNear(model, 100 * modelIv, 0.006);
  expectNear(market, 100 * iv, 0.006);
  expect([bid < market, market < ask]).toEqual([true, true]);

  const near = shortest.filter(([, strike, , forward]) => Math.abs(strike / forward - 1) < 0.02);
  const errors = await textsOf(view.getByRole("table", { name: "Errors by" }));
  expectNear(
    Number(errors[2][4].replace("−", "-")),
    (100 * near.reduce((sum, row) => sum + row[header.indexOf("ivError")], 0)) / near.length,
    0.051,
  );
  await view.getByRole("slider", { name: "term structure" }).hover();
  expect(await view.locator(".chart-tip").last().textContent()).toMatch(
    /Days to expiry \d+Model [\d.]+%Market [\d.]+%/,
  );
  await expectAccessible(page);

  await select("Fits", 0, 6);
  await sees("too complex for the pane to follow");
  expect(await view.locator(".headline").count()).toBe(0);
  await select("Fits", 3, 1);
  await sees("From the formula in Fits!A1");
});

test("several dates show the state and the error through time", async () => {
  const { page, view, sees, write, select } = await open("Diagnostics", { forcedColors: "active" });
  const states = { "2026-01-05": 0.02, "2026-01-12": 0.06, "2026-01-19": 0.03 };
  const quotes = Object.entries(states).flatMap(([date, v0]) =>
    [0.25, 1].flatMap((years) =>
      STRIKES.map((strike) => [
        date,
        years,
        strike,
        IMPLIEDVOL(TRUE_MODEL.replace("0.04", v0), 100, strike, years)[0][0],
      ]),
    ),
  );
  await write("Panel", 0, 0, [["date", "maturity", "strike", "iv"], ...quotes]);
  await write("Panel", 0, 5, [[{ formula: '=TCL.CALIBRATE("Heston",A:D,100)' }]]);
  await select("Panel", 0, 5);
  await sees("State through time");

  expect(await readingAt(view, "State through time", "Home", "ArrowRight")).toBe(
    "Quote date 2026-01-12, v0 0.06",
  );
  expect(await readingAt(view, "Error through time", "End")).toMatch(/^Quote date 2026-01-19, RMSE/);
  await view.getByRole("combobox", { name: "Quote date" }).selectOption("2026-01-05");
  const [, model, market] = (await readingAt(view, "term structure", "Home")).match(/[\d.]+/g).map(Number);
  expectNear(model, 100 * quotes[3][3], 0.01);
  expectNear(market, 100 * quotes[3][3], 0.01);
  await expectAccessible(page);

  await write("Panel", 0, 9, [[{ formula: '=TCL.COMPARE("BS",A:D,100,,,"holdout=2026-01-19")' }]]);
  await select("Panel", 0, 9);
  await sees("cannot show a comparison with holdout=");
});
