/** A list's entries: what its columns say, completed from symbols, headings and the rows above. */
import { isoDate } from "../../../common/calendar.js";
import type { Cell } from "../../../common/cells.js";
import { quoted } from "../../../common/names.js";
import type { Ledger } from "../../ledger.js";
import { isDate, readDate } from "../../text/dates.js";
import { filledCells } from "../../text/lines.js";
import type { Field, OptionType } from "../chain.js";
import { type Columns, FUTURE } from "../table.js";
import type { Body } from "./body.js";
import type { Column } from "./columns.js";
import { marksFuture, readFutureSymbol, readSymbol } from "./symbols.js";

const SECTION_FIELDS = ["days", "rate", "forward"] as const;
/** What a sheet may write once for a group of rows, as merged cells do. Days are not: a blank may be 0 days. */
const GROUP_FIELDS: readonly Field[] = ["date", "expiry", "spot", "underlying"];

/** Repeats each value down to the next, in a column that is mostly blank and gives no value twice running. */
export function filledDown(column: Column, { sections }: Body, ledger: Ledger): Column {
  const { field, header, cells } = column;
  if (!GROUP_FIELDS.includes(field) || cells[0] === null) return column;
  const given = filledCells(column).length;
  if (given > cells.length / 2 || cells.some((cell, i) => cell !== null && cell === cells[i - 1]))
    return column;
  ledger.info("filled-down", `Blanks under ${quoted(header)} are taken to repeat the value above them.`);
  const filled = [...cells];
  for (let i = 1; i < filled.length; i++) {
    if (sections[i].expiry === sections[i - 1].expiry) filled[i] ??= filled[i - 1];
  }
  return { ...column, cells: filled };
}

/** Nasdaq writes "Mar 17", with the year in the section's heading. The heading wins, as Excel may guess another year. */
function expiryUnder(heading: Cell | undefined, cell: Cell): Cell {
  if (!heading) return cell;
  const [own, headed] = [cell, heading].map((date) => readDate(date).dmy);
  const sameDay = own && headed && isoDate(own).slice(5) === isoDate(headed).slice(5);
  return sameDay || !isDate(cell) ? heading : cell;
}

/** The entries of the calls, the puts or both. What no column gives is taken from the symbol, or else the section. */
export function entriesOf(
  chosen: ReadonlyMap<Field, Column>,
  side: OptionType | undefined,
  body: Body,
): Columns {
  const own = (field: Field, i: number): Cell => chosen.get(field)?.cells[i] ?? null;
  const symbols = body.lines.map((_, i) => readSymbol(own("symbol", i)));
  // Barchart marks the type on the strike: 4,000.00C
  const marked = body.lines.map((_, i) => /^([\d,]+(?:\.\d+)?) ?([CP])$/.exec(String(own("strike", i))));
  const futures = body.lines.map(({ cells }, i) => {
    if (symbols[i] || own("strike", i) !== null) return undefined;
    return (
      readFutureSymbol(own("symbol", i)) ??
      (cells.some(marksFuture) ? { root: null, expiry: null } : undefined)
    );
  });
  return {
    ...Object.fromEntries([...chosen].map(([field, { cells }]) => [field, cells])),
    ...Object.fromEntries(
      SECTION_FIELDS.map((field) => [
        field,
        body.sections.map((section, i) => own(field, i) ?? section[field] ?? null),
      ]),
    ),
    root: symbols.map((symbol, i) => own("root", i) ?? (symbol ?? futures[i])?.root ?? null),
    strike: symbols.map(
      (symbol, i) => marked[i]?.[1].replaceAll(",", "") ?? own("strike", i) ?? symbol?.strike ?? null,
    ),
    type: symbols.map((symbol, i) =>
      futures[i]
        ? FUTURE
        : (own("type", i) ?? symbol?.type ?? marked[i]?.[2] ?? side ?? body.sections[i].type ?? null),
    ),
    // A symbol's date is never ambiguous, and never swapped by Excel.
    expiry: symbols.map(
      (symbol, i) => (symbol ?? futures[i])?.expiry ?? expiryUnder(body.sections[i].expiry, own("expiry", i)),
    ),
  };
}
