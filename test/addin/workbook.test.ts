// The Excel side of the workbook port, and the pane on top of it, under the real office.js and the stand-in host.

import { readFileSync } from "node:fs";
import ts from "typescript";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { tableFormats } from "../../taskpane/workbook/formats.js";
import { sampleChain, sampleHistory } from "../../src/sheet/sample.js";
import { CALIBRATE, ESTIMATE, PRICE } from "../../src/sheet/index.js";
import { launchBrowser } from "./browser.js";
import { openExcel } from "./excel.js";
import { pathOf } from "./server.js";

let browser, excel, page;

/** The bundle exports nothing, so the adapter is loaded beside it from its sources. */
async function loadAdapter() {
  await page.route("**/source/**", (route) => {
    const path = route
      .request()
      .url()
      .replace(/.*\/source\/(.*)\.js/, "../../$1.ts");
    const body = ts.transpile(readFileSync(pathOf(path), "utf8"), { target: ts.ScriptTarget.ES2022 });
    return route.fulfill({ body, contentType: "text/javascript" });
  });
  await page.evaluate(
    `import("/source/taskpane/workbook/excel/excel-workbook.js").then((module) => void (window.port = module.excelWorkbook))`,
  );
}

beforeAll(async () => {
  browser = await launchBrowser();
  excel = await openExcel(browser);
  page = excel.page;
  await loadAdapter();
});
afterAll(async () => {
  await excel?.close();
  await browser?.close();
});

const area = (row, column, height = 1, width = 1, sheet = "Sheet1") => ({
  sheet,
  row,
  column,
  height,
  width,
});
const port = (method, ...args) =>
  page.evaluate(([name, values]) => window.port[name](...values), [method, args]);
const setBook = (state) => page.evaluate((given) => void Object.assign(book, given), state);
const cellsOn = (sheet) => page.evaluate((name) => book.sheets[name], sheet);

const click = (role, name) => page.getByRole(role, { name, exact: true }).click();
const formatsWith = async (key) => (await page.evaluate("book.formats")).filter((format) => key in format);

/** Makes the host claim this version of ExcelApi. */
const claimVersion = (minor) =>
  page.evaluate((most) => {
    Office.context.requirements.isSetSupported = (_, version) =>
      Number(String(version).split(".")[1]) <= most;
  }, minor);

beforeEach(async () => {
  await claimVersion(12);
  await setBook({
    sheets: { Sheet1: {} },
    selected: area(0, 0),
    refusal: undefined,
    refusedActions: {},
    formats: [],
    charts: [],
    mostCells: Infinity,
  });
});

describe("the adapter", () => {
  const TABLE = [
    ["strike", "iv"],
    [100, 0.2],
    [110, 0.18],
  ];

  test("writes text as text, whatever it begins with, and only a Formula as a formula", async () => {
    const texts = ["=1+1", "+x", "-x", "@SUM(A1)", "'quoted", "007"];
    await port("write", area(0, 0, 2, 6), [texts, [-1.5, { formula: "=TCL.MODELS()" }]]);
    expect(await cellsOn("Sheet1")).toEqual({
      ...Object.fromEntries(texts.map((value, column) => [`0,${column}`, { value }])),
      "1,0": { value: -1.5 },
      "1,1": { formula: "=TCL.MODELS()", value: 0 },
    });
    expect((await port("selection")).source).toBeUndefined();
  });

  test("makes a header bold, and shows serial days, but no other numbers, as dates with room", async () => {
    const table = [
      ["strike", "date", "expiry"],
      [45_000, 44_972, 20_230_317],
      [46_000, 44_972, 20_230_317],
    ];
    await port("write", area(4, 2), table, { formats: tableFormats(table) });
    expect(await formatsWith("bold")).toEqual([{ ...area(4, 2, 1, 3), bold: true }]);
    expect(await formatsWith("columnWidth")).toContainEqual({ ...area(5, 3, 2, 1), columnWidth: 72 });
    expect(await formatsWith("numberFormat")).toEqual([{ ...area(5, 3, 2, 1), numberFormat: "yyyy-mm-dd" }]);
  });

  test("clears the room for spills, and nothing outside it", async () => {
    await port("write", area(0, 0), TABLE);
    await port("write", area(0, 0, 2, 2), [[1]]);
    expect(Object.keys(await cellsOn("Sheet1")).sort()).toEqual(["0,0", "2,0", "2,1"]);
  });

  test("takes one cell for the table around it, and trims whole columns", async () => {
    await setBook({ sheets: { "Bob's chain!": {} } });
    const table = area(2, 1, 3, 2, "Bob's chain!");
    await port("write", table, TABLE);
    for (const selected of [area(3, 2), area(0, 0, 1_048_576, 5)]) {
      await setBook({ selected: { ...selected, sheet: table.sheet } });
      expect(await port("readSelection")).toEqual({ area: table, rows: TABLE });
    }
    await setBook({ selected: { ...table, row: 20 } });
    await expect(port("readSelection")).rejects.toThrow("The selection is empty");
  });

  test("writes and reads a table too large for one request", async () => {
    const isIntact = await page.evaluate(
      async (large) => {
        const rows = Array.from({ length: large.height }, (_, row) => [row, -row - 1]);
        await port.write(large, rows);
        return JSON.stringify((await port.read("B4:C26003", "Sheet1")).rows) === JSON.stringify(rows);
      },
      area(3, 1, 26_000, 2),
    );
    expect(isIntact).toBe(true);
  });

  test("reads ranges, columns, other sheets, names and spills, and finds a spill's formula", async () => {
    const formula = '=TCL.MODEL("BS")';
    const spill = { "0,7": { formula, value: "model" }, "0,8": { value: "BS", spillParent: "0,7" } };
    await setBook({ sheets: { Sheet1: {}, "My sheet": spill }, selected: area(0, 8, 1, 1, "My sheet") });
    await page.evaluate((named) => void (book.names.chain = named), area(0, 0, 3, 2));
    await port("write", area(0, 0), TABLE);

    for (const reference of ["A1:B3", "$A:$B", "Sheet1!$A$1:$B$3", "chain"])
      expect((await port("read", reference, "Sheet1")).rows).toEqual(TABLE);
    expect((await port("read", "'My sheet'!H1#", "Sheet1")).rows).toEqual([["model", "BS"]]);
    expect((await port("selection")).source).toEqual({ formula, cell: area(0, 7, 1, 1, "My sheet") });
    await expect(port("read", "nothing", "Sheet1")).rejects.toThrow("not a range");
  });

  test("tells blanks from errors, zeros and formulas that show nothing", async () => {
    const cells = {
      "0,1": { value: "#N/A", type: "Error" },
      "0,2": { value: 0 },
      "0,3": { formula: '=""', value: "" },
    };
    await setBook({ sheets: { Sheet1: cells } });
    expect((await port("read", "A1:D1", "Sheet1")).rows).toEqual([[null, expect.any(Error), 0, ""]]);
    const emptiness = await Promise.all([0, 1, 2, 3].map((column) => port("isEmpty", area(0, column))));
    expect(emptiness).toEqual([true, false, false, false]);
    expect((await port("selection")).error).toBeUndefined();
    await setBook({ selected: area(0, 1, 1, 2) });
    expect((await port("selection")).error).toBe("#N/A");
  });

  test("adds a sheet under a free name, and shows it", async () => {
    expect([await port("addSheet", "Fit"), await port("addSheet", "fit")]).toEqual(["Fit", "fit 2"]);
    expect((await port("selection")).area.sheet).toBe("fit 2");
  });

  test("goes to an area on another sheet", async () => {
    await port("addSheet", "Fit");
    await port("goTo", area(39, 2, 1, 8));
    expect((await port("selection")).area).toEqual(area(39, 2, 1, 8));
  });

  test("reports changes of selection until told to stop", async () => {
    const heard = await page.evaluate(
      async (cell) => {
        let count = 0;
        const stop = port.onSelectionChanged(() => count++);
        host.select(cell);
        stop();
        host.select(cell);
        return count;
      },
      area(1, 1),
    );
    expect(heard).toBe(1);
  });

  test("puts a refusal in plain words", async () => {
    await setBook({ refusal: "AccessDenied" });
    await expect(port("write", area(0, 0), [[1]])).rejects.toThrow("is protected");
  });
});

describe("a write's finish", () => {
  const part = (row, column, height = 1, width = 1) => ({ row, column, height, width });
  const FINISH = {
    formats: [
      { ...part(0, 0), role: "input", numberFormat: "0.00%", columnWidth: 20, choices: ["call", "put"] },
      { ...part(0, 1, 2), colourScale: true },
    ],
    charts: [
      {
        title: "Smile",
        xLabel: "x",
        yLabel: "y",
        x: part(0, 0, 2),
        curves: [{ name: "a", y: part(0, 1, 2) }],
        place: part(3, 0, 4, 2),
      },
    ],
  };
  async function writeFinished() {
    const omitted = await port("write", area(1, 1, 7, 2), [[1, 2]], FINISH);
    expect(await cellsOn("Sheet1")).toMatchObject({ "1,1": { value: 1 }, "1,2": { value: 2 } });
    return omitted;
  }

  test("has a drop-down that takes other values too, and a chart of its own series alone", async () => {
    expect(await writeFinished()).toEqual([]);
    expect(await formatsWith("list")).toEqual([{ ...area(1, 1), list: "call,put" }]);
    expect(await formatsWith("showAlert")).toEqual([{ ...area(1, 1), showAlert: false }]);
    expect(await page.evaluate("book.charts")).toEqual([
      {
        type: "XYScatterLines",
        series: [{ name: "a", x: area(1, 1, 2), y: area(1, 2, 2) }],
        corners: [area(4, 1), area(7, 2)],
      },
    ]);
  });

  test("has a colour scale that is white at 0", async () => {
    await writeFinished();
    expect(await formatsWith("colourScale")).toMatchObject([
      { ...area(1, 2, 2), colourScale: { midpoint: { type: "Number", formula: "0", color: "#FFFFFF" } } },
    ]);
  });

  test("leaves the width of columns that the user has filled", async () => {
    await setBook({ sheets: { Sheet1: { "90,1": { value: "mine" } } } });
    await writeFinished();
    expect(await formatsWith("columnWidth")).toEqual([]);
    expect(await formatsWith("fill")).toHaveLength(1);
  });

  test.each([
    [7, ["drop-downs"]],
    [6, ["drop-downs", "chart"]],
    [5, ["drop-downs", "colour scale", "chart"]],
  ])("under ExcelApi 1.%i leaves out %j", async (minor, omitted) => {
    await claimVersion(minor);
    expect(await writeFinished()).toEqual(omitted);
    expect(await formatsWith("list")).toEqual([]);
  });

  test.each([
    ["NumberFormat", "formats"],
    ["Rule", "drop-downs"],
    ["Criteria", "colour scale"],
    ["SetValues", "chart"],
  ])("loses only its own part when Excel refuses %s", async (action, extra) => {
    await setBook({ refusedActions: { [action]: "GeneralException" } });
    expect(await writeFinished()).toEqual([extra]);
  });

  test("is in the cells' undo group where Excel has one, and outside it if Excel objects", async () => {
    // The pinned office.js is older than undo groups and sends nothing for them, so the option is watched here.
    const groupsOf = async (minor, refusedActions = {}) => {
      await claimVersion(minor);
      await setBook({ refusedActions });
      await page.evaluate(() => {
        const { run } = Excel;
        window.groups = [];
        window.restore = () => (Excel.run = run);
        Excel.run = (options, batch) => {
          groups.push(options.mergeUndoGroup ?? false);
          if (!options.mergeUndoGroup) book.refusedActions = {};
          return run(options, batch);
        };
      });
      expect(await writeFinished()).toEqual([]);
      return page.evaluate("restore(), groups");
    };
    expect(await groupsOf(19)).toEqual([false]);
    expect(await groupsOf(20)).toEqual([true]);
    expect(await groupsOf(20, { Rule: "UndoNotSupported" })).toEqual([true, false]);
    expect(await groupsOf(20, { Formulas: "UndoNotSupported" })).toEqual([true, false]);
  });
});

describe("the pane", () => {
  test("offers a retry while a cell is being edited, and then asks about what was typed", async () => {
    await click("tab", "Models");
    await setBook({ refusal: "InvalidOperationInCellEditMode" });
    await click("button", "Model block");
    expect(await page.getByRole("alertdialog").textContent()).toContain("A cell is being edited");

    await setBook({ refusal: undefined, sheets: { Sheet1: { "1,1": { value: "just typed" } } } });
    await click("button", "Try again");
    await click("button", "Overwrite");
    await expect
      .poll(() => cellsOn("Sheet1"))
      .toEqual({ "0,0": { formula: expect.stringMatching(/^=TCL\.MODEL\("Heston\(/), value: 0 } });
  });

  test("shares its worker with the worksheet functions", async () => {
    await page.locator('.plot[aria-busy="false"]').waitFor();
    expect(await excel.calculate(["PRICE", "BS(sigma=0.2)", 100, 100, 1])).toEqual([
      [[expect.closeTo(7.9656, 4)]],
    ]);
    expect(page.workers()).toHaveLength(1);
  });

  test("reopens with the workbook's choices, in Office's theme", async () => {
    await page.getByRole("textbox", { name: "kappa" }).fill("3.25");
    await page.keyboard.press("Tab");
    await expect.poll(() => page.evaluate("sessionStorage.settings")).toContain("kappa=3.25");
    await page.evaluate(() => (sessionStorage.theme = JSON.stringify({ bodyBackgroundColor: 0x262626 })));

    await page.reload();
    await click("tab", "Models");
    expect(await page.getByRole("textbox", { name: "kappa" }).inputValue()).toBe("3.25");
    expect(await page.evaluate("getComputedStyle(document.body).color")).toBe("rgb(255, 255, 255)");
  });
});

describe("a formula that the web refuses", () => {
  // The page has been reloaded since the adapter was loaded.
  beforeAll(loadAdapter);

  const view = () => page.locator(".view:not([hidden])");
  const press = (name) => view().getByRole("button", { name, exact: true }).click();
  const formulasOn = async (sheet) =>
    Object.values((await cellsOn(sheet)) ?? {}).flatMap(({ formula }) => formula ?? []);
  const rowsOn = async (sheet, reference) => (await port("read", reference, sheet)).rows;

  /** Selects the table, with a column that no fit uses, which takes it over the host's limit. */
  async function useTable(tab, table) {
    const rows = table.map((cells, row) => [...cells, row === 0 ? "remark" : "none"]);
    await port("write", area(0, 0), rows);
    await setBook({ mostCells: table.length * table[0].length });
    await click("tab", tab);
    await press("Use selection");
  }

  test("is fitted again on a compact table, and then frozen with nothing left that needs the add-in", async () => {
    const quotes = sampleChain().slice(0, 90);
    await useTable("Calibrate", quotes);
    await view().getByLabel("Model 1").selectOption("Merton");
    await view().getByLabel("Form of Merton").selectOption("Plain");
    await press("Calibrate");
    await press("Write the fit");
    expect(await page.getByRole("alertdialog").textContent()).toContain("#CALC!");
    await setBook({ mostCells: 100 });
    await click("button", "Use a compact table");
    await expect
      .poll(async () => (await formulasOn("Fit")).join())
      .toContain(`CALIBRATE($B$4,'Cleaned quotes'!$A$1:$I$90,`);
    expect((await rowsOn("Fit", "B4:B8")).flat()).toEqual(["Merton", 4150, null, null, "screen=off"]);
    const fit = CALIBRATE("Merton", quotes);
    const refit = CALIBRATE("Merton", await rowsOn("Cleaned quotes", "A:I"), null, null, null, "screen=off");
    for (const row of [1, 2, 3, 4]) expect(refit[row][1]).toBeCloseTo(fit[row][1], 7);

    await page.getByRole("alertdialog").waitFor();
    expect(await page.locator(".notices").textContent()).toContain("Excel refused the formula");
    await click("button", "Write values");
    await expect.poll(() => formulasOn("Fit")).toEqual([]);
    const [[, days], [strike, price]] = await rowsOn("Fit", "E3:F4");
    expect(price).toBeCloseTo(PRICE(fit, 4150, strike, days / 365, 0.045, 0.016)[0][0], 1);
    expect((await formatsWith("list")).filter(({ sheet }) => sheet === "Fit")).toEqual([]);
  });

  test("is estimated again on the returns alone", async () => {
    const history = sampleHistory().slice(0, 400);
    await useTable("History", history);
    await view().getByRole("combobox").first().selectOption("HN");
    await press("Estimate");
    await press("Write the estimate");
    await click("button", "Use a compact table");
    await expect
      .poll(async () => (await formulasOn("Estimate")).join())
      .toContain("'Cleaned returns'!$A$1:$B$399");
    const again = ESTIMATE("HN", await rowsOn("Cleaned returns", "A:B"));
    const likelihoodIn = (block) => block.find(([label]) => /^log/i.test(label))[1];
    expect(likelihoodIn(again)).toBeCloseTo(likelihoodIn(ESTIMATE("HN", history)), 5);
  });
});
