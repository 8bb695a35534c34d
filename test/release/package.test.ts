import { expect, test } from "vitest";
import { checkInstalled, SOURCES } from "../../scripts/package/check.js";

test("from npm pack, the command and both entries work in an empty folder, with types and no Office tooling", () => {
  expect(checkInstalled(SOURCES.pack)).toContain("tcl-excel");
}, 180_000);
