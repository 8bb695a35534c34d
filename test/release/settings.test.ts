import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../addin/browser.js";
import { openExcel } from "../addin/excel.js";

/** Workbooks hold records like this, so never edit it. No choice in it is a default. */
const VERSION_1 = {
  version: 1,
  views: {
    calibrate: {
      models: "Bates",
      fixed: "kappa=2",
      loss: "vega",
      options: "starts=3",
      live: false,
      withGrid: false,
      onNewSheet: false,
    },
    history: {
      model: "NIGSV1",
      rate: "3%",
      from: "2005",
      to: "2010-06-30",
      filter: "ukf",
      options: "units=percent",
      live: false,
      withRiskNeutral: false,
      onNewSheet: false,
    },
    models: { model: "VG(sigma=0.17, nu=0.2, theta=-0.14)" },
    "models.market": { spot: "4150", rate: "4.5%", dividend: "1.6%" },
  },
};

test("the pane opens with every choice of a workbook saved by version 1", async () => {
  const browser = await launchBrowser();
  const { page, close } = await openExcel(browser);
  onTestFinished(() => close().then(() => browser.close()));
  await page.evaluate((record) => {
    Office.context.document.settings.set("TCL", record);
    return new Promise((resolve) => Office.context.document.settings.saveAsync(() => resolve()));
  }, VERSION_1);
  await page.reload();

  const view = page.locator(".view:not([hidden])");
  const field = (name) => view.getByRole("textbox", { name, exact: true });
  const menu = (name) => view.getByRole("combobox", { name, exact: true });
  const expectValues = (controls, values) =>
    expect
      .poll(() => Promise.all(controls.map((control) => control.inputValue())), { timeout: 30_000 })
      .toEqual(values);

  await expectValues([menu("Model 1"), menu("Minimise")], ["Bates", "vega"]);
  expect(await view.getByLabel("Form of Bates").inputValue()).toBe("plain");
  await field("Options of TCL.CALIBRATE").fill("starts=4");
  await page.locator("#tab-history").click();
  await expectValues(
    [menu("Model to estimate"), menu("Filter"), ...["Interest rate", "From", "To"].map(field)],
    ["NIGSV1", "ukf", "3%", "2005", "2010-06-30"],
  );
  await field("Interest rate").fill("4%");
  await page.locator("#tab-models").click();
  await expectValues(["sigma", "Spot", "Rate", "Dividend"].map(field), ["0.17", "4150", "4.5%", "1.6%"]);

  // A view saves all that it loaded, so this covers the choices that show only beside a result.
  const { calibrate, history } = VERSION_1.views;
  await expect
    .poll(() => page.evaluate(() => Office.context.document.settings.get("TCL").views))
    .toMatchObject({ calibrate: { ...calibrate, options: "starts=4" }, history: { ...history, rate: "4%" } });
});
