/** Closed forms under Black–Scholes: continuous barriers and geometric Asians. */
import { describe, expect, test } from "vitest";
import { FlatCurves } from "../../src/curves/curves.js";
import { InterpolatedCurves } from "../../src/curves/interpolated.js";
import { valueExotic } from "../../src/index.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { parseModel } from "../../src/models/specification.js";
import { EXOTIC, MARKET } from "../../src/sheet/index.js";
import { value } from "../../src/valuation/value.js";
import { valueBySimulation } from "../engines.js";
import { expectNear, referenceRecords } from "../support.js";

const GREEKS = ["delta", "gamma", "vega", "theta", "rho"];
const bs = (vol) => parseModel(`BS(sigma=${vol})`);
const figuresOf = (model, curves, instrument, outputs, move?) =>
  value(model, [{ instrument, curves, move }], outputs).flat();

describe("continuous barriers", () => {
  const barrierOf = ({ type, kind, strike, barrier, rebate, days, maturity = days / 365 }) => {
    return { product: "barrier", dates: "continuous", type, kind, strike, barrier, rebate, maturity };
  };
  const marketOf = ({ rate, dividend }) => new FlatCurves(100, rate, dividend);
  const DOWN_IN =
    "product=barrier; type=call; strike=100; maturity=1; dates=continuous; barrier=90; kind=down-in";
  const detail = (model, spot, terms, rate?, dividend?) =>
    EXOTIC(model, spot, terms, rate, dividend, "view=detail")[1];

  test("agree with QuantLib's analytic engine to 1e-9", () => {
    const rows = referenceRecords("barriers.csv");
    expect(rows).toHaveLength(400);
    for (const row of rows) {
      const { price, method } = valueExotic(bs(row.vol), marketOf(row), barrierOf(row));
      expect(method).toBe("closed form");
      expectNear(price, row.price, 1e-9, JSON.stringify(row));
    }
  });

  test.each(referenceRecords("barrier-greeks.csv"))(
    "a $kind $type at $barrier has its exact price and Greeks, at a vol of $vol and a rate of $rate",
    (row) => {
      const found = (outputs) => figuresOf(bs(row.vol), marketOf(row), barrierOf(row), outputs);
      const [price, error] = found(["price", "error"]);
      expectNear(price, row.price, error);
      expect(error).toBeLessThan(1e-7 * Math.exp(Math.max(-row.rate * row.maturity, 0)));
      found(GREEKS).forEach((greek, i) =>
        expectNear(greek, row[GREEKS[i]], 1e-6 * Math.max(Math.abs(row[GREEKS[i]]), 1), GREEKS[i]),
      );
      // These are differences of revaluations, which need an at-the-money vol.
      for (const name of ["vanna", "volga"]) {
        const [greek] = found([name]);
        if (row.vol < 5 || typeof greek === "number")
          expectNear(greek, row[name], 1e-3 * Math.max(Math.abs(row[name]), 1), name);
      }
    },
  );

  test.each(referenceRecords("paths.csv").filter((row) => /^BS\(.*continuous/.test(row.model + row.terms)))(
    "have the published value at $spot: $terms",
    ({ model, spot, terms, rate, dividend, price, tolerance }) =>
      expectNear(detail(model, spot, terms, rate, dividend)[0], price, tolerance),
  );

  test("one a tenth of a percent from its barrier, with a rebate", () => {
    const terms = `product=barrier; type=call; strike=95.129; maturity=${91 / 365}; dates=continuous; barrier=99.90019; kind=down-out; rebate=3`;
    expectNear(detail("BS(sigma=0.2)", 100, terms, 0.12, 0.03)[0], 3.153369, 5e-7);
  });

  test("a down-in call, with an error that says it is exact", () => {
    const [price, error, method] = detail("BS(sigma=0.25)", 100, DOWN_IN, 0.05, 0.02);
    expectNear(price, 2.98495, 5e-6);
    expect(error).toBeLessThan(1e-9);
    expect(method).toBe("closed form");
  });

  test("with next to no vol, the rebate is paid when the forward reaches the barrier", () => {
    const contract = barrierOf({
      type: "call",
      kind: "up-out",
      strike: 90,
      barrier: 102,
      rebate: 3,
      days: 365,
    });
    const { price, delta, vega } = valueExotic(bs(1e-12), new FlatCurves(100, 0.05, 0), contract, {
      greeks: true,
    });
    expectNear(price, (3 * 100) / 102, 1e-12);
    expectNear(delta, 3 / 102, 1e-12);
    expect(vega).toBeNaN();
  });

  test("have their formula only while the rate, the carry and the vol are constant", () => {
    const rates = (early, late) => [
      [0.5, early],
      [1, late],
      [2, 0.09],
    ];
    const flat = detail("BS(sigma=0.25)", 100, DOWN_IN, 0.05, 0);
    for (const same of [
      detail("BS(sigma=0.25)", MARKET(null, 100, rates(0.05, 0.05), [[1.5, 2]]), DOWN_IN),
      detail("BS-TERM(sigma=0.125, pace@100=4, pace@365=4, pace@500=1)", 100, DOWN_IN, 0.05, 0),
    ]) {
      expect(same[2]).toBe("closed form");
      for (const column of [0, 3, 4, 5]) expectNear(same[column], flat[column], 1e-8);
    }
    for (const [, , method] of [
      detail("BS(sigma=0.25)", MARKET(null, 100, rates(0.03, 0.05)), DOWN_IN),
      detail("BS(sigma=0.25)", MARKET(null, 100, rates(0.05, 0.05), [[0.7, 2]]), DOWN_IN),
      detail("BS-TERM(sigma=0.25, pace@100=2, pace@365=1)", 100, DOWN_IN, 0.05, 0),
      detail("BS(sigma=0.25)", 100, DOWN_IN.replace("continuous", "12"), 0.05, 0),
    ])
      expect(method).toBe("induction");
  });
});

describe("geometric Asians", () => {
  const model = parseModel("BS-TERM(sigma=0.2, pace@73=3, pace@365=0.5)");
  const varianceAt = (time) => 0.04 * (3 * Math.min(time, 0.2) + 0.5 * Math.max(time - 0.2, 0));
  const curves = new InterpolatedCurves({
    spot: 100,
    cashDividends: [{ time: 0.4, amount: 2 }],
    expiries: [
      { maturity: 0.3, forward: 101, discount: 0.99 },
      { maturity: 1, forward: 103, discount: 0.95 },
    ],
  });
  const ASIAN = { product: "asian", average: "geometric", maturity: 1, dates: [0.1, 0.25, 0.5, 0.9] };
  const contracts = ["call", "put"].flatMap((type) =>
    [{ strike: 101 }, {}].flatMap((strike) =>
      [{}, { includeSpot: true }, { fixed: 3, averageSoFar: 94, includeSpot: true }].map((past) => {
        return { ...ASIAN, type, ...strike, ...past };
      }),
    ),
  );

  /** From the whole matrix of the fixings' covariances. */
  function byCovariances({ type, strike, dates, fixed = 0, averageSoFar = 1, includeSpot }) {
    const times = includeSpot ? [0, ...dates] : dates;
    const mean = (of) => times.reduce((sum, time) => sum + of(time), 0) / (fixed + times.length);
    const variance = mean((s) => mean((t) => varianceAt(Math.min(s, t))));
    const average =
      averageSoFar ** (fixed / (fixed + times.length)) *
      Math.exp(mean((time) => Math.log(curves.forward(time)) - varianceAt(time) / 2) + variance / 2);
    const [long, short, spread] = strike
      ? [average, strike, variance]
      : [103, average, variance + varianceAt(1) - 2 * mean(varianceAt)];
    const [sign, d] = [type === "call" ? 1 : -1, (Math.log(long / short) + spread / 2) / Math.sqrt(spread)];
    return 0.95 * sign * (long * normalCdf(sign * d) - short * normalCdf(sign * (d - Math.sqrt(spread))));
  }

  test.each(contracts)(
    "agree with the covariances and with paths, on any curves and clock: %j",
    (contract) => {
      const { price, method } = valueExotic(model, curves, contract);
      expect(method).toBe("closed form");
      expectNear(price, byCovariances(contract), 1e-11);
      const simulated = valueBySimulation(model, curves, contract, { paths: 20_000 });
      expectNear(price, simulated.price, 4 * simulated.error);
    },
  );

  test.each(contracts)("their Greeks are the slopes of their scenarios: %j", (contract) => {
    const at = (move) => figuresOf(model, curves, contract, ["price"], move)[0];
    const slope = (name, step) => (at({ [name]: step }) - at({ [name]: -step })) / (2 * step);
    const expected = [
      slope("spot", 1e-5) / 100,
      (at({ spot: 1e-4 }) - 2 * at({}) + at({ spot: -1e-4 })) / 1e-4,
      slope("vol", 1e-4),
      (4 * at({ days: 0.01 }) - at({ days: 0.02 }) - 3 * at({})) / (0.02 / 365),
      slope("rate", 1e-5),
    ];
    // A second difference of prices is rounded to about 1e-9, which shows where gamma is 0.
    figuresOf(model, curves, contract, GREEKS).forEach((greek, i) =>
      expectNear(greek, expected[i], 1e-5 * Math.abs(expected[i]) + 5e-9, GREEKS[i]),
    );
  });

  test("a final price against itself is worth nothing, and an average that is known is worth its payoff", () => {
    const figures = (terms) =>
      figuresOf(model, curves, { ...ASIAN, type: "call", ...terms }, ["price", "delta", "gamma", "vega"]);
    for (const figure of figures({ dates: [1] })) expectNear(figure, 0, 1e-12);
    const known = figures({ dates: [], strike: 90, fixed: 4, averageSoFar: 96 });
    [0.95 * 6, 0, 0, 0].forEach((expected, i) => expectNear(known[i], expected, 1e-12));
  });
});
