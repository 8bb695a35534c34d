/** The clocks with tempered stable jumps, BNS, and the physical form of a process on a clock. */
import { describe, expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { priceOptions } from "../../src/engines/fourier/prices.js";
import { estimate, filterReturns, isEstimable } from "../../src/estimation/estimate.js";
import { optionOn } from "../../src/instruments/option.js";
import { Complex, real } from "../../src/math/complex/complex.js";
import { CLOCKS, modelTypeNamed } from "../../src/models/catalogue.js";
import { premiaOf, riskNeutralOf } from "../../src/models/measure.js";
import { transformOf } from "../../src/models/model.js";
import { parseModel, parseSpecification } from "../../src/models/specification.js";
import { cumulantAt } from "../../src/models/transform.js";
import { CALIBRATE, CF, VARSWAP } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { typicalModel } from "../simulation/support.js";
import { cellOf, expectNear, failureOf } from "../support.js";
import { valueByInduction } from "../engines.js";

describe("the poles of Γ(−Y)", () => {
  const s = new Complex(-1.5, 0.7);
  const [y0, kappa, xi, C, G] = [0.8, 2, 0.6, 0.9, 0.7];

  /** A + B·y0 after a year, by the midpoint rule. `slopes` gives A′ and B′. */
  function stepped(slopes) {
    const dt = 2e-5;
    let [A, B] = [real(0), real(0)];
    for (let n = 0; n < Math.round(1 / dt); n++) {
      const [dA, dB] = slopes(B.plus(slopes(B)[1].times(dt / 2)));
      [A, B] = [A.plus(dA.times(dt)), B.plus(dB.times(dt))];
    }
    return A.plus(B.times(y0));
  }
  const logRatio = (B) => B.over(-G).log1p();
  const linear = (B) => s.minus(B.times(kappa));
  const cir = (jumps) => (B) => [
    B.times(kappa),
    linear(B)
      .plus(B.squared().times(xi ** 2 / 2))
      .plus(jumps(B).times(C)),
  ];

  test.each([
    ["TSOU", 0, (B) => [logRatio(B).times(-C), linear(B)]],
    ["TSCIR", 0, cir((B) => logRatio(B).plus(B.over(G)).negated())],
    ["TSCIR", 1, cir((B) => logRatio(B).times(real(G).minus(B)).plus(B))],
  ])("%s has its limit at Y = %d", (name, jumpY, slopes) => {
    const clock = CLOCKS.find((each) => each.name === name);
    const expected = stepped(slopes);
    for (const nudge of [0, 1e-12, -1e-10]) {
      const values = { y0, kappa, xi, yBar: 1, jumpC: C, jumpG: G, jumpY: jumpY + nudge };
      expectNear(cumulantAt(clock.transform(values), s, 1).minus(expected).abs(), 0, 1e-9);
    }
  });
});

// Each variance starts at its long-run mean. At Y = 0 the jumps have the mean C/G and the variance C/G².
test.each([
  ["BS-TSOU(sigma=0.2, y0=1, kappa=2, jumpC=3, jumpG=1.5, jumpY=0)", 0.04],
  ["BS-TSCIR(sigma=0.2, y0=1, kappa=2, xi=1, jumpC=1, jumpG=0.5, jumpY=1.5)", 0.04],
  ["BS-TSCIR(sigma=0.2, y0=1, kappa=2, xi=1, jumpC=1, jumpG=0.5, jumpY=1)", 0.04],
  ["BNS(v0=0.04, kappa=2, rho=-3, C=1.6, G=20, Y=0)", 0.04 + (9 * 1.6) / 400],
])("%s has its variance swap", (model, variance) => {
  expectNear(VARSWAP(model, 0.75)[0][0], variance, 1e-9);
});

test.each([
  ["BNS", "BS"],
  ["BS-TSOU", "BS-GOU"],
  ["BS-TSCIR", "BS-CIR"],
])(
  "%s fits the synthetic chain no worse than %s",
  (outer, inner) => {
    const [ours, theirs] = [outer, inner].map((name) => cellOf(CALIBRATE(name, sampleChain()), "ivrmse"));
    expect(ours).toBeLessThanOrEqual(1.01 * theirs);
  },
  60_000,
);

// A barrier out of reach leaves the European, by way of every step's matrix.
test.each(["BNS", "NIG-TSOU", "BS-TSCIR"])("induction gives back the European under %s", (name) => {
  const [model, market] = [typicalModel(modelTypeNamed(name)), new FlatCurves(100, 0.05, 0.01)];
  const put = { type: "put", strike: 100, maturity: 1 };
  const farBarrier = {
    ...put,
    product: "barrier",
    kind: "up-out",
    barrier: 1e6,
    dates: [0.25, 0.5, 0.75, 1],
  };
  const { price, error } = valueByInduction(model, market, farBarrier);
  expect(error).toBeLessThan(0.01);
  expectNear(price, priceOptions(model, [optionOn(market, put)])[0], 3 * error + 1e-5);
});

describe("a physical process on a clock", () => {
  const CIR = "y0=1.5, kappa=2, xi=1";

  test("earns its drift on business time", () => {
    const model = "BS-CIR(sigma=0.2, y0=1.5, kappa=2, xi=0, drift=0.06, measure=physical)";
    expectNear(CF(model, "-i", 1)[0][0], Math.exp(0.06 * (1 + 0.25 * (1 - Math.exp(-2)))), 1e-12);
  });

  test.each([
    [`BS-CIR(sigma=0.2, ${CIR}`, 0.09],
    ["BS-QUAD(sigma=0.2, z0=-2, kappa=1, zBar=1, xi=1", 0.24],
  ])("has premia at today's activity rate: %s)", (text, premium) => {
    const { equity, normal } = premiaOf(parseModel(`${text}, drift=0.06, measure=physical)`));
    for (const value of [equity, normal]) expectNear(value, premium, 1e-12);
  });

  test.each(CLOCKS.map(({ name }) => name))(
    "is tilted as on the calendar, and keeps the %s clock",
    (name) => {
      const physical = typicalModel(modelTypeNamed(`NIG-${name}`).physical);
      const { drift, ...kept } = physical.values;
      const plain = riskNeutralOf(typicalModel(modelTypeNamed("NIG").physical), { drift });
      const changed = riskNeutralOf(physical);
      expect(changed.type).toBe(modelTypeNamed(`NIG-${name}`));
      expect(changed.values).toEqual({ ...kept, ...plain.values });
      expect(cumulantAt(transformOf(physical), real(1), 1).re).toBeGreaterThan(0.03);
    },
  );

  test("is neither estimated nor filtered, and the error says what is", () => {
    const physical = parseModel(`BS-CIR(sigma=0.2, ${CIR}, drift=0.06, measure=physical)`);
    expect(isEstimable(physical.type)).toBe(false);
    for (const call of [
      () => estimate(parseSpecification("BS-CIR"), undefined),
      () => filterReturns(physical, undefined),
    ])
      expect(failureOf(call).message).toMatch(/BS-CIR .* For returns use a Lévy process, a GARCH model/);
  });
});
