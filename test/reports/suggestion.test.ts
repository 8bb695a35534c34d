import { describe, expect, test } from "vitest";
import { info, warning } from "../../src/common/notes.js";
import { race } from "../../src/reports/suggestion/race.js";
import { candidatesFor } from "../../src/reports/suggestion/short-list.js";
import { shortList, trial } from "../../src/reports/suggestion/trial.js";
import { IMPLIEDVOL, MODEL } from "../../src/sheet/index.js";

const INDEX = {
  quotes: 1000,
  dates: 1,
  expiries: 10,
  skew: "down",
  isSteep: true,
  halfSpread: 0.002,
} as const;
const STRIKES = [80, 85, 90, 95, 100, 105, 110, 115, 120];

function chainOf(volAt, maturities) {
  const quotes = maturities.flatMap((years) =>
    STRIKES.map((strike) => [years, strike, volAt(strike, years)]),
  );
  return [["maturity", "strike", "iv"], ...quotes];
}

describe("the short list", () => {
  const namesFor = (change) => candidatesFor({ ...INDEX, ...change }).map(({ model }) => model);

  test.each([
    [-0.005, "down", true],
    [0.005, "up", true],
    [0, "level", false],
  ])("a slope of %f a strike is a skew that is %s", (slope, skew, isSteep) => {
    const chain = chainOf((strike) => 0.2 + slope * (strike - 100), [0.2, 0.5]);
    expect(shortList(chain, 100).shape).toEqual({
      quotes: 18,
      dates: 1,
      expiries: 2,
      skew,
      isSteep,
      halfSpread: 0,
    });
  });

  test("follows the term structure only where there is one", () => {
    expect(namesFor({})).toContain("JH-TERM");
    expect(namesFor({ expiries: 1 }).join()).not.toMatch(/TERM|JH|Heston/);
  });

  test("offers a panel only models with a state, beside Black–Scholes", () => {
    expect(namesFor({ dates: 20 }).join()).not.toMatch(/NIG|Kou|CGMY/);
  });

  test("offers an upward skew a model with a tail of its own on that side", () => {
    expect(namesFor({ skew: "up" })).toContain("Kou-CIR-TERM");
  });

  test("leaves out what a few quotes cannot fix", () => {
    expect(namesFor({ quotes: 12, expiries: 4 })).toEqual(["Heston", "BS-TERM"]);
  });
});

describe("the race", () => {
  const SIZES = { Heston: 5, Bates: 8, "JH-TERM": 9 };
  const sound = (points, ...notes) => ({ ivrmse: points / 100, status: "converged", notes });
  function raceOf(trials, change = {}) {
    const candidates = Object.entries(SIZES)
      .filter(([model]) => model in trials)
      .map(([model, parameters]) => ({ model, parameters, paces: model.endsWith("TERM") ? 10 : 0 }));
    return race({ shape: { ...INDEX, ...change }, allDates: 1, candidates }, async (model) => trials[model]);
  }

  test("is won by a clearly closer fit", async () => {
    const { sentence } = await raceOf({ Heston: sound(1.5), "JH-TERM": sound(0.3), JH: sound(0.8) });
    expect(sentence).toBe("Use JH-TERM: it fits to 0.30 vol points, against 0.80 for JH.");
  });

  test("is not won by more parameters that gain little", async () => {
    const { model, sentence } = await raceOf({ Heston: sound(0.52), Bates: sound(0.5) });
    expect(model).toBe("Heston");
    expect(sentence).toContain("Bates reaches 0.50, but gains too little");
    expect((await raceOf({ "JH-TERM": sound(0.49), JH: sound(0.5) })).model).toBe("JH");
  });

  test("does not pay for a gain that is lost in the spread, or that a few quotes flatter", async () => {
    const trials = { Heston: sound(0.4), Bates: sound(0.3) };
    expect((await raceOf(trials)).model).toBe("Bates");
    expect((await raceOf(trials, { halfSpread: 0.03 })).model).toBe("Heston");
    expect((await raceOf(trials, { quotes: 12 })).model).toBe("Heston");
  });

  test.each([
    [{ ...sound(0.2), status: "not converged" }, "did not converge"],
    [sound(0.2, warning("variance-swap-strays", "")), "misprices the variance swap"],
    [sound(0.2, warning("model-caution", "")), "has infinite variance"],
  ])("is not won by a fit that cannot be trusted: %#", async (Bates, reason) => {
    const { model, sentence } = await raceOf({ Heston: sound(1), Bates });
    expect(model).toBe("Heston");
    expect(sentence).toContain(`Bates reaches 0.20, but ${reason}`);
  });

  test("is not won narrowly by a fit on a bound", async () => {
    expect((await raceOf({ Heston: sound(1), Bates: sound(0.85) })).model).toBe("Bates");
    expect((await raceOf({ Heston: sound(1), Bates: sound(0.85, warning("at-bound", "")) })).model).toBe(
      "Heston",
    );
  });

  test("is run on a few dates of a panel, and says so", async () => {
    const [header, ...day] = chainOf(() => 0.2, [0.5]);
    const panel = [
      ["date", ...header],
      ...[1, 2, 3, 4, 5, 6].flatMap((i) => day.map((row) => [`2026-06-0${i}`, ...row])),
    ];
    const list = shortList(panel, 100);
    expect(list.shape.quotes).toBe(36);
    const { sentence } = await race(list, async (model) =>
      model === "BS" ? trial(model, panel, 100) : sound(1),
    );
    expect(sentence).toMatch(/^Use BS: it fits 4 of the 6 dates to 0.00 vol points/);
  });

  test("is not lost by a mere note", async () => {
    expect(
      (await raceOf({ Heston: sound(1), Bates: sound(0.2, info("variance-swap-strays", "")) })).model,
    ).toBe("Bates");
  });

  test("says so when the best is poor, and has no winner when none is sound", async () => {
    const poor = await raceOf({ Heston: sound(4, warning("large-error", "")) });
    expect(poor.sentence).toMatch(/^No sound fit follows these quotes closely.* Heston/);
    const none = await raceOf({ Heston: { problem: "it cannot price every quote." } });
    expect(none.model).toBeUndefined();
    expect(none.sentence).toBe("No model can be recommended. Heston failed: it cannot price every quote.");
  });

  test.each([
    ["Heston", "(v0=0.04, kappa=1.5, theta=0.06, sigma=0.6, rho=-0.7)", [0.25, 0.5, 1, 2]],
    [
      "Heston-TERM",
      "(v0=0.04, kappa=1.5, theta=0.06, sigma=0.6, rho=-0.7, pace@91.25=1, pace@182.5=2.5, pace@365=0.7)",
      [0.25, 0.5, 1, 2],
    ],
    ["NIG", undefined, [0.25]],
  ])("finds the %s behind a synthetic chain", async (name, values, maturities) => {
    const truth = values ? name + values : MODEL(name);
    const chain = chainOf((strike, years) => IMPLIEDVOL(truth, 100, strike, years)[0][0], maturities);
    const { model } = await race(shortList(chain, 100), async (model) => trial(model, chain, 100));
    expect(model).toBe(name);
  });
});
