/** Gives each listing its forward and discount: from the table, else put–call parity, else spot and yields. */
import { runsOf } from "../../../common/groups.js";
import { type Curves, discountFactor, FlatCurves, zeroRate } from "../../../curves/curves.js";
import { needsFact } from "../../needs.js";
import type { QuoteSettings } from "../chain.js";
import { spotFinder } from "../exercise/american-market.js";
import { americanParity, centralSample } from "../exercise/american-parity.js";
import type { Deliverable } from "../exercise/premium.js";
import type { MarketFinder } from "../exercise/style.js";
import { fault, type Ledger } from "../../ledger.js";
import { byExpiry, type Listing } from "../listings.js";
import { FEWEST_FIRM_PAIRS, fitParity, type ParityFit, parityForward } from "./parity.js";
import { type Candidate, parityRate, rateCurve } from "./rate-curve.js";
import { describeSources, type Source, type Sourced } from "./sources.js";
import { medianOfDefined } from "../../../math/statistics.js";

export interface ForwardListing extends Listing {
  readonly forward: number;
  readonly discount: number;
  /** Set only for an American option. */
  readonly deliverable?: Deliverable;
}

/** One expiry on one date. A number that only some of its rows give stands for the others too. */
interface Expiry extends Pick<Listing, "maturity" | "forward" | "discount" | "rate" | "dividend" | "spot"> {
  readonly listings: readonly Listing[];
  readonly parity?: ParityFit;
}

/** The numbers that were settled for an expiry. */
interface Terms {
  readonly expiry: Expiry;
  readonly spot?: number;
  readonly dividend: number;
  readonly discount: Sourced;
  readonly forward?: Sourced;
  readonly deliverable?: Deliverable;
}

/** An American chain's rate is not used where its standard error is over this, which is as large as rates are. */
const USELESS_RATE = 0.05;
/** An error in the rate over this moves the vols of a year by tenths of a point, so the user is asked for it. */
const LOOSE_RATE = 0.01;

function forwardFromCarry(spot: number, dividend: number, maturity: number, discount: number): number {
  return new FlatCurves(spot, zeroRate(discount, maturity), dividend).forward(maturity);
}

function expiryOf(listings: readonly Listing[]): Expiry {
  const [forward, discount, rate, dividend, spot] = (
    ["forward", "discount", "rate", "dividend", "spot"] as const
  ).map((field) => medianOfDefined(listings.map((listing) => listing[field])));
  const { maturity } = listings[0];
  return { listings, maturity, forward, discount, rate, dividend, spot, parity: fitParity(listings) };
}

/** The discount column, or else the rate column, or else the first of the candidates that is known. */
function discountOf(expiry: Expiry, candidates: readonly Candidate[]): Sourced {
  if (expiry.discount) return { value: expiry.discount, source: "discountColumn" };
  const [rate = 0, source] = [[expiry.rate, "rateColumn"] as const, ...candidates].find(
    ([known]) => known !== undefined,
  ) ?? [0, "noRate"];
  return { value: discountFactor(rate, expiry.maturity), source };
}

function marketForward({ forward, parity }: Expiry, discount: number): Sourced | undefined {
  if (forward) return { value: forward, source: "forwardColumn" };
  const value = parity && parityForward(parity, discount);
  return value
    ? { value, source: parity.pairs.length < FEWEST_FIRM_PAIRS ? "thinParity" : "parity" }
    : undefined;
}

/** What the table and its prices say of an expiry, before the spot and yields fill the gaps. */
type MarketTerms = Pick<Terms, "discount" | "forward" | "deliverable">;

function europeanTerms(expiries: readonly Expiry[], settings: QuoteSettings): MarketTerms[] {
  const curve = rateCurve(expiries);
  return expiries.map((expiry, i) => {
    const discount = discountOf(expiry, [
      curve[i],
      [settings.rate || undefined, "rateArgument"],
      [parityRate(expiry, Infinity), "noisyParity"],
    ]);
    return { discount, forward: marketForward(expiry, discount.value) };
  });
}

/** American prices fix the rate only loosely, so a rate that is given comes before theirs. */
function americanTerms(
  expiries: readonly Expiry[],
  marketOf: MarketFinder,
  settings: QuoteSettings,
  ledger: Ledger,
): MarketTerms[] {
  const listings = expiries.flatMap((expiry) => expiry.listings);
  const { rate, rateError, isOnFutures } = marketOf(listings);
  const spot = spotFinder(listings, settings);
  const terms = expiries.map((expiry): MarketTerms => {
    const discount = discountOf(expiry, [
      [settings.rate || undefined, "rateArgument"],
      [rateError < USELESS_RATE ? rate : undefined, "americanParity"],
    ]);
    const deliverable =
      (isOnFutures ? undefined : spot.at(zeroRate(discount.value, expiry.maturity))) ?? "future";
    const forward = marketForward(expiry, discount.value);
    const sample = forward && forward.source !== "forwardColumn" && centralSample(expiry.listings);
    if (!sample) return { discount, deliverable, forward };
    const value = americanParity(sample, discount.value, deliverable).forward;
    return { discount, deliverable, forward: value ? { value, source: "americanParity" } : undefined };
  });

  const hasRateFrom = (source: Source): boolean => terms.some(({ discount }) => discount.source === source);
  if (hasRateFrom("noRate")) {
    ledger.warn(
      "american-rate-unknown",
      "early exercise depends on the rate, which these prices do not fix, so 0 is used. Give the rate.",
    );
  } else if (hasRateFrom("americanParity") && rateError > LOOSE_RATE) {
    ledger.warn("american-rate-noisy", "these American prices fix the rate only loosely. Give the rate.");
  }
  if (isOnFutures) {
    ledger.info("american-on-futures", "Early exercise is valued as for options on futures.");
  } else if (!spot.isGiven) {
    ledger.info(
      "american-without-spot",
      "Early exercise depends on the spot. None is given, so it is inferred from the forwards.",
    );
  }
  return terms;
}

/** The terms of the expiries of one quote date. */
function termsOf(
  expiries: readonly Expiry[],
  market: readonly MarketTerms[],
  isListed: boolean,
  settings: QuoteSettings,
): Terms[] {
  const spotOfDate = medianOfDefined(expiries.map((expiry) => expiry.spot)) ?? (settings.spot || undefined);
  const terms = expiries.map((expiry, i): Terms => ({
    expiry,
    spot: expiry.spot ?? spotOfDate,
    dividend: expiry.dividend ?? settings.dividend ?? 0,
    ...market[i],
  }));
  // Where a listed chain gives some forwards itself, the others are made from the spot only if a rate or dividend
  // is known. Assuming 0 for both would put them out of line with the rest, and bend the surface.
  const needsYields = isListed && terms.some(({ forward }) => forward);
  return terms.map((term) => {
    const { expiry, spot, dividend, discount, forward } = term;
    if (forward || !spot || (needsYields && !(dividend || expiry.rate || settings.rate))) return term;
    const value = forwardFromCarry(spot, dividend, expiry.maturity, discount.value);
    return { ...term, forward: { value, source: "carry" } };
  });
}

function noteSources(terms: readonly Terms[], settings: QuoteSettings, ledger: Ledger): void {
  ledger.info(
    "forward-sources",
    `Forwards come from ${describeSources(terms.flatMap(({ forward }) => forward ?? []))}.`,
  );
  ledger.info(
    "discount-sources",
    `Discounts come from ${describeSources(terms.map(({ discount }) => discount))}.`,
  );
  const onSpotArgument = terms.filter(
    ({ spot, expiry, forward }) => forward?.source === "carry" && !expiry.spot && spot === settings.spot,
  );
  if (new Set(onSpotArgument.map(({ expiry }) => expiry.listings[0].date)).size > 1) {
    ledger.warn(
      "one-spot-for-many-dates",
      "one spot is used for several quote dates. Add a spot or forward column.",
    );
  }
  const used = {
    spot: terms.some(({ spot }) => spot === settings.spot),
    rate: terms.some(({ discount }) => discount.source === "rateArgument"),
    dividend: terms.some(({ expiry, forward }) => forward?.source === "carry" && !expiry.dividend),
  };
  // The note speaks only of the quotes, since FIT and ESTIMATE also measure a history's returns against the rate.
  for (const name of ["spot", "rate", "dividend"] as const) {
    if (settings[name] && !used[name])
      ledger.info(
        "unused-argument",
        `The ${name} argument is not used for the quotes: their table takes precedence.`,
      );
  }
}

function noForwards(terms: readonly Terms[]): Error {
  return needsFact(
    terms.some(({ expiry }) => expiry.parity)
      ? "quotes: put–call parity gives no forward. Check the types, and that strikes and prices are in the same units; or add a forward column, or give spot, rate and dividend."
      : "quotes: no forward can be found. Give the spot (with rate and dividend), or add a forward column, or include call and put prices on the same strikes.",
  );
}

/** A row's own forward, discount, rate, dividend and spot come before those of its expiry. */
function withTerms(listing: Listing, terms: Terms, forward: Sourced): ForwardListing {
  const { maturity, rate } = listing;
  const ownDiscount =
    rate && terms.discount.source === "rateColumn" ? discountFactor(rate, maturity) : listing.discount;
  const discount = ownDiscount ?? terms.discount.value;
  const spot = listing.spot ?? terms.spot;
  const ownForward =
    spot && forward.source === "carry"
      ? forwardFromCarry(spot, listing.dividend ?? terms.dividend, maturity, discount)
      : listing.forward;
  return { ...listing, spot, discount, forward: ownForward ?? forward.value, deliverable: terms.deliverable };
}

function inMarket(listing: Listing, market: Curves): Listing {
  const [forward, discount] = [market.forward(listing.maturity), market.discount(listing.maturity)];
  return { ...listing, spot: market.spot, forward, discount, rate: undefined, dividend: undefined };
}

export function withForwards(
  listings: readonly Listing[],
  isListed: boolean,
  settings: QuoteSettings,
  ledger: Ledger,
  american?: MarketFinder,
): ForwardListing[] {
  if (listings.length === 0) return [];
  const given = settings.market;
  if (given) listings = listings.map((listing) => inMarket(listing, given));
  const terms = runsOf(listings, (a, b) => a.date === b.date).flatMap((ofDate) => {
    const expiries = byExpiry(ofDate).map(expiryOf);
    const market = american
      ? americanTerms(expiries, american, settings, ledger)
      : europeanTerms(expiries, settings);
    return termsOf(expiries, market, isListed, settings);
  });
  const withForward = terms.filter(({ forward }) => forward);
  if (withForward.length === 0) throw noForwards(terms);
  if (given) ledger.info("forward-sources", "Forwards and discounts come from the market given.");
  else noteSources(withForward, settings, ledger);

  return terms.flatMap((term) => {
    const { expiry, forward } = term;
    if (forward) return expiry.listings.map((listing) => withTerms(listing, term, forward));
    for (const listing of expiry.listings)
      ledger.drop(listing, fault("no-forward", "no forward for its expiry"));
    return [];
  });
}
