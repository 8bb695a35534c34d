import { beforeAll, describe, expect, test } from "vitest";
import { CALIBRATE, MARKET, MODEL } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { isSweep } from "../simulation/contracts.js";
import { cellOf, marketRows, marketTest } from "../support.js";
import { contractsAt, expectEntryPointsToAgree } from "./entry-points.js";

const PRODUCTS = Object.keys(contractsAt(1, 1));

function expectAgreement(model, market, product, maturity) {
  const contract = contractsAt(cellOf(market, "spot"), maturity)[product];
  expect(expectEntryPointsToAgree(model, market, contract).price).toBeGreaterThan(0);
}

// One state, two states, daily steps, and no transform. The last three simulate, so they share the products out.
describe.each(["Heston", "Heston2", "HN", "NIG-NLGARCH1"].map((name, i) => [name, i]))(
  "under %s",
  (name, turn) => {
    const products = PRODUCTS.filter((_, i) => isSweep || turn === 0 || i % 3 === turn % 3);
    test.each(products)("every entry point agrees on the %s", (product) =>
      expectAgreement(MODEL(name), MARKET(null, 100, 0.05), product, 8 / 252),
    );
  },
);

describe.each(["JH-TERM", "Heston-SMILE"])("under %s, fitted to the sample chain", (name) => {
  let model;
  beforeAll(() => void (model = CALIBRATE(name, sampleChain())));
  test.each(PRODUCTS)("every entry point agrees on the %s", (product) =>
    expectAgreement(model, MARKET(sampleChain()), product, 0.1),
  );
});

marketTest(
  "every entry point agrees under Bates-TERM, fitted to a raw SPX chain",
  () => {
    const quotes = marketRows("raw/spx_2026-01-30_yfinance.csv");
    const [model, market] = [CALIBRATE("Bates-TERM", quotes), MARKET(quotes)];
    for (const product of PRODUCTS) expectAgreement(model, market, product, 0.03);
  },
  300_000,
);
