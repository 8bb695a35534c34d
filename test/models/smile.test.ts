import { describe, expect, test } from "vitest";
import * as tcl from "../../src/index.js";
import { CATALOGUE } from "../../src/models/catalogue.js";
import * as sheet from "../../src/sheet/index.js";
import { cellOf, expectNear, failureOf, pricesByTransform } from "../support.js";

const { CHARFN, EXOTIC, GREEKS, IMPLIEDVOL, MARKET, MODEL, PRICE, SCENARIO, VARSWAP } = sheet;
const HESTON = "v0=0.03, kappa=2, theta=0.04, sigma=0.5, rho=-0.7";
const LAYER =
  "pace@20=0.8, layer@20=diffusion 0.004 | -4% x 6 | +2.5% x 9, pace@21=1, layer@21=diffusion 0 | ±5% once, pace@90=0.6, layer@90=diffusion 0.002 | -25% x 0.1";
const [BS, SMILE] = [`BS-SMILE(sigma=0.15, ${LAYER})`, `Heston-SMILE(${HESTON}, ${LAYER})`];
const one = (result) => result[0][0] as number;
const call = (model, strike, maturity) => one(PRICE(model, 100, strike, maturity));

describe("the transform", () => {
  test.each([0.01, 0.5, 3])("of one size of jump is Merton's, at %s years", (maturity) => {
    const smile = "BS-SMILE(sigma=0.2, pace@30=0.5, layer@30=diffusion 0.01 | -10% x 2)";
    const merton = `Merton(sigma=${Math.sqrt(0.03)}, lambda=2, muJ=${Math.log(0.9)}, sigmaJ=${-0.31 * Math.log(0.9)})`;
    for (const strike of [60, 100, 130])
      expectNear(call(smile, strike, maturity), call(merton, strike, maturity), 1e-7);
  });

  test("of a move on news is the mean of two Black–Scholes prices", () => {
    const smile = "BS-SMILE(sigma=0.3, pace@2=1, layer@2=diffusion 0 | ±8% once, pace@30=1)";
    for (const strike of [85, 100, 108]) {
      const [up, down] = [0.08, -0.08].map((move) =>
        one(PRICE("BS(sigma=0.3)", (100 * Math.exp(move)) / Math.cosh(0.08), strike, 4 / 365)),
      );
      expectNear(call(smile, strike, 4 / 365), (up + down) / 2, 1e-7);
      expectNear(call(smile, strike, 0.5 / 365), call("BS(sigma=0.3)", strike, 0.5 / 365), 1e-7);
    }
  });

  test("over a later period holds only that period's layer", () => {
    const forward = (model) => one(sheet.FORWARDSTART(model, 0.95, 30 / 365, 0.5));
    const merton = `Merton(sigma=${Math.sqrt(0.6 * 0.15 ** 2 + 0.002)}, lambda=0.1, muJ=${Math.log(0.75)}, sigmaJ=${-0.31 * Math.log(0.75)})`;
    expectNear(forward(BS), forward(merton), 1e-9);
  });

  test("adds each part's quadratic variation to a variance swap", () => {
    const jumps = (size, rate) => rate * Math.log(1 + size) ** 2 * (1 + 0.31 ** 2);
    const first = 0.8 * 0.15 ** 2 + 0.004 + jumps(-0.04, 6) + jumps(0.025, 9);
    const last = 0.6 * 0.15 ** 2 + 0.002 + jumps(-0.25, 0.1);
    expectNear(one(VARSWAP(BS, 1)), (20 * first + 0.15 ** 2 + 344 * last) / 365 + 0.05 ** 2, 1e-9);
    expectNear(sheet.MOMENTS(BS, 0.01, "view=leverage")[1][1], first, 1e-9);
  });

  test("is a martingale's under every model that has one", () => {
    for (const { name } of CATALOGUE.filter(pricesByTransform)) {
      const model = MODEL(`${name}-SMILE`, "pace@30", 0.9, "layer@30", "diffusion 0.01 | -10% x 2");
      const [plain, layered] = [MODEL(`${name}-TERM`, "pace@30", 0.9), model].map((each) =>
        tcl.characteristicFunction(
          tcl.parseModel(
            `${each[0][1]}(${each
              .slice(1)
              .map((row) => row.join("="))
              .join(", ")})`,
          ),
          { re: 0, im: -1 },
          0.25,
        ),
      );
      expectNear(layered.re, plain.re, 1e-12, name);
    }
  });
});

describe("as text and as a block", () => {
  test("it reads back whole, with its date", () => {
    const text = SMILE.replace(/\)$/, ", date=2026-01-05)");
    const block = MODEL(text);
    expect(cellOf(block, "layer@20")).toBe("diffusion 0.004 | -4% x 6 | +2.5% x 9");
    expect(cellOf(block, "layer@21")).toBe("diffusion 0 | ±5% once");
    expect(cellOf(block, "date")).toBe(46_027);
    expect(MODEL(block)).toEqual(block);
    expect(tcl.formatModel(tcl.parseModel(text))).toBe(text);
    expect(CHARFN(block, 3, 1)).toEqual(CHARFN(text, 3, 1));
  });

  test("a new knot keeps the layer of the period that it splits", () => {
    expectNear(call(MODEL(SMILE, "pace@10", 0.8), 95, 0.2), call(SMILE, 95, 0.2), 1e-7);
  });

  test.each([
    ["BS-SMILE(sigma=0.2, pace@30=1, layer@30=-10% x -2)", "layer@30 is"],
    ["BS-SMILE(sigma=0.2, pace@30=1, layer@30=-10% x 2 | -10% x 3)", "each jump's size once"],
    ["BS-SMILE(sigma=0.2, pace@30=1, layer@30=-100% x 2)", "layer@30 is"],
    ["BS-SMILE(sigma=0.2, pace@30=1, layer@30=0.5)", "layer@30 is"],
    ["BS-SMILE(sigma=0.2, pace@30=1, layer@30=±5% once)", "goes on for ever"],
    ["BS-SMILE(sigma=0.2, layer@30=diffusion 0.1)", "missing pace@30"],
    ["BS-TERM(sigma=0.2, pace@30=1, layer@30=diffusion 0.1)", "Only a -SMILE model has a layer"],
    ["BS-TERM(sigma=0.2, pace@30=1, date=2026-02-30)", "date is"],
    ["NIG-NLGARCH1-SMILE", "has no transform"],
  ])("%s is refused", (text, message) =>
    expect(failureOf(() => PRICE(text, 100, 100, 1)).message).toContain(message),
  );
});

describe("a dated model", () => {
  const plain = "BS-TERM(sigma=0.3, pace@20=1, pace@21=30, pace@90=1)";
  const dated = plain.replace(")", ", date=2026-01-05)");
  const marketOn = (date) => MARKET(null, 100, 0.04, 0, `date=${date}`);
  const straddle = (model, date) =>
    one(PRICE(model, marketOn(date), 100, "2026-02-27", null, null, "straddle"));

  test("keeps its event on its day, and one without a date does not", () => {
    expectNear(
      straddle(dated, "2026-01-30"),
      one(PRICE("BS(sigma=0.3)", 100, 100, 28 / 365, 0.04, 0, "straddle")),
      1e-7,
    );
    expectNear(straddle(dated, "2026-01-30"), 6.62, 0.005);
    expectNear(straddle(plain, "2026-01-30"), 9.44, 0.005);
    for (const date of ["2026-01-05", "2026-01-02"])
      expect(straddle(dated, date)).toBe(straddle(plain, date));
  });

  test("is aged by every function that takes a market, and only once", () => {
    const [market, flat] = [marketOn("2026-01-30"), "BS(sigma=0.3)"];
    const book = [
      ["type", "strike", "maturity", "quantity"],
      ["american put", 100, 0.1, 1],
      ["call", 105, 0.2, 1],
    ];
    for (const figuresUnder of [
      (model) => IMPLIEDVOL(model, market, 100, 0.1),
      (model) => GREEKS(model, market, 100, 0.1, null, null, "call", "delta, vega, theta").slice(1),
      (model) => sheet.STRIKE(model, market, 0.25, 0.1),
      (model) => sheet.SIMULATE(model, market, 0.1, 2),
      (model) => SCENARIO(model, market, book, [["days"], [0], [5]], [["vol", 0, 0.02]]),
    ]) {
      const expected = figuresUnder(flat).flat();
      figuresUnder(dated)
        .flat()
        .forEach((figure, i) => expectNear(figure, expected[i], 1e-4 * Math.abs(expected[i]) + 1e-9));
    }
  });

  test("keeps its paces' names as it ages", () => {
    const slope = (name) =>
      one(GREEKS(dated, marketOn("2026-01-30"), 100, 0.1, null, null, "call", `d/d${name}`));
    expect(slope("pace@21")).toBe(0);
    const vega = one(GREEKS("BS(sigma=0.3)", 100, 100, 0.1, 0.04, 0, "call", "vega"));
    expectNear(slope("pace@90"), (vega * 0.3) / 2, 1e-5);
  });
});

describe("in scenarios and Greeks", () => {
  const bookOf = (maturity) => [
    ["type", "strike", "maturity", "quantity"],
    ["put", 97, maturity, 1],
  ];
  const after = (model, maturity, shift, size) =>
    one(SCENARIO(model, 100, bookOf(maturity), [[shift], [size]], null, "show=value"));

  test("days that pass leave each smile with its expiry", () => {
    const left = `Heston-SMILE(${HESTON}, ${LAYER.replaceAll("@20", "@5").replaceAll("@21", "@6").replaceAll("@90", "@75")})`;
    expectNear(after(SMILE, 60 / 365, "days", 15), one(PRICE(left, 100, 97, 45 / 365, 0, 0, "put")), 1e-7);
  });

  test.each([10, 30, 200])("a vol shift moves the at-the-money vol at %s days by its size", (days) => {
    const book = [
      ["type", "strike", "maturity", "quantity"],
      ["call", 100, days / 365, 1],
    ];
    const price = one(SCENARIO(SMILE, 100, book, [["vol"], [-0.03]], null, "show=value"));
    expectNear(
      one(IMPLIEDVOL(price, 100, 100, days / 365)),
      one(IMPLIEDVOL(SMILE, 100, 100, days / 365)) - 0.03,
      1e-7,
    );
  });

  test("under Black–Scholes a vol shift scales the layer with the clock", () => {
    const diffusion = "BS-SMILE(sigma=0.1, pace@30=1, layer@30=diffusion 0.03)";
    expectNear(
      after(diffusion, 0.5, "vol", 0.05),
      one(PRICE("BS(sigma=0.25)", 100, 97, 0.5, 0, 0, "put")),
      1e-6,
    );
  });

  test.each([
    ["an ordinary day", SMILE],
    [
      "a day of news",
      `Heston-SMILE(${HESTON}, pace@1=1, layer@1=diffusion 0.01 | ±5% once, pace@90=0.6, layer@90=diffusion 0 | -25% x 0.1)`,
    ],
  ])("theta is the slope of the days shift, on %s", (_, model) => {
    const theta = one(GREEKS(model, 100, 97, 0.1, 0, 0, "put", "theta"));
    const [now, soon, later] = [0, 0.001, 0.002].map((days) => after(model, 0.1, "days", days));
    expectNear(theta, (365 * (2 * soon - 1.5 * now - 0.5 * later)) / 0.001, 1e-4 * Math.abs(theta));
  });
});

describe.each([
  ["BS", BS],
  ["Heston", SMILE],
])("under %s with a layer", (_, model) => {
  const detail = (terms, method) => {
    const [, [price, error]] = EXOTIC(
      model,
      100,
      terms,
      0.03,
      0,
      `view=detail; method=${method}`,
    ) as number[][];
    return { price, error };
  };

  test("paths agree with the transform", () => {
    const paths = sheet.SIMULATE(model, 100, [[10 / 365, 25 / 365, 0.3]], 60_000) as number[][];
    [10 / 365, 25 / 365, 0.3].forEach((maturity, i) => {
      for (const strike of [90, 100, 106]) {
        const payoffs = paths.map((path) => Math.max(strike - path[i], 0));
        const mean = payoffs.reduce((sum, payoff) => sum + payoff) / paths.length;
        const error =
          Math.sqrt(payoffs.reduce((sum, payoff) => sum + (payoff - mean) ** 2, 0)) / paths.length;
        expectNear(mean, one(PRICE(model, 100, strike, maturity, 0, 0, "put")), 4 * error);
      }
    });
  });

  test.each([
    "product=barrier; type=put; strike=100; maturity=0.2; dates=12; barrier=88; kind=down-out",
    "product=barrier; type=call; strike=100; maturity=0.1; dates=continuous; barrier=95; kind=down-out",
  ])("induction agrees with simulation on %s", (terms) => {
    const [grid, paths] = ["induction", "simulation"].map((method) => detail(terms, method));
    expectNear(grid.price, paths.price, grid.error + 4 * paths.error);
  });

  test("an Asian's controls are unbiased", () => {
    const times = [1, 2, 3, 4].map((date) => date * 0.04);
    const paths = sheet.SIMULATE(model, 100, [times], 100_000, 0.03, 0, "seed=5") as number[][];
    const payoffs = paths.map(
      (path) => Math.exp(-0.03 * 0.16) * Math.max(100 - path.reduce((a, b) => a + b) / 4, 0),
    );
    const mean = payoffs.reduce((sum, payoff) => sum + payoff) / paths.length;
    const error = Math.sqrt(payoffs.reduce((sum, payoff) => sum + (payoff - mean) ** 2, 0)) / paths.length;
    expectNear(
      detail("product=asian; type=put; strike=100; maturity=0.16; dates=4", "simulation").price,
      mean,
      4 * error,
    );
  });
});
