// A table of positions, with their Greeks beside it and their P&L under it.

import { dropDown, header } from "../../workbook/formats.js";
import { formula, type Layout, type Table } from "../../workbook/layout.js";
import type { NumberFormat } from "../../workbook/port.js";
import { textLiteral } from "../../workbook/references.js";
import { DESK_UNITS, HEDGING_GREEKS, LADDER_MEANING } from "./book-greeks.js";

const COLUMNS = ["quantity", "type", "strike", "expiry", "multiplier"];
const TYPE_INPUT = dropDown([
  "call",
  "put",
  "underlying",
  "american call",
  "american put",
  "digital call",
  "digital put",
]);
export const POSITION_ROWS = 10;
/** The table's columns and a gap. */
export const POSITIONS_WIDTH = COLUMNS.length + 1;
const SPOT_SHIFTS = [-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2];
/** A vol cannot fall below 0, so the falls stop where a quiet currency's vol still has room. */
const VOL_SHIFTS = [-0.05, -0.02, 0, 0.02, 0.05, 0.1];
/** Above it are a heading, the header, the positions, PORTFOLIO's totals and a gap. */
const GRID_ROW = POSITION_ROWS + 4;

export const BOOK_HEIGHT = GRID_ROW + 3 + SPOT_SHIFTS.length;

const portfolioColumns = (ladder: readonly string[]): string[] => [
  "position",
  "value",
  ...Object.keys(HEDGING_GREEKS),
  ...ladder,
];

export const bookWidth = (ladder: readonly string[]): number =>
  POSITIONS_WIDTH + portfolioColumns(ladder).length;

interface Book {
  /** References to the two blocks. */
  readonly model: string;
  readonly market: string;
  /** The first rows, in the order of the table's columns. */
  readonly positions?: Table;
  readonly money: NumberFormat;
  /** The vega's buckets, such as vega@3M. */
  readonly ladder: readonly string[];
}

/** Its heading goes in the row above. Gives the table's reference with its header, and without. */
export function placePositions(
  layout: Layout,
  row: number,
  column: number,
  positions: Table,
): [string, string] {
  const width = COLUMNS.length;
  layout.heading(row - 1, column, ["Positions. A short one has a negative quantity."]);
  layout.formats.push(header(row, column, width));
  layout.place(row, column, [COLUMNS, ...positions]);
  layout.style(row, column, 1 + POSITION_ROWS, width, { alignment: "Right" });
  layout.style(row + 1, column, POSITION_ROWS, width, { role: "input" });
  layout.style(row + 1, column + COLUMNS.indexOf("type"), POSITION_ROWS, 1, TYPE_INPUT);
  return [
    layout.reference(row, column, 1 + POSITION_ROWS, width),
    layout.reference(row + 1, column, POSITION_ROWS, width),
  ];
}

function placeKey(layout: Layout, row: number, column: number, ladder: readonly string[]): void {
  const meanings = Object.entries(HEDGING_GREEKS);
  if (ladder.length > 0) meanings.push([`${ladder[0]}, …`, LADDER_MEANING]);
  layout.heading(row, column, ["What the Greeks mean"]);
  layout.place(row + 1, column, meanings);
}

export function placeBook(layout: Layout, row: number, column: number, book: Book): void {
  const { model, market, positions = [], money, ladder } = book;
  const [table, body] = placePositions(layout, row + 1, column, positions);
  const unlessEmpty = (hint: string, name: string, ...rest: string[]): Table => {
    const call = `TCL.${name}(${[model, market, table, ...rest].join(",")})`;
    return [[formula(`IF(COUNTA(${body})=0,${textLiteral(hint)},${call})`)]];
  };

  const left = column + POSITIONS_WIDTH;
  const columns = portfolioColumns(ladder);
  const which = textLiteral(columns.slice(2).join());
  layout.heading(row, left, [
    "Value and Greeks. Vegas and skew are for one vol point, and theta for one day.",
  ]);
  layout.place(
    row + 1,
    left,
    unlessEmpty(
      "Add a position, with an expiry such as 3M or a date.",
      "PORTFOLIO",
      which,
      textLiteral(DESK_UNITS),
    ),
  );
  layout.formats.push(header(row + 1, left, columns.length));
  layout.style(row + 1, left + 1, POSITION_ROWS + 2, columns.length - 1, {
    alignment: "Right",
    numberFormat: money,
  });
  // A gamma is small wherever the spot is large.
  layout.style(row + 2, left + columns.indexOf("bsgamma"), POSITION_ROWS + 1, 1, { numberFormat: "0.0000" });
  for (let across = 0; across < bookWidth(ladder); across++) layout.widen(column + across, ["-1,000,000.00"]);
  placeKey(layout, row + GRID_ROW, column + VOL_SHIFTS.length + 2, ladder);

  // Each axis begins with its shift's name, so the vols' starts one column before the grid.
  const top = row + GRID_ROW;
  layout.heading(top, column, ["P&L as the spot moves (down) and the vol moves (across)"]);
  const shift = { role: "input", bold: true, numberFormat: "0.00%" } as const;
  layout.place(top + 1, column, [["vol"], ["spot"]], { bold: true, alignment: "Right" });
  layout.place(top + 1, column + 1, [VOL_SHIFTS], shift);
  layout.place(
    top + 3,
    column,
    SPOT_SHIFTS.map((size) => [size]),
    shift,
  );
  const down = layout.reference(top + 2, column, 1 + SPOT_SHIFTS.length);
  const across = layout.reference(top + 1, column, 1, 1 + VOL_SHIFTS.length);
  layout.place(top + 3, column + 1, unlessEmpty("", "SCENARIO", down, across));
  layout.style(top + 3, column + 1, SPOT_SHIFTS.length, VOL_SHIFTS.length, {
    numberFormat: money,
    colourScale: true,
  });
}
