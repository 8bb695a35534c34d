import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";

// The files below do not exist, so they have no types to check.
const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

async function isRefused(filePath, code, rule = "tcl/no-imports-from") {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId }) => ruleId === rule);
}

test.each([
  ["taskpane/views/history/a.tsx", "../calibrate/form.js", true],
  ["taskpane/views/history/b/c/a.ts", "../../../calibrate/quotes/columns.js", true],
  ["taskpane/views/history/a.ts", "./../../../taskpane/views/models/draft.js", true],
  ["taskpane/views/history/a.ts", "../../shell/pane.js", true],
  ["taskpane/shared/results/a.tsx", "../../views/calibrate/calibrate.css", true],
  ["taskpane/ui/charts/a.ts", "../../shared/services.js", true],
  ["taskpane/workbook/memory/a.ts", "../../views/help/metadata.js", true],
  ["functions/workers/engine/a.ts", "../../../taskpane/ui/store.js", true],
  ["src/math/special/deep/a.ts", "../../../models/model.js", true],
  ["src/sheet/functions/fitting/a.ts", "../../../reports/fit-report.js", true],
  ["src/reports/history/a.ts", "../../../functions/workers/call.js", true],
  ["src/instruments/products/a.ts", "../../engines/engine.js", true],
  ["src/engines/induction/a.ts", "../../valuation/value.js", true],
  ["src/valuation/a.ts", "../risk/position.js", true],
  ["src/market/positions/a.ts", "../../sheet/arguments/argument.js", true],
  ["src/a.ts", "../cli/main.js", true],
  ["taskpane/views/history/result/a.ts", "../form.js", false],
  ["taskpane/views/history/a.ts", "../../../src/models/model.js", false],
  ["taskpane/shell/a.ts", "../views/help/help-view.js", false],
  ["src/sheet/arguments/a.ts", "../functions/models.js", false],
])("%s importing %s: refused is %s", async (file, target, expected) => {
  const forms = [
    `import "${target}";`,
    `import type { A } from "${target}";`,
    `export * from "${target}";`,
    `await import("${target}");`,
  ];
  for (const code of forms) expect(await isRefused(file, code), code).toBe(expected);
});

test("a circle of imports is refused, however long, and even of types alone", async () => {
  const importing = (target) =>
    isRefused("src/valuation/moves.ts", `import type { A } from "${target}";`, "tcl/no-circles");
  expect(await importing("./implied-vols.js")).toBe(true);
  expect(await importing("./routing.js")).toBe(false);
});

test("only the models know what a schedule's parameters are called", async () => {
  const code = 'import "../models/schedule/names.js";';
  expect(await isRefused("src/calibration/a.ts", code, "no-restricted-imports")).toBe(true);
  expect(await isRefused("src/models/a.ts", code, "no-restricted-imports")).toBe(false);
});
