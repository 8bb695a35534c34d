import { expect, test } from "vitest";
import { americanImpliedVol, americanPrice } from "../../src/engines/closed-form/american/black-scholes.js";
import { expectNear } from "../support.js";

/** Type, strike, days, rate, dividend, vol, and QuantLib's QdFpAmericanEngine at high precision for a spot of 100. */
const QUANTLIB = [
  ["put", 100, 1825, 0.03, 0, 0.05, 1.4479426],
  ["put", 120, 30, 0.03, -0.03, 0.5, 20.4622661],
  ["put", 60, 1825, 0.01, 0.12, 0.3, 15.82485304],
  ["call", 90, 180, 0.05, 0.05, 0.5, 18.47651872],
  ["call", 105, 365, 0.01, 0.05, 1, 34.39331574],
  ["put", 105, 180, 0.05, 0.02, 0.3, 10.49196515],
  ["put", 120, 730, 0.05, -0.03, 0.3, 23.48138249],
  ["put", 150, 180, 0.05, 0.12, 0.1, 52.09270644],
  ["put", 100, 180, 0.03, 0.02, 0.05, 1.19897143],
  ["put", 105, 30, 0.1, 0.02, 1, 13.96915376],
  ["put", 100, 1825, 0.01, 0.05, 0.3, 32.31138784],
  ["call", 60, 1825, 0, 0.05, 1, 68.30822592],
  ["put", 105, 30, 0.1, 0.12, 0.3, 6.62771175],
  ["call", 105, 1825, -0.01, 0.05, 1, 59.98608337],
  ["put", 120, 1825, 0.03, -0.03, 1, 79.73189769],
  ["call", 105, 365, 0, 0.12, 0.5, 13.24458986],
  ["put", 105, 30, 0.03, -0.03, 1, 14.10018247],
  ["put", 90, 730, 0.03, -0.03, 0.2, 3.71622393],
  ["call", 90, 365, 0, 0.02, 1, 40.37896116],
  ["call", 150, 365, 0.05, 0.02, 1, 26.69577504],
  ["put", 150, 730, 0, -0.03, 1, 90.42554499],
  ["call", 90, 180, 0.05, 0.12, 0.2, 10.33453434],
  ["put", 80, 730, 0.05, -0.03, 0.2, 1.20016595],
  ["call", 80, 1825, -0.01, 0.05, 0.3, 24.88559313],
  ["put", 105, 180, 0.1, 0.05, 0.2, 7.32621626],
  ["put", 100, 180, 0.03, -0.03, 0.05, 0.65405781],
  ["put", 120, 180, 0.01, 0, 0.5, 26.95923137],
  ["put", 80, 365, 0.01, -0.03, 0.2, 0.81870182],
  ["call", 105, 180, -0.01, 0.12, 1, 22.7751],
  ["call", 120, 730, 0.05, 0.02, 0.1, 1.54393719],
  ["put", 150, 365, 0.05, 0.02, 0.5, 54.20180987],
  ["put", 80, 180, 0.03, -0.03, 1, 15.02683662],
  ["call", 105, 30, 0, 0.02, 0.2, 0.61374131],
  ["put", 100, 1825, 0.03, 0, 1, 65.42247897],
  ["put", 90, 730, 0.05, 0.02, 1, 40.42302951],
  ["call", 90, 180, 0.1, 0.02, 0.5, 20.60970527],
] as const;

test.each(QUANTLIB)(
  "%s at %d, %d days, rate %d, dividend %d, vol %d",
  (type, strike, days, rate, dividend, vol, price) => {
    const option = { type, spot: 100, strike, maturity: days / 365, rate, dividend };
    expectNear(americanPrice(option, vol), price, 1e-4);
    expectNear(americanPrice(option, vol, "quick"), price, 5e-3);
    const implied = americanImpliedVol(option, price) as number;
    // The puts at 150 are so deep in the money that their prices can hold almost no vol.
    if (type === "call" || strike < 150) expectNear(implied, vol, 1e-4);
    expectNear(americanPrice(option, implied), price, 1e-6);
  },
);

test("a short option at a low vol is as accurate as any", () => {
  const put = { type: "put", spot: 100, strike: 100 } as const;
  // QuantLib's QdFpAmericanEngine at high precision.
  expectNear(
    americanPrice({ ...put, maturity: 7 / 365, rate: 0.125, dividend: 0.003 }, 0.021),
    0.05577189,
    5e-5,
  );
  expectNear(
    americanPrice({ ...put, maturity: 59 / 365, rate: 0.076, dividend: 0.028 }, 0.023),
    0.17227143,
    5e-5,
  );
});

const PUT = { type: "put", spot: 100, strike: 150, maturity: 1, rate: 0.05, dividend: 0 } as const;

test("an option that is exercised at once is worth its payoff, and has no vol", () => {
  for (const vol of [0, 0.1]) expect(americanPrice(PUT, vol)).toBe(50);
  expect(americanPrice({ ...PUT, maturity: 0 }, 0.2)).toBe(50);
  for (const price of [49, 50, 151]) expect(americanImpliedVol(PUT, price)).toBeNaN();
});

test("a very long put is worth the perpetual one", () => {
  const power = (2 * 0.1) / 0.2 ** 2;
  const boundary = (100 * power) / (1 + power);
  const perpetual = (100 - boundary) * (100 / boundary) ** -power;
  expectNear(americanPrice({ ...PUT, strike: 100, maturity: 60, rate: 0.1 }, 0.2), perpetual, 1e-4);
});

test("two boundaries are reported, not priced", () => {
  expect(americanPrice({ ...PUT, rate: -0.01, dividend: -0.02 }, 0.2)).toBe("double boundary");
  expect(americanImpliedVol({ ...PUT, type: "call", rate: -0.02, dividend: -0.01 }, 1)).toBe(
    "double boundary",
  );
});
