// Opens the built demo in a browser.

import { createRequire } from "node:module";
import { expect } from "vitest";
import { serveBuild } from "../addin/server.js";

const AXE = createRequire(import.meta.url).resolve("axe-core/axe.min.js");

/** Under 800 px the pane has the whole width, and the sheet is below it. */
export async function openDemo(
  browser,
  { width = 1200, height = 800, colorScheme = "light", forcedColors = "none" } = {},
) {
  const server = await serveBuild();
  const origin = `http://127.0.0.1:${server.address().port}`;
  const context = await browser.newContext({ viewport: { width, height }, colorScheme, forcedColors });
  const page = await context.newPage();
  page.setDefaultTimeout(30_000);

  const consoleErrors = [];
  const requests = [];
  page.on("console", (message) => message.type() === "error" && consoleErrors.push(message.text()));
  page.on("pageerror", (error) => consoleErrors.push(String(error)));
  context.on("request", (request) =>
    requests.push(`${request.method()} ${request.url().replace(origin, "")}`),
  );

  await page.goto(origin);
  await page.getByRole("tablist", { name: "Views" }).waitFor();
  return {
    page,
    consoleErrors,
    requests,
    async close() {
      await context.close();
      server.close();
    },
  };
}

/** axe finds nothing serious or critical. The demo's sheet is slow to check, so it is left to a test of its own. */
export async function expectAccessible(page, within = ".pane") {
  if (!(await page.evaluate("'axe' in window"))) await page.addScriptTag({ path: AXE });
  const violations = await page.evaluate(async (selector) => {
    // axe measures the colours that were written, not those that the system forces.
    const rules = { "color-contrast": { enabled: !matchMedia("(forced-colors: active)").matches } };
    return (await axe.run(selector, { resultTypes: ["violations"], rules })).violations;
  }, within);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
