/** Finds the header of a table of positions, and what each column holds. */
import { type Cell, isBlankOrZero, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { PRODUCTS } from "../../instruments/instrument.js";
import { columnName, statesMoneyness } from "../quotes/layout/column-names.js";
import { termNamed } from "../terms/contract.js";
import { timeUnitIn, type Unit, wordsOf } from "../text/stated-units.js";
import { plainSpelling, spellingsIn } from "../vocabulary/spelling.js";
import { signNamed, typeNamed } from "./words.js";

export interface TimeColumn {
  readonly index: number;
  readonly holdsDates: boolean;
  /** The unit that the header states, as "DTE" and "Tenor (M)" do. */
  readonly unit?: Unit;
}

export interface PositionColumns {
  /** The index of the header's row. */
  readonly header: number;
  readonly quantity: number;
  /** The columns that may give the type, best first. */
  readonly types: readonly number[];
  readonly sides: readonly number[];
  readonly strike?: number;
  readonly times: readonly TimeColumn[];
  readonly multiplier?: number;
  /** The columns of terms such as `notional`, which say nothing of a row whose product has no such term. */
  readonly common: readonly number[];
  /** The columns that could make a row something other than a European option. */
  readonly terms: readonly number[];
}

/** The products' terms, besides those that every position has a column for. */
function termsWhere(isCommon: boolean): string[] {
  const terms = PRODUCTS.flatMap(({ terms }) => Object.entries(terms));
  const names = terms
    .filter(([, { isCommonWord = false }]) => isCommonWord === isCommon)
    .map(([name]) => name);
  return [...new Set(names)].filter((name) => name !== "type" && name !== "strike");
}

/** The names that only positions have, best first. The other columns go by their names in quotes. */
const NAMES = {
  quantity: spellingsIn(`quantity, qty, net quantity, net qty, position size, net position, contracts, lots,
    no of contracts, number of contracts, num contracts, units, shares, size, position, pos, holding, holdings, amount,
    number, count, n, volume, Anzahl, Menge, Stück, quantité, cantidad, quantità, quantidade, aantal, 数量`),
  multiplier:
    spellingsIn(`multiplier, mult, contract multiplier, contract size, lot size, point value, multiple,
    Multiplikator, Kontraktgröße, multiplicateur, multiplicador, 乘数`),
  type: spellingsIn(
    "instrument, instrument type, security type, sec type, asset type, asset class, option, payoff",
  ),
  side: spellingsIn(
    "side, direction, dir, long short, long or short, l s, buy sell, buy or sell, b s, action",
  ),
  terms:
    spellingsIn(`product, style, exercise, exercise style, exercise type, barrier level, barrier type, knock in,
    knock out, start date, ${termsWhere(false).join()}`),
  common: spellingsIn(termsWhere(true).join()),
};

/** A header's spelling, without a remark in brackets. */
const spellingOf = (cell: Cell): string =>
  typeof cell === "string" ? plainSpelling(cell.replace(/(?<=\S)\s*[([].*$/, "")) : "";

function columnsNamed(header: readonly Cell[], names: readonly string[]): number[] {
  const spellings = header.map(spellingOf);
  return names.flatMap((name) => spellings.flatMap((spelling, i) => (spelling === name ? [i] : [])));
}

function columnsOfField(header: readonly Cell[], field: string): number[] {
  return header
    .map((cell, index) => ({ index, name: columnName(cell) }))
    .filter(({ name }) => name?.field === field)
    .sort((a, b) => a.name!.rank - b.name!.rank)
    .map(({ index }) => index);
}

const typeColumns = (header: readonly Cell[]): number[] => [
  ...columnsOfField(header, "type"),
  ...columnsNamed(header, NAMES.type),
];

/** The best of the columns for one purpose. Two of the same name leave no way to choose. */
function bestOf(header: readonly Cell[], [best, second]: readonly number[]): number | undefined {
  if (second !== undefined && spellingOf(header[best]) === spellingOf(header[second]))
    throw badInput(`positions: two columns are named ${quoted(String(header[best]))}. Keep one.`);
  return best;
}

function timeColumns(header: readonly Cell[]): TimeColumn[] {
  return ["expiry", "maturity", "days"].flatMap((field) =>
    columnsOfField(header, field).map((index) => {
      const name = String(header[index]);
      const unit = timeUnitIn(name) ?? (field === "days" ? timeUnitIn("days") : undefined);
      return { index, holdsDates: field === "expiry", unit };
    }),
  );
}

const NEEDS =
  "Give a header with quantity, type, strike and maturity (or expiry), and a position on each row below.";

export function positionColumnsIn(rows: Rows): PositionColumns {
  const hasQuantity = (row: readonly Cell[]): boolean => columnsNamed(row, NAMES.quantity).length > 0;
  const at = rows.findIndex(
    (row) => hasQuantity(row) && (typeColumns(row).length > 0 || row.map(termNamed).includes("product")),
  );
  if (at < 0) {
    const lacking = rows.some(hasQuantity) ? "type" : "quantity";
    throw badInput(`positions: no header names a ${lacking} column. ${NEEDS}`);
  }
  const header = rows[at];
  const body = rows.slice(at + 1);
  const count = (column: number, reads: (cell: Cell) => unknown): number =>
    body.filter((row) => reads(row[column] ?? null) !== undefined).length;
  const filled = (column: number): number =>
    count(column, (cell) => (isBlankOrZero(cell) ? undefined : cell));

  // "Side", "kind" and "position" each mean several things, so the cells below them decide.
  const named = typeColumns(header);
  const typed = named.filter((column) => count(column, typeNamed) > 0);
  const types =
    typed.length > 0 ? typed : named.filter((column) => termNamed(header[column]) !== "kind").slice(0, 1);
  const quantities = columnsNamed(header, NAMES.quantity);
  const isSide = (column: number): boolean =>
    2 * count(column, signNamed) > filled(column) || columnsNamed(header, NAMES.side).includes(column);
  const quantity =
    bestOf(
      header,
      quantities.filter((column) => !isSide(column)),
    ) ?? quantities[0];
  const sides = [...columnsNamed(header, NAMES.side), ...named, ...quantities].filter(
    (column) => column !== quantity && !types.includes(column) && isSide(column),
  );

  const strike = bestOf(header, columnsOfField(header, "strike"));
  if (strike !== undefined && statesMoneyness(String(header[strike]))) {
    throw badInput(
      `positions: ${quoted(String(header[strike]))} is relative to the spot, but a position's strike is fixed. Give strikes as prices.`,
    );
  }
  const isTerm = (column: number): boolean => !types.includes(column) && !sides.includes(column);
  const barriers = [...header.keys()].filter((column) => wordsOf(String(header[column])).includes("barrier"));
  return {
    header: at,
    quantity,
    types,
    sides,
    strike,
    times: timeColumns(header),
    multiplier: bestOf(header, columnsNamed(header, NAMES.multiplier)),
    common: columnsNamed(header, NAMES.common),
    terms: [...new Set([...columnsNamed(header, NAMES.terms), ...barriers])].filter(isTerm),
  };
}
