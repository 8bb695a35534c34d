import { CALIBRATE, MARKET, PORTFOLIO, SCENARIO } from "tcl-excel/sheet";
import { cellOf, dataRows, medianTime } from "./measure.js";
import { MATURITIES, SPOT } from "./pricing.js";
import { inQ } from "./quantlib.js";

/** Long and short calls and puts, struck from 80% to 120% of the spot, on eleven maturities. */
const BOOK = [
  ["quantity", "type", "strike", "maturity"],
  ...Array.from({ length: 200 }, (_, i) => [
    i % 3 === 0 ? -5 : 10,
    i % 2 === 0 ? "put" : "call",
    SPOT * (0.8 + i / 500),
    MATURITIES[0][i % 11],
  ]),
];
const SPOTS = ["spot", ...Array.from({ length: 21 }, (_, i) => (i - 10) / 50)];
const VOLS = ["vol", ...Array.from({ length: 11 }, (_, i) => (i - 5) / 100)];

function riskGrid(run) {
  const grid = SCENARIO(
    `JH(v0=${0.15 + run * 1e-9}, kappa=1.4, theta=0.4, etaJ=0.5, sigmaJ=0.25, C=1, G=0.4, M=7, Y=1.5)`,
    SPOT,
    BOOK,
    SPOTS,
    VOLS,
  );
  requireSound(grid);
}

function requireSound(rows) {
  const failure = rows.flat().find((cell) => cell instanceof Error);
  if (failure) throw failure;
}

/** Synthetic daily moves, all different. */
const HISTORY = [
  ["spot", "vol"],
  ...Array.from({ length: 500 }, (_, i) => [
    0.03 * Math.sin(i * i),
    0.01 * Math.cos(3 * i) - 0.02 * Math.sin(i * i),
  ]),
];
const LADDER = ["1W", "2W", "1M", "2M", "3M", "6M", "1Y", "2Y"].map((tenor) => `vega@${tenor}`);
const HEDGING_GREEKS = ["bsdelta", "bsgamma", "vega@all", "skew", "theta", ...LADDER].join();

/** The same book, struck about the spot of a raw chain, under its own fit and market. */
const fittedRow = (name, mostQ, call) => ({
  name: `${name}, JH-SMILE on SPX`,
  needsData: true,
  run() {
    const quotes = dataRows("raw/spx_2023-09-14_cboe.csv");
    const [fit, market] = [CALIBRATE("JH-SMILE", quotes), MARKET(quotes)];
    const ratio = cellOf(market, "spot") / SPOT;
    const book = BOOK.map((row, i) => (i === 0 ? row : row.with(2, ratio * row[2])));
    return inQ(
      medianTime(6, () => requireSound(call(fit, market, book))),
      mostQ,
    );
  },
});

export const SCENARIOS = [
  {
    name: "200 positions over a 21 × 11 spot-by-vol grid, JH",
    needsData: true,
    run: () => inQ(medianTime(10, riskGrid), 1),
  },
  fittedRow("200 Europeans over a table of 500 scenarios", 5, (...on) => SCENARIO(...on, HISTORY)),
  fittedRow("200 Europeans' hedging Greeks with eight buckets", 2, (...on) =>
    PORTFOLIO(...on, HEDGING_GREEKS),
  ),
];
