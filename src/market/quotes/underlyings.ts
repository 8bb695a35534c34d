/** Keeps a chain to one underlying. */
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

/** ^SPX, $SPX.X, "SPX Index", SPXW and SPXPM are all SPX. */
function tickerOf(cell: Cell): string {
  const name = String(cell ?? "")
    .normalize("NFKC")
    .toUpperCase()
    .replace(/^[\^$._]|\.X$|( [A-Z]{2})? (INDEX|EQUITY)$/g, "");
  return name.replace(/(?<=^[A-Z]{3})(W|P|Q|PM)$/, "");
}

/** Codes such as SPB.FT name a contract, not its underlying: each has one strike. */
export function namesContracts(names: readonly Cell[], strikes: readonly Cell[] = []): boolean {
  const strikeOf = new Map(names.map((name, i) => [name, strikes[i]]));
  return (
    strikeOf.size > MOST_SINGLE_STRIKE_NAMES && names.every((name, i) => strikeOf.get(name) === strikes[i])
  );
}

function listOf(names: readonly string[]): string {
  const short = names.map((name) => name.slice(0, LETTERS_SHOWN));
  return firstFew(short, NAMES_SHOWN);
}

/** `wanted` is the option `underlying`. With "all", the names are taken as roots of one underlying. */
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
  const listed = distinct(tickers).filter(Boolean).sort();
  if (wanted?.toLowerCase() === "all" || (!wanted && listed.length <= 1)) return { ...table, columns };
  if (!wanted) {
    throw needsFact(
      `quotes: the table has several underlyings (${listOf(listed)}). Choose one with the option underlying=${listed[0].slice(0, LETTERS_SHOWN)}, or underlying=all if they are roots of one.`,
    );
  }
  const ticker = tickerOf(wanted.trim());
  if (!listed.includes(ticker)) {
    throw needsFact(`underlying: the table has no ${quoted(wanted)}. Choose from ${listOf(listed)}.`);
  }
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
