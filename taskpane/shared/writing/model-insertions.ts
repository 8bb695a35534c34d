// A model, or a grid or a chart of its prices or vols, as cells.

import type { Model } from "../../../src/models/model.js";
import { formatModel } from "../../../src/models/specification.js";
import { blockOf } from "../../../src/sheet/arguments/model-argument.js";
import { header, priceFormat } from "../../workbook/formats.js";
import { formula, type Layout, type Table } from "../../workbook/layout.js";
import type { Chart } from "../../workbook/port.js";
import { textLiteral } from "../../workbook/references.js";
import type { Insertion } from "../services.js";
import { RATE_INPUT, TYPE_INPUT } from "./input-styles.js";
import { layoutInsertion } from "./layout-insertion.js";
import { resultFormats } from "./result-formats.js";

export interface Market {
  readonly spot: number;
  readonly rate: number;
  readonly dividend: number;
}

export type GridFunction = "PRICE" | "IMPLIEDVOL";

const STRIKE_PERCENTS = [80, 85, 90, 95, 100, 105, 110, 115, 120];
const MATURITIES = [0.25, 0.5, 1, 2];
const TERM_MATURITIES = [0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3];
const TERM_STRIKE_PERCENTS = [90, 100, 110];
/** A grid's header is this far below the market's first input. */
const HEADER_ROW = 5;
/** The market's inputs and the grid take this many rows and columns. */
const GRID_SIZE = { height: HEADER_ROW + 1 + STRIKE_PERCENTS.length, width: 1 + MATURITIES.length };
const GRID_COLUMN = 3;
/** Under the grid. The insertion takes these cells in, so that the chart hides none of the user's. */
const CHART_PLACE = { row: GRID_SIZE.height + 1, column: GRID_COLUMN, height: 15, width: 7 };

/** Excel refuses a formula of more characters, which a fitted layer may well need. */
const LONGEST_FORMULA = 8192;

/** The block as cells that the user can edit, with any layer and date. */
const blockCells = (model: Model): (number | string)[][] => blockOf(model) as (number | string)[][];

/** Places a model's block with its parameters as inputs. Its name is none, since another model has other rows. */
export function placeBlock(layout: Layout, row: number, column: number, block: Table): string {
  layout.formats.push(header(row, column, 2));
  layout.style(row, column + 1, 1, 1, { alignment: "Right" });
  layout.style(row + 1, column + 1, block.length - 1, 1, { role: "input" });
  if (block.at(-1)?.[0] === "date")
    layout.style(row + block.length - 1, column + 1, 1, 1, { numberFormat: "yyyy-mm-dd" });
  layout.widen(
    column,
    block.map(([name]) => name),
  );
  layout.widen(column + 1, [block[0][1]]);
  return layout.place(row, column, block);
}

/** Gives the references of the spot, the rate and the dividend. */
function placeMarket(layout: Layout, row: number, column: number, market: Market): string[] {
  return [
    layout.input(row, column, "spot", market.spot, { numberFormat: priceFormat(market.spot) }),
    layout.input(row + 1, column, "rate", market.rate, RATE_INPUT),
    layout.input(row + 2, column, "dividend", market.dividend, RATE_INPUT),
  ];
}

/** Places the market's inputs and, under them, one formula that spills strikes against maturities. */
export function placeGrid(
  layout: Layout,
  row: number,
  column: number,
  name: GridFunction,
  model: string,
  market: Market,
): void {
  const isPrice = name === "PRICE";
  const money = priceFormat(market.spot);
  const [spot, ...rest] = placeMarket(layout, row, column, market);
  if (isPrice) rest.push(layout.input(row + 3, column, "type", "call", TYPE_INPUT));
  const top = row + HEADER_ROW;
  layout.heading(top - 1, column, [`${isPrice ? "Prices" : "Implied vols"} by strike and years to expiry`]);
  const maturities = layout.axis(top, column, "strike", MATURITIES);
  const levels = STRIKE_PERCENTS.map((percent) => [formula(`${spot}*${percent}%`)]);
  const strikes = layout.place(top + 1, column, levels, { bold: true, numberFormat: money });
  layout.place(top + 1, column + 1, [
    [formula(`TCL.${name}(${[model, spot, strikes, maturities, ...rest].join(", ")})`)],
  ]);
  layout.style(top + 1, column + 1, levels.length, MATURITIES.length, {
    numberFormat: isPrice ? money : "0.00%",
  });
}

/** Like a grid of vols, but with the maturities running down. */
function placeTermStructure(layout: Layout, model: string, market: Market): void {
  const [spot, ...rates] = placeMarket(layout, 0, GRID_COLUMN, market);
  layout.heading(HEADER_ROW - 1, GRID_COLUMN, ["Implied vols by years to expiry and strike"]);
  const levels = TERM_STRIKE_PERCENTS.map((percent) => formula(`${spot}*${percent}%`));
  const strikes = layout.axis(HEADER_ROW, GRID_COLUMN, "years", levels, {
    numberFormat: priceFormat(market.spot),
  });
  const years = TERM_MATURITIES.map((maturity) => [maturity]);
  const maturities = layout.place(HEADER_ROW + 1, GRID_COLUMN, years, { bold: true });
  const vols = formula(`TCL.IMPLIEDVOL(${[model, spot, strikes, maturities, ...rates].join(", ")})`);
  layout.place(HEADER_ROW + 1, GRID_COLUMN + 1, [[vols]]);
  layout.style(HEADER_ROW + 1, GRID_COLUMN + 1, years.length, levels.length, { numberFormat: "0.00%" });
}

/** A curve for each of the grid's columns of vols, against its first column. */
function volChart(title: string, xLabel: string, height: number, names: readonly string[]): Chart {
  const x = { row: HEADER_ROW + 1, column: GRID_COLUMN, height, width: 1 };
  const curves = names.map((name, across) => ({ name, y: { ...x, column: x.column + 1 + across } }));
  return { title, xLabel, yLabel: "Implied vol", x, curves, place: CHART_PLACE };
}

/** The model's block, and on its right what `fill` makes of it, down to row `height`. */
function besideBlock(
  model: Model,
  { height, width }: typeof GRID_SIZE,
  fill: (layout: Layout, block: string) => void,
): Insertion {
  const block = blockCells(model);
  return layoutInsertion({ height: Math.max(block.length, height), width: GRID_COLUMN + width }, (layout) =>
    fill(layout, placeBlock(layout, 0, 0, block)),
  );
}

export function blockInsertion(model: Model): Insertion {
  const block = blockCells(model);
  const live = formula(`TCL.MODEL(${textLiteral(formatModel(model))})`);
  return {
    height: block.length,
    width: 2,
    formats: resultFormats(block),
    entries: () => (live.formula.length <= LONGEST_FORMULA ? [[live]] : block),
  };
}

export function gridInsertion(name: GridFunction, model: Model, market: Market): Insertion {
  return besideBlock(model, GRID_SIZE, (layout, block) =>
    placeGrid(layout, 0, GRID_COLUMN, name, block, market),
  );
}

const CHART_SIZE = { height: CHART_PLACE.row + CHART_PLACE.height, width: CHART_PLACE.width };

export function smileInsertion(model: Model, market: Market): Insertion {
  return besideBlock(model, CHART_SIZE, (layout, block) => {
    placeGrid(layout, 0, GRID_COLUMN, "IMPLIEDVOL", block, market);
    const names = MATURITIES.map((years) => `${12 * years} months`);
    layout.charts.push(volChart(`${model.type.name} smile`, "Strike", STRIKE_PERCENTS.length, names));
  });
}

export function termStructureInsertion(model: Model, market: Market): Insertion {
  return besideBlock(model, CHART_SIZE, (layout, block) => {
    placeTermStructure(layout, block, market);
    const names = TERM_STRIKE_PERCENTS.map((percent) => `${percent}% of spot`);
    layout.charts.push(
      volChart(`${model.type.name} term structure`, "Years to expiry", TERM_MATURITIES.length, names),
    );
  });
}
