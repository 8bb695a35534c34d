// The sheets that show a book's risk, against Black and Scholes' formulas.

import { expect, test } from "vitest";
import { attempt, TclError } from "../../src/common/errors.js";
import { normalCdf, normalDensity } from "../../src/math/special/normal.js";
import * as sheet from "../../src/sheet/index.js";
import { vegaLadder } from "../../taskpane/shared/writing/book-greeks.js";
import { HISTORICAL_VAR } from "../../taskpane/views/examples/historical-var.js";
import { PNL_EXPLAINED } from "../../taskpane/views/examples/pnl-explained.js";
import { EXAMPLES } from "../../taskpane/views/examples/worked-sheets.js";
import { parseReference } from "../../taskpane/workbook/areas.js";
import { CellError } from "../../taskpane/workbook/cell-error.js";
import { Layout } from "../../taskpane/workbook/layout.js";
import { MemoryWorkbook } from "../../taskpane/workbook/memory/memory-workbook.js";

async function inserted(example) {
  const workbook = new MemoryWorkbook(async (name, args) => {
    const result = attempt(() => sheet[name.replace("TCL.", "")](...args));
    if (result instanceof TclError) throw new CellError(result.code, result.message);
    return result;
  });
  const read = async (reference) => (await workbook.read(reference, "Sheet1")).rows;
  const errors = async () => (await read("A:Z")).flat().filter((cell) => cell instanceof Error);
  /** Waits for the sheet to calculate, which must leave no error. */
  async function write(address, rows) {
    await workbook.write(parseReference(address, "Sheet1").area, rows);
    await expect.poll(errors, { timeout: 20_000 }).toEqual([]);
  }
  const layout = new Layout();
  example.fill(layout);
  await write("A1", layout.entries);
  return { read, write };
}

/** It takes the place of the six rows of Heston's block. */
const flatModel = (sigma) => [["model", "BS"], ["sigma", sigma], ...Array(4).fill(["", ""])];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const sum = (values) => values.reduce((total, value) => total + value, 0);

const DIVIDEND = 0.016;
const TODAY = { spot: 100, sigma: 0.2, rate: 0.045, days: 0 };

/** `sign` is 1 for a call, and -1 for a put. */
function blackScholes({ spot, sigma, rate, days }, sign, strike, maturity) {
  const years = maturity - days / 365;
  const [deviation, carry] = [sigma * Math.sqrt(years), Math.exp(-DIVIDEND * years)];
  const d1 = (Math.log(spot / strike) + (rate - DIVIDEND) * years) / deviation + deviation / 2;
  const delta = sign * carry * normalCdf(sign * d1);
  const owed = sign * strike * Math.exp(-rate * years) * normalCdf(sign * (d1 - deviation));
  const vega = spot * carry * normalDensity(d1) * Math.sqrt(years);
  return {
    price: spot * delta - owed,
    delta,
    gamma: (carry * normalDensity(d1)) / (spot * deviation),
    vega,
    theta: DIVIDEND * spot * delta - rate * owed - (vega * sigma) / (2 * years),
  };
}

function worth(market, [long, short] = [0.5, 0.25]) {
  const price = (...terms: [number, number, number]) => blackScholes(market, ...terms).price;
  return 300 * market.spot + 500 * (price(-1, 95, long) - price(-1, 80, long)) - 400 * price(1, 110, short);
}

test.each([
  [[23, 51, 86, 177, 359, 723], "1M 3M 6M 1Y 2Y"],
  [[1, 30, 3650], "1W 1M 3M 6M 1Y 2Y"],
  [[4, 11, 39], "1W 1M"],
  [[80, 100], ""],
])("expiries at days %j have the ladder '%s'", (days, tenors) => {
  const ladder = vegaLadder(days.map((day) => day / 365));
  expect(ladder.join(" ").replaceAll("vega@", "")).toBe(tenors);
});

test("a book's Greeks are for one vol point and one day, and its ladder splits the vega", async () => {
  const { read, write } = await inserted(EXAMPLES.find(({ title }) => title === "Book and P&L"));
  await write("A3", flatModel(0.2));
  await write("I8", [["9M"]]);
  const [names, , , , call] = await read("L4#");
  const { price, delta, gamma, vega, theta } = blackScholes(TODAY, 1, 110, 0.75);
  const held = (perUnit) => expect.closeTo(-400 * perUnit, 2);
  expect(Object.fromEntries(names.map((name, n) => [name, call[n]]))).toMatchObject({
    value: held(price),
    delta: held(delta),
    bsdelta: held(delta),
    bsgamma: held(gamma),
    "vega@all": held(vega / 100),
    theta: held(theta / 365),
    "vega@3M": held(0),
    "vega@6M": held(vega / 200),
    "vega@1Y": held(vega / 200),
  });
});

test.each(["moneyness", "strike"])(
  "with sticky=%s, the day's P&L is explained move by move",
  async (sticky) => {
    const { read, write } = await inserted(PNL_EXPLAINED);
    await write("B4", [[sticky]]);
    const [, first, ...rest] = (await read("A6#")).at(-1);
    expect(await read("B3")).toEqual([near([sum(rest.slice(0, -1))], 8)]);
    expect(rest.at(-1)).toBeLessThan(first);

    await write("G20", flatModel(0.2));
    await write("L20", flatModel(0.21));
    let market = TODAY;
    const values = [{}, { days: 1 }, { spot: 98 }, { rate: 0.0445 }, { sigma: 0.21 }].map((move) =>
      worth((market = { ...market, ...move }), [184 / 365, 93 / 365]),
    );
    const steps = values.slice(1).map((value, n) => value - values[n]);
    expect((await read("A6#")).at(-1)).toEqual(["total", ...near([values[0], ...steps, 0, values[4]], 4)]);
  },
);

test("the VaR and the shortfall are the tail of the book's revaluations", async () => {
  const { read, write } = await inserted(HISTORICAL_VAR);
  await write("A3", flatModel(0.2));
  const changes = ((await read("M5:N504")) as number[][]).map(
    ([move, vol]) => worth({ ...TODAY, spot: 100 * (1 + move), sigma: 0.2 + vol }) - worth(TODAY),
  );
  expect((await read("O5#")).flat()).toEqual(near(changes, 4));
  const losses = changes.map((change) => -change).sort((a, b) => b - a);
  for (const [confidence, days] of [
    [0.99, 5],
    [0.975, 12],
    [0.9, 50],
  ]) {
    await write("G4", [[confidence]]);
    const tail = losses.slice(0, days);
    expect((await read("G5:G8")).flat()).toEqual(near([days, tail.at(-1), sum(tail) / days, tail[0]], 4));
  }

  await write("G4", [[0.99]]);
  await write("L205", Array(300).fill(["", "", ""]));
  const [, second] = changes.slice(0, 200).sort((a, b) => a - b);
  expect((await read("G5:G6")).flat()).toEqual(near([2, -second], 4));
});

test("the history is called synthetic, and moves as a share index does", async () => {
  const { read } = await inserted(HISTORICAL_VAR);
  expect((await read("L3"))[0][0]).toMatch(/^Synthetic/);
  const moves = await read("M5:N504");
  const moment = (a, b) => sum(moves.map((day: number[]) => day[a] * day[b])) / moves.length;
  expect(Math.sqrt(252 * moment(0, 0))).toBeCloseTo(0.18, 1);
  expect(moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1))).toBeCloseTo(-0.75, 1);
});
