import { expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";
import { vegaBumps } from "../../src/engines/vega-bumps.js";
import { optionOn } from "../../src/instruments/option.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { MODEL } from "../../src/sheet/index.js";
import { expectNear, failureOf } from "../support.js";
import { valueExotic } from "../../src/index.js";

const curves = new FlatCurves(100, 0.03, 0);
const BS = modelFrom("BS(sigma=0.15)");
const PUT = { type: "put", strike: 100, maturity: 1 };
const ASIAN = { ...PUT, product: "asian", dates: [0.5, 1] };

test("each contract goes to the most accurate method, or to the one asked for", () => {
  const methodOf = (contract, settings?) => valueExotic(BS, curves, contract, settings).method;
  expect(methodOf({ ...PUT, product: "european" })).toBe("transform");
  expect(methodOf({ ...PUT, product: "european" }, { method: "simulation", paths: 2000 })).toBe("simulation");
  expect(methodOf({ ...PUT, product: "american" })).toBe("closed form");
  expect(methodOf({ ...PUT, product: "american" }, { method: "induction" })).toBe("induction");
  expect(methodOf({ ...PUT, product: "bermudan", dates: [0.5, 1] })).toBe("induction");
  expect(methodOf(ASIAN, { paths: 2000 })).toBe("simulation");
  expect(failureOf(() => methodOf(ASIAN, { method: "induction" })).message).toMatch(/method=simulation/);
});

test("a program's own curves are followed, though they name no expiry", () => {
  // The rate rises from 2% to 8% at 0.4 years. The value is from a binomial tree of 18,000 steps, good to 2e-4.
  const growth = (time) => Math.exp(0.02 * time + 0.06 * Math.max(time - 0.4, 0));
  const own = {
    spot: 100,
    forward: (time) => 100 * growth(time),
    discount: (time) => 1 / growth(time),
    shortRates: (time = 0) => (time < 0.4 ? { rate: 0.02, carry: 0.02 } : { rate: 0.08, carry: 0.08 }),
  };
  const put = { ...PUT, product: "american", strike: 105 };
  expectNear(valueExotic(modelFrom("BS(sigma=0.25)"), own, put).price, 10.92112, 3e-4);
});

test.each([
  [{ product: "american", type: "put", strike: 110 }, 10, -1],
  [{ product: "barrier", type: "call", strike: 90, kind: "up-out", barrier: 95, rebate: 2 }, 2, 0],
  [{ product: "barrier", type: "call", strike: 90, kind: "up-in", barrier: 95 }, 10, 1],
  [{ product: "asian", type: "call", strike: 90, dates: [0], fixed: 3, averageSoFar: 96 }, 7, 0.25],
  [{ product: "lookback", type: "put", extreme: 120 }, 20, -1],
  [
    { product: "autocall", strike: 200, trigger: 200, coupon: 0.1, couponBarrier: 90, barrier: 120 },
    0.6,
    0.005,
  ],
])("at maturity a contract is its payoff: %j", (terms, price, delta) => {
  const dates = terms.product === "american" ? {} : { dates: [0] };
  const found = valueExotic(BS, curves, { ...dates, maturity: 0, ...terms }, { greeks: true });
  expectNear(found.price, price, 1e-12);
  expectNear(found.delta, delta, 1e-8);
});

test.each(["NIG", "Heston", "HN"])("the bumps for vega give the transform's vega under %s", (name) => {
  const [model, contract] = [modelFrom(MODEL(name)), { ...PUT, strike: 90, product: "european" }];
  const { down, up, volChange } = vegaBumps(model, 1);
  const [low, high] = [down, up].map((bumped) => priceOptions(bumped, [optionOn(curves, contract)])[0]);
  const { vega } = valueExotic(model, curves, contract, { greeks: true });
  expectNear((high - low) / volChange, vega, 1e-3 * vega);
});
