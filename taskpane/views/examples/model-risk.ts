// One term sheet, priced under several models that are fitted to the same quotes.

import { MODEL_INPUT } from "../../shared/writing/input-styles.js";
import { dropDown, header } from "../../workbook/formats.js";
import { formula, type Layout } from "../../workbook/layout.js";
import type { Entry, Style } from "../../workbook/port.js";
import { type Example, placeSample } from "./worked-sheets.js";

/** No skew, jumps alone, stochastic vol alone, and both. Each is quick to fit. */
const MODELS = ["BS", "NIG", "Heston", "Bates"];
const TERMS: readonly (readonly [name: string, value: Entry, style?: Style])[] = [
  ["product", "barrier"],
  ["type", "put", dropDown(["call", "put"])],
  ["kind", "down-out", dropDown(["down-out", "down-in", "up-out", "up-in"])],
  ["strike", 4150],
  ["barrier", 3300],
  ["maturity", "6M"],
  ["dates", 6],
];
/** From the price on, these are EXOTIC's columns with view=detail. */
const COLUMNS = [
  "model",
  "fit's vol RMSE",
  "price",
  "numerical error",
  "method",
  "delta",
  "gamma",
  "vega",
  "delta's error",
  "gamma's error",
  "vega's error",
];
const FIT_WIDTH = 3;

const TERMS_ROW = 3 + MODELS.length + 3;
const FITS_ROW = TERMS_ROW + TERMS.length + 2;
const MARKET_COLUMN = MODELS.length * (FIT_WIDTH + 1);
const QUOTES_COLUMN = MARKET_COLUMN + 5;

function placeTerms(layout: Layout): string {
  layout.heading(TERMS_ROW - 1, 0, ["Term sheet. The barrier is watched on equally spaced dates."]);
  TERMS.forEach(([name, value, style], down) =>
    layout.input(TERMS_ROW + down, 0, name, value, { alignment: "Right", ...style }),
  );
  return layout.reference(TERMS_ROW, 0, TERMS.length, 2);
}

export const MODEL_RISK: Example = {
  title: "Model risk",
  summary: "Prices one knock-out put under four models, each fitted to the same synthetic chain.",
  fill(layout) {
    const quotes = placeSample(layout, QUOTES_COLUMN);
    const terms = placeTerms(layout);
    layout.formats.push(header(4, MARKET_COLUMN, 4), header(2, 0, COLUMNS.length));
    const market = `${layout.place(4, MARKET_COLUMN, [[formula(`TCL.MARKET(${quotes})`)]])}#`;

    layout.place(2, 0, [COLUMNS]);
    COLUMNS.forEach((name, column) => layout.widen(column, [name]));
    layout.style(2, 0, 1 + MODELS.length, COLUMNS.length, { alignment: "Right" });
    layout.style(3, 2, MODELS.length, COLUMNS.length - 2, { numberFormat: "0.0000" });
    for (const small of COLUMNS.filter((name) => /error|gamma/.test(name)))
      layout.style(3, COLUMNS.indexOf(small), MODELS.length, 1, { numberFormat: "0.00E+00" });
    layout.heading(FITS_ROW - 1, 0, ["The fits"]);
    MODELS.forEach((name, index) => {
      const [row, left] = [3 + index, index * (FIT_WIDTH + 1)];
      const model = layout.place(row, 0, [[name]], MODEL_INPUT);
      const fit = `${layout.place(FITS_ROW, left, [[formula(`TCL.CALIBRATE(${model}, ${quotes})`)]])}#`;
      layout.formats.push(header(FITS_ROW, left, FIT_WIDTH));
      layout.place(row, 1, [[formula(`VLOOKUP("ivrmse", ${fit}, 2, 0)`)]], { numberFormat: "0.00%" });
      const detail = `TCL.EXOTIC(${fit}, ${market}, ${terms}, , , "view=detail")`;
      layout.place(row, 2, [[formula(`INDEX(${detail}, 2, 0)`)]], { bold: true, numberFormat: "#,##0.00" });
    });
  },
};
