// Drives the Calibrate and Diagnostics views of the demo, as a user would.

import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { PRICE } from "../../src/sheet/index.js";
import { launchBrowser } from "../addin/browser.js";
import { openDemo } from "./harness.js";

export const TRUE_MODEL = "Heston(v0=0.04, kappa=1.5, theta=0.05, sigma=0.5, rho=-0.7)";
export const STRIKES = [85, 90, 95, 100, 105, 110, 115];

export const priceOf = (strike, years, type, model = TRUE_MODEL) =>
  PRICE(model, 100, strike, years, 0.03, 0.01, type)[0][0] as number;

/** Gives a way to open the demo on a view, once its own fit is done. The test fails on any console error. */
export function demoOpener() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  return async (tab, appearance = {}) => {
    const { page, close, consoleErrors } = await openDemo(browser, { width: 320, ...appearance });
    onTestFinished(async () => {
      await close();
      expect(consoleErrors).toEqual([]);
    });
    await page.locator(".diagnostics .headline").waitFor();
    const show = (name) => page.getByRole("tab", { name }).click();
    await show(tab);
    const view = page.locator(".view:not([hidden])");
    return {
      page,
      view,
      show,
      press: (name) => view.getByRole("button", { name, exact: true }).press("Enter"),
      async choose(name, form = "Plain") {
        await view.getByLabel("Model 1").selectOption(name);
        await view.getByLabel(`Form of ${name}`).selectOption(form);
      },
      unfold: (text) => view.locator("summary", { hasText: text }).press("Enter"),
      sees: (text) => view.getByText(text).first().waitFor(),
      openFile: (name, text) =>
        view
          .locator("input[type=file]")
          .first()
          .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) }),
      select: (sheet, row, column) =>
        page.evaluate((area) => demoWorkbook.select(area), { sheet, row, column, height: 1, width: 1 }),
      formulaAt: (sheet, row, column) =>
        page.evaluate((area) => demoWorkbook.grid.formulaFilling(area)?.formula, {
          sheet,
          row,
          column,
          height: 1,
          width: 1,
        }),
      read: (sheet, reference) =>
        page.evaluate(async (where) => (await demoWorkbook.read(...where)).rows, [reference, sheet]),
      write: (sheet, row, column, rows) =>
        page.evaluate(
          async ([area, rows]) => {
            if (!demoWorkbook.grid.sheetNames.includes(area.sheet)) await demoWorkbook.addSheet(area.sheet);
            await demoWorkbook.write(area, rows);
          },
          [{ sheet, row, column, height: rows.length, width: rows[0].length }, rows],
        ),
    };
  };
}

/** The texts of a table's cells, row by row. */
export const textsOf = (table) =>
  table.evaluate(({ rows }) =>
    [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent.trim())),
  );
