/** Turns a table's cells into typed, sorted listings, and drops those that cannot be read. */
import { type Cell, numberIn } from "../../common/cells.js";
import { runsOf } from "../../common/groups.js";
import { foldName } from "../../common/names.js";
import { needsColumns } from "../needs.js";
import type { Field, Quote, QuoteSettings } from "./chain.js";
import { type Fault, fault, type Ledger } from "../ledger.js";
import { wordsOf } from "../text/stated-units.js";
import { futuresPrices } from "./futures.js";
import { sideNamed } from "./layout/column-names.js";
import { chooseSource, type QuoteSource, SOURCE_FIELDS, untradedEntries } from "./quote-source.js";
import { CARRY_FIELDS, type Columns, FUTURE, type QuoteTable } from "./table.js";
import { readTimings } from "./dates/timing.js";
import { checkColumnUnits, decimalVols } from "./units/units.js";

/** An option as the table lists it, whether or not it has a usable quote. */
export interface Listing {
  readonly row: number;
  readonly date?: number;
  readonly maturity: number;
  readonly strike: number;
  readonly type?: Quote["type"];
  readonly root?: string;
  readonly amSettled?: boolean;
  /** Only one of `price` and `iv` is set, whichever the table quotes. Valuation finds the other. */
  readonly price?: number;
  readonly iv?: number;
  /** The price that QUOTES wrote beside the vol. */
  readonly statedPrice?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly bidIv?: number;
  readonly askIv?: number;
  readonly forward?: number;
  /** The price of the future on its expiry, where the table lists one. */
  readonly future?: number;
  readonly discount?: number;
  readonly rate?: number;
  readonly dividend?: number;
  readonly spot?: number;
  readonly weight: number;
  /** Why its quote cannot be used. Such a listing is kept for a while, as evidence of what kind of table this is. */
  readonly fault?: Fault;
}

/** The code of the fault of a quote that is simply not there. */
export const EMPTY_QUOTE = "empty-quote";
const EMPTY_REASONS = { price: "no price", mid: "no bid", last: "no price", iv: "no iv", midIv: "no bid" };

export const VOL_OUT_OF_SCALE = fault("out-of-scale", "iv is out of scale");
export const UNKNOWN_TYPE = fault("unknown-type", "type is not call or put");
const UNTRADED = fault("untraded", "untraded: no volume or open interest");
export const TYPE_SPELLINGS = "Write types as call or put, C or P, CE or PE, or 1 and −1";

const POSITIVE_FIELDS: readonly Field[] = ["forward", "discount", "spot", "weight"];

/** Past this many powers of ten, a ratio or a weighted sum could overflow. */
const MOST_DIGITS = 100;

export function typeNamed(cell: Cell | undefined): Quote["type"] | undefined {
  if (typeof cell !== "string") return undefined;
  return (
    sideNamed(cell.toLowerCase()) ??
    sideNamed(
      wordsOf(cell)
        .join("")
        .replace(/^(equity|stock|index)|options?$/g, ""),
    )
  );
}

export function midVols({ bidIv = [], askIv = [] }: Columns): Cell[] {
  return bidIv.map((bid, i) => ((numberIn(bid) ?? NaN) + (numberIn(askIv[i]) ?? NaN)) / 2 || null);
}

function volsOf({ columns, kind }: QuoteTable, source: QuoteSource, ledger: Ledger): (number | undefined)[] {
  const { iv = [] } = columns;
  if (source === "iv") return kind === "cleaned" ? iv.map(numberIn) : decimalVols(iv, ledger);
  return source === "midIv" ? decimalVols(midVols(columns), ledger) : [];
}

/** A bid or ask vol as a decimal. `mid` is the mid of `side` and `other` as a decimal, and so shows their unit. */
function scaledLikeMid(side = NaN, other = NaN, mid = NaN): number | undefined {
  return (2 * side * mid) / (side + other) || undefined;
}

/** What is wrong with the numbers that an entry needs. */
function numberFault(columns: Columns, source: QuoteSource, i: number): Fault | undefined {
  for (const field of [...SOURCE_FIELDS[source], ...POSITIVE_FIELDS, "rate", "dividend"] as const) {
    const cell = columns[field]?.[i] ?? 0;
    const value = numberIn(cell);
    if (value === undefined)
      return fault("not-a-number", `${field} is ${cell instanceof Error ? "an error cell" : "not a number"}`);
    if (value < 0 && field !== "rate" && field !== "dividend")
      return fault("negative", `${field} is negative`);
    if (value > 0 && POSITIVE_FIELDS.includes(field) && Math.abs(Math.log10(value)) > MOST_DIGITS)
      return fault("out-of-scale", `${field} is out of scale`);
  }
  if (columns[SOURCE_FIELDS[source][0]]?.[i] === null) return fault(EMPTY_QUOTE, EMPTY_REASONS[source]);
  const [bid, ask] = SOURCE_FIELDS[source].map((field) => numberIn(columns[field]?.[i]) ?? 0);
  if (ask === 0) return fault("no-ask", "no ask");
  if (bid > ask) return fault("crossed", "crossed: bid above ask");
  return columns.weight?.[i] === null ? fault("no-weight", "weight is 0 or blank") : undefined;
}

const TIE_BREAKERS = ["price", "iv", "bid", "ask", "weight", ...CARRY_FIELDS] as const;

type Contract = Pick<Listing, "date" | "maturity" | "strike" | "type">;

export function byContract(a: Contract, b: Contract): number {
  return (
    (a.date ?? 0) - (b.date ?? 0) ||
    a.maturity - b.maturity ||
    a.strike - b.strike ||
    Number(a.type === "put") - Number(b.type === "put")
  );
}

/** Repeats of a contract are ordered by their numbers, so that every later sum runs in one order. */
function byNumbers(a: Listing, b: Listing): number {
  const field = TIE_BREAKERS.find((name) => a[name] !== b[name]);
  return field ? (a[field] ?? -Infinity) - (b[field] ?? -Infinity) : 0;
}

/** Sorted contracts, split by quote date and maturity. */
export function byExpiry<T extends Contract>(contracts: readonly T[]): T[][] {
  return runsOf(contracts, (a, b) => a.date === b.date && a.maturity === b.maturity);
}

export function byStrike<T extends Contract>(contracts: readonly T[]): T[][] {
  return runsOf(contracts, (a, b) => a.date === b.date && a.maturity === b.maturity && a.strike === b.strike);
}

export function readListings(table: QuoteTable, settings: QuoteSettings, ledger: Ledger): Listing[] {
  const { columns } = table;
  if (!columns.strike) throw needsColumns("quotes: the table has no strikes. Add a column named strike.");
  const timings = readTimings(table, settings, ledger);
  const source = chooseSource(table, ledger);
  checkColumnUnits(table);
  const cleaned = table.kind === "cleaned";
  const vols = volsOf(table, source, ledger);
  const fromVols = source === "iv" || source === "midIv";
  const futures = futuresPrices(table, timings);
  const untraded = untradedEntries(table, source, ledger);

  const listings: Listing[] = [];
  table.rows.forEach((row, i) => {
    const read = (field: Field): number | undefined => numberIn(columns[field]?.[i]);
    const { date, maturity, fault: timingFault } = timings[i];
    const strike = read("strike");
    const [typeCell, root] = [columns.type?.[i], columns.root?.[i]];
    const type = typeNamed(typeCell);
    const drop = (why: Fault): void => ledger.drop({ row, maturity, strike, type }, why);
    if (typeCell === FUTURE) return drop(fault("future", "a future, not an option"));
    if (strike === undefined || strike <= 0) return drop(fault("no-strike", "no positive strike"));
    if (timingFault || maturity === undefined)
      return drop(timingFault ?? fault("no-maturity", "no maturity"));
    // A vol is the same for a call and a put, so it can do without its type.
    if (columns.type && !type && (typeCell !== null || !fromVols)) {
      ledger.info("unreadable-types", `Some types could not be read. ${TYPE_SPELLINGS}.`);
      return drop(UNKNOWN_TYPE);
    }

    const [bid = 0, ask = 0] = [read("bid"), read("ask")];
    const hasSpread = (columns.bid || cleaned) && bid >= 0 && ask > 0 && bid <= ask;
    listings.push({
      row,
      date,
      maturity,
      strike,
      type,
      root: typeof root === "string" ? foldName(root) : undefined,
      amSettled: columns.amSettled && /^(1|true|y|yes|am)$/i.test(String(columns.amSettled[i])),
      price: source === "mid" ? (bid + ask) / 2 : fromVols ? undefined : read(source),
      statedPrice: cleaned ? read("price") : undefined,
      bidIv: source === "midIv" ? scaledLikeMid(read("bidIv"), read("askIv"), vols[i]) : undefined,
      askIv: source === "midIv" ? scaledLikeMid(read("askIv"), read("bidIv"), vols[i]) : undefined,
      iv: vols[i] || undefined,
      bid: hasSpread ? bid : undefined,
      ask: hasSpread ? ask : undefined,
      forward: read("forward"),
      future: futures[i],
      discount: read("discount"),
      rate: read("rate"),
      dividend: read("dividend"),
      spot: read("spot"),
      weight: read("weight") ?? 1,
      fault:
        numberFault(columns, source, i) ??
        (Number.isNaN(vols[i]) ? VOL_OUT_OF_SCALE : untraded[i] ? UNTRADED : undefined),
    });
  });
  return listings.sort((a, b) => byContract(a, b) || byNumbers(a, b));
}
