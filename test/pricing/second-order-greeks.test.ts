import { test } from "vitest";
import { InterpolatedCurves } from "../../src/curves/interpolated.js";
import { aged, withRateShift } from "../../src/curves/moves.js";
import { normalDensity } from "../../src/math/special/normal.js";
import { parseModel } from "../../src/models/specification.js";
import { greeksOf } from "../../src/index.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";
import { optionOn, DECOMPOSITIONS } from "../../src/instruments/option.js";
import { GREEKS, IMPLIEDVOL, MODEL, PRICE } from "../../src/sheet/index.js";
import { expectNear } from "../support.js";

const HESTON = "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)";
const TYPES = Object.keys(DECOMPOSITIONS);

/** The five-point rules for a first and a second derivative. */
const slope = (f, h) => (8 * (f(h) - f(-h)) - f(2 * h) + f(-2 * h)) / (12 * h);
const curvature = (f, h) => (16 * (f(h) + f(-h)) - f(2 * h) - f(-2 * h) - 30 * f(0)) / (12 * h * h);
const expectClose = (actual, expected, share, what) =>
  expectNear(actual, expected, share * Math.max(1, Math.abs(expected)), what);

test.each([
  [70, 0.5],
  [101, 0.002],
  [100, 1],
  [140, 10],
])("Black–Scholes' vanna, volga and vega at strike %s and maturity %s", (strike, maturity) => {
  const s = 0.2 * Math.sqrt(maturity);
  const d1 = (Math.log(100 / strike) + 0.03 * maturity) / s + s / 2;
  const density = Math.exp(-0.02 * maturity) * normalDensity(d1);
  const vega = 100 * density * Math.sqrt(maturity);
  const expected = [(-density * (d1 - s)) / 0.2, (vega * d1 * (d1 - s)) / 0.2, vega];
  const [header, ...rows] = GREEKS(
    "BS(sigma=0.2)",
    100,
    strike,
    maturity,
    0.05,
    0.02,
    [["call"], ["put"]],
    "vanna, volga, bsvega",
  );
  for (const row of rows) expected.forEach((value, j) => expectClose(row[j], value, 2e-7, header[j]));
});

test.each(TYPES)("bsvega of a %s is Black–Scholes' slope in sigma at the strike's own vol", (type) => {
  const terms = [100, 90, 0.5, 0.05, 0.02, type];
  const [[vol]] = IMPLIEDVOL(HESTON, ...terms);
  const expected = slope((h) => PRICE(`BS(sigma=${vol + h})`, ...terms)[0][0], 1e-3);
  expectClose(GREEKS(HESTON, ...terms, "bsvega")[0][0], expected, 1e-7);
});

const scaled = (model, ...names) => {
  const block = MODEL(model);
  const valueOf = (name) => block.find(([label]) => label === name)[1];
  return (h) => [MODEL(block, ...names.flatMap((name) => [name, valueOf(name) * (1 + h)])), 0.5];
};

test.each([
  ["Heston", scaled(HESTON, "v0")],
  ["Bates-TERM", scaled("Bates-TERM", "v0")],
  ["FVGSV1, whose K is not affine in the state", scaled("FVGSV1", "y0")],
  ["HN", scaled("HN", "h0")],
  ["NIG, which runs for longer", (h) => [MODEL("NIG"), 0.5 * (1 + h)]],
])("under %s, vanna and volga are derivatives in the at-the-money vol", (_, moved) => {
  const vol = (h) => IMPLIEDVOL(moved(h)[0], 100, 100, moved(h)[1])[0][0] * Math.sqrt(moved(h)[1] / 0.5);
  const [volSlope, volCurvature] = [slope(vol, 0.02), curvature(vol, 0.02)];
  for (const type of ["put", "digital call", "asset put"]) {
    const price = (h, spot = 100) => PRICE(moved(h)[0], spot, 90, moved(h)[1], 0, 0, type)[0][0];
    const vega = (spot) => slope((h) => price(h, spot), 0.02) / volSlope;
    const [, [vanna, volga]] = GREEKS(moved(0)[0], 100, 90, 0.5, 0, 0, type, "vanna, volga");
    expectClose(
      vanna,
      slope((h) => vega(100 + h), 0.1),
      1e-5,
      `${type} vanna`,
    );
    expectClose(
      volga,
      (curvature(price, 0.02) - vega(100) * volCurvature) / volSlope ** 2,
      1e-5,
      `${type} volga`,
    );
  }
});

test.each(["call", "digital put"])(
  "on curves, a %s's theta and rho follow the market as it ages and shifts",
  (type) => {
    const curves = new InterpolatedCurves({
      spot: 100,
      expiries: [
        { maturity: 0.25, forward: 100.1, discount: 0.998 },
        { maturity: 1, forward: 101, discount: 0.95 },
      ],
      cashDividends: [
        { time: 0.1, amount: 1 },
        { time: 0.6, amount: 2 },
      ],
    });
    const model = parseModel(HESTON);
    const option = (market, maturity) => optionOn(market, { type, strike: 95, maturity });
    const price = (...terms) => priceOptions(model, [option(...terms)])[0];
    const [[theta, rho]] = greeksOf(model, [option(curves, 0.8)], ["theta", "rho"]);
    const after = (years) => price(aged(curves, years), 0.8 - years);
    expectClose(theta, (4 * after(1e-4) - after(2e-4) - 3 * after(0)) / 2e-4, 1e-6, "theta");
    expectClose(
      rho,
      slope((h) => price(withRateShift(curves, h), 0.8), 1e-3),
      1e-7,
      "rho",
    );
  },
);

test("a fit that leaves v0 at its lower bound still has vega, vanna and volga", () => {
  const model = (v0) => `Heston(v0=${v0}, kappa=6, theta=0.06, sigma=2, rho=-0.7)`;
  const greeksAt = (v0) => GREEKS(model(v0), 100, 80, 2, 0, 0, "put", "vega, vanna, volga")[1];
  const [near, far] = [greeksAt(0.001), greeksAt(0.002)];
  greeksAt(1e-6).forEach((greek, j) => expectClose(greek, near[j] + 0.999 * (near[j] - far[j]), 1e-4));
});
