/** Tells calls from puts where the table does not. */
import type { Quote } from "./chain.js";
import type { ForwardListing } from "./forwards/forwards.js";
import type { Ledger } from "../ledger.js";
import { byExpiry } from "./listings.js";

export interface TypedListing extends ForwardListing {
  readonly type: Quote["type"];
}

export function outOfTheMoneyType({ strike, forward }: Pick<Quote, "strike" | "forward">): Quote["type"] {
  return strike < forward ? "put" : "call";
}

/** Puts gain with the strike and calls lose, so the prices on one side of the forward show which they are. */
function typeByTrend(side: readonly ForwardListing[]): Quote["type"] | undefined {
  let rises = 0;
  for (const expiry of byExpiry(side)) {
    for (let i = 1; i < expiry.length; i++) {
      const [lower, upper] = [expiry[i - 1], expiry[i]];
      if (upper.strike > lower.strike) rises += Math.sign((upper.price ?? 0) - (lower.price ?? 0));
    }
  }
  return rises === 0 ? undefined : rises > 0 ? "put" : "call";
}

/** The type of the strikes below the forward. Failing a trend, prices under a call's intrinsic value are puts'. */
function lowStrikeType(low: readonly ForwardListing[]): Quote["type"] | undefined {
  const cheap = low.filter(
    ({ price = 0, discount, forward, strike }) => price < discount * (forward - strike),
  );
  return typeByTrend(low) ?? (cheap.length > low.length / 2 ? "put" : undefined);
}

export function withTypes(listings: readonly ForwardListing[], ledger: Ledger): TypedListing[] {
  const untyped = listings.filter(({ type }) => !type);
  if (untyped.every(({ price }) => price === undefined)) {
    if (untyped.length > 0)
      ledger.info("untyped-vols", "Vols without a type are taken as puts below the forward and calls above.");
    return listings.map((listing) => ({ ...listing, type: listing.type ?? outOfTheMoneyType(listing) }));
  }
  const isLow = ({ strike, forward }: ForwardListing): boolean => strike < forward;
  const highType = typeByTrend(untyped.filter((listing) => !isLow(listing)));
  const below = lowStrikeType(untyped.filter(isLow)) ?? highType ?? "call";
  const couldBePuts = untyped.every(
    ({ price = 0, discount, forward, strike }) => price > discount * (strike - forward),
  );
  const above = highType ?? (couldBePuts ? below : "call");
  const reading = below === above ? `${below}s` : `${below}s below the forward and ${above}s above`;
  ledger.info("untyped-prices", `There is no type column, so the prices are read as ${reading}.`);
  return listings.map((listing) => ({ ...listing, type: listing.type ?? (isLow(listing) ? below : above) }));
}
