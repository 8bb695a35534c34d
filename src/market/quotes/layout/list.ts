/** A list: a header of column names, then one option a row, or a call and a put. */
import type { Cell } from "../../../common/cells.js";
import { quoted } from "../../../common/names.js";
import { distinct, firstFew } from "../../lists.js";
import { needsColumns } from "../../needs.js";
import { CLEANED_COLUMNS, type Field, type QuoteSettings, type SourceColumn } from "../chain.js";
import { counted, type Ledger } from "../../ledger.js";
import { checkRowCount, type Columns, concatenated, type QuoteTable } from "../table.js";
import { type Block, readBody } from "./body.js";
import { statesMoneyness } from "./column-names.js";
import { inOurUnits } from "../units/column-units.js";
import { bestColumns, type Column, QUOTE_FIELDS, readColumns } from "./columns.js";
import { entriesOf, filledDown } from "./entries.js";
import { withMisnamedCorrected } from "./misnamed.js";
import { strikesFromMoneyness } from "./moneyness.js";
import { withSides } from "./sides.js";
import { readTitles, sidesIn } from "./titles.js";

/** Enough names for the user to recognise which columns are meant. */
const UNREAD_NAMES_SHOWN = 5;

function withUnitsConverted(chosen: ReadonlyMap<Field, Column>, ledger: Ledger): Map<Field, Column> {
  return new Map(
    [...chosen].map(([field, column]) => [
      field,
      { ...column, cells: inOurUnits(field, column.header, column.cells, ledger) },
    ]),
  );
}

/** Symbols take the place of these dates, which may still be the only ones that show the order of day and month. */
function expiriesBesideSymbols(used: readonly Column[]): Cell[] {
  if (!used.some(({ field }) => field === "symbol")) return [];
  const cells = used.flatMap(({ field, cells }) => (field === "expiry" ? cells : []));
  return distinct(cells).filter((cell) => typeof cell === "string");
}

/** Says what a layout passed over: the lines above its header, and the columns with these names. */
export function noteUnread(titleLines: number, names: readonly string[], ledger: Ledger): void {
  if (titleLines > 0)
    ledger.info("skipped-titles", `Skipped ${counted(titleLines, "line")} above the header.`);
  if (names.length > 0)
    ledger.info("unread-columns", `Columns not read: ${firstFew(names, UNREAD_NAMES_SHOWN)}.`);
}

/** Distrusts a table whose bid column is empty, since its prices then come from the last trades. */
function distrustStaleTrades(
  known: readonly Column[],
  { bid, last, price, iv, forward }: Columns,
  ledger: Ledger,
): void {
  if (bid || price || !last || (iv && forward) || !known.some(({ field }) => field === "bid")) return;
  ledger.distrust(
    "empty-bids",
    "all bids are empty",
    "all bids are empty, so the prices may be stale trades. Do not rely on a fit to them.",
  );
}

export function readList(block: Block, settings: QuoteSettings, ledger: Ledger): QuoteTable {
  const { lines, headerAt } = block;
  const header = lines[headerAt].cells;
  const body = readBody(block, ledger);
  checkRowCount(body.lines.length);
  if (body.lines.length === 0) {
    throw needsColumns(
      "quotes: there are no rows under the header. Select the quotes with their header on top.",
    );
  }
  const banner = headerAt > 0 ? sidesIn(lines[headerAt - 1]) : [];
  const named = withMisnamedCorrected(readColumns(header, body.lines, settings.columns, ledger), ledger);
  const known = withSides(
    named.map((column) => filledDown(column, body, ledger)),
    banner,
    ledger,
  );
  const quotedSides = (["call", "put"] as const).filter((type) =>
    known.some(({ field, side }) => side === type && QUOTE_FIELDS.includes(field)),
  );
  // Gatheral's CallMid, beside a bid and an ask of no side, does not make every row a call.
  const isSided = quotedSides.length === 2 || !known.some((c) => !c.side && QUOTE_FIELDS.includes(c.field));
  const sides = isSided && quotedSides.length > 0 ? quotedSides : [undefined];
  const chosen = sides.map((side) =>
    bestColumns(known.filter((column) => !column.side || column.side === side)),
  );
  const used = chosen.flatMap((best) => [...best.values()]);
  const titles = readTitles(body.titles, body.headings);
  const rows = body.lines.map(({ row }) => row);
  const parts = sides.map((side, i) => {
    const entries = entriesOf(withUnitsConverted(chosen[i], ledger), side, body);
    const name = chosen[i].get("strike")?.header ?? "";
    if (!statesMoneyness(name)) return entries;
    return { ...entries, strike: strikesFromMoneyness(name, entries, settings.spot || titles.spot, ledger) };
  });
  const columns = concatenated(parts.map((part) => ({ rows, columns: part })));

  const sources = header.map((cell, index): SourceColumn => {
    const { field, side } = used.find((column) => column.index === index) ?? {};
    return { position: index + 1, header: String(cell ?? ""), field, side };
  });
  const unread = sources.filter(({ header }, i) => header && !known.some(({ index }) => index === i));
  noteUnread(headerAt, distinct(unread.map(({ header }) => quoted(header))).sort(), ledger);
  distrustStaleTrades(known, columns, ledger);
  return {
    rows: sides.flatMap(() => rows),
    columns,
    sources,
    titles: { ...titles, dates: [...(titles.dates ?? []), ...expiriesBesideSymbols(used)] },
    kind: CLEANED_COLUMNS.every((name) => header.includes(name)) ? "cleaned" : "list",
    hasVendorMaturities:
      body.sections.some(({ days }) => days) ||
      used.some(
        ({ field, header }) => ["maturity", "days"].includes(field) && !/^(maturity|t|days)$/i.test(header),
      ),
  };
}
