/** Finds the table among the user's cells, and tells a list from a grid. */
import type { Rows } from "../../../common/cells.js";
import { faultInCorrections } from "../../corrections.js";
import { needsColumns } from "../../needs.js";
import { FIELDS, type QuoteSettings } from "../chain.js";
import type { Ledger } from "../../ledger.js";
import { checkRowCount, type QuoteTable } from "../table.js";
import { filledLines, type Line, MOST_HEADING_LINES, widthOf } from "../../text/lines.js";
import { withYieldsInDecimals } from "../units/yields.js";
import { joinedTables } from "../joined-tables.js";
import { blocksIn } from "./blocks.js";
import { type Overrides, QUOTE_FIELDS } from "./columns.js";
import { pairedHeaderAt } from "./grid/bid-ask.js";
import { findGrid } from "./grid/find-grid.js";
import { readGrid } from "./grid/read-grid.js";
import { fieldsIn, headerIndex, withHeadersJoined } from "./headers.js";
import { readList } from "./list.js";

/** A grid may name this many fields over its two axes. */
const GRID_AXES = 2;

/** The user counts columns in the main list. A correction holds in another only where the column has the same name. */
function overridesUnder(header: Line, main: Line, overrides: Overrides = {}): Overrides {
  const isSame = (index: number): boolean => header.cells[index] === main.cells[index];
  return Object.fromEntries(Object.entries(overrides).filter(([position]) => isSame(Number(position) - 1)));
}

export function readLayout(rows: Rows, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  const lines = withHeadersJoined(filledLines(rows, (count) => checkRowCount(count - MOST_HEADING_LINES)));
  if (lines.length === 0)
    throw needsColumns("quotes: the range is empty. Select the quotes with their header.");
  const width = widthOf(lines);
  const fault = faultInCorrections(settings.columns ?? {}, width, FIELDS, "one such as strike, bid, iv");
  if (fault) throw needsColumns(fault);

  const headerAt = headerIndex(lines, settings.columns);
  const fields = headerAt === undefined ? new Set() : fieldsIn(lines[headerAt], settings.columns);
  // A grid's strikes span columns without names, so a header that gives every column a field of its own is a list's.
  const namesEveryColumn = fields.has("strike") && fields.size === width && width > GRID_AXES;
  const isList = namesEveryColumn || (QUOTE_FIELDS.some((field) => fields.has(field)) && fields.size > 1);
  const grid = isList && pairedHeaderAt(lines) < 0 ? undefined : findGrid(lines, settings.columns);
  if (grid) return withYieldsInDecimals(readGrid(grid, settings, ledger), ledger);
  if (headerAt === undefined) {
    throw needsColumns(
      "quotes: no header was found. Include the row that names the columns: maturity, strike, type, and price (or bid and ask, or iv).",
    );
  }
  const lists = blocksIn(lines, headerAt).map((block) => {
    const columns = overridesUnder(block.lines[block.headerAt], lines[headerAt], settings.columns);
    return withYieldsInDecimals(readList(block, { ...settings, columns }, ledger), ledger);
  });
  return joinedTables(lists, ledger);
}
