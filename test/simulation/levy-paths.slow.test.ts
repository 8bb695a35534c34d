import { describe, expect, it } from "vitest";
import { CATALOGUE, modelTypeNamed, PROCESSES } from "../../src/models/catalogue.js";
import { createModel } from "../../src/models/model.js";
import { parseModel } from "../../src/models/specification.js";
import { expectNear, failureOf } from "../support.js";
import { drawPaths, expectPathsToMatchTransform, IS_SWEEP, typicalModel } from "./support.js";

const KINDS = ["levy", "time-changed", "mean-corrected", "subordinated"];

/** Every process, and each clock and each way of composing once. */
const SAMPLE = [
  ...PROCESSES.map(({ name }) => name),
  ...["CGMY-CIR", "NIG-CIR2", "Kou-GOU", "VG-JCIR", "Meixner-QUAD", "TCCTS", "FPSV1", "FNIGSV2"],
  ...["NIG-TSOU", "BS-TSCIR"],
];

const TYPES = IS_SWEEP ? CATALOGUE.filter(({ kind }) => KINDS.includes(kind)) : SAMPLE.map(modelTypeNamed);

const HARD_CASES = [
  // Power tails, an atom, jumps of nearly one size, and a forward that is only just finite.
  "CGMY(C=0.02, G=0, M=12, Y=1.5)",
  "CGMY(C=0.1, G=0, M=20, Y=0.4)",
  "CGMY(C=20, G=8, M=20, Y=-1.2)",
  "CGMY(C=1e7, G=40, M=90, Y=-8)",
  "CGMY(C=0.05, G=3, M=1.05, Y=0.8)",
  "FMLS(sigma=0.1, alpha=1.05)",
  // Clocks far outside Feller's condition, that start at 0, or that excite themselves.
  "NIG-CIR(alpha=16, beta=-8, delta=0.5, y0=0.3, kappa=0.5, xi=5)",
  "CGMY-CIR(C=0.02, G=0, M=12, Y=1.5, y0=0, kappa=6, xi=6)",
  "BS-JCIR(sigma=0.15, y0=0.5, kappa=8, xi=2, l0=1, l1=3, muY=2.5)",
  "BS-GOU(sigma=0.2, y0=0.1, kappa=60, a=3, b=3)",
  "TCCTS(alpha=1.44, lambdaPlus=21.7, lambdaMinus=1.6, y0=0.0226, kappa=4, eta=0.0223, lambda=0.59)",
  "BS+VG-CIR(sigma_1=0.1, sigma_2=0.12, nu_2=0.2, theta_2=-0.2, y0_2=0.7, kappa_2=2, xi_2=2)",
  "Kou-CIR-TERM(sigma=0.12, lambda=2, p=0.2, eta1=25, eta2=10, y0=1, kappa=2, xi=2, pace@30=2, pace@200=0.5, pace@400=1.3)",
  // Tempered jumps in activity: nearly a drift, few and large, of infinite variation, and none.
  "BS-TSOU(sigma=0.2, y0=0.2, kappa=6, jumpC=0.4, jumpG=0.1, jumpY=0.9)",
  "BS-TSOU(sigma=0.05, y0=5, kappa=3, jumpC=0.002, jumpG=0.05, jumpY=-2)",
  "BS-TSCIR(sigma=0.2, y0=0.5, kappa=3, xi=0, jumpC=2, jumpG=0.05, jumpY=1.6)",
  "BS-TSCIR(sigma=0.2, y0=1, kappa=2, xi=0.5, jumpC=2, jumpG=0.3, jumpY=1)",
  "BS-TSCIR(sigma=0.2, y0=1, kappa=2, xi=1, jumpC=0, jumpG=1, jumpY=0.5)",
  "BNS(v0=0.005, kappa=1, rho=-8, C=0.01, G=12, Y=0.85)",
  "BNS(v0=0.04, kappa=8, rho=1, C=30, G=10, Y=-1)",
];

describe("paths against the transform", () => {
  const paths = IS_SWEEP ? 50_000 : 10_000;
  const models = [
    ...TYPES.map((type) => [type.name, typicalModel(type)]),
    ...TYPES.filter((type) => type.physical).map((type) => [
      `physical ${type.name}`,
      typicalModel(type.physical),
    ]),
    ...HARD_CASES.map((text) => [text, parseModel(text)]),
  ];
  it.each(models.map(([name, model], seed) => [name, model, seed]))("agree for %s", (name, model, seed) => {
    const worst = expectPathsToMatchTransform(model, { paths, seed });
    if (IS_SWEEP) console.log(`z = ${worst.z.toFixed(2)} for ${name}: ${worst.check}`);
  });

  it.each(["CGMY", "VG", "NTS-CIR"])("agree for %s in daily steps", (name) => {
    const times = Array.from({ length: 64 }, (_, day) => day / 252);
    const maturities = [times[5], times[63]];
    expectPathsToMatchTransform(typicalModel(modelTypeNamed(name)), { times, maturities, paths });
  });
});

describe("what a path reports", () => {
  const firstPath = (model, times) => {
    const { sampler, ...arrays } = drawPaths(model, { times, paths: 1 });
    const firsts = Object.entries(arrays).map(([name, byTime]) => [name, byTime.map(([x]) => x)]);
    return { sampler, ...Object.fromEntries(firsts) };
  };

  it.each(SAMPLE)("starts at 0 and stands still between equal times for %s", (name) => {
    const { logReturns } = firstPath(typicalModel(modelTypeNamed(name)), [0, 0.01, 0.01]);
    expect(Math.abs(logReturns[0])).toBe(0);
    expect(logReturns[2]).toBe(logReturns[1]);
  });

  it.each(PROCESSES.filter((process) => process.diffusionVol))("has $name's Brownian variance", (process) => {
    const model = typicalModel(modelTypeNamed(process.name));
    expectNear(
      firstPath(model, [1]).sampler.diffusionVariance(1),
      model.values[process.diffusionVol] ** 2,
      1e-15,
    );
  });

  it("counts the jumps in the variance, which is infinite for a power tail", () => {
    const merton = parseModel("Merton-CIR(sigma=0.1, lambda=2, muJ=-0.1, sigmaJ=0.2, y0=3, kappa=1, xi=1)");
    expectNear(firstPath(merton, [0]).variances[0], 3 * (0.01 + 2 * (0.01 + 0.04)), 1e-10);
    expect(firstPath(parseModel("FMLS(sigma=0.1, alpha=1.5)"), [0.1]).variances).toEqual([Infinity]);
  });

  it("adds a sum's variances, and scales them by the pace", () => {
    const model = parseModel(
      "BS+VG-TERM(sigma_1=0.1, sigma_2=0.2, nu_2=0.5, theta_2=-0.2, pace@73=2, pace@365=0.5)",
    );
    const { sampler, variances, activities } = firstPath(model, [0.1, 0.5, 3]);
    [2, 0.5, 0.5].forEach((pace, i) => {
      expectNear(variances[i], pace * (0.01 + 0.04 + 0.02), 1e-10);
      expectNear(sampler.diffusionVariance(activities[i]), pace * 0.01, 1e-15);
    });
  });

  it("shows a clock's state in a sum with a constant diffusion", () => {
    const { sampler, activities } = firstPath(typicalModel(modelTypeNamed("BS+VG-CIR")), [0.2, 0.4]);
    expect(activities[0]).not.toBe(activities[1]);
    expect(sampler.diffusionVariance(activities[0])).toBe(sampler.diffusionVariance(activities[1]));
  });

  it("refuses a mean-corrected model past the time at which its forward is infinite", () => {
    const model = parseModel(
      "TCCTS(alpha=0.5, lambdaPlus=2, lambdaMinus=30, y0=1, kappa=0.5, eta=1, lambda=3)",
    );
    expect(failureOf(() => firstPath(model, [10])).message).toMatch(/forward becomes infinite/);
  });
});

describe("common paths", () => {
  it.each(["Merton-CIR", "CGMY-CIR", "VG-JCIR", "NIG-GOU"])(
    "keep %s close to itself after a small bump",
    (name) => {
      const model = typicalModel(modelTypeNamed(name));
      const bumped = createModel(model.type, { ...model.values, y0: 1.001 * model.values.y0 });
      const times = Array.from({ length: 12 }, (_, month) => (month + 1) / 12);
      const [before, after] = [model, bumped].map(
        (each) => drawPaths(each, { times, paths: 1000 }).logReturns[11],
      );
      // Unrelated paths would differ by about 0.2.
      expect(before.reduce((sum, x, p) => sum + Math.abs(x - after[p]), 0) / before.length).toBeLessThan(
        0.002,
      );
    },
  );
});
