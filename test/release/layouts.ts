// The layout of every function's result, in each of its views.

import * as sheet from "../../src/sheet/index.js";
import { sampleChain, sampleHistory } from "../../src/sheet/sample.js";

const { MODEL } = sheet;
const HESTON = "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)";
const [COLUMN, ROW] = [[[0.9], [1], [1.1]], [[0.5, 1]]];
const [PROBABILITIES, ONE_YEAR] = [[[0.1], [0.5], [0.9]], 1];
const [HEADER, ...QUOTES] = sampleChain();
const CHAIN = [HEADER, ...QUOTES];
const PANEL = [
  [...HEADER, "date"],
  ...[0, 1, 2, 3].flatMap((day) =>
    QUOTES.filter((_, i) => i % 4 === day).map((row) => [...row, 45_000 + day]),
  ),
];
const HISTORY = sampleHistory().slice(0, 301);
const BOOK = [
  ["quantity", "type", "strike", "maturity"],
  [-2, "put", 0.95, "6M"],
  [1, "underlying", "", ""],
];
const TERMS = "product=european; type=put; strike=1; maturity=1";
const physical = (name) => MODEL(name, "measure", "physical");

const header = (rows) => rows[0].map(String);
/** Notes come and go with the data, so they are no part of a layout. */
const labels = (rows) => rows.map(([label]) => String(label)).filter((label) => label !== "note");
const block = (rows) => [`${rows[0].length} columns`, ...labels(rows)];
/** A market's labels and headings, without the rows of numbers between them. */
const marketBlock = (rows) =>
  rows
    .filter(([label]) => label !== "note")
    .flat()
    .filter((cell) => cell && typeof cell === "string");
const grid = (rows) => [`${rows.length} × ${rows[0].length}`, typeof rows[0][0]];
const onQuotes = (models, quotes, options) => [models, quotes, null, null, null, options];

/** Each is named for its function, and then for its view. */
const CALLS = {
  PRICE: [grid, HESTON, 1, COLUMN, ROW, 0, 0, "call", "method=auto"],
  IMPLIEDVOL: [grid, HESTON, 1, COLUMN, ROW],
  CF: [grid, HESTON, COLUMN, ONE_YEAR],
  "CF complex": [grid, HESTON, COLUMN, ROW, 0, "format=complex"],
  CHARFN: [grid, HESTON, COLUMN, ONE_YEAR],
  "CHARFN complex": [grid, HESTON, COLUMN, ROW, 0, "format=complex"],
  GREEKS: [header, HESTON, 1, COLUMN, ONE_YEAR],
  "GREEKS one": [grid, HESTON, 1, COLUMN, ROW, 0, 0, "call", "delta"],
  "GREEKS several": [header, HESTON, 1, COLUMN, ONE_YEAR, 0, 0, "call", "gamma, d/dkappa"],
  STRIKE: [grid, HESTON, 1, PROBABILITIES, ROW, 0, 0, "call", "by=delta"],
  PORTFOLIO: [header, HESTON, 1, BOOK],
  "PORTFOLIO several": [header, HESTON, 1, BOOK, "vanna, volga, bsvega"],
  SCENARIO: [grid, "BS(sigma=0.2)", 1, BOOK, [["spot"], [-0.1], [0], [0.1]], [["vol", 0, 0.05]]],
  EXPLAIN: [header, HESTON, 1, HESTON, 1.01, BOOK],
  EXOTIC: [grid, HESTON, 1, TERMS],
  "EXOTIC detail": [header, HESTON, 1, TERMS, 0, 0, "view=detail"],
  SIMULATE: [grid, HESTON, 1, ROW, 3],
  FORWARDSTART: [grid, HESTON, COLUMN, 0.25, ROW],
  FORWARDVOL: [grid, HESTON, COLUMN, 0.25, ROW],
  POWEROPTION: [grid, HESTON, 1, COLUMN, ROW, 2],
  DENSITY: [grid, HESTON, PROBABILITIES, ROW],
  CDF: [grid, HESTON, PROBABILITIES, ROW],
  QUANTILE: [grid, HESTON, PROBABILITIES, ROW],
  MOMENTS: [header, HESTON, ROW],
  "MOMENTS leverage": [header, HESTON, ROW, "view=leverage"],
  VARSWAP: [grid, HESTON, ROW],
  CLOCK: [grid, HESTON, COLUMN, ROW],
  BOND: [grid, MODEL("HN"), ROW, 0.05],
  MODEL: [block, "Heston"],
  "MODEL physical": [block, "NIG", "measure", "physical"],
  MODELS: [header],
  "MODELS one": [header, "Heston"],
  CALIBRATE: [block, ...onQuotes("BS", CHAIN, "loss=iv")],
  "CALIBRATE dates": [block, ...onQuotes("BS", PANEL)],
  MARKET: [marketBlock, CHAIN],
  "MARKET with dividends": [marketBlock, null, 100, 0.05, [[0.5, 1]], "date=2026-01-30"],
  QUOTES: [header, CHAIN],
  "QUOTES dropped": [header, CHAIN, null, null, null, "view=dropped"],
  "QUOTES forwards": [header, CHAIN, null, null, null, "view=forwards"],
  "QUOTES notes": [header, CHAIN, null, null, null, "view=notes"],
  FIT: [header, ...onQuotes(HESTON, CHAIN)],
  "FIT summary": [block, ...onQuotes(HESTON, CHAIN, "view=summary")],
  "FIT buckets across": [header, ...onQuotes(HESTON, CHAIN, "view=buckets")],
  "FIT buckets down": [labels, ...onQuotes(HESTON, CHAIN, "view=buckets")],
  "FIT dates": [header, ...onQuotes(HESTON, PANEL, "view=dates")],
  COMPARE: [header, ...onQuotes("BS", CHAIN)],
  "COMPARE dm across": [header, ...onQuotes("BS; VG", PANEL, "view=dm")],
  "COMPARE dm down": [labels, ...onQuotes("BS; VG", PANEL, "view=dm")],
  "COMPARE pairs": [header, ...onQuotes("BS; VG", PANEL, "view=pairs")],
  "ESTIMATE GARCH": [block, "GJR", HISTORY],
  "ESTIMATE with quotes": [block, "HN", HISTORY, 0.045, null, [HEADER, ...QUOTES.slice(5, 25)]],
  "ESTIMATE independent": [block, "NIG", HISTORY],
  "ESTIMATE subordinated": [block, "NIGSV1", HISTORY.slice(0, 151)],
  "FILTER subordinated": [header, physical("NIGSV2"), HISTORY],
  "FILTER GARCH": [header, MODEL("GJR"), HISTORY],
  "FILTER GARCH with jumps": [header, physical("NIG-LGARCH3"), HISTORY],
  "FILTER independent": [header, physical("NIG"), HISTORY],
  "FILTER news": [header, MODEL("GJR"), HISTORY, null, "view=news"],
  "FILTER vuong": [block, MODEL("GJR"), HISTORY, null, "view=vuong", physical("NIG")],
  "FILTER autocorrelations": [header, MODEL("GJR"), HISTORY, null, "view=autocorrelations"],
  RISKNEUTRAL: [block, physical("NIG")],
  PREMIA: [block, physical("Merton"), "drift=0.05"],
};

/** `onCall` hears each function's name just before it runs. */
export function layouts(onCall) {
  return Object.fromEntries(
    Object.entries(CALLS).map(([view, [layoutOf, ...args]]) => {
      const [name] = view.split(" ");
      onCall(name);
      return [view, layoutOf(sheet[name](...args))];
    }),
  );
}
