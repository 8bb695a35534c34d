import { expect, test } from "vitest";
import { FlatCurves, parseModel, readTerms, TclError, valueExotic } from "../../src/index.js";
import { rowsOf } from "../../src/sheet/arguments/argument.js";
import { namesExotic } from "../../src/market/terms/words.js";
import { curvesFrom } from "../../src/sheet/arguments/curves-argument.js";
import { EXOTIC, MARKET, PRICE, SIMULATE } from "../../src/sheet/index.js";
import { expectNear, failureOf } from "../support.js";

const BS = "BS(sigma=0.2)";
/** 1 January 2026 is the serial day 46023. */
const DATED = curvesFrom(MARKET(null, 100, 0.05, 0, "date=2026-01-01"));
const read = (terms) => readTerms(rowsOf(terms), DATED);
const CLIQUET = "product=cliquet; maturity=2";
const ASIAN = "product=asian; type=call; maturity=1; dates=4";

test.each([
  ["4", [0.5, 1, 1.5, 2]],
  ["0.5", [0.5]],
  ["0,5", [0.5]],
  ["1,2", [1, 2]],
  ["0.5,1,2", [0.5, 1, 2]],
  ["0,5 1,5 2", [0.5, 1.5, 2]],
  ["0,5; 1,5; 2", [0.5, 1.5, 2]],
  ["2Y, 6M,1Y", [0.5, 1, 2]],
  ["2026-03-15,2027-01-01", [0.2, 1]],
  ["15 Mar 2026, Jan 1, 2027", [0.2, 1]],
  ["46096, 46388", [0.2, 1]],
  ["46388", [1]],
])("dates=%s", (dates, times) =>
  expect(read(`${CLIQUET}; dates=${dates}`)[0]).toMatchObject({ dates: times }),
);

test("text, a block and a table give the same contract", () => {
  const contract = {
    product: "barrier",
    type: "put",
    strike: 99.5,
    maturity: 1,
    dates: [0.5, 1],
    barrier: 80,
    kind: "down-out",
  };
  const names = ["Product", "barrier", "Type", "strike", "expiry", "dates", "kind"];
  const values = ["Barrier", 80, "P", 99.5, 46388, 2, "Down-and-Out"];
  const text = "product=barrier, type=put, strike=99,5, maturity=1Y, dates=6M, 1Y, barrier=80, kind=down out";
  for (const terms of [
    text,
    names.map((name, i) => [name, values[i]]),
    [
      [...names, "name"],
      [...values, "A"],
    ],
  ])
    expect(read(terms)).toEqual([contract]);
});

test.each([
  ["type=call; strike=100; maturity=1", /product: it is missing/],
  ["product=asain; maturity=1", /product: .*Did you mean asian/],
  ["product=bermudan; type=put; maturity=1; dates=4", /strike: it is missing/],
  [`${ASIAN}; strik=100`, /"strik". Did you mean strike/],
  [`${ASIAN}; rebate=1`, /rebate: .*belongs to barrier/],
  [`${ASIAN}; strike=0`, /strike: .*above 0/],
  [`${ASIAN}; strike=95%`, /strike: .*percent/],
  [`${ASIAN}; fixed=3`, /averageSoFar: it is missing/],
  [`${ASIAN}; averageSoFar=99`, /fixed: it is missing/],
  [`${ASIAN}; dates=5`, /dates: .*twice/],
  [`${CLIQUET}; dates=4; localFloor=5%; localCap=1%`, /localFloor: .*above localCap/],
  [`${CLIQUET}; dates=1, 3`, /dates: .*after the maturity/],
  [`${CLIQUET}; dates=1,5`, /dates: .*two ways/],
  [`${CLIQUET}; dates=1,000`, /dates: .*two ways/],
  [`${CLIQUET}; dates=3M`, /dates: .*one date or/],
  [`${CLIQUET}; dates=continuous`, /dates: only a barrier/],
  [`${CLIQUET}; dates=10000`, /dates: .*limit/],
])("%s is refused", (terms, message) => expect(failureOf(() => read(terms)).message).toMatch(message));

test("a floor of 0 is one, unless the table's blanks arrive as 0 too", () => {
  const table = (blank, floor) => [
    ["product", "strike", "maturity", "dates", "localFloor"],
    ["cliquet", blank, 1, 2, floor],
  ];
  expect(read(table(null, 0))[0]).toHaveProperty("localFloor", 0);
  expect(read(table(0, "0"))[0]).toHaveProperty("localFloor", 0);
  expect(read(table(0, "none"))[0]).not.toHaveProperty("localFloor");
  expect(read(table(0, 0))[0]).toHaveProperty("message", expect.stringMatching(/row 2, localFloor: .*'0/));
});

test("a table's results line up with its rows, and a bad row spoils only its own", () => {
  const table = [
    ["product", "type", "strike", "maturity", "rebate"],
    ["european", "put", 95, 1, 0],
    [0, 0, 0, 0, 0],
    ["european", "put", 95, 1, 2],
  ];
  const [[good], [blank], [bad]] = EXOTIC(BS, 100, table, 0.05);
  expectNear(good, PRICE(BS, 100, 95, 1, 0.05, 0, "put")[0][0], 1e-9);
  expect(blank).toBe("");
  expect(bad).toBeInstanceOf(TclError);
});

test("the library checks its contracts as a sheet does", () => {
  const contract = { product: "cliquet", maturity: 1, dates: [1, 0.5] } as const;
  expect(() => valueExotic(parseModel(BS), new FlatCurves(100, 0, 0), contract)).toThrow(
    /dates: .*out of order/,
  );
});

test("only Americans and exotics make a call slow", () => {
  expect(
    [[["put"], ["American Put"]], [[1, "put", "A"]], [["asset put", 1, null]], undefined].map(namesExotic),
  ).toEqual([true, true, false, false]);
});

test("SIMULATE takes times in any order, and its prices average to the forward", () => {
  const paths = SIMULATE(BS, 100, [["1Y"], [0], [0.5]], 4000, 0.05);
  expect(paths.map(([late, now, early]) => [now, early, late])).toEqual(
    SIMULATE(BS, 100, [[0, 0.5, 1]], 4000, 0.05),
  );
  expect(paths[0][1]).toBe(100);
  // Four standard errors are 4·21.2/√4000.
  expectNear(paths.reduce((sum, [late]) => sum + Number(late), 0) / 4000, 100 * Math.exp(0.05), 1.35);
  expect(SIMULATE(BS, 100, 1, 1, 0.05, 0, "seed=7")).not.toEqual(SIMULATE(BS, 100, 1, 1, 0.05));
  expectNear(SIMULATE(BS, 100, 1, 1, 0, 0, "show=volatility")[0][0], 0.2, 1e-6);
});
