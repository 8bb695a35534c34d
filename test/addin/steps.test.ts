import { expect, test } from "vitest";
import { outcomeOf } from "../../functions/workers/engine/outcome.js";
import { workReportingTo } from "../../functions/workers/engine/work.js";
import { unpack } from "../../functions/workers/packing.js";
import { runInSteps } from "../../functions/workers/steps.js";
import * as sheet from "../../src/sheet/index.js";
import { expectNear } from "../support.js";

const work = workReportingTo(() => {});
const [HESTON, MARKET] = [sheet.MODEL("Heston"), sheet.MARKET(null, 100, 0.05)];
const HEADER = ["type", "strike", "maturity", "quantity"];
const AMERICANS = [
  HEADER,
  ...[0.1, 0.2, 0.3, 0.4].map((maturity, i) => ["american put", 95 + i, maturity, 1 - 2 * i]),
  ["call", 100, 0.3, 2],
];

async function inSteps(name, ...args) {
  const parts = [];
  const run = (step, stepArgs) => {
    parts.push(stepArgs[0]);
    return outcomeOf(() => work[step](...stepArgs));
  };
  return { parts, rows: (await runInSteps(run, name, args)).slices.flatMap(unpack) };
}

test.each([
  ["PORTFOLIO", [[...AMERICANS, ["put", -1, 1, 1]], "delta, vega"]],
  ["SCENARIO", [AMERICANS, [["spot", -0.05, 0, 0.05]], [["vol", -0.5, 0, 0.02]]]],
])("a slow %s is run in parts, which add up to the whole", async (name, args) => {
  const { parts, rows } = await inSteps(name, HESTON, MARKET, ...args);
  expect(parts).toEqual(["offered", 0, 1, 2, 3]);
  sheet[name](HESTON, MARKET, ...args).forEach((row, i) =>
    row.forEach((cell, j) => {
      if (typeof cell === "number") expectNear(rows[i][j], cell, cell === 0 ? 0 : 1e-11);
      else if (typeof cell === "string") expect(rows[i][j]).toBe(cell);
      else expect(rows[i][j]).toEqual({ code: cell.code, message: expect.stringMatching(/^positions: row/) });
    }),
  );
});

test("a quick book is answered at the first asking", async () => {
  const { parts, rows } = await inSteps("PORTFOLIO", "BS(sigma=0.2)", 100, [HEADER, ["call", 100, 1, 1]]);
  expect(parts).toEqual(["offered"]);
  expectNear(rows[1][1], 7.965567, 1e-6);
});
