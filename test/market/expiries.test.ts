/** What a table says of time in other ways than a plain date: months, spans, times of day, and the evidence of order. */
import { isoDate } from "../../src/common/calendar.js";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readQuotes } from "../../src/index.js";
import { dateWithin, readDate } from "../../src/market/text/dates.js";
import { notesOf, refusal } from "./tables.js";

const MARCH_4_2026 = 46085;
const date = "2026-03-04";

const table = (header, ...rows) => [
  [...header, "strike", "iv", "forward"],
  ...rows.map((row) => [...[row].flat(), 100, 0.2, 100]),
];
const expiring = (...expiries) => table(["expiry"], ...expiries);
const spansOf = (chain, perYear) => [
  ...new Set(chain.quotes.map(({ maturity }) => Number((maturity * perYear).toFixed(4)))),
];
const daysOf = (chain) => spansOf(chain, 365);
const hoursOf = (chain) => spansOf(chain, 365 * 24);
const expiriesOf = (chain) => daysOf(chain).map((days) => isoDate(MARCH_4_2026 + days));

/** A cell as an American Excel would pass it: numbers as numbers, and what it takes for a date as a serial day. */
function asExcel(text) {
  if (text.trim() === "" || Number.isFinite(Number(text))) return text.trim() === "" ? "" : Number(text);
  const isDate = /^(\d+[-/]\d+[-/]\d+|\d+ [A-Z]{3} \d+|[A-Z][a-z]+-\d{4})$/.test(text);
  return isDate ? Date.parse(`${text.replace(/^([A-Z][a-z]+)-/, "1 $1 ")} UTC`) / 86_400_000 + 25_569 : text;
}

describe.each([
  ["a file", (text) => text],
  ["Excel's cells", asExcel],
])("synthetic inputs, as %s", (_, cellOf) => {
  test.each([
    ["03a-month-expiry-text", { date }, 28, 44, 0.2006, "third Friday"],
    ["03b-month-expiry-as-excel-dates", { date }, 28, 44, 0.2006, "every expiry is the 1st"],
    ["08a-date-order-settled-by-expiry", {}, 22, 44, 0.2006, "date is 2026-03-04"],
    ["08b-title-date-after-midnight", {}, 22, 9, 0.2001, "the day before"],
    ["09c-chain-chinese-headers-month-codes", { monthly: "third wednesday" }, 22, 42, 0.2006, "monthly="],
    ["14-maturity-over-252-beside-dates", {}, 27, 44, 0.2006, "over 252 from 2026-03-04"],
  ])("%s", (name, settings, count, days, vol, note) => {
    const lines = readFileSync(`test/inputs/${name}.csv`, "utf8").split(/\r?\n/);
    const chain = readQuotes(
      lines.map((line) => line.split(",").map(cellOf)),
      settings,
    );
    expect(chain.quotes).toHaveLength(count);
    const quote = chain.quotes.find(({ maturity, strike }) => maturity === days / 365 && strike === 100);
    expect(Math.abs(quote.iv - vol)).toBeLessThan(0.001);
    expect(Math.abs(quote.forward / (100 * Math.exp((0.035 * days) / 365)) - 1)).toBeLessThan(2e-4);
    expect(notesOf(chain)).toContain(note);
    expect(chain.doubt).toBeUndefined();
  });
});

test.each([
  "04MAR26",
  "04MAR2026:09:45:00",
  "4. März 2026",
  "4. Mrz 26",
  "4 mars 2026",
  "4 de marzo de 2026",
  "4 de março de 2026",
  "4 maart 2026",
  "4 marca 2026",
  "4 марта 2026 г.",
  "4 Mart 2026",
  "2026年3月4日",
  "2026년 3월 4일",
])("%s is 4 March 2026, alone or in a title", (text) => {
  expect(readDate(text)).toEqual({ dmy: MARCH_4_2026, mdy: MARCH_4_2026 });
  if (!text.includes(":")) expect(readDate(dateWithin(`30 days ${text}`)).dmy).toBe(MARCH_4_2026);
});

test("an abbreviation that fits two months is none", () => {
  expect(readDate("4 jui 2026").dmy).toBeUndefined();
});

test("a weekday, a count of days or a title settles the order", () => {
  const from = { date: "2026-03-02" };
  expect(daysOf(readQuotes(expiring("Fri 03/04/2026"), from))).toEqual([32]);
  expect(daysOf(readQuotes(expiring("03/04/2026 (Wed)"), from))).toEqual([2]);
  expect(daysOf(readQuotes(table(["expiry", "DTE"], ["03/04/2026", 33]), from))).toEqual([32]);
  expect(daysOf(readQuotes([["Ex-dividend 19/12/2025"], ...expiring("03/04/2026")], from))).toEqual([32]);
  expect(refusal(table(["expiry", "DTE"], ["03/04/2026", 15]), from)).toContain("dateOrder");
});

test("a symbol settles the order by the expiry that it repeats", () => {
  const rows = table(["date", "expiry", "symbol"], ["02/03/2026", "03/04/2026", "XYZ260403C00100000"]);
  expect(daysOf(readQuotes(rows, {}))).toEqual([32]);
});

test("an Excel quote date beside expiries left as text may have been swapped", () => {
  const notes = (day) => notesOf(readQuotes(table(["date", "expiry"], [day, "04/17/2026"]), {}));
  expect(notes(MARCH_4_2026 + 30)).toContain("swapped day and month");
  expect(notes(MARCH_4_2026 + 12)).not.toContain("swapped");
});

test("an expiry column may hold years, days, or tenors among dates", () => {
  expect(spansOf(readQuotes(expiring(0.25, 1, 2), {}), 1)).toEqual([0.25, 1, 2]);
  const inDays = readQuotes(expiring(7, 30, 91), {});
  expect([daysOf(inDays), notesOf(inDays)]).toEqual([
    [7, 30, 91],
    expect.stringContaining("guessed to be days"),
  ]);
  expect(daysOf(readQuotes(expiring("1W", "2026-04-17", "3M (04-Jun-26)"), { date }))).toEqual([7, 44, 92]);
  expect(daysOf(readQuotes(table(["Expiry", "Expiry Date"], ["3M", "2026-06-04"]), { date }))).toEqual([92]);
  for (const unclear of [
    [1, 2, 5],
    [1, 3, 6, 12, 24],
    [2604, 2606],
  ])
    expect(refusal(expiring(...unclear), { date })).toContain("name it days");
});

test.each([
  "April-2026",
  "Apr-26",
  "APR26",
  202604,
  "2026-04",
  "04/2026",
  "2026年4月",
  "abril de 2026",
  "J26",
])("the month %s expires on its third Friday", (month) => {
  expect(expiriesOf(readQuotes(expiring(month), { date }))).toEqual(["2026-04-17"]);
  expect(expiriesOf(readQuotes(table([], []), { date, expiry: month }))).toEqual(["2026-04-17"]);
});

test.each([
  ["last thursday", "2026-05-28"],
  ["2nd Thu", "2026-05-14"],
  ["15", "2026-05-15"],
  ["last day", "2026-05-31"],
  ["last business day", "2026-05-29"],
])("monthly=%s", (monthly, expiry) => {
  expect(expiriesOf(readQuotes(expiring("May 2026"), { date, monthly }))).toEqual([expiry]);
});

test("what is no month is not read as one", () => {
  expect(refusal(expiring("May 2026"), { date, monthly: "soon" })).toMatch(/^monthly: /);
  expect(refusal(expiring("Apr 17"), { date })).toContain("a day without its year");
  expect(expiriesOf(readQuotes(expiring("2026-05-01"), { date }))).toEqual(["2026-05-01"]);
  expect(daysOf(readQuotes(expiring("2026-05-01", "2026-07-01"), { date: "2026-04-01" }))).toEqual([30, 91]);
  expect(
    daysOf(readQuotes(table(["expiry", "DTE"], ["2026-04-01", 44], ["2026-06-01", 107]), { date })),
  ).toEqual([44, 107]);
});

test("months whose year Excel took for a day are restored", () => {
  const chain = readQuotes(expiring("2026-04-26", "2026-05-26", "2026-06-26", "2026-03-27"), { date });
  expect(expiriesOf(chain)).toEqual(["2026-04-17", "2026-05-15", "2026-06-19", "2027-03-19"]);
});

describe("times of day", () => {
  const stamped = (...rows) => table(["date", "expiry"], ...rows);

  test("prices at 15% vol, stamped 09:45 and expiring at 16:00 the next day, give 15%", () => {
    // At the money, Black's price is F·s/√(2π)·(1 − s²/24 + …), with s = σ√T.
    const s = 0.15 * Math.sqrt(30.25 / 24 / 365);
    const price = ((100 * s) / Math.sqrt(2 * Math.PI)) * (1 - (s * s) / 24);
    const header = ["date", "expiry", "strike", "type", "price", "forward"];
    const [quote] = readQuotes(
      [header, ["2026-03-04 09:45", "2026-03-05 16:00", 100, "call", price, 100]],
      {},
    ).quotes;
    expect(quote.iv).toBeCloseTo(0.15, 8);
    expect(quote.date).toBe(MARCH_4_2026);
  });

  test.each([
    ["2026-03-04 09:45", "2026-03-04 4:00 PM", 6.25],
    [MARCH_4_2026 + 9.75 / 24, MARCH_4_2026 + 40 / 24, 30.25],
    ["2026-03-04T14:45:00Z", "2026-03-05T16:00:00-05:00", 30.25],
    ["2026-03-06 16:00 ET", "2026-03-09 16:00 ET", 71],
    [Date.UTC(2026, 2, 4, 9), Date.UTC(2026, 2, 5, 8) / 1000, 23],
    ["2026-03-04 09:45", "2026-03-05 00:00:00", 24],
    ["2026-03-04 09:45", "2026-03-05T05:00:00Z", 24],
    ["2026-03-04", "2026-03-05 16:00", 24],
  ])("from %s to %s is %s hours", (from, to, hours) => {
    expect(hoursOf(readQuotes(stamped([from, to]), {}))).toEqual([hours]);
  });

  test("a title's time counts, and times refine whole days", () => {
    const rows = [
      ["As of March 4, 2026 at 9:45 AM"],
      ...table(["expiry", "days"], ["2026-03-04 16:00", 0], ["2026-03-05 16:00", 1]),
    ];
    expect(hoursOf(readQuotes(rows, {}))).toEqual([6.25, 30.25]);
  });

  test("a zone on one side only is a guess", () => {
    expect(notesOf(readQuotes(stamped(["2026-03-04T14:45Z", "2026-03-05 16:00"]), {}))).toContain("guessed");
  });

  test("one snapshot has one time, and a repeated contract begins the next", () => {
    const at = (time, strike) => [`2026-03-04 ${time}`, "2026-03-04 16:00", strike, 0.2, 100];
    const rows = [stamped()[0], at("09:59:58", 95), at("10:00", 100), at("14:59:57", 95), at("15:00", 100)];
    expect(hoursOf(readQuotes(rows, {}))).toEqual([1, 6]);
  });
});

test("maturities that no scale reconciles with the dates are distrusted, and business days are not", () => {
  const beside = (...years) =>
    readQuotes(
      table(
        ["expiry", "maturity"],
        ...["2026-04-17", "2026-09-18", "2027-03-19"].map((day, i) => [day, years[i]]),
      ),
      {},
    );
  expect(beside(0.12, 0.9, 1.1).doubt).toContain("contradict");
  expect(beside(31 / 252, 137 / 252, 262 / 252).doubt).toBeUndefined();
});
