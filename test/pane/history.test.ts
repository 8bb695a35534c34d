import { isoDate } from "../../src/common/calendar.js";
import { expect, test } from "vitest";
import { ESTIMATE, FIT, PREMIA, PRICE, RISKNEUTRAL } from "../../src/sheet/index.js";
import { sampleHistory } from "../../src/sheet/sample.js";
import { demoOpener, textsOf } from "./calibrate-support.js";
import { expectAccessible } from "./harness.js";

const open = demoOpener();
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const valueIn = (block, label) => block.find(([name]) => name === label)[1];
const loglikOf = (block) =>
  valueIn(block, "loglik").toLocaleString("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
/** Node's arithmetic and the browser's differ in the last digit, which a search magnifies. */
const near = (rows) =>
  rows.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 1) : cell)));
const titlesIn = (view) => view.locator("figcaption").allTextContents();
const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

/** The sample's returns over and over, a row a weekday from 1951. */
function longFile(days) {
  const closes = sampleHistory()
    .slice(1)
    .map(([, close]) => Number(close));
  const lines = Array.from({ length: days }, (_, day) => {
    const i = day % (closes.length - 1);
    return `${isoDate(18_629 + day + 2 * Math.floor(day / 5))},${Math.log(closes[i + 1] / closes[i])}`;
  });
  return ["Date,Return", ...lines].join("\n");
}

test("the sample is estimated, charted, and written live with its risk-neutral block", async () => {
  const { page, view, press, sees, read, formulaAt } = await open("History");
  await press("Try a sample");
  await sees("1,000 daily returns");
  await view.getByLabel("Model to estimate").selectOption("HN");
  await view.getByLabel("Interest rate").fill("4%");
  await view.getByLabel("From", { exact: true }).fill("2023");
  await press("Estimate");
  const block = ESTIMATE("HN", sampleHistory(), 0.04, "from=2023");
  await sees(loglikOf(block));
  expect(await titlesIn(view)).toEqual([
    "Filtered volatility",
    "Returns",
    "Normal probability plot",
    "News impact curve",
  ]);
  expect((await textsOf(view.getByRole("table", { name: "Premia" })))[0]).toEqual([
    "Equity premium",
    `${(100 * valueIn(PREMIA(block), "equity")).toFixed(2)}%`,
  ]);
  expect(await view.locator("table + p").allTextContents()).toContain(valueIn(PREMIA(block), "note"));
  const chart = view.getByRole("slider", { name: "Filtered volatility" });
  await chart.press("End");
  await eventually(() => chart.getAttribute("aria-valuetext")).toMatch(
    /^Date 2025-11-03, Volatility [\d.]+%$/,
  );
  await expectAccessible(page);

  await press("Write the estimate");
  await page.getByText("Wrote the estimate").waitFor();
  expect(await focused(page)).toBe("Write the estimate");
  expect(await formulaAt("Estimate", 0, 0)).toMatch(
    /^=TCL.ESTIMATE\("HN",'Synthetic history'!\$?A\$?1:\$?C\$?1002,0.04,"from=2023"\)$/,
  );
  await eventually(() => read("Estimate", "E1:F7")).toEqual(near(RISKNEUTRAL(block)));
  expect(JSON.stringify(await page.evaluate("demoWorkbook.loadSettings()"))).toContain(
    '"model":"HN","rate":"4%","from":"2023"',
  );

  await view.getByLabel("To", { exact: true }).fill("2024");
  await view.locator(".result").waitFor({ state: "detached" });
});

test("a bad file is explained, and a long one is cancelled, then estimated and frozen", async () => {
  const { page, view, press, sees, openFile, read, formulaAt } = await open("History", {
    colorScheme: "dark",
  });
  await openFile("bad.csv", "date,close\n2024-01-02,10\n2024-01-03,-1\n2024-01-04,11");
  await sees(/row 3/i);
  await openFile("long.csv", longFile(18_000));
  await sees("18,000 daily returns");
  await view.getByRole("combobox", { name: "Filter" }).selectOption("particle");
  await press("Estimate");
  await view.locator("progress[value]").waitFor();
  await press("Cancel");
  await sees("Cancelled.");
  expect(await view.locator(".result").count()).toBe(0);

  await view.getByLabel("Model to estimate").selectOption("GJR");
  await press("Estimate");
  await sees("No risk-neutral block");
  const stops = await view.getByRole("slider", { name: "Filtered volatility" }).getAttribute("aria-valuemax");
  expect(Number(stops)).toBeLessThan(700);
  await expectAccessible(page);
  await view.getByLabel("Write as").selectOption("Frozen values");
  await press("Write the estimate");
  await page.getByText("Wrote the estimate").waitFor();
  expect(await formulaAt("Estimate", 0, 0)).toBeUndefined();
  expect(valueIn(await read("Estimate", "A1:B14"), "observations")).toBe(18_000);
});

test("quotes and a selected range go into the estimate and its formula", async () => {
  const { page, view, press, unfold, sees, write, select, formulaAt } = await open("History");
  const history = sampleHistory().slice(0, 301);
  const [date, spot] = history.at(-1);
  const model = RISKNEUTRAL(ESTIMATE("HN", history));
  const quotes = [0.96, 1, 1.04].map((moneyness) => {
    const strike = Math.round(moneyness * Number(spot));
    return [date, 0.25, strike, "call", 1.05 * Number(PRICE(model, spot, strike, 0.25)[0][0]), spot, spot, 1];
  });
  await write("Data", 0, 0, history);
  await write("Data", 0, 5, [
    ["date", "maturity", "strike", "type", "price", "spot", "forward", "discount"],
    ...quotes,
  ]);
  await select("Data", 3, 1);
  await press("Use selection");
  await sees("299 daily returns");
  await view.getByLabel("Model to estimate").selectOption("HN");
  await unfold("Option quotes");
  await select("Data", 1, 6);
  await view.getByRole("group", { name: "Option quotes" }).getByText("Use selection").press("Enter");
  await sees("Option quotes: fitted too");
  await press("Estimate");
  await sees("Vol RMSE");

  await view.getByLabel("Where").selectOption("The selected cell");
  await press("Write the estimate");
  await page.getByText("would cover the quotes").waitFor();
  await press("Estimate");
  await page.getByText("would cover the quotes").waitFor({ state: "detached" });
  await select("Data", 0, 15);
  await press("Write the estimate");
  await page.getByText("Wrote the estimate").waitFor();
  expect((await formulaAt("Data", 0, 15)).replaceAll("$", "")).toBe('=TCL.ESTIMATE("HN",A1:C301,,,F1:M4)');
  await press("Remove the quotes");
  expect(await focused(page)).toBe("Option quotes: none");
});

test("quotes that are only scored show their errors, with the dates after the sample held out", async () => {
  const { page, view, press, unfold, sees, write, select, formulaAt } = await open("History");
  const history = sampleHistory();
  const quotes = [
    ["date", "maturity", "strike", "type", "iv", "forward", "discount"],
    ...[600, 700, 800, 900].flatMap((row) =>
      [100, 105, 110].map((strike) => [history[row][0], 0.25, strike, "call", 0.2, 100, 1]),
    ),
  ];
  const to = isoDate(Number(history[750][0]));
  await write("Data", 0, 0, quotes);
  await press("Try a sample");
  await view.getByLabel("Model to estimate").selectOption("HN");
  await view.getByLabel("To", { exact: true }).fill(to);
  await unfold("Option quotes");
  await select("Data", 1, 1);
  await view.getByRole("group", { name: "Option quotes" }).getByText("Use selection").press("Enter");
  await view.getByLabel("Fit them too").uncheck();
  await sees("Option quotes: scored only");
  await press("Estimate");
  await sees("Holdout: Vol RMSE by strike");

  const block = ESTIMATE("HN", history, null, `to=${to}`);
  const summary = FIT(block, quotes, null, null, null, `view=summary; holdout=${to}`, history);
  const shown = (label) => `${(100 * valueIn(summary, label)).toFixed(2)}%`;
  expect((await textsOf(view.getByRole("table", { name: "Option errors" }))).slice(1)).toEqual([
    ["In sample", isoDate(Number(history[600][0])), "6", shown("ivrmseBefore")],
    ["Holdout", isoDate(Number(history[800][0])), "6", shown("ivrmse")],
  ]);
  expect(await titlesIn(view)).toContain("Option error by date");
  await expectAccessible(page);
  await press("Write the estimate");
  await page.getByText("Wrote the estimate").waitFor();
  expect(await formulaAt("Estimate", 0, 0)).toMatch(new RegExp(`,"to=${to}"\\)$`));
});

test("the worked sheet calculates, and selecting its formula shows the estimate", async () => {
  const { page, view, show, press, sees, select, read, write, formulaAt } = await open("Examples");
  await press("Insert sheet: History");
  await page.getByText("Added the sheet History.").waitFor();
  await show("History");
  await select("History", 4, 0);
  await sees("From the formula in History!A5");
  await sees(loglikOf(await read("History", "A5#")));
  expect(await titlesIn(view)).toContain("Returns and their jumps");
  await eventually(async () => (await read("History", "I13"))[0][0]).toBeGreaterThan(0);
  await eventually(async () => (await read("History", "Q1005"))[0][0]).toBe(sampleHistory().at(-1)[0]);
  await press("Write its risk-neutral block");
  await page.getByText("Wrote the risk-neutral block").waitFor();
  expect((await formulaAt("Risk-neutral", 0, 0)).replaceAll("$", "")).toBe("=TCL.RISKNEUTRAL('History'!A5#)");

  await write("History", 40, 0, [[{ formula: '=TCL.ESTIMATE("Heston",K5:M1006)' }]]);
  await select("History", 40, 0);
  await sees("Heston is fitted to options");
  expect(await titlesIn(view)).toEqual([]);
});
