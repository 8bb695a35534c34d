/** Is the reported error honest? Seeded random contracts are set against prices that need no simulation. */
import { expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";
import { optionOn } from "../../src/instruments/option.js";
import { seededRandom } from "../../src/math/random/random.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { parseModel } from "../../src/models/specification.js";
import { expectNear, failureOf } from "../support.js";
import { black, evenDates, isSweep } from "./contracts.js";
import { valueByInduction, valueBySimulation } from "../engines.js";

const MODELS = [
  "Merton(sigma=0.12, lambda=0.17, muJ=-0.39, sigmaJ=0.34)",
  "Kou(sigma=0.15, lambda=3, p=0.2, eta1=25, eta2=10)",
  "NIG(alpha=6.2, beta=-3.9, delta=0.16)",
  "CGMY(C=0.61, G=12.41, M=52.4, Y=0.89)",
  "Heston(v0=0.008, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)",
].map(parseModel);

/** Its rises are so heavy that the price has no variance. */
const HEAVY = parseModel("Kou(sigma=0.15, lambda=0.5, p=0.3, eta1=1.7, eta2=10)");

/** A market, and an option struck up to 3.5 deviations away, where hardly a path pays. */
function drawn(random) {
  const between = (low, high) => low + (high - low) * random.uniform();
  const [vol, maturity] = [between(0.1, 0.5), between(0.2, 1.5) ** 2];
  const curves = new FlatCurves(100, between(-0.01, 0.08), between(0, 0.05));
  const strike = 100 * Math.exp(between(-3.5, 3.5) * vol * Math.sqrt(maturity));
  const option = { type: between(0, 1) < 0.5 ? "call" : "put", strike, maturity };
  return { between, vol, curves, option, model: parseModel(`BS(sigma=${vol})`) };
}

function european(model, { curves, option }) {
  const [exact] = priceOptions(model, [optionOn(curves, option)]);
  return { model, contract: { product: "european", ...option }, exact };
}

/** The logarithm of a geometric average is normal. The model's equations are hidden, or the control would be exact. */
function geometricAsian({ between, vol, curves, option, model }) {
  const dates = evenDates(Math.ceil(between(1, 20)), option.maturity);
  const n = dates.length;
  const transform = (values) => ({ ...model.type.transform(values), oneState: undefined });
  const mean =
    dates.reduce((sum, time) => sum + Math.log(curves.forward(time)) - (vol * vol * time) / 2, 0) / n;
  const variance = (vol * vol * option.maturity * (n + 1) * (2 * n + 1)) / (6 * n * n);
  return {
    model: { ...model, type: { ...model.type, transform } },
    contract: { product: "asian", ...option, dates, average: "geometric" },
    exact:
      curves.discount(option.maturity) *
      black(option.type, Math.exp(mean + variance / 2), option.strike, variance),
  };
}

/** By reflection: the payoff on the living side of the barrier, less its image. */
function continuousBarrier({ between, vol, curves, option, model }) {
  const { type, strike, maturity } = option;
  const deviation = vol * Math.sqrt(maturity);
  const barrier = 100 * Math.exp(between(-2, 2) * deviation);
  const [low, high] = [
    Math.max(barrier < 100 ? barrier : 0, type === "call" ? strike : 0),
    Math.min(barrier < 100 ? Infinity : barrier, type === "call" ? Infinity : strike),
  ];
  const growth = curves.forward(maturity) / 100;
  const living = (spot) => {
    const above = (level) => {
      const d = Math.log((spot * growth) / level) / deviation + deviation / 2;
      return Number.isFinite(d)
        ? spot * growth * normalCdf(d) - strike * normalCdf(d - deviation)
        : d > 0
          ? spot * growth - strike
          : 0;
    };
    return low < high ? (type === "call" ? 1 : -1) * (above(low) - above(high)) : 0;
  };
  const out =
    living(100) -
    (barrier / 100) ** ((2 * Math.log(growth)) / deviation ** 2 - 1) * living(barrier ** 2 / 100);
  const end = between(0, 1) < 0.5 ? "in" : "out";
  return {
    model,
    contract: {
      product: "barrier",
      ...option,
      dates: "continuous",
      barrier,
      kind: `${barrier < 100 ? "down" : "up"}-${end}`,
    },
    exact:
      curves.discount(maturity) *
      (end === "out" ? out : black(type, 100 * growth, strike, deviation ** 2) - out),
  };
}

/** A binomial tree whose last step is Black's. */
function american({ between, vol, curves, option: { type, maturity }, model }) {
  const strike = 100 * Math.exp(between(-1, 1) * vol * Math.sqrt(maturity));
  const steps = 1000;
  const step = maturity / steps;
  const [up, growth, discount] = [
    Math.exp(vol * Math.sqrt(step)),
    curves.forward(step) / 100,
    curves.discount(step),
  ];
  const chance = (growth - 1 / up) / (up - 1 / up);
  const values = new Float64Array(steps);
  for (let i = steps - 1; i >= 0; i--) {
    for (let j = 0, price = 100 * up ** -i; j <= i; j++, price *= up * up) {
      const held =
        i === steps - 1
          ? black(type, price * growth, strike, vol * vol * step)
          : chance * values[j + 1] + (1 - chance) * values[j];
      values[j] = Math.max(discount * held, type === "call" ? price - strike : strike - price);
    }
  }
  return { model, contract: { product: "american", type, strike, maturity }, exact: values[0] };
}

/** A call that no barrier can touch, which has no parity to save it from a heavy tail. */
function heavyCall(terms) {
  const { contract, exact } = european(HEAVY, { ...terms, option: { ...terms.option, type: "call" } });
  const dates = evenDates(4, contract.maturity);
  return {
    model: HEAVY,
    contract: { ...contract, product: "barrier", dates, barrier: 1e-9, kind: "down-out" },
    exact,
  };
}

/** A Bermudan, a barrier with a rebate or an autocall, whose price by induction is good to far less than our error. */
function byInduction({ between, curves, option: { type, maturity } }) {
  const model = MODELS[Math.floor(between(0, MODELS.length))];
  const terms = { maturity, strike: between(90, 110), dates: evenDates(Math.ceil(between(1, 12)), maturity) };
  const barrier = between(70, 125);
  const kind = `${barrier < 100 ? "down" : "up"}-${between(0, 1) < 0.5 ? "in" : "out"}`;
  const coupons = { coupon: 0.02, couponBarrier: between(75, 95), memory: between(0, 1) < 0.5 };
  const contract = [
    { product: "bermudan", type, ...terms },
    { product: "barrier", type, ...terms, barrier, kind, rebate: between(0, 3) },
    { product: "autocall", ...terms, ...coupons, trigger: between(100, 110), barrier: 70, notional: 100 },
  ][Math.floor(between(0, 3))];
  return { model, contract, exact: valueByInduction(model, curves, contract).price };
}

const FAMILIES = [
  ["Europeans", 60, 600, (terms) => european(MODELS[Math.floor(terms.between(0, MODELS.length))], terms)],
  ["Europeans with no variance", 20, 200, (terms) => european(HEAVY, terms)],
  ["knock-outs with no variance", 20, 200, heavyCall],
  ["geometric Asians", 40, 400, geometricAsian],
  ["continuous barriers", 10, 200, continuousBarrier],
  ["what induction prices", 12, 200, byInduction],
  ["Americans", 2, 40, american],
];

test.each(FAMILIES)(
  "the true error of %s is under three times the reported one",
  { timeout: 600_000 },
  (name, quick, full, make) => {
    const random = seededRandom(name.length);
    const count = isSweep ? full : quick;
    const ratios = Array.from({ length: count }, (_, seed) => {
      const terms = drawn(random);
      const { model, contract, exact } = make(terms);
      const { price, error } = valueBySimulation(model, terms.curves, contract, {
        seed,
        paths: make === american ? 30_000 : 4000,
      });
      return Math.abs(price - exact) / error;
    });
    const misses = ratios.filter((ratio) => !(ratio < 3)).length;
    if (isSweep)
      console.log(
        `${name}: ${misses} of ${count} missed, the worst by ${Math.max(...ratios).toFixed(1)} errors`,
      );
    expect(misses).toBeLessThanOrEqual(Math.ceil(count / 100));
    // An error that is always far too large would be of no use either.
    expect(Math.max(...ratios)).toBeGreaterThan(0.1);
  },
);

const MARKET = new FlatCurves(100, 0, 0);
const BS = parseModel("BS(sigma=0.2)");

test("an option on which no path pays still has an error that covers its price", () => {
  const call = { product: "european", type: "call", strike: 210, maturity: 1 };
  const { price, error } = valueBySimulation(BS, MARKET, call, { paths: 500 });
  expectNear(price, 0, 1e-12);
  expect(error).toBeGreaterThan(black("call", 100, 210, 0.04));
});

test("a price is refused where the model breaks down on many paths", () => {
  const paths = (values, grid) => {
    const sampler = BS.type.paths(values, grid);
    const addPath = (random, path) => {
      sampler.addPath(random, path);
      path.isFaulty = random.uniform() < 0.05;
    };
    return { steps: sampler.steps, addPath };
  };
  const model = { ...BS, type: { ...BS.type, paths } };
  const put = { product: "european", type: "put", strike: 100, maturity: 1 };
  expect(failureOf(() => valueBySimulation(model, MARKET, put, { paths: 2000 })).message).toMatch(
    /goes negative/,
  );
});
