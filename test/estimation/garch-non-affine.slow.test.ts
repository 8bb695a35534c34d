import { expect, test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { NON_AFFINE_MODELS } from "../../src/models/garch/catalogue.js";
import { defaultsOf } from "../../src/models/parameter.js";
import {
  CALIBRATE,
  ESTIMATE,
  EXOTIC,
  FILTER,
  MODEL,
  PREMIA,
  PRICE,
  RISKNEUTRAL,
} from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { cellOf, expectNear, failureOf } from "../support.js";
import { columnOf, historyOf, physical, simulate, simulatedHistory, sum } from "./garch-support.js";

const SLOW = { timeout: 120_000 };
const HN = { w: 5e-7, b: 0.88, a: 3.5e-6, c: 150, h0: 1e-4, lambdaZ: 3 };
const JUMPS = { theta: -0.02, delta: 0.03 };
const CASES = [
  ["MJ-NLGARCH3", { ...HN, ...JUMPS, k: 150 }],
  ["MJ-NLGARCH1", { ...HN, ...JUMPS, k: 0.02, lambdaY: 0.005 }],
] as const;
const DAYS = 21;
const PUT = { product: "european", type: "put", strike: 98, maturity: DAYS / 252 };

function valued(model, terms = PUT, paths = 20_000) {
  const [, [price, error]] = EXOTIC(model, 100, Object.entries(terms), 0, 0, `view=detail; paths=${paths}`);
  return { price, error };
}

test.each([
  ["MJ-NLGARCH1", JUMPS],
  ["NIG-NLGARCH3", { alpha: 15, beta: -9 }],
])("%s with k = 0 has HN's likelihood and prices", (name, shape) => {
  const history = simulatedHistory("HN", HN, 300, 1);
  const [ours, theirs] = [physical(name, { ...HN, ...shape, k: 0 }), physical("HN", HN)];
  const loglik = (model) => sum(columnOf(FILTER(model, history, 0), "loglik"));
  expectNear(loglik(ours), loglik(theirs), 1e-9);
  const { price, error } = valued(RISKNEUTRAL(ours));
  expectNear(price, PRICE(RISKNEUTRAL(theirs), 100, PUT.strike, PUT.maturity, 0, 0, "put")[0][0], 3 * error);
  expect(error).toBeLessThan(0.015);
});

test.each(CASES)("%s is recovered from its own history", SLOW, (name, values) => {
  const block = ESTIMATE(name, simulatedHistory(name, values, 6000, 11), 0, "targeting=false");
  const errorOf = (parameter) => block.find(([label]) => label === parameter)[2];
  for (const [parameter, truth] of Object.entries(values).filter(([key]) => key !== "h0"))
    expectNear(cellOf(block, parameter), truth, 3.5 * errorOf(parameter), parameter);
  expect(errorOf("b")).toBeLessThan(0.05);
});

test("the filter finds the true variance, once it has forgotten its start", () => {
  const [name, values] = CASES[0];
  const [returns, variances] = [[], []];
  simulate(name, values, 1000, seededRandom(2), (excess, { h, hy }) => {
    returns.push(excess);
    variances.push(h + hy * (JUMPS.theta ** 2 + JUMPS.delta ** 2));
  });
  const filtered = columnOf(FILTER(physical(name, values), historyOf(returns), 0), "volatility");
  expectNear(filtered.at(-1), Math.sqrt(252 * variances.at(-1)), 1e-7);
});

test("the premium is that of a long simulation", () => {
  const [name, values] = CASES[0];
  const days = 1e6;
  let total = 0;
  simulate(name, values, days, seededRandom(3), (_, { h }) => (total += h));
  const simulated = (252 * values.lambdaZ * total) / days;
  expectNear(cellOf(PREMIA(physical(name, values)), "normal"), simulated, 0.02 * simulated);
});

test("a risk-neutral price is the physical payoff under the Esscher weights", () => {
  const { theta, delta } = JUMPS;
  const xi = (s) => Math.expm1(theta * s + (delta * s) ** 2 / 2);
  const [name, tilt] = ["MJ-NLGARCH3", -5];
  const values = { ...HN, ...JUMPS, a: 2e-5, c: 50, k: 400, lambdaY: xi(1) + xi(tilt) - xi(1 + tilt) };
  const random = seededRandom(4);
  const payoffs = Array.from({ length: 60_000 }, () => {
    let [x, logWeight] = [0, 0];
    simulate(name, values, DAYS, random, (excess, { h, hy, epsilon, y }) => {
      const shift = values.lambdaZ * Math.sqrt(h);
      x += excess;
      logWeight += tilt * y - hy * xi(tilt) - shift * epsilon - shift ** 2 / 2;
    });
    return Math.exp(logWeight) * Math.max(PUT.strike - 100 * Math.exp(x), 0);
  });
  const mean = sum(payoffs) / payoffs.length;
  const noise = Math.sqrt(sum(payoffs.map((payoff) => (payoff - mean) ** 2))) / payoffs.length;
  const { price, error } = valued(RISKNEUTRAL(physical(name, values)), PUT, 40_000);
  expectNear(price, mean, 3.5 * Math.hypot(noise, error));
});

test.each(NON_AFFINE_MODELS.map((type) => [type.name, type]))("%s has usual defaults", (name, type) => {
  const model = RISKNEUTRAL(physical(name, { ...defaultsOf(type.parameters), lambdaZ: 2 }));
  // A month's put at the money is worth 2 at a vol of 17%.
  expectNear(valued(model, { ...PUT, strike: 100 }, 2000).price, 2, 0.6);
});

test("the functions of the transform say that EXOTIC prices it", () => {
  const name = "MJ-NLGARCH3";
  for (const call of [
    () => PRICE(MODEL(name), 100, 100, 1),
    () => CALIBRATE(name, sampleChain()),
    () => ESTIMATE(name, simulatedHistory("HN", HN, 300, 1), 0, null, sampleChain()),
  ])
    expect(failureOf(call).message).toMatch(/no transform.*TCL\.EXOTIC/);
});
