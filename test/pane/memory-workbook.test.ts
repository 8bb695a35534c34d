import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { attempt, TclError } from "../../src/common/errors.js";
import * as sheet from "../../src/sheet/index.js";
import { parseReference } from "../../taskpane/workbook/areas.js";
import { CellError } from "../../taskpane/workbook/cell-error.js";
import { MemoryWorkbook } from "../../taskpane/workbook/memory/memory-workbook.js";
import { textLiteral } from "../../taskpane/workbook/references.js";

const at = (address) => parseReference(address, "Sheet1").area;

function openWorkbook() {
  const workbook = new MemoryWorkbook(async (name, args) => {
    const result = attempt(() => sheet[name.replace("TCL.", "")](...args));
    if (result instanceof TclError) throw new CellError(result.code, result.message);
    return result;
  });
  return {
    workbook,
    /** Types each entry in its cell, and waits for the results. */
    async enter(cells) {
      for (const [address, entry] of Object.entries(cells))
        await workbook.write(at(address), [[String(entry).startsWith("=") ? { formula: entry } : entry]]);
      await settle();
    },
    shown: async (reference) =>
      (await workbook.read(reference, "Sheet1")).rows.map((row) => row.map((cell) => cell?.code ?? cell)),
  };
}

const LONG_TEXT = 'a "b", '.repeat(60);

test.each([
  ["=1+2*3^2", 19],
  ["=-2^2", 4],
  ["=2^3^2", 64],
  ["=8/4/2-1-1", -1],
  ["=(1+2)*50%", 1.5],
  ["=1.5e2+Z9", 150],
  ['="v0="&1+1', "v0=2"],
  [`=${textLiteral(LONG_TEXT)}`, LONG_TEXT],
  ["=1/0", "#DIV/0!"],
  ['="a"+1', "#VALUE!"],
  ["=1+", "#NAME?"],
  ['=INDEX({1, "a"; -0.5, +4}, 2, 1)', -0.5],
  ['=INDEX({1, "a"; -0.5, +4}, 1, 2)', "a"],
  ["={1, 2; 3}", "#VALUE!"],
  ["={5%}", "#NAME?"],
  ["={B1}", "#NAME?"],
  ["={1, 2", "#NAME?"],
  ["=1+1<=2", true],
  ['="a"<>"A"', false],
  ['="7"=7', false],
  ['=9<"1"', true],
  ['=Z9=""', true],
  ['=IF(1>2, 1/0, "no")', "no"],
  ["=IF(1/0=1, 1, 2)", "#DIV/0!"],
  ['=IFERROR(ABS("a"), 5)', 5],
  ["=ERROR.TYPE(1)", "#N/A"],
  ["=DATE(2000, 1, 1)", 36_526],
  ["=INDEX(Y1:Z2, 3, 1)", "#REF!"],
  ["=INDEX(ABS(0-SEQUENCE(2, 3)), 2, 1)", 4],
  ["=INDEX(TRANSPOSE(SEQUENCE(2, 3)), 3, 1)", 3],
  ["=VLOOKUP(3, SEQUENCE(3, 2), 2, 0)", 4],
  ["=VLOOKUP(2, SEQUENCE(3, 2), 2, 0)", "#N/A"],
  ["=FILTER(SEQUENCE(3, 1), (SEQUENCE(3, 1)>1)*(SEQUENCE(3, 1)<3))", 2],
  ["=FILTER(SEQUENCE(3, 1), SEQUENCE(3, 1)>3)", "#CALC!"],
  ["=COUNTA(IF(1>2, SEQUENCE(3, 1), 1))+COUNTA(Y1:Z2)", 1],
  ["=ROUND(-2.5, 0)&ROUND(1276, -INT(LOG10(1276)))", "-31000"],
  ['=SMALL({10, "a", -2, 9}, 2)', 9],
  ['=SMALL({10, "a", -2, 9}, 4)', "#NUM!"],
  ["=SMALL(1/{1, 0}, 1)", "#DIV/0!"],
  ["=AVERAGE(SMALL({10, -2, 9}, SEQUENCE(2, 1)))", 3.5],
  ["=AVERAGE(Y1:Z2)", "#DIV/0!"],
  ["=TRIMRANGE(Y1:Z9, 2, 2)", "#REF!"],
  ["=EXP(1000)", "#NUM!"],
  ["=Nowhere!A1", "#NAME?"],
  ["=B1#", "#REF!"],
  ["=A1+1", "#REF!"],
])("formula %# gives what Excel would, or an error", async (formula, expected) => {
  const { enter, shown } = openWorkbook();
  await enter({ A1: formula });
  expect(await shown("A1")).toEqual([[expected]]);
});

test("nested calls, spills and omitted arguments follow their inputs", async () => {
  const { enter, shown } = openWorkbook();
  await enter({
    D2: '=TCL.PRICE(TCL.MODEL(A1#, "sigma", B2*2), 100, C2:C3, D1:E1, 4.5%, , "put")',
    ...{ A1: '=TCL.MODEL("BS", "sigma", A5)', A5: 0.1, C2: 90, C3: 110, D1: 0.5, E1: 1 },
  });
  const prices = (sigma) =>
    sheet.PRICE(`BS(sigma=${sigma})`, 100, [[90], [110]], [[0.5, 1]], 0.045, 0, "put");
  expect(await shown("D2#")).toEqual(prices(0.2));
  await enter({ A5: 0.15 });
  expect(await shown("D2#")).toEqual(prices(0.3));
});

test("a spill is blocked by a filled cell, returns when it is cleared, and goes with its formula", async () => {
  const { workbook, enter, shown } = openWorkbook();
  await enter({ A1: '=TCL.MODEL("BS", "sigma", 0.3)', D1: "=B2" });
  expect(await workbook.isEmpty(at("B2"))).toBe(false);
  await enter({ A2: "in the way" });
  expect(await shown("A1:D1")).toEqual([["#SPILL!", null, null, 0]]);
  await enter({ A2: "" });
  expect(await shown("A1:D1")).toEqual([["model", "BS", null, 0.3]]);
  await enter({ A1: "" });
  expect(await shown("A1:D1")).toEqual([[null, null, null, 0]]);
});

test("a circle of formulas ends in an error, and recovers when it is broken", async () => {
  const { enter, shown } = openWorkbook();
  await enter({ A1: "=B1+1", B1: "=A1+1" });
  expect(await shown("A1:B1")).toEqual([["#REF!", "#REF!"]]);
  await enter({ B1: 5 });
  expect(await shown("A1")).toEqual([[6]]);
});

test("an answer that an edit has overtaken is dropped", async () => {
  const answers = [];
  const workbook = new MemoryWorkbook(
    (_name, [rows]) => new Promise((resolve) => answers.push(() => resolve(rows))),
  );
  await workbook.write(at("A1"), [[1, { formula: "=TCL.ECHO(A1)" }]]);
  await settle();
  await workbook.write(at("A1"), [[2]]);
  await settle();
  for (const answer of answers.reverse()) await settle(answer());
  expect((await workbook.read("B1", "Sheet1")).rows).toEqual([[2]]);
});

test("one cell stands for its table, text stays text, and a spill leads to its formula", async () => {
  const { workbook, enter } = openWorkbook();
  const rows = [
    ["strike", "note"],
    [100, "=1+1"],
    [110, null],
  ];
  await workbook.write(
    at("B3"),
    rows.map((row) => row.map((cell) => cell ?? "")),
  );
  await enter({ A1: "title", F1: '=TCL.MODEL("BS")' });
  for (const address of ["C4", "B:D"]) {
    workbook.select(at(address));
    expect(await workbook.readSelection()).toEqual({ area: at("B3:C5"), rows });
  }
  workbook.select(at("G2"));
  expect((await workbook.selection()).source).toEqual({ formula: '=TCL.MODEL("BS")', cell: at("F1") });
});

test("a long table is found from its last row", async () => {
  const { workbook } = openWorkbook();
  await workbook.write(
    at("A1"),
    Array.from({ length: 20_000 }, (_, row) => [row, "call"]),
  );
  workbook.select(at("B20000"));
  expect((await workbook.readSelection()).area).toEqual(at("A1:B20000"));
});
