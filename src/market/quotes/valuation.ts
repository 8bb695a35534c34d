/** Completes each quote by Black's formula: the vol from the price, or the price from the vol. */
import { blackTimeValue, impliedTotalVol, timeValueCeiling } from "../../engines/closed-form/black.js";
import type { Quote } from "./chain.js";
import { type Fault, fault } from "../ledger.js";
import type { TypedListing } from "./option-types.js";

/** A time value under this share of the intrinsic value is only rounding. */
const ROUNDING = 1e-12;
/** A price that QUOTES wrote is kept exactly if it is within this share of its vol's. If not, the vol was edited. */
const ROUND_TRIP = 1e-8;

/** The quote, or the reason that there is none. */
export function valued(listing: TypedListing): Quote | Fault {
  const { row, date, maturity, strike, type, forward, discount, spot, bidIv, askIv, statedPrice, weight } =
    listing;
  const k = Math.log(strike / forward);
  const intrinsic = Math.max(0, type === "call" ? forward - strike : strike - forward);
  const priceAt = (vol: number): number =>
    discount * (intrinsic + forward * blackTimeValue(k, vol * Math.sqrt(maturity)));
  const [bid, ask] = bidIv && askIv ? [priceAt(bidIv), priceAt(askIv)] : [listing.bid, listing.ask];
  let { price = NaN, iv } = listing;
  if (iv === undefined) {
    const timeValue = price / discount - intrinsic;
    if (timeValue <= ROUNDING * intrinsic)
      return fault("below-intrinsic", "arbitrage: price not above intrinsic value");
    if (timeValue / forward >= timeValueCeiling(k)) {
      return fault(
        "above-upper-bound",
        `arbitrage: price not below the discounted ${type === "call" ? "forward" : "strike"}`,
      );
    }
    iv = impliedTotalVol(k, timeValue / forward) / Math.sqrt(maturity);
  } else {
    price = priceAt(iv);
    if (statedPrice && Math.abs(statedPrice - price) < ROUND_TRIP * price) price = statedPrice;
  }
  if (!(iv > 0 && Number.isFinite(k + iv + price)))
    return fault("too-extreme", "numbers too extreme to value");
  return { row, date, maturity, strike, type, forward, discount, spot, bid, ask, price, iv, weight };
}
