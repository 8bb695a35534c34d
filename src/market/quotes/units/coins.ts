/** Premiums in coins, as Deribit quotes them, on strikes in currency. */
import { extent, median, medianOfDefined } from "../../../math/statistics.js";
import { fault, type Ledger } from "../../ledger.js";
import { needsColumns } from "../../needs.js";
import { fitParity } from "../forwards/parity.js";
import { byExpiry, type Listing } from "../listings.js";

const COINS = /^(btc|eth)$/;
/** A premium in coins is about one at most, so the typical strike is over this many times the dearest. */
const STRIKE_OVER_COIN_PRICE = 100;
const NO_LEVEL = fault("no-underlying-price", "no underlying price");

function areInCoins(listings: readonly Listing[]): boolean {
  const prices = listings.flatMap(({ price }) => price || []);
  return (
    prices.length > 0 &&
    listings.every(({ root }) => COINS.test(root ?? "")) &&
    median(prices) <= 1 &&
    extent(prices)[1] <= median(listings.map(({ strike }) => strike)) / STRIKE_OVER_COIN_PRICE
  );
}

/** In coins, put–call parity is call − put = 1 − strike / forward, which needs neither a spot nor a rate. */
function forwardFromParity(expiry: readonly Listing[]): number | undefined {
  const usable = expiry.filter(({ fault }) => !fault);
  const pairs = usable.length > 0 ? (fitParity(usable)?.pairs ?? []) : [];
  const forward = median(pairs.map(({ strike, callLessPut }) => strike / (1 - callLessPut)));
  return forward > 0 && forward < Infinity ? forward : undefined;
}

function inCurrency(listing: Listing, coinPrice: number): Listing {
  const [price, bid, ask] = [listing.price, listing.bid, listing.ask].map(
    (coins) => coins && coins * coinPrice,
  );
  return { ...listing, price, bid, ask };
}

/** A coin earns nothing, so the discount is the spot over the forward. Without a spot, prices stay undiscounted. */
function expiryInCurrency(expiry: readonly Listing[], spot: number | undefined, ledger: Ledger): Listing[] {
  const ownLevel = (listing: Listing): number | undefined => listing.forward ?? listing.spot;
  const { future } = expiry[0];
  const usualLevel = medianOfDefined(expiry.map(ownLevel));
  const note = (text: string): void =>
    ledger.info("prices-in-coins", `Prices in coins are multiplied by ${text}.`);
  if (usualLevel) {
    note("the underlying price on their row");
    return expiry.map((listing) => inCurrency(listing, ownLevel(listing) ?? usualLevel));
  }
  const forward = future ?? forwardFromParity(expiry);
  const level = spot ?? forward;
  if (!level) return expiry.map((listing) => ({ ...listing, fault: listing.fault ?? NO_LEVEL }));
  const origin = future ? "the futures among the options" : "put–call parity in coins";
  note(
    spot ? `the spot${forward ? `, and forwards come from ${origin}` : ""}` : `the forward, from ${origin}`,
  );
  return expiry.map((listing) => ({
    ...inCurrency(listing, level),
    forward,
    discount: forward && level / forward,
  }));
}

export function withPricesInCurrency(
  listings: readonly Listing[],
  spot: number | undefined,
  ledger: Ledger,
): readonly Listing[] {
  if (!areInCoins(listings)) return listings;
  const converted = byExpiry(listings).flatMap((expiry) => expiryInCurrency(expiry, spot, ledger));
  if (converted.every(({ fault }) => fault) && converted.some(({ fault }) => fault === NO_LEVEL)) {
    throw needsColumns(
      "quotes: the prices are in coins and the strikes are not. Give the spot, or add a forward (or underlying_price) column.",
    );
  }
  return converted;
}
