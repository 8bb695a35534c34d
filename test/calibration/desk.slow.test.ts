import { describe, expect, test } from "vitest";
import { ParameterSpace } from "../../src/calibration/space/parameter-space.js";
import { dieboldMariano } from "../../src/calibration/compare.js";
import { seededRandom } from "../../src/math/random/random.js";
import { CATALOGUE } from "../../src/models/catalogue.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { CALIBRATE, COMPARE, FIT, IMPLIEDVOL, MODEL, PRICE, QUOTES } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import {
  cellOf,
  expectNear,
  failureOf,
  marketRows,
  marketTest,
  notesOf,
  pricesByTransform,
} from "../support.js";
import { ownQuotes } from "./own-prices.js";

const HESTON = "Heston(v0=0.03, kappa=2.5, theta=0.06, sigma=0.9, rho=-0.6)";
const SAMPLE = sampleChain();
const withOptions =
  (call, ...args) =>
  (options) =>
    call(...args, null, null, null, options);
const records = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** A synthetic panel: one Heston model, with its own variance on each Wednesday. */
const VARIANCES = [0.02, 0.05, 0.03, 0.09, 0.04, 0.015, 0.06, 0.025];
const PANEL = [
  ["maturity", "strike", "forward", "iv", "date"],
  ...VARIANCES.flatMap((v0, week) =>
    ownQuotes(MODEL(HESTON, "v0", v0))
      .slice(1)
      .map((row) => [...row, 46029 + 7 * week]),
  ),
];

describe("losses and weights", () => {
  test("each loss is the least of the five by its own measure", () => {
    const vega = ({ forward, strike, maturity, iv }) => {
      const at = (sigma) => PRICE(`BS(sigma=${sigma})`, forward, strike, maturity, 0.045, 0.045)[0][0];
      return (at(iv + 1e-5) - at(iv - 1e-5)) / 2e-5;
    };
    const measures = {
      iv: (quote) => quote.ivError,
      vega: (quote) => (quote.modelPrice - quote.price) / vega(quote),
      price: (quote) => quote.modelPrice - quote.price,
      relative: (quote) => quote.modelPrice / quote.price - 1,
      spread: (quote) => (quote.modelPrice - quote.price) / (quote.ask - quote.bid),
    };
    const fits = Object.keys(measures).map((loss) =>
      records(FIT(withOptions(CALIBRATE, "Heston", SAMPLE)(`loss=${loss}`), SAMPLE)),
    );
    Object.values(measures).forEach((measure, own) => {
      const errors = fits.map((quotes) => rms(quotes.map(measure)));
      expect(errors.indexOf(Math.min(...errors))).toBe(own);
    });
  });

  test("Black–Scholes' vol is the weighted mean of the quotes'", () => {
    const quotes = [
      ["maturity", "strike", "iv", "weight"],
      [1, 90, 0.3, 1],
      [1, 110, 0.2, 3],
    ];
    expectNear(cellOf(CALIBRATE("BS", quotes, 100), "sigma"), 0.225, 1e-5);
  });
});

describe("feller=true", () => {
  const quotes = ownQuotes(HESTON);
  const slack = (block) => 2 * cellOf(block, "kappa") * cellOf(block, "theta") - cellOf(block, "sigma") ** 2;

  test.each([
    ["Heston", ""],
    ["Heston", "sigma<0.6; kappa<4; theta<0.2"],
    [HESTON, "fix=sigma"],
    [HESTON, "fix=sigma,theta"],
  ])("binds for %s with %j", (model, more) => {
    const block = withOptions(CALIBRATE, model, quotes)(`feller=true; ${more}`);
    expect(cellOf(block, "status")).toBe("converged");
    expectNear(slack(block), 5e-10, 5e-10);
    expect(notesOf(block).join()).toMatch(/Feller/);
  });

  test("changes nothing where the best fit keeps it", () => {
    const block = withOptions(CALIBRATE, "Heston", ownQuotes(MODEL(HESTON, "sigma", 0.4)))("feller=true");
    expectNear(cellOf(block, "sigma"), 0.4, 1e-4);
  });

  test("holds for each term of a sum", () => {
    const block = withOptions(CALIBRATE, "Heston+NIG-CIR", quotes)("feller=true; starts=1");
    expect(cellOf(block, "sigma_1") ** 2).toBeLessThanOrEqual(
      2 * cellOf(block, "kappa_1") * cellOf(block, "theta_1"),
    );
    expect(cellOf(block, "xi_2") ** 2).toBeLessThanOrEqual(2 * cellOf(block, "kappa_2"));
  });

  test("is refused where the fixed values break it", () => {
    expect(
      failureOf(() => withOptions(CALIBRATE, HESTON, quotes)("feller=true; fix=sigma,theta,kappa")).message,
    ).toMatch(/Feller/);
  });
});

describe("several dates", () => {
  test("a joint fit recovers the shared parameters and each date's state", () => {
    const block = CALIBRATE("Heston", PANEL);
    expectNear(cellOf(block, "kappa"), 2.5, 1e-3);
    expectNear(cellOf(block, "v0"), VARIANCES.at(-1), 1e-6);
    const dates = records(withOptions(FIT, block, PANEL)("view=dates"));
    expect(dates.map(({ date }) => date)).toEqual(VARIANCES.map((_, week) => 46029 + 7 * week));
    dates.forEach(({ v0 }, week) => expectNear(v0, VARIANCES[week], 1e-6));
  });

  test("two steps are a fit with one state, then a refit of each date's", () => {
    const block = withOptions(CALIBRATE, "Heston", PANEL)("panel=two-step");
    const oneState = CALIBRATE(
      "Heston",
      PANEL.map((row) => row.slice(0, 4)),
    );
    expectNear(cellOf(block, "sigma") / cellOf(oneState, "sigma"), 1, 0.01);
    expect(cellOf(block, "ivrmse")).toBeLessThan(cellOf(oneState, "ivrmse") / 3);
    expectNear(
      cellOf(withOptions(FIT, block, PANEL)("view=summary"), "ivrmse"),
      cellOf(block, "ivrmse"),
      1e-6,
    );
  });

  test("no model's shared parameters depend on a date's state", () => {
    for (const type of CATALOGUE.filter(pricesByTransform)) {
      const space = new ParameterSpace({ type, given: {} }, {}, 2);
      const defaults = defaultsOf(type.parameters);
      const x = space
        .coordinatesOf([defaults, defaults])
        .map((value, i) => value + (space.axes[i].date ?? 0) / 10);
      const [first, second] = [space.valuesAt(x, 0), space.valuesAt(x, 1)];
      for (const [name, { state }] of Object.entries(type.parameters))
        expect(first[name] === second[name], `${type.name} ${name}`).toBe(!state);
    }
  });

  test("a holdout is scored from its date on, with only the state refitted", () => {
    const [heston, bs] = records(withOptions(COMPARE, "BS; Heston", PANEL)("holdout=2026-02-04"));
    expect([heston.model, heston.parameters, bs.parameters]).toEqual(["Heston", 5, 1]);
    expect(heston.ivrmse).toBeLessThan(1e-5);
    const vols = (rows) => rows.map((row) => row[3]);
    const [before, after] = [vols(PANEL.slice(1, 129)), vols(PANEL.slice(129))];
    const mean = before.reduce((a, b) => a + b) / before.length;
    expectNear(bs.ivrmse, rms(after.map((vol) => vol - mean)), 1e-5);
  });

  test("Diebold and Mariano's statistic", () => {
    // Gaps 1, 3, 2, 6: mean 3, autocovariances 3.5 and −0.75, one lag with weight ½.
    expectNear(dieboldMariano([2, 4, 3, 7], [1, 1, 1, 1]), 3 / Math.sqrt(2.75 / 4), 1e-14);
    const [header, heston, bs] = withOptions(COMPARE, [["BS"], ["Heston"]], PANEL)("view=dm");
    expect(header).toEqual(["model", "Heston", "BS"]);
    expect(bs[1]).toBeGreaterThan(3);
    expect(heston).toEqual(["Heston", "", -bs[1]]);
  });

  test.each([
    [SAMPLE, "view=dm", /needs 3 or more/],
    [PANEL, "holdout=2030-01-01", /must leave quotes both before/],
    [PANEL, "holdout=02/04/2026", /day first or month first/],
    [PANEL, "fix=kapa", /"kapa"/],
  ])("what cannot be compared is refused: %#", (quotes, options, message) => {
    expect(failureOf(() => withOptions(COMPARE, "Heston", quotes)(options)).message).toMatch(message);
  });

  marketTest("fitted on January to June 2011, JH beats Heston on July to December", () => {
    const compare = withOptions(COMPARE, "Heston, JH", marketRows("tidy/spx_2011_weekly_panel.csv"));
    const [header, jh] = compare("holdout=2011-07-01; view=dm");
    expect(header).toEqual(["model", "JH", "Heston"]);
    expect(jh[2]).toBeLessThan(-2);
  });
});

describe("COMPARE", () => {
  test("ranks the models, and a failure costs only its own row", () => {
    const table = withOptions(
      COMPARE,
      [
        ["BS", "Hestn", 0],
        ["VG(sigma=0.2, nu=0.2, theta=-0.1), Heston", null, ""],
      ],
      SAMPLE,
    )("kappa<3");
    expect(table[0]).toEqual(["model", "parameters", "ivrmse", "ape", "aic", "bic", "fitted"]);
    const [heston, vg, bs, unknown] = records(table);
    expect([heston, vg, bs, unknown].map(({ model }) => model).sort()).toEqual([
      "BS",
      "Hestn",
      "Heston",
      "VG",
    ]);
    expect([heston.ivrmse < vg.ivrmse, vg.ivrmse < bs.ivrmse, unknown.ivrmse.code]).toEqual([
      true,
      true,
      "#VALUE!",
    ]);
    const n = SAMPLE.length - 1;
    expectNear(bs.aic, n * Math.log(bs.ivrmse ** 2) + 2, 1e-9);
    expectNear(bs.bic - bs.aic, Math.log(n) - 2, 1e-9);
    expectNear(
      cellOf(withOptions(FIT, heston.fitted, SAMPLE)("view=summary"), "ivrmse"),
      heston.ivrmse,
      1e-15,
    );
  });
});

describe("QUOTES and FIT", () => {
  /** A synthetic listed chain with no forwards of its own. */
  const listed = [
    ["days", "strike", "type", "bid", "ask"],
    ...[3, 30, 91, 365].flatMap((days) =>
      Array.from({ length: 17 }, (_, i) => 60 + 5 * i).flatMap((strike) =>
        ["C", "P"].map((type) => {
          const price = PRICE(HESTON, 100, strike, days / 365, 0.04, 0.015, type)[0][0];
          return [days, strike, type, Math.max(price - 0.01, 0), price + 0.01];
        }),
      ),
    ),
  ];
  const parameters = (block) => block.slice(0, 8);

  test("fitting the cleaned quotes is fitting the original, and no row goes uncounted", () => {
    const cleaned = QUOTES(listed);
    expect(cleaned[0].join()).toBe("maturity,strike,type,forward,discount,bid,ask,price,iv,weight,date");
    expect(CALIBRATE("Heston", cleaned).slice(0, 7)).toEqual(CALIBRATE("Heston", listed).slice(0, 7));
    expect(cleaned.length - 1 + withOptions(QUOTES, listed)("view=dropped").length - 1).toBe(
      listed.length - 1,
    );
  });

  test("shuffling rows and columns changes no fit", () => {
    const random = seededRandom(9);
    const shuffled = (items) =>
      items
        .map((item) => [random.uniform(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item);
    const order = shuffled([0, 1, 2, 3, 4]);
    const mixed = [listed[0], ...shuffled(listed.slice(1))].map((row) => order.map((column) => row[column]));
    expect(parameters(CALIBRATE("Heston", mixed))).toEqual(parameters(CALIBRATE("Heston", listed)));
  });

  test("the forwards' rate and dividend let PRICE reprice the fit", () => {
    const forwards = records(QUOTES(listed, 100, null, null, "view=forwards"));
    for (const { rate, dividend } of forwards) expectNear(Math.hypot(rate - 0.04, dividend - 0.015), 0, 1e-6);
    for (const { maturity, strike, type, modelPrice, modelIv } of records(FIT(HESTON, listed))) {
      const { rate, dividend } = forwards.find((expiry) => expiry.maturity === maturity);
      expectNear(PRICE(HESTON, 100, strike, maturity, rate, dividend, type)[0][0], modelPrice, 1e-9);
      expectNear(IMPLIEDVOL(HESTON, 100, strike, maturity, rate, dividend)[0][0], modelIv, 1e-8);
    }
    expect(withOptions(QUOTES, listed)("view=forwards")[1][4].message).toMatch(/Give the spot/);
  });

  test("buckets and the summary are the errors of their quotes", () => {
    const quotes = records(FIT(HESTON, SAMPLE));
    const buckets = withOptions(FIT, HESTON, SAMPLE)("view=buckets");
    const corner = quotes.filter(
      ({ strike, forward, maturity }) => strike / forward <= 0.9 && maturity > 0.5,
    );
    expectNear(buckets[1][4], rms(corner.map(({ ivError }) => ivError)), 1e-15);
    expect(buckets.at(-1).at(-1)).toBe(cellOf(withOptions(FIT, HESTON, SAMPLE)("view=summary"), "ivrmse"));
  });

  function expectNoConfidentFit(quotes) {
    expect(cellOf(CALIBRATE("Heston", quotes), "status")).toMatch(
      /not to be trusted: almost all quotes are empty/,
    );
    for (const call of [() => QUOTES(quotes), () => COMPARE("Heston", quotes), () => FIT(HESTON, quotes)]) {
      expect(failureOf(call).message).toMatch(/almost all quotes are empty/);
    }
  }

  test("a synthetic chain that is almost empty never gives a confident fit", () => {
    const emptied = SAMPLE.slice(1).map((row) => row.with(3, 0).with(4, 0));
    const shifted = (by) => emptied.map((row) => row.with(1, row[1] + by));
    expectNoConfidentFit([...SAMPLE.filter((_, i) => i % 12 === 0), ...[1, 2, 3].flatMap(shifted)]);
  });

  marketTest("an evening download never gives a confident fit", () =>
    expectNoConfidentFit(marketRows("raw/spx_2022-12-12_cboe_new_zero_bids.csv")),
  );
});
