/** Settles which columns of a history are read: those that the user chose, else by name, else by contents. */
import { attempt, badInput, TclError } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import { columnsText } from "../columns-text.js";
import type { Ledger } from "../ledger.js";
import type { Line } from "../text/lines.js";
import {
  byNames,
  chosenAs,
  type Corrections,
  foldTitle,
  type HistoryColumns,
  namesOn,
  titleOf,
} from "./columns.js";
import { closeAmongBars, datedTable, type DatedTable, numbersIn } from "./contents.js";
import { HISTORY_FIELDS } from "./history.js";

/** The characters that a refusal gives to its list of columns, so that it stays within Excel's 255. */
const CHOICES_ROOM = 100;

function checkCorrections(corrections: Corrections, lines: readonly Line[], option: string): void {
  const width = lines.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  for (const [position, field] of Object.entries(corrections)) {
    if (!/^[1-9]\d*$/.test(position) || Number(position) > width)
      throw badInput(`${option}: there is no column ${quoted(position)}. Count from 1 to ${width}.`);
    if (field !== "ignore" && !HISTORY_FIELDS.includes(field))
      throw badInput(
        `${option}: ${quoted(field)} is not a field. Use ${HISTORY_FIELDS.join(", ")} or ignore.`,
      );
  }
  const roles = Object.values(corrections)
    .filter((field) => field !== "ignore")
    .map((field) => (field === "return" ? "close" : field));
  if (new Set(roles).size < roles.length)
    throw badInput(`${option}: a history has one date, one close or return, and one volume. Name each once.`);
}

/** A column of numbers that could be the closes. */
export interface Candidate {
  /** Counting from 1. */
  readonly position: number;
  readonly title: string;
}

/** The table's dates and volumes, and its other columns of numbers. */
function unnamedParts(
  lines: readonly Line[],
  corrections: Corrections,
): { table: DatedTable; date: number; volume?: number; candidates: Candidate[] } | undefined {
  const table = datedTable(lines);
  if (!table) return undefined;
  const { date = table.date, volume } = namesOn(lines, table.header, corrections);
  const candidates = table.numeric
    .filter((column) => column !== date && column !== volume && corrections[column + 1] !== "ignore")
    .map((column) => ({ position: column + 1, title: titleOf(lines, table.header, column) }));
  return { table, date, volume, candidates };
}

/** The columns among which the user may have to choose, as no one of them is named as the close. */
export function closeCandidates(lines: readonly Line[]): Candidate[] {
  const named = attempt(() => byNames(lines, {}, "columns"));
  return named && !(named instanceof TclError) ? [] : (unnamedParts(lines, {})?.candidates ?? []);
}

function listed(candidates: readonly Candidate[]): string {
  const names = candidates.map(({ position, title }) =>
    title === `column ${position}` ? `${position}` : `${position} ${quoted(title)}`,
  );
  const shown = names.filter((_, i) => names.slice(0, i + 1).join(", ").length <= CHOICES_ROOM);
  return shown.join(", ") + (shown.length < names.length ? ` and ${names.length - shown.length} more` : "");
}

/** `option` is what messages call the option that holds the corrections. */
export function historyColumns(
  lines: readonly Line[],
  corrections: Corrections,
  option: string,
  ledger: Ledger,
): HistoryColumns {
  checkCorrections(corrections, lines, option);
  const chosenReturn = chosenAs("return", corrections);
  const chosen = chosenAs("close", corrections) ?? chosenReturn;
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
  const reading = (value: number, holds: HistoryColumns["holds"] = "closes"): HistoryColumns => ({
    header,
    date,
    value,
    holds,
    volume,
    title: titleOf(lines, header, value),
  });
  if (chosen !== undefined) return reading(chosen, chosen === chosenReturn ? "returns" : "closes");

  const columns = candidates.map(({ position }) => position - 1);
  const isLone = columns.length === 1;
  const bars = closeAmongBars(table, columns);
  const value = bars?.close ?? columns[0];
  const field = numbersIn(table, value).some((number) => number < 0) ? "return" : "close";
  const text = columnsText({ ...corrections, [date + 1]: "date", [value + 1]: field }, option);
  const title = quoted(titleOf(lines, header, value));
  if (field === "close" && isLone && volume === undefined && foldTitle(lines[header]?.cells[value])) {
    // FRED, among others, names the column after the series and not "close".
    ledger.info("guessed-close-column", `${title} is taken as the close, being the only column of numbers.`);
  } else if (field === "close" && ((isLone && volume === undefined) || bars?.isSound)) {
    ledger.warn(
      "inferred-columns",
      `no column is named as the close, so ${title} was guessed from what the columns hold. Check it, and confirm it with the option ${text}`,
    );
  } else {
    throw badInput(
      `history: no header names the close. The numbers are in columns ${listed(candidates)}. Choose one with an option such as ${text}`,
    );
  }
  return reading(value);
}
