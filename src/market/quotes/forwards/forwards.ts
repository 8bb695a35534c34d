/** Gives each listing its forward and discount: from the table, else put–call parity, else spot and yields. */
import { runsOf } from "../../../common/groups.js";
import { carriedForward } from "../../../curves/carry.js";
import {
  type CashDividend,
  type Curves,
  discountFactor,
  FlatCurves,
  zeroRate,
} from "../../../curves/curves.js";
import { needsFact } from "../../needs.js";
import type { QuoteSettings } from "../chain.js";
import { spotFinder } from "../exercise/american-market.js";
import { americanParity, centralSample } from "../exercise/american-parity.js";
import type { Deliverable } from "../exercise/premium.js";
import type { MarketFinder } from "../exercise/style.js";
import { fault, type Ledger } from "../../ledger.js";
import { byExpiry, type Listing } from "../listings.js";
import { CARRY_FIELDS } from "../table.js";
import { cashDividendsOf } from "./cash-dividends.js";
import { FEWEST_FIRM_PAIRS, fitParity, type ParityFit, parityForward } from "./parity.js";
import { parityRate, type RateChoice, rateCurve } from "./rate-curve.js";
import { describeSources, type Source, type Sourced } from "./sources.js";
import { medianOfDefined } from "../../../math/statistics.js";

export interface ForwardListing extends Listing {
  readonly forward: number;
  readonly discount: number;
  /** Set only for an American option. */
  readonly deliverable?: Deliverable;
}

/** One expiry on one date. A number that only some of its rows give stands for the others too. */
interface Expiry extends Pick<Listing, "maturity" | (typeof CARRY_FIELDS)[number]> {
  readonly listings: readonly Listing[];
  readonly parity?: ParityFit;
}

/** What the table and its prices say of an expiry. */
interface Quoted {
  readonly expiry: Expiry;
  readonly discount: Sourced;
  readonly forward?: Sourced;
  readonly deliverable?: Deliverable;
}

/** The same, once the spot and the yields have filled the gaps. */
interface Settled extends Quoted {
  readonly spot?: number;
  readonly dividend: number;
  readonly cashDividends: readonly CashDividend[];
}

/** An American chain's rate is not used where its standard error is over this, which is as large as rates are. */
const USELESS_RATE = 0.05;
/** An error in the rate over this moves the vols of a year by tenths of a point, so the user is asked for it. */
const LOOSE_RATE = 0.01;

export const NO_FORWARD = fault("no-forward", "no forward for its expiry");

function forwardFromCarry(
  spot: number,
  { dividend, cashDividends }: Pick<Settled, "dividend" | "cashDividends">,
  maturity: number,
  discount: number,
): number {
  const flat = new FlatCurves(spot, zeroRate(discount, maturity), dividend);
  if (cashDividends.length === 0) return flat.forward(maturity);
  const yieldDiscount = (time: number): number => discountFactor(dividend, time);
  return carriedForward(spot, flat, { yieldDiscount, cashDividends }, maturity);
}

function expiryOf(listings: readonly Listing[]): Expiry {
  const [forward, discount, rate, dividend, spot] = CARRY_FIELDS.map((field) =>
    medianOfDefined(listings.map((listing) => listing[field])),
  );
  const { maturity } = listings[0];
  return { listings, maturity, forward, discount, rate, dividend, spot, parity: fitParity(listings) };
}

/** The discount column, or else the rate column, or else the first of the candidates that is known. */
function discountOf(expiry: Expiry, candidates: readonly RateChoice[]): Sourced {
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

function quotedAsEuropean(expiries: readonly Expiry[], settings: QuoteSettings): Quoted[] {
  const curve = rateCurve(expiries);
  return expiries.map((expiry, i) => {
    const discount = discountOf(expiry, [
      curve[i],
      [settings.rate || undefined, "rateArgument"],
      [parityRate(expiry, Infinity), "noisyParity"],
    ]);
    return { expiry, discount, forward: marketForward(expiry, discount.value) };
  });
}

/** American prices fix the rate only loosely, so a rate that is given comes before theirs. */
function quotedAsAmerican(
  expiries: readonly Expiry[],
  marketOf: MarketFinder,
  settings: QuoteSettings,
  ledger: Ledger,
): Quoted[] {
  const listings = expiries.flatMap((expiry) => expiry.listings);
  const { rate, rateError, isOnFutures } = marketOf(listings);
  const spot = spotFinder(listings, settings);
  const quoted = expiries.map((expiry): Quoted => {
    const discount = discountOf(expiry, [
      [settings.rate || undefined, "rateArgument"],
      [rateError < USELESS_RATE ? rate : undefined, "americanParity"],
    ]);
    const deliverable =
      (isOnFutures ? undefined : spot.at(zeroRate(discount.value, expiry.maturity))) ?? "future";
    const forward = marketForward(expiry, discount.value);
    const sample = forward && forward.source !== "forwardColumn" && centralSample(expiry.listings);
    if (!sample) return { expiry, discount, deliverable, forward };
    const value = americanParity(sample, discount.value, deliverable).forward;
    return {
      expiry,
      discount,
      deliverable,
      forward: value ? { value, source: "americanParity" } : undefined,
    };
  });

  const hasRateFrom = (source: Source): boolean => quoted.some(({ discount }) => discount.source === source);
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
  return quoted;
}

/** Makes the missing forwards of one quote date from its spot, rate and dividend. */
function withCarry(quoted: readonly Quoted[], isListed: boolean, settings: QuoteSettings): Settled[] {
  const spotOfDate = medianOfDefined(quoted.map(({ expiry }) => expiry.spot)) ?? (settings.spot || undefined);
  // Where a listed chain gives some forwards itself, the others are made from the spot only if a rate or dividend
  // is known. Assuming 0 for both would put them out of line with the rest, and bend the surface.
  const needsYields = isListed && quoted.some(({ forward }) => forward);
  const cash = cashDividendsOf(
    quoted.flatMap(({ expiry }) => expiry.listings),
    settings,
  );
  return quoted.map((own) => {
    const { expiry, discount, forward } = own;
    const { spot = spotOfDate, dividend = settings.dividend ?? 0 } = expiry;
    // A yield in the table stands for the same dividends, which must not be paid twice.
    const settled = { ...own, spot, dividend, cashDividends: expiry.dividend ? [] : cash };
    const hasYields = dividend || settings.cashDividends || expiry.rate || settings.rate;
    if (forward || !spot || (needsYields && !hasYields)) return settled;
    const value = forwardFromCarry(spot, settled, expiry.maturity, discount.value);
    return { ...settled, forward: { value, source: "carry" } };
  });
}

function noteSources(settled: readonly Settled[], settings: QuoteSettings, ledger: Ledger): void {
  const forwards = settled.flatMap(({ forward }) => forward ?? []);
  const discounts = settled.map(({ discount }) => discount);
  ledger.info("forward-sources", `Forwards come from ${describeSources(forwards)}.`);
  ledger.info("discount-sources", `Discounts come from ${describeSources(discounts)}.`);
  const onSpotArgument = settled.filter(
    ({ spot, expiry, forward }) => forward?.source === "carry" && !expiry.spot && spot === settings.spot,
  );
  if (new Set(onSpotArgument.map(({ expiry }) => expiry.listings[0].date)).size > 1) {
    ledger.warn(
      "one-spot-for-many-dates",
      "one spot is used for several quote dates. Add a spot or forward column.",
    );
  }
  const used = {
    spot: settled.some(({ spot }) => spot === settings.spot),
    rate: settled.some(({ discount }) => discount.source === "rateArgument"),
    dividend: settled.some(({ expiry, forward }) => forward?.source === "carry" && !expiry.dividend),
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

function noForwards(settled: readonly Settled[]): Error {
  return needsFact(
    settled.some(({ expiry }) => expiry.parity)
      ? "quotes: put–call parity gives no forward. Check the types, and that strikes and prices are in the same units; or add a forward column, or give spot, rate and dividend."
      : "quotes: no forward can be found. Give the spot (with rate and dividend), or add a forward column, or include call and put prices on the same strikes.",
  );
}

/** A row's own forward, discount, rate, dividend and spot come before those of its expiry. */
function withOwnForward(listing: Listing, settled: Settled, forward: Sourced): ForwardListing {
  const { maturity, rate } = listing;
  const { deliverable } = settled;
  const ownDiscount =
    rate && settled.discount.source === "rateColumn" ? discountFactor(rate, maturity) : listing.discount;
  const discount = ownDiscount ?? settled.discount.value;
  const spot = listing.spot ?? settled.spot;
  const ownForward =
    spot && forward.source === "carry"
      ? forwardFromCarry(
          spot,
          { ...settled, dividend: listing.dividend ?? settled.dividend },
          maturity,
          discount,
        )
      : listing.forward;
  return { ...listing, spot, discount, forward: ownForward ?? forward.value, deliverable };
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
  const settled = runsOf(listings, (a, b) => a.date === b.date).flatMap((ofDate) => {
    const expiries = byExpiry(ofDate).map(expiryOf);
    const quoted = american
      ? quotedAsAmerican(expiries, american, settings, ledger)
      : quotedAsEuropean(expiries, settings);
    return withCarry(quoted, isListed, settings);
  });
  const withForward = settled.filter(({ forward }) => forward);
  if (withForward.length === 0) throw noForwards(settled);
  if (given) ledger.info("forward-sources", "Forwards and discounts come from the market given.");
  else noteSources(withForward, settings, ledger);

  return settled.flatMap((own) =>
    ledger.convertOrDrop(own.expiry.listings, (listing) =>
      own.forward ? withOwnForward(listing, own, own.forward) : NO_FORWARD,
    ),
  );
}
