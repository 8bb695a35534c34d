/** Finds the lines that name a list's columns. */
import type { Cell } from "../../../common/cells.js";
import { hasSeveralNumbers, type Line, MOST_HEADING_LINES } from "../../text/lines.js";
import type { Field } from "../chain.js";
import { sideNamed } from "./column-names.js";
import { namesIn, type Overrides, QUOTE_FIELDS } from "./columns.js";
import { readSymbol } from "./symbols.js";

/** A line scores 1 for each field that it names, and this much more for a strike, or for symbols under it. */
const CONTRACT_SCORE = 3;
/** A line that names any field still beats one that names none, however many numbers it holds. */
const LEAST_SCORE = 0.5;
/** From this score a line is the header, even where the user has named the columns by position. */
const SURE_SCORE = 2;
/** A header has at least this many names for each number that a user has left on its line. */
const NAMES_PER_STRAY_NUMBER = 4;

export function fieldsIn({ cells }: Line, overrides?: Overrides): Set<Field> {
  return new Set(namesIn(cells, overrides).flatMap((name) => name?.field ?? []));
}

/** How much a line looks like a header. A title may hold names too ("Bid, 2243.68, Ask, 2677.6"), but has numbers. */
function headerScore(line: Line, next: Line | undefined): number {
  if (line.cells.some(readSymbol)) return 0;
  const fields = fieldsIn(line);
  if (fields.size === 0) return 0;
  const namesContracts = fields.has("strike") || next?.cells.some(readSymbol);
  const numbers = line.cells.filter((cell) => typeof cell === "number").length;
  return Math.max(LEAST_SCORE, fields.size + (namesContracts ? CONTRACT_SCORE : 0) - numbers);
}

export function headerIndex(lines: readonly Line[], overrides: Overrides): number | undefined {
  const top = lines.slice(0, MOST_HEADING_LINES);
  const scores = top.map((line, i) => headerScore(line, top[i + 1]));
  const best = Math.max(...scores);
  if (best >= SURE_SCORE) return scores.indexOf(best);
  if (Object.keys(overrides ?? {}).length === 0) return best > 0 ? scores.indexOf(best) : undefined;
  // Under names that only the user knows, the header is the last line before the numbers begin.
  const start = top.findIndex(hasSeveralNumbers);
  return start > 0 ? start - 1 : undefined;
}

/** Joins a header of two lines: CALLS, Strike and PUTS on the upper one, and Bid and Ask on the lower. */
export function withHeadersJoined(lines: readonly Line[]): readonly Line[] {
  const namesQuotes = ({ cells }: Line): boolean =>
    cells.every((cell) => typeof cell !== "number") &&
    namesIn(cells).filter((name) => name && QUOTE_FIELDS.includes(name.field)).length > 1;
  const lower = lines
    .slice(0, MOST_HEADING_LINES)
    .findIndex(
      (line, i) =>
        i > 0 && namesQuotes(line) && !fieldsIn(line).has("strike") && fieldsIn(lines[i - 1]).has("strike"),
    );
  if (lower < 0) return lines;
  const [{ cells: over }, { row, cells }] = [lines[lower - 1], lines[lower]];
  const length = Math.max(over.length, cells.length);
  const inherited = (i: number): Cell =>
    sideNamed(String(over[i]).toLowerCase()) ? null : (over[i] ?? null);
  return lines.with(lower, { row, cells: Array.from({ length }, (_, i) => cells[i] ?? inherited(i)) });
}

/** Whether a line names contracts and their quotes. It may hold a stray number, but far fewer than a row does. */
export function headsList(line: Line, next: Line | undefined): boolean {
  const count = (kind: string): number => line.cells.filter((cell) => typeof cell === kind).length;
  if (count("number") * NAMES_PER_STRAY_NUMBER > count("string") || line.cells.some(readSymbol)) return false;
  const fields = fieldsIn(line);
  return (
    QUOTE_FIELDS.some((field) => fields.has(field)) &&
    (fields.has("strike") || (fields.size > 1 && !!next?.cells.some(readSymbol)))
  );
}
