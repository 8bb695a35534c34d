/** Ballotta and Rayée (2022): their table 3 parameters against the market's mean vols in their table B.1. */
import { expect, test } from "vitest";
import { IMPLIEDVOL } from "../../src/sheet/index.js";

const SPOT = 2372.81;
const STRIKES = Array.from({ length: 143 }, (_, i) => 1900 + 5 * i);
// The paper gives neither the maturities nor the carry; these are inferred.
const DAYS = [
  [53, 88],
  [116, 144],
  [235, 270, 326, 417, 606, 970],
];
const CARRY = -0.007;

/** Each bucket's upper end in S/K, and its vols in percent. */
const MARKET = [
  [0.975, [8.88, 8.83, 11.88]],
  [1, [9.5, 10.37, 13.38]],
  [1.025, [11.01, 11.66, 14.14]],
  [1.05, [12.77, 13.02, 14.9]],
  [1.075, [14.54, 14.33, 15.61]],
  [Infinity, [20.83, 18.92, 18.13]],
];

function worstMiss(model) {
  const misses = MARKET.flatMap(([upper, means], bucket) => {
    const strikes = STRIKES.filter(
      (strike) => SPOT / strike < upper && SPOT / strike >= (MARKET[bucket - 1]?.[0] ?? 0),
    );
    return DAYS.map((days, i) => {
      const vols = IMPLIEDVOL(
        model,
        SPOT,
        [strikes],
        days.map((count) => [count / 365]),
        0,
        -CARRY,
      ).flat();
      return Math.abs((100 * vols.reduce((a, b) => a + b)) / vols.length - means[i]);
    });
  });
  expect(misses).toHaveLength(18);
  return Math.max(...misses);
}

test.each([
  "JH(v0=0.0601, kappa=0.1452, theta=1.9732, etaJ=0.5523, sigmaJ=0.2358, C=1.07, G=0.3788, M=6.8541, Y=1.5641)",
  "1SVFHOU(v0=0.2932, kappa=1.678, theta=0.4783, etaD=1.3548, rho=-0.6988, sigmaD=0.1511, etaJ=0.8163, sigmaJ=0.2459, C=0.9719, G=1.6223, M=6.7453, Y=0.145)",
])("within 0.4 vol points in all 18 buckets: %s", (model) => expect(worstMiss(model)).toBeLessThan(0.4));

test("Heston misses by twice that", () => {
  // 0.860 is the same bucket mean from QuantLib's AnalyticHestonEngine.
  expect(worstMiss("Heston(v0=0.008, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)")).toBeCloseTo(
    0.86,
    2,
  );
});
