/** Every way to ask for one contract's value. Each must give the same figures, or the same refusal. */
import { expect } from "vitest";
import * as tcl from "../../src/index.js";
import { curvesFrom } from "../../src/sheet/arguments/curves-argument.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import * as sheet from "../../src/sheet/index.js";
import { expectNear } from "../support.js";

const MEASURES = ["price", "delta", "vega"];

/** One contract of each product, and of each case that an engine treats apart, on an underlying at `spot`. */
export function contractsAt(spot, maturity) {
  const dates = [maturity / 2, maturity];
  const put = { type: "put", strike: spot, maturity };
  const barrier = { product: "barrier", ...put, dates, barrier: 0.9 * spot, kind: "down-out", rebate: 1 };
  const levels = { trigger: 1.05 * spot, couponBarrier: 0.95 * spot, barrier: 0.8 * spot };
  return {
    european: { product: "european", ...put },
    "expired european": { product: "european", ...put, strike: 1.1 * spot, maturity: 0 },
    "asset put": { product: "european", ...put, type: "asset put" },
    digital: { product: "digital", ...put },
    "forward start": { product: "forward start", type: "call", ratio: 1, start: maturity / 2, maturity },
    power: { product: "power", ...put, strike: spot ** 2, power: 2 },
    "american put": { product: "american", ...put },
    "american call": { product: "american", ...put, type: "call" },
    bermudan: { product: "bermudan", ...put, dates },
    barrier,
    "barrier that is knocked in": { ...barrier, barrier: 1.1 * spot, kind: "down-in" },
    asian: { product: "asian", ...put, dates },
    lookback: { product: "lookback", ...put, dates },
    cliquet: { product: "cliquet", maturity, dates, localFloor: -0.02, localCap: 0.03 },
    autocall: { product: "autocall", strike: spot, maturity, dates, ...levels, coupon: 0.02, memory: true },
  };
}

/** The three measures, or the refusal in place of each. */
function figuresOf(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof tcl.TclError)) throw error;
    return MEASURES.map(() => error);
  }
}

/** The entry points that take whatever an engine gives, with its error. */
function openEntries(block, market, contract) {
  const [model, curves] = [modelFrom(block), curvesFrom(market)];
  // The values go as text, since a maturity may be a true 0.
  const terms = Object.entries(contract).map(([name, value]) => [name, [value].flat().join(" ")]);
  const book = [
    ["quantity", ...terms.map(([name]) => name)],
    [1, ...terms.map(([, value]) => value)],
  ];
  const position = { ...contract, quantity: 1 };
  const cell = (show) => sheet.SCENARIO(block, market, book, ["spot", 0], null, `show=${show}`)[0][0];
  return {
    EXOTIC() {
      const [, [price, , , delta, , vega]] = sheet.EXOTIC(block, market, terms, null, null, "view=detail");
      return [price, delta, vega];
    },
    PORTFOLIO: () => sheet.PORTFOLIO(block, market, book, "delta, vega")[1].slice(1),
    SCENARIO: () => [cell("value")],
    valueExotic: () => [tcl.valueExotic(model, curves, contract).price],
    valuePortfolio: () => tcl.valuePortfolio(model, curves, [position], ["price"]).rows[0],
    valueScenarios: () => tcl.valueScenarios(model, curves, [position], [{}], "price"),
    value: () => tcl.value(model, curves, [contract], ["price"])[0],
  };
}

/** The entry points that promise an accuracy, and refuse what misses it. */
function promisingEntries(block, market, contract) {
  const [model, curves] = [modelFrom(block), curvesFrom(market)];
  const { product, type, strike, maturity, ratio, start, power } = contract;
  const entries: Record<string, () => unknown[]> = {};
  const named = { european: type, digital: `digital ${type}`, american: `american ${type}` }[product];
  if (named) {
    const option = [block, market, strike, maturity, null, null, named] as const;
    entries.PRICE = () => sheet.PRICE(...option)[0];
    entries.GREEKS = () => sheet.GREEKS(...option, MEASURES.join())[1];
  }
  if (product === "power") {
    entries.POWEROPTION = () =>
      sheet.POWEROPTION(block, market, strike, maturity, power, null, null, type)[0];
    entries.pricePowerOptions = () =>
      tcl.pricePowerOptions(model, [{ ...tcl.optionOn(curves, { type, strike, maturity }), power }]);
  }
  if (product === "forward start") {
    // FORWARDSTART takes no market, so it is given the flat rates that have this one's discount and growth.
    const rate = -Math.log(curves.discount(maturity)) / maturity;
    const carry = Math.log(curves.forward(maturity) / curves.forward(start)) / (maturity - start);
    entries.FORWARDSTART = () =>
      sheet.FORWARDSTART(block, ratio, start, maturity, rate, rate - carry, type)[0];
  }
  entries.priceOptions = () => tcl.priceOptions(model, [tcl.optionOn(curves, contract)]);
  return entries;
}

function expectSame(found, expected, tolerance, what) {
  if (typeof expected === "number") return expectNear(found, expected, tolerance, what);
  expect(found, what).toBeInstanceOf(tcl.TclError);
  expect(found.code, what).toBe(expected.code);
  // A book puts the position's name first, and may then have to cut the message short.
  expect(found.message, what).toContain(expected.message.slice(0, 150));
}

/** Gives the error and the method of the contract's value, or its refusal. */
export function expectEntryPointsToAgree(block, market, contract) {
  const { EXOTIC, ...others } = openEntries(block, market, contract);
  const expected = figuresOf(EXOTIC);
  const valuation = figuresOf(() => [tcl.valueExotic(modelFrom(block), curvesFrom(market), contract)])[0];
  const compare = (found, name) =>
    found.forEach((figure, i) =>
      expectSame(figure, expected[i], 1e-9 * (1 + Math.abs(expected[i])), `${name}'s ${MEASURES[i]}`),
    );
  for (const [name, entry] of Object.entries(others)) compare(figuresOf(entry), name);

  const isPastPromise =
    valuation.method === "simulation" ||
    (valuation.method === "induction" && valuation.error > 1e-4 * curvesFrom(market).spot);
  for (const [name, entry] of Object.entries(promisingEntries(block, market, contract))) {
    const found = figuresOf(entry);
    if (!isPastPromise) compare(found, name);
    else for (const figure of found) expect(figure, name).toMatchObject({ code: "#N/A" });
  }
  return valuation;
}
