/** Finds the header of a price history, and the columns that it names. */
import type { Cell } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { columnsText } from "../corrections.js";
import { isDate } from "../text/dates.js";
import { type Line, MOST_HEADING_LINES } from "../text/lines.js";
import type { Meaning } from "../vocabulary/language.js";
import { translationOf } from "../vocabulary/translations.js";
import type { HistoryField, HistorySettings } from "./history.js";

export interface HistoryColumns {
  /** The header's place among the lines, or −1 where there is none. */
  readonly header: number;
  readonly date: number;
  /** The column of closes or, where there is none, of returns. */
  readonly value: number;
  readonly field: "close" | "return";
  readonly title: string;
  readonly volume?: number;
}

// In each list, an earlier pattern is preferred.
const DATE = [
  /^(date|tradedate|tradingdate|caldt|observationdate|datum)$/,
  /^(dates|day|datetime|timestamp|time)$|date$/,
];
const CLOSE = [
  /^adj(usted)?close|^closeadj/,
  /^(close|closelast|closingprice|closeprice|pxlast|spindx)$/,
  /^(last|lastprice|price|prc|level|indexlevel|settle)$/,
  /^(?!prev|prior).*close$/,
];
const RETURN = [
  /^(daily)?(log|ln|simple)?(returns?|ret|r)(in)?(pct|percent|bps?|basispoints)?$|^sprtrn$/,
  /returns?(in)?(pct|percent|bps?|basispoints)?$|^(pctchange|changepct)$/,
];
const VOLUME = [/^(volume|pxvolume|vol|sharestraded|totalvolume)$/, /volume$/];
/** The English title that stands for each meaning of a foreign one. */
const ENGLISH: Readonly<Partial<Record<Meaning, string>>> = {
  date: "dates",
  adjustedClose: "adjclose",
  close: "close",
  last: "last",
  settle: "settle",
  return: "return",
  volume: "volume",
};
/** A header may run over several lines, so the first date is looked for this far below it. */
const LINES_TO_FIRST_DATE = 5;

/** A title in lower case, without spaces or punctuation. */
export function foldTitle(cell: Cell | undefined): string {
  return typeof cell === "string"
    ? cell
        .toLowerCase()
        .replaceAll("%", "pct")
        .replace(/[^a-z0-9]/g, "")
    : "";
}

/** The columns that match the first pattern that any column does. */
function columnsMatching(titles: readonly string[], patterns: readonly RegExp[]): number[] {
  const matches = patterns.map((pattern) => [...titles.keys()].filter((i) => pattern.test(titles[i])));
  return matches.find((columns) => columns.length > 0) ?? [];
}

export type Corrections = NonNullable<HistorySettings["columns"]>;

/** A foreign title is translated, without any unit in brackets. "Data" is a date only above dates. */
function englishTitle(cell: Cell, isAboveDates: boolean): string {
  const meaning = typeof cell === "string" ? translationOf(cell.replace(/[(（].*/, ""))?.meaning : undefined;
  const english = meaning && (meaning !== "date" || isAboveDates) ? ENGLISH[meaning] : undefined;
  return english ?? foldTitle(cell);
}

export function chosenAs(field: HistoryField, corrections: Corrections): number | undefined {
  const position = Object.entries(corrections).find(([, meaning]) => meaning === field)?.[0];
  return position === undefined ? undefined : Number(position) - 1;
}

/** What a line's names say, if it is the header. The columns that the user has named are not looked at. */
export function namesOn(
  lines: readonly Line[],
  header: number,
  corrections: Corrections,
): { date?: number; volume?: number; closes: number[]; returns: number[] } {
  const below = lines.slice(header + 1, header + 1 + LINES_TO_FIRST_DATE);
  const isAboveDates = (column: number): boolean => below.some(({ cells }) => isDate(cells[column] ?? null));
  const titles = (lines[header]?.cells ?? []).map((cell, i) =>
    corrections[i + 1] ? "" : englishTitle(cell, isAboveDates(i)),
  );
  // Some exports leave the dates' column unnamed, or put another word over it.
  const date =
    chosenAs("date", corrections) ??
    columnsMatching(titles, DATE)[0] ??
    (isAboveDates(0) && !corrections[1] ? 0 : undefined);
  const others = titles.map((title, i) => (i === date ? "" : title));
  return {
    date,
    volume: chosenAs("volume", corrections) ?? columnsMatching(others, VOLUME)[0],
    closes: columnsMatching(others, CLOSE),
    returns: columnsMatching(others, RETURN),
  };
}

export function titleOf(lines: readonly Line[], header: number, column: number): string {
  return String(lines[header]?.cells[column] ?? `column ${column + 1}`);
}

export function byNames(
  lines: readonly Line[],
  corrections: Corrections,
  option: string,
): HistoryColumns | undefined {
  for (const header of lines.slice(0, MOST_HEADING_LINES).keys()) {
    const { date, volume, closes, returns } = namesOn(lines, header, corrections);
    const [value, rival] = closes.length > 0 ? closes : returns;
    if (date === undefined || value === undefined) continue;
    const field = closes.length > 0 ? "close" : "return";
    if (rival !== undefined) {
      throw badInput(
        `history: columns ${value + 1} and ${rival + 1} could both be the ${field}. Give the history of one underlying, or choose with an option such as ${columnsText({ ...corrections, [value + 1]: field }, option)}`,
      );
    }
    return { header, date, value, field, title: titleOf(lines, header, value), volume };
  }
  return undefined;
}
