import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TclError } from "../../src/common/errors.js";
import { readHistory } from "../../src/market/history/read-history.js";
import { expectNear, failureOf } from "../support.js";

// Synthetic: Wednesday 14 to Tuesday 20 January 2026.
const DAYS = [
  ["2026-01-14", 1000],
  ["2026-01-15", 1010],
  ["2026-01-16", 1010],
  ["2026-01-19", 989.8],
  ["2026-01-20", 994.749],
];
const SIMPLE = [0.01, 0, -0.02, 0.005];
const DATES = [46037, 46038, 46041, 46042];
const returnRows = (format) => SIMPLE.map((value, i) => [DATES[i], format(value)]);

describe("the same returns come from", () => {
  test.each([
    ["plain columns", [["date", "close"], ...DAYS]],
    [
      "newest first, with a title and blank rows",
      [
        ["My index"],
        [0, 0],
        ["Close", "DATE"],
        ...DAYS.toReversed().flatMap(([date, close]) => [
          [close, date],
          [null, ""],
        ]),
      ],
    ],
    [
      "Adj Close rather than Close",
      [["Date", "Open", "Close", "Adj Close"], ...DAYS.map(([date, close], i) => [date, 0, 500 + i, close])],
    ],
    ["a three-row header", [["Price", "Close"], ["Ticker", "^IDX"], ["Date", null], ...DAYS]],
    [
      "holidays marked as missing",
      [["date", "close"], ...DAYS, ["2026-01-17", "null"], ["2026-01-18", new Error("#N/A")]],
    ],
    [
      "whole lines in a cell, with decimal commas",
      [
        "Date;Close",
        ...DAYS.map(
          ([date, close]) => `${date.split("-").reverse().join(".")};${String(close).replace(".", ",")}`,
        ),
      ].map((line) => [line]),
    ],
    [
      "text with separators",
      [
        ["Date", "Price", "Change %"],
        ...DAYS.map(([date, close]) => [date, close.toLocaleString("en-US"), "1%"]),
      ],
    ],
    ["log returns", [["date", "return"], ...returnRows(Math.log1p)]],
    [
      "log returns in percent, with a blank for 0",
      [["date", "Return (%)"], ...returnRows((value) => 100 * Math.log1p(value) || null)],
    ],
    [
      "simple returns with percent signs",
      [["date", "simple return"], ...returnRows((value) => `${100 * value}%`)],
    ],
  ])("%s", (_, rows) => {
    const { dates, returns } = readHistory(rows);
    expect([...dates]).toEqual(DATES);
    SIMPLE.forEach((value, i) => expectNear(returns[i], Math.log1p(value), 1e-14));
  });
});

test("volumes may be missing or abbreviated", () => {
  const rows = [["date", "close", "Vol."], ...DAYS.map((day, i) => [...day, [5, "1.5M", 0, "2K", 7][i]])];
  expect([...readHistory(rows).volumes]).toEqual([1.5e6, NaN, 2000, 7]);
});

test("a history may begin before 1950, as text or as serials", () => {
  for (const dates of [
    ["1929-10-28", "1929-10-29"],
    [10894, 10895],
  ]) {
    expect([
      ...readHistory([
        ["date", "close"],
        [dates[0], 22.74],
        [dates[1], 20.43],
      ]).dates,
    ]).toEqual([10895]);
  }
});

test.each([
  ["a repeated date", [...DAYS, ["2026-01-15", 1011]], /rows 3 and 7 have the same date, 2026-01-15/],
  ["a price of 0", DAYS.with(2, ["2026-01-16", 0]), /row 4 has a price of 0/],
  ["a negative price", DAYS.with(1, ["2026-01-15", -3]), /row 3 has a price of -3/],
  ["text for a price", DAYS.with(1, ["2026-01-15", "halted"]), /row 3 has the text "halted"/],
  ["a bad date", DAYS.with(1, ["2026-13-45", 1010]), /row 3 .* for its date/],
  [
    "ambiguous dates",
    [
      ["01/02/2026", 1],
      ["02/02/2026", 2],
      ["03/02/2026", 3],
    ],
    /^history: .*dateOrder/,
  ],
  [
    "monthly data",
    [
      ["2026-01-30", 1],
      ["2026-02-27", 2],
      ["2026-03-31", 3],
    ],
    /daily/,
  ],
  [
    "two-digit years across 1970",
    [
      ["30-Dec-69", 1],
      ["31-Dec-69", 1],
      ["2-Jan-70", 1],
      ["5-Jan-70", 1],
    ],
    /four digits/,
  ],
  ["one day", DAYS.slice(0, 1), /too few/],
  ["too many days", Array(100_200).fill(["2026-01-14", 1]), /100,000/],
])("%s is refused", (_, rows, message) => {
  expect(failureOf(() => readHistory([["date", "close"], ...rows])).message).toMatch(message);
});

test("any grid gives finite returns in date order, or an explained error", () => {
  const cell = fc.oneof(
    fc.constantFrom(
      "date",
      "close",
      "return",
      "volume",
      "",
      null,
      true,
      new Error("#N/A"),
      "5%",
      "1,5",
      "03/04/2026",
    ),
    fc.integer({ min: 46000, max: 46020 }),
    fc.double(),
    fc.string(),
  );
  const header = fc.shuffledSubarray(["date", "close", "return", "volume"], { minLength: 2 });
  const property = fc.property(
    header,
    fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 8 }),
    (titles, rows) => {
      try {
        const { dates, returns } = readHistory([titles, ...rows]);
        return returns.every(Number.isFinite) && dates.every((date, i) => i === 0 || date > dates[i - 1]);
      } catch (error) {
        return error instanceof TclError;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
