// The demo's entry point: the pane over a workbook in memory, with nothing of Office's.

import { render } from "preact";
import { calculator } from "../../functions/workers/page-calculator.js";
import { SAMPLE_LABEL, sampleChain } from "../../src/sheet/sample.js";
import { createPane } from "../shell/pane.js";
import { followTheme } from "../ui/theme.js";
import { loadFunctions } from "../views/help/metadata.js";
import { cellAt } from "../workbook/areas.js";
import { tableFormats } from "../workbook/formats.js";
import { callsTo } from "../workbook/memory/calls.js";
import { MemoryWorkbook } from "../workbook/memory/memory-workbook.js";
import { Sheet } from "./sheet.js";
import "./demo.css";

const SHEET = "Synthetic sample";

async function openDemo(): Promise<void> {
  const names = (await loadFunctions()).map(({ name }) => name);
  const workbook = new MemoryWorkbook(callsTo(calculator, names), SHEET);
  // For the tests, and for anyone curious with a console.
  Object.assign(window, { demoWorkbook: workbook });

  const rows = sampleChain() as (number | string)[][];
  const area = { ...cellAt(SHEET, 2, 0), height: rows.length, width: rows[0].length };
  await workbook.write(cellAt(SHEET, 0, 0), [[SAMPLE_LABEL]]);
  await workbook.write(area, rows);
  await workbook.format(area, tableFormats(rows));
  workbook.select(cellAt(SHEET, area.row, area.width + 1));

  const { Pane, fitting } = await createPane(workbook, calculator);
  render(
    <div class="demo">
      <Pane />
      <Sheet workbook={workbook} />
    </div>,
    document.body,
  );
  await fitting.start({ area, rows });
}

followTheme();
void openDemo();
