import { expect, onTestFinished, test, vi } from "vitest";
import { OptionLikelihood } from "../../src/estimation/garch/option-likelihood.js";
import { IMPLIEDVOL, MODEL, PRICE } from "../../src/sheet/index.js";
import { RISKNEUTRAL } from "../../src/sheet/functions/fitting/measure.js";
import { FILTER } from "../../src/sheet/functions/fitting/filter.js";
import { ESTIMATE, estimateBlock } from "../../src/sheet/functions/fitting/returns.js";
import { sampleHistory } from "../../src/sheet/sample.js";
import { cellOf, expectNear, failureOf, marketRows, marketTest, notesOf } from "../support.js";
import { columnOf, FIRST_DATE, physical, simulatedHistory, sum, valuesOf } from "./garch-support.js";

const SLOW = { timeout: 120_000 };
const SPX = "raw/gspc_1950-2023_yahoo.csv";
const SAMPLE = "from=1985-01-01; to=2005-12-31";
const HN = { w: 5e-7, b: 0.88, a: 3.5e-6, c: 150, h0: 1e-4, lambdaZ: 3 };
const MERTON = { ...HN, k: 150, theta: -0.02, delta: 0.03 };

const errorOf = (block, name) => block.find(([label]) => label === name)[2];
const filteredTotal = (block, history, rate, options) =>
  sum(columnOf(FILTER(block, history, rate, options), "loglik"));

function expectRepeatedAndPriced(block, history, options) {
  expect(valuesOf(block)).toMatchObject({ measure: "physical", status: "converged" });
  expectNear(filteredTotal(block, history, 0.05, options), cellOf(block, "loglik"), 1e-7);
  expect(PRICE(RISKNEUTRAL(block), 100, 100, 0.25)[0][0]).toBeGreaterThan(2);
}

/** The options' part is that of normal errors whose variance is the square of ivrmse. */
function expectJointLoglik(block, history, rate, options) {
  const { status, quotes, ivrmse, loglik } = valuesOf(block);
  expect(status).toBe("converged");
  const ofOptions = (-quotes / 2) * (Math.log(2 * Math.PI * ivrmse ** 2) + 1);
  expectNear(loglik, filteredTotal(block, history, rate, options) + ofOptions, 1e-6);
}

test.each(["HN", "MJ-LGARCH1", "NIG-LGARCH3"])(
  "%s converges on the synthetic history, FILTER repeats it, and it prices",
  SLOW,
  (name) => {
    const history = sampleHistory();
    expectRepeatedAndPriced(ESTIMATE(name, history, 0.05), history, null);
  },
);

for (const [name, maximum] of Object.entries({
  HN: 17357.2,
  "MJ-LGARCH1": 17524.3,
  "MJ-LGARCH3": 17525.1,
  "NIG-LGARCH1": 17538.6,
  "NIG-LGARCH3": 17533.6,
})) {
  marketTest(`${name} reaches the known maximum on the S&P 500 of 1985–2005`, () => {
    const history = marketRows(SPX);
    const block = ESTIMATE(name, history, 0.05, SAMPLE);
    expect(cellOf(block, "observations")).toBe(5299);
    expect(cellOf(block, "loglik")).toBeGreaterThan(maximum - 1.5);
    expectRepeatedAndPriced(block, history, SAMPLE);
  });
}

test.each([
  ["HN", HN],
  ["MJ-LGARCH3", MERTON],
  ["NIG-LGARCH1", { ...HN, k: 4e-4, alpha: 30, beta: -10, lambdaY: 0.2 }],
])("%s is recovered from its own history", SLOW, (name, values) => {
  const block = ESTIMATE(name, simulatedHistory(name, values, 8000, 11), 0, "targeting=false");
  for (const [parameter, truth] of Object.entries(values).filter(([key]) => !key.endsWith("0")))
    expectNear(cellOf(block, parameter), truth, 3.5 * errorOf(block, parameter), parameter);
  expect(errorOf(block, "b")).toBeLessThan(0.1);
});

// Its w and rho lie on a curved ridge, where a count of standard errors misleads and the likelihood ratio does not.
test("CGARCH's true values are inside the estimate's 99.9% confidence region", SLOW, () => {
  const values = {
    w: 1.5e-6,
    rho: 0.99,
    aQ: 1e-6,
    cQ: 80,
    b: 0.7,
    a: 2e-6,
    c: 300,
    h0: 1.5e-4,
    q0: 1.5e-4,
    lambdaZ: 3,
  };
  const history = simulatedHistory("CGARCH", values, 8000, 11);
  const block = ESTIMATE("CGARCH", history, 0, "targeting=false");
  const ratio = 2 * (cellOf(block, "loglik") - filteredTotal(physical("CGARCH", values), history, 0, null));
  const CHI_SQUARED_8 = 26.12;
  expect(ratio).toBeGreaterThan(0);
  expect(ratio).toBeLessThan(CHI_SQUARED_8);
});

test("targeting, the last state and the held premium are as the block says", () => {
  const history = simulatedHistory("MJ-LGARCH3", MERTON, 1500, 5);
  const fractions = [];
  const block = estimateBlock(["MJ-LGARCH3", history.slice(0, -1)], ({ fraction }) =>
    fractions.push(fraction),
  );
  const { w, b, a, c, k, theta, delta, h0, lambdaY } = valuesOf(block);
  const returns = columnOf(history.slice(0, -1), "log return");
  const variance = sum(returns.map((x) => x * x)) / returns.length - (sum(returns) / returns.length) ** 2;
  const perH = 1 + k * (theta ** 2 + delta ** 2);
  expectNear((perH * (w + a)) / (1 - b - a * c * c) / variance, 1, 1e-9);
  expectNear(columnOf(FILTER(block, history), "volatility").at(-1), Math.sqrt(252 * perH * h0), 1e-10);
  expect([lambdaY, errorOf(block, "lambdaY")]).toEqual([0, "fixed"]);
  expect(notesOf(block).join()).toMatch(/lambdaY is fixed at 0/);
  expect(Math.min(...fractions)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...fractions)).toBeLessThanOrEqual(1);
  expect(
    cellOf(ESTIMATE(block, history.slice(0, -1), 0, "targeting=false"), "loglik"),
  ).toBeGreaterThanOrEqual(cellOf(block, "loglik"));
});

test("fixing w, or jumps of infinite variance, turn targeting off", SLOW, () => {
  const history = simulatedHistory("MJ-LGARCH3", MERTON, 500, 5);
  expect(cellOf(ESTIMATE("HN(w=1e-6)", history, 0, "fix=w"), "w")).toBe(1e-6);
  expect(notesOf(ESTIMATE("LS-LGARCH1", history)).join()).toMatch(/not targeted/);
  expect(failureOf(() => ESTIMATE("LS-LGARCH1", history, 0, "targeting=true")).message).toMatch(
    /infinite variance/,
  );
});

test("a model with two factors does no worse than those that it contains", SLOW, () => {
  const history = simulatedHistory("MJ-LGARCH3", { ...MERTON, w: -5e-7 }, 800, 2);
  const loglik = (name) => cellOf(ESTIMATE(name, history), "loglik");
  for (const name of ["MJ-LGARCH4", "MJ-CGARCH3"])
    expect(loglik(name)).toBeGreaterThan(loglik("MJ-LGARCH3") - 1e-3);
});

test("the particle filter's estimate is near the exact one, and FILTER repeats it", SLOW, () => {
  const history = simulatedHistory("MJ-LGARCH3", MERTON, 600, 5);
  const options = "filter=particle; particles=500; seed=4";
  const block = ESTIMATE("MJ-LGARCH3", history, 0, options);
  expectNear(cellOf(block, "loglik"), cellOf(ESTIMATE("MJ-LGARCH3", history), "loglik"), 0.5);
  expectNear(filteredTotal(block, history, 0, options), cellOf(block, "loglik"), 1e-8);
});

/** Vols of the true model, from its filtered state after each of these days, with a small error. */
function quotesOf(name, values, history, days) {
  const volatility = columnOf(FILTER(physical(name, values), history), "volatility");
  const perH = 1 + (values.k ?? 0) * ((values.theta ?? 0) ** 2 + (values.delta ?? 0) ** 2);
  const rows = days.flatMap((day) => {
    const model = MODEL(RISKNEUTRAL(physical(name, values)), "h0", volatility[day + 1] ** 2 / 252 / perH);
    return [0.06, 0.25].flatMap((maturity) =>
      [88, 94, 100, 104].map((strike) => [
        FIRST_DATE + day,
        maturity,
        strike,
        100,
        IMPLIEDVOL(model, 100, strike, maturity)[0][0],
      ]),
    );
  });
  return [
    ["date", "maturity", "strike", "forward", "iv"],
    ...rows.map((row, i) => row.with(4, row[4] + 5e-4 * Math.sin(i * i))),
  ];
}

test("options identify both prices of risk", SLOW, () => {
  const values = { ...HN, k: 1500, theta: -0.01, delta: 0.02, lambdaY: 0.01 };
  const history = simulatedHistory("MJ-LGARCH3", values, 4000, 9);
  const quotes = quotesOf("MJ-LGARCH3", values, history, [300, 500, 700, 900, 1100, 1300]);
  const block = ESTIMATE("MJ-LGARCH3", history, 0, "targeting=false", quotes);
  for (const name of ["lambdaZ", "lambdaY"])
    expectNear(cellOf(block, name), values[name], 3.5 * errorOf(block, name), name);
  expect(errorOf(block, "lambdaY")).toBeLessThan(values.lambdaY / 2);
  expect(cellOf(block, "ivrmse")).toBeLessThan(5e-4);
  expectJointLoglik(block, history, 0, null);
});

test("quotes outside the returns, or with no date, are explained", SLOW, () => {
  const history = simulatedHistory("HN", HN, 400, 9);
  const quotes = quotesOf("HN", HN, history, [150, 350]);
  const notesWith = (rows, table) => notesOf(ESTIMATE("HN", history.slice(0, rows), 0, null, table)).join();
  expect(notesWith(300, quotes)).toMatch(/8 quotes are dated outside/);
  expect(
    notesWith(
      152,
      quotes.slice(0, 9).map((row) => row.slice(1)),
    ),
  ).toMatch(/no date are taken to be from the last day/);
  expect(failureOf(() => notesWith(120, quotes)).message).toMatch(/none is dated within the returns/);
});

/** A joint fit to a model with w = −8e-7, in which quotes have no price wherever `isUnpriced` says so. */
function fitAmongUnpriced(isUnpriced) {
  const values = { ...HN, w: -8e-7 };
  const history = simulatedHistory("HN", values, 400, 9);
  const quotes = quotesOf("HN", values, history, [150, 350]);
  const { errors } = OptionLikelihood.prototype;
  const spy = vi.spyOn(OptionLikelihood.prototype, "errors").mockImplementation(function (model, states) {
    return isUnpriced(model.values) ? undefined : errors.call(this, model, states);
  });
  onTestFinished(() => spy.mockRestore());
  return ESTIMATE("HN", history, 0, "targeting=false", quotes);
}

test("a joint fit that had to be confined to w ≥ 0 is released", SLOW, () => {
  let refusals = 0;
  const block = fitAmongUnpriced(({ w }) => w < 0 && refusals++ < 13);
  expect(refusals).toBeGreaterThan(13);
  expect(cellOf(block, "status")).toBe("converged");
  expectNear(cellOf(block, "w"), -8e-7, 3e-7);
});

test("a joint fit that cannot reach its maximum does not say that it converged", SLOW, () => {
  expect(
    cellOf(
      fitAmongUnpriced(({ w }) => w < -1e-7),
      "status",
    ),
  ).toMatch(/^not converged/);
});

// It takes about a minute.
if (process.env.TCL_SWEEP) {
  marketTest(
    "MJ-LGARCH3 reaches the joint maximum of 2011, which has w < 0",
    () => {
      const [history, year] = [marketRows(SPX), "from=2011-01-01; to=2011-12-31"];
      const block = ESTIMATE(
        "MJ-LGARCH3",
        history,
        0.001,
        year,
        marketRows("tidy/spx_2011_weekly_panel.csv"),
      );
      expect(cellOf(block, "loglik")).toBeGreaterThan(22_931);
      expect(cellOf(block, "w")).toBeLessThan(0);
      expectJointLoglik(block, history, 0.001, year);
    },
    600_000,
  );
}

marketTest("the joint fit runs on the weekly panel of 2011", () => {
  const [history, year] = [marketRows(SPX), "from=2011-01-01; to=2011-12-31"];
  const block = ESTIMATE("HN", history, 0.001, year, marketRows("tidy/spx_2011_weekly_panel.csv"));
  expect(cellOf(block, "ivrmse")).toBeLessThan(0.05);
  expectJointLoglik(block, history, 0.001, year);
});
