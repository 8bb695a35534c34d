import { describe, expect, test } from "vitest";
import { derivativesAtZero } from "../../src/math/complex/derivatives.js";
import { gamma } from "../../src/math/special/gamma.js";
import { gaussLegendre } from "../../src/math/quadrature/legendre.js";
import { seededRandom } from "../../src/math/random/random.js";
import { CATALOGUE } from "../../src/models/catalogue.js";
import { transformOf } from "../../src/models/model.js";
import { parseModel } from "../../src/models/specification.js";
import { cumulantAt } from "../../src/models/transform.js";
import { MOMENTS, VARSWAP } from "../../src/sheet/functions/pricing/moments.js";
import { randomModel } from "../models/random-models.js";
import { expectNear, failureOf, pricesByTransform } from "../support.js";

const MATURITIES = [0.004, 0.25, 1, 10];
const swapOf = (model, maturity) => VARSWAP(model, maturity)[0][0];
const rowOf = (model, maturity) => MOMENTS(model, maturity)[1].slice(1);
const expectClose = (actual, expected, what = "") =>
  expectNear(actual, expected, 1e-9 * Math.abs(expected), what);

function expectCumulants(model, t, [first, second, third, fourth]) {
  const expected = [first, Math.sqrt(second / t), third / second ** 1.5, fourth / second ** 2];
  rowOf(model, t).forEach((value, i) => expectClose(value, expected[i], `moment ${i + 1} at ${t}:`));
}

/**
 * Heston's cumulants in closed form. B's Taylor coefficients in z solve linear equations, one after another, so
 * each is a sum of terms c·tᵖ·e^{−qκt}, held here as [c, p, q].
 */
function hestonCumulants({ v0, kappa, theta, sigma, rho }, t) {
  const scaled = (f, by, shift = 0) => f.map(([c, p, q]) => [c * by, p, q + shift]);
  const product = (f, g) => f.flatMap(([c, p, q]) => g.map(([d, r, s]) => [c * d, p + r, q + s]));
  const integral = (f) =>
    f.flatMap(([c, p, q]) => {
      if (q === 0) return [[c / (p + 1), p + 1, 0]];
      const rest = p === 0 ? [[c / (q * kappa), 0, 0]] : integral([[(c * p) / (q * kappa), p - 1, q]]);
      return [[-c / (q * kappa), p, q], ...rest];
    });
  const valueOf = (f) => f.reduce((sum, [c, p, q]) => sum + c * t ** p * Math.exp(-q * kappa * t), 0);
  const B = [[]];
  return [1, 2, 3, 4].map((n) => {
    const squares = B.slice(1).flatMap((f, i) => product(f, B[n - 1 - i]));
    const forcing = [
      [[-0.5, 0.5, 0, 0][n - 1], 0, 0],
      ...scaled(B[n - 1], rho * sigma),
      ...scaled(squares, sigma ** 2 / 2),
    ];
    B.push(scaled(integral(scaled(forcing, 1, -1)), 1, 1));
    return [1, 2, 6, 24][n - 1] * (v0 * valueOf(B[n]) + kappa * theta * valueOf(integral(B[n])));
  });
}

describe("closed forms", () => {
  const diffusion = "v0=0.06, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7";
  const [heston, bates] = [`Heston(${diffusion})`, `Bates(${diffusion}, lambda=0.4, muJ=-0.12, sigmaJ=0.15)`];
  const { values } = parseModel(bates);
  const { v0, kappa, theta, lambda, muJ: m, sigmaJ: s } = values;

  test.each([0.25, 1, 10])("Heston's and Bates's moments at %s", (t) => {
    const jumps = [
      m - Math.expm1(m + s ** 2 / 2),
      m ** 2 + s ** 2,
      m ** 3 + 3 * m * s ** 2,
      m ** 4 + 6 * (m * s) ** 2 + 3 * s ** 4,
    ];
    const cumulants = hestonCumulants(values, t);
    expectCumulants(heston, t, cumulants);
    expectCumulants(
      bates,
      t,
      cumulants.map((cumulant, i) => cumulant + lambda * t * jumps[i]),
    );
  });

  test.each(MATURITIES)("Heston's and Bates's variance swaps at %s", (t) => {
    const average = theta - ((v0 - theta) * Math.expm1(-kappa * t)) / (kappa * t);
    expectClose(swapOf(heston, t), average);
    expectClose(swapOf(bates, t), average + lambda * (m ** 2 + s ** 2));
  });

  test.each(MATURITIES)("VG at %s", (t) => {
    const [model, v, nu, drift] = ["VG(sigma=0.15, nu=0.3, theta=-0.2)", 0.15 ** 2, 0.3, -0.2];
    const rates = [
      drift + Math.log(1 - nu * (drift + v / 2)) / nu,
      v + nu * drift ** 2,
      2 * drift ** 3 * nu ** 2 + 3 * v * drift * nu,
      3 * v ** 2 * nu + 12 * v * (drift * nu) ** 2 + 6 * drift ** 4 * nu ** 3,
    ];
    expectCumulants(
      model,
      t,
      rates.map((rate) => rate * t),
    );
    expectClose(swapOf(model, t), rates[1]);
  });

  test.each(MATURITIES)("NIG at %s", (t) => {
    const [model, a, b, delta] = ["NIG(alpha=9, beta=-5, delta=0.2)", 9, -5, 0.2];
    const g = Math.sqrt(a * a - b * b);
    const rates = [
      b / g - g + Math.sqrt(a * a - (b + 1) ** 2),
      a ** 2 / g ** 3,
      (3 * b * a ** 2) / g ** 5,
      (3 * a ** 2 * (a ** 2 + 4 * b ** 2)) / g ** 7,
    ].map((rate) => delta * rate);
    expectCumulants(
      model,
      t,
      rates.map((rate) => rate * t),
    );
    expectClose(swapOf(model, t), rates[1]);
  });

  test("a physical model has its premium in its mean, and no variance swap", () => {
    const model = "BS(sigma=0.2, drift=0.06, measure=physical)";
    expectClose(rowOf(model, 2)[0], 2 * (0.06 - 0.02));
    expect(failureOf(() => VARSWAP(model, 1)).message).toMatch(/RISKNEUTRAL/);
  });
});

describe("across the catalogue", { timeout: 60_000 }, () => {
  const hasPowerTail = ({ name }) => /^(FMLS|LS)/.test(name);
  const drawn = (types) => {
    const random = seededRandom(5);
    return types.map((type) => randomModel(type, random, 0.2));
  };
  const tempered = CATALOGUE.filter((type) => !hasPowerTail(type) && pricesByTransform(type));

  test("the variance swap is the sum of the variances of short forward returns", () => {
    const { nodes, weights } = gaussLegendre(8);
    for (const model of drawn(tempered.filter((type) => !type.isDaily))) {
      const transform = transformOf(parseModel(model));
      const rateOver = (tenor, start) =>
        derivativesAtZero((z) => cumulantAt(transform, z, tenor, start), 2)[1].value / tenor;
      const rateAt = (start) => 2 * rateOver(5e-5, start) - rateOver(1e-4, start);
      const average = nodes.reduce((sum, node, i) => sum + (weights[i] * rateAt((node + 1) / 4)) / 2, 0);
      expectNear(swapOf(model, 0.5), average, 1e-6 * average, model);
    }
  });

  test("within the first day, a GARCH variance swap is the variance of the return", () => {
    for (const model of drawn(tempered.filter((type) => type.isDaily))) {
      const [, vol] = rowOf(model, 0.5 / 252);
      expectClose(swapOf(model, 0.5 / 252), vol ** 2, model);
    }
  });

  test("where GARCH jumps are in proportion to the variance, so is the variance swap to the mean return", () => {
    const withFeedback = "Gamma-LGARCH3(w=1e-7, b=0.85, a=3e-6, c=160, h0=1e-4, k=200, tau=30, d=0.002)";
    for (const model of [
      withFeedback,
      ...drawn(tempered.filter(({ name }) => /^(HN|CGARCH)$|GARCH3$/.test(name))),
    ]) {
      const ratioAt = (days) => (swapOf(model, days / 252) * days) / rowOf(model, days / 252)[0];
      expectClose(ratioAt(100.4), ratioAt(1), model);
    }
  });

  test("every model has its moments, or else only a mean", () => {
    for (const type of CATALOGUE.filter(pricesByTransform)) {
      const [model] = drawn([type]);
      const [mean, ...rest] = rowOf(model, 1);
      expect(mean, model).toBeLessThan(0);
      for (const cell of rest) {
        if (hasPowerTail(type)) expect(cell.message, model).toMatch(/variance is infinite/);
        else expect(cell, model).toBeTypeOf("number");
      }
    }
  });
});

describe("power tails", () => {
  test("rounding in the exponent is not taken for an infinite mean", () => {
    const jh = "JH(v0=0.0727, kappa=6.551, theta=0.106, etaJ=0.4549, sigmaJ=0.25, C=1, G=0, M=200, Y=1.906)";
    expectNear(rowOf(jh, 1)[0], -0.0616715, 1e-7);
    for (const M of [5, 200, 2000])
      for (let Y = 1.01; Y < 2; Y += 0.014) {
        // ψ′(0) − ψ(1), for ψ(z) = CΓ(−Y)((M − z)^Y − M^Y + z^Y).
        const rises = M ** Y * (Math.expm1(Y * Math.log1p(-1 / M)) + Y / M);
        const mean = -0.01 * gamma(-Y) * (rises + 1);
        expectNear(rowOf(`CGMY(C=0.01, G=0, M=${M}, Y=${Y})`, 1)[0], mean, 1e-8 * -mean, `${M}, ${Y}`);
      }
  });

  test.each([1.02, 1.6, 1.99])("FMLS has a mean at alpha = %s", (alpha) => {
    expectClose(
      rowOf(`FMLS(sigma=0.11, alpha=${alpha})`, 2)[0],
      (2 * 0.11 ** alpha) / Math.cos((Math.PI * alpha) / 2),
    );
  });

  test("CGMY with G = 0 has a mean only if Y > 1", () => {
    const [C, M, Y] = [0.02, 10, 1.4];
    const mean = C * gamma(-Y) * (-Y * M ** (Y - 1) - ((M - 1) ** Y - M ** Y + 1));
    expectClose(rowOf(`CGMY(C=${C}, G=0, M=${M}, Y=${Y})`, 1)[0], mean);
    for (const low of [0.3, 0.8, 1])
      expect(rowOf(`CGMY(C=${C}, G=0, M=${M}, Y=${low})`, 1)[0].message).toMatch(/−∞/);
  });

  test("at G = 0 and Y > 1, JH's jumps hide no drift, and its mean is CGMY's over the mean business time", () => {
    const [v0, kappa, theta] = [0.15, 1.4, 0.4];
    const businessTime = theta - ((v0 - theta) * Math.expm1(-kappa)) / kappa;
    const jumps = "C=0.02, G=0, M=10, Y=1.4";
    const [mean] = rowOf(`JH(v0=${v0}, kappa=${kappa}, theta=${theta}, etaJ=0.5, sigmaJ=1, ${jumps})`, 1);
    expectClose(mean, rowOf(`CGMY(${jumps})`, businessTime)[0]);
  });

  test("there is no variance swap", () => {
    for (const model of ["FMLS(sigma=0.11, alpha=1.6)", "BS+CGMY(sigma=0.1, C=0.02, G=0, M=10, Y=1.4)"]) {
      expect(failureOf(() => VARSWAP(model, 1))).toMatchObject({
        code: "#N/A",
        message: expect.stringMatching(/infinite/),
      });
    }
  });
});

test("a bad maturity spoils only its own cells", () => {
  const table = MOMENTS("BS(sigma=0.2)", [[1, -1, 0]]);
  expect(table[0]).toEqual(["maturity", "mean", "vol", "skewness", "kurtosis"]);
  [1, -0.02, 0.2, 0, 0].forEach((expected, i) => expectNear(table[1][i], expected, 1e-12));
  expect(table[2].map(({ code }) => code)).toEqual(Array(5).fill("#VALUE!"));
  expect(table[3].map((cell) => cell.code ?? cell)).toEqual([0, 0, "#N/A", "#N/A", "#N/A"]);
  const [[good, bad]] = VARSWAP("BS(sigma=0.2)", [[1, "soon"]]);
  expectClose(good, 0.04);
  expect(bad.code).toBe("#VALUE!");
});
