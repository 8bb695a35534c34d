import { expect, test } from "vitest";
import { FlatCurves, impliedDividend, zeroRate } from "../../src/curves/curves.js";
import { InterpolatedCurves } from "../../src/curves/interpolated.js";
import { aged, withRateShift, withSpot } from "../../src/curves/moves.js";
import { optionOn } from "../../src/instruments/option.js";
import { FORWARD_START } from "../../src/instruments/products/forward-start.js";

const curves = new FlatCurves(100, 0.05, 0.02);
const contract = { type: "put", strike: 0.9, maturity: 2 };

test("an option takes its forward and discount from the curves, which give their yields back", () => {
  const { forward, discount } = optionOn(curves, contract);
  expect(forward).toBeCloseTo(100 * Math.exp(0.06), 12);
  expect(discount).toBeCloseTo(Math.exp(-0.1), 14);
  expect(zeroRate(discount, 2)).toBeCloseTo(0.05, 14);
  expect(impliedDividend(100, forward, 0.05, 2)).toBeCloseTo(0.02, 14);
});

test("a forward start grows only from its start, and is discounted from today", () => {
  const { forward, discount } = FORWARD_START.asDerivedOption({ ...contract, ratio: 1, start: 1.5 }, curves);
  expect(forward).toBeCloseTo(Math.exp(0.015), 14);
  expect(discount).toBeCloseTo(Math.exp(-0.1), 14);
});

/** Spot 100, rate 5%, and cash dividends of 2 at a quarter and at three quarters of a year. */
const paying = new InterpolatedCurves({
  spot: 100,
  date: 46052,
  expiries: [
    {
      maturity: 1,
      discount: Math.exp(-0.05),
      forward: 100 * Math.exp(0.05) - 2 * Math.exp(0.0375) - 2 * Math.exp(0.0125),
    },
  ],
  cashDividends: [
    { time: 0.75, amount: 2 },
    { time: 0.25, amount: 2 },
  ],
});

test("the carry between cash dividends is recovered from the forwards", () => {
  expect(paying.shortRates().rate).toBeCloseTo(0.05, 14);
  expect(paying.shortRates().carry).toBeCloseTo(0.05, 14);
  expect(paying.forward(0.25)).toBeCloseTo(100 * Math.exp(0.0125) - 2, 12);
});

test("after any move, each cash dividend is still the drop in the forward", () => {
  for (const moved of [withSpot(paying, 80), withRateShift(paying, 0.01), aged(paying, 0.4)]) {
    for (const { time, amount } of moved.cashDividends)
      expect(moved.forward(time - 1e-8) - moved.forward(time)).toBeCloseTo(amount, 6);
    expect(moved.forward(0)).toBe(moved.spot);
    expect(Math.log(moved.forward(0.1) / moved.spot) / 0.1).toBeCloseTo(moved.shortRates().carry, 12);
    expect(zeroRate(moved.discount(0.1), 0.1)).toBeCloseTo(moved.shortRates().rate, 12);
  }
  expect(aged(paying, 0.4)).toMatchObject({ spot: 100, date: 46052 + 146, cashDividends: [{ time: 0.35 }] });
});
