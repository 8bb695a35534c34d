import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readQuotes } from "../../src/market/quotes/read-quotes.js";
import { splitText } from "../../src/market/text/delimited.js";
import { deltaAtStrike, strikeAtDelta } from "../../src/engines/closed-form/delta-strikes.js";
import { forwardAt, MARKET, priceOf, reasonsOf, refusal, volAt } from "./tables.js";

const near = (value, digits) => expect.closeTo(value, digits);
const codesOf = (chain) => chain.notes.map(({ code }) => code);
const notesOf = (chain) => chain.notes.map(({ text }) => text).join("\n");
const transposed = (rows) => rows[0].map((_, i) => rows.map((cells) => cells[i]));
const pointsOf = ({ quotes }) => quotes.map(({ strike, iv }) => [strike, iv]);

function asExcelPasses(cell, blank) {
  if (cell === "" || cell === null) return blank;
  if (cell === "04MAR26") return 46085;
  if (/^[\d.]+%$/.test(cell)) return parseFloat(cell) / 100;
  return Number.isNaN(Number(cell)) ? cell : Number(cell);
}

describe.each([["a file"], ["cells", 0], ["cells", ""], ["cells", null]])(
  "as %s, blanks %j",
  (form, blank = undefined) => {
    const input = (name) => {
      const rows = splitText(readFileSync(`test/inputs/${name}.csv`, "utf8"), "quotes");
      return form === "cells" ? rows.map((cells) => cells.map((cell) => asExcelPasses(cell, blank))) : rows;
    };

    test.each(["02a-grid-rate-in-percent", "02b-grid-spot-on-first-row"])("%s", (name) => {
      const { quotes } = readQuotes(input(name), {});
      expect(quotes).toHaveLength(140);
      expect(quotes.find(({ maturity, strike }) => maturity === 1 && strike === 100)).toMatchObject({
        forward: near(103.562, 3),
        discount: near(Math.exp(-0.05), 6),
        iv: near(0.2056, 4),
      });
    });

    test("a standard surface gives its own forwards, and the same strikes without its own", () => {
      const rows = input("10-standardised-delta-surface");
      const { quotes } = readQuotes(rows, {});
      expect(quotes.map(({ iv }) => iv).sort()).toEqual(
        rows
          .slice(1)
          .map((cells) => Number(cells[6]))
          .sort(),
      );
      expect(quotes[10]).toMatchObject({
        maturity: 91 / 365,
        forward: near(100.876, 2),
        discount: near(Math.exp((-0.05 * 91) / 365), 4),
      });
      const found = readQuotes(
        rows.map((cells) => cells.slice(0, 7)),
        { spot: 100, rate: 0.05, dividend: 0.015 },
      );
      expect(pointsOf(found)).toEqual(quotes.map(({ strike, iv }) => [near(strike, 3), iv]));
    });

    test("FX quotes", () => {
      const chain = readQuotes(input("11-fx-atm-rr-bf"), { spot: 100, rate: 0.05, dividend: 0.015 });
      expect(chain.quotes).toHaveLength(100);
      expect(pointsOf({ quotes: chain.quotes.filter(({ maturity }) => maturity === 1) }).slice(1, 4)).toEqual(
        [
          [near(91.586, 3), near(0.223, 4)],
          [near(105.595, 3), near(0.1972, 4)],
          [near(119.08, 2), near(0.1849, 4)],
        ],
      );
      expect(notesOf(chain)).toContain(
        "delta=spot (assumed); atm=neutral (assumed); butterfly=smile (assumed)",
      );
    });
  },
);

describe("quotes by delta", () => {
  // The market and the strikes are those of Clark, Foreign Exchange Option Pricing (2011).
  const CLARK = { spot: 1.3465, rate: 0.0294, dividend: 0.0346 };
  const SMILE = [
    [near(1.205, 3), near(0.192, 9)],
    [near(1.362, 4), near(0.1825, 9)],
    [near(1.5449, 3), near(0.192, 9)],
  ];
  const forward = 1.3465 * Math.exp(0.0294 - 0.0346);
  /** Φ by the midpoint rule, which shares nothing with the product's. */
  const cdf = (x) =>
    0.5 +
    (Array.from({ length: 2000 }, (_, i) => Math.exp(-(((i + 0.5) * x) ** 2) / 8e6)).reduce((a, b) => a + b) *
      x) /
      2000 /
      Math.sqrt(2 * Math.PI);

  test.each([
    [
      ["ATM", "25D RR", "25D BF"],
      [18.25, 0, 0.95],
    ],
    [
      ["ATM Vol", "RR25", "BF_25"],
      [0.1825, 0, 0.0095],
    ],
    [
      ["ATM", "25RR", "25 Fly"],
      ["18.25%", "0%", "0.95%"],
    ],
    [
      ["25P", "ATM", "25C"],
      [19.2, 18.25, 19.2],
    ],
    [
      ["25D Put EUR", "ATM", "25D Call EUR"],
      [19.2, 18.25, 19.2],
    ],
    [[-25, "ATM", 25], [19.2, 18.25, 19.2], "Delta"],
    [
      ["ATM Bid", "ATM Ask", "25D RR Bid", "25D RR Ask", "25D BF Bid", "25D BF Ask"],
      [18, 18.5, -0.1, 0.1, 0, 1.9],
    ],
  ])("%j, either way up", (labels, values, corner = null) => {
    const rows = [
      [corner, ...labels],
      ["ON", ...values],
      ["1Y", ...values],
    ];
    for (const table of [rows, transposed(rows)])
      expect(pointsOf(readQuotes(table, CLARK)).slice(3)).toEqual(SMILE);
  });

  test.each([
    [
      ["Spot", "rd", "rf"],
      [1.3465, 0.0294, 0.0346],
    ],
    [
      ["Spot", "Domestic rate (%)", "Foreign rate (%)"],
      [1.3465, 2.94, 3.46],
    ],
    [
      ["Spot", "Rate", "Forward"],
      [1.3465, 0.0294, forward],
    ],
  ])("the market may be in the columns %j", (names, values) => {
    const chain = readQuotes(
      [
        ["Tenor", ...names, "25P", "ATM", "25C", "Source"],
        ["1Y", ...values, 19.2, 18.25, 19.2, "x"],
      ],
      {},
    );
    expect(pointsOf(chain)).toEqual(SMILE);
    expect(notesOf(chain)).toContain('Columns not read: "Source".');
  });

  test.each(["spot", "forward", "adjusted spot", "adjusted forward"])("delta=%s", (delta) => {
    const deltaOf = (sign, { strike, iv }) => {
      const d1 = Math.log(forward / strike) / iv + iv / 2;
      const size = delta.startsWith("adj") ? (strike / forward) * cdf(sign * (d1 - iv)) : cdf(sign * d1);
      return sign * size * (delta.endsWith("spot") ? Math.exp(-0.0346) : 1);
    };
    const rows = [
      [null, "ATM", "10RR", "10BF"],
      ["1Y", 18.25, -1.4, 3.8],
    ];
    const [put, atm, call] = readQuotes(rows, { ...CLARK, delta }).quotes;
    expect([deltaOf(-1, put), deltaOf(1, atm) + deltaOf(-1, atm), deltaOf(1, call)]).toEqual([
      near(-0.1, 6),
      near(0, 6),
      near(0.1, 6),
    ]);
    expect(readQuotes(rows, { ...CLARK, delta, atm: "forward" }).quotes[1].strike).toBeCloseTo(forward, 12);

    const market = { forward, maturity: 5, foreignDiscount: 0.9 };
    for (const size of [-0.85, -0.25, -1e-6, 1e-6, 0.25]) {
      const strike = strikeAtDelta(size, 0.3, market, delta);
      expect(deltaAtStrike(size > 0 ? "call" : "put", strike, 0.3, market, delta) / size).toBeCloseTo(1, 9);
      if (size > 0) expect(strike).toBeGreaterThan(forward);
    }
  });

  test("a market butterfly's smile keeps the risk reversal, and prices the strangle", () => {
    const rows = [
      [null, "ATM", "25RR", "25BF"],
      ["1Y", 18.25, -6, 0.95],
    ];
    const { quotes } = readQuotes(rows, { ...CLARK, butterfly: "market" });
    expect(quotes[2].iv - quotes[0].iv).toBeCloseTo(-0.06, 12);
    const [x0, x1, x2, ...legs] = [...quotes.map(({ strike }) => strike), 1.205, 1.5449].map((strike) =>
      cdf(Math.log(strike / forward) / 0.1825),
    );
    const [y0, y1, y2] = quotes.map(({ iv }) => Math.log(iv));
    const slope = (y1 - y0) / (x1 - x0);
    const bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
    const [putVol, callVol] = legs.map((x) => Math.exp(y0 + (x - x0) * (slope + bend * (x - x1))));
    const black = (sign, strike, vol) => {
      const d1 = Math.log(forward / strike) / vol + vol / 2;
      return sign * (forward * cdf(sign * d1) - strike * cdf(sign * (d1 - vol)));
    };
    expect(black(-1, 1.205, putVol) + black(1, 1.5449, callVol)).toBeCloseTo(
      black(-1, 1.205, 0.192) + black(1, 1.5449, 0.192),
      5,
    );
  });

  test("calls' deltas from 10 to 90 are read, and are a guess without a caption", () => {
    const rows = (corner, mark = "") => [
      [corner, ...[25, 50, 75].map((size) => size + mark)],
      ["6M", 19, 20, 21],
      ["1Y", 19.2, 20, 21],
    ];
    for (const table of [rows("Delta"), rows(null), rows(null, "D"), transposed(rows(null, "D"))])
      expect(readQuotes(table, CLARK).quotes[5].strike).toBeCloseTo(1.5449, 3);
    expect(codesOf(readQuotes(rows(null), CLARK))).toContain("labels-guessed-deltas");
    expect(readQuotes(rows("Put delta"), CLARK).quotes[3].strike).toBeCloseTo(1.205, 3);
  });

  test("two currency pairs in one table are refused", () => {
    const rows = [
      ["pair", "tenor", "atm", "RR 25D", "ST 25D"],
      ["EURUSD", "1Y", 18.25, 0, 0.95],
      ["USDJPY", "1Y", 12, -2, 0.4],
    ];
    expect(pointsOf(readQuotes(rows.slice(0, 2), CLARK))).toEqual(SMILE);
    expect(refusal(rows, CLARK)).toContain("one currency pair");
  });

  test("what cannot be placed is dropped or refused, and missing rates are warned of", () => {
    const rows = [
      ["Tenor", "ATM", "25RR", "25BF", "10RR", "99C"],
      ["1Y", 18, -1, 1, -2, 20],
      ["2Y", null, -1, 1, null, null],
    ];
    expect(reasonsOf(readQuotes(rows, CLARK))).toEqual(
      expect.arrayContaining([
        "a risk reversal or butterfly without the other",
        "no strike has this delta and vol",
        "no at-the-money vol",
      ]),
    );
    expect(refusal(rows)).toContain("need forwards");
    expect(codesOf(readQuotes(rows, { spot: 1.3 }))).toContain("deltas-without-rates");
  });
});

describe("a grid of prices", () => {
  const TIMES = [0.25, 0.5, 1];
  const block = (strikes, type, corner = "T") => [
    [corner, ...strikes],
    ...TIMES.map((t) => [
      t,
      ...strikes.map((k) => priceOf(type ?? (k < forwardAt(t) ? "put" : "call"), t, k)),
    ]),
  ];
  const expectVols = (chain, count) => {
    expect(chain.quotes).toHaveLength(count);
    for (const { strike, iv } of chain.quotes) expect(iv).toBeCloseTo(volAt(strike), 8);
  };

  test.each(["call", "put", undefined])("of type %s is guessed, however narrow", (type) => {
    for (const strikes of [
      [70, 85, 100, 115, 130],
      [90, 95, 100, 105, 110],
    ]) {
      const chain = readQuotes(block(strikes, type), MARKET);
      expectVols(chain, 15);
      expect(codesOf(chain)).toContain("grid-contents-guessed");
    }
  });

  test("is no guess under a title, and may stack calls over puts", () => {
    const strikes = [80, 90, 100, 110, 120];
    const chain = readQuotes(
      [["Call prices"], ...block(strikes, "call"), ["Put prices"], ...block(strikes, "put")],
      {},
    );
    expectVols(chain, 15);
    expect(codesOf(chain)).not.toContain("grid-contents-guessed");
  });

  test("is not seen in steep smiles that rise with time", () => {
    const chain = readQuotes(
      [
        ["T", 70, 100, 120, "ATM vol"],
        ["1W", 55, 10, 14, 10],
        ["2Y", 30, 21, 17, 21],
      ],
      MARKET,
    );
    expect(chain.quotes.map(({ iv }) => iv)).toEqual([0.55, 0.1, 0.14, 0.3, 0.21, 0.17]);
    expect(codesOf(chain)).not.toContain("grid-contents-guessed");
  });
});
