import { describe, expect, test } from "vitest";
import { normalCdf } from "../../src/math/special/normal.js";
import {
  CDF,
  DENSITY,
  ESTIMATE,
  FILTER,
  IMPLIEDVOL,
  MODEL,
  PRICE,
  RISKNEUTRAL,
} from "../../src/sheet/index.js";
import { estimateBlock } from "../../src/sheet/functions/fitting/returns.js";
import { sampleHistory } from "../../src/sheet/sample.js";
import { cellOf, expectNear, failureOf, marketRows, marketTest, notesOf } from "../support.js";
import { historyWithoutVolume, historyWithVolume, textOf } from "./subordinated-simulation.js";

const SLOW = { timeout: 60_000 };
const JUMPS = { sigma: 0.16, gamma: -0.3, nu: 150, beta: 0.35 };
const PROXY = { shock: 0.1, memory: 0.95 };
const traded = historyWithVolume("NIG", JUMPS, 6000, PROXY);
const short = traded.rows.slice(0, 500);
const crashed = short.map((row, i) => (i > 400 ? row.with(1, 0.8 * row[1]) : row));

const columnOf = ([header, ...days], name) => days.map((day) => day[header.indexOf(name)]);
const total = (values) => values.reduce((sum, value) => sum + value);

function correlation(...series) {
  const [a, b] = series.map((values) => {
    const mean = total(values) / values.length;
    return values.map((value) => value - mean);
  });
  const product = (left, right) => total(left.map((value, i) => value * right[i]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

function expectRecovered(block, truth) {
  expect(cellOf(block, "status")).toBe("converged");
  for (const [name, value] of Object.entries(truth)) {
    const [, estimate, error] = block.find(([label]) => label === name);
    expectNear(estimate, value, 3 * error, name);
  }
}

describe("FILTER", () => {
  const clock = { y0: 1, kappa: 40, xi: 5 };
  const slow = { m0: 1, kappaM: 2, xiM: 1 };

  // Other inversions, without the table or the blur, which moves these densities by under a part in 1,000.
  test.each([
    ["NIGSV1", { ...JUMPS, ...clock }],
    ["FVGSV1", { ...JUMPS, ...clock, nu: 900, deltaY: 8 }],
    ["FNTSSV2", { ...JUMPS, ...clock, ...slow, alpha: 0.8, nu: 20, deltaY: 4, deltaM: 3 }],
  ])("agrees with DENSITY and CDF at each day's state for %s, a crash included", SLOW, (name, values) => {
    const [header, ...days] = FILTER(textOf(name, values), crashed);
    for (const row of days.filter((_, i) => i % 21 === 0)) {
      const day = Object.fromEntries(header.map((title, i) => [title, row[i]]));
      const model = textOf(name, { ...values, y0: day.activity, ...(day.slow && { m0: day.slow }) });
      expectNear(day.probability, CDF(model, day.return, 1 / 252)[0][0], 1e-4);
      if (day.return > -0.2 || name === "FNTSSV2")
        expectNear(day.loglik, Math.log(DENSITY(model, day.return, 1 / 252)[0][0]), 1e-3);
      else expect(day.loglik).toBeLessThan(-10);
    }
  });

  test("gives P the Poisson mixture of normals, with the stated error", () => {
    const { sigma, gamma, nu, beta } = JUMPS;
    const [, ...days] = FILTER(textOf("PSV1", { ...JUMPS, y0: 1, kappa: 0, xi: 0 }), crashed);
    const variance = (sigma ** 2 + gamma ** 2 / nu) / 252;
    for (const [, x, volatility, activity, probability, loglik] of days) {
      const time = activity / 252;
      let [density, below] = [0, 0];
      for (let n = 0, chance = Math.exp(-nu * time); n < 40; chance *= (nu * time) / ++n) {
        const spread = (n * sigma ** 2) / nu + 0.01 * variance;
        const miss = x - beta * time - (n * gamma) / nu;
        density += (chance * Math.exp(-(miss ** 2) / (2 * spread))) / Math.sqrt(2 * Math.PI * spread);
        below += chance * normalCdf(miss / Math.sqrt(spread));
      }
      expectNear(loglik, Math.log(density), 5e-3);
      expectNear(probability / below, 1, 5e-3);
      expectNear(volatility, Math.sqrt(252 * variance * activity), 1e-6);
    }
  });

  test.each([null, "filter=ukf"])(
    "sums to the estimate's loglik and never looks ahead, with %s",
    SLOW,
    (filter) => {
      const window = "from=20050; to=20350";
      const block = ESTIMATE("NIGSV1", short, 0.03, `${window}; ${filter ?? ""}`);
      expectNear(
        total(columnOf(FILTER(block, short, 0.03, window), "loglik")),
        cellOf(block, "loglik"),
        1e-8,
      );
      const later = FILTER(block, short, 0.03, "from=20351");
      expect(columnOf(later, "activity")[0]).toBe(cellOf(block, "y0"));
      expect(FILTER(block, short.slice(0, 400), 0.03, "from=20351")).toEqual(later.slice(0, 49));
    },
  );
});

describe("ESTIMATE", () => {
  test("recovers the jumps and the proxy, through wrong and missing volumes", SLOW, () => {
    const spoilt = traded.rows.map((row, i) =>
      i === 3000 ? row.with(2, row[2] / 25) : i % 200 === 7 ? row.with(2, null) : row,
    );
    const block = ESTIMATE("NIGSV1(kappa=0, xi=0)", spoilt, 0, "fix=kappa,xi");
    expectRecovered(block, JUMPS);
    expectNear(cellOf(block, "volumeShock"), PROXY.shock, 0.03);
    expectNear(cellOf(block, "volumeMemory"), PROXY.memory, 0.03);
    expect(correlation(columnOf(FILTER(block, spoilt), "activity"), traded.activity)).toBeGreaterThan(0.9);
  });

  test("recovers the clock too from returns alone, and says that it filtered them", SLOW, () => {
    const truth = { ...JUMPS, kappa: 3, xi: 1.5 };
    const { rows, activity } = historyWithoutVolume("NIG", truth, 10_000);
    const block = ESTIMATE("NIGSV1", rows);
    expectRecovered(block, truth);
    expect(notesOf(block).join()).toMatch(/no usable volume/);
    expect(correlation(columnOf(FILTER(block, rows), "activity"), activity)).toBeGreaterThan(0.6);
  });

  test("recovers the premia from quotes priced with them, with progress that never falls back", SLOW, () => {
    const [model, options] = ["NIGSV1(kappa=3, xi=1.5)", "fix=kappa,xi"];
    const physical = ESTIMATE(model, short, 0, options);
    const quotes = [["date", "maturity", "strike", "forward", "discount", "iv"]];
    for (const date of [20_200, 20_400]) {
      const [y0] = columnOf(FILTER(physical, short, 0, `from=${date + 1}`), "activity");
      const priced = RISKNEUTRAL(MODEL(physical, "y0", y0), "nuQ=8; aY=0.6; bY=0.5");
      for (const maturity of [0.1, 0.5, 1])
        for (const strike of [90, 100, 110])
          quotes.push([date, maturity, strike, 100, 1, IMPLIEDVOL(priced, 100, strike, maturity)[0][0]]);
    }
    const fractions = [];
    const block = estimateBlock([model, short, 0, options, quotes], ({ fraction }) =>
      fractions.push(fraction),
    );
    for (const [name, value] of Object.entries({ nuQ: 8, aY: 0.6, bY: 0.5, ivrmse: 0 }))
      expectNear(cellOf(block, name), value, 1e-3, name);
    expect(cellOf(block, "status")).toBe("converged");
    expect(PRICE(RISKNEUTRAL(block), 100, 100, 0.5)[0][0]).toBeGreaterThan(0);
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));

    const upTo = (to, table) => ESTIMATE(model, short, 0, `${options}; to=${to}`, table);
    const [whole, trimmed] = [quotes, quotes.slice(0, 10)].map((table) => upTo(20_300, table));
    for (const name of ["nuQ", "aY", "bY", "ivrmse"]) expect(cellOf(whole, name)).toBe(cellOf(trimmed, name));
    expect(notesOf(whole).join()).toMatch(/Warning: 9 quotes are dated outside the returns/);
    expect(failureOf(() => upTo(20_150, quotes)).message).toMatch(/none is dated within the returns/);
  });

  test("explains a proxy without volume, and a premium without quotes", () => {
    const flat = short.map((row, i) => (i > 0 ? row.with(2, 1000) : row));
    expect(failureOf(() => ESTIMATE("VGSV1", flat, 0, "filter=proxy")).message).toMatch(/filter=ukf/);
    expect(failureOf(() => ESTIMATE("VGSV1", short, 0, "free=nuQ")).message).toMatch(/Add quotes/);
  });
});

test.each(["NIGSV1", "FVGSV1"])(
  "%s estimates on the synthetic history, and scores every later day",
  SLOW,
  (name) => {
    const history = sampleHistory();
    const block = ESTIMATE(name, history, 0, "to=2023-12-31");
    expect(cellOf(block, "status")).toBe("converged");
    const [, ...days] = FILTER(block, history, 0, "from=2024-01-01");
    expect(days.length).toBeGreaterThan(400);
    expect(days.flat().filter((cell) => !Number.isFinite(cell))).toEqual([]);
  },
);

marketTest("a sample of the sixteen estimate on 1950–1996 and are scored on 1996–2019", () => {
  const history = marketRows("raw/gspc_1950-2023_yahoo.csv");
  // NIGSV1 with its clock frozen within the day, from a separate implementation; FVGSV1 from the paper.
  for (const [name, known] of Object.entries({ NIGSV1: 40_235, FVGSV1: 39_739 })) {
    const block = ESTIMATE(name, history, 0, "from=1950-02-28; to=1996-03-25");
    expect([cellOf(block, "observations"), cellOf(block, "status")]).toEqual([11_592, "converged"]);
    expect(cellOf(block, "loglik")).toBeGreaterThan(known);
    const [, ...days] = FILTER(block, history, 0, "from=1996-03-26; to=2019-11-06");
    expect(days.flat().filter((cell) => !Number.isFinite(cell))).toEqual([]);
  }
});

marketTest("the premia are fitted to the 2011 panel, and the block prices", () => {
  const [history, panel] = ["raw/gspc_1950-2023_yahoo.csv", "tidy/spx_2011_weekly_panel.csv"].map(marketRows);
  const block = ESTIMATE("NIGSV1", history, 0, "from=2011-01-01; to=2011-12-31", panel);
  expect(cellOf(block, "status")).toBe("converged");
  expect(cellOf(block, "nuQ")).toBeLessThan(cellOf(block, "nu"));
  expect(PRICE(RISKNEUTRAL(block), 1250, 1250, 0.5)[0][0]).toBeGreaterThan(0);
});
