import type { Rows } from "../../common/cells.js";
import type { Note } from "../../common/notes.js";
import type { CashDividend, Curves } from "../../curves/curves.js";

export type OptionType = "call" | "put";

/** What a column can be read as. `last` is a mid, settlement or trade, used where there is no bid and ask. */
export const FIELDS = [
  "maturity",
  "days",
  "expiry",
  "date",
  "lastTrade",
  "strike",
  "type",
  "price",
  "last",
  "bid",
  "ask",
  "iv",
  "bidIv",
  "askIv",
  "forward",
  "discount",
  "rate",
  "dividend",
  "spot",
  "weight",
  "symbol",
  "underlying",
  "root",
  "style",
  "amSettled",
  "volume",
  "openInterest",
  "delta",
] as const;

export type Field = (typeof FIELDS)[number];

/** A column of the user's table, and what it was read as. */
export interface SourceColumn {
  /** Counting from 1. */
  readonly position: number;
  readonly header: string;
  /** Absent for a column that was not read. */
  readonly field?: Field;
  /** Where calls and puts have columns of their own. */
  readonly side?: OptionType;
}

/** One usable option quote. Prices are present values in the quotes' currency. */
export interface Quote {
  /** The row of the user's table that it came from, counting from 1. */
  readonly row: number;
  /** The quote date as an Excel serial day, where one is known. */
  readonly date?: number;
  readonly maturity: number;
  readonly strike: number;
  readonly type: OptionType;
  readonly forward: number;
  readonly discount: number;
  /** The underlying's level on the quote date, where one is known. */
  readonly spot?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly price: number;
  readonly iv: number;
  readonly weight: number;
}

/** The header that QUOTES writes, by which the reader knows a table that is clean already. */
export const CLEANED_COLUMNS = "maturity strike type forward discount bid ask price iv weight date".split(
  " ",
) as (keyof Quote)[];

export interface DroppedQuote {
  readonly row: number;
  readonly maturity?: number;
  readonly strike?: number;
  readonly type?: OptionType;
  readonly reason: string;
}

/** An expiry's terms, with one of the table's rows that has them. */
export type ExpiryTerms = Pick<Quote, "row" | "date" | "maturity" | "forward" | "discount" | "spot">;

/** What a table says of one quote date's market, whichever of its quotes are kept. */
export interface QuotedMarket {
  readonly date?: number;
  /** Every expiry that has a forward, in order. */
  readonly expiries: readonly ExpiryTerms[];
  readonly cashDividends: readonly CashDividend[];
}

/** A table of quotes, read and cleaned. */
export interface Chain {
  /** Sorted by date, maturity, strike and type, so that no result depends on the order of the table's rows. */
  readonly quotes: readonly Quote[];
  readonly dropped: readonly DroppedQuote[];
  /** A sample of the sound quotes that the standard screen left out, on which a fit can be checked. */
  readonly screenedOut?: readonly Quote[];
  /** One for each quote date. */
  readonly markets?: readonly QuotedMarket[];
  /** Whatever was assumed or deserves a warning, one sentence each. */
  readonly notes: readonly Note[];
  readonly columns: readonly SourceColumn[];
  /** Why no fit to these quotes should be trusted, in a few words. */
  readonly doubt?: string;
}

export const STYLES = ["american", "european"] as const;
export const DELTA_CONVENTIONS = ["spot", "forward", "adjusted spot", "adjusted forward"] as const;
export const ATM_CONVENTIONS = ["neutral", "forward"] as const;
export const BUTTERFLY_CONVENTIONS = ["smile", "market"] as const;

/** What the user said about the quotes, beside the table itself. */
export interface QuoteSettings {
  readonly spot?: number;
  readonly rate?: number;
  readonly dividend?: number;
  /** Two columns: ex-dates (or years) and the cash that one share pays. */
  readonly cashDividends?: Rows;
  /** Gives every quote its spot, forward and discount, whatever the table and its prices say. */
  readonly market?: Curves;
  /** "wide" keeps every out-of-the-money quote from tomorrow's expiry on. Left out, a listed chain is screened. */
  readonly screen?: boolean | "wide";
  /** Makes that the wide screen, as it is for a -SMILE model. */
  readonly isWideByDefault?: boolean;
  readonly minDays?: number;
  readonly maxDays?: number;
  readonly minMoneyness?: number;
  readonly maxMoneyness?: number;
  /** The quote date as the user gave it: a serial day, or text that `dateOrder` may have to settle. */
  readonly date?: number | string;
  readonly dateOrder?: "dmy" | "mdy";
  /** The expiry of a table that states none, given like `date`. */
  readonly expiry?: number | string;
  /** Which of several underlyings to keep, or "all" where they are roots of one. */
  readonly underlying?: string;
  /** The exercise style, where the reader cannot tell it or has it wrong. */
  readonly style?: (typeof STYLES)[number];
  /** The convention of quotes by delta. "adjusted" means premium-adjusted. */
  readonly delta?: (typeof DELTA_CONVENTIONS)[number];
  /** Where an FX quote's at-the-money strike is: at the delta-neutral straddle, or at the forward. */
  readonly atm?: (typeof ATM_CONVENTIONS)[number];
  /** Whether an FX butterfly is the smile's own, or the market's strangle at one vol. */
  readonly butterfly?: (typeof BUTTERFLY_CONVENTIONS)[number];
  /** The day of an expiry that is given only as a month, such as "third friday". */
  readonly monthly?: string;
  /** Corrections, by column position counting from 1. */
  readonly columns?: Readonly<Record<number, Field | "ignore">>;
}
