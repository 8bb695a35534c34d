import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TclError } from "../../src/common/errors.js";
import * as tcl from "../../src/index.js";
import { readBook, readPositions } from "../../src/market/positions/positions.js";
import { namesExotic } from "../../src/market/terms/words.js";
import { rowsFromText } from "../../src/market/text/delimited.js";
import { curvesFrom } from "../../src/sheet/arguments/curves-argument.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { MARKET } from "../../src/sheet/index.js";

const BS = modelFrom("BS(sigma=0.3)");
const market = curvesFrom(MARKET(null, 100, 0.04, 0, "date=2026-03-04"));
const YEARS = 107 / 365;

const file = (name) => rowsFromText(readFileSync(`test/inputs/book-${name}.csv`, "utf8"));
const table = (...lines) => rowsFromText(lines.join("\n"));
const positionsOf = (rows, settings) => readPositions(rows, market, settings).map(({ position }) => position);
const totalOf = (rows, settings) =>
  tcl.valuePortfolio(BS, market, positionsOf(rows, settings), ["price"]).totals[0];
/** Each line's label with its multiplier, or its error. */
const linesOf = (rows, settings) =>
  readBook(rows, market, settings).map(({ label, position }) =>
    position instanceof TclError ? position.message : position ? `${label} x${position.multiplier}` : label,
  );

/** Cox, Ross and Rubinstein's tree for the 95 put. */
function treePut(steps) {
  const up = Math.exp(0.3 * Math.sqrt(YEARS / steps));
  const growth = Math.exp((0.04 * YEARS) / steps);
  const p = (growth - 1 / up) / (up - 1 / up);
  const values = new Float64Array(steps + 2);
  for (let n = steps; n >= 0; n--)
    for (let i = 0; i <= n; i++)
      values[i] = Math.max(95 - 100 * up ** (2 * i - n), (p * values[i + 1] + (1 - p) * values[i]) / growth);
  return values[0];
}

describe("the four books", () => {
  const european = (rows) => rows.map((row, i) => [i === 0 ? "Style" : "European", ...row]);
  // Early exercise adds nothing to the calls, as there is no dividend.
  const premium = 300 * ((treePut(2000) + treePut(2001)) / 2 - 3.6868);

  test("several underlyings are refused unless one is picked", () => {
    const rows = file("several-underlyings");
    expect(() => readBook(rows, market)).toThrow(/^positions: .*several underlyings \(ABC, XYZ\)/);
    expect(() => readBook(rows, market, { underlying: "QQQ" })).toThrow(/Choose from ABC, XYZ/);
    expect(totalOf(rows, { underlying: "xyz" })).toBeCloseTo(19_024.46, 2);
    expect(linesOf(rows, { underlying: "XYZ" }).slice(2)).toEqual(["passed over: ABC", "passed over: ABC"]);
    expect(totalOf(rows, { underlying: "all" })).toBeCloseTo(24_954.52, 2);
  });

  test("a listed contract is on 100 shares", () => {
    expect(totalOf(european(file("no-multiplier")))).toBeCloseTo(130.49, 2);
    expect(totalOf(file("no-multiplier"))).toBeCloseTo(130.49 + premium, 0);
  });

  test("symbols alone are enough", () => {
    expect(totalOf(european(file("symbols-only")))).toBeCloseTo(20_457.4, 1);
    expect(totalOf(file("symbols-only"))).toBeCloseTo(20_457.4 + premium, 0);
  });

  test("an account's type is not an option's", () => {
    expect(totalOf(file("type-is-account-type"))).toBeCloseTo(19_024.46, 2);
    expect(linesOf(file("type-is-account-type"))[0]).toBe("passed over: cash");
  });
});

describe("symbols", () => {
  test.each([
    ["XYZ Jun 19 '26 $105 Call", "american call 105"],
    ["XYZ JUN 19 2026 $105 CALL", "american call 105"],
    [" -XYZ260619C105", "american call 105"],
    ["XYZ 19JUN26 97.5 P", "american put 97.5"],
    ["OEX 06/19/2026 95.00 P", "american put 95"],
    ["SPXW JUN 19 2026 $1,050 PUT (PM)", "put 1050"],
    ["SPX    JUN2026 95 P [SPXW  260619P00095000 100]", "put 95"],
  ])("%s", (symbol, what) => {
    const rows = [
      ["Symbol", "Qty"],
      [symbol, -2],
    ];
    expect(linesOf(rows)).toEqual([`short 2 ${what} 2026-06-19 x100`]);
    expect(namesExotic(rows)).toBe(what.startsWith("american"));
  });

  test.each([
    ["XYZ260619C105,,1,put,,", /type: the symbol says call/],
    ["XYZ260619C105,,1,stock,,", /type: the symbol says call/],
    ["XYZ260619C105,,1,,110,", /strike: the symbol says 105/],
    ["XYZ260619C105,,1,,,2026-06-18", /expiry: the symbol says 2026-06-19/],
    ["XYZ260619C105,,1,,,6M", /expiry: the symbol says 2026-06-19/],
    ["XYZ260619C105,XYZ JUL 17 2026 $105 CALL,1,,,", /expiry: the symbol says/],
    ["XYZ260619C105,ABC JUN 19 2026 $105 CALL,1,,,", /both XYZ and ABC/],
    ["XYZ260231C105,,1,,,", /no date/],
    ["XYZ260619C105000,,1,,,", /times the spot/],
    ["XYZ1260619C105,,1,,,", /multiplier/],
    ["BTC-19JUN26-105-C,,1,,,", /multiplier/],
    ["DAX 19JUN26 105 C,,1,,,", /multiplier/],
    ["/ESM6,,1,future,,2026-06-19", /multiplier/],
    ["XYZ260619C105,,,,,", /quantity/],
    ["XYZ,,,stock,,", /quantity/],
    ["XYZ 105 call,,,,,", /not understood/],
    ["XYZ,XYZ June 105 call,1,,,", /not understood/],
    ["XYZ,,1,warrant,,", /type/],
    ["XYZ,,1,option,,", /type/],
    ["XYZ,,1,,105,", /type/],
    ["XYZ,,1,call,105,26-06-19", /before/],
    [",,5,,,", /type/],
  ])("%s is an error", (line, cause) =>
    expect(linesOf(table("Symbol,Description,Quantity,Type,Strike,Expiry", line))[0]).toMatch(
      new RegExp(`^positions: row 2, .*(${cause.source})`),
    ),
  );

  test("a symbol settles the order of day and month", () =>
    expect(linesOf(table("Symbol,Qty,Expiry", "SPX260605C105,1,05/06/2026"))).toEqual([
      "long 1 call 105 2026-06-05 x100",
    ]));

  test("the table's multiplier comes first, and the setting serves only options", () => {
    const rows = table(
      "Symbol,Qty,Type,Strike,Expiry,Mult",
      "XYZ260619C105,1,,,,150",
      "XYZ260619C105,1,,,,",
      "XYZ,1,put,95,3M,",
      "XYZ,1,future,,3M,",
      "XYZ,1,,,,",
    );
    const multipliers = (settings) => positionsOf(rows, settings).map(({ multiplier }) => multiplier);
    expect(multipliers()).toEqual([150, 100, 1, 1, 1]);
    expect(multipliers({ multiplier: 10 })).toEqual([150, 10, 10, 1, 1]);
    expect(() => multipliers({ multiplier: -1 })).toThrow(/multiplier/);
  });
});

describe("underlyings", () => {
  const book = (...symbols) => table("Symbol,Qty", ...symbols.map((symbol) => `${symbol},1`));

  test.each([[["SPX260619C105", "SPXW260619C105", "$SPX"]], [["BRK.B", "BRK/B", "BRKB260619C105"]]])(
    "%j are one",
    (symbols) => expect(typeof totalOf(book(...symbols))).toBe("number"),
  );

  test.each([[["SCHP", "SCHQ"]], [["A", "B", "C", "D", "E"]], [["SPY", "SPX260619C105"]]])(
    "%j are several",
    (symbols) => expect(() => readBook(book(...symbols), market)).toThrow(/several underlyings/),
  );

  test("a row that may be on the picked one is an error", () =>
    expect(linesOf(book("XYZ", "ABC", "Xylophone Corp", "XYZ26F105", ""), { underlying: "XYZ" })).toEqual([
      "long 1 underlying x1",
      "passed over: ABC",
      ...Array(3).fill(expect.stringMatching(/tells? whether the row is on XYZ/)),
    ]));

  test("a book's own remarks, codes and prices name none", () => {
    const rows = table(
      "Description,Symbol,Underlying,Qty,Type,Strike,Expiry",
      "Cash hedge,OESX C105 06/26,100.5,1,call,105,3M",
      "Total,OESX P95 06/26,100.7,1,put,95,3M",
    );
    expect(linesOf(rows)).toEqual(["long 1 call 105 3M x1", "long 1 put 95 3M x1"]);
  });

  test("an option on a future, or on an equity, is an option", () =>
    expect(linesOf(table("Qty,Type,C/P,Strike,Expiry", "1,Futures,C,105,3M", "1,Equity,P,95,3M"))).toEqual([
      "long 1 call 105 3M x1",
      "long 1 put 95 3M x1",
    ]));
});

describe("a broker's export", () => {
  test("has a line for each row", () => {
    const header = "Symbol,Description,Qty (Quantity),Price,Security Type";
    const rows = table(
      "Positions for account 1",
      header,
      "XYZ,XYZ TOTAL RETURN CORP,200,$100.00,Equity",
      "XYZ 01/16/2026 95.00 P,PUT XYZ CORP,2,$0.00,Option",
      "MMFXX,PRIME MONEY FUND,500,$1.00,Cash and Money Market",
      "Cash & Cash Investments,--,--,--,Cash and Money Market",
      "Account Total,--,--,--,--",
      ",,,,",
      header,
      "XYZ 06/19/2026 105.00 C,CALL XYZ CORP,-2,$4.20,Option",
      "Prices are delayed.,,,,",
      ",,,,",
    );
    expect(linesOf(rows)).toEqual([
      "long 200 underlying x1",
      "expired: long 2 american put 95 2026-01-16",
      "passed over: cash",
      "passed over: cash",
      "passed over: total",
      "",
      "passed over: header",
      "short 2 american call 105 2026-06-19 x100",
      "passed over: text",
    ]);
    expect(totalOf(rows)).toBeCloseTo(19_024.46, 2);
  });

  test("a template's spare row is no position", () =>
    expect(linesOf(table("Underlying,Qty,Type", "XYZ,,", "XYZ,5,stock"))).toEqual([
      "passed over: no quantity",
      "long 5 underlying x1",
    ]));

  test("counts no lot beside its summary", () =>
    expect(
      linesOf(table("Level,Asset Category,Symbol,Quantity", "Summary,Stocks,XYZ,5", "Lot,Stocks,XYZ,5")),
    ).toEqual(["long 5 underlying x1", "passed over: lot"]));

  test("is refused if it stacks different tables", () =>
    expect(() =>
      readBook(table("Symbol,Qty,,,", "XYZ,5,,,", "Symbol,Exp,Strike,Type,Qty", "XYZ,3M,95,PUT,1"), market),
    ).toThrow(/rows 1 and 3 start tables/));

  test("may hold the ticker CASH", () => {
    const rows = table("Symbol,Qty", "XYZ,1", "CASH,7");
    expect(linesOf(rows)[1]).toBe("passed over: cash");
    expect(linesOf(rows, { underlying: "CASH" })[1]).toBe("long 7 underlying x1");
  });

  test("an option that expires today is still held", () =>
    expect(totalOf(table("Symbol,Qty", "XYZ260304C95,1"))).toBeCloseTo(500, 9));
});

describe("futures and forwards", () => {
  const [rate, carry, time] = [0.04, 0.03, 0.5];
  const curves = curvesFrom(MARKET(null, 100, rate, rate - carry));
  const forward = 100 * Math.exp(carry * time);
  const discount = Math.exp(-rate * time);
  const read = (line) => readPositions(table("qty,type,strike,maturity", line), curves)[0].position;

  test.each([
    ["future", [forward - 98, forward / 100, 0, 0, -carry * forward, time * forward]],
    [
      "forward",
      [forward - 98, forward / 100, 0, 0, (rate - carry) * forward - rate * 98, time * 98].map(
        (each) => each * discount,
      ),
    ],
  ])("a %s has its value and Greeks", (type, expected) => {
    const book = [read(`1,${type},98,0.5`), { type, strike: 98, maturity: time, quantity: 1 }];
    const { rows } = tcl.valuePortfolio(BS, curves, book, [
      "price",
      "delta",
      "gamma",
      "vega",
      "theta",
      "rho",
    ]);
    for (const row of rows) row.forEach((figure, i) => expect(figure).toBeCloseTo(expected[i], 6));
  });

  test("with no price, a future is worth 0 today, and moves and ages from there", () => {
    const scenarios = [{}, { spot: 0.1 }, { days: 73 }, { days: 365 }, { rate: 0.01 }, { vol: 0.05 }];
    const forwards = [
      forward,
      1.1 * forward,
      100 * Math.exp(carry * 0.3),
      100,
      100 * Math.exp(0.02),
      forward,
    ];
    tcl
      .valueScenarios(BS, curves, [read("-2,future,,0.5")], scenarios, "price")
      .forEach((value, i) => expect(value).toBeCloseTo(-2 * (forwards[i] - forward), 9));
  });
});
