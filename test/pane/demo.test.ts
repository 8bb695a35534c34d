// The shell, the Models, Examples and Help views and the demo's sheet, driven as a user would.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { CALIBRATE, IMPLIEDVOL, MODEL, PRICE, SIMULATE } from "../../src/sheet/index.js";
import { SAMPLE_LABEL, sampleChain } from "../../src/sheet/sample.js";
import { launchBrowser } from "../addin/browser.js";
import { builtFunctions } from "../addin/excel.js";
import { builtPath } from "../addin/server.js";
import { expectAccessible, openDemo } from "./harness.js";

const VIEWS = ["Calibrate", "Diagnostics", "History", "Models", "Examples", "Help"];
const PATIENCE = { timeout: 30_000 };

let browser, demo, page;
beforeAll(async () => {
  browser = await launchBrowser();
  demo = await openDemo(browser);
  page = demo.page;
  await page.locator("#view-diagnostics .chart").first().waitFor({ state: "attached" });
});
afterEach(() => expect(demo.consoleErrors).toEqual([]));
afterAll(async () => {
  await demo?.close();
  await browser?.close();
});

const view = () => page.locator(".view:not([hidden])");
const open = (name) => page.locator(`#tab-${name.toLowerCase()}`).click();
const button = (name) => page.locator(".pane").getByRole("button", { name, exact: true });
const field = (name) => view().getByRole("textbox", { name, exact: true });
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const focusedText = () => page.evaluate("document.activeElement.textContent");
const addSheet = () => page.evaluate("demoWorkbook.addSheet('Test')");
const select = (row, column) =>
  page.evaluate(
    (cell) => demoWorkbook.select({ ...demoWorkbook.selected.value, ...cell, height: 1, width: 1 }),
    { row, column },
  );
/** The cells of the sheet in sight, with each error as its code. */
const read = (reference) =>
  page.evaluate(async (text) => {
    const { rows } = await demoWorkbook
      .read(text, demoWorkbook.selected.value.sheet)
      .catch(() => ({ rows: [] }));
    return rows.map((row) => row.map((cell) => cell?.code ?? cell));
  }, reference);
const closeTo = (rows, digits = 9) =>
  rows.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, digits) : cell)));
const expectCells = (reference, rows, digits) =>
  expect.poll(() => read(reference), PATIENCE).toEqual(closeTo(rows, digits));

const strikesAround = (spot) =>
  [80, 85, 90, 95, 100, 105, 110, 115, 120].map((percent) => [(spot * percent) / 100]);
const MATURITIES = [[0.25, 0.5, 1, 2]];

describe("the shell", () => {
  test("opens on the labelled sample, already fitted", async () => {
    expect(await read("A1")).toEqual([[SAMPLE_LABEL]]);
    expect(await view().textContent()).toMatch(/RMSE/);
    await expectAccessible(page, ".sheet");
  });

  test("the arrow keys move between the tabs", async () => {
    await open("Calibrate");
    const visited = [];
    for (const key of ["ArrowLeft", "ArrowRight", "ArrowRight", "End", "Home"]) {
      await press(key);
      visited.push([await focusedText(), await view().getAttribute("id")]);
    }
    expect(visited).toEqual(
      ["Help", "Calibrate", "Diagnostics", "Help", "Calibrate"].map((name) => [
        name,
        `view-${name.toLowerCase()}`,
      ]),
    );
  });
});

describe("the Models view", () => {
  const heading = () => view().locator("header h2").textContent();
  /** What the chart says of its first point. */
  async function firstReading() {
    await view().locator('.plot[aria-busy="false"] [role="slider"]').press("Home");
    return view().locator(".plot [role=slider]").getAttribute("aria-valuetext");
  }
  async function choose(name) {
    await open("Models");
    await button("Change model").press("Enter");
    await view().getByRole("searchbox").fill(name);
    await press("Tab", "Tab", "Enter");
  }

  test("searches within a family, and composes a process with a clock", async () => {
    await open("Models");
    await button("Change model").click();
    await view().getByText("211 models. For GJR, which cannot price options, see History.").waitFor();
    await view().getByLabel("Family").selectOption("Lévy process");
    await view().getByRole("searchbox").fill("levy exponential jumps");
    expect(await view().locator(".catalogue b").allTextContents()).toEqual(["Kou"]);
    await expectAccessible(page);

    await view().getByRole("combobox", { name: "Process" }).selectOption("VG");
    await view().getByRole("combobox", { name: "Clock" }).selectOption("GOU");
    await button("Use VG-GOU").click();
    expect(await view().locator(".parameter label").allTextContents()).toEqual(
      MODEL("VG-GOU")
        .slice(1)
        .map(([name]) => name),
    );
  });

  test("a model with no paths says why", async () => {
    await choose("JBNS");
    await button("Paths").press("Enter");
    await view().getByText("so it has no paths").waitFor();
    expect(await button("New draw").count()).toBe(0);
    await button("Smile").press("Enter");
  });

  test("each chart follows the last of many edits, by slider or by typing", async () => {
    await choose("BS");
    expect([await heading(), await focusedText()]).toEqual(["BS Lévy process", "Change model"]);
    await view().getByRole("slider", { name: "sigma slider" }).focus();
    await press(...Array(8).fill("ArrowRight"));
    const sigma = Number(await field("sigma").inputValue());
    expect(sigma).toBeGreaterThan(MODEL("BS")[1][1]);
    expect(await firstReading()).toContain(`1 year ${Number((100 * sigma).toPrecision(4))}%`);

    await field("sigma").fill("50%");
    await button("Term structure").press("Enter");
    expect(await firstReading()).toContain("At the money 50%");
    await button("Density").press("Enter");
    const density = Math.exp(-((-0.6 + 0.125) ** 2) / 0.5) / Math.sqrt(0.5 * Math.PI);
    expect(await firstReading()).toContain(`1 year ${density.toPrecision(4)}`);
  });

  test("draws SIMULATE's paths over their vol, and draws again", async () => {
    await button("Paths").press("Enter");
    const lastReading = async (name) => {
      await view().locator(".paths[aria-busy=false]").waitFor();
      const chart = view().getByRole("slider", { name });
      await chart.press("End");
      return chart.getAttribute("aria-valuetext");
    };
    const days = [Array.from({ length: 253 }, (_, day) => day / 252)];
    const end = (seed) => SIMULATE("BS(sigma=0.5)", 100, days, 1, 0, 0, `seed=${seed}`)[0][252];
    expect(await lastReading("Sample paths")).toContain(`Path 1 ${Number(end(1).toPrecision(4))},`);
    expect(await lastReading("Instantaneous vol")).toContain("Path 3 50%");
    await button("New draw").press("Enter");
    await expect
      .poll(() => lastReading("Sample paths"), PATIENCE)
      .toContain(`Path 1 ${Number(end(2).toPrecision(4))},`);
    await button("Density").press("Enter");
  });

  test("a bad value is explained, and leaves no chart and nothing to insert", async () => {
    await choose("Heston");
    for (const [text, fault] of [
      ["-3", "rho is -3"],
      ["<b>x</b>", "rho needs a number"],
    ]) {
      await field("rho").fill(text);
      expect(await view().locator(".message").textContent()).toContain(fault);
      expect([await view().locator(".chart").count(), await button("Price grid").isEnabled()]).toEqual([
        0,
        false,
      ]);
    }
    await button("Reset values").click();
    expect(await firstReading()).toContain("1 year");
  });

  test("inserts grids that follow their cells, and refuses a rate in percent", async () => {
    await choose("Heston");
    await addSheet();
    await field("Spot").fill("4150");
    await field("Rate").fill("4.5");
    await button("Price grid").click();
    expect(await page.locator(".notices").textContent()).toContain("Rate needs a percentage");

    await field("Rate").fill("4.5%");
    await select(1, 1);
    await button("Price grid").press("Enter");
    await expectCells("F8#", PRICE(MODEL("Heston"), 4150, strikesAround(4150), MATURITIES, 0.045));
    await page.evaluate(() =>
      demoWorkbook.write({ ...demoWorkbook.selected.value, row: 2, column: 2 }, [[0.09]]),
    );
    await expectCells(
      "F8#",
      PRICE(MODEL("Heston", "v0", 0.09), 4150, strikesAround(4150), MATURITIES, 0.045),
    );

    await addSheet();
    await button("Vol grid").click();
    await expectCells("E7#", IMPLIEDVOL(MODEL("Heston"), 4150, strikesAround(4150), MATURITIES, 0.045));
  });

  test("inserts a smile and a term structure as charts on live cells", async () => {
    await choose("Heston");
    await field("Spot").fill("100");
    await field("Rate").fill("0");
    await addSheet();
    await button("Term chart").click();
    const years = [0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3].map((maturity) => [maturity]);
    await expectCells("E7#", IMPLIEDVOL(MODEL("Heston"), 100, [[90, 100, 110]], years));
    await addSheet();
    await button("Smile chart").click();
    await expectCells("E7#", IMPLIEDVOL(MODEL("Heston"), 100, strikesAround(100), MATURITIES));
    const drawn = () => page.locator(".sheet-chart").innerHTML();
    await expect.poll(drawn).toContain("24 months");
    const before = await drawn();
    await page.evaluate(() =>
      demoWorkbook.write({ ...demoWorkbook.selected.value, row: 1, column: 1 }, [[0.09]]),
    );
    await expectCells("E7#", IMPLIEDVOL(MODEL("Heston", "v0", 0.09), 100, strikesAround(100), MATURITIES));
    await expect.poll(drawn).not.toBe(before);
  });

  test("asks before a spill would overwrite a cell", async () => {
    await choose("Heston");
    const sheet = await addSheet();
    const mine = { sheet, row: 5, column: 1, height: 1, width: 1 };
    await page.evaluate((cell) => demoWorkbook.write(cell, [["mine"]]), mine);
    const answer = async (...keys) => {
      await button("Model block").press("Enter");
      await page.getByRole("alertdialog", { name: "Overwrite cells?" }).getByText("A1:B6").waitFor();
      if (keys[0] === "Escape") await expectAccessible(page, "dialog");
      await press(...keys);
      await page.locator("dialog").waitFor({ state: "detached" });
    };

    await answer("Escape");
    expect(await focusedText()).toBe("Model block");
    await answer("Enter");
    await expectCells("TCL!A1#", MODEL("Heston"));
    await page.evaluate((cell) => demoWorkbook.select({ ...cell, row: 0, column: 0 }), mine);
    expect((await read("A1:B6")).flat().filter(Boolean)).toEqual(["mine"]);
    await answer("Tab", "Enter");
    await expectCells("A1:B6", MODEL("Heston"));
  });

  test("hands its model to the Calibrate view, with the focus", async () => {
    await choose("Kou");
    await button("Fit to quotes").press("Enter");
    await expect.poll(() => view().getAttribute("id")).toBe("view-calibrate");
    expect(await focusedText()).toBe("Calibrate");
    expect(JSON.stringify(await page.evaluate("demoWorkbook.loadSettings()"))).toMatch(
      /"calibrate":\{[^}]*Kou\(/,
    );
  });
});

describe("the examples", () => {
  async function insert(title) {
    await open("Examples");
    await button(`Insert sheet: ${title}`).press("Enter");
    await page.getByText(`Added the sheet ${title}.`).waitFor();
  }

  test("the calibration prices from its fit", async () => {
    await insert("Calibration");
    const fit = CALIBRATE("Heston", sampleChain());
    await expectCells("F11#", PRICE(fit, 4150, strikesAround(4150), MATURITIES, 0.045, 0.016), 2);
  });

  const HESTON = "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)";
  const priceAt = (spot, strike, years, type) => PRICE(HESTON, spot, strike, years, 0.045, 0.016, type)[0][0];

  test("the book's P&L is its positions' repriced, and is coloured", async () => {
    await insert("Book and P&L");
    const worth = (spot) =>
      300 * spot +
      500 * (priceAt(spot, 95, 0.5, "put") - priceAt(spot, 80, 0.5, "put")) -
      400 * priceAt(spot, 110, 0.25, "call");
    await expectCells("I20:I21", [[worth(80) - worth(100)], [worth(90) - worth(100)]], 4);
    const loss = page.locator(".cells [aria-rowindex='21'] [role=gridcell]").nth(8);
    expect(await loss.evaluate(({ style }) => style.background)).toContain("230, 60, 55");
  });

  test("the collar's call pays for its put", async () => {
    await insert("Zero-cost collar");
    await expectCells("G10", [[priceAt(100, 90, 1, "put")]], 6);
    const [[strike]] = await read("G9");
    expect(priceAt(100, strike, 1, "call")).toBeCloseTo(priceAt(100, 90, 1, "put"), 6);
    await expectCells("M18", [[100_000]], 3);
  });

  test("the day's P&L and the VaR calculate", async () => {
    await insert("P&L explained");
    await expectCells("A7:H7", [["long 300 underlying", 30_000, 0, -600, 0, 0, 0, 29_400]]);
    await insert("Historical VaR");
    const isLoss = async () => (await read("G6:G8")).flat().map((cell) => cell > 0);
    await expect.poll(isLoss, PATIENCE).toEqual([true, true, true]);
  });

  test("the scenario grid reprices at each spot and vol", async () => {
    await insert("Scenario grid");
    const put = (spot, vol) =>
      PRICE(
        `Heston(v0=${vol ** 2}, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)`,
        spot,
        95,
        0.5,
        0.045,
        0.016,
        "put",
      )[0][0];
    await expectCells(
      "E5:I13",
      strikesAround(100).map(([spot]) => [0.1, 0.15, 0.2, 0.3, 0.4].map((vol) => put(spot, vol))),
      7,
    );
    await expectCells("B17", [[put(100, 0.2)]]);
  });

  test("the term sheet's prices differ by more than their errors, and follow its terms", async () => {
    await insert("Model risk");
    const isPriced = async () => (await read("B4:D7")).flat().every((cell) => typeof cell === "number");
    await expect.poll(isPriced, PATIENCE).toBe(true);
    const [[, flat, flatError], , [, skewed, skewedError]] = await read("B4:D7");
    expect(flat - skewed).toBeGreaterThan(10 * (flatError + skewedError));

    // No path reaches this barrier, which leaves the European put.
    await select(14, 1);
    await page.evaluate("demoWorkbook.write(demoWorkbook.selected.value, [[100]])");
    const [[put]] = PRICE(CALIBRATE("BS", sampleChain()), 4150, 4150, 0.5, 0.045, 0.016, "put");
    await expectCells("C4", [[put]], 0);
  });

  test("the first-run checklist grades itself, and fails a wrong value", async () => {
    await insert("First-run checklist");
    await expect.poll(() => read("A3"), PATIENCE).toEqual([["25 pass, 0 FAIL, 4 to do"]]);
    const cell = (name) => page.locator(".cells").getByRole("gridcell", { name, exact: true }).first();
    expect(await cell("Grade").evaluate((element) => getComputedStyle(element).fontWeight)).toBe("700");
    expect(await cell("2025-01-02").isVisible()).toBe(true);

    await select(5, 1);
    await page.evaluate("demoWorkbook.write(demoWorkbook.selected.value, [[7.9656]])");
    await expect.poll(() => read("A3"), PATIENCE).toEqual([["24 pass, 1 FAIL, 4 to do"]]);
  });

  test("the comparison ranks its models, and examines the best", async () => {
    await insert("Model comparison");
    await expect.poll(async () => (await read("A12#")).length, PATIENCE).toBeGreaterThan(2);
    const ranking = await read("A6:A9");
    expect([ranking[0], ranking[3]]).toEqual([["Bates"], ["BS"]]);
    expect((await read("A1:J25")).flat().filter((cell) => /^#/.test(cell))).toEqual([]);
  });
});

test("Help lists every function, and opens its reference", async () => {
  await open("Help");
  expect(await view().locator("summary").allTextContents()).toEqual(
    builtFunctions().map(({ name }) => `TCL.${name}`),
  );
  await view().getByText("TCL.PRICE", { exact: true }).press("Enter");
  const [reference] = await Promise.all([page.context().waitForEvent("page"), press("Tab", "Enter")]);
  expect(await reference.locator(":target").textContent()).toBe("PRICE");
  await reference.close();
});

describe("the demo's sheet", () => {
  const cells = () => page.locator(".cells");

  test("takes a paste as data, and copies it back", async () => {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    const text = "strike\tnote\n100\t=1+1\n110\t<img src=x>";
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await page.locator(".sheet-tabs").getByLabel("Add a sheet").click();
    await cells().press("ControlOrMeta+v");
    await expectCells("A1:B3", [
      ["strike", "note"],
      [100, "=1+1"],
      [110, "<img src=x>"],
    ]);
    expect(await cells().locator('[aria-selected="true"]').allTextContents()).toEqual(text.split(/[\t\n]/));

    await press("ArrowDown", "Shift+ArrowRight", "ControlOrMeta+c");
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe("100\t=1+1");
    await press("Delete");
    await expectCells("A2:B2", [[null, null]]);
  });

  test("calculates what is typed, and explains an error", async () => {
    await addSheet();
    await cells().focus();
    await page.keyboard.type("2\n=A1*3\n=TCL.NOPE()\n=TCL.MODEL(A1)\n");
    await expectCells("A1:A4", [[2], [6], ["#NAME?"], ["#VALUE!"]]);
    await press("ArrowUp");
    await expect.poll(() => page.locator(".sheet-tabs span").textContent()).toContain("model: this is 2");
  });
});

test.each([
  ["light", { colorScheme: "light" }, "rgb(255, 255, 255)"],
  ["dark", { colorScheme: "dark" }, "rgb(41, 41, 41)"],
  ["high-contrast", { colorScheme: "dark", forcedColors: "active" }, "rgb(0, 0, 0)"],
])("in the %s theme at 320 px, every view fits and is accessible", async (_name, media, background) => {
  await page.setViewportSize({ width: 320, height: 700 });
  await page.emulateMedia(media);
  await expect.poll(() => page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe(background);
  for (const name of VIEWS) {
    await open(name);
    await expect
      .poll(() => view().evaluate((panel) => panel.scrollWidth - panel.clientWidth), { message: name })
      .toBe(0);
    await expectAccessible(page);
  }
});

test("on a narrow screen, the sheet follows the selection without moving the pane out of sight", async () => {
  await page.setViewportSize({ width: 320, height: 700 });
  await open("Help");
  await select(150, 12);
  await page.locator("#cursor").waitFor();
  expect(
    await page.locator(".cells").evaluate((grid) => [grid.scrollTop > 0, grid.scrollLeft > 0, scrollY]),
  ).toEqual([true, true, 0]);
});

test("the page has asked only for the add-in's own files, and never for Office", async () => {
  expect(demo.requests).toContain("GET /demo.js");
  expect(
    demo.requests.filter((request) => !/^GET \/[\w./-]*$/.test(request) || /office/i.test(request)),
  ).toEqual([]);
  expect(readFileSync(builtPath("demo.js"), "utf8")).not.toMatch(/\b(Office|CustomFunctions)\.\w|Excel\.run/);
});

test("the pane and its worker are under 450 kB gzipped", () => {
  const loaded = readdirSync(builtPath("")).filter((name) =>
    /^(taskpane|functions|worker)\..*(?<!map|txt)$/.test(name),
  );
  expect(loaded).toContain("taskpane.js");
  expect(
    loaded.reduce((bytes, name) => bytes + gzipSync(readFileSync(builtPath(name))).length, 0),
  ).toBeLessThan(450_000);
});
