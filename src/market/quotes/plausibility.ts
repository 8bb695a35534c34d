/** Checks that what was read makes sense as a whole, whatever the layout that it came in. */
import { type Note, warning } from "../../common/notes.js";
import { counted, type Doubt, doubt, type Ledger } from "../ledger.js";
import type { Quote } from "./chain.js";
import { scatteredDateDoubt } from "./checks/scattered-dates.js";
import { smileDoubts } from "./checks/smiles.js";
import { forwardStepDoubt, yieldDoubt } from "./checks/yields.js";
import type { ForwardListing } from "./forwards/forwards.js";
import { byContract, EMPTY_QUOTE, type Listing } from "./listings.js";
import type { QuoteTable } from "./table.js";

/** A live chain has empty quotes in its wings, but not more than this share of them. */
const ALMOST_ALL = 0.8;
/** More arbitrages than this share are not stale quotes, but a wrong forward, type or unit. */
const TOO_MANY_ARBITRAGES = 0.2;
/** The faults that suggest a misread table. Any chain also loses rows to the screen, and to empty or stale quotes. */
const UNREADABLE = [
  "not-a-number",
  "negative",
  "crossed",
  "out-of-scale",
  "unknown-type",
  "no-strike",
  "no-maturity",
  "no-quote-date",
  "expired",
  "distant-expiry",
  "no-forward",
  "no-underlying-price",
];
/** A few lines of remarks under a short table are not most of its rows. */
const FEWEST_LOST = 8;

/** Distrusts a table whose quotes are almost all empty, and returns the words that describe it. */
export function distrustIfEmpty(listings: readonly Listing[], ledger: Ledger): string | undefined {
  const empty = listings.filter(({ fault }) => fault?.code === EMPTY_QUOTE).length;
  if (empty <= ALMOST_ALL * listings.length) return undefined;
  const emptiness = `almost all quotes are empty (${empty.toLocaleString("en-US")} of ${counted(listings.length, "row")}), as in a download made outside trading hours`;
  ledger.distrust(
    "empty-quotes",
    "almost all quotes are empty",
    `${emptiness}. Do not rely on a fit to the rest.`,
  );
  return emptiness;
}

/** Compares the number of quotes that were valued with the number that have an implied vol. */
function arbitrageWarnings(candidates: number, kept: number): Note[] {
  if (candidates - kept <= TOO_MANY_ARBITRAGES * candidates) return [];
  return [
    warning(
      "many-arbitrages",
      `${counted(candidates - kept, "price")} of ${candidates.toLocaleString("en-US")} broke the no-arbitrage bounds. Check the forwards, the types and the units.`,
    ),
  ];
}

function repeatWarnings(quotes: readonly Quote[]): Note[] {
  const repeats = quotes.filter((quote, i) => i > 0 && byContract(quotes[i - 1], quote) === 0).length;
  if (repeats === 0) return [];
  return [
    warning(
      "repeated-contracts",
      `the same maturity, strike and type come again in ${counted(repeats, "row")}, and all are used. Check for several underlyings, or a missing date column.`,
    ),
  ];
}

/** What the stages of a reading left, for the checks to look at. */
export interface Evidence {
  readonly table: QuoteTable;
  /** Every usable listing that has a forward, in the money or not. */
  readonly forwarded: readonly ForwardListing[];
  /** Those that passed the screen. */
  readonly candidates: readonly ForwardListing[];
  readonly quotes: readonly Quote[];
}

function lossDoubt({ quotes, candidates, forwarded }: Evidence, ledger: Ledger): Doubt | undefined {
  const unread = UNREADABLE.reduce((sum, code) => sum + (ledger.faultCounts.get(code) ?? 0), 0);
  const [lost, all] =
    unread > forwarded.length
      ? [unread, unread + forwarded.length]
      : [candidates.length - quotes.length, candidates.length];
  if (lost < FEWEST_LOST || 2 * lost <= all) return undefined;
  const evidence = `${lost.toLocaleString("en-US")} of ${counted(all, "quote")} could not be used`;
  return doubt(
    "most-rows-lost",
    "most rows were lost",
    `${evidence}. TCL.QUOTES with view=dropped says why.`,
  );
}

/** The last line of defence. Returns the warnings, and records in the ledger each reason not to trust a fit. */
export function checkPlausibility(evidence: Evidence, ledger: Ledger): Note[] {
  const { quotes, candidates } = evidence;
  const doubts = [
    lossDoubt(evidence, ledger),
    scatteredDateDoubt(evidence.table, quotes),
    yieldDoubt(quotes, candidates[0].root),
    forwardStepDoubt(quotes),
    ...smileDoubts(quotes),
  ];
  ledger.doubts.push(...doubts.filter((found) => found !== undefined));
  return [...arbitrageWarnings(candidates.length, quotes.length), ...repeatWarnings(quotes)];
}
