/** The task pane's responsiveness and weight: the production bundle in Chromium, under the stand-in host. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { IMPLIEDVOL } from "tcl-excel/sheet";
import { createViteServer } from "vitest/node";
import { DIST } from "../scripts/dist.js";
import { npm, ROOT } from "../scripts/npm.js";
import { figure } from "./measure.js";

const LONGEST_STALL_MS = 100;
const HEAVIEST_LOAD_KB = 300;

let isBuilt = false;

function build() {
  if (!isBuilt) npm("exec --no --silent -- webpack --stats none");
  isBuilt = true;
}

/** The tests' helpers are TypeScript, which Node 20 cannot import by itself. */
async function testHelpers(...paths) {
  const vite = await createViteServer({
    root: fileURLToPath(ROOT),
    configFile: false,
    logLevel: "error",
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  const modules = await Promise.all(paths.map((path) => vite.ssrLoadModule(path)));
  await vite.close();
  return Object.assign({}, ...modules);
}

/** 20 expiries of 250 strikes, from a model with jumps, so that Heston has to work for its fit. */
function fiveThousandQuotes() {
  const model = "Bates(v0=0.03, kappa=2, theta=0.05, sigma=0.6, rho=-0.7, lambda=0.3, muJ=-0.1, sigmaJ=0.15)";
  const strikes = Array.from({ length: 250 }, (_, i) => [3200 + 6 * i]);
  const maturities = Array.from({ length: 20 }, (_, i) => (i + 1) / 10);
  const lines = IMPLIEDVOL(model, 4000, strikes, [maturities]).flatMap((vols, i) =>
    vols.map((vol, j) => [maturities[j], strikes[i], 4000, vol]),
  );
  return ["maturity,strike,forward,iv", ...lines].join("\n");
}

/** Runs in the page. The longest gap between the ticks of a fast timer is the longest that a click could wait. */
function watchForStalls() {
  let last = performance.now();
  globalThis.longestStall = 0;
  setInterval(() => {
    globalThis.longestStall = Math.max(globalThis.longestStall, performance.now() - last);
    last = performance.now();
  }, 4);
}

async function stallDuringFit() {
  build();
  const { launchBrowser, openExcel } = await testHelpers("/test/addin/browser.ts", "/test/addin/excel.ts");
  const file = { name: "quotes.csv", mimeType: "text/csv", buffer: Buffer.from(fiveThousandQuotes()) };
  const browser = await launchBrowser();
  const { page, close } = await openExcel(browser);
  try {
    await page.setViewportSize({ width: 350, height: 800 });
    await page.locator(".calibrate optgroup").first().waitFor({ state: "attached" });
    await page.evaluate(watchForStalls);
    await page.locator(".calibrate input[type=file]").setInputFiles(file);
    await page.locator(".calibrate b", { hasText: "5,000 usable quotes" }).waitFor();
    await page.locator(".calibrate button", { hasText: /^Calibrate$/ }).click();
    await page.locator(".calibrate button", { hasText: "See the charts" }).click();
    await page.locator(".diagnostics .heat-map").hover();
    const stall = await page.evaluate("longestStall");
    return {
      measured: `${figure(stall)} ms, from opening the file to drawing the charts`,
      target: `under ${LONGEST_STALL_MS} ms`,
      met: stall < LONGEST_STALL_MS,
    };
  } finally {
    await close();
    await browser.close();
  }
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
