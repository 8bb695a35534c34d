// The sheet that Write the fit gives, used from one day to the next.

import { expect, test } from "vitest";
import { PRICE } from "../../src/sheet/index.js";
import { cellOf, expectNear } from "../support.js";
import { demoOpener } from "./calibrate-support.js";

const open = demoOpener();
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Synthetic markets. Dates are serial days, and the second day has the most rows and the third the fewest. */
const DAYS = [
  { date: 46_027, spot: 100, sigma: 0.2, expiries: [46_101, 46_192, 46_374] },
  { date: 46_034, spot: 131, sigma: 0.3, expiries: [46_073, 46_101, 46_192, 46_283, 46_374] },
  { date: 46_041, spot: 92, sigma: 0.25, expiries: [46_192, 46_374] },
];
const POSITIONS = [
  [2, "put", 95, 46_192, 100],
  [-3, "call", 120, 46_374, 100],
  [50, "underlying", "", "", ""],
];

const priceOn = ({ date, spot, sigma }, strike, expiry, type) =>
  PRICE(`BS(sigma=${sigma})`, spot, strike, (expiry - date) / 365, 0.03, 0.01, type)[0][0] as number;

const chainOf = (day) => [
  ["date", "spot", "expiry", "strike", "type", "price"],
  ...day.expiries.flatMap((expiry) =>
    [-10, -5, 0, 5, 10].flatMap((step) =>
      ["call", "put"].map((type) => {
        const strike = day.spot + step;
        return [day.date, day.spot, expiry, strike, type, priceOn(day, strike, expiry, type)];
      }),
    ),
  ),
];

const worthOn = (day) =>
  200 * priceOn(day, 95, 46_192, "put") - 300 * priceOn(day, 120, 46_374, "call") + 50 * day.spot;

async function written(table, at = "A new sheet", inPage = () => {}) {
  const demo = await open("Calibrate");
  await demo.page.evaluate(inPage);
  await demo.write("Mine", 0, 0, table);
  await demo.select("Mine", 1, 1);
  await demo.press("Use selection");
  await demo.choose("BS");
  await demo.press("Calibrate");
  await demo.view.getByLabel("Where").selectOption(at);
  await demo.select("Mine", 0, 8);
  await demo.press("Write the fit");
  await demo.page.getByText("Wrote the fit").waitFor();
  const errorsOn = (sheet) =>
    demo.page.evaluate(
      async (name) => (await demoWorkbook.read("A:ZZ", name)).rows.flat().flatMap((cell) => cell?.code ?? []),
      sheet,
    );
  return { ...demo, errorsOn };
}

test("the model, the market, the grids and the P&L follow each day's quotes", async () => {
  const { read, write, errorsOn } = await written(chainOf(DAYS[0]));
  await eventually(() => errorsOn("Fit")).toEqual([]);
  expect((await read("Fit", "K34"))[0][0]).toMatch(/^Add a position/);
  await write("Fit", 34, 4, POSITIONS);
  // The first day's expiries are 74, 165 and 347 days away.
  await eventually(async () => (await read("Fit", "K34#"))[0].slice(2).join(" ")).toBe(
    "delta bsdelta bsgamma vega@all skew theta vega@3M vega@6M vega@1Y",
  );

  for (const day of DAYS) {
    await write("Mine", 0, 0, Array(60).fill(Array(6).fill("")));
    await write("Mine", 0, 0, chainOf(day));
    await eventually(() => read("Fit", "B14:B15")).toEqual([[day.spot], [day.date]]);
    await eventually(() => errorsOn("Fit")).toEqual([]);
    expectNear(cellOf(await read("Fit", "A17#"), "sigma"), day.sigma, 1e-6);
    expect(await read("Fit", "F4#")).toEqual([day.expiries]);
    const strikes = (await read("Fit", "E6#")).flat();
    expectNear(strikes[5], day.spot, 2);
    const near = (value, digits) => expect.closeTo(value, digits);
    expect(await read("Fit", "F6#")).toEqual(
      strikes.map((strike) => day.expiries.map((expiry) => near(priceOn(day, strike, expiry, "call"), 4))),
    );
    expect(await read("Fit", "F21#")).toEqual(strikes.map(() => day.expiries.map(() => near(day.sigma, 5))));
    const [, worth, , , , vega, , , ...ladder] = (await read("Fit", "K34#")).at(-1);
    expectNear(worth, worthOn(day), 0.01);
    const [up, down] = [1e-4, -1e-4].map((move) => worthOn({ ...day, sigma: day.sigma + move }));
    expectNear(vega, (0.01 * (up - down)) / 2e-4, 0.01);
    expectNear(ladder[0] + ladder[1] + ladder[2], vega, 1e-6);
    const [[, ...vols], , ...rows] = await read("Fit", "E48:K58");
    for (const [move, ...changes] of rows) {
      const moved = (vol) => ({ ...day, spot: day.spot * (1 + move), sigma: day.sigma + vol });
      expect(changes).toEqual(vols.map((vol) => near(worthOn(moved(vol)) - worthOn(day), 1)));
    }
  }

  expect(await read("Fit", "A2")).toEqual([[""]]);
  await write("Mine", 0, 0, chainOf(DAYS[1]));
  await write("Mine", 0, 0, chainOf(DAYS[2]));
  await eventually(async () => (await read("Fit", "A2"))[0][0]).toMatch(/several dates/);

  await write("Mine", 0, 0, chainOf(DAYS[1]));
  await write("Fit", 3, 1, [["VG"]]);
  await eventually(() => read("Fit", "B17")).toEqual([["VG"]]);
});

test("beside its quotes the sheet reads only their columns, and never a note under them", async () => {
  const chain = chainOf(DAYS[0]);
  const beside = await written(chain, "The selected cell");
  expect(await beside.formulaAt("Mine", 16, 8)).toContain("TRIMRANGE($A$1:$F$1048576,2,2)");
  await eventually(() => beside.errorsOn("Mine")).toEqual([]);

  const noted = await written([...chain, Array(6).fill(""), ["my note", 1, 2, 3, 4, 5]]);
  expect(await noted.formulaAt("Fit", 16, 0)).toContain(",'Mine'!$A$1:$F$31,");
  expect((await noted.read("Fit", "A1"))[0][0]).toContain("Mine!A1:F31. It reads no cell beyond them.");
});

test("an Excel without TRIMRANGE gets a plain range, and is told so", async () => {
  const { page, read, formulaAt, errorsOn } = await written(chainOf(DAYS[0]), undefined, () => {
    const write = demoWorkbook.write.bind(demoWorkbook);
    const older = (entry) =>
      entry.formula ? { formula: entry.formula.replace("TRIMRANGE", "UNKNOWN") } : entry;
    demoWorkbook.write = (area, rows, finish) =>
      write(
        area,
        rows.map((row) => row.map(older)),
        finish,
      );
  });
  await page.getByText("This Excel lacks TRIMRANGE, so the sheet reads only").waitFor();
  expect(await formulaAt("Fit", 16, 0)).toContain(",'Mine'!$A$1:$F$31,");
  await eventually(() => errorsOn("Fit")).toEqual([]);
  expect(await read("Fit", "A16:B16")).toEqual([["rows read", 31]]);
  expectNear(cellOf(await read("Fit", "A17#"), "sigma"), DAYS[0].sigma, 1e-6);
});
