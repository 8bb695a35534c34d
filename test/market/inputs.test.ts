// Other tests hold each synthetic input to its right answer. This one holds them all to one reading, file or cells.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readQuotes, rowsFromBytes } from "../../src/index.js";
import { inExcel } from "./tables.js";

const FOLDER = new URL("../inputs/", import.meta.url);
const date = "2026-03-04";
const yields = { rate: 0.05, dividend: 0.015 };

/** The facts that a file does not state. */
const GIVEN = {
  "03a": { date },
  "03b": { date },
  "04": yields,
  "07": { date, expiry: "2026-06-19" },
  "09b": { date },
  "09c": { monthly: "third wednesday" },
  11: { spot: 100, ...yields },
  12: { date, spot: 60000 },
};

const chains = readdirSync(FOLDER).filter((name) => name.endsWith(".csv") && !/history|^book-/.test(name));

test.each(chains)("%s reads the same from Excel's cells as from its file", (name) => {
  const rows = rowsFromBytes(readFileSync(new URL(name, FOLDER)));
  const read = (cells) => {
    const { quotes, doubt } = readQuotes(cells, GIVEN[name.split("-")[0]] ?? {});
    expect(doubt).toBeUndefined();
    return quotes.map((quote) =>
      [quote.maturity, quote.strike, quote.forward, quote.iv].map((x) => x.toFixed(8)),
    );
  };
  const fromFile = read(rows);
  for (const blank of [0, "", null]) expect(read(inExcel(rows, blank))).toEqual(fromFile);
});
