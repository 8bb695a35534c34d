// The pane's entry point in Excel.

import { render } from "preact";
import { calculator } from "../functions/shared.js";
import { createPane } from "./shell/pane.js";
import { followTheme } from "./ui/theme.js";
import { excelWorkbook } from "./workbook/excel/excel-workbook.js";

void Office.onReady(async () => {
  followTheme(() => Office.context.officeTheme?.bodyBackgroundColor);
  const { Pane } = await createPane(excelWorkbook, calculator);
  render(<Pane />, document.body);
});
