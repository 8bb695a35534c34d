/** Which of a table's columns the quotes are taken from, and which of its prices no trade stands behind. */
import { type Cell, numberIn } from "../../common/cells.js";
import { show } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { median } from "../../math/statistics.js";
import { counted, type Ledger } from "../ledger.js";
import { needsColumns } from "../needs.js";
import type { Columns, QuoteTable } from "./table.js";

/** The columns from which the quotes are taken. */
export type QuoteSource = "price" | "mid" | "last" | "iv" | "midIv";

/** The code of the note which says that prices are mids. A later stage may find that they are vols. */
export const MID_PRICES = "mid-prices";

export const SOURCE_FIELDS = {
  price: ["price"],
  mid: ["bid", "ask"],
  last: ["last"],
  iv: ["iv"],
  midIv: ["bidIv", "askIv"],
} as const;

/** An option's own price is near its ask, and not typically this many times as much. */
const FAR_ABOVE_ASK = 2;
/** A contract's premium is its price times one multiplier, to within this share for rounding. */
const MULTIPLIER_ROUNDING = 0.01;

function ratiosOf(cells: readonly Cell[] = [], others: readonly Cell[] = []): number[] {
  return others.flatMap((other, i) => (numberIn(cells[i]) ?? NaN) / (numberIn(other) ?? NaN) || []);
}

/** The size of a contract, where "Premium" is what a whole one costs and stands beside the price of one unit. */
function contractMultiplier({ price, last }: Columns): number | undefined {
  const ratios = ratiosOf(price, last);
  const multiplier = median(ratios);
  const scatter = median(ratios.map((ratio) => Math.abs(ratio / multiplier - 1)));
  return multiplier > FAR_ABOVE_ASK && scatter < MULTIPLIER_ROUNDING ? multiplier : undefined;
}

/** Some vendors' "Price" is the underlying's, which shows in its being far above most asks. */
function priceIsUnderlyings({ price, ask }: Columns): boolean {
  return median(ratiosOf(price, ask)) > FAR_ABOVE_ASK;
}

function priceSource(columns: Columns, ledger: Ledger): QuoteSource | undefined {
  const multiplier = contractMultiplier(columns);
  if (multiplier)
    ledger.info(
      "contract-premiums",
      `The premiums are ${show(multiplier, 6)} times the prices, so they are taken to be for whole contracts, and are not used.`,
    );
  else if (columns.price && !priceIsUnderlyings(columns)) return "price";
  return columns.bid && columns.ask ? "mid" : columns.last && "last";
}

/** Vols are preferred where the table has the forwards that they were computed on, and prices otherwise. */
export function chooseSource({ columns, sources }: QuoteTable, ledger: Ledger): QuoteSource {
  const prices = priceSource(columns, ledger);
  const vols = columns.iv ? "iv" : columns.bidIv && columns.askIv && "midIv";
  if (vols && (columns.forward || !prices)) {
    if (prices)
      ledger.info(
        "vols-over-prices",
        "The iv column is used, not the prices, because the table has forwards.",
      );
    if (vols === "midIv") ledger.info("mid-vols", "Vols are the mid of the bid and ask vols.");
    return vols;
  }
  if (!prices) {
    throw needsColumns(
      "quotes: the table has no prices or vols (a column of blanks or zeros counts as absent). Add a column named price, or both bid and ask, or iv.",
    );
  }
  if (vols)
    ledger.info("prices-over-vols", "Prices are used, not the iv column, because the table has no forwards.");
  if (prices === "mid") ledger.info(MID_PRICES, "Prices are the mid of bid and ask.");
  if (prices === "price" && columns.bid && columns.ask)
    ledger.info("price-over-bid-ask", "The price column is used, not bid and ask.");
  if (prices === "last") {
    const header = sources.find(({ field }) => field === "last")?.header ?? "";
    const caution = /last|ltp|close|cls/i.test(header) ? " Trades can be stale." : "";
    ledger.info("last-prices", `Prices come from ${quoted(header)}, as there is no bid and ask.${caution}`);
  }
  return prices;
}

/**
 * Marks the entries with no volume and no open interest. Their settlement price is the exchange's own model's, and
 * their last price is out of date. A mid or a mark follows the market whether or not anyone trades.
 */
export function untradedEntries(
  { columns, sources }: QuoteTable,
  source: QuoteSource,
  ledger: Ledger,
): boolean[] {
  const { last = [], volume, openInterest } = columns;
  const header = sources.find(({ field }) => field === "last")?.header ?? "";
  if (source !== "last" || /mid|mark/i.test(header) || !(volume ?? openInterest)) return [];
  const untraded = last.map((price, i) => price !== null && !volume?.[i] && !openInterest?.[i]);
  if (openInterest) return untraded;
  // Without the open interest, a quiet day cannot be told from a contract that has never traded.
  const count = untraded.filter(Boolean).length;
  if (count > 0)
    ledger.warn(
      "prices-without-volume",
      `there is no volume behind ${counted(count, "price")}, which may be stale or theoretical. Add the open interest, and untraded options are dropped.`,
    );
  return [];
}
