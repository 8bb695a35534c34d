/** Whatever is put in, what comes out is a right number or an explained error. FUZZ=50 runs fifty times as much. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../src/math/random/random.js";
import { CATALOGUE } from "../src/models/catalogue.js";
import { faultIn } from "../src/models/model.js";
import { formatModel } from "../src/models/specification.js";
import * as sheet from "../src/sheet/index.js";
import { sampleChain, sampleHistory } from "../src/sheet/sample.js";
import { cutOffAllowed } from "./models/cut-off.js";
import { expectNear, failureOf, pricesByTransform } from "./support.js";

const EFFORT = Number(process.env.FUZZ ?? 1);
const SETTINGS = { timeout: 60_000 * EFFORT };

const isExplained = (error) =>
  error instanceof sheet.TclError &&
  /^[\w ,]+[:.] ?/.test(error.message) &&
  !/NaN|undefined|\[object/.test(error.message.replace(/"[^]*"/, ""));

/** The call's rectangle of finite numbers, text and explained errors; or its one explained error. */
function outcomeOf(name, ...args) {
  let rows;
  try {
    rows = sheet[name](...args);
  } catch (error) {
    if (!isExplained(error)) throw error;
    return [[error]];
  }
  for (const row of rows) {
    expect(row).toHaveLength(rows[0].length);
    for (const cell of row)
      if (!(Number.isFinite(cell) || typeof cell === "string" || isExplained(cell)))
        throw new Error(`${name} gave ${cell}`);
  }
  return rows;
}

const isAnswered = (rows) => !rows.flat().some((cell) => cell instanceof Error);

/** Runs a property over random inputs. A reader that refused all of them, or none, would prove nothing. */
function expectBothOutcomes(inputs, call, { seed, runs, leastAnswered }) {
  let answered = 0;
  const numRuns = runs * EFFORT;
  fc.assert(
    fc.property(inputs, (input) => void (answered += Number(isAnswered(call(input))))),
    { seed, numRuns },
  );
  expect(answered / numRuns).toBeGreaterThan(leastAnswered);
  expect(answered / numRuns).toBeLessThan(0.9);
}

/** Text with a few characters struck out, doubled or replaced. */
const spoilt = (texts) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(
        fc.tuple(
          fc.nat(),
          fc.nat(3),
          fc.constantFrom(
            "",
            "(",
            ")",
            "=",
            ",",
            ";",
            "+",
            "-",
            "<",
            "e9",
            "0",
            ".",
            " ",
            "\n",
            "σ",
            "_1",
            "__proto__",
          ),
        ),
        { maxLength: 3 },
      ),
    )
    .map(([text, edits]) =>
      edits.reduce(
        (old, [at, cut, put]) =>
          old.slice(0, at % (old.length + 1)) + put + old.slice((at % (old.length + 1)) + cut),
        text,
      ),
    );

const MODELS = [
  "BS(sigma=0.2)",
  "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)",
  "BS+VG(sigma_1=0.1, sigma_2=0.1, nu=0.2, theta=-0.1)",
  "NIG(alpha=9, beta=-4, delta=0.2, drift=0.05, measure=physical)",
  "HN(w=5e-6, b=0.6, a=1.3e-6, c=420, h0=9e-5)",
];
const ODD_CELLS = [
  null,
  undefined,
  "",
  " ",
  true,
  NaN,
  Infinity,
  -1,
  0,
  1e-300,
  1e300,
  46000,
  "5%",
  "put",
  "constructor",
  "#N/A",
  {},
  [],
  [[]],
  new Error("#REF!"),
  { type: "Error" },
];

describe("readers", SETTINGS, () => {
  test("model text", () => {
    const texts = fc.oneof(spoilt(MODELS), fc.string({ unit: "binary" }));
    // A quarter of the spoilt texts have no edit, and those are half of the inputs.
    expectBothOutcomes(texts, (text) => outcomeOf("MODEL", text), {
      seed: 1,
      runs: 1500,
      leastAnswered: 0.1,
    });
  });

  test("options", () => {
    const quotes = sampleChain().slice(0, 30);
    const options = spoilt([
      "loss=price; fix=sigma",
      "0.1<sigma<0.3; starts=2; seed=3",
      "screen=on; minDays=3; date=2026-01-30",
      "columns=2:strike,8:ignore; feller=true",
    ]);
    const range = fc.array(
      fc.array(fc.constantFrom(...ODD_CELLS, "loss", "fix", "sigma<", "iv"), { maxLength: 3 }),
      { maxLength: 3 },
    );
    const fit = (given) => outcomeOf("CALIBRATE", "BS", quotes, null, null, null, given);
    expectBothOutcomes(fc.oneof(options, range), fit, { seed: 2, runs: 500, leastAnswered: 0.1 });
  });

  test("terms", () => {
    const terms = spoilt([
      "product=asian; type=call; maturity=1; dates=0.5, 1; fixed=2; averageSoFar=98",
      "product=cliquet; maturity=6M; dates=2; localFloor=0; localCap=5%",
      "product=barrier; type=put; strike=100; maturity=0,5; dates=3M 6M; barrier=80; kind=down-in",
      "product=digital; type=put; strike=100; maturity=1; notional=10",
      "product=forward start; ratio=95%; start=3M; maturity=1",
      "product=power; type=put; strike=10; maturity=1; power=0.5",
    ]);
    const price = (text) => outcomeOf("EXOTIC", MODELS[0], 100, text, 0, 0, "method=simulation; paths=1000");
    expectBothOutcomes(terms, price, { seed: 3, runs: 300, leastAnswered: 0.2 });
  });

  const [chain, history] = [sampleChain().slice(0, 30), sampleHistory().slice(0, 130)];
  const book = [
    ["quantity", "type", "strike", "maturity"],
    [-2, "put", 95, "6M"],
    [1, "underlying", "", ""],
  ];
  const CALLS = {
    PRICE: [MODELS[1], 100, 95, 0.5, 0.03, 0.01, "digital put", "method=auto"],
    IMPLIEDVOL: [7, 100, 95, 0.5, 0.03, 0.01, "call"],
    CF: [MODELS[1], 2, 1, 0.5, "format=complex"],
    CHARFN: [MODELS[1], 2, 1, 0.5, "format=complex"],
    GREEKS: [MODELS[1], 100, 95, 0.5, 0.03, 0.01, "put", null, "units=desk"],
    STRIKE: [MODELS[1], 100, 0.25, 0.5, 0.03, 0.01, "put", "delta=adjusted spot"],
    PORTFOLIO: [MODELS[1], 100, book, "delta, volga, bsdelta, vega@3M, vega@1Y, skew", "units=desk"],
    SCENARIO: [MODELS[1], 100, book, [["spot"], [-0.1]], [["vol", 0.05]], "days=7"],
    EXPLAIN: [MODELS[0], 100, MODELS[1], 101, book, "sticky=strike"],
    EXOTIC: [
      MODELS[0],
      100,
      "product=asian; type=call; strike=100; maturity=0.5; dates=3",
      0.03,
      0.01,
      "paths=1000",
    ],
    SIMULATE: [MODELS[1], 100, 0.5, 3, 0.03, 0.01, "seed=2"],
    FORWARDSTART: [MODELS[1], 1, 0.5, 1, 0.03, 0.01, "put"],
    FORWARDVOL: [MODELS[1], 1, 0.5, 1, 0.03, 0.01],
    POWEROPTION: [MODELS[1], 1, 1, 0.5, 2, 0.03, 0.01, "put"],
    DENSITY: [MODELS[1], 0.1, 1],
    CDF: [MODELS[1], 0.1, 1],
    QUANTILE: [MODELS[0], 0.1, 1],
    MOMENTS: [MODELS[1], 1],
    VARSWAP: [MODELS[1], 1],
    CLOCK: [MODELS[1], 1, 1],
    BOND: [MODELS[4], 1, 0.05, 0.01, 0],
    MODEL: ["Heston", "v0", 0.1],
    MODELS: ["JH"],
    CALIBRATE: ["BS", chain, 4150, 0.04, 0.01, null],
    MARKET: [
      null,
      100,
      [
        ["3M", 0.03],
        [2, 0.04],
      ],
      [[0.5, 1]],
      "date=2026-01-30",
    ],
    QUOTES: [chain, 4150, 0.04, 0.01, "view=forwards"],
    FIT: [MODELS[1], chain, 4150, 0.04, 0.01, "view=summary"],
    COMPARE: ["BS", chain, 4150, 0.04, 0.01, null],
    ESTIMATE: ["GJR", history, 0.04, null, null],
    FILTER: [MODELS[3], history, 0.04, null],
    RISKNEUTRAL: [MODELS[3], "drift=0.02"],
    PREMIA: [MODELS[3], "drift=0.02"],
  };

  test.each(Object.keys(sheet).filter((name) => /^[A-Z]+$/.test(name)))(
    "%s, with an odd cell in each argument in turn",
    (name) => {
      const sound = outcomeOf(name, ...CALLS[name]);
      expect(isAnswered(sound)).toBe(true);
      expect(sound.flat().some((cell) => Number.isFinite(parseFloat(cell)))).toBe(true);
      CALLS[name].forEach((usual, i) => {
        // A cell on its own is a range of one, and a number may be stored as text.
        if (!Array.isArray(usual)) expect(outcomeOf(name, ...CALLS[name].with(i, [[usual]]))).toEqual(sound);
        if (typeof usual === "number")
          expect(outcomeOf(name, ...CALLS[name].with(i, String(usual)))).toEqual(sound);
        for (const odd of ODD_CELLS) {
          outcomeOf(name, ...CALLS[name].with(i, odd));
          if (!Array.isArray(usual)) outcomeOf(name, ...CALLS[name].with(i, [[usual], [odd]]));
        }
      });
    },
  );

  test("an odd cell anywhere in a book, a table of terms, a market or a shift", () => {
    const market = sheet.MARKET(...CALLS.MARKET);
    const shift = [["vol"], [0.05]];
    const oddVariants = (rows) =>
      rows.flatMap((row, i) => row.flatMap((_, j) => ODD_CELLS.map((odd) => rows.with(i, row.with(j, odd)))));
    const notes = [
      ["product", "maturity", "dates", "localFloor"],
      ["cliquet", 0.5, 2, 0],
    ];
    for (const [rows, call] of [
      [book, (odd) => outcomeOf("PORTFOLIO", MODELS[0], market, odd)],
      [notes, (odd) => outcomeOf("EXOTIC", MODELS[0], market, odd, 0, 0, "paths=1000")],
      [market, (odd) => outcomeOf("PORTFOLIO", MODELS[0], odd, book)],
      [shift, (odd) => outcomeOf("SCENARIO", MODELS[0], market, book, odd)],
    ]) {
      expect(isAnswered(call(rows))).toBe(true);
      // Some odd cells are harmless, as a blank is in a cell that is not read, and the others must be refused.
      expect(new Set(oddVariants(rows).map((odd) => isAnswered(call(odd))))).toEqual(new Set([true, false]));
    }
  });
});

/** Each parameter at its default, at an end of its range, or anywhere that a fit may go. */
function extremeModel(type, random) {
  for (;;) {
    const entries = Object.entries(type.parameters).map(([name, { search, optional, range, value }]) => {
      if (!search || (optional && random.uniform() < 0.7)) return [name, name === "tilt" ? 0 : value];
      const [min, max, unit] = search;
      const [low, high, draw] = [Math.asinh(min / unit), Math.asinh(max / unit), random.uniform()];
      if (draw < 0.09)
        return [
          name,
          draw < 0.06 ? (range.minIncluded ? range.min : min) : range.maxIncluded ? range.max : max,
        ];
      return [name, draw < 0.5 ? value : unit * Math.sinh(low + random.uniform() * (high - low))];
    });
    const values = Object.fromEntries(entries);
    if (!faultIn(type, values)) return formatModel({ type, values });
  }
}

test(
  "over each model's whole range, prices agree with digitals on other kernels and admit no arbitrage",
  SETTINGS,
  () => {
    const random = seededRandom(3);
    const strikes = [0.3, 0.7, 0.9, 1, 1.05, 1.3, 4];
    const types = CATALOGUE.filter(pricesByTransform);
    let priced = 0;
    for (let draw = 0; draw < EFFORT * types.length; draw++) {
      const type = types[draw % types.length];
      const [model, maturity] = [extremeModel(type, random), 1e-4 * 1e5 ** random.uniform()];
      const [calls, digitals, assets] = outcomeOf("PRICE", model, 1, [strikes], maturity, 0, 0, [
        ["call"],
        ["digital call"],
        ["asset call"],
      ]);
      if (![calls, digitals, assets].flat().every(Number.isFinite)) continue;
      priced++;
      const cutOff = cutOffAllowed(model, maturity);
      strikes.forEach((strike, i) => {
        expectNear(
          assets[i] - strike * digitals[i],
          calls[i],
          6e-9 + (2 + strike) * cutOff,
          `${model} at ${maturity}:`,
        );
        if (i === 0) return;
        const slope = (calls[i - 1] - calls[i]) / (strike - strikes[i - 1]);
        const slack = 5e-8 + cutOff * (1 + 2 / (strike - strikes[i - 1]));
        expect(
          slope <= digitals[i - 1] + slack && slope >= digitals[i] - slack,
          `${model} at ${maturity}`,
        ).toBe(true);
      });
    }
    expect(priced).toBeGreaterThan(0.75 * EFFORT * types.length);
  },
);

test.each([
  [() => sheet.GREEKS("BS(sigma=0.2)", 100, Array(1000).fill([100]), [Array(300).fill(1)]), /1,000,000/],
  [() => sheet.CF("BS(sigma=0.2)", Array(600_000).fill([1]), 1), /1,000,000/],
  [
    () => sheet.CALIBRATE("BS", [["T", "strike", "iv"], ...Array(200_200).fill([1, 100, 0.2])], 100),
    /200,000/,
  ],
  [() => sheet.ESTIMATE("BS", [["date", "close"], ...Array(100_200).fill([46000, 1])]), /100,000/],
  [() => sheet.SIMULATE("BS(sigma=0.2)", 100, [[0.5, 1]], 500_001), /1,000,000/],
  [() => sheet.EXOTIC("BS(sigma=0.2)", 100, "product=cliquet; maturity=1; dates=1e9"), /limit of 5040/],
  [() => sheet.MODEL(Array(1e5).fill("BS").join("+")), /up to 6 terms/],
  [() => sheet.CALIBRATE("BS", sampleChain(), null, null, null, "starts=1e9"), /from 1 to 1000/],
])("input past a limit is refused: %#", (call, message) => expect(failureOf(call).message).toMatch(message));
