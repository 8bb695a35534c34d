import { describe, expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { countWork } from "../../src/engines/work.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { Budget, MOST_COST } from "../../src/valuation/routing.js";
import { value } from "../../src/valuation/value.js";
import { EXOTIC, MARKET, MODEL, PORTFOLIO, PRICE, SCENARIO } from "../../src/sheet/index.js";
import { expectNear, failureOf } from "../support.js";

const BS = "BS(sigma=0.2)";
const market = MARKET(null, 100, 0.05);
const bookOf = (terms) => [
  ["quantity", ...Object.keys(terms)],
  [1, ...Object.values(terms)],
];
const PUT = { type: "put", strike: 100, maturity: 1 };
const BARRIER = { product: "barrier", ...PUT, dates: 5, barrier: 85, kind: "down-out", rebate: 2 };
const ASIAN = { product: "asian", ...PUT, dates: 5 };
const NOTE = {
  product: "autocall",
  strike: 100,
  maturity: 1,
  dates: 5,
  trigger: 110,
  coupon: 0.02,
  couponBarrier: 90,
  barrier: 70,
};

const HESTON = "v0=0.05, kappa=2, theta=0.04, sigma=0.5, rho=-0.7";

// Each model, and the same one as it stands 146 days later.
describe.each([
  ["BS", BS, BS],
  ["Kou", MODEL("Kou"), MODEL("Kou")],
  [
    "Heston-TERM",
    `Heston-TERM(${HESTON}, pace@73=1.5, pace@219=0.8, pace@365=1.1)`,
    `Heston-TERM(${HESTON}, pace@73=0.8, pace@219=1.1)`,
  ],
])("under %s", (_, model, aged) => {
  const valueAfter = (terms, days, spot = 0) =>
    SCENARIO(model, market, bookOf(terms), [["spot", spot]], null, `days=${days}; show=value`)[0][0];
  const later = (terms, spot = 100) => Number(EXOTIC(aged, spot, Object.entries(terms), 0.05)[0][0]);

  test.each([
    ["a Bermudan with one date", { product: "bermudan", ...PUT, dates: 1 }],
    ["an Asian with one fixing", { ...ASIAN, dates: 1 }],
    ["an American call with no dividend", { ...PUT, type: "American call" }],
  ])("%s has the European's value and Greeks", (_, terms) => {
    const [header, row] = PORTFOLIO(model, market, bookOf(terms));
    const [, european] = PORTFOLIO(
      model,
      market,
      bookOf({ ...PUT, type: terms.type.replace("American ", "") }),
    );
    for (let j = 1; j < header.length; j++)
      expectNear(row[j], european[j], 0.02 * Math.abs(Number(european[j])), String(header[j]));
  });

  test("a shift of 0 gives exactly 0, and a fall can breach a barrier", () => {
    expect(SCENARIO(model, market, bookOf(ASIAN), [["spot", 0]], [["vol", 0]])).toEqual([[0]]);
    expectNear(valueAfter(BARRIER, 0, -0.2), 2, 1e-12);
    expectNear(
      valueAfter({ ...BARRIER, kind: "down-in" }, 0, -0.2),
      PRICE(model, 80, 100, 1, 0.05, 0, "put")[0][0],
      1e-6,
    );
    expect(valueAfter({ ...BARRIER, barrier: 101 }, 0, 0.2)).toBe(2);
  });

  describe("as days pass", () => {
    // 146 days are two of the five dates.
    const rest = { maturity: 0.6, dates: 3 };

    test("fixings are made at the held spot", () => {
      expectNear(
        valueAfter(ASIAN, 146, -0.1),
        later({ ...ASIAN, ...rest, fixed: 2, averageSoFar: 100 }, 90),
        1e-6,
      );
      expectNear(valueAfter(ASIAN, 400, -0.1), 2, 1e-9);
      expectNear(
        valueAfter({ product: "lookback", type: "put", maturity: 1, dates: 5 }, 400, -0.1),
        10,
        1e-9,
      );
    });

    test("a cliquet banks its floors", () => {
      const cliquet = { product: "cliquet", maturity: 1, dates: 5, localFloor: 0.01, notional: 100 };
      expectNear(valueAfter(cliquet, 146), later({ ...cliquet, ...rest }) + 2 * Math.exp(-0.03), 1e-6);
    });

    test("a cliquet's running period counts a move of the spot", () => {
      // With one period and a floor of 0, it is a call struck at today's spot.
      const cliquet = { product: "cliquet", maturity: 1, dates: 1, localFloor: 0, notional: 100 };
      const call = { ...PUT, type: "call" };
      for (const options of ["days=73; show=value", "days=73; show=delta", "days=400; show=value"]) {
        const [found, expected] = [cliquet, call].map((terms) =>
          Number(SCENARIO(model, market, bookOf(terms), [["spot", 0.1]], null, options)[0][0]),
        );
        expectNear(found, expected, 1e-3, options);
      }
    });

    test("an autocall pays its coupons, is called, or remembers", () => {
      expectNear(valueAfter(NOTE, 146), later({ ...NOTE, ...rest }) + 0.04, 1e-6);
      expectNear(valueAfter({ ...NOTE, trigger: 100 }, 146), 1.02, 1e-12);
      // After a tripling, the next date surely calls the note, with its own coupon and the two that were missed.
      expectNear(
        valueAfter({ ...NOTE, couponBarrier: 105, memory: true }, 146, "200%"),
        1.06 * Math.exp(-0.01),
        1e-4,
      );
    });
  });

  test("a forward start is struck at the held spot once its start has passed", () => {
    const option = {
      product: "forward start",
      type: "put",
      ratio: 0.95,
      start: 0.2,
      maturity: 1,
      notional: 50,
    };
    expectNear(valueAfter(option, 146, -0.1), PRICE(aged, 90, 95, 0.6, 0.05, 0, "put")[0][0] / 2, 1e-7);
    expectNear(valueAfter(option, 400, -0.1), 2.5, 1e-12);
    expectNear(
      valueAfter({ ...option, start: 0.5 }, 146, -0.1),
      later({ ...option, start: 0.1, maturity: 0.6 }),
      1e-7,
    );
  });

  test("a barrier's Greeks are the slopes of its scenarios", () => {
    const [, [, price, ...greeks]] = PORTFOLIO(model, market, bookOf(BARRIER), "delta, rho, theta");
    const slope = (shift, size) => {
      const [[down], [up]] = SCENARIO(model, market, bookOf(BARRIER), [
        shift,
        shift === "days" ? 0 : -size,
        size,
      ]);
      return (up - down) / (shift === "days" ? size / 365 : 2 * size);
    };
    // Each value has an error of its own, of up to a thousandth of the price, which a difference keeps.
    [slope("spot", 0.005) / 100, slope("rate", 0.005), slope("days", 2)].forEach((expected, i) =>
      expectNear(greeks[i], expected, 0.02 * Math.abs(expected) + (i === 0 ? 1e-3 : 1e-2) * price),
    );
  });
});

test("a vol shift under BS adds to sigma", () => {
  const [[shifted]] = SCENARIO(BS, market, bookOf(BARRIER), [["vol", 0.05]], null, "show=value");
  expectNear(shifted, EXOTIC("BS(sigma=0.25)", market, Object.entries(BARRIER))[0][0], 1e-3);
});

test("a label names the product, with a short strike", () => {
  const book = [
    ["qty", "type", "strike", "maturity", "style"],
    [-2, "put", 100 / 3, "1M", "American"],
  ];
  expect(PORTFOLIO(BS, market, book, "price")[1][0]).toBe("short 2 american put 33.3333 1M");
});

test("too large a grid is refused, with the size that would do", () => {
  const sizes = Array.from({ length: 50 }, (_, i) => i / 1000);
  const grid = () => SCENARIO(BS, market, bookOf(ASIAN), [["spot", ...sizes]], [["vol", ...sizes]]);
  // Each cell draws 131,072 paths of 14 steps, at 0.15 µs a step, so this is a minute's worth.
  expect(Number(/at most (\d+) cells/.exec(failureOf(grid).message)[1])).toBeCloseTo(
    60 / (131_072 * 14 * 0.15e-6),
    -1,
  );
});

test("a million days and vols of one European are refused at once", () => {
  const sizes = Array.from({ length: 1000 }, (_, i) => i / 10_000);
  const book = [
    ["type", "strike", "maturity", "quantity"],
    ["put", 100, 1, 1],
  ];
  const grid = () =>
    SCENARIO(BS, market, book, [["days", ...sizes.map((size) => 1000 * size)]], [["vol", ...sizes]]);
  expect(failureOf(grid).message).toMatch(/at most \d+ cells/);
});

test("too long a table of terms is refused at once", () => {
  const terms = [["product", "type", "strike", "maturity", "dates"]];
  for (let i = 0; i < 900; i++) terms.push(["asian", "call", 100 + i / 100, 1, 252]);
  expect(failureOf(() => EXOTIC(BS, 100, terms)).message).toMatch(/^terms: 900 asian .* calls of up to \d+/);
});

test("a call that has used up its work starts no more contracts, and says how many it valued", () => {
  const [model, curves, budget] = [modelFrom(MODEL("Heston")), new FlatCurves(100, 0.05, 0), new Budget()];
  const puts = [95, 100].map((strike) => ({
    instrument: { product: "american", type: "put", strike, maturity: 0.1 },
    curves,
  }));
  expect(value(model, puts, ["price"], { budget })[0]).toEqual([expect.any(Number), expect.any(Number)]);
  countWork(MOST_COST);
  expect(value(model, puts, ["price"], { budget })[0][0].message).toMatch(/about a minute.* up to 2 options/);
});
