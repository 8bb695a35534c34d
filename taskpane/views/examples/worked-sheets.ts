// The worked sheets. Each is live: change an input and its formulas follow.

import { HISTORY_LABEL, SAMPLE_LABEL, sampleChain, sampleHistory } from "../../../src/sheet/sample.js";
import { placeBook } from "../../shared/writing/book.js";
import { GARCH_INPUT, MODEL_INPUT, RATE_INPUT, TYPE_INPUT } from "../../shared/writing/input-styles.js";
import { type Market, placeBlock, placeGrid } from "../../shared/writing/model-insertions.js";
import { bold, dates, header } from "../../workbook/formats.js";
import { formula, type Layout, type Table } from "../../workbook/layout.js";
import type { Style } from "../../workbook/port.js";

export interface Example {
  /** Also the name of its sheet. */
  readonly title: string;
  readonly summary: string;
  /** The first two rows are taken, by the summary. */
  fill(layout: Layout): void;
}

/** The spot and rates behind the synthetic chain, to a basis point. */
function sampleMarket(): Market {
  const [header, ...quotes] = sampleChain();
  const [maturity, forward, discount, spot] = ["maturity", "forward", "discount", "spot"].map((name) =>
    Number(quotes.at(-1)![header.indexOf(name)]),
  );
  const yieldOf = (factor: number): number => Number((-Math.log(factor) / maturity).toFixed(4));
  return { spot, rate: yieldOf(discount), dividend: yieldOf((discount * forward) / spot) };
}

export function placeSample(layout: Layout, column: number): string {
  layout.place(2, column, [[SAMPLE_LABEL]]);
  return layout.table(4, column, sampleChain() as Table);
}

/** Places a formula that spills labels and their values. Its rows depend on the model, so its numbers stay General. */
function placeSpill(layout: Layout, column: number, width: number, text: string): string {
  layout.formats.push(header(4, column, width));
  layout.style(4, column + 1, 1, width - 1, { alignment: "Right" });
  for (let across = 0; across < width; across++) layout.widen(column + across, ["Meixner-LGARCH3"]);
  return `${layout.place(4, column, [[formula(text)]])}#`;
}

const calibration: Example = {
  title: "Calibration",
  summary: "Fits a model to a synthetic chain, and prices a grid of calls from the fit.",
  fill(layout) {
    const quotes = placeSample(layout, 10);
    const model = layout.input(2, 0, "Fit", "Heston", MODEL_INPUT);
    const fit = placeSpill(layout, 0, 3, `TCL.CALIBRATE(${model}, ${quotes})`);
    placeGrid(layout, 4, 4, "PRICE", fit, sampleMarket());
  },
};

export const HESTON: Table = [
  ["model", "Heston"],
  ["v0", 0.04],
  ["kappa", 1.5],
  ["theta", 0.04],
  ["sigma", 0.5],
  ["rho", -0.7],
];

/** Places a model and, under it, the market of a share at 100. Gives their references, and the spot's. */
export function placeModelAndMarket(layout: Layout): Record<"model" | "market" | "spot", string> {
  const model = placeBlock(layout, 2, 0, HESTON);
  const terms = [
    layout.input(9, 0, "spot", 100),
    layout.input(10, 0, "rate", 0.045, RATE_INPUT),
    layout.input(11, 0, "dividend", 0.016, RATE_INPUT),
  ];
  layout.formats.push(header(13, 0, 4));
  const market = layout.place(13, 0, [[formula(`TCL.MARKET(, ${terms.join(", ")})`)]]);
  return { model, market: `${market}#`, spot: terms[0] };
}

/** Shares under a put spread, which calls help to pay for. */
export const HEDGED_SHARES: Table = [
  [300, "underlying", "", "", ""],
  [5, "put", 95, "6M", 100],
  [-5, "put", 80, "6M", 100],
  [-4, "call", 110, "3M", 100],
];
const BOOK_STYLE = { money: "#,##0.00", ladder: ["vega@3M", "vega@6M", "vega@1Y"] } as const;

const book: Example = {
  title: "Book and P&L",
  summary: "Values a book of options with its Greeks, and shows its P&L as the spot and the vol move.",
  fill(layout) {
    placeBook(layout, 2, 5, { ...placeModelAndMarket(layout), positions: HEDGED_SHARES, ...BOOK_STYLE });
  },
};

const collar: Example = {
  title: "Zero-cost collar",
  summary: "Finds the call whose premium pays for a protective put, and values the collared shares.",
  fill(layout) {
    const { model, market, spot } = placeModelAndMarket(layout);
    const [left, money] = [5, { numberFormat: "0.0000" } as const];
    layout.heading(2, left, ["The collar"]);
    const shares = layout.input(3, left, "shares", 1000);
    const maturity = layout.input(4, left, "maturity", "1Y", { alignment: "Right" });
    const floor = layout.input(5, left, "floor", 0.9, RATE_INPUT);
    const derived = (row: number, label: string, text: string, style?: Style): string =>
      layout.input(row, left, label, formula(text), { ...money, ...style });
    const call = (name: string, first: string, rest: string): string =>
      `TCL.${name}(${model}, ${market}, ${first}, ${maturity}, , , ${rest})`;
    const putStrike = derived(6, "put strike", `${spot}*${floor}`);
    const premium = derived(7, "put price", call("PRICE", putStrike, '"put"'));
    const callStrike = derived(8, "call strike", call("STRIKE", premium, '"call", "by=price"'), {
      bold: true,
    });
    derived(9, "call price", call("PRICE", callStrike, '"call"'));
    derived(10, "cap", `${callStrike}/${spot}`, { numberFormat: "0.00%" });
    const positions = [
      [formula(shares), "underlying"],
      [formula(shares), "put", formula(putStrike), formula(maturity)],
      [formula(`-${shares}`), "call", formula(callStrike), formula(maturity)],
    ];
    placeBook(layout, 12, left, { model, market, positions, ...BOOK_STYLE });
  },
};

const scenarios: Example = {
  title: "Scenario grid",
  summary: "Revalues a put under Heston as the spot and today's volatility move.",
  fill(layout) {
    const model = placeBlock(layout, 2, 0, HESTON);
    const terms = { spot: 100, strike: 95, maturity: 0.5, rate: 0.045, dividend: 0.016, type: "put" };
    const styles: Record<string, Style> = { rate: RATE_INPUT, dividend: RATE_INPUT, type: TYPE_INPUT };
    const [spot, ...contract] = Object.entries(terms).map(([label, value], down) =>
      layout.input(9 + down, 0, label, value, styles[label]),
    );
    const price = (ofModel: string, atSpot: string): Table => [
      [formula(`TCL.PRICE(${[ofModel, atSpot, ...contract].join(", ")})`)],
    ];
    layout.place(16, 0, [["price"]]);
    layout.place(16, 1, price(model, spot), { bold: true, numberFormat: "0.0000" });

    layout.heading(2, 3, ["Price by spot (down) and today's vol, √v0 (across)"]);
    const vols = [0.1, 0.15, 0.2, 0.3, 0.4];
    layout.axis(3, 3, "spot", vols, { numberFormat: "0.00%" });
    const levels = [80, 85, 90, 95, 100, 105, 110, 115, 120].map((percent) => [
      formula(`${spot}*${percent}%`),
    ]);
    const spots = layout.place(4, 3, levels, { bold: true, numberFormat: "#,##0.00" });
    vols.forEach((_, across) => {
      const vol = layout.reference(3, 4 + across);
      layout.place(4, 4 + across, price(`TCL.MODEL(${model}, "v0", ${vol}^2)`, spots));
    });
    layout.style(4, 4, levels.length, vols.length, { numberFormat: "0.0000" });
  },
};

/** As many as FIT gives with view=buckets. */
const BUCKET_COLUMNS = 6;

const comparison: Example = {
  title: "Model comparison",
  summary: "Ranks four models on a synthetic chain, and shows where the best one errs.",
  fill(layout) {
    const quotes = placeSample(layout, 10);
    layout.place(2, 0, [["Models"]]);
    const models = layout.place(2, 1, [["BS", "VG", "Heston", "Bates"]], MODEL_INPUT);
    layout.place(4, 0, [[formula(`TCL.COMPARE(${models}, ${quotes})`)]]);
    layout.formats.push(header(4, 0, 7), bold(10, 0), header(11, 0, BUCKET_COLUMNS));
    for (let column = 0; column < BUCKET_COLUMNS; column++) layout.widen(column, ["91 to 180 days"]);
    layout.style(11, 1, 1, BUCKET_COLUMNS - 1, { alignment: "Right" });
    layout.style(4, 1, 1, 5, { alignment: "Right" });
    layout.style(5, 2, 4, 2, { numberFormat: "0.00%" });
    layout.style(5, 4, 4, 2, { numberFormat: "#,##0.00" });
    layout.style(12, 1, 6, BUCKET_COLUMNS - 1, { numberFormat: "0.00%" });
    const best = layout.reference(5, 6);
    layout.place(10, 0, [
      ["The best model's implied-vol RMSE, by strike / forward and days to expiry"],
      [formula(`TCL.FIT(${best}, ${quotes}, , , , "view=buckets")`)],
    ]);
  },
};

/** As many as FILTER gives for a GARCH model. */
const FILTER_COLUMNS = 7;

const history: Example = {
  title: "History",
  summary:
    "Estimates a model from a synthetic index's returns, filters its volatility, and prices a put from it.",
  fill(layout) {
    layout.place(2, 10, [[HISTORY_LABEL]]);
    const days = sampleHistory() as Table;
    const closes = layout.table(4, 10, days);
    const model = layout.input(2, 0, "Estimate", "NIG-LGARCH3", GARCH_INPUT);
    const rate = layout.input(3, 0, "rate", 0.045, RATE_INPUT);
    const physical = placeSpill(layout, 0, 3, `TCL.ESTIMATE(${model}, ${closes}, ${rate})`);

    layout.heading(2, 4, ["Risk-neutral"]);
    const riskNeutral = placeSpill(layout, 4, 2, `TCL.RISKNEUTRAL(${physical})`);
    layout.heading(2, 7, ["Premia a year"]);
    layout.place(4, 7, [[formula(`TCL.PREMIA(${physical})`)]]);
    layout.style(4, 8, 4, 1, { numberFormat: "0.00%" });
    const terms = Object.entries({ spot: 100, strike: 95, maturity: 0.25 }).map(([label, value], down) =>
      layout.input(9 + down, 7, label, value),
    );
    layout.input(12, 7, "put", formula(`TCL.PRICE(${[riskNeutral, ...terms, rate].join(", ")}, 0, "put")`), {
      bold: true,
      numberFormat: "0.0000",
    });

    layout.heading(2, 16, ["Day by day"]);
    layout.formats.push(header(4, 16, FILTER_COLUMNS), dates(5, 16, days.length - 1));
    layout.place(4, 16, [[formula(`TCL.FILTER(${physical}, ${closes}, ${rate})`)]]);
  },
};

export const EXAMPLES: readonly Example[] = [calibration, book, collar, scenarios, comparison, history];
