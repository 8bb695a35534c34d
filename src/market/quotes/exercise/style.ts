/** Tells whether a table's prices are American or European, and notes why. */
import { runsOf } from "../../../common/groups.js";
import type { Ledger } from "../../ledger.js";
import { distinct } from "../../lists.js";
import type { QuoteSettings } from "../chain.js";
import type { Listing } from "../listings.js";
import type { QuoteTable } from "../table.js";
import { styleOfRoot } from "../underlyings.js";
import { type AmericanMarket, fitAmericanMarket, MID_NOISE, parityShape } from "./american-market.js";

type Style = NonNullable<QuoteSettings["style"]>;

/** The American market of a quote date, from that date's listings. */
export type MarketFinder = (ofDate: readonly Listing[]) => AmericanMarket;

interface StyleFinding {
  readonly style: Style;
  readonly reason: string;
}

const STYLE_MARKS = [
  ["american", /^a(m|mer|merican)?$/i],
  ["european", /^e(u|ur|uro|uropean)?$/i],
] as const;

/** Prices decide for a style only where the other's misfit is this many times its own. */
const DECISIVE_RATIO = 2;
/** And where twice the log of the likelihood ratio is over this, as for a result five standard errors from noise. */
const DECISIVE_EVIDENCE = 25;
/** Two standard errors are no proof, but are worth a warning. */
const SUGGESTIVE_EVIDENCE = 4;

function fromColumn({ columns }: QuoteTable, ledger: Ledger): StyleFinding | undefined {
  const marks = distinct(columns.style).map((cell) => String(cell).trim());
  const styles = STYLE_MARKS.filter(([, pattern]) => marks.some((mark) => pattern.test(mark)));
  if (styles.length > 1) {
    ledger.warn(
      "mixed-styles",
      "the table marks some options as American and some as European, but all are read in one style. Keep the rows of one.",
    );
  }
  return styles.length === 1 ? { style: styles[0][0], reason: "the style column says so" } : undefined;
}

function fromRoots(listings: readonly Listing[]): StyleFinding | undefined {
  const roots = distinct(listings.flatMap(({ root }) => root ?? [])).sort();
  const european = roots.find((name) => styleOfRoot(name) === "european");
  const root = european ?? roots.find((name) => styleOfRoot(name) === "american");
  if (!root) return undefined;
  return { style: european ? "european" : "american", reason: `options on ${root.toUpperCase()} are` };
}

/**
 * Compares how well put–call parity fits under each style. The European fit has a rate for each expiry and the
 * American only one, so noise favours European. Cash dividends spoil the American fit, so a clear bend in parity
 * counts too, provided that early exercise explains some of it.
 */
function fromPrices(
  ofDate: readonly Listing[],
  marketOf: MarketFinder,
  settings: QuoteSettings,
  ledger: Ledger,
): StyleFinding {
  const { europeanMisfit, bentMisfit, freedom, expiries } = parityShape(ofDate, settings);
  const noise = freedom * MID_NOISE ** 2;
  const gain = (misfit: number): number => (europeanMisfit + noise) / (misfit + noise);
  const isDecisive = (misfit: number, degrees: number): boolean =>
    gain(misfit) > DECISIVE_RATIO && degrees * Math.log(gain(misfit)) > DECISIVE_EVIDENCE;
  // Each cubic is charged three degrees of freedom, as one stray pair at an end of the line can also make a bend.
  const isBent = isDecisive(bentMisfit, freedom - 3 * expiries);
  // Where the cubics gain no more than noise gives them, there is nothing for the slow American fit to explain.
  const isStraight = !(freedom * Math.log(gain(bentMisfit)) > 2 * expiries + SUGGESTIVE_EVIDENCE);
  const americanMisfit = isStraight ? Infinity : marketOf(ofDate).americanMisfit;
  if (isDecisive(americanMisfit, freedom) || (isBent && americanMisfit < europeanMisfit))
    return { style: "american", reason: "calls and puts agree only with early exercise" };
  if (isBent || freedom * Math.log(gain(americanMisfit)) > SUGGESTIVE_EVIDENCE) {
    ledger.warn(
      "maybe-american",
      "the prices look American, but too faintly to be sure, and are read as European. If they are on a stock, fund or future, add style=american.",
    );
  }
  if (freedom > 0) return { style: "european", reason: "calls and puts show no clear early exercise" };
  return { style: "european", reason: "too few calls and puts share a strike to tell" };
}

/**
 * Returns what American prices need for their forwards, or nothing if the prices are European. Vols, and the output of
 * QUOTES, hold no premium for early exercise, so they are never American.
 */
export function readStyle(
  table: QuoteTable,
  listings: readonly Listing[],
  settings: QuoteSettings,
  ledger: Ledger,
): MarketFinder | undefined {
  if (table.kind === "cleaned" || listings.every(({ price }) => price === undefined)) {
    if (settings.style === "american")
      ledger.info(
        "unused-style-option",
        "The style option is not used: the table's vols are taken as they stand.",
      );
    return undefined;
  }
  const markets = new Map<number | undefined, AmericanMarket>();
  const marketOf: MarketFinder = (ofDate) => {
    const market = markets.get(ofDate[0].date) ?? fitAmericanMarket(ofDate, settings);
    markets.set(ofDate[0].date, market);
    return market;
  };
  const fullestDate = runsOf(listings, (a, b) => a.date === b.date).reduce((a, b) =>
    b.length > a.length ? b : a,
  );
  const { style, reason } = settings.style
    ? { style: settings.style, reason: "the style option says so" }
    : (fromColumn(table, ledger) ??
      fromRoots(listings) ??
      fromPrices(fullestDate, marketOf, settings, ledger));
  if (style === "european") {
    ledger.info(
      "european-style",
      `The options are read as European, because ${reason}${settings.style ? "" : "; style=american overrules that"}.`,
    );
    return undefined;
  }
  ledger.info(
    "american-style",
    `The options are read as American, because ${reason}${settings.style ? "" : "; style=european overrules that"}. Prices, bids and asks are those of European options with the same vols.`,
  );
  return marketOf;
}
