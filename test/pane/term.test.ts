import { expect, test } from "vitest";
import { FIT, IMPLIEDVOL } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { cellOf, expectNear } from "../support.js";
import { demoOpener, STRIKES, textsOf, TRUE_MODEL } from "./calibrate-support.js";
import { expectAccessible } from "./harness.js";

const open = demoOpener();
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Heston's vols at 45 expiries a week apart, with time running three times as fast from day 63 to day 70. */
function eventChain() {
  const quotes = Array.from({ length: 45 }, (_, week) => 35 + 7 * week).flatMap((days) => {
    const clockDays = days < 70 ? days : days + 14;
    const [vols] = IMPLIEDVOL(TRUE_MODEL, 100, [STRIKES], clockDays / 365) as number[][];
    return STRIKES.map((strike, i) => [days, strike, 100, vols[i] * Math.sqrt(clockDays / days)]);
  });
  return [["days", "strike", "forward", "iv"], ...quotes];
}

test("a model is suggested and used, and its 45 paces are shown, written and edited", async () => {
  const { page, view, show, press, unfold, sees, write, select, read } = await open("Calibrate");
  expect(await view.getByLabel("Model 1").inputValue()).toBe("JH");
  expect(await view.getByLabel("Form of JH").inputValue()).toBe("term");
  const quotes = eventChain();
  const mistyped = quotes.findIndex(([days, strike]) => days === 140 && strike === 100);
  quotes[mistyped][3] = 0.6;
  await write("Mine", 4, 0, quotes);
  await select("Mine", 5, 1);
  await press("Use selection");
  await sees("at 45 expiries");

  await press("Suggest a model");
  await press("Cancel");
  await sees("Cancelled.");
  await press("Suggest a model");
  await sees("Use Heston-TERM: it fits to");
  await unfold("Models tried");
  await expectAccessible(page);
  await press("Use Heston-TERM");
  await press("See the charts");

  const smiles = view.getByRole("radiogroup", { name: "Every smile" });
  expect(await smiles.getByRole("radio").count()).toBe(45);
  await smiles.getByRole("radio", { name: /^140 days/ }).click();
  await sees("Smile at 140 days");
  await sees("Misses at 140 days, in vol points");
  expect(await view.getByText("Base model").count()).toBe(0);
  const [, [quote, vol]] = await textsOf(view.getByRole("table", { name: "Outliers" }));
  expect(quote).toMatch(new RegExp(`^100 \\w+, 140 daysSheet row ${mistyped + 5}$`));
  expect(vol).toBe("60.00%");
  await select("Synthetic sample", 0, 0);
  await press(`Sheet row ${mistyped + 5}`);
  const selectedRows = () =>
    page.evaluate(async () => demoWorkbook.grid.rowsOf((await demoWorkbook.selection()).area));
  await eventually(selectedRows).toEqual([quotes[mistyped]]);
  expect(await textsOf(view.getByRole("table", { name: "Parameters" }))).toHaveLength(6);
  await unfold("45 paces");
  const paces = Object.fromEntries(await textsOf(view.getByRole("table", { name: "Paces" })));
  expectNear(paces["pace@70"] / paces["pace@56"], 3, 0.3);
  const chart = view.getByRole("slider", { name: "Pace through time" });
  for (const key of ["Home", "PageUp"]) await chart.press(key);
  expect(await chart.getAttribute("aria-valuetext")).toContain(`Until day 70, Fitted ${paces["pace@70"]}`);
  expect(await view.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
  await expectAccessible(page);

  await show("Calibrate");
  await press("Write the fit");
  await page.getByText("Wrote the fit").waitFor();
  await eventually(async () => typeof (await read("Fit", "F7"))[0][0]).toBe("number");
  const block = await read("Fit", "A17#");
  await select("Fit", 16, 0);
  await show("Diagnostics");
  await sees("From the formula in Fit!A17");
  expect(await view.getByRole("table", { name: "Outliers" }).textContent()).toContain(
    `Sheet row ${mistyped + 5}`,
  );

  await show("Calibrate");
  await press("Open in Models");
  await unfold("45 paces");
  const box = view.getByLabel("pace@70", { exact: true });
  expect(Number(await box.getAttribute("title"))).toBe(cellOf(block, "pace@70"));
  expect(Number(await box.inputValue())).toBe(Number(cellOf(block, "pace@70").toPrecision(4)));
  await select("Mine", 0, 9);
  await press("Model block");
  await eventually(() => read("Mine", "J1:K51")).toEqual(block.slice(0, 51).map((row) => row.slice(0, 2)));
  await box.fill("2.123456789");
  expect(await box.inputValue()).toBe("2.123456789");
});

test("another model stays on the term clock, and the share inside the spread is FIT's", async () => {
  const { view, show, press, read, page } = await open("Calibrate");
  await view.getByLabel("Model 1").selectOption("Heston");
  await press("Calibrate");
  await press("Write the fit");
  await page.getByText("Wrote the fit").waitFor();
  await eventually(() => read("Fit", "B17")).toEqual([["Heston-TERM"]]);
  const summary = FIT(await read("Fit", "A17#"), sampleChain(), null, null, null, "view=summary");
  const share = Math.floor(100 * cellOf(summary, "insideSpread"));
  expect(await view.locator(".headline").textContent()).toContain(`Inside the spread${share}%`);

  await show("Models");
  await view.getByLabel("Form of Heston").selectOption("Term");
  await view.getByLabel("pace@30", { exact: true }).fill("2");
  await press("Fit to quotes");
  expect(await view.getByLabel("Model 1").inputValue()).toMatch(/^Heston-TERM\(v0=.*pace@30=2/);
  await view.getByLabel("Form of Heston").selectOption("Plain");
  expect(await view.getByLabel("Model 1").inputValue()).toMatch(/^Heston\(v0=[^@]*$/);
});
