/** The task pane's responsiveness and weight: the production bundle in Chromium, under the stand-in host. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DIST } from "../scripts/dist.js";
import { build, inAddIn, LONGEST_STALL_MS, watchForStalls } from "./browser.js";
import { largeChain } from "./large-inputs.js";
import { figure } from "./measure.js";

const HEAVIEST_LOAD_KB = 450;

function stallDuringFit() {
  // 168 strikes on each of 30 expiries.
  const file = { name: "quotes.csv", mimeType: "text/csv", buffer: Buffer.from(largeChain(5040).join("\n")) };
  return inAddIn(async (page) => {
    await page.setViewportSize({ width: 350, height: 800 });
    await page.locator(".calibrate optgroup").first().waitFor({ state: "attached" });
    await page.evaluate(watchForStalls);
    await page.locator(".calibrate input[type=file]").setInputFiles(file);
    await page.locator(".calibrate b", { hasText: "5,040 usable quotes" }).waitFor();
    await page.locator(".calibrate button", { hasText: /^Calibrate$/ }).click();
    await page.locator(".calibrate button", { hasText: "See the charts" }).click();
    await page.locator(".diagnostics .heat-map").hover();
    const stall = await page.evaluate("longestStall");
    return {
      measured: `${figure(stall)} ms, from opening the file to drawing the charts`,
      target: `under ${LONGEST_STALL_MS} ms`,
      met: stall < LONGEST_STALL_MS,
    };
  });
}

function gzippedLoad() {
  build();
  const page = readFileSync(join(DIST, "taskpane.html"), "utf8");
  const linked = [...page.matchAll(/(?:src|href)="?([^\s">]+)/g)]
    .map(([, name]) => name)
    .filter((name) => !name.startsWith("https:"));
  const workers = readdirSync(DIST).filter((name) => /^worker\.\w+\.js$/.test(name));
  const kilobytes = (names) =>
    names.reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name))).length, 0) / 1000;
  const total = kilobytes(["taskpane.html", ...linked, ...workers]);
  return {
    measured: `${figure(total)} kB, of which the worker is ${figure(kilobytes(workers))} kB`,
    target: `under ${HEAVIEST_LOAD_KB} kB`,
    met: total < HEAVIEST_LOAD_KB,
  };
}

export const PANE = [
  { name: "Pane: longest stall in a 5,000-quote fit", run: stallDuringFit },
  { name: "Pane: gzipped load, office.js aside", run: gzippedLoad },
];
