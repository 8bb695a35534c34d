/** Turns American quotes into the European ones that have the same Black–Scholes vols. */
import { europeanPrice } from "../../../engines/closed-form/american/black-scholes.js";
import { fault, type Ledger } from "../../ledger.js";
import type { TypedListing } from "../option-types.js";
import { optionOn, premiumInPrice } from "./premium.js";

const NO_AMERICAN_VOL = fault(
  "no-american-vol",
  "no vol gives this American price, as at the value of exercise",
);

/** The bid and ask shrink in the same proportion as the price, so that a mid stays a mid and a bid stays positive. */
export function europeanEquivalents(listings: readonly TypedListing[], ledger: Ledger): TypedListing[] {
  return listings.flatMap((listing) => {
    const { maturity, forward, discount, deliverable, type, strike, price, bid, ask } = listing;
    if (deliverable === undefined || price === undefined) return listing;
    const option = optionOn({ maturity, forward, discount, deliverable }, type, strike);
    // A price that breaks the European bounds too is left for valuation to count as an arbitrage.
    if (price <= europeanPrice(option, 0) || price >= discount * (type === "call" ? forward : strike))
      return listing;
    const share = 1 - premiumInPrice(option, price) / price;
    if (share > 0)
      return { ...listing, price: share * price, bid: bid && share * bid, ask: ask && share * ask };
    ledger.drop(listing, NO_AMERICAN_VOL);
    return [];
  });
}
