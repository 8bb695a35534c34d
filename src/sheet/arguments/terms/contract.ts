/** One contract, from the cells that hold its terms. */
import { type Cell, describeCell, isBlank, isBlankOrZero, type Rows } from "../../../common/cells.js";
import { writtenNumberIn } from "../../../common/decimal-commas.js";
import { badInput } from "../../../common/errors.js";
import { nearestName } from "../../../common/names.js";
import type { Curves } from "../../../curves/curves.js";
import type { Exotic } from "../../../valuation/old/exotic.js";
import {
  checkedExotic,
  hasTerm,
  type Product,
  refuseForeignTerm,
  type Term,
  TERM_KINDS,
  TERMS,
} from "../../../instruments/check.js";
import { maturityFrom } from "../units.js";
import { datesFrom } from "./dates.js";
import { productIn, termSpelling } from "./words.js";

/** A term and its cells. Only `dates` may have several. */
export type TermCells = readonly [term: Term, cells: readonly Cell[]];

const OTHER_NAMES = new Map<string, Term>([
  ["expiry", "maturity"],
  ["barrierlevel", "barrier"],
  ["barriertype", "kind"],
]);

const OTHER_WORDS = new Map([
  ["c", "call"],
  ["p", "put"],
  ["vanilla", "european"],
  ["autocallable", "autocall"],
]);

export function termNamed(cell: Cell): Term | undefined {
  if (typeof cell !== "string") return undefined;
  const spelling = termSpelling(cell);
  return TERMS.find((term) => termSpelling(term) === spelling) ?? OTHER_NAMES.get(spelling);
}

/** Some versions of Excel pass an empty cell as 0. A table shows that by a 0 where none can be meant. */
export function showsBlanksAsZeros(header: readonly Cell[], body: Rows): boolean {
  if (body.some((row) => row.includes(null))) return false;
  return header.some((name, column) => {
    const term = termNamed(name);
    const kind = term && TERM_KINDS[term];
    const excludesZero =
      typeof kind === "object" || kind === "positive" || kind === "dates" || term?.endsWith("Cap");
    return excludesZero && body.some((row) => row[column] === 0);
  });
}

function wordFrom(cell: Cell, term: Term, words: readonly string[]): string {
  const spelling = termSpelling(String(cell));
  const word = words.find((known) => termSpelling(known) === (OTHER_WORDS.get(spelling) ?? spelling));
  if (word) return word;
  throw badInput(
    `${term}: ${describeCell(cell)} is not one of ${words.join(", ")}. Did you mean ${nearestName(String(cell), words)}?`,
  );
}

function flagFrom(cell: Cell, term: Term): boolean {
  const word = termSpelling(String(cell));
  if (["true", "on", "yes", "1"].includes(word)) return true;
  if (["false", "off", "no", "0"].includes(word)) return false;
  throw badInput(`${term}: this must be true or false, but it is ${describeCell(cell)}.`);
}

const LEVELS: readonly Term[] = ["strike", "barrier", "trigger", "couponBarrier", "averageSoFar", "extreme"];

function valueFrom(cell: Cell, term: Term, curves: Curves): unknown {
  const kind = TERM_KINDS[term];
  if (typeof kind !== "string") return wordFrom(cell, term, kind);
  if (kind === "flag") return flagFrom(cell, term);
  if (term === "maturity")
    return maturityFrom(
      /^[\d\s,]+$/.test(String(cell)) ? (writtenNumberIn(cell, term) ?? cell) : cell,
      term,
      curves,
    );
  if (LEVELS.includes(term) && String(cell).includes("%"))
    throw badInput(`${term}: ${describeCell(cell)} is a percent. Give the level as a price.`);
  const value = writtenNumberIn(cell, term);
  if (value !== undefined) return value;
  throw badInput(`${term}: this must be a number, but it is ${describeCell(cell)}.`);
}

/** A 0 in a cell is a blank, except in the terms where 0 means something else than leaving them out. */
function meansZero(product: Product, term: Term, blanksAreZeros: boolean): boolean {
  if (product === "autocall") return ["coupon", "couponBarrier", "barrier"].includes(term);
  if (product !== "cliquet" || TERM_KINDS[term] !== "return") return false;
  // A floor of 0 is usual. A cap of 0 is so rare that it is more likely an empty cell.
  if (!blanksAreZeros && term.endsWith("Floor")) return true;
  throw badInput(
    `${term}: Excel can pass an empty cell as 0, so this one could be either. Type '0 as text for a limit of 0, or none for no limit.`,
  );
}

const saysNone = (cell: Cell): boolean => isBlank(cell) || /^\s*(none|-)\s*$/i.test(String(cell));

export function contractFrom(terms: readonly TermCells[], curves: Curves, blanksAreZeros: boolean): Exotic {
  const given = new Map<Term, Cell[]>();
  for (const [term, [first = null, ...rest]] of terms) {
    const cells = [first, ...rest.filter((cell) => !isBlankOrZero(cell))].filter((cell) => !saysNone(cell));
    if (cells.length === 0) continue;
    if (given.has(term)) throw badInput(`${term}: it is given twice. Keep one.`);
    if (cells.length > 1 && term !== "dates")
      throw badInput(
        `${term}: it has several values. For several contracts, use a table with one on each row.`,
      );
    given.set(term, cells);
  }
  const [named] = given.get("product") ?? [];
  const inType = productIn(given.get("type")?.[0]);
  if (isBlankOrZero(named) && !inType) return checkedExotic({});
  const product =
    isBlankOrZero(named) && inType
      ? inType.product
      : (wordFrom(named, "product", TERM_KINDS.product) as Product);
  if (inType?.product === product) given.set("type", [inType.rest || 0]);

  const values: Partial<Record<Term, unknown>> = { product };
  // The order of TERMS puts the maturity before the dates, which need it.
  for (const term of TERMS) {
    const cells = given.get(term);
    if (!cells || term === "product") continue;
    const [cell] = cells;
    if (cell === 0 && cells.length === 1 && !meansZero(product, term, blanksAreZeros)) continue;
    if (cell === false && !hasTerm(product, term)) continue;
    if (!hasTerm(product, term)) refuseForeignTerm(product, term);
    if (term !== "dates") values[term] = valueFrom(cell, term, curves);
    else if (typeof values.maturity === "number") values.dates = datesFrom(cells, values.maturity, curves);
  }
  return checkedExotic(values);
}
