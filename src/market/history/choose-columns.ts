/** Settles which columns of a history are read: those that the user chose, else by name, else by contents. */
import { attempt, badInput, TclError } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { columnsText, faultInCorrections } from "../corrections.js";
import type { Ledger } from "../ledger.js";
import { firstFew } from "../lists.js";
import { type Line, widthOf } from "../text/lines.js";
import {
  byNames,
  chosenAs,
  type Corrections,
  foldTitle,
  type HistoryColumns,
  namesOn,
  titleOf,
} from "./columns.js";
import { closeAmongBars, columnNumbers, datedTable, type DatedTable } from "./contents.js";
import { HISTORY_FIELDS } from "./history.js";

/** The characters that a refusal gives to its list of columns, so that it stays within Excel's 255. */
const CHOICES_ROOM = 100;

function checkCorrections(corrections: Corrections, width: number, option: string): void {
  const fault = faultInCorrections(corrections, width, HISTORY_FIELDS, HISTORY_FIELDS.join(", "), option);
  if (fault) throw badInput(fault);
  const roles = Object.values(corrections)
    .filter((field) => field !== "ignore")
    .map((field) => (field === "return" ? "close" : field));
  if (new Set(roles).size < roles.length)
    throw badInput(`${option}: a history has one date, one close or return, and one volume. Name each once.`);
}

/** A column of numbers that could be the closes. */
export interface CloseCandidate {
  /** Counting from 1. */
  readonly position: number;
  readonly title: string;
}

/** The table's dates and volumes, and its other columns of numbers. */
function unnamedParts(
  lines: readonly Line[],
  corrections: Corrections,
): { table: DatedTable; date: number; volume?: number; candidates: CloseCandidate[] } | undefined {
  const table = datedTable(lines);
  if (!table) return undefined;
  const { date = table.date, volume } = namesOn(lines, table.header, corrections);
  const candidates = table.numeric
    .filter((column) => column !== date && column !== volume && corrections[column + 1] !== "ignore")
    .map((column) => ({ position: column + 1, title: titleOf(lines, table.header, column) }));
  return { table, date, volume, candidates };
}

/** The columns among which the user may have to choose, as no one of them is named as the close. */
export function closeCandidates(lines: readonly Line[]): CloseCandidate[] {
  const named = attempt(() => byNames(lines, {}, "columns"));
  return named && !(named instanceof TclError) ? [] : (unnamedParts(lines, {})?.candidates ?? []);
}

function listed(candidates: readonly CloseCandidate[]): string {
  const names = candidates.map(({ position, title }) =>
    title === `column ${position}` ? `${position}` : `${position} ${quoted(title)}`,
  );
  const shown = names.filter((_, i) => names.slice(0, i + 1).join(", ").length <= CHOICES_ROOM);
  return firstFew(names, shown.length);
}

/** `option` is what messages call the option that holds the corrections. */
export function historyColumns(
  lines: readonly Line[],
  corrections: Corrections,
  option: string,
  ledger: Ledger,
): HistoryColumns {
  checkCorrections(corrections, widthOf(lines), option);
  const chosen = chosenAs("close", corrections) ?? chosenAs("return", corrections);
  const named = chosen === undefined ? byNames(lines, corrections, option) : undefined;
  if (named) return named;

  const parts = unnamedParts(lines, corrections);
  if (!parts || (chosen === undefined && parts.candidates.length === 0)) {
    throw badInput(
      "history: no header names both a date and a close (or a return). Include the header row, as in date, close, volume.",
    );
  }
  const { table, date, volume, candidates } = parts;
  const { header } = table;
  if (chosen !== undefined) {
    const field = corrections[chosen + 1] === "return" ? "return" : "close";
    return { header, date, value: chosen, field, volume, title: titleOf(lines, header, chosen) };
  }

  const columns = candidates.map(({ position }) => position - 1);
  const isLone = columns.length === 1;
  const bars = closeAmongBars(table, columns);
  const value = bars?.close ?? columns[0];
  const field = columnNumbers(table, value).some((number) => number < 0) ? "return" : "close";
  const text = columnsText({ ...corrections, [date + 1]: "date", [value + 1]: field }, option);
  const title = titleOf(lines, header, value);
  if (field === "close" && isLone && volume === undefined && foldTitle(lines[header]?.cells[value])) {
    // FRED, among others, names the column after the series and not "close".
    ledger.info(
      "guessed-close-column",
      `${quoted(title)} is taken as the close, being the only column of numbers.`,
    );
  } else if (field === "close" && ((isLone && volume === undefined) || bars?.isSound)) {
    ledger.warn(
      "inferred-columns",
      `no column is named as the close, so ${quoted(title)} was guessed from what the columns hold. Check it, and confirm it with the option ${text}`,
    );
  } else {
    throw badInput(
      `history: no header names the close. The numbers are in columns ${listed(candidates)}. Choose one with an option such as ${text}`,
    );
  }
  return { header, date, value, field, volume, title };
}
