/** Makes one table of several lists that were pasted together. */
import type { Cell } from "../../common/cells.js";
import { show } from "../../common/errors.js";
import { extent } from "../../math/statistics.js";
import { fault, type Ledger } from "../ledger.js";
import { type Field, FIELDS } from "./chain.js";
import { SOURCE_FIELDS } from "./quote-source.js";
import {
  CARRY_FIELDS,
  concatenated,
  type QuoteTable,
  throughout,
  TIME_FIELDS,
  withColumns,
} from "./table.js";

/** The fields that one list may give and another not. In any other, a blank would be taken for a missing quote. */
const OPTIONAL_FIELDS: readonly Field[] = [
  ...(["date", "type", "root", "underlying", "style", "amSettled"] as const),
  ...CARRY_FIELDS,
];
/** Spots of one underlying on one day are seldom further apart than this factor. */
const WIDEST_DAILY_MOVE = 1.05;

const hasTime = ({ columns }: QuoteTable): boolean => TIME_FIELDS.some((field) => columns[field]);

function shareAny(tables: readonly QuoteTable[], choices: readonly (readonly Field[])[]): boolean {
  return choices.some((fields) => tables.every(({ columns }) => fields.every((field) => columns[field])));
}

/** Whether the lists give their quotes, and their times, in some one way. */
function areAlike(tables: readonly QuoteTable[]): boolean {
  const times = TIME_FIELDS.map((field) => [field]);
  return shareAny(tables, Object.values(SOURCE_FIELDS)) && (shareAny(tables, times) || !tables.some(hasTime));
}

/** One list's "Price" is another's "Mid". */
function withPriceAsLast(table: QuoteTable): QuoteTable {
  const { price, last } = table.columns;
  return price && !last ? withColumns(table, { last: price }) : table;
}

/** The expiry above a list of calls holds for the list of puts that follows. */
function withFirstExpiry(tables: readonly QuoteTable[], ledger: Ledger): QuoteTable[] {
  const [expiry, other] = new Set(tables.flatMap(({ columns }) => columns.expiry ?? []));
  return tables.map((table) => {
    if (hasTime(table) || !expiry || other !== undefined) return table;
    ledger.warn(
      "guessed-expiry",
      `the table from row ${table.rows[0]} states no expiry, so it is guessed to share that of the others. If not, add an expiry column.`,
    );
    return withColumns(table, { expiry: throughout(table, expiry) });
  });
}

/** Where the lists' titles differ on the date or the spot, each list's becomes its column. */
function withOwnTitles(tables: readonly QuoteTable[], field: "date" | "spot"): readonly QuoteTable[] {
  const stated = new Set(tables.flatMap(({ titles }) => titles[field] ?? []));
  if (stated.size < 2 && !tables.some(({ columns }) => columns[field])) return tables;
  let latest: Cell | undefined;
  return tables.map((table) => {
    latest = table.titles[field] ?? latest;
    return table.columns[field] || !latest
      ? table
      : withColumns(table, { [field]: throughout(table, latest) });
  });
}

function distrustDistantSpots(tables: readonly QuoteTable[], ledger: Ledger): void {
  const [least, greatest] = extent(tables.flatMap(({ titles }) => titles.spot ?? []));
  const dates = new Set(tables.flatMap(({ titles, columns }) => columns.date ?? titles.date ?? []));
  if (dates.size > 1 || !(greatest > WIDEST_DAILY_MOVE * least)) return;
  ledger.distrust(
    "different-spots",
    "the tables have different spots",
    `the tables have spots from ${show(least)} to ${show(greatest)} on one date, so they may be of different underlyings. Select one table.`,
  );
}

/** The longest list, and those that are like it. The rows of any other are dropped, with a warning. */
function alikeAmong(tables: readonly QuoteTable[], ledger: Ledger): QuoteTable[] {
  const kept: QuoteTable[] = [];
  for (const table of tables.toSorted((a, b) => b.rows.length - a.rows.length)) {
    if (kept.length === 0 || areAlike([...kept, table])) {
      kept.push(table);
      continue;
    }
    for (const row of table.rows)
      ledger.drop({ row }, fault("unlike-table", "in a table with other columns"));
    ledger.warn(
      "unlike-table",
      `the table from row ${table.rows[0]} is left out, as it gives its quotes or maturities in another way than the longest. Give both the same columns.`,
    );
  }
  return tables.filter((table) => kept.includes(table));
}

export function joinedTables(lists: readonly QuoteTable[], ledger: Ledger): QuoteTable {
  if (lists.length === 1) return lists[0];
  const alike = alikeAmong(withFirstExpiry(lists, ledger).map(withPriceAsLast), ledger);
  if (alike.length > 1) ledger.info("several-tables", `${alike.length} tables are read as one.`);
  distrustDistantSpots(alike, ledger);
  const tables = withOwnTitles(withOwnTitles(alike, "date"), "spot");
  const fields = FIELDS.filter(
    (field) => OPTIONAL_FIELDS.includes(field) || tables.every(({ columns }) => columns[field]),
  );
  return {
    rows: tables.flatMap(({ rows }) => rows),
    columns: concatenated(tables, fields),
    sources: tables[0].sources,
    titles: {
      ...Object.fromEntries(
        lists.toReversed().flatMap(({ titles }) => Object.entries(titles).filter(([, value]) => value)),
      ),
      dates: lists.flatMap(({ titles }) => titles.dates ?? []),
    },
    kind: tables.every(({ kind }) => kind === "cleaned") ? "cleaned" : "list",
    hasVendorMaturities: tables.some(({ hasVendorMaturities }) => hasVendorMaturities),
  };
}
