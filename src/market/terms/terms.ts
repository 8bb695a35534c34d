/** Term sheets: text, a block of names and values, or a table with a header and a contract on each row. */
import { type Cell, describeCell, isBlankOrZero, type Rows } from "../../common/cells.js";
import { attempt, badInput, orThrow, TclError } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import type { Curves } from "../../curves/curves.js";
import { refuseUnknownTerm } from "../../instruments/check.js";
import type { Instrument } from "../../instruments/instrument.js";
import { contractFrom, showsBlanksAsZeros, type TermCells, termNamed } from "./contract.js";
import { termSpelling } from "./words.js";

type Row = readonly Cell[];

/** Columns that only label a contract. Any other unknown name may be a misspelt term, and is refused. */
const LABEL =
  /^((trade|deal|contract)?(name|id|ref|no)?|label|description|notes?|comments?|book|ticker|underlying)$/;

const isLabel = (cell: Cell): boolean => isBlankOrZero(cell) || LABEL.test(termSpelling(String(cell)));
const hasClauses = (cell: Cell): cell is string => typeof cell === "string" && cell.includes("=");
const isEmptyRow = (row: Row): boolean => row.every(isBlankOrZero);

function knownTerm(name: Cell): string {
  if (typeof name !== "string")
    throw badInput(`expected a term's name, but found ${describeCell(name)}. Write "product=…; maturity=…".`);
  return termNamed(name) ?? refuseUnknownTerm(name.trim());
}

/** Clauses end as those of `options` do. A list of dates may run on past a semicolon. */
function termsInText(text: string): TermCells[] {
  const clauses: [string, string][] = [];
  for (const clause of text.split(/[;\r\n]|,(?=[^,;\r\n]*=)/)) {
    const [name, ...value] = clause.split("=");
    const last = clauses.at(-1);
    if (value.length > 0) clauses.push([knownTerm(name), value.join("=").trim()]);
    else if (name.trim() === "") continue;
    else if (last?.[0] === "dates" && /\d/.test(name)) last[1] += `;${name}`;
    else throw badInput(`${quoted(name.trim())} has no value. Write name=value, with semicolons between.`);
  }
  return clauses.map(([term, value]) => [term, [value]]);
}

function termsInBlock(rows: Rows): TermCells[] {
  return rows.flatMap((row): TermCells[] => {
    const [name, ...cells] = row;
    if (isEmptyRow(row) || /^(terms?|name),value$/i.test(row.slice(0, 2).join())) return [];
    if (hasClauses(name)) return termsInText(row.filter((cell) => !isBlankOrZero(cell)).join(";"));
    return !isBlankOrZero(name) && isLabel(name) ? [] : [[knownTerm(name), cells]];
  });
}

function termsInRow(header: Row, row: Row): TermCells[] {
  return header.flatMap((name, column): TermCells[] => {
    const cell = row[column] ?? null;
    return isLabel(name) || (isBlankOrZero(cell) && !termNamed(name)) ? [] : [[knownTerm(name), [cell]]];
  });
}

/** A block's row can hold two names, as "product, barrier" does, but not three. */
function isHeader(row: Row): boolean {
  const names = row.filter((cell) => typeof cell === "string" && /^[^\d=]+$/.test(cell.trim()));
  return names.length >= 3 && new Set(names.map(termNamed).filter(Boolean)).size >= 2;
}

function within(place: string, read: () => Instrument): Instrument | TclError {
  const contract = attempt(read);
  if (!(contract instanceof TclError)) return contract;
  const joint = /^\w+:/.test(contract.message) ? "," : ":";
  return new TclError(contract.code, `${place}${joint} ${contract.message}`);
}

/**
 * Each contract, or why it cannot be read. A blank row within a table is undefined, so that results line up with
 * the rows. Errors count rows from the top of the range.
 */
export function readTerms(rows: Rows, curves: Curves): (Instrument | TclError | undefined)[] {
  const top = rows.findIndex((row) => row.filter((cell) => !isBlankOrZero(cell)).length > 1);
  if (top < 0 || !isHeader(rows[top])) {
    return [orThrow(within("terms", () => contractFrom(termsInBlock(rows), curves, false)))];
  }
  const header = rows[top];
  const body = rows.slice(top + 1, rows.findLastIndex((row) => !isEmptyRow(row)) + 1);
  if (body.length === 0)
    throw badInput("terms: the table has only a header. Give a contract on each row below.");
  const blanksAreZeros = showsBlanksAsZeros(header, rows.slice(top + 1));
  return body.map((row, i) =>
    isEmptyRow(row)
      ? undefined
      : within(`terms, row ${top + i + 2}`, () =>
          contractFrom(termsInRow(header, row), curves, blanksAreZeros),
        ),
  );
}
