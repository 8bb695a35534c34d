/** Induction under the default fits to real chains. TCL_SWEEP=1 takes every chain and model, in about a quarter of an hour. */
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { tableFromFile } from "../../src/market/files/read-file.js";
import { curvesFrom } from "../../src/sheet/arguments/curves-argument.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";
import { CALIBRATE, MARKET } from "../../src/sheet/index.js";
import { value } from "../../src/valuation/value.js";
import { expectNear, marketDataPath, marketTest, RAW_CHAINS } from "../support.js";

const MODELS = ["Heston", "Bates", "JH"].flatMap((base) => [`${base}-TERM`, `${base}-SMILE`]);

/** A vol of vol of 8, a state that stays near 0, a Y near 2, and finitely many jumps. */
const HARDEST = [
  ["spx_2026-04-14_bloomberg_grid.csv", "Bates-TERM"],
  ["spx_2023-09-14_cboe.csv", "JH-TERM"],
  ["ndx_2022-12-12_cboe_new.csv", "JH-SMILE"],
  ["spx_2020-03-20_cboe_mid.dat", "JH-TERM"],
];

const FITS = process.env.TCL_SWEEP
  ? RAW_CHAINS.flatMap((file) => MODELS.map((name) => [file, name]))
  : HARDEST;

function checkAmericans(model, curves, type, maturity) {
  const [{ spot }, forward] = [curves, curves.forward(maturity)];
  const on = (product, strike) => ({ instrument: { product, type, strike, maturity }, curves });
  const [[atTheMoney], [usualGamma]] = value(
    model,
    [on("european", forward)],
    ["price", "gamma"],
  ) as number[][];
  // Strikes a twentieth of a deviation apart, to half of one each way.
  const gap = atTheMoney / (0.4 * forward) / 20;
  const cases = Array.from({ length: 21 }, (_, i) => on("american", forward * Math.exp((i - 10) * gap)));
  const columns = value(model, cases, ["price", "delta", "gamma", "deltaError", "gammaError"], {
    isPromised: true,
  });
  expect(columns.flat().filter((figure) => typeof figure !== "number")).toEqual([]);
  const [prices, deltas, gammas, deltaErrors, gammaErrors] = columns as number[][];
  const europeans = cases.map(({ instrument }) => on("european", instrument.strike));
  const [europeanDeltas, europeanGammas] = value(model, europeans, ["delta", "gamma"]);
  for (let i = 1; i < cases.length - 1; i++) {
    const what = `${type} of ${maturity} years, strike ${i}:`;
    expect(deltas[i + 1], what).toBeLessThan(deltas[i] + 0.01);
    // Delta and gamma jump where exercise begins.
    if (deltas.slice(Math.max(i - 2, 0), i + 3).some((delta) => Math.abs(delta) === 1)) continue;
    // A value that is homogeneous has S·delta = V − ∂V/∂ln K, and S·gamma = −∂delta/∂ln K.
    const slope = (figures) => (figures[i + 1] - figures[i - 1]) / (2 * gap);
    expectNear(deltas[i], (prices[i] - slope(prices)) / spot, 0.03 + 2 * (deltaErrors[i] || 0), what);
    // A European's gamma has spikes under some fits, so only what early exercise adds is held against its delta.
    const added = (figures, own) => figures.map((figure, j) => figure - own[j]);
    const [addedDeltas, addedGammas] = [added(deltas, europeanDeltas), added(gammas, europeanGammas)];
    const meanGamma = (addedGammas[i - 1] + 4 * addedGammas[i] + addedGammas[i + 1]) / 6;
    const allowed =
      0.2 * Math.max(usualGamma, gammas[i]) +
      2 * Math.max(...gammaErrors.slice(i - 1, i + 2).map((error) => error || 0));
    expectNear(meanGamma, -slope(addedDeltas) / spot, allowed, what);
  }
}

for (const [file, name] of FITS) {
  marketTest(
    `${name} on ${file} has smooth Americans, and agrees with simulation`,
    async () => {
      const { rows } = await tableFromFile(readFileSync(marketDataPath(`raw/${file}`)), {});
      const [model, curves] = [modelFrom(CALIBRATE(name, rows)), curvesFrom(MARKET(rows))];
      for (const type of ["put", "call"])
        for (const maturity of [7 / 365, 0.1, 0.5, 1]) checkAmericans(model, curves, type, maturity);

      const [strike, dates] = [curves.spot, [0.05, 0.1, 0.15, 0.2, 0.25]];
      const instrument = { product: "barrier", type: "put", kind: "down-out", maturity: 0.25, strike, dates };
      const cases = [{ instrument: { ...instrument, barrier: 0.88 * strike }, curves }];
      const [[grid, gridError], [paths, pathsError]] = ["induction", "simulation"].map(
        (method) => value(model, cases, ["price", "error"], { method, paths: 2 ** 15 }).flat() as number[],
      );
      expectNear(grid, paths, gridError + 4 * pathsError);
    },
    300_000,
  );
}
