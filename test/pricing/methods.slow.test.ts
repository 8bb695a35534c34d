import { describe, expect, test } from "vitest";
import { ComplexArray } from "../../src/math/complex/complex.js";
import { fastFourierTransform } from "../../src/math/quadrature/fft.js";
import { seededRandom } from "../../src/math/random/random.js";
import { transformOf } from "../../src/models/model.js";
import { parseModel } from "../../src/models/specification.js";
import { cosInverter } from "../../src/engines/cross-checks/cos.js";
import { fftInverter } from "../../src/engines/cross-checks/fft.js";
import { PRICE } from "../../src/sheet/index.js";
import { expectNear, referenceRecords } from "../support.js";

const METHODS = Object.entries({
  cos: (transform, tenor) => cosInverter(transform, tenor, false),
  "damped cos": (transform, tenor) => cosInverter(transform, tenor, true),
  fft: fftInverter,
}).map(([name, inverterOf]) => [
  name,
  ...["call", "digital"].map(
    (claim) => (transform, tenor, ks) => ks.map(inverterOf(transform, tenor)[claim]),
  ),
]);

const transformFor = (model) => transformOf(parseModel(model));

/** The smiles of the reference prices, each as a model, a maturity and its strikes. */
function smilesWhere(isWanted) {
  const smiles = new Map();
  for (const record of referenceRecords("prices.csv").filter((row) => row.start === 0 && isWanted(row))) {
    const { model, maturity, moneyness } = record;
    const key = `${model} at ${maturity}`;
    smiles.set(key, [model, maturity, [...(smiles.get(key)?.[2] ?? []), moneyness]]);
  }
  return [...smiles.values()];
}

/** Checks a method against PRICE wherever it answers, and returns its refusals. */
function refusalsIn(smiles, method, type) {
  return smiles.flatMap(([model, maturity, strikes]) => {
    const [expected] = PRICE(model, 1, [strikes], maturity, 0, 0, type);
    return method(transformFor(model), maturity, strikes.map(Math.log)).flatMap((value, i) => {
      if (typeof value !== "number") return [value];
      expect(value).toBeGreaterThanOrEqual(0);
      expectNear(value, expected[i], 1e-6, `${model}, K/F ${strikes[i]}, T ${maturity}:`);
      return [];
    });
  });
}

const TYPICAL = smilesWhere(({ set, maturity }) => set === "typical" && maturity >= 0.25);
/** A refusal takes every term that is allowed, so a sample of these keeps the tests quick. */
const AWKWARD = smilesWhere(({ set, maturity }) => set === "hard" || maturity < 0.25).filter(
  (_, i) => i % 7 === 0,
);

describe.each(METHODS)("%s", { timeout: 60_000 }, (_, calls, digitals) => {
  test("prices every typical call from three months up", () => {
    expect(refusalsIn(TYPICAL, calls, "call")).toEqual([]);
  });

  test("prices typical digitals at a year", () => {
    const smiles = TYPICAL.filter(([, maturity]) => maturity === 1).filter((_, i) => i % 2 === 0);
    expect(refusalsIn(smiles, digitals, "digital call")).toEqual([]);
  });

  test("is right, or says that it is not, on short and hard rows", () => {
    for (const { code } of refusalsIn(AWKWARD, calls, "call")) expect(code).toBe("#N/A");
  });

  test("sees the revivals of jumps that are nearly one size", () => {
    const model = "Merton(sigma=0.01, lambda=20, muJ=-0.1, sigmaJ=0.001)";
    expect(refusalsIn([[model, 1, [0.8, 1, 1.1]]], digitals, "digital call")).toEqual([]);
  });

  test("refuses a digital at the pole of a density, and says why", () => {
    const [sigma, nu, theta, maturity] = [0.15, 0.3, -0.2, 0.004];
    const pole = (maturity * Math.log(1 - nu * (theta + sigma ** 2 / 2))) / nu;
    const [refusal] = digitals(transformFor(`VG(sigma=${sigma}, nu=${nu}, theta=${theta})`), maturity, [
      pole + 1e-6,
    ]);
    expect(refusal.code).toBe("#N/A");
    expect(refusal.message).toMatch(/cannot reach its tolerance.*method=auto/);
  });
});

test("the FFT is the discrete Fourier transform", () => {
  const [size, random] = [32, seededRandom(1)];
  const signal = Array.from({ length: size }, () => [random.normal(), random.normal()]);
  const transformed = new ComplexArray(size);
  signal.forEach(([re, im], n) => transformed.set(n, { re, im }));
  fastFourierTransform(transformed);
  for (let m = 0; m < size; m++) {
    const sum = (part) => signal.reduce((total, x, n) => total + part(x, (2 * Math.PI * n * m) / size), 0);
    expectNear(
      transformed.re[m],
      sum(([re, im], angle) => re * Math.cos(angle) + im * Math.sin(angle)),
      1e-12,
    );
    expectNear(
      transformed.im[m],
      sum(([re, im], angle) => im * Math.cos(angle) - re * Math.sin(angle)),
      1e-12,
    );
  }
});
