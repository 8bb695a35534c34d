import type { Cell } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { type Field, FIELDS, type SourceColumn } from "./chain.js";

/** Every kind of blank, 0 included, is null. A column with nothing else in it is absent. */
export type Columns = Readonly<Partial<Record<Field, readonly Cell[]>>>;

/** A serial day for each entry of the table, where it has one. Empty for a column that is not read. */
export type Days = readonly (number | undefined)[];

/** The fields that can say when an option expires. */
export const TIME_FIELDS: readonly Field[] = ["maturity", "days", "expiry"];

/** The fields that give an expiry's forward and discount, or from which those are made. */
export const CARRY_FIELDS = ["forward", "discount", "rate", "dividend", "spot"] as const;

export const PRICE_FIELDS: readonly Field[] = ["price", "last", "bid", "ask"];

/** The type of an entry that is a future, and not an option. */
export const FUTURE = "future";

/** What the lines around a table say about it. */
export interface Titles {
  readonly date?: Cell;
  readonly spot?: number;
  /** Every date in the titles and headings, whatever it is the date of, as evidence of the order of day and month. */
  readonly dates?: readonly Cell[];
}

/**
 * What a layout makes of the user's cells: one entry for each option, the cells still as they came.
 * Nothing downstream knows how the table was laid out.
 */
export interface QuoteTable {
  /** The user's row for each entry, counting from 1. */
  readonly rows: readonly number[];
  readonly columns: Columns;
  readonly sources: readonly SourceColumn[];
  readonly titles: Titles;
  /** `cleaned` is the output of QUOTES, which is taken as it stands. */
  readonly kind: "list" | "grid" | "cleaned";
  /** Whether its years or days may be rounded or on another day count, so that expiry dates are preferred. */
  readonly hasVendorMaturities: boolean;
}

/** A longer table is refused before any work is spent on it, so that Excel stays responsive. */
const MOST_QUOTE_ROWS = 200_000;

export function checkRowCount(count: number): void {
  if (count > MOST_QUOTE_ROWS) {
    throw badInput(
      "quotes: the table has over 200,000 rows, which is the limit. Select fewer dates or expiries.",
    );
  }
}

/** The table with these columns added, or in place of its own. */
export function withColumns(table: QuoteTable, columns: Columns): QuoteTable {
  return { ...table, columns: { ...table.columns, ...columns } };
}

/** A column that has the same value in every entry. */
export const throughout = <T>({ rows }: QuoteTable, value: T): T[] => rows.map(() => value);

export function withoutBlankColumns(columns: Columns): Columns {
  return Object.fromEntries(
    Object.entries(columns).filter(([, cells]) => cells?.some((cell) => cell !== null)),
  );
}

/** One set of columns, with each part's entries under those of the part before. */
export function concatenated(
  parts: readonly Pick<QuoteTable, "rows" | "columns">[],
  fields: readonly Field[] = FIELDS,
): Columns {
  const present = fields.filter((field) => parts.some(({ columns }) => columns[field]));
  const cellsOf = (field: Field): Cell[] =>
    parts.flatMap(({ rows, columns }) => columns[field] ?? rows.map(() => null));
  return withoutBlankColumns(Object.fromEntries(present.map((field) => [field, cellsOf(field)])));
}
