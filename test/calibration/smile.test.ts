import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rowsFromText } from "../../src/market/text/delimited.js";
import { minimiseQuadraticInBox } from "../../src/math/optimise/linear.js";
import { minimiseOverRunningSums } from "../../src/math/optimise/running-sums.js";
import { seededRandom } from "../../src/math/random/random.js";
import { CALIBRATE, COMPARE, FIT, IMPLIEDVOL, MARKET, MODEL, PRICE } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { cellOf, expectNear, failureOf, notesOf } from "../support.js";
import { densityAround, peaksIn } from "./density.js";
import { ownQuotes } from "./own-prices.js";

const [HEADER, ...ROWS] = sampleChain();
const fit = (model, quotes, options = "") => CALIBRATE(model, quotes, null, null, null, options);
const one = (result) => result[0][0] as number;
const labelsOf = (block) => [...new Set(block.map(([label]) => label.split("@")[0]))];
const withPrices = (change) => [
  HEADER,
  ...ROWS.map((row, i) => row.toSpliced(3, 2, ...change(row[3], row[4], i, row))),
];
const dated = (date) => [[...HEADER, "date"], ...ROWS.map((row) => [...row, date])];

test("the recursion over running sums finds what a dense solver does", () => {
  const random = seededRandom(3);
  const [count, size, ridge] = [5, 3, 0.5];
  const list = (length, make) => Array.from({ length }, (_, i) => make(i));
  const stages = list(count, () => {
    const rows = list(4, () => list(size, () => random.normal()));
    return {
      hessian: Float64Array.from(
        list(size * size, (at) =>
          rows.reduce((sum, row) => sum + row[at % size] * row[Math.floor(at / size)], 0),
        ),
      ),
      gradient: Float64Array.from(list(size, () => 3 * random.normal())),
      gains: list(size, () => random.uniform()),
      ownGradient: list(size, () => random.normal()),
      lower: list(size, (i) => (i === 0 ? 0 : -random.uniform())),
    };
  });
  const unknowns = stages.flatMap((stage, m) => list(size, (i) => ({ m, i, gain: stage.gains[i] })));
  const from = (m, term) => stages.slice(m).reduce((sum, stage) => sum + term(stage), 0);
  const dense = minimiseQuadraticInBox(
    unknowns.map((a) =>
      unknowns.map(
        (b) =>
          a.gain * b.gain * from(Math.max(a.m, b.m), ({ hessian }) => hessian[a.i * size + b.i]) +
          (a === b ? ridge : 0),
      ),
    ),
    unknowns.map(
      ({ m, i, gain }) => gain * from(m, ({ gradient }) => gradient[i]) + stages[m].ownGradient[i],
    ),
    unknowns.map(({ m, i }) => stages[m].lower[i]),
    unknowns.map(() => 1e9),
  );
  minimiseOverRunningSums(stages, ridge)
    .flat()
    .forEach((move, k) => expectNear(move, dense[k], 1e-10));
  expect(unknowns.filter(({ m, i }, k) => dense[k] === stages[m].lower[i]).length).toBeGreaterThan(2);
});

describe("on the sample chain", () => {
  const block = fit("Heston-SMILE", dated("2026-01-05"));

  test("the block has two rows an expiry, then the appended rows, and prices inside the quotes", () => {
    expect(labelsOf(block).join(" ")).toBe(
      "model v0 kappa theta sigma rho pace layer ivrmse ape quotes dropped status insideSpread layerShare date verdict note",
    );
    expect(block.filter(([name]) => String(name).includes("@"))).toHaveLength(12);
    const inside = ROWS.filter(([maturity, strike, type, bid, ask, forward, discount]) => {
      const price = discount * one(PRICE(block, forward, strike, maturity, 0, 0, type));
      return bid <= price && price <= ask;
    });
    expect(inside.length / ROWS.length).toBeGreaterThanOrEqual(0.95);
    expect(cellOf(block, "insideSpread")).toBe(inside.length / ROWS.length);
    expect(cellOf(block, "verdict")).toBe("good");
  });

  test("layerShare is the at-the-money variance that the layer adds", () => {
    const base = block.filter(([name]) => !String(name).startsWith("layer@"));
    const maturities = [[...new Set(ROWS.map(([maturity]) => maturity))]];
    const [whole, kept] = [block, base].map((model) => IMPLIEDVOL(model, 1, 1, maturities)[0] as number[]);
    expectNear(
      cellOf(block, "layerShare"),
      1 - whole.reduce((sum, vol, i) => sum + (kept[i] / vol) ** 2, 0) / 6,
      1e-9,
    );
  });

  test("a lower aim takes less layer, and only a given one may leave the base model under 40%", () => {
    expect(cellOf(fit("Heston-SMILE", sampleChain(), "inside=70%"), "layerShare")).toBeLessThan(
      cellOf(block, "layerShare"),
    );
    const [held, free] = ["", "inside=95%"].map((options) => fit("BS-SMILE", sampleChain(), options));
    expect(cellOf(held, "layerShare")).toBeLessThanOrEqual(0.6);
    expect(cellOf(held, "verdict")).not.toBe("good");
    expect(cellOf(free, "insideSpread")).toBeGreaterThanOrEqual(0.95);
    expect(notesOf(free).join()).toContain("Do not trust forward starts");
  });

  test("yesterday's block is a start, and several dates are fitted and scored on the last", () => {
    const panel = [...dated("2026-01-05"), ...dated("2026-01-06").slice(1)];
    const next = fit(block, panel, "anchor=1");
    expect([cellOf(next, "date"), cellOf(next, "quotes"), cellOf(next, "dropped")]).toEqual([
      46_028, 142, 142,
    ]);
    expect(cellOf(FIT(next, panel, null, null, null, "view=summary"), "insideSpread")).toBe(
      cellOf(next, "insideSpread"),
    );
    expect(COMPARE("BS, BS-SMILE", panel)[2][2]).toMatchObject({
      message: expect.stringContaining("fits one date"),
    });
  });

  test("COMPARE counts the layer's rates, and its text is the fit", () => {
    const [, [name, parameters, ivrmse, , , , text]] = COMPARE("Heston-TERM, Heston-SMILE", sampleChain());
    expect([name, ivrmse]).toEqual(["Heston-SMILE", cellOf(block, "ivrmse")]);
    expect(parameters).toBeGreaterThan(30);
    expect(PRICE(text, 1, 0.9, 0.3)).toEqual(PRICE(block, 1, 0.9, 0.3));
  });
});

test("quotes that the base model meets get no layer", () => {
  const block = fit("Heston-SMILE", ownQuotes(MODEL("Heston"), [0.1, 0.5, 1]));
  expect(cellOf(block, "layerShare")).toBe(0);
  expect(cellOf(block, "insideSpread")).toBeUndefined();
});

test("a dated -TERM start keeps its knots on their dates", () => {
  const today = fit("BS-TERM", dated("2026-01-05"));
  const later = [
    [...HEADER, "date"],
    ...ROWS.map(([maturity, ...rest]) => [maturity - 7 / 365, ...rest, "2026-01-12"]),
  ];
  expect(
    fit(today, later)
      .map(([name]) => name)
      .slice(2, 4),
  ).toEqual(["pace@16", "pace@44"]);
});

test.each([
  ["three quotes", [HEADER, ROWS[5], ROWS[12], ROWS[18]], "too few to fit JH"],
  [
    "one expiry",
    [HEADER, ...ROWS.filter(([maturity]) => maturity === ROWS[40][0])],
    "one expiry cannot tell",
  ],
  [
    "crossed and locked quotes",
    withPrices((bid, ask, i) => (i % 5 === 0 ? [ask, ask] : i % 7 === 0 ? [ask, bid] : [bid, ask])),
    "Dropped 16 rows",
  ],
  [
    "butterfly arbitrages",
    withPrices((bid, ask, i) => [bid, ask].map((price) => price * (i % 2 ? 1.04 : 0.96))),
    "quotes stay outside",
  ],
  [
    "a calendar arbitrage",
    withPrices((bid, ask, _, [maturity]) =>
      [bid, ask].map((price) => price * (maturity === ROWS[60][0] ? 0.55 : 1)),
    ),
    "quotes stay outside",
  ],
])("%s give a sound model, and say what was missed", (_, quotes, said) => {
  const block = fit("JH-SMILE", quotes, "outliers=keep");
  expect(notesOf(block).join()).toContain(said);
  for (const maturity of [23 / 365, 86 / 365, 1]) {
    const density = densityAround(block, maturity, 161, 100);
    expect(density.every((value) => value >= 0)).toBe(true);
    expect(peaksIn(density)).toHaveLength(1);
  }
});

describe("earnings before the first expiry", () => {
  const quotes = rowsFromText(
    readFileSync(new URL("../inputs/earnings-before-first-expiry.csv", import.meta.url), "utf8"),
  );
  const straddle = (model, date) =>
    one(
      PRICE(
        model,
        MARKET(MARKET(quotes), null, null, null, `date=${date}`),
        100,
        "2026-01-16",
        null,
        null,
        "straddle",
      ),
    );

  test.each(["BS-SMILE", "JH-SMILE"])("%s gives the move, today's straddle and the crush", (model) => {
    const block = fit(model, quotes, "event=2026-01-07");
    // The day holds the move of 8% and its ordinary 30% vol.
    expectNear(cellOf(block, "move@2026-01-07"), Math.hypot(0.08, 0.3 / Math.sqrt(365)), 0.002);
    expectNear(straddle(block, "2026-01-05"), 8.28, 0.04);
    expectNear(straddle(block, "2026-01-08"), 3.54, 0.1);
    expect(straddle(block, "2026-01-06")).toBeGreaterThan(8);
  });

  test("-TERM makes the day a normal return, and the days around it ordinary", () => {
    const block = fit("BS-TERM", quotes, "event=2026-01-07");
    expectNear(cellOf(block, "move@2026-01-07"), 0.08, 0.003);
    expectNear(cellOf(block, "pace@1"), cellOf(block, "pace@11"), 1e-12);
    expectNear(straddle(block, "2026-01-08"), 3.54, 0.1);
  });

  test("several events are read as a list, and those that the quotes cannot tell are named", () => {
    const block = fit("BS-TERM", quotes, "event=2026-01-07, Jan 8, 2026, 2026-06-01");
    expect(block.map(([name]) => name).filter((name) => String(name).startsWith("move@"))).toEqual([
      "move@2026-01-07",
      "move@2026-01-08",
    ]);
    expect(notesOf(block).join()).toMatch(
      /share their variance equally.*no quote expires after the event of 2026-06-01/,
    );
  });

  test.each([
    ["BS", quotes, "event=2026-01-07", "needs a clock"],
    ["BS-TERM", quotes, "event=2026-01-05", "is not after the quotes' date"],
    ["BS-TERM", sampleChain(), "event=2026-01-07", "one known date"],
    ["BS-TERM", quotes, "inside=90%", "needs a layer"],
    ["BS-SMILE", quotes, "inside=95", "from 0 to 1"],
  ])("%s is refused where an option cannot apply (%#)", (model, rows, options, message) =>
    expect(failureOf(() => fit(model, rows, options)).message).toContain(message),
  );
});
