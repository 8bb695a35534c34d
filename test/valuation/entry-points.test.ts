import { describe, expect, test } from "vitest";
import * as tcl from "../../src/index.js";
import { PRODUCTS } from "../../src/instruments/instrument.js";
import { EXOTIC, FORWARDSTART, MARKET, MODEL, PORTFOLIO, PRICE } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { expectNear, failureOf } from "../support.js";
import { contractsAt, expectEntryPointsToAgree } from "./entry-points.js";

const MARKETS = { flat: MARKET(null, 100, 0.05), dividend: MARKET(null, 100, 0.05, [[0.05, 1]]) };

// These need no paths but for an average or a sum. entry-points.slow.test.ts has the other models.
describe.each([
  ["BS", "flat"],
  ["BS-TERM(sigma=0.2, pace@10=3, pace@30=0.8)", "dividend"],
  ["Kou", "dividend"],
])("under %s, on a %s market", (name, market) => {
  test.each(Object.entries(contractsAt(100, 0.1)))("every entry point agrees on the %s", (_, contract) => {
    expect(expectEntryPointsToAgree(MODEL(name), MARKETS[market], contract).price).toBeGreaterThan(0);
  });
});

test("every entry point refuses a contract that has no value, and for the same reason", () => {
  const call = { ...contractsAt(100, 1).power, type: "call", power: 30 };
  expect(expectEntryPointsToAgree(MODEL("Kou"), MARKETS.flat, call).message).toMatch(/moment .* is infinite/);
});

describe("contracts that once depended on the entry point", () => {
  const bookOf = (terms) => [
    ["quantity", ...Object.keys(terms)],
    [-2, ...Object.values(terms)],
  ];

  test("a book takes an American that PRICE refuses as inexact, and shows its error", () => {
    const [model, put] = [MODEL("Heston2"), { type: "american put", strike: 100, maturity: 0.25 }];
    expect(failureOf(() => PRICE(model, MARKETS.flat, 100, 0.25, null, null, put.type)).code).toBe("#N/A");
    const [, [price, error]] = EXOTIC(model, MARKETS.flat, Object.entries(put), null, null, "view=detail");
    const [header, row, total] = PORTFOLIO(model, MARKETS.flat, bookOf(put), "error");
    expect(header).toEqual(["position", "value", "error"]);
    expect(row.slice(1)).toEqual([-2 * price, 2 * error]);
    expect(total[2]).toBe(2 * error);
    expect(error).toBeGreaterThan(1e-4 * 100);
  });

  test("EXOTIC takes PRICE's types", () => {
    // e^(−rT)·N(d₂), with d₂ = 0.15.
    const digital = Math.exp(-0.05) * 0.5596176923702425;
    for (const named of [
      "type=digital call",
      "product=european; type=digital call",
      "product=digital; type=call",
    ])
      expectNear(EXOTIC("BS(sigma=0.2)", 100, `${named}; strike=100; maturity=1`, 0.05)[0][0], digital, 1e-9);
  });

  test("a book's row with a start is a forward start", () => {
    const book = bookOf({ type: "call", strike: 1, start: 0.5, maturity: 1 });
    const [[expected]] = FORWARDSTART(MODEL("Heston"), 1, 0.5, 1, 0.05);
    expectNear(PORTFOLIO(MODEL("Heston"), MARKETS.flat, book)[1][1], -2 * expected, 1e-9);
  });

  test("priceOptions never takes a barrier for its vanilla", () => {
    const [model, curves] = [tcl.parseModel("BS(sigma=0.2)"), new tcl.FlatCurves(100, 0.05, 0)];
    const { barrier } = contractsAt(100, 1);
    const [onMarket, alone] = tcl.priceOptions(model, [
      tcl.optionOn(curves, barrier),
      { ...barrier, forward: curves.forward(1), discount: curves.discount(1) },
    ]);
    expect(onMarket).toBe(tcl.valueExotic(model, curves, barrier).price);
    expect(alone.message).toMatch(/needs the whole market/);
  });

  test("readQuotes needs no settings", () => {
    expect(tcl.readQuotes(sampleChain()).quotes).toEqual(tcl.readQuotes(sampleChain(), {}).quotes);
  });
});

test("the contracts cover every product", () => {
  const covered = new Set(Object.values(contractsAt(100, 1)).map(({ product }) => product));
  expect(covered).toEqual(new Set(PRODUCTS.map(({ name }) => name)));
});
