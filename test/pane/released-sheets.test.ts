// Workbooks hold the sheets that the released pane wrote, so they must go on calculating.
//
// The fixture is what `liveSheet` gave at commit 7547886 for the sample chain at Quotes!A1. Never edit it.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { attempt, TclError } from "../../src/common/errors.js";
import * as sheet from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { parseReference } from "../../taskpane/workbook/areas.js";
import { CellError } from "../../taskpane/workbook/cell-error.js";
import { MemoryWorkbook } from "../../taskpane/workbook/memory/memory-workbook.js";
import { cellOf } from "../support.js";
import { EXPIRY_DAYS, listedChain, QUOTE_DATE } from "./listed-chain.js";

const SHEETS = JSON.parse(readFileSync(new URL("fixtures/released-sheets.json", import.meta.url), "utf8"));
const POSITION = [2, "put", 95, "3M", 100];

async function calculated(model, quotes) {
  const workbook = new MemoryWorkbook(async (name, args) => {
    const result = attempt(() => sheet[name.replace("TCL.", "")](...args));
    if (result instanceof TclError) throw new CellError(result.code, result.message);
    return result;
  }, "Quotes");
  const write = (name, address, rows) => workbook.write(parseReference(address, name).area, rows);
  const read = async (reference) => (await workbook.read(reference, "Fit")).rows;
  const errors = async () => (await read("A:ZZ")).flat().flatMap((cell) => cell?.code ?? []);
  await write("Quotes", "A1", quotes);
  await workbook.addSheet("Fit");
  await write("Fit", "E35", [POSITION.with(2, 0.95 * quotes[1][quotes[0].indexOf("spot")])]);
  await Promise.all(
    Object.entries(SHEETS[model]).map(([address, entry]) =>
      write("Fit", address, [[String(entry).startsWith("=") ? { formula: entry } : entry]]),
    ),
  );
  await expect.poll(errors, { timeout: 50_000 }).not.toContain("#BUSY!");
  return { read, errors };
}

test.each([
  ["Heston", "the sample", sampleChain(), 4150, [23, 51, 86, 177, 359, 723]],
  ["JH-TERM", "the sample", sampleChain(), 4150, [23, 51, 86, 177, 359, 723]],
  ["Heston", "a dated listed chain", listedChain(), 100, EXPIRY_DAYS],
  ["JH-TERM", "a dated listed chain", listedChain(), 100, EXPIRY_DAYS],
])("the released sheet for %s calculates on %s", async (model, _name, quotes, spot, days) => {
  const { read, errors } = await calculated(model, quotes);
  // A blocked spill is the error #SPILL!.
  expect(await errors()).toEqual([]);

  const block = sheet.CALIBRATE(model, quotes);
  expect(block.map(([name]) => name)).toEqual(expect.arrayContaining(["insideSpread", "verdict"]));
  expect((await read("A17#")).map(([name]) => name)).toEqual(block.map(([name]) => name));
  const [status, ivrmse, count, shownSpot, date] = (await read("B11:B15")).flat();
  expect([status, ivrmse, count]).toEqual(["status", "ivrmse", "quotes"].map((name) => cellOf(block, name)));
  expect([shownSpot, date || undefined]).toEqual([spot, quotes[0][0] === "date" ? QUOTE_DATE : undefined]);

  const [gridDays] = await read("F5#");
  expect(gridDays.map(Math.round)).toEqual(days);
  const years = [gridDays.map((day) => day / 365)];
  expect(await read("F6#")).toEqual(sheet.PRICE(block, sheet.MARKET(quotes), await read("E6#"), years));
  expect((await read("F50#")).flat().map((cell) => typeof cell)).toEqual(Array(54).fill("number"));
});
