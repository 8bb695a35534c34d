/** Vendors' conventions that only the numbers give away. Each is undone, with a note, or refused. */
import { show } from "../../../common/errors.js";
import { numbersIn } from "../../text/numbers.js";
import type { QuoteSettings } from "../chain.js";
import { counted, type Ledger } from "../../ledger.js";
import { byExpiry, type Listing, VOL_OUT_OF_SCALE } from "../listings.js";
import { MID_PRICES } from "../quote-source.js";
import { FEWEST_FIRM_PAIRS, fitParity } from "../forwards/parity.js";
import { extent, medianOfDefined } from "../../../math/statistics.js";
import type { QuoteTable } from "../table.js";
import { withPricesInCurrency } from "./coins.js";
import { decimalVols } from "./units.js";

/** At the money a price moves by about half the change in strike. Vols move by less than this share of that. */
const FLATTEST_PRICE = 0.1;
/** Prices fall towards 0 in a wing, while no vol is this many times smaller than those at the money. */
const DEEPEST_SMILE = 4;
/** How many quotes on each side of the money show whether mids are flat. */
const STRIKES_EACH_SIDE = 3;
/** A number in a title that is more than this factor outside the strikes is not the chain's spot. */
const SPOT_BEYOND_STRIKES = 2;
/** The signs of strikes that are written times 1000, as OptionMetrics writes them. */
const THOUSANDTHS = {
  /** A strike of 0.5. */
  leastStrike: 500,
  /** The typical strike over the level, where it would be 0.4 to 2.5. */
  moneyness: [400, 2500],
  /** The slope of put–call parity, where the discount would be 0.7 to 1.1. */
  slope: [0.0007, 0.0011],
  /** Premiums in coins also give a small slope, but are never as large as this. */
  dearPrice: 2,
};

const isBetween = (value: number, [low, high]: readonly number[]): boolean => value > low && value < high;
const isUsable = ({ fault }: Listing): boolean => !fault;
const levelOf = (listing: Listing, spot?: number): number => listing.forward ?? listing.spot ?? spot ?? NaN;

/** The spot that the titles state, unless the user or a column gives one, or it is nowhere near the strikes. */
export function withTitleSpot(
  { titles: { spot }, columns }: QuoteTable,
  settings: QuoteSettings,
  ledger: Ledger,
): QuoteSettings {
  if (!spot || settings.spot || columns.spot) return settings;
  const [least, greatest] = extent(numbersIn(columns.strike));
  if (spot < least / SPOT_BEYOND_STRIKES || spot > greatest * SPOT_BEYOND_STRIKES) return settings;
  ledger.info("spot-from-title", `The spot is ${show(spot, 8)}, from the lines above the quotes.`);
  return { ...settings, spot };
}

/** A future may have been priced at another moment than the options, so their own parity comes first. */
function withFuturesAsForwards(listings: readonly Listing[], ledger: Ledger): readonly Listing[] {
  if (!listings.some(({ future }) => future)) return listings;
  const expiries = byExpiry(listings);
  const needy = expiries.filter((expiry) => {
    const usable = expiry.filter(isUsable);
    if (!usable[0]?.future || usable.some(({ forward }) => forward)) return false;
    return (fitParity(usable)?.pairs.length ?? 0) < FEWEST_FIRM_PAIRS;
  });
  if (needy.length > 0)
    ledger.info(
      "forwards-from-futures",
      `The futures among the options give the forward of ${counted(needy.length, "expiry", "expiries")}.`,
    );
  return expiries.flatMap((expiry) =>
    needy.includes(expiry) ? expiry.map((listing) => ({ ...listing, forward: listing.future })) : expiry,
  );
}

/** Strikes × 1000 show against the underlying's level, or else in the slope of put–call parity. */
function hasStrikesInThousandths(listings: readonly Listing[], spot?: number): boolean {
  if (!listings.every(({ strike }) => Number.isInteger(strike) && strike >= THOUSANDTHS.leastStrike))
    return false;
  const usable = listings.filter(isUsable);
  const ratio = medianOfDefined(
    usable.map((listing) => listing.strike / levelOf(listing, spot) || undefined),
  );
  if (ratio !== undefined) return isBetween(ratio, THOUSANDTHS.moneyness);
  const slope =
    medianOfDefined(byExpiry(usable).map((expiry) => fitParity(expiry)?.discount || undefined)) ?? 1;
  return isBetween(slope, THOUSANDTHS.slope) && usable.some(({ price = 0 }) => price > THOUSANDTHS.dearPrice);
}

function withStrikesDivided(listings: readonly Listing[], ledger: Ledger): Listing[] {
  ledger.info("strikes-in-thousandths", "Strikes are divided by 1000, to match the prices.");
  ledger.divideStrikes(1000);
  return listings.map((listing) => ({ ...listing, strike: listing.strike / 1000 }));
}

/** Whether an expiry's mids are too flat around the money to be prices; undefined if it has none there. */
function looksLikeSmile(expiry: readonly Listing[], spot?: number): boolean | undefined {
  const level = levelOf(expiry[0], spot);
  const above = expiry.findIndex(({ strike }) => strike >= level);
  if (above < 1 || expiry.length < 3) return undefined;
  const near = expiry.slice(Math.max(0, above - STRIKES_EACH_SIDE), above + STRIKES_EACH_SIDE);
  const mid = ({ price = 0 }: Listing): number => price;
  const [least, greatest] = extent(near.map(mid));
  const reach = near[near.length - 1].strike - near[0].strike;
  return (
    greatest - least < (FLATTEST_PRICE * reach) / 2 && extent(expiry.map(mid))[0] > greatest / DEEPEST_SMILE
  );
}

/** Gatheral's files, among others, give vols under the names Bid and Ask. */
function midsAreVols(listings: readonly Listing[], spot?: number): boolean {
  const mids = listings.filter(({ fault, price, bid = 0, ask = 0 }) => !fault && price === (bid + ask) / 2);
  const verdicts = byExpiry(mids).flatMap((expiry) => looksLikeSmile(expiry, spot) ?? []);
  return verdicts.filter(Boolean).length > verdicts.length / 2;
}

function withBidAndAskAsVols(listings: readonly Listing[], ledger: Ledger): Listing[] {
  ledger.withdraw(MID_PRICES);
  ledger.info(
    "bid-ask-as-vols",
    "Bid and ask are read as vols, being too flat across strikes to be prices. Their mid is used.",
  );
  const vols = decimalVols(
    listings.map(({ fault, price }) => (fault ? null : (price ?? null))),
    ledger,
  );
  return listings.map(({ price = 0, bid, ask, ...listing }, i) => {
    const iv = vols[i];
    if (!iv) return { ...listing, fault: listing.fault ?? VOL_OUT_OF_SCALE };
    return { ...listing, iv, bidIv: bid && (bid * iv) / price, askIv: ask && (ask * iv) / price };
  });
}

export function inOurConventions(
  listings: readonly Listing[],
  settings: QuoteSettings,
  ledger: Ledger,
): readonly Listing[] {
  const spot = settings.spot || undefined;
  let read = withFuturesAsForwards(withPricesInCurrency(listings, spot, ledger), ledger);
  if (hasStrikesInThousandths(read, spot)) read = withStrikesDivided(read, ledger);
  return midsAreVols(read, spot) ? withBidAndAskAsVols(read, ledger) : read;
}
