/** Turns a table's cells into typed, sorted listings, and drops those that cannot be read. */
import { type Cell, numberIn } from "../common/cells.js";
import { badInput } from "../common/errors.js";
import { foldName } from "../common/names.js";
import type { Quote, QuoteSettings } from "./chain.js";
import type { Ledger } from "./ledger.js";
import { runsOf } from "./samples.js";
import type { Field, QuoteTable } from "./table.js";
import { readTimings } from "./timing.js";
import { checkColumnUnits, decimalVols } from "./units.js";

/** An option as the table lists it, whether or not it has a usable quote. */
export interface Listing {
  readonly row: number;
  readonly date?: number;
  readonly maturity: number;
  readonly strike: number;
  readonly type?: Quote["type"];
  readonly root?: string;
  /** Only the table's source is set: the price (given, or the mid) or the vol. */
  readonly price?: number;
  readonly iv?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly forward?: number;
  readonly discount?: number;
  readonly rate?: number;
  readonly dividend?: number;
  readonly spot?: number;
  readonly weight: number;
  /** Why its quote cannot be used. It still shows what kind of table this is. */
  readonly fault?: string;
}

type Source = "price" | "mid" | "iv";
type Columns = QuoteTable["columns"];

/** The faults of a quote that is simply not there. */
export const EMPTY_QUOTE = { price: "no price", mid: "no bid", iv: "no iv" } as const;

const SOURCE_FIELDS = { price: ["price"], mid: ["bid", "ask"], iv: ["iv"] } as const;
const POSITIVE_FIELDS: readonly Field[] = ["forward", "discount", "spot", "weight"];

/** Past this many powers of ten, a ratio or a weighted sum could overflow. */
const MOST_DIGITS = 100;

const TYPE_BY_NAME: ReadonlyMap<string, Quote["type"]> = new Map([
  ...["call", "calls", "c", "ce"].map((name) => [name, "call"] as const),
  ...["put", "puts", "p", "pe"].map((name) => [name, "put"] as const),
]);

function chooseSource(columns: Columns, ledger: Ledger): Source {
  const hasMids = columns.bid && columns.ask;
  const prices = columns.price ? "price" : hasMids ? "mid" : undefined;
  if (columns.iv && (columns.forward || !prices)) {
    if (prices) ledger.note("The iv column is used, not the prices, because the table has forwards.");
    return "iv";
  }
  if (!prices) {
    throw badInput(
      "quotes: the table has no prices or vols (a column of blanks or zeros counts as absent). Add a column named price, or both bid and ask, or iv.",
    );
  }
  if (columns.iv) ledger.note("Prices are used, not the iv column, because the table has no forwards.");
  if (hasMids) {
    ledger.note(
      columns.price ? "The price column is used, not bid and ask." : "Prices are the mid of bid and ask.",
    );
  }
  return prices;
}

/** What is wrong with the numbers that an entry needs. */
function numberFault(columns: Columns, source: Source, i: number): string | undefined {
  for (const field of [...SOURCE_FIELDS[source], ...POSITIVE_FIELDS, "rate", "dividend"] as const) {
    const cell = columns[field]?.[i] ?? 0;
    const value = numberIn(cell);
    if (value === undefined) return `${field} is ${cell instanceof Error ? "an error cell" : "not a number"}`;
    if (value < 0 && field !== "rate" && field !== "dividend") return `${field} is negative`;
    if (value > 0 && POSITIVE_FIELDS.includes(field) && Math.abs(Math.log10(value)) > MOST_DIGITS)
      return `${field} is out of scale`;
  }
  if (columns[SOURCE_FIELDS[source][0]]?.[i] === null) return EMPTY_QUOTE[source];
  if (source === "mid" && columns.ask?.[i] === null) return "no ask";
  return columns.weight?.[i] === null ? "weight is 0 or blank" : undefined;
}

function nameIn(cell: Cell | undefined): string | undefined {
  return typeof cell === "string" ? foldName(cell) : undefined;
}

const TIE_BREAKERS = [
  "price",
  "iv",
  "bid",
  "ask",
  "weight",
  "forward",
  "discount",
  "rate",
  "dividend",
  "spot",
] as const;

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
  if (!columns.strike) throw badInput("quotes: the table has no strikes. Add a column named strike.");
  const timings = readTimings(table, settings, ledger);
  const source = chooseSource(columns, ledger);
  checkColumnUnits(table);
  const vols = source === "iv" ? decimalVols(columns.iv ?? [], ledger) : [];

  const listings: Listing[] = [];
  table.rows.forEach((row, i) => {
    const read = (field: Field): number | undefined => numberIn(columns[field]?.[i]);
    const { date, maturity, fault: timingFault } = timings[i];
    const strike = read("strike");
    const typeCell = columns.type?.[i];
    const type = TYPE_BY_NAME.get(nameIn(typeCell) ?? "");
    const drop = (reason: string): void => ledger.drop({ row, maturity, strike, type }, reason);
    if (strike === undefined || strike <= 0) return drop("no positive strike");
    if (timingFault || maturity === undefined) return drop(timingFault ?? "no maturity");
    // A vol is the same for a call and a put, so it can do without its type.
    if (columns.type && !type && (typeCell !== null || source !== "iv"))
      return drop("type is not call or put");

    const [bid = 0, ask = 0] = [read("bid"), read("ask")];
    const hasSpread = columns.bid && bid >= 0 && ask > 0 && bid <= ask;
    listings.push({
      row,
      date,
      maturity,
      strike,
      type,
      root: nameIn(columns.root?.[i]),
      price: source === "mid" ? (bid + ask) / 2 : source === "price" ? read("price") : undefined,
      iv: vols[i] || undefined,
      bid: hasSpread ? bid : undefined,
      ask: hasSpread ? ask : undefined,
      forward: read("forward"),
      discount: read("discount"),
      rate: read("rate"),
      dividend: read("dividend"),
      spot: read("spot"),
      weight: read("weight") ?? 1,
      fault:
        numberFault(columns, source, i) ??
        (source === "mid" && bid > ask ? "crossed: bid above ask" : undefined) ??
        (Number.isNaN(vols[i]) ? "iv is out of scale" : undefined),
    });
  });
  return listings.sort((a, b) => byContract(a, b) || byNumbers(a, b));
}
