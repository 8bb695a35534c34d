/** The market that a chain of quotes implies: exactly the forwards and discounts that a fit to it uses. */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import { info, type Note, warning } from "../../common/notes.js";
import { InterpolatedCurves, type Pillar } from "../../curves/interpolated.js";
import { exp } from "../../math/special/elementary.js";
import { medianOfDefined } from "../../math/statistics.js";
import type { Chain, Quote } from "../quotes/chain.js";
import { type ExpiryYields, yieldsByExpiry } from "../quotes/forwards/implied-yields.js";
import { byExpiry } from "../quotes/listings.js";
import { isoDate } from "../text/dates.js";
import { fallsOn } from "./expiry-days.js";

export interface NotedMarket {
  readonly market: InterpolatedCurves;
  readonly notes: readonly Note[];
}

/** What is known of the quotes beside the chain. */
export interface ChainFacts {
  /** The yield at which the first forward is carried back, where there is no spot. */
  readonly dividend?: number;
  /** The days that a quote's expiry cell may mean. A maturity may end nearer to the day before or after. */
  statedExpiries?(quote: Quote): readonly (number | undefined)[];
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

/** At the rate less a given yield; else at the carry from the first forward to the last; else at the rate. */
function carriedBack(terms: readonly ExpiryYields[], dividend: number | undefined): number {
  const [first, last] = [terms[0], terms[terms.length - 1]];
  const carry =
    dividend !== undefined || first === last
      ? first.rate - (dividend ?? 0)
      : Math.log(last.forward / first.forward) / (last.maturity - first.maturity);
  return first.forward * exp(-carry * first.maturity);
}

function expiryDate(quote: Quote, facts: ChainFacts): number | undefined {
  const { date, maturity } = quote;
  if (date === undefined) return undefined;
  const stated = facts.statedExpiries?.(quote).find((day) => day && fallsOn(day, maturity, date));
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
  const { rate, carry } = market.shortRates();
  if (Math.abs(rate - carry) > SUSPECT_FIRST_YIELD)
    notes.push(
      warning(
        "spot-far-from-forward",
        `the spot and the first forward imply a yield of ${Math.round(100 * (rate - carry))}% a year up to that expiry. Prices at the expiries are not affected, but theta and the passing of days are. Check the spot.`,
      ),
    );
  return notes;
}

/** A panel gives the market of its last date. */
export function notedMarketOf(chain: Pick<Chain, "quotes" | "notes">, facts: ChainFacts = {}): NotedMarket {
  const date = chain.quotes.at(-1)?.date;
  const quotes = chain.quotes.filter((quote) => quote.date === date);
  const terms = yieldsByExpiry(quotes);
  const expiries = byExpiry(quotes).map(([quote], i): Pillar => {
    const { maturity, forward, discount } = terms[i];
    return { date: expiryDate(quote, facts), maturity, forward, discount };
  });
  const known = medianOfDefined(terms.map(({ spot }) => spot));
  const market = new InterpolatedCurves({
    date,
    spot: known ?? carriedBack(terms, facts.dividend),
    expiries,
  });

  const notes = chain.notes.filter(
    ({ code, severity }) => severity === "warning" || MARKET_NOTES.includes(code),
  );
  if (date !== undefined && quotes.length < chain.quotes.length)
    notes.push(info("last-date", `The market is that of the last quote date, ${isoDate(date)}.`));
  if (known === undefined)
    notes.push(
      info("spot-carried-back", "The quotes give no spot, so it is carried back from the first forward."),
    );
  return { market, notes: [...notes, ...cautions(market, quotes)] };
}
