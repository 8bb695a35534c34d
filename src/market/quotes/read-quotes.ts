/** From cells to a chain of quotes, in stages. Each stage records in the ledger what it assumed or dropped. */
import { isoDate } from "../../common/calendar.js";
import type { Rows } from "../../common/cells.js";
import { attempt, badInput, TclError } from "../../common/errors.js";
import { runsOf } from "../../common/groups.js";
import { info, warning } from "../../common/notes.js";
import type { Curves } from "../../curves/curves.js";
import { counted, Ledger } from "../ledger.js";
import type { Chain, Quote, QuotedMarket, QuoteSettings } from "./chain.js";
import { withDeltaStrikes } from "./delta/delta-list.js";
import { europeanEquivalent } from "./exercise/equivalents.js";
import { readStyle } from "./exercise/style.js";
import { cashDividendsOf, checkExDates, warnOfUnseenDividends } from "./forwards/cash-dividends.js";
import { impliedYieldNotes, termsByExpiry, yieldsByExpiry } from "./forwards/implied-yields.js";
import { type ForwardListing, withForwards } from "./forwards/forwards.js";
import { withInferredColumns } from "./inference/inferred-reading.js";
import { readLayout } from "./layout/read-layout.js";
import { byContract, type Listing, readListings } from "./listings.js";
import { type TypedListing, withTypes } from "./option-types.js";
import { checkPlausibility, distrustIfEmpty, type Evidence } from "./plausibility.js";
import { emptyDownload, noUsableRow, rowMend, screenMend } from "./refusals.js";
import { isListedChain, sampleBeyondScreen, screened, withoutAmRoots } from "./screen.js";
import type { QuoteTable } from "./table.js";
import { withTyposMarked } from "./typos.js";
import { ofOneUnderlying } from "./underlyings.js";
import { inOurConventions, withTitleSpot } from "./units/conventions.js";
import { checkPriceUnits, checkSettings, checkStrikeScale } from "./units/units.js";
import { valued } from "./valuation.js";

/** What every stage after the layout works with. */
interface Reading {
  readonly table: QuoteTable;
  /** The user's settings, completed from the lines around the table. */
  readonly settings: QuoteSettings;
  readonly ledger: Ledger;
}

/** The characters that the note on dropped rows gives to their reasons, so that it can be read in one cell. */
const DROPPED_NOTE_ROOM = 300;

/** Every row that is not empty ends up in `quotes` or in `dropped`, or is counted in a note as a heading. */
export function readQuotes(rows: Rows, given: QuoteSettings): Chain {
  return withInferredColumns(rows, given, readChain);
}

/** A market holds for one date. It lends that to quotes that have none, and is refused for quotes of another. */
export function readInMarket({ date }: Curves, rows: Rows, settings: QuoteSettings): Chain {
  const own = attempt(() => readQuotes(rows, settings));
  const isDated = !(own instanceof TclError) && own.quotes[0].date !== undefined;
  const chain = isDated ? own : readQuotes(rows, { ...settings, date: settings.date ?? date });
  const [first, last] = [chain.quotes[0].date, chain.quotes[chain.quotes.length - 1].date];
  if (first !== last)
    throw badInput(
      "spot: a market holds for one date, but the quotes have several. Leave it out, or give one date's quotes.",
    );
  if (date !== undefined && first !== undefined && first !== date)
    throw badInput(
      `spot: the market is of ${isoDate(date)}, but the quotes are of ${isoDate(first)}. Give that day's market, or set the quotes' date with date=.`,
    );
  return chain;
}

function readChain(rows: Rows, given: QuoteSettings): Chain {
  // 1. Layout: find the table, and what each of its columns holds.
  const reading = readTable(rows, given);
  const { table, settings, ledger } = reading;

  // 2. Listings: read each option's numbers, in our units.
  const listings = readOptions(reading);
  const isListed = table.kind !== "cleaned" && isListedChain(listings);
  const emptiness = distrustIfEmpty(listings, ledger);
  const usable = ledger.dropFaulty(listings, ({ fault }) => fault);

  // 3. Forwards: tell the exercise style, and give each option its forward and discount.
  const forwarded = findForwards(usable, isListed, emptiness, reading);

  // 4. Screen: settle which are calls and which puts, keep those worth fitting, and make them European.
  const typed = withTypes(forwarded, ledger);
  const kept = screened(typed, isListed, settings, ledger);
  const candidates = ledger.convertOrDrop(kept, europeanEquivalent);

  // 5. Valuation: find each vol from its price, or each price from its vol.
  const quotes = ledger.convertOrDrop(candidates, valued).sort(byContract);
  if (quotes.length === 0) {
    if (emptiness) throw emptyDownload(emptiness, "no other is usable");
    const screenDroppedSome = kept.length < forwarded.length;
    throw noUsableRow(screenDroppedSome ? screenMend(table, forwarded) : rowMend(ledger), ledger);
  }

  // 6. Report: check the result as a whole, and gather the notes.
  const screenedOut = valuedInSilence(sampleBeyondScreen(typed, kept, isListed, settings));
  const markets = runsOf(forwarded, (a, b) => a.date === b.date).map((ofDate) => quotedMarket(ofDate, given));
  if (settings.cashDividends) warnOfUnseenDividends(markets[markets.length - 1], ledger);
  return { ...chainOf({ table, quotes, candidates, forwarded }, ledger), screenedOut, markets };
}

function quotedMarket(ofDate: readonly ForwardListing[], given: QuoteSettings): QuotedMarket {
  return {
    date: ofDate[0].date,
    expiries: termsByExpiry(ofDate),
    cashDividends: cashDividendsOf(ofDate, given),
  };
}

function valuedInSilence(listings: readonly TypedListing[]): Quote[] {
  const unread = new Ledger();
  return unread.convertOrDrop(unread.convertOrDrop(listings, europeanEquivalent), valued).sort(byContract);
}

function readTable(rows: Rows, given: QuoteSettings): Reading {
  checkSettings(given);
  const ledger = new Ledger();
  const table = ofOneUnderlying(readLayout(rows, given, ledger), given.underlying, ledger);
  const settings = withTitleSpot(table, given, ledger);
  return { table: withDeltaStrikes(table, settings, ledger), settings, ledger };
}

/** Options whose quotes are faulty are still among the result, since they show what kind of table this is. */
function readOptions({ table, settings, ledger }: Reading): readonly Listing[] {
  let listings: readonly Listing[] = withoutAmRoots(readListings(table, settings, ledger), ledger);
  if (table.kind === "grid") listings = withTyposMarked(listings, !!settings.screen, ledger);
  if (table.kind !== "cleaned") listings = inOurConventions(listings, settings, ledger);
  if (listings.some(({ price }) => price !== undefined)) checkPriceUnits(table);
  return listings;
}

/** Where an almost empty table gives no forward, the error blames its emptiness. */
function findForwards(
  listings: readonly Listing[],
  isListed: boolean,
  emptiness: string | undefined,
  { table, settings, ledger }: Reading,
): ForwardListing[] {
  checkExDates(listings, settings);
  const american = readStyle(table, listings, settings, ledger);
  const forwarded = attempt(() => withForwards(listings, isListed, settings, ledger, american));
  if (forwarded instanceof TclError)
    throw emptiness ? emptyDownload(emptiness, "the rest give no forward") : forwarded;
  checkStrikeScale(forwarded);
  return forwarded;
}

function chainOf(evidence: Evidence, ledger: Ledger): Chain {
  const { table, quotes } = evidence;
  const dropped = ledger.dropped.sort((a, b) => a.row - b.row);
  const warnings = checkPlausibility(evidence, ledger);
  const notes = [
    ...ledger.doubts.map(({ code, text }) => warning(code, text)),
    ...warnings,
    ...ledger.notes,
    ...impliedYieldNotes(yieldsByExpiry(quotes)),
  ];
  if (dropped.length > 0) {
    const reasons = ledger.summary(DROPPED_NOTE_ROOM);
    notes.push(info("dropped-rows", `Dropped ${counted(dropped.length, "row")}: ${reasons}.`));
  }
  return { quotes, dropped, notes, columns: table.sources, doubt: ledger.doubts[0]?.phrase };
}
