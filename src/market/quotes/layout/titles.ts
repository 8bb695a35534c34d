/** What lines of prose say: the spot and quote date in a title, the expiry or type that heads a section. */
import type { Cell } from "../../../common/cells.js";
import { distinct } from "../../lists.js";
import type { OptionType } from "../chain.js";
import { dateWithin, isDate } from "../../text/dates.js";
import type { Titles } from "../table.js";
import { filledCells, type Line } from "../../text/lines.js";

/** What a heading says of the quotes under it. Each part stands in for the column of the same name. */
export interface Section {
  readonly expiry?: Cell;
  readonly type?: OptionType;
  readonly days?: Cell;
  readonly rate?: Cell;
  readonly forward?: Cell;
}

const NUMBER = String.raw`(-?(?:\d[\d,]*)?\.?\d+)(?![\d/])`;
/** "(9)" straight after the expiry, "(44d)", "44 days", "DTE: 44", or calendar days in Chinese. */
const DAYS_LEFT =
  /(?<=\d\s*)\((\d{1,4})\)|\b(\d{1,4}) ?(?:d(?=\))|days?\b|dte\b)|\b(?:dte|days to exp\w*)[:= ]+(\d{1,4})\b|(\d{1,4}) ?[个個]?(?:自然日|日历日|日曆日)/i;
/** Bloomberg's "R 5.00" is in percent, however small. Any other rate needs its percent sign. */
const RATE = new RegExp(String.raw`; ?R ${NUMBER}|\b(?:r|rate)[:= ]+${NUMBER} ?%`, "i");
const FORWARD = new RegExp(
  String.raw`\b(?:i?fwd|ff|forward|futures?)(?: price)?[:= ]+${NUMBER}(?![-%a-z]|\.\d)`,
  "i",
);

const EXPIRY_LABEL = /\b(exp(ir\w*)?|maturity|(calls|puts) for)\b/i;
const DATE_LABEL = /\b(as o[fn]|downloaded|updated)\b|(?<!(exp\w*\.?|maturity) )\bdate\b/i;
/** These say when the quotes hold, and so come before the time at which a sheet was saved. */
const VALUATION_LABEL = /\b(valuation|pricing|quote) date\b/i;
const SPOT_LABEL = String.raw`(?:spot(?: price)?|current price|last(?: price)?|underlying(?: (?:price|value|last|index))?|index level)`;
const SPOT_IN_TEXT = new RegExp(
  String.raw`\b${SPOT_LABEL}\s*[:=]?\s*(?:[a-z]+\s+)??\$?(\d[\d,]*(?:\.\d+)?)(?![\d/:-])`,
  "i",
);
const SPOT_CELL = new RegExp(`^${SPOT_LABEL}\\s*[:=]?$`, "i");
/** In characters. Only this much of a line is searched, since a title says what it has to near its start. */
const LONGEST_TITLE = 300;

const textOf = (line: Line): string => filledCells(line).join(" ").slice(0, LONGEST_TITLE);

/** Commas are dropped where they part thousands. Any other comma leaves the number in doubt. */
function numberInProse(written: string): number | undefined {
  return /,\d{1,2}$|,\d{4}/.test(written) ? undefined : Number(written.replaceAll(",", ""));
}

/** A number is a date only alone or after a label, since an index level can look like a serial day. */
function dateIn(line: Line): Cell | undefined {
  const cells = filledCells(line);
  return new Set(cells).size === 1 && typeof cells[0] === "number" && isDate(cells[0])
    ? cells[0]
    : dateWithin(textOf(line));
}

function dateAfter(label: RegExp, line: Line): Cell | undefined {
  const cells = filledCells(line);
  const serial = cells.find(
    (cell, i) => typeof cell === "number" && isDate(cell) && label.test(String(cells[i - 1])),
  );
  const text = textOf(line);
  return serial ?? (label.test(text) ? dateWithin(text.slice(text.search(label))) : undefined);
}

/** The date in a line such as "Downloaded as of 03-17-2023", which may also stand under the table. */
export function statedQuoteDate(line: Line): Cell | undefined {
  return dateAfter(DATE_LABEL, line);
}

export function statedExpiry(line: Line): Cell | undefined {
  return dateAfter(EXPIRY_LABEL, line);
}

export function sidesIn(line: Line): OptionType[] {
  const words =
    textOf(line)
      .toLowerCase()
      .match(/\b(call|put)(?=s?\b)/g) ?? [];
  return distinct(words as OptionType[]);
}

/** What follows an expiry, as in "17-Apr-26 (44d); CSize 100; R 5.00; IFwd 100.42". */
function factsIn(line: Line): Section {
  const [days, rate, forward] = [DAYS_LEFT, RATE, FORWARD].map((pattern) => {
    const written = pattern.exec(textOf(line))?.slice(1).find(Boolean);
    return written === undefined ? null : numberInProse(written) || null;
  });
  return { days, rate: rate && `${rate}%`, forward };
}

/** What a line says of the quotes under it, or undefined if it is no heading. */
export function sectionOf(line: Line): Section | undefined {
  const cells = filledCells(line);
  const expiry = statedExpiry(line) ?? (statedQuoteDate(line) ? undefined : dateIn(line));
  if (cells.some((cell) => typeof cell === "number" && cell !== expiry)) return undefined;
  const sides = sidesIn(line);
  if (expiry === undefined && sides.length === 0) return undefined;
  return {
    ...(expiry ? { expiry, ...factsIn(line) } : {}),
    ...(sides.length === 1 ? { type: sides[0] } : {}),
  };
}

function spotIn(line: Line, next: Line | undefined): number | undefined {
  const position = line.cells.findIndex((cell) => typeof cell === "string" && SPOT_CELL.test(cell));
  const labelled = position < 0 ? [] : [line.cells[position + 1], next?.cells[position]];
  const written = SPOT_IN_TEXT.exec(textOf(line))?.[1];
  const inText = written ? numberInProse(written) : undefined;
  // Cboe's first line is the name, the level and the change: SPX (S&P 500 INDEX), 1290.59, +7.24
  const afterName = /^\S+ \(.+\)$/.test(String(line.cells[0])) ? line.cells[1] : undefined;
  return [...labelled, inText, afterName].find((cell) => typeof cell === "number");
}

function datesIn({ cells }: Line): string[] {
  return cells.flatMap(
    (cell) => (typeof cell === "string" && dateWithin(cell.slice(0, LONGEST_TITLE))) || [],
  );
}

/** `headings` are the lines that head sections, whose dates are expiries. */
export function readTitles(lines: readonly Line[], headings: readonly Line[] = []): Titles {
  const unlabelled = lines.map((line) => (dateIn(line) === statedExpiry(line) ? undefined : dateIn(line)));
  return {
    date: [
      ...lines.map((line) => dateAfter(VALUATION_LABEL, line)),
      ...lines.map(statedQuoteDate),
      ...unlabelled,
    ].find(Boolean),
    spot: lines.map((line, i) => spotIn(line, lines[i + 1])).find((spot) => spot && spot > 0),
    dates: [...lines, ...headings].flatMap(datesIn),
  };
}
