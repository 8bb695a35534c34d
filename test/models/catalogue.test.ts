import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { CATALOGUE, modelTypeNamed } from "../../src/models/catalogue.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { modelImpliedVols } from "../../src/engines/fourier/implied-vols.js";
import { CF, MODEL, PRICE } from "../../src/sheet/index.js";
import { cellOf, expectNear, failureOf, pricesByTransform } from "../support.js";
import { randomModel } from "./random-models.js";

const SUMS = ["Heston+CGMY-CIR", "JH+Merton+BS-QUAD", "TCCTS+2SVFSE"].map(modelTypeNamed);
const TYPES = [...CATALOGUE, ...SUMS].filter(pricesByTransform);
const STRIKES = Array.from({ length: 21 }, (_, i) => 50 + 5 * i);

describe("with random parameters", () => {
  test.each(TYPES.map((type, seed) => [type.name, type, seed]))(
    "%s is a martingale with no arbitrage",
    (name, type, seed) => {
      const random = seededRandom(seed);
      for (const maturity of [0.03, 0.4, 2]) {
        // With tilt=1, and under CGARCH, the transform need not be that of a process.
        const model = randomModel(
          type,
          random,
          type.isDaily ? 0.1 : 0.4,
          "tilt" in type.parameters ? { tilt: 0 } : {},
        );
        // CF knows u = 0 without asking the model, so that is approached instead.
        const ones = [
          ...CF(model, [["-1e-30i"], ["-i"]], maturity),
          ...(type.isDaily ? [] : CF(model, "-i", maturity + 1, 1)),
        ];
        for (const [re, im] of ones) expectNear(Math.hypot(re - 1, im), 0, 1e-11, model);
        // CGARCH is swept in negative-variance.test.ts, to the tolerance of its prices.
        if (name.includes("CGARCH")) continue;

        const [calls, puts] = PRICE(model, 100, [STRIKES], maturity, 0.03, 0.01, [["call"], ["put"]]);
        STRIKES.forEach((strike, i) => {
          expectNear(
            calls[i] - puts[i],
            100 * Math.exp(-0.01 * maturity) - strike * Math.exp(-0.03 * maturity),
            1e-10,
            model,
          );
          expect(Math.min(calls[i], puts[i]), model).toBeGreaterThanOrEqual(0);
          if (i > 0) expect(calls[i], model).toBeLessThanOrEqual(calls[i - 1] + 1e-9);
          if (i > 1) expect(calls[i] - 2 * calls[i - 1] + calls[i - 2], model).toBeGreaterThanOrEqual(-1e-9);
        });
      }
    },
  );
});

describe("special cases", () => {
  const JUMPS = "etaJ=0.55, sigmaJ=0.24, C=1.07, G=0.38, M=6.85, Y=1.56";
  const HESTON = "Heston(v0=0.03, kappa=2, theta=0.05, sigma=0.6, rho=-0.7)";
  const CIR = "y0=0.8, kappa=1.2, xi=1.8";
  const HN = "w=5e-6, b=0.6, a=1.3e-6, c=420, h0=9e-5";
  test.each([
    // Here 1/G − 1/M = −θν and 1/(GM) = σ²ν/2.
    ["CGMY(C=4, G=10, M=20, Y=0)", "VG(sigma=0.2, nu=0.25, theta=-0.2)"],
    [
      `1SVFSE(v0=0.06, kappa=0.15, theta=2, ${JUMPS}, etaD=0, rho=-0.5, sigmaD=0)`,
      `JH(v0=0.06, kappa=0.15, theta=2, ${JUMPS})`,
    ],
    [
      `1SVFSE(v0=0.12, kappa=2, theta=0.2, ${JUMPS.replace("1.07", "0")}, etaD=1.2, rho=-0.7, sigmaD=0.5)`,
      HESTON,
    ],
    // At α = 2 the variance is 2σ²v, and its volatility 2ση.
    ["LSSV(v0=1.5, kappa=2, theta=2.5, alpha=2, sigma=0.1, eta=3)", HESTON.replace("-0.7", "-1")],
    [
      "LSSV(v0=1.5, kappa=2, theta=2.5, alpha=1.999999999999, sigma=0.1, eta=3)",
      HESTON.replace("-0.7", "-1"),
    ],
    [`MJ-LGARCH3(${HN}, k=0, theta=-0.01, delta=0.02)`, `HN(${HN})`],
    [
      "SVCJ(v0=0.03, kappa=2, theta=0.05, sigma=0.6, rho=-0.7, lambda=1, muJ=-0.1, sigmaJ=0.1, muV=0)",
      "Heston+Merton(v0=0.03, kappa=2, theta=0.05, sigma_1=0.6, rho=-0.7, sigma_2=0, lambda=1, muJ=-0.1, sigmaJ=0.1)",
    ],
    ["BS-CIR(sigma=0.2, y0=0.75, kappa=2, xi=3, yBar=1.25)", HESTON.replace("-0.7", "0")],
    // The square of a Gaussian factor with mean 0 is a CIR process.
    [
      "BS-QUAD(sigma=0.2, z0=0.5, kappa=1, zBar=0, xi=1)",
      "BS-CIR(sigma=0.2, y0=0.25, kappa=2, xi=2, yBar=0.5)",
    ],
    [
      "BS-JCIR(sigma=0.2, y0=1, kappa=2, xi=0, yBar=0, l0=3, l1=0, muY=0.5)",
      "BS-GOU(sigma=0.2, y0=1, kappa=2, a=1.5, b=2)",
    ],
    [
      "BS-TSOU(sigma=0.2, y0=1, kappa=2, jumpC=6, jumpG=2, jumpY=-1)",
      "BS-GOU(sigma=0.2, y0=1, kappa=2, a=1.5, b=2)",
    ],
    // At Y = −1 the jumps come at the rate C/G = 1.5 with the mean 1/G, and their compensator adds 0.75 to kappa.
    [
      "BS-TSCIR(sigma=0.2, y0=1, kappa=2.25, xi=1, jumpC=3, jumpG=2, jumpY=-1)",
      "BS-JCIR(sigma=0.2, y0=1, kappa=3, xi=1, yBar=0.75, l0=0, l1=1.5, muY=0.5)",
    ],
    [
      "BNS(v0=0.03, kappa=2, rho=-2, C=30, G=20, Y=-1)",
      "SVCJ(v0=0.03, kappa=2, theta=0, sigma=0, rho=0, lambda=1.5, muJ=0, sigmaJ=0, muV=0.05, rhoJ=-2)",
    ],
    [`VGSV1(sigma=0.2, gamma=-0.2, nu=4, ${CIR})`, `VG-CIR(sigma=0.2, nu=0.25, theta=-0.2, ${CIR})`],
    [
      "CTS(C=0.6, lambdaMinus=12, lambdaPlus=50, alpha=0.9)",
      "TCCTS(alpha=0.9, lambdaPlus=50, lambdaMinus=12, y0=0.6, kappa=1, eta=0.6, lambda=0)",
    ],
  ])("%s", (general, special) => {
    const [ours, theirs] = [general, special].map((model) =>
      PRICE(model, 1, [[0.7], [0.95], [1], [1.1]], [[0.05, 1, 5]]).flat(),
    );
    ours.forEach((price, i) => expectNear(price, theirs[i], 1e-9));
  });

  test.each(TYPES.filter((type) => type.contains?.length).map((type) => [type.name, type]))(
    "%s prices like each model that it claims to contain",
    (_, type) => {
      const options = [0.85, 1, 1.05].map((strike) => ({
        type: "call",
        strike,
        maturity: 0.5,
        forward: 1,
        discount: 1,
      }));
      for (const { inner, embed } of type.contains) {
        const values = defaultsOf(inner.parameters);
        const embedded = modelImpliedVols(
          { type, values: { ...defaultsOf(type.parameters), ...embed(values) } },
          options,
        );
        modelImpliedVols({ type: inner, values }, options).forEach((vol, i) =>
          expectNear(embedded[i], vol, 1e-4, inner.name),
        );
      }
    },
  );
});

describe("broken constraints are named", () => {
  test.each([
    [["Kou", "eta1", 0.9], /eta1 .*> 1.*forward is infinite/],
    [["CGMY-GOU", "M", 0.5], /M .*> 1.*forward is infinite/],
    [["CGMY", "G", 0, "Y", -0.5], /G > 0 unless Y > 0/],
    [["NIG", "alpha", 3, "beta", 2.5], /beta \+ 1 < alpha/],
    [["Meixner", "alpha", 2, "beta", 2], /alpha \+ beta < π/],
    [["FNIGSV1", "gamma", 5], /gamma \+ sigma²\/2 < nu/],
    [["FVGSV1", "deltaY", 1], /deltaY .*> 1/],
    [["SVCJ", "muV", 1, "rhoJ", 2], /muV·rhoJ < 1/],
    [["JH", "Y", 1], /Y away from 1/],
    [["JH", "M", 0.2], /M > sigmaJ/],
    [["JH", "kappa", -5, "theta", -0.1], /speed of mean reversion/],
    [["JH", "kappa", -0.1], /kappa·theta ≥ 0/],
    [["BNS", "rho", 30], /G > rho/],
    [["VG-TSOU", "jumpY", 1], /jumpY .*< 1/],
    [["JBNS", "Y", 1.2], /Y .*< 1/],
    [["JBNS", "tilt", 0.5], /tilt to be 0 or 1/],
    [["TCCTS", "alpha", 1], /alpha away from 1/],
    [["BS+VG", "nu", 10, "theta", 0.2], /forward is infinite \(in term 2\)/],
    [["Heston+HN"], /daily steps/],
    [["Heston2", "rho", 0], /could be rho_1 or rho_2/],
  ])("%j", (changes, message) => {
    const error = failureOf(() => MODEL(...changes));
    expect([error.code, error.message]).toEqual(["#VALUE!", expect.stringMatching(message)]);
  });

  test("a mean-corrected model's forward can become infinite with maturity", () => {
    const [[early, late]] = PRICE(
      "TCCTSeta(alpha=0.5, lambdaPlus=3, lambdaMinus=30, y0=0.1, kappa=0.5, lambda=2)",
      1,
      1,
      [[0.1, 10]],
    );
    expect(early).toBeGreaterThan(0);
    expect(late.message).toMatch(/forward becomes infinite/);
  });
});

test("a sum's parameters carry their term's position, and Heston2 counts as two terms", () => {
  const block = MODEL("heston2 + cts", "Y", 1.3, "rho_2", -0.1);
  expect(["model", "Y_3", "rho_2"].map((label) => cellOf(block, label))).toEqual([
    "Heston+Heston+CGMY",
    1.3,
    -0.1,
  ]);
});
