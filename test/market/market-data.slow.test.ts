import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readQuotes } from "../../src/index.js";
import { yieldsByExpiry } from "../../src/market/quotes/forwards/implied-yields.js";
import { rowsFromBytes } from "../../src/market/text/delimited.js";
import { CALIBRATE } from "../../src/sheet/index.js";
import { cellOf, marketDataPath, marketRows, marketTest } from "../support.js";

for (const file of [
  "raw/dax_2002-07-05.csv",
  "tidy/dax_2002-07-05.csv",
  "tidy/ndx_2022-12-12_cboe_new.csv",
  "tidy/spx_2005-09-15_optionmetrics.csv",
  "tidy/spx_2011-01-24_cboe_old.csv",
  "tidy/spx_2011_weekly_panel.csv",
  "tidy/spx_2020-03-20_cboe_mid.csv",
  "tidy/spx_2023-02-15_gatheral.csv",
  "tidy/spx_2026-01-30_yfinance.csv",
  "tidy/spx_2026-04-14_bloomberg_grid.csv",
]) {
  marketTest(`${file} is read whole, with its vols as given`, () => {
    const rows = marketRows(file);
    const { quotes, notes } = readQuotes(rows, {});
    const iv = rows[0].indexOf("iv");
    expect(quotes).toHaveLength(rows.length - 1);
    expect(quotes.filter((quote) => quote.iv !== rows[quote.row - 1][iv])).toEqual([]);
    expect(notes.filter((note) => note.startsWith("Warning"))).toEqual([]);
  });
}

marketTest("the weekly panel keeps its 52 dates, and its vols give back its prices", () => {
  const rows = marketRows("tidy/spx_2011_weekly_panel.csv");
  const { quotes } = readQuotes(rows, {});
  const price = rows[0].indexOf("price");
  expect(new Set(quotes.map(({ date }) => date)).size).toBe(52);
  expect(quotes.filter((quote) => Math.abs(quote.price - Number(rows[quote.row - 1][price])) > 1e-5)).toEqual(
    [],
  );
});

const rawRows = (file) => rowsFromBytes(readFileSync(marketDataPath(`raw/${file}`)));

/** The best JH error known on each file's tidy twin, in vol points. */
const TWIN_JH_ERROR = {
  "dax_2002-07-05.csv": 0.58,
  "ndx_2022-12-12_cboe_new.csv": 2.4,
  "spx_2005-09-15_optionmetrics.csv": 0.373,
  "spx_2011-01-24_cboe_old.csv": 0.621,
  "spx_2020-03-20_cboe_mid.dat": 3.475,
  "spx_2023-02-15_gatheral.csv": 0.738,
  "spx_2026-01-30_yfinance.csv": 0.448,
  "spx_2026-04-14_bloomberg_grid.csv": 0.585,
};

for (const file of Object.keys(TWIN_JH_ERROR)) {
  marketTest(`${file}, unedited, matches its tidy twin in forwards, count and JH error`, async () => {
    const screen = !file.startsWith("dax");
    const rows = rawRows(file);
    const { quotes, doubt } = readQuotes(rows, screen ? { screen } : {});
    const twin = marketRows(`tidy/${file.replace(".dat", ".csv")}`);
    const forwards = new Map(twin.slice(1).map((row) => [Math.round(365 * row[0]), row[3]]));
    const terms = yieldsByExpiry(quotes);
    expect(doubt).toBeUndefined();
    expect(Math.abs(quotes.length / (twin.length - 1) - 1)).toBeLessThan(0.01);
    expect(terms).toHaveLength(forwards.size);
    for (const { maturity, forward } of terms) {
      expect(Math.abs(forward / Number(forwards.get(Math.round(365 * maturity))) - 1)).toBeLessThan(10e-4);
    }
    const fit = await CALIBRATE("JH", rows, null, null, null, `tails=free; screen=${screen ? "on" : "off"}`);
    expect(Math.abs((100 * cellOf(fit, "ivrmse")) / TWIN_JH_ERROR[file] - 1)).toBeLessThan(0.1);
  });
}

marketTest("an evening download is flagged as almost empty", () => {
  const { notes, doubt } = readQuotes(rawRows("spx_2022-12-12_cboe_new_zero_bids.csv"), {});
  expect(notes[0]).toMatch(/^Warning: almost all quotes are empty/);
  expect(doubt).toBe("almost all quotes are empty");
});
