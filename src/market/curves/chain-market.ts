/** The market that a chain of quotes implies: exactly the forwards and discounts that a fit uses, and its other expiries. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { show } from "../../common/errors.js";
import { info, type Note, warning } from "../../common/notes.js";
import { spotBehind } from "../../curves/carry.js";
import { type CashDividend, ratesOfTheta, zeroRate } from "../../curves/curves.js";
import { InterpolatedCurves, type Pillar } from "../../curves/interpolated.js";
import { medianOfDefined } from "../../math/statistics.js";
import { counted } from "../ledger.js";
import type { Chain, ExpiryTerms, Quote } from "../quotes/chain.js";
import { termsByExpiry } from "../quotes/forwards/implied-yields.js";
import { fallsOn } from "./expiry-days.js";

export interface NotedMarket {
  readonly market: InterpolatedCurves;
  readonly notes: readonly Note[];
}

/** What is known of the quotes beside the chain. */
export interface ChainFacts {
  /** The yield at which the first forward is carried back, where there is no spot. */
  readonly dividend?: number;
  /** The days that an expiry's cell may mean. A maturity may end nearer to the day before or after. */
  statedExpiries?(expiry: ExpiryTerms): readonly (number | undefined)[];
}

/** The chain's notes that say where its market came from. Its warnings are all kept. */
const MARKET_NOTES = [
  "quote-date",
  "forward-sources",
  "discount-sources",
  "implied-yields",
  "saturday-expiries",
  "times-of-day",
  "unused-argument",
];
/** Forwards or discounts within one expiry that are closer than this are one number, rounded. */
const ROUNDING = 1e-9;
/** A yield up to the first expiry that is beyond this comes from a spot taken at another time, or from a cash dividend. */
const SUSPECT_FIRST_YIELD = 0.25;
/** In years. An expiry within half a day of now, or of another, adds only a period too short to have a rate. */
const LEAST_PERIOD = 0.5 / DAYS_PER_YEAR;
/** No fit checks a screened expiry. A zero rate this far from the fitted expiries' is the noise in parity's slope. */
const STRAY_RATE = 0.05;
/** A forward is stale if it is off their curve by more than a large dividend, and this yield since the nearest of them. */
const STRAY_FORWARD = { dividend: 0.03, yield: 0.25 };
/** An index closes before its options do, and seldom moves by this share in between. Nor is a usual dividend larger. */
const SUSPECT_GAP = 0.01;

/** At the rate less any given dividends; else at the carry from the first forward to the last; else at the rate. */
function carriedBack(
  terms: readonly ExpiryTerms[],
  dividend: number | undefined,
  cashDividends: readonly CashDividend[],
): number {
  const [first, last] = [terms[0], terms[terms.length - 1]];
  const carry =
    dividend !== undefined || cashDividends.length > 0 || first === last
      ? zeroRate(first.discount, first.maturity) - (dividend ?? 0)
      : Math.log(last.forward / first.forward) / (last.maturity - first.maturity);
  return spotBehind(first, carry, cashDividends);
}

/** The fitted expiries as they are, and those of the others that are believable beside them. */
function withScreened(
  fitted: readonly ExpiryTerms[],
  all: readonly ExpiryTerms[],
  curves: InterpolatedCurves,
): { terms: ExpiryTerms[]; strays: number } {
  const terms = [...fitted];
  let strays = 0;
  for (const expiry of all) {
    const { maturity, forward, discount } = expiry;
    const distanceTo = (others: readonly ExpiryTerms[]): number =>
      others.reduce((least, other) => Math.min(least, Math.abs(other.maturity - maturity)), Infinity);
    if (Math.min(maturity, distanceTo(terms)) < LEAST_PERIOD) continue;
    const leeway = STRAY_FORWARD.dividend + STRAY_FORWARD.yield * distanceTo(fitted);
    const usual = curves.discount(maturity);
    if (Math.abs(Math.log(forward / curves.forward(maturity))) > leeway) strays++;
    else if (Math.abs(zeroRate(discount / usual, maturity)) > STRAY_RATE)
      terms.push({ ...expiry, discount: usual });
    else terms.push(expiry);
  }
  return { terms: terms.sort((a, b) => a.maturity - b.maturity), strays };
}

function expiryDate(expiry: ExpiryTerms, facts: ChainFacts): number | undefined {
  const { date, maturity } = expiry;
  if (date === undefined) return undefined;
  const stated = facts.statedExpiries?.(expiry).find((day) => day && fallsOn(day, maturity, date));
  return stated ?? date + Math.round(maturity * DAYS_PER_YEAR);
}

function cautions(market: InterpolatedCurves, quotes: readonly Quote[]): Note[] {
  const notes: Note[] = [];
  const isOwn = ({ maturity, forward, discount }: Quote): boolean =>
    Math.abs(market.forward(maturity) / forward - 1) + Math.abs(market.discount(maturity) / discount - 1) >
    ROUNDING;
  if (quotes.some(isOwn))
    notes.push(
      warning(
        "forwards-vary",
        "quotes of one expiry have different forwards or discounts. The market holds their medians, so its prices differ from the fit's.",
      ),
    );
  const shared = market.expiries.find(
    ({ date }, i) => date !== undefined && date === market.expiries[i + 1]?.date,
  );
  if (shared)
    notes.push(
      info(
        "expiries-share-a-date",
        `Several expiries fall on one date, as on ${isoDate(shared.date!)}. As a maturity, that date means the last of them.`,
      ),
    );
  const { rate, carry } = ratesOfTheta(market);
  const gap = market.spotGap ? market.spotGap.carry * market.spotGap.until : 0;
  if (Math.abs(rate - carry) > SUSPECT_FIRST_YIELD)
    notes.push(
      warning(
        "spot-far-from-forward",
        `the spot and the first forward imply a yield of ${Math.round(100 * (rate - carry))}% a year up to that expiry. Prices at the expiries are not affected, but theta and the passing of days are. Check the spot, or list any cash dividend by then.`,
      ),
    );
  else if (Math.abs(gap) > SUSPECT_GAP)
    notes.push(
      warning(
        "spot-far-from-forward",
        `the first forward is ${show(100 * Math.abs(gap), 2)}% ${gap > 0 ? "above" : "below"} where the spot would carry it. European prices at the expiries are not affected, but Americans and barriers are. Check the spot, or list any cash dividend by then.`,
      ),
    );
  return notes;
}

/** A panel gives the market of its last date. */
export function notedMarketOf(
  chain: Pick<Chain, "quotes" | "notes" | "markets">,
  facts: ChainFacts = {},
): NotedMarket {
  const date = chain.quotes.at(-1)?.date;
  const quotes = chain.quotes.filter((quote) => quote.date === date);
  const quoted = chain.markets?.find((market) => market.date === date);
  const { expiries: all = [], cashDividends = [] } = quoted ?? {};
  const fitted = termsByExpiry(quotes);
  const known = medianOfDefined(fitted.map(({ spot }) => spot));
  const marketAt = (spot: number, terms: readonly ExpiryTerms[]): InterpolatedCurves => {
    const expiries = terms.map((expiry): Pillar => {
      const { maturity, forward, discount } = expiry;
      return { date: expiryDate(expiry, facts), maturity, forward, discount };
    });
    return new InterpolatedCurves({ date, spot, expiries, cashDividends });
  };
  const impliedSpot = (terms: readonly ExpiryTerms[]): number =>
    carriedBack(terms, facts.dividend, cashDividends);

  const { terms, strays } = withScreened(fitted, all, marketAt(known ?? impliedSpot(fitted), fitted));
  const market = marketAt(known ?? impliedSpot(terms), terms);

  const notes = chain.notes.filter(
    ({ code, severity }) => severity === "warning" || MARKET_NOTES.includes(code),
  );
  if (date !== undefined && quotes.length < chain.quotes.length)
    notes.push(info("last-date", `The market is that of the last quote date, ${isoDate(date)}.`));
  if (known === undefined)
    notes.push(
      info("spot-carried-back", "The quotes give no spot, so it is carried back from the first forward."),
    );
  if (strays > 0) {
    const text = `Left out ${counted(strays, "screened expiry", "screened expiries")} with a forward far from those of the fitted ones.`;
    notes.push(info("stray-forwards", text));
  }
  return { market, notes: [...notes, ...cautions(market, quotes)] };
}
