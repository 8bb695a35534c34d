/** The expiries of a table by delta, whose maturities and forwards are needed before it has strikes. */
import { numberIn } from "../../../common/cells.js";
import { discountFactor } from "../../../curves/curves.js";
import type { DeltaMarket } from "../../../engines/closed-form/delta-strikes.js";
import { Ledger } from "../../ledger.js";
import { needsFact } from "../../needs.js";
import type { QuoteSettings } from "../chain.js";
import { type ForwardListing, withForwards } from "../forwards/forwards.js";
import { byExpiry, type Listing, readListings } from "../listings.js";
import { type QuoteTable, throughout } from "../table.js";

/** Any vol serves for a listing that is read only for its time and its rates. */
const STAND_IN_VOL = 0.2;

/**
 * The entries that have a maturity, found by a trial reading with stand-in strikes and vols. The `row` of each is its
 * index in the table. The real reading will make the same notes again, so these go to a ledger of their own.
 */
export function timedEntries(
  table: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger = new Ledger(),
): Listing[] {
  const { maturity, days, expiry, date, forward, discount, rate, dividend, spot } = table.columns;
  const standIns = { strike: throughout(table, 1), iv: throughout(table, STAND_IN_VOL) };
  const columns = { maturity, days, expiry, date, forward, discount, rate, dividend, spot, ...standIns };
  const entries = readListings({ ...table, rows: table.rows.map((_, i) => i), columns }, settings, ledger);
  return ledger.dropFaulty(entries, ({ fault }) => fault);
}

/** A stated foreign rate comes first. Otherwise it is the one that takes the spot to the forward. */
export function deltaMarketOf(entry: ForwardListing, settings: QuoteSettings): DeltaMarket {
  const { maturity, forward, discount, spot, dividend } = entry;
  const stated = dividend ?? (spot && discount !== 1 ? undefined : settings.dividend);
  const implied = spot ? (forward * discount) / spot : 1;
  return { forward, maturity, foreignDiscount: stated ? discountFactor(stated, maturity) : implied };
}

export function deltaExpiries(
  table: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger,
): ForwardListing[][] {
  const { forward = [], spot = [] } = table.columns;
  if (!settings.spot && ![...forward, ...spot].some(numberIn)) {
    throw needsFact(
      "quotes: the table is by delta, so its strikes need forwards. Give the spot, with the rate and the foreign rate as the dividend, or add a forward column.",
    );
  }
  return byExpiry(withForwards(timedEntries(table, settings, ledger), false, settings, ledger));
}
