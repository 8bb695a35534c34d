/** Which of a table's usable quotes are worth fitting. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { badInput, show } from "../../common/errors.js";
import { evenlyChosen } from "../../common/groups.js";
import type { QuoteSettings } from "./chain.js";
import { fault, Ledger } from "../ledger.js";
import { byExpiry, byStrike, type Listing } from "./listings.js";
import { outOfTheMoneyType, type TypedListing } from "./option-types.js";

/** Outside these, listed options trade thinly, or are priced in too few ticks to give a good vol. */
const STANDARD_LIMITS = { minDays: 7, maxDays: 3 * DAYS_PER_YEAR, minMoneyness: 0.75, maxMoneyness: 1.25 };
const NO_LIMITS = { minDays: 0, maxDays: Infinity, minMoneyness: 0, maxMoneyness: Infinity };
/** Half a day passes over options that expire today, and keeps those that settle at tomorrow's open. */
const WIDE_LIMITS = { ...NO_LIMITS, minDays: 0.5 };
/** This many of an expiry's strikes show whether a fit misses what the screen left out. */
const STRIKES_SAMPLED = 5;
/** In days. It lets a week that is written as 0.019178 years pass a limit of 7 days. */
const DAY_ROUNDING = 1e-3;
/** A PM-settled root is the AM one with a letter added: SPXW, NDXP. */
const PM_SUFFIXES = ["w", "p", "pm"];

/** A listed chain has most of its options in pairs: a call and a put on one strike. */
export function isListedChain(listings: readonly Listing[]): boolean {
  const paired = byStrike(listings).filter(
    (strike) => strike.some(({ type }) => type === "call") && strike.some(({ type }) => type === "put"),
  );
  return paired.flat().length > listings.length / 2;
}

/** Where options settled in the morning and in the evening share an expiry date, only the latter are kept. */
export function withoutAmRoots(listings: readonly Listing[], ledger: Ledger): Listing[] {
  return byExpiry(listings).flatMap((expiry) => {
    const roots = new Set(expiry.map(({ root }) => root));
    const hasPm = expiry.some(({ amSettled }) => amSettled === false);
    const isAmBesidePm = ({ root, amSettled }: Listing): boolean =>
      amSettled ? hasPm : !!root && PM_SUFFIXES.some((suffix) => roots.has(root + suffix));
    return ledger.dropFaulty(expiry, (listing) =>
      isAmBesidePm(listing) ? fault("am-root", "AM root beside a PM root") : undefined,
    );
  });
}

function checkLimits(name: string, min: number, max: number): void {
  if (min > max)
    throw badInput(`options: min${name} (${show(min)}) is above max${name} (${show(max)}). Change either.`);
}

function screenOf({ screen, isWideByDefault }: QuoteSettings, isListed: boolean): boolean | "wide" {
  return screen ?? (isListed && (isWideByDefault ? "wide" : true));
}

function limitsInWords({ minDays, maxDays, minMoneyness, maxMoneyness }: typeof NO_LIMITS): string {
  const days =
    maxDays < Infinity ? `${show(minDays)} to ${show(maxDays)} days` : `from ${show(minDays)} days on`;
  if (maxMoneyness < Infinity) return `${days}, and K/F from ${show(minMoneyness)} to ${show(maxMoneyness)}`;
  return minMoneyness > 0 ? `${days}, and K/F from ${show(minMoneyness)}` : `${days}, at any strike`;
}

/** A limit that the user sets holds for any table, whether or not the rest of the screen is on. */
export function screened(
  listings: readonly TypedListing[],
  isListed: boolean,
  settings: QuoteSettings,
  ledger: Ledger,
): TypedListing[] {
  const on = screenOf(settings, isListed);
  const defaults = on === "wide" ? WIDE_LIMITS : on ? STANDARD_LIMITS : NO_LIMITS;
  // Whoever pastes only this week's expiries means to fit them.
  const hasLonger = listings.some(
    ({ maturity }) => maturity * DAYS_PER_YEAR >= defaults.minDays - DAY_ROUNDING,
  );
  const {
    minDays = hasLonger ? defaults.minDays : 0,
    maxDays = defaults.maxDays,
    minMoneyness = defaults.minMoneyness,
    maxMoneyness = defaults.maxMoneyness,
  } = settings;
  checkLimits("Days", minDays, maxDays);
  checkLimits("Moneyness", minMoneyness, maxMoneyness);
  if (on) {
    const limits = limitsInWords({ minDays, maxDays, minMoneyness, maxMoneyness });
    ledger.info("screened", `Screened to out-of-the-money quotes, ${limits}; screen=off keeps the rest.`);
  }

  return ledger.dropFaulty(listings, (listing) => {
    const days = listing.maturity * DAYS_PER_YEAR;
    const moneyness = listing.strike / listing.forward;
    if (days < minDays - DAY_ROUNDING) return fault("too-short", `under ${show(minDays)} days`);
    if (days > maxDays + DAY_ROUNDING) return fault("too-long", `over ${show(maxDays)} days`);
    if (on && listing.type !== outOfTheMoneyType(listing)) return fault("in-the-money", "in the money");
    if (moneyness < minMoneyness) return fault("strike-too-low", `K/F under ${show(minMoneyness)}`);
    return moneyness > maxMoneyness ? fault("strike-too-high", `K/F over ${show(maxMoneyness)}`) : undefined;
  });
}

/** A few of each expiry's quotes that the standard screen left out and the wide one would keep. */
export function sampleBeyondScreen(
  listings: readonly TypedListing[],
  kept: readonly TypedListing[],
  isListed: boolean,
  settings: QuoteSettings,
): TypedListing[] {
  if (screenOf(settings, isListed) !== true) return [];
  const isKept = new Set(kept);
  const beyond = screened(listings, isListed, { ...settings, screen: "wide" }, new Ledger()).filter(
    (listing) => !isKept.has(listing),
  );
  return byExpiry(beyond).flatMap((expiry) =>
    evenlyChosen(
      expiry.sort((a, b) => a.strike - b.strike),
      STRIKES_SAMPLED,
    ),
  );
}
