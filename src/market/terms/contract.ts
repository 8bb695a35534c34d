/** One contract, from the cells that hold its terms. */
import { type Cell, describeCell, isBlank, isBlankOrZero, type Rows } from "../../common/cells.js";
import { writtenNumberIn } from "../../common/decimal-commas.js";
import { badInput } from "../../common/errors.js";
import { nearestName } from "../../common/names.js";
import type { Curves } from "../../curves/curves.js";
import {
  checkedInstrument,
  ownName,
  PRODUCT,
  refuseForeignTerm,
  TERM_NAMES,
  termsOf,
} from "../../instruments/check.js";
import { type AnyProduct, type Instrument, productOf, PRODUCTS } from "../../instruments/instrument.js";
import { DECOMPOSITIONS } from "../../instruments/option.js";
import type { Term } from "../../instruments/terms.js";
import { maturityFrom } from "../text/quantities.js";
import { datesFrom } from "./dates.js";
import { productIn, termSpelling } from "./words.js";

/** A term and its cells. Only `dates` may have several. */
export type TermCells = readonly [term: string, cells: readonly Cell[]];

const OTHER_NAMES = new Map([
  ["startdate", "start"],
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

export function termNamed(cell: Cell): string | undefined {
  if (typeof cell !== "string") return undefined;
  const spelling = termSpelling(cell);
  return TERM_NAMES.find((term) => termSpelling(term) === spelling) ?? OTHER_NAMES.get(spelling);
}

function excludesZero({ holds, zero }: Term): boolean {
  return (
    typeof holds === "object" || holds === "positive" || holds.startsWith("dates") || zero === "unlikely"
  );
}

/** Some versions of Excel pass an empty cell as 0. A table shows that by a 0 where none can be meant. */
export function showsBlanksAsZeros(header: readonly Cell[], body: Rows): boolean {
  if (body.some((row) => row.includes(null))) return false;
  return header.some((name, column) => {
    const terms = [{ product: PRODUCT }, ...PRODUCTS.map(termsOf)].flatMap(
      (own: Record<string, Term>) => own[termNamed(name) ?? ""] ?? [],
    );
    return terms.length > 0 && terms.every(excludesZero) && body.some((row) => row[column] === 0);
  });
}

function wordFrom(cell: Cell, term: string, words: readonly string[]): string {
  const spelling = termSpelling(String(cell));
  const word = words.find((known) => termSpelling(known) === (OTHER_WORDS.get(spelling) ?? spelling));
  if (word) return word;
  throw badInput(
    `${term}: ${describeCell(cell)} is not one of ${words.join(", ")}. Did you mean ${nearestName(String(cell), words)}?`,
  );
}

function flagFrom(cell: Cell, term: string): boolean {
  const word = termSpelling(String(cell));
  if (["true", "on", "yes", "1"].includes(word)) return true;
  if (["false", "off", "no", "0"].includes(word)) return false;
  throw badInput(`${term}: this must be true or false, but it is ${describeCell(cell)}.`);
}

function valueFrom(cell: Cell, name: string, { holds, isLevel }: Term, curves: Curves): unknown {
  if (typeof holds !== "string") return wordFrom(cell, name, holds);
  if (holds === "flag") return flagFrom(cell, name);
  if (holds === "time")
    return maturityFrom(
      /^[\d\s,]+$/.test(String(cell)) ? (writtenNumberIn(cell, name) ?? cell) : cell,
      name,
      curves,
    );
  if (isLevel && String(cell).includes("%"))
    throw badInput(`${name}: ${describeCell(cell)} is a percent. Give the level as a price.`);
  const value = writtenNumberIn(cell, name);
  if (value !== undefined) return value;
  throw badInput(`${name}: this must be a number, but it is ${describeCell(cell)}.`);
}

/** Whether a 0 in the term's cell is a value, and not a blank. */
function meansZero(name: string, { zero }: Term, blanksAreZeros: boolean): boolean {
  if (zero === undefined) return false;
  if (zero === "a value" || (zero === "likely" && !blanksAreZeros)) return true;
  throw badInput(
    `${name}: Excel can pass an empty cell as 0, so this one could be either. Type '0 as text for a limit of 0, or none for no limit.`,
  );
}

/** The product that is named, or that a type such as "american put" or "digital call" implies. */
function productFrom(named: Cell | undefined, type: Cell | undefined): AnyProduct | undefined {
  if (!isBlankOrZero(named))
    return productOf({ product: wordFrom(named!, "product", PRODUCT.holds as string[]) } as Instrument);
  const isOwnKind = (word: string): boolean =>
    word !== "call" && word !== "put" && termSpelling(word) === termSpelling(String(type));
  return (
    productIn(type)?.product ??
    (Object.keys(DECOMPOSITIONS).some(isOwnKind) ? productOf({ product: "european" }) : undefined)
  );
}

const saysNone = (cell: Cell): boolean => isBlank(cell) || /^\s*(none|-)\s*$/i.test(String(cell));

export function contractFrom(
  terms: readonly TermCells[],
  curves: Curves,
  blanksAreZeros: boolean,
): Instrument {
  const given = new Map<string, Cell[]>();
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
  const product = productFrom(given.get("product")?.[0], given.get("type")?.[0]);
  if (!product) return checkedInstrument({});
  given.delete("product");
  const inType = productIn(given.get("type")?.[0]);
  if (inType?.product === product) given.set("type", [inType.rest || 0]);

  const values: Record<string, unknown> = { product: product.name };
  // The maturity is read first, since the dates need it.
  for (const [name, cells] of [...given].sort(([a], [b]) => TERM_NAMES.indexOf(a) - TERM_NAMES.indexOf(b))) {
    const [cell, term] = [cells[0], termsOf(product)[ownName(product, name) ?? ""] as Term | undefined];
    if (cell === 0 && cells.length === 1 && !(term && meansZero(name, term, blanksAreZeros))) continue;
    if (cell === false && !term) continue;
    if (!term) refuseForeignTerm(product, name);
    if (name !== "dates") values[name] = valueFrom(cell, name, term, curves);
    else if (typeof values.maturity === "number") values.dates = datesFrom(cells, values.maturity, curves);
  }
  return checkedInstrument(values);
}
