// Opens the built add-in in a browser, under the real office.js and the stand-in host.

import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const builtPath = (name) => pathOf(`../../dist/${name}`);
export const builtFunctions = () => JSON.parse(readFileSync(builtPath("functions.json"), "utf8")).functions;

const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const CONTENT_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves dist/, with the packaged office.js in place of the CDN's. `alterWorker` may spoil or withhold the worker. */
async function serveBuild(alterWorker) {
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://127.0.0.1").pathname.slice(1);
    const path = name.startsWith("office/")
      ? pathOf(`../../node_modules/@microsoft/office-js/dist/${name.slice("office/".length)}`)
      : builtPath(name);
    let body = existsSync(path) ? readFileSync(path) : undefined;
    if (name.endsWith(".html")) body = String(body).replace(OFFICE_CDN, "/office/");
    if (name.startsWith("worker.")) body = alterWorker(String(body));
    const type = CONTENT_TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(body ? 200 : 404, { "Content-Type": type, "Cache-Control": "no-store" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

const asRange = (value) =>
  value === undefined || value === null ? null : Array.isArray(value) ? value : [[value]];

/** Arguments as Excel passes them: every value a range, null where left out, and repeats in one list. */
function excelArguments(parameters, values) {
  return parameters.map(({ repeating }, index) =>
    repeating ? values.slice(index).map(asRange) : asRange(values[index]),
  );
}

export async function openExcel(
  browser,
  { alterWorker = (script) => script, functions = builtFunctions() } = {},
) {
  const server = await serveBuild(alterWorker);
  const page = await browser.newPage();
  await page.addInitScript({ path: pathOf("host.js") });
  await page.goto(`http://127.0.0.1:${server.address().port}/taskpane.html`);
  await page.evaluate("host.ready");

  let lastCallId = 0;
  /** Enters formulas, each `[id, ...arguments]`, in one recalculation, and gives their call ids. */
  async function enter(...formulas) {
    const calls = formulas.map(([id, ...values]) => {
      const { parameters, options } = functions.find((entry) => entry.id === id);
      return [++lastCallId, id, excelArguments(parameters, values), "Sheet1!A1", options?.cancelable ? 1 : 0];
    });
    await page.evaluate((json) => host.invoke(JSON.parse(json)), JSON.stringify(calls));
    return calls.map(([callId]) => callId);
  }

  /** For each call, its rows of cells or its `{ code, message }`. */
  async function results(callIds) {
    const collect = (ids) => Promise.all(ids.map((id) => host.results.get(id))).then(JSON.stringify);
    return JSON.parse(await page.evaluate(collect, callIds));
  }

  return {
    page,
    enter,
    results,
    calculate: async (...formulas) => results(await enter(...formulas)),
    cancel: (callId) => page.evaluate((id) => host.cancel(id), callId),
    async close() {
      await page.close();
      server.close();
    },
  };
}
