/** The expiries of a table by delta, whose maturities and forwards are needed before it has strikes. */
import { numberIn } from "../../../common/cells.js";
import { discountFactor } from "../../../curves/curves.js";
import type { DeltaMarket } from "../../../engines/closed-form/delta-strikes.js";
import { Ledger } from "../../ledger.js";
import { needsFact } from "../../needs.js";
import type { QuoteSettings } from "../chain.js";
import { type ForwardListing, withForwards } from "../forwards/forwards.js";
import { byExpiry, type Listing, readListings } from "../listings.js";
import type { QuoteTable } from "../table.js";

/** Any vol serves for a listing that is read only for its time and its rates. */
const STAND_IN_VOL = 0.2;

/**
 * The entries that have a maturity, read by the later stages' own rules. The `row` of each is its index in the table.
 * Those stages will make their notes when they run on the finished table, so these go to a ledger of their own.
 */
export function timedEntries(
  table: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger = new Ledger(),
): Listing[] {
  const { maturity, days, expiry, date, forward, discount, rate, dividend, spot } = table.columns;
  const standIns = { strike: table.rows.map(() => 1), iv: table.rows.map(() => STAND_IN_VOL) };
  const columns = { maturity, days, expiry, date, forward, discount, rate, dividend, spot, ...standIns };
  const entries = readListings({ ...table, rows: table.rows.map((_, i) => i), columns }, settings, ledger);
  return ledger.dropFaulty(entries, ({ fault }) => fault);
}

export interface DeltaExpiry {
  /** Indices into the table. */
  readonly entries: readonly number[];
  readonly market: DeltaMarket;
}

/** A stated foreign rate comes first. Otherwise it is the one that takes the spot to the forward. */
function foreignDiscountOf(entry: ForwardListing, settings: QuoteSettings): number {
  const { maturity, forward, discount, spot, dividend } = entry;
  const stated = dividend ?? (spot && discount !== 1 ? undefined : settings.dividend);
  if (stated) return discountFactor(stated, maturity);
  return spot ? (forward * discount) / spot : 1;
}

export function deltaExpiries(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): DeltaExpiry[] {
  const { forward = [], spot = [] } = table.columns;
  if (!settings.spot && ![...forward, ...spot].some(numberIn)) {
    throw needsFact(
      "quotes: the table is by delta, so its strikes need forwards. Give the spot, with the rate and the foreign rate as the dividend, or add a forward column.",
    );
  }
  return byExpiry(withForwards(timedEntries(table, settings, ledger), false, settings, ledger)).map(
    (expiry) => ({
      entries: expiry.map(({ row }) => row),
      market: {
        forward: expiry[0].forward,
        maturity: expiry[0].maturity,
        foreignDiscount: foreignDiscountOf(expiry[0], settings),
      },
    }),
  );
}
