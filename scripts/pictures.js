// Writes the sample files, then follows the guide in the built demo and takes its pictures.

import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createViteServer } from "vitest/node";
import { GUIDE_FOLDER, guideSteps } from "./guide/steps.js";
import { ROOT } from "./npm.js";

// Node 20 cannot import TypeScript, so Vite loads it.
const vite = await createViteServer({
  root: fileURLToPath(ROOT),
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
  logLevel: "error",
});
const { launchBrowser } = await vite.ssrLoadModule("/test/addin/browser.ts");
const { serveBuild } = await vite.ssrLoadModule("/test/addin/server.ts");
const { parseReference } = await vite.ssrLoadModule("/taskpane/workbook/areas.ts");
const { isoDate } = await vite.ssrLoadModule("/src/common/calendar.ts");
const sample = await vite.ssrLoadModule("/src/sheet/sample.ts");

/** The table starts at A3, as in the demo, so that the guide's addresses serve for both. */
function writeSample(name, label, rows) {
  const lines = [`"${label}"`, "", ...rows.map((row) => row.join(",")), ""];
  writeFileSync(new URL(`samples/${name}`, ROOT), lines.join("\n"));
}

const [header, ...days] = sample.sampleHistory();
writeSample("synthetic-chain.csv", sample.SAMPLE_LABEL, sample.sampleChain());
writeSample("synthetic-history.csv", sample.HISTORY_LABEL, [
  header,
  ...days.map(([day, ...rest]) => [isoDate(day), ...rest]),
]);

const server = await serveBuild();
const browser = await launchBrowser();
// The packaged browser is imported only as it is launched.
await vite.close();
const page = await browser.newPage({ viewport: { width: 960, height: 560 } });
page.setDefaultTimeout(120_000);

const press = (name) => page.locator(".pane").getByRole("button", { name, exact: true }).click();
const pathOf = (name) => fileURLToPath(new URL(name, GUIDE_FOLDER));

function select(address) {
  const { area } = parseReference(address, "Synthetic sample");
  return page.evaluate((cell) => globalThis.demoWorkbook.select(cell), area);
}

async function follow({ typed }) {
  for (const [address, text] of typed) {
    await select(address);
    await page.locator(".formula-bar span").getByText(address, { exact: true }).waitFor();
    await page.locator(".formula-bar input").fill(text);
    await page.keyboard.press("Enter");
  }
}

/** The formula bar with this cell's formula, over some rows of the sheet from column J. */
async function pictureCells(name, address, firstRow, lastRow) {
  await select(address);
  await page.locator("#cursor", { hasText: /\d/ }).waitFor();
  await page.locator(".cells").blur();
  const corner = await page.locator(".letters").getByText("J", { exact: true }).elementHandle();
  await corner.evaluate((letter, row) => {
    const rowNumbers = letter.parentElement.firstElementChild;
    letter
      .closest(".cells")
      .scrollTo(letter.offsetLeft - rowNumbers.offsetWidth, (row - 1) * letter.offsetHeight);
  }, firstRow);
  const bar = await page.locator(".formula-bar").boundingBox();
  const last = await page.getByRole("rowheader", { name: String(lastRow), exact: true }).boundingBox();
  await page.screenshot({ path: pathOf(name), clip: { ...bar, height: last.y + last.height - bar.y } });
}

try {
  await page.goto(`http://127.0.0.1:${server.address().port}`);
  await page.locator("#view-diagnostics .chart").first().waitFor();
  await select("A3");
  await page.getByRole("tab", { name: "Calibrate" }).click();
  await press("Use selection");
  await page.getByText("142 usable quotes at 6 expiries").waitFor();
  await press("Calibrate");
  await press("See the charts");
  await page.locator("#view-diagnostics .chart").first().waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: pathOf("pane.png") });

  // This leaves the sheet six columns, which is as wide as the guide's tables.
  await page.setViewportSize({ width: 889, height: 900 });
  const [price, grid, ...rest] = guideSteps();
  for (const step of [price, grid]) await follow(step);
  await pictureCells("start-grid.png", "K12", 2, 15);
  for (const step of rest) await follow(step);
  await pictureCells("start-risk.png", "N28", 16, 34);
} finally {
  await browser.close();
  server.close();
}
