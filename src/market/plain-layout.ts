/** The plain layout: a header of our own column names, then one option a row. */
import type { Cell } from "../common/cells.js";
import { badInput } from "../common/errors.js";
import { foldName, quoted } from "../common/names.js";
import { counted, type Ledger } from "./ledger.js";
import {
  checkRowCount,
  content,
  type Field,
  type Line,
  MOST_HEADING_LINES,
  type QuoteTable,
} from "./table.js";

const FIELD_BY_NAME: ReadonlyMap<string, Field> = new Map([
  ["maturity", "maturity"],
  ["t", "maturity"],
  ["days", "days"],
  ["expiry", "expiry"],
  ["date", "date"],
  ["lasttrade", "lastTrade"],
  ["root", "root"],
  ["strike", "strike"],
  ["type", "type"],
  ["price", "price"],
  ["bid", "bid"],
  ["ask", "ask"],
  ["iv", "iv"],
  ["forward", "forward"],
  ["discount", "discount"],
  ["rate", "rate"],
  ["dividend", "dividend"],
  ["spot", "spot"],
  ["weight", "weight"],
]);

function fieldNamed(cell: Cell): Field | undefined {
  return typeof cell === "string" ? FIELD_BY_NAME.get(foldName(cell)) : undefined;
}

/** A title may hold a name or two ("spot, 4150"), so the header is the line with the most, strike above all. */
function headerIndex(lines: readonly Line[]): number {
  const scores = lines.slice(0, MOST_HEADING_LINES).map(({ cells }) => {
    const fields = new Set(cells.map(fieldNamed).filter((field) => field !== undefined));
    return fields.size + (fields.has("strike") ? 2 : 0);
  });
  const best = Math.max(0, ...scores);
  if (best === 0) {
    throw badInput(
      "quotes: no header was found. Include the row that names the columns: maturity, strike, type, and price (or bid and ask, or iv).",
    );
  }
  return scores.indexOf(best);
}

function noteUnreadColumns(header: Line, ledger: Ledger): void {
  const unread = header.cells
    .filter((cell): cell is string => typeof content(cell) === "string" && !fieldNamed(cell))
    .map((name) => quoted(name.trim()))
    .sort();
  if (unread.length === 0) return;
  const more = unread.length > 5 ? ` and ${unread.length - 5} more` : "";
  ledger.note(`Columns not read: ${unread.slice(0, 5).join(", ")}${more}.`);
}

export function readPlainLayout(lines: readonly Line[], ledger: Ledger): QuoteTable {
  if (lines.length === 0) throw badInput("quotes: the range is empty. Select the quotes with their header.");
  const titles = headerIndex(lines);
  const header = lines[titles];
  const body = lines.slice(titles + 1);
  checkRowCount(body.length);
  if (body.length === 0) {
    throw badInput("quotes: there are no rows under the header. Select the quotes with their header on top.");
  }

  const columns: Partial<Record<Field, Cell[]>> = {};
  header.cells.forEach((name, position) => {
    const field = fieldNamed(name);
    if (!field) return;
    const column = body.map(({ cells }) => content(cells[position]));
    if (column.every((cell) => cell === null)) return;
    if (columns[field]?.some((cell, i) => String(cell) !== String(column[i]))) {
      throw badInput(
        `quotes: two columns give the ${field}, and they differ. Keep one, with each option on a row of its own.`,
      );
    }
    columns[field] = column;
  });

  if (titles > 0) ledger.note(`Skipped ${counted(titles, "line")} above the header.`);
  noteUnreadColumns(header, ledger);
  return { rows: body.map(({ row }) => row), columns };
}
