/** Turns an American quote into the European one that has the same Black–Scholes vol. */
import { europeanPrice } from "../../../engines/closed-form/american/black-scholes.js";
import { type Fault, fault } from "../../ledger.js";
import type { TypedListing } from "../option-types.js";
import { optionOn, premiumInPrice } from "./premium.js";

/** The bid and ask shrink in the same proportion as the price, so that a mid stays a mid and a bid stays positive. */
export function europeanEquivalent(listing: TypedListing): TypedListing | Fault {
  const { maturity, forward, discount, deliverable, type, strike, price, bid, ask } = listing;
  if (deliverable === undefined || price === undefined) return listing;
  const option = optionOn({ maturity, forward, discount, deliverable }, type, strike);
  // A price that breaks the European bounds too is left for valuation to count as an arbitrage.
  if (price <= europeanPrice(option, 0) || price >= discount * (type === "call" ? forward : strike))
    return listing;
  const share = 1 - premiumInPrice(option, price) / price;
  if (!(share > 0))
    return fault("no-american-vol", "no vol gives this American price, as at the value of exercise");
  return { ...listing, price: share * price, bid: bid && share * bid, ask: ask && share * ask };
}
