// Fits with a layer, from the choice of form to the sheet.

import { expect, onTestFinished, test } from "vitest";
import { withoutLayer } from "../../src/models/schedule/scheduled-model.js";
import { formatModel } from "../../src/models/specification.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { CALIBRATE, FIT, MODEL } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { launchBrowser } from "../addin/browser.js";
import { openExcel } from "../addin/excel.js";
import { cellOf, expectNear } from "../support.js";
import { demoOpener, textsOf } from "./calibrate-support.js";
import { expectAccessible } from "./harness.js";
import { listedChain, QUOTE_DATE } from "./listed-chain.js";

const open = demoOpener();
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const csvOf = (rows) => rows.map((row) => row.join(",")).join("\n");
const QUOTES = listedChain();

async function withListedChain(appearance) {
  const demo = await open("Calibrate", appearance);
  await demo.view.getByLabel("Model 1").selectOption("Merton");
  await demo.write("Mine", 2, 0, QUOTES);
  await demo.select("Mine", 3, 1);
  await demo.press("Use selection");
  await demo.sees("32 usable quotes at 4 expiries");
  return { ...demo, form: demo.view.getByLabel("Form of Merton") };
}

/** FIT's rows, as objects. */
function repriced(model, options) {
  const [header, ...rows] = FIT(model, QUOTES, null, null, null, options);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

test("the form follows the quotes until it is chosen, and a choice keeps fixed values and bounds", async () => {
  const { view, form, press, sees, unfold, openFile, show } = await withListedChain();
  expect(await form.inputValue()).toBe("smile");
  await openFile("sample.csv", csvOf(sampleChain()));
  await eventually(() => form.inputValue()).toBe("term");
  await openFile("panel.csv", csvOf([...QUOTES, ...listedChain(QUOTE_DATE - 3).slice(1)]));
  await sees("on 2 dates");
  expect(await form.inputValue()).toBe("term");

  await unfold("Fixed parameters");
  await view.getByRole("checkbox", { name: /^sigma / }).check();
  await view.getByLabel("Value of sigma").fill("0.15");
  await unfold("More options");
  await view.getByLabel("Options of").fill("lambda<0.5");
  await form.selectOption("Plain");
  await openFile("listed.csv", csvOf(QUOTES));
  await sees("24 usable quotes at 3 expiries");
  expect(await form.inputValue()).toBe("plain");
  await form.selectOption("Smile");
  await sees("32 usable quotes at 4 expiries");
  await press("Calibrate");
  await press("See the charts");
  const parameters = await textsOf(view.getByRole("table", { name: "Parameters" }));
  expect(parameters).toContainEqual(["sigma", "0.15", "fixed"]);
  expect(Number(cellOf(parameters, "lambda"))).toBeLessThanOrEqual(0.5);

  await show("Calibrate");
  await view.getByLabel("Model 1").selectOption("CGMY-NLGARCH3");
  const other = view.getByLabel("Form of CGMY-NLGARCH3");
  expect(await other.inputValue()).toBe("term");
  expect(await other.locator("[value=smile]").evaluate(({ disabled }) => disabled)).toBe(true);
});

test.each([
  ["Heston", ["plain"]],
  ["JH-TERM", ["term"]],
  ["Heston\nBates-TERM(v0=0.04)", ["plain", "term"]],
])("a released workbook's %j keeps its form on a listed chain", async (models, forms) => {
  const browser = await launchBrowser();
  const { page, close } = await openExcel(browser);
  onTestFinished(() => close().then(() => browser.close()));
  // Both releases saved these seven choices, with the term clock in the model's name.
  const output = { live: true, withGrid: true, onNewSheet: true };
  const calibrate = { models, fixed: "kappa=2", loss: "iv", options: "", ...output };
  await page.evaluate(
    (record) => {
      Office.context.document.settings.set("TCL", record);
      return new Promise((resolve) => Office.context.document.settings.saveAsync(() => resolve()));
    },
    { version: 1, views: { calibrate } },
  );
  await page.reload();
  const view = page.locator("#view-calibrate");
  const file = { name: "listed.csv", mimeType: "text/csv", buffer: Buffer.from(csvOf(QUOTES)) };
  await view.locator("input[type=file]").first().setInputFiles(file);
  await view.getByText("24 usable quotes").waitFor();
  expect(await view.getByLabel("Form of").evaluateAll((all) => all.map(({ value }) => value))).toEqual(forms);
  expect(await view.getByText("Fixed parameters: kappa").count()).toBe(1);
});

test("a smile fit leads with its verdict, and its charts and lists hold FIT's numbers", async () => {
  const { page, view, press, sees } = await withListedChain({ colorScheme: "dark" });
  await press("Calibrate");
  await press("See the charts");
  const block = CALIBRATE("Merton-SMILE", QUOTES);
  const [, grade, reason] = block.find(([name]) => name === "verdict");
  const summary = await view.locator("[role=status]:has(.headline)").textContent();
  const lead = `${grade}: ${reason}.`.toLowerCase();
  expect(summary.toLowerCase().slice(0, lead.length)).toBe(lead);
  expect(summary).toContain(`Inside the spread${Math.floor(100 * cellOf(block, "insideSpread"))}%`);
  expect(summary).toContain(`Layer's share${Math.round(100 * cellOf(block, "layerShare"))}%`);
  expect((await textsOf(view.getByRole("table", { name: "Parameters" }))).join()).not.toContain("@");

  await view.getByRole("combobox", { name: "Expiry" }).selectOption("2026-01-09 (4 days)");
  await sees("Smile at 2026-01-09");
  const firstOf = async (chart, series) => {
    const frame = view.getByRole("slider", { name: chart });
    await frame.press("Home");
    return Number(new RegExp(`${series} (-?[\\d.]+)`).exec(await frame.getAttribute("aria-valuetext"))[1]);
  };
  const rows = repriced(block);
  const quoteOf = ({ maturity, strike, type }) =>
    QUOTES.find(
      (row) => row.slice(2, 5).join() === [QUOTE_DATE + Math.round(365 * maturity), strike, type].join(),
    );
  const missOf = (row) => {
    const [bid, ask] = quoteOf(row).slice(-2);
    return (row.modelPrice - (bid + ask) / 2) / ((ask - bid) / 2);
  };
  const [base] = repriced(formatModel(withoutLayer(modelFrom(block))));
  expectNear(await firstOf("Smile at", "Base model"), 100 * base.modelIv, 0.006);
  expectNear(await firstOf("Misses at 2026-01-09, in half-spreads", "Model"), missOf(rows[0]), 0.006);

  const ranked = rows.toSorted((a, b) => missOf(a) - missOf(b));
  for (const [name, row] of [
    ["Richest", ranked[0]],
    ["Cheapest", ranked.at(-1)],
  ]) {
    const table = view.getByRole("table", { name });
    expectNear(Number((await textsOf(table))[1][3]), Math.abs(missOf(row)), 0.006);
    await table.getByRole("button").first().click();
    await eventually(() =>
      page.evaluate(async () => demoWorkbook.grid.rowsOf((await demoWorkbook.selection()).area)),
    ).toEqual([quoteOf(row)]);
  }
  expect(await view.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
  await expectAccessible(page);
});

test("an event's move is shown with the fit", async () => {
  const { view, press, unfold } = await withListedChain();
  await unfold("More options");
  await view.getByLabel("Options of").fill("event=2026-01-20; inside=90%");
  await press("Calibrate");
  const block = CALIBRATE("Merton-SMILE", QUOTES, null, null, null, "event=2026-01-20; inside=90%");
  const [, move] = /Move on 2026-01-20([\d.]+)%/.exec(await view.locator(".headline").textContent());
  expectNear(Number(move), 100 * cellOf(block, "move@2026-01-20"), 0.006);
});

test("a smile fit keeps its layer and its date on the sheet and in Models", async () => {
  const { page, view, press, read, select, show, sees } = await withListedChain();
  const block = CALIBRATE("Merton-SMILE", QUOTES);
  const model = MODEL(block);
  expect(model.at(-1)).toEqual(["date", QUOTE_DATE]);
  const errorsOn = (sheet) =>
    page.evaluate(
      async (name) => (await demoWorkbook.read("A:ZZ", name)).rows.flat().flatMap((cell) => cell?.code ?? []),
      sheet,
    );
  // The browser's arithmetic may differ from Node's in the last digits.
  const labels = (rows) => MODEL(rows).map(([name, value]) => [name, typeof value]);

  await press("Calibrate");
  await press("Write the fit");
  await page.getByText("Wrote the fit").waitFor();
  await eventually(() => errorsOn("Fit")).toEqual([]);
  const live = await read("Fit", "A17#");
  expect(labels(live)).toEqual(labels(block));
  expect((await read("Fit", "B10:C10"))[0]).toEqual(live.find(([name]) => name === "verdict").slice(1));
  await view.getByLabel("Write as").selectOption("Frozen values");
  await press("Write the fit");
  await eventually(() => page.evaluate("demoWorkbook.grid.sheetNames.length")).toBe(4);
  const frozen = await page.evaluate("demoWorkbook.grid.sheetNames.at(-1)");
  await eventually(() => read(frozen, "B1")).toEqual([["Merton-SMILE"]]);
  expect(MODEL(await read(frozen, `A1:C${live.length}`))).toEqual(MODEL(live));
  expect(await read(frozen, "F4:I14")).toEqual(
    (await read("Fit", "F6#")).map((row) => row.map((price) => expect.closeTo(price, 9))),
  );

  await press("Open in Models");
  await sees("Its days count from 2026-01-05");
  for (const [button, column, range] of [
    ["Model block", 10, "K1:L"],
    ["Vol grid", 14, "O1:P"],
  ]) {
    await select("Mine", 0, column);
    await press(button);
    await eventually(() => read("Mine", range + model.length)).toEqual(MODEL(live));
  }
  await eventually(() => errorsOn("Mine")).toEqual([]);
  await press("Fit to quotes");
  await press("Calibrate");
  await view.locator(".headline", { hasText: "Merton-SMILE" }).waitFor();
  await show("Models");
  await view.getByLabel("Form of Merton").selectOption("Plain");
  await page.getByText("no longer has its fit's layer and date").waitFor();

  await press("Change model");
  await view.getByRole("searchbox").fill("jh-smile");
  await view.locator(".catalogue button").first().click();
  expect(await view.locator("header h2").textContent()).toMatch(/^JH-SMILE/);
  await sees("It has no layer until it is fitted");
});

test("a suggestion keeps the layer, and a ranked smile is inspected on the quotes that ranked it", async () => {
  const { view, press, sees, page, read } = await withListedChain();
  await press("Add a model to compare");
  await view.getByLabel("Form of Heston").selectOption("Plain");
  await sees("24 usable quotes");
  await press("Compare 2 models");
  await view.getByRole("radio", { name: "Merton-SMILE" }).check();
  const [, , error] = (await textsOf(view.locator(".ranking"))).find(([name]) => name === "Merton-SMILE");
  await view.locator(".headline", { hasText: `Merton-SMILEVol RMSE${error}` }).waitFor();
  expect(await view.locator(".headline").textContent()).toContain("Quotes24");
  await press("Write the fit");
  await page.getByText("Wrote the fit").waitFor();
  await eventually(() => read("Fit", "B13")).toEqual([[24]]);

  await press("Suggest a model");
  await view.getByRole("button", { name: /^Use \S+-SMILE$/ }).click();
  await view.locator(".headline", { hasText: /-SMILE.*Quotes32/ }).waitFor();
});
