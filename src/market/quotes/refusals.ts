/** The errors for a table that leaves no usable quote. Each names the likeliest cause, and its mend. */
import { badInput, show, type TclError } from "../../common/errors.js";
import { extent } from "../../math/statistics.js";
import type { Ledger } from "../ledger.js";
import { type Listing, TYPE_SPELLINGS, UNKNOWN_TYPE } from "./listings.js";
import type { QuoteTable } from "./table.js";

/** Maturities in years seldom start beyond the first of these, or end beyond the second. */
const [LATEST_FIRST_MATURITY, LATEST_LAST_MATURITY] = [3, 10];
/** The characters for the reasons, and for the reasons with the mend, that keep a message within Excel's 255. */
const [REASONS_ROOM, TOTAL_ROOM] = [160, 215];

export function emptyDownload(emptiness: string, consequence: string): TclError {
  return badInput(`quotes: ${emptiness}, and ${consequence}. Download them again.`);
}

export function noUsableRow(mend: string, ledger: Ledger): TclError {
  const reasons = ledger.summary(Math.min(REASONS_ROOM, TOTAL_ROOM - mend.length));
  return badInput(`quotes: no row is usable: ${reasons}. ${mend}.`);
}

/** The mend where the rows themselves were at fault. */
export function rowMend(ledger: Ledger): string {
  return ledger.faultCounts.has(UNKNOWN_TYPE.code) ? TYPE_SPELLINGS : "Correct those rows";
}

/** The mend where the screen dropped rows. Widening it could fit days as years, so that cause is named first. */
export function screenMend({ columns }: QuoteTable, listings: readonly Listing[]): string {
  const [shortest, longest] = extent(listings.map(({ maturity }) => maturity));
  return columns.maturity && (shortest > LATEST_FIRST_MATURITY || longest > LATEST_LAST_MATURITY)
    ? `Maturities of up to ${show(longest, 4)} are read as years: if they are days, name the column days; if years, set maxDays`
    : "Widen the limits, or set screen=off";
}
