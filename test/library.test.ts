import { describe, expect, test } from "vitest";
import * as tcl from "../src/index.js";
import { IMPLIEDVOL } from "../src/sheet/index.js";
import { sampleChain } from "../src/sheet/sample.js";
import { expectNear } from "./support.js";

test("the typed core reads quotes, fits, writes the model and prices from it", () => {
  const { quotes } = tcl.readQuotes(sampleChain(), {});
  const fit = tcl.calibrate(tcl.parseSpecification("Bates"), quotes);
  const model = tcl.parseModel(tcl.formatModel(fit.model));
  expect(model.values).toEqual(fit.model.values);
  tcl.modelImpliedVols(model, quotes).forEach((vol, i) => expectNear(vol, quotes[i].iv, 0.03));
});

test("its characteristic function is a complex.js number", () => {
  const value = tcl.characteristicFunction(tcl.parseModel("BS(sigma=0.2)"), 3, 0.75);
  expectNear(value.abs(), Math.exp(-0.02 * 9 * 0.75), 1e-15);
});

describe("the typed library offers what the sheet does", () => {
  const BS = tcl.parseModel("BS(sigma=0.2)");
  const curves = new tcl.FlatCurves(100, 0.05, 0);

  test("the law of the return, which under Black–Scholes is normal with a mean of −0.02", () => {
    expectNear(tcl.densitiesOf(BS, [-0.02], 1)[0], 1 / (0.2 * Math.sqrt(2 * Math.PI)), 1e-7);
    expectNear(tcl.probabilitiesOf(BS, [0.18], 1)[0], 0.8413447460685429, 1e-9);
    expectNear(tcl.quantilesOf(BS, [0.975], 1)[0], -0.02 + 0.2 * 1.959963984540054, 1e-9);
    expectNear(tcl.momentsOf(BS, 1).mean, -0.02, 1e-9);
    expectNear(tcl.varianceSwapOf(BS, 2), 0.04, 1e-9);
    expectNear(tcl.clockTransformOf(BS, 0.5, 2), Math.exp(-1), 1e-12);
    expect(() => tcl.momentsOf(BS, -1)).toThrow(/^maturity: /);
  });

  test("American prices, Greeks and vols", () => {
    // BENCHOP's put, at a vol of 15%.
    const put = tcl.optionOn(new tcl.FlatCurves(110, 0.03, 0), {
      product: "american",
      type: "put",
      strike: 100,
      maturity: 1,
    });
    const model = tcl.parseModel("BS(sigma=0.15)");
    expectNear(tcl.priceOptions(model, [put])[0], 1.8282076, 1e-4);
    expectNear(tcl.greeksOf(model, [put], ["price", "delta"])[0][0], 1.8282076, 1e-4);
    expectNear(tcl.impliedVol(1.8282076, put), 0.15, 1e-5);
    const kou = "Kou(sigma=0.15, lambda=3, p=0.2, eta1=25, eta2=10)";
    expect(tcl.modelImpliedVols(tcl.parseModel(kou), [put])).toEqual(
      IMPLIEDVOL(kou, 110, 100, 1, 0.03, 0, "american put")[0],
    );
  });

  test("nothing that has no implied vol or no strike to find is given a vanilla's", () => {
    const asian = tcl.optionOn(curves, {
      product: "asian",
      type: "put",
      strike: 100,
      maturity: 1,
      dates: [0.5, 1],
    });
    expect(tcl.impliedVol(5, asian).message).toMatch(/no implied vol/);
    expect(tcl.modelImpliedVols(BS, [asian])[0].message).toMatch(/no implied vol/);
    expect(tcl.strikesAtPrices(BS, [{ ...asian, target: 5 }])[0].message).toMatch(/only European/);
  });

  test("an option with a start has a forward start's Greeks", () => {
    const option = { type: "call", strike: 1, start: 0.5, maturity: 1, forward: 1, discount: 1, spot: 100 };
    const [[price, delta, theta]] = tcl.greeksOf(BS, [option], ["price", "delta", "theta"]);
    // 2·N(σ√T/2) − 1, over half a year.
    expectNear(price, 0.0563719777970166, 1e-9);
    expect(delta).toBe(0);
    expectNear(theta, 0, 1e-7);
  });

  test("markets, books and term sheets from rows", () => {
    const market = tcl.marketWith({ spot: 100, rate: 0.05, dividend: [[0.5, 2]] });
    expectNear(market.forward(1), (100 - 2 * Math.exp(-0.025)) * Math.exp(0.05), 1e-10);
    expectNear(tcl.marketWith({ spot: 50 }, market).forward(1), market.forward(1) / 2, 1e-10);
    const [{ position }] = tcl.readPositions(
      [
        ["qty", "type", "strike", "expiry"],
        ["short 2", "P", 95, "6M"],
      ],
      market,
    );
    expect(position).toMatchObject({ quantity: -2, type: "put", strike: 95, maturity: 0.5 });
    const contracts = tcl.readTerms([["product=digital; type=put; strike=95; maturity=6M"]], market);
    expect(contracts).toEqual([{ product: "digital", type: "put", strike: 95, maturity: 0.5 }]);
  });

  test("a fit's statistics", () => {
    const quote = { row: 1, type: "call", strike: 100, maturity: 1, forward: 100, discount: 1, weight: 1 };
    // At 20% the call is worth 7.9656.
    const quotes = [
      { ...quote, iv: 0.2, price: 7.97, bid: 7.9, ask: 8.04 },
      { ...quote, iv: 0.22, price: 8.76, bid: 8.7, ask: 8.82 },
    ];
    const { ivrmse, maxIvError, insideSpread } = tcl.fitStatistics(tcl.reprice(BS, quotes));
    expectNear(ivrmse, 0.02 / Math.SQRT2, 1e-8);
    expectNear(maxIvError, 0.02, 1e-8);
    expect(insideSpread).toBe(0.5);
  });
});
