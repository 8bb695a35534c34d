// Follows the guide in the demo's workbook, from the sample file that it tells the reader to open.

import { readFileSync } from "node:fs";
import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { guideSteps } from "../../scripts/guide/steps.js";
import { isoDate } from "../../src/common/calendar.js";
import * as TCL from "../../src/sheet/index.js";
import { HISTORY_LABEL, SAMPLE_LABEL, sampleChain, sampleHistory } from "../../src/sheet/sample.js";
import { typedEntry } from "../../taskpane/demo/cell-text.js";
import { parseReference } from "../../taskpane/workbook/areas.js";
import { MemoryWorkbook } from "../../taskpane/workbook/memory/memory-workbook.js";
import { DEFAULT_CHOICES } from "../../taskpane/views/history/form.js";
import { notesOf } from "../support.js";

const at = (address) => parseReference(address, "Sheet1").area;

/** A sample file's cells, as a spreadsheet opens them. */
const opened = (name) =>
  readFileSync(new URL(`../../samples/${name}`, import.meta.url), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => (line.startsWith('"') ? [line.slice(1, -1)] : line.split(",").map(typedEntry)));

test("the sample files are the product's samples, as `npm run pictures` writes them", () => {
  expect(opened("synthetic-chain.csv")).toEqual([[SAMPLE_LABEL], [""], ...sampleChain()]);
  const [header, ...days] = sampleHistory();
  const dated = days.map(([day, ...rest]) => [isoDate(day), ...rest]);
  expect(opened("synthetic-history.csv")).toEqual([[HISTORY_LABEL], [""], header, ...dated]);
});

test("each step shows what the guide says, to the digits that it gives", async () => {
  const workbook = new MemoryWorkbook(async (name, args) => TCL[name.replace("TCL.", "")](...args));
  await workbook.write(at("A1"), opened("synthetic-chain.csv"));
  const steps = guideSteps();
  expect(steps).toHaveLength(5);
  for (const { title, typed, seen } of steps) {
    for (const [address, text] of typed) await workbook.write(at(address), [[typedEntry(text)]]);
    await settle();
    expect(seen.length, title).toBeGreaterThan(1);
    for (const [address, text] of seen) {
      const digits = text.split(".")[1]?.length ?? 0;
      const expected = Number.isNaN(Number(text)) ? text : expect.closeTo(Number(text), digits);
      expect(workbook.grid.valueOf(at(address)), `${title}, ${address}`).toEqual(expected);
    }
  }

  await workbook.write(at("P3"), [[{ formula: '=TCL.CALIBRATE("BS-TERM", A3:H145)' }]]);
  await settle();
  expect(workbook.grid.valueOf(at("N28"))).toBeCloseTo(61, 0);
});

test("the sample chain's paces are named for whole days", () => {
  const paces = TCL.CALIBRATE("BS-TERM", sampleChain()).flatMap(
    ([name]) => /^pace@(.*)/.exec(String(name))?.[1] ?? [],
  );
  expect(paces).toEqual(["23", "51", "86", "177", "359", "723"]);
});

// The guide leaves the rate blank, and the History example gives 4.5%.
test.each([null, 0.045])("a first estimate, at a rate of %s, warns of nothing", (rate) => {
  const block = TCL.ESTIMATE(DEFAULT_CHOICES.model, sampleHistory(), rate);
  expect([...notesOf(block), ...notesOf(TCL.PREMIA(block))].join(" ")).not.toContain("Warning");
});
