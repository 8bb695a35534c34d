/** Finds the header of a table of positions, and what each column holds. */
import { cachedByValue } from "../../common/cache.js";
import { type Cell, isBlankOrZero, numberIn, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { PRODUCTS } from "../../instruments/instrument.js";
import { columnName, statesMoneyness } from "../quotes/layout/column-names.js";
import { termNamed } from "../terms/contract.js";
import { timeUnitIn, type Unit, wordsOf } from "../text/stated-units.js";
import { plainSpelling, spellingsIn } from "../vocabulary/spelling.js";
import { isAccountType, isPlaceholder, saysPlain, signNamed, typeNamed } from "./words.js";

export type Row = readonly Cell[];

export const cellAt = (row: Row, column: number | undefined): Cell =>
  column === undefined ? null : (row[column] ?? null);

export const filledIn = (row: Row, columns: readonly (number | undefined)[]): Cell[] =>
  columns.map((column) => cellAt(row, column)).filter((cell) => !isBlankOrZero(cell) && !isPlaceholder(cell));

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
  /** A "Type" that holds Cash or Margin, and perhaps Short. */
  readonly accounts: readonly number[];
  /** Every other column that is named as a type or a class of asset, whatever it holds. */
  readonly classes: readonly number[];
  /** The columns that may hold a symbol or a description. */
  readonly names: readonly number[];
  /** Those of them that are named for a ticker, best first. */
  readonly tickers: readonly number[];
  /** And those that may hold a ticker among other things. */
  readonly instruments: readonly number[];
  readonly currency?: number;
  /** The columns that make a row a position. */
  readonly essential: readonly number[];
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
    "instrument, instrument type, security type, sec type, asset type, asset class, asset category, option, payoff",
  ),
  ticker: spellingsIn("symbol cusip, symbol isin, ticker symbol, stock symbol"),
  instrument: spellingsIn("instrument, financial instrument, financial instrument description, security"),
  description: spellingsIn("name, security description, investment name"),
  currency: spellingsIn("currency, ccy, currency primary"),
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

const tickerColumns = (header: Row): number[] => [
  ...columnsOfField(header, "underlying"),
  ...columnsNamed(header, NAMES.ticker),
  ...columnsOfField(header, "root"),
];

const symbolColumns = (header: Row): number[] => [
  ...tickerColumns(header),
  ...columnsOfField(header, "symbol"),
  ...columnsNamed(header, NAMES.instrument),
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
  "Give a header with quantity and symbol, or with quantity, type, strike and maturity (or expiry), and a position on each row below.";

export const repeats = (header: Row, row: Row): boolean =>
  header.every((cell, i) => spellingOf(cell) === spellingOf(cellAt(row, i)));

/** A statement may stack several tables. Under one header, the others' rows would be lost or misread. */
function headerIn(rows: Rows): number {
  const isQuantity = cachedByValue(Infinity, (text: string) => NAMES.quantity.includes(spellingOf(text)));
  const quantities = rows.map((row) =>
    [...row.keys()].filter((column) => typeof row[column] === "string" && isQuantity(row[column])),
  );
  const withQuantity = [...rows.keys()].filter((i) => quantities[i].length > 0);
  const typed = withQuantity.filter(
    (i) => typeColumns(rows[i]).length > 0 || rows[i].map(termNamed).includes("product"),
  );
  const headers = withQuantity.filter((i) => typed.includes(i) || symbolColumns(rows[i]).length > 0);
  const at = typed[0] ?? headers[0];
  if (at === undefined) {
    const lacking = withQuantity.length > 0 ? "type or symbol" : "quantity";
    throw badInput(`positions: no header names a ${lacking} column. ${NEEDS}`);
  }
  const isTable = (i: number): boolean =>
    !rows[i].some(numberIn) &&
    filledIn(rows[i + 1] ?? [], quantities[i]).some((cell) => /\d/.test(String(cell)));
  const namesSymbols = (row: Row): boolean => row.includes("Symbol") && !row.some(numberIn);
  const other = rows.findIndex(
    (row, i) =>
      ((headers.includes(i) && isTable(i)) || (i > at && namesSymbols(row))) && !repeats(rows[at], row),
  );
  if (other >= 0)
    throw badInput(
      `positions: rows ${Math.min(at, other) + 1} and ${Math.max(at, other) + 1} start tables with different columns. Give only the table of positions, under one header.`,
    );
  return at;
}

export function positionColumnsIn(rows: Rows): PositionColumns {
  const at = headerIn(rows);
  const header = rows[at];
  const body = rows.slice(at + 1).filter((row) => !repeats(header, row));
  const count = (column: number, reads: (cell: Cell) => unknown): number =>
    body.filter((row) => reads(row[column] ?? null) !== undefined).length;
  const filled = (column: number): number =>
    count(column, (cell) => (isBlankOrZero(cell) ? undefined : cell));

  // "Side", "kind" and "position" each mean several things, so the cells below them decide.
  const holdsAccountTypes = (column: number): boolean => {
    const cells = body.flatMap((row) => filledIn(row, [column]));
    return cells.some(isAccountType) && !cells.some((cell) => typeNamed(cell) ?? saysPlain(cell));
  };
  const instruments = columnsNamed(header, NAMES.instrument);
  const symbols = symbolColumns(header);
  const accounts = typeColumns(header).filter(
    (column) => symbols.length > 0 && !instruments.includes(column) && holdsAccountTypes(column),
  );
  const named = typeColumns(header).filter((column) => !accounts.includes(column));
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
  const times = timeColumns(header);
  // A column named "Underlying" may hold its price.
  const holdsPrices = (column: number): boolean =>
    spellingOf(header[column]) === "underlying" &&
    2 * count(column, (cell) => numberIn(cell) || undefined) > filled(column);
  return {
    header: at,
    quantity,
    types,
    accounts,
    classes: named,
    names: [...new Set([...symbols, ...columnsNamed(header, NAMES.description)])],
    tickers: tickerColumns(header).filter((column) => !holdsPrices(column)),
    instruments,
    currency: columnsNamed(header, NAMES.currency)[0],
    essential: [
      quantity,
      ...types,
      ...times.map(({ index }) => index),
      ...tickerColumns(header),
      ...instruments,
    ].concat(strike ?? []),
    sides,
    strike,
    times,
    multiplier: bestOf(header, columnsNamed(header, NAMES.multiplier)),
    common: columnsNamed(header, NAMES.common),
    terms: [...new Set([...columnsNamed(header, NAMES.terms), ...barriers])].filter(isTerm),
  };
}
