import { expect } from "vitest";
import { expiryTerms } from "../../src/market/expiry-terms.js";
import { readQuotes } from "../../src/market/read-quotes.js";
import { marketRows, marketTest } from "../support.js";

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

const HEADER = ["expiry", "strike", "type", "bid", "ask", "root", "date", "last trade"];
const rootOf = (symbol) => /^[A-Z]+/.exec(symbol)?.[0];

const cboe = (date) => (rows) =>
  rows
    .filter((row) => typeof row[11] === "number")
    .flatMap((row) => [
      [row[0], row[11], "C", row[4], row[5], rootOf(row[1]), date],
      [row[0], row[11], "P", row[15], row[16], rootOf(row[1]), date],
    ]);

/** Vendors' chains, rearranged under the plain names. */
const PLAIN_ROWS = {
  "ndx_2022-12-12_cboe_new.csv": cboe(20221212),
  "spx_2020-03-20_cboe_mid.dat": cboe(20200320),
  "spx_2005-09-15_optionmetrics.csv": (rows) =>
    rows.slice(1).map((row) => [row[5], row[8] / 1000, row[7], row[9], row[10], null, row[2]]),
  "spx_2026-01-30_yfinance.csv": (rows) =>
    rows.slice(1).map((row) => [row[15], row[2], row[14], row[4], row[5], rootOf(row[0]), null, row[1]]),
  "spx_2011-01-24_cboe_old.csv": (rows) =>
    rows.slice(3).flatMap((row) => {
      const [, year, day, month, strike] = /\([A-Z]+(\d\d)(\d\d)([A-L])([\d.]+)/.exec(row[0]) ?? [];
      const expiry = `20${year}-${" ABCDEFGHIJKL".indexOf(month)}-${day}`;
      return [
        [expiry, strike, "C", row[3], row[4], null, 20110124],
        [expiry, strike, "P", row[10], row[11], null, 20110124],
      ];
    }),
};

for (const [file, plainRows] of Object.entries(PLAIN_ROWS)) {
  marketTest(`parity on ${file} is within 10 bp of its tidy twin`, () => {
    const { quotes } = readQuotes([HEADER, ...plainRows(marketRows(`raw/${file}`))], {});
    const twin = marketRows(`tidy/${file.replace(".dat", ".csv")}`).slice(1) as number[][];
    const forwards = new Map(twin.map((row) => [Math.round(365 * row[0]), row[3]]));
    const terms = expiryTerms(quotes);
    expect(Math.abs(quotes.length / twin.length - 1)).toBeLessThan(0.01);
    expect(terms).toHaveLength(forwards.size);
    for (const { maturity, forward } of terms) {
      expect(Math.abs(forward / Number(forwards.get(Math.round(365 * maturity))) - 1)).toBeLessThan(10e-4);
    }
  });
}

marketTest("an evening download is flagged as almost empty", () => {
  const rows = cboe(20221212)(marketRows("raw/spx_2022-12-12_cboe_new_zero_bids.csv"));
  expect(readQuotes([HEADER, ...rows], {}).notes[0]).toMatch(/^Warning: almost all quotes are empty/);
});
