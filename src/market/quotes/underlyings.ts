/** Keeps a chain or a book to one underlying, and tells what is known of one by its root. */
import { type Cell, numberIn } from "../../common/cells.js";
import { quoted } from "../../common/names.js";
import { fault, type Ledger } from "../ledger.js";
import { distinct, firstFew } from "../lists.js";
import { needsFact } from "../needs.js";
import type { Columns, QuoteTable } from "./table.js";

/** A few underlyings may have one strike each by chance. More names than this are contracts. */
const MOST_SINGLE_STRIKE_NAMES = 3;
/** How much of the list of names fits in an error. */
const [NAMES_SHOWN, LETTERS_SHOWN] = [4, 16];

/** Index roots, with the letters that mark weekly and evening-settled series. */
const US_INDICES = /^(spx|xsp|ndx|xnd|rut|mrut|djx|xeo|vix|mxea|mxef)(w|p|q|pm)?$/i;
const FOREIGN_INDICES = /^(o?dax|oesx|sx5e|o?smi|ukx|nky|hsi|xjo|(bank|fin)?nifty)(w|p|q|pm)?$/i;
/** The one American index, and the funds that track the main indices. */
const AMERICAN_ROOTS = /^(oex|spy|qqq|iwm|dia)$/i;

export const isForeignIndex = (root: string): boolean => FOREIGN_INDICES.test(root);

/** The exercise style of a well-known root's options. */
export function styleOfRoot(root: string): "american" | "european" | undefined {
  if (US_INDICES.test(root) || isForeignIndex(root)) return "european";
  return AMERICAN_ROOTS.test(root) ? "american" : undefined;
}

/** ^SPX, $SPX.X and "SPX Index" are all SPX. */
export function plainTicker(cell: Cell): string {
  return String(cell ?? "")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/^[\^$._]|\.X$|( [A-Z]{2})? (INDEX|EQUITY)$/g, "");
}

/** So are SPXW and SPXPM. */
export const tickerOf = (cell: Cell): string => plainTicker(cell).replace(/(?<=^[A-Z]{3})(W|P|Q|PM)$/, "");

/** Codes such as SPB.FT name a contract, not its underlying: each has one strike. */
export function namesContracts(names: readonly Cell[], strikes: readonly Cell[] = []): boolean {
  const strikeOf = new Map(names.map((name, i) => [name, strikes[i]]));
  return (
    strikeOf.size > MOST_SINGLE_STRIKE_NAMES && names.every((name, i) => strikeOf.get(name) === strikes[i])
  );
}

function listOf(names: readonly string[]): string {
  const short = names.map((name) => name.slice(0, LETTERS_SHOWN));
  // Short names leave room for more.
  const width = short.reduce((most, name) => Math.max(most, name.length), 0) + ", ".length;
  return firstFew(short, Math.floor((NAMES_SHOWN * (LETTERS_SHOWN + ", ".length)) / width));
}

/**
 * The one of the `listed` tickers to keep, or undefined to keep all. `wanted` is the option `underlying`. With "all", the
 * names are taken as roots of one underlying.
 */
export function chosenUnderlying(
  argument: string,
  listed: readonly string[],
  wanted: string | undefined,
  tickerNamed: (name: string) => string = tickerOf,
): string | undefined {
  if (wanted?.toLowerCase() === "all" || (!wanted && listed.length <= 1)) return undefined;
  if (!wanted) {
    throw needsFact(
      `${argument}: the table has several underlyings (${listOf(listed)}). Choose one with the option underlying=${listed[0].slice(0, LETTERS_SHOWN)}, or underlying=all if they are roots of one.`,
    );
  }
  const ticker = tickerNamed(wanted.trim());
  if (listed.includes(ticker)) return ticker;
  throw needsFact(`underlying: the table has no ${quoted(wanted)}. Choose from ${listOf(listed)}.`);
}

export function ofOneUnderlying(table: QuoteTable, wanted: string | undefined, ledger: Ledger): QuoteTable {
  const { underlying, root, strike } = table.columns;
  const names = underlying && !namesContracts(underlying, strike) ? underlying : root;
  if (!names) {
    if (wanted)
      ledger.info(
        "unused-underlying-option",
        "The underlying option is not used: the table names no underlying.",
      );
    return table;
  }
  const columns: Columns = { ...table.columns, root: root ?? names };
  const tickers = names.map(tickerOf);
  const ticker = chosenUnderlying("quotes", distinct(tickers).filter(Boolean).sort(), wanted);
  if (!ticker) return { ...table, columns };
  const isKept = (_: unknown, i: number): boolean => tickers[i] === ticker;
  table.rows.forEach((row, i) => {
    if (!isKept(row, i))
      ledger.drop({ row, strike: numberIn(strike?.[i]) }, fault("another-underlying", "another underlying"));
  });
  return {
    ...table,
    rows: table.rows.filter(isKept),
    columns: Object.fromEntries(
      Object.entries(columns).map(([field, cells]) => [field, cells.filter(isKept)]),
    ),
  };
}
