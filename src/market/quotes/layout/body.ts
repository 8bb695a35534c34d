/** Separates the quotes under a header from the headings among them. */
import { numberIn } from "../../../common/cells.js";
import { counted, type Ledger } from "../../ledger.js";
import { needsColumns } from "../../needs.js";
import type { Line } from "../../text/lines.js";
import { columnName } from "./column-names.js";
import { QUOTE_FIELDS } from "./columns.js";
import { readSymbol } from "./symbols.js";
import { type Section, sectionOf, statedExpiry, statedQuoteDate } from "./titles.js";

/** One list: its titles, its header and its body. */
export interface Block {
  readonly lines: readonly Line[];
  readonly headerAt: number;
  /** Whether it is one of several and has no column of expiries, so that a bare date above it is its expiry. */
  readonly isSection?: boolean;
}

export interface Body {
  readonly lines: readonly Line[];
  /** The section that each line is in. */
  readonly sections: readonly Section[];
  /** The lines above or below the quotes that speak of the whole table. */
  readonly titles: readonly Line[];
  readonly headings: readonly Line[];
}

/** A line that names fewer fields than this may be a remark, and not the header of another table. */
const FEWEST_HEADER_FIELDS = 3;

/** Whether a line is the header again, as printed chains have on each page. A header of anything but options is refused. */
function repeatsHeader(line: Line, header: Line): boolean {
  if (line.cells.some((cell) => typeof cell === "number")) return false;
  const fieldsOf = ({ cells }: Line): string[] => cells.map((cell) => columnName(cell)?.field ?? "");
  const [fields, expected] = [fieldsOf(line), fieldsOf(header)];
  if (sectionOf(line) && !QUOTE_FIELDS.some((field) => fields.includes(field))) return false;
  if (fields.every((field, i) => line.cells[i] === null || field === (expected[i] ?? "")))
    return fields.filter(Boolean).length > 1;
  if (new Set(fields.filter(Boolean)).size < FEWEST_HEADER_FIELDS) return false;
  throw needsColumns(
    `quotes: row ${line.row} is a second header, with other columns than row ${header.row}. Select one table, or give both the same columns.`,
  );
}

/** Tells whether a line under this header holds an option. */
export function quoteTestUnder(header: Line): (line: Line) => boolean {
  const ranks = header.cells.map(columnName).map((name) => (name?.field === "strike" ? name.rank : Infinity));
  const strikeAt = ranks.findIndex((rank) => rank < Infinity && ranks.every((other) => rank <= other));
  return ({ cells }: Line): boolean =>
    (numberIn(cells[strikeAt]) !== undefined && cells.some((cell) => cell && cell !== cells[strikeAt])) ||
    cells.some(readSymbol);
}

export function readBody({ lines, headerAt, isSection }: Block, ledger: Ledger): Body {
  const header = lines[headerAt];
  const holdsQuote = quoteTestUnder(header);
  const quoteLines: Line[] = [];
  const sections: Section[] = [];
  const footers: Line[] = [];
  const headings: Line[] = [];
  let section: Section = {};
  for (const line of lines.slice(headerAt + 1)) {
    if (!holdsQuote(line)) {
      const heading = repeatsHeader(line, header) ? {} : sectionOf(line);
      if (heading) {
        section = { ...section, ...heading };
        headings.push(line);
      } else if (statedQuoteDate(line)) footers.push(line);
      if (heading || footers.at(-1) === line) continue;
    }
    quoteLines.push(line);
    sections.push(section);
  }
  const skipped = lines.length - headerAt - 1 - quoteLines.length;
  if (skipped > 0)
    ledger.info("skipped-headings", `Skipped ${counted(skipped, "heading")} among the quotes.`);

  // The heading of the first section may stand above the header.
  const above = lines.slice(0, headerAt);
  const firstIsUnheaded = (isSection || section.expiry !== undefined) && sections[0]?.expiry === undefined;
  const opening = above.findLast((line) => sectionOf(line)?.[firstIsUnheaded ? "expiry" : "days"]);
  const opened = opening ? sectionOf(opening) : { expiry: above.map(statedExpiry).findLast(Boolean) };
  const type = above.length > 0 ? sectionOf(above[headerAt - 1])?.type : undefined;
  const first: Section = { ...opened, type };
  return {
    lines: quoteLines,
    sections: sections.map((own) => ({ ...first, ...own })),
    titles: [...above.filter((line) => line !== opening), ...footers],
    headings: opening ? [opening, ...headings] : headings,
  };
}
