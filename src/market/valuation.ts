/** Completes each quote by Black's formula: the vol from the price, or the price from the vol. */
import { blackTimeValue, impliedTotalVol, timeValueCeiling } from "../pricing/black.js";
import type { Quote } from "./chain.js";
import type { Ledger } from "./ledger.js";
import type { TypedListing } from "./option-types.js";

/** A time value under this share of the intrinsic value is only rounding. */
const ROUNDING = 1e-12;

/** The quote, or the reason that there is none. */
function value(listing: TypedListing): Quote | string {
  const { row, date, maturity, strike, type, forward, discount, spot, bid, ask, weight } = listing;
  const k = Math.log(strike / forward);
  const intrinsic = Math.max(0, type === "call" ? forward - strike : strike - forward);
  let { price = NaN, iv } = listing;
  if (iv === undefined) {
    const timeValue = price / discount - intrinsic;
    if (timeValue <= ROUNDING * intrinsic) return "arbitrage: price not above intrinsic value";
    if (timeValue / forward >= timeValueCeiling(k)) {
      return `arbitrage: price not below the discounted ${type === "call" ? "forward" : "strike"}`;
    }
    iv = impliedTotalVol(k, timeValue / forward) / Math.sqrt(maturity);
  } else {
    price = discount * (intrinsic + forward * blackTimeValue(k, iv * Math.sqrt(maturity)));
  }
  if (!(iv > 0 && Number.isFinite(k + iv + price))) return "numbers too extreme to value";
  return { row, date, maturity, strike, type, forward, discount, spot, bid, ask, price, iv, weight };
}

export function valued(listings: readonly TypedListing[], ledger: Ledger): Quote[] {
  const quotes: Quote[] = [];
  for (const listing of listings) {
    const quote = value(listing);
    if (typeof quote === "string") ledger.drop(listing, quote);
    else quotes.push(quote);
  }
  return quotes;
}
