/** What the task pane says about a table of quotes before a fit: how it was read, or why it could not be. */
import type { Rows } from "../common/cells.js";
import { attempt, TclError } from "../common/errors.js";
import { groupBy } from "../common/groups.js";
import { Ledger } from "../market/ledger.js";
import { distinct } from "../market/lists.js";
import { type Need, UnreadTable } from "../market/needs.js";
import type { Chain, DroppedQuote, SourceColumn } from "../market/quotes/chain.js";
import { namesIn } from "../market/quotes/layout/columns.js";
import { readLayout } from "../market/quotes/layout/read-layout.js";
import { byExpiry } from "../market/quotes/listings.js";
import { checkRowCount } from "../market/quotes/table.js";
import { filledLines, hasSeveralNumbers } from "../market/text/lines.js";
import { type Argument, rowsOf } from "../sheet/arguments/argument.js";
import { chainFrom, factsFrom, optionsAmong, type QuoteArguments } from "../sheet/arguments/fit-arguments.js";
import { CALIBRATE_OPTIONS } from "../sheet/arguments/option-names.js";
import type { Options } from "../sheet/arguments/options.js";

export interface DroppedGroup {
  readonly reason: string;
  /** Quotes, of which a row may hold a call and a put. */
  readonly count: number;
  /** Rows of the table, counting from 1. */
  readonly rows: readonly number[];
}

export interface Reading extends Pick<Chain, "notes" | "doubt"> {
  readonly quotes: number;
  readonly expiries: number;
  readonly dates: number;
  /** Whether calls and puts come in pairs. Absent if the options set the screen, which then no longer shows it. */
  readonly isListed?: boolean;
  /** The commonest reason first. */
  readonly dropped: readonly DroppedGroup[];
}

export interface ChainReport {
  readonly columns: readonly SourceColumn[];
  readonly reading?: Reading;
  /** Why there is no reading. */
  readonly problem?: string;
  /** What the user can supply to mend the problem: a fact such as the spot or the date, or a column's meaning. */
  readonly needs?: Need;
}

function byReason(dropped: readonly DroppedQuote[]): DroppedGroup[] {
  const groups = groupBy(dropped, ({ reason }) => reason).map((group) => ({
    reason: group[0].reason,
    count: group.length,
    rows: distinct(group.map(({ row }) => row)),
  }));
  return groups.sort((a, b) => b.count - a.count);
}

/** Where no layout is recognised, the header is taken to be the last line before the numbers begin. */
function guessedColumns(rows: Rows): SourceColumn[] {
  const lines = filledLines(rows, checkRowCount);
  const start = lines.findIndex(hasSeveralNumbers);
  const header = lines[Math.max(start - 1, 0)]?.cells ?? [];
  return namesIn(header).map((name, i) => ({
    position: i + 1,
    header: String(header[i] ?? ""),
    field: name?.field,
    side: name?.side,
  }));
}

function columnsOfUnread(rows: Rows): readonly SourceColumn[] {
  const table = attempt(() => readLayout(rows, {}, new Ledger()));
  const columns = table instanceof TclError ? attempt(() => guessedColumns(rows)) : table.sources;
  return columns instanceof TclError ? [] : columns;
}

/** Whether the fault is in the spot, the rate or the dividend, so that the pane should open those fields. */
function hasBadFact([, spot, rate, dividend]: QuoteArguments): boolean {
  return attempt(() => factsFrom(spot, rate, dividend)) instanceof TclError;
}

/** Left to itself, the reader screens a listed chain and no other. */
function isListed({ notes }: Chain, options: Options): boolean | undefined {
  return options.cell("screen") === undefined ? notes.some(({ code }) => code === "screened") : undefined;
}

/** The quotes as a fit of a model in this form sees them. The other arguments are CALIBRATE's, after the model. */
export function chainReport(form: Argument, ...inputs: QuoteArguments): ChainReport {
  const isSmile = rowsOf(form)[0][0] === "smile";
  const chain = attempt(() => chainFrom(inputs, optionsAmong(inputs, CALIBRATE_OPTIONS), isSmile));
  if (chain instanceof TclError) {
    const needs = chain instanceof UnreadTable ? chain.needs : hasBadFact(inputs) ? "fact" : undefined;
    return { columns: columnsOfUnread(rowsOf(inputs[0])), problem: chain.message, needs };
  }
  const lastDate = chain.quotes[chain.quotes.length - 1].date;
  return {
    columns: chain.columns,
    reading: {
      quotes: chain.quotes.filter(({ date }) => !isSmile || date === lastDate).length,
      expiries: byExpiry(chain.quotes).filter(([{ date }]) => date === lastDate).length,
      dates: new Set(chain.quotes.map(({ date }) => date)).size,
      isListed: isListed(chain, optionsAmong(inputs, CALIBRATE_OPTIONS)),
      dropped: byReason(chain.dropped),
      notes: chain.notes,
      doubt: chain.doubt,
    },
  };
}
