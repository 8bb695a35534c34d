/** A market as cells, and the way back. docs/guide/markets.md shows the layout. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, isBlankOrZero, type Rows } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { foldName } from "../../common/names.js";
import { type Note, noteText } from "../../common/notes.js";
import type { CashDividend, Expiry } from "../../curves/curves.js";
import { InterpolatedCurves, type MarketTerms, type Pillar } from "../../curves/interpolated.js";
import { dayAt, fallsOn } from "../../market/curves/expiry-days.js";
import { dayIn, numberFrom, positiveFrom, yearsFrom } from "../../market/text/quantities.js";
import { annotated } from "../annotations.js";
import { type Argument, type Result, rowsOf } from "./argument.js";

const EXPIRY_HEADER = ["expiry", "maturity", "forward", "discount"];
const DIVIDEND_HEADER = ["ex-date", "time", "dividend"];
/** The row that records the date, the spot and the sum of the dividends from which the forwards were made. */
const CHECK = "check";
/** The row that records the sum of the forwards, which shows whether they were edited along with the spot. */
const CHECKSUM = "checksum";

/** A relative change under this comes from keeping fewer digits, and is no edit. */
const ROUNDING = 1e-9;

function labelOf(cell: Cell | undefined): string | undefined {
  return typeof cell === "string" ? foldName(cell).replaceAll("-", "") : undefined;
}

function totalOf(dividends: readonly CashDividend[]): number {
  return dividends.reduce((sum, { amount }) => sum + amount, 0);
}

function sumOfForwards(expiries: readonly Pillar[]): number {
  return expiries.reduce((sum, { forward }) => sum + forward, 0);
}

export function marketBlock(
  { date, spot, expiries, cashDividends = [] }: MarketTerms,
  notes: readonly Note[],
): Result {
  // A dividend that goes ex on the day of an expiry has that expiry's time, which need not be whole days.
  const dayOf = (time: number): number | undefined =>
    dayAt(time, date) ?? expiries.find(({ maturity }) => maturity === time)?.date;
  const dividends = cashDividends.map(({ time, amount }) => [dayOf(time) ?? "", time, amount]);
  const rows: Result = [
    ["market"],
    ["date", date ?? ""],
    ["spot", spot],
    EXPIRY_HEADER,
    ...expiries.map((expiry) => [expiry.date ?? "", expiry.maturity, expiry.forward, expiry.discount]),
    ...(dividends.length > 0 ? [DIVIDEND_HEADER, ...dividends] : []),
    [CHECK, date ?? "", spot, totalOf(cashDividends) || ""],
    [CHECKSUM, "", sumOfForwards(expiries)],
    ...notes.map((note) => ["note", noteText(note)]),
  ];
  const dates = rows.flatMap((cells, row) => {
    const column = cells[0] === "date" || cells[0] === CHECK ? 1 : 0;
    return typeof cells[column] === "number" ? [{ row, column }] : [];
  });
  const block = rows.map((cells) => EXPIRY_HEADER.map((_, column) => cells[column] ?? ""));
  return annotated(block, { notes, dates });
}

/** Looks at the first cell alone, since every call with a spot asks. */
export function holdsMarket(argument: Argument): boolean {
  if (typeof argument === "number") return false;
  const top: unknown = Array.isArray(argument) ? argument[0] : argument;
  return labelOf(rowsOf(Array.isArray(top) ? (top as unknown[])[0] : top)[0][0]) === "market";
}

function optionalDay(cell: Cell | undefined, name: string): number | undefined {
  if (cell === undefined || isBlankOrZero(cell)) return undefined;
  const day = dayIn(cell, name);
  if (day === undefined) throw badInput(`${name}: this must be a date, but it is ${describeCell(cell)}.`);
  return day;
}

/** A row's date and its years. Either is enough, and where it has both they must agree. */
function expiryIn(
  [dateCell, years = null]: readonly Cell[],
  name: string,
  today: number | undefined,
): Expiry {
  const date = optionalDay(dateCell, name);
  const stated = isBlankOrZero(years) ? undefined : yearsFrom(years, name);
  if (date === undefined || today === undefined) {
    if (stated) return { maturity: stated, date };
    throw badInput(`${name}: it needs a time in years, or a date both here and in the market's date row.`);
  }
  const days = date - today;
  if (stated === undefined && days <= 0)
    throw badInput(
      `${name}: ${isoDate(date)} is not after the market's date, ${isoDate(today)}. Delete the row.`,
    );
  if (stated !== undefined && !fallsOn(date, stated, today))
    throw badInput(
      `${name}: ${isoDate(date)} is ${days} days from the market's date, but ${show(stated)} years is ${show(stated * DAYS_PER_YEAR)}. Clear whichever of the two cells is wrong.`,
    );
  return { maturity: stated ?? days / DAYS_PER_YEAR, date };
}

/**
 * Prices follow the forwards, so an edit to what they were made from would otherwise change next to nothing.
 * A new spot moves them in proportion. An edit that they cannot follow is refused.
 */
function withEditsFollowed(
  market: InterpolatedCurves,
  [, date, spot, dividends]: readonly Cell[],
  [, , forwards]: readonly Cell[] = [],
): InterpolatedCurves {
  const name = "market, check row";
  const differs = (cell: Cell, now: number): boolean =>
    Math.abs(numberFrom(cell, name) - now) > ROUNDING * now;
  const refuse = (what: string, call: string): never => {
    throw badInput(
      `market: ${what} edited, but the forwards do not follow. Undo that and use TCL.MARKET(${call}); or, if the forwards are right as they stand, delete the check row.`,
    );
  };
  if (market.date !== undefined && (optionalDay(date, name) ?? market.date) !== market.date)
    refuse("its date was", 'market, , , , "date=…"');
  if (differs(dividends, totalOf(market.cashDividends)))
    refuse("its dividends were", "market, , , dividends");
  if (!differs(spot, market.spot)) return market;

  const ratio = market.spot / positiveFrom(spot, name);
  const { expiries, cashDividends } = market;
  const haveFollowed = !differs(forwards, sumOfForwards(expiries) / ratio);
  if (haveFollowed) return market;
  if (differs(forwards, sumOfForwards(expiries))) refuse("its spot and its expiries were", "market, spot");
  return new InterpolatedCurves({
    spot: market.spot,
    date: market.date,
    expiries: expiries.map((expiry) => ({ ...expiry, forward: ratio * expiry.forward })),
    cashDividends: cashDividends.map(({ time, amount }) => ({ time, amount: ratio * amount })),
  });
}

/** The row with this label. A second one means that the range runs into another block. */
function rowLabelled(
  rows: Rows,
  labels: readonly (string | undefined)[],
  label: string,
): readonly Cell[] | undefined {
  if (labels.indexOf(label) !== labels.lastIndexOf(label))
    throw badInput(`market: the range has more than one ${label} row. Select one market's block.`);
  return rows[labels.indexOf(label)];
}

export function marketFrom(argument: Argument): InterpolatedCurves {
  const rows = rowsOf(argument);
  const labels = rows.map(([first]) => labelOf(first));
  const [dateRow, spotRow, checkRow, checksumRow] = ["date", "spot", CHECK, CHECKSUM].map((label) =>
    rowLabelled(rows, labels, label),
  );
  if (!spotRow || rows.every((row) => row.length < EXPIRY_HEADER.length))
    throw badInput("market: this is only part of one. Select its whole block, four columns wide, as in H1#.");
  const date = optionalDay(dateRow?.[1], "market, date");

  const expiries: Pillar[] = [];
  const cashDividends: CashDividend[] = [];
  let isDividend = false;
  rows.forEach((row, i) => {
    const label = labels[i] ?? "";
    if (label === "expiry" || label === "exdate") isDividend = label === "exdate";
    else if (
      !["market", "date", "spot", CHECK, CHECKSUM, "note"].includes(label) &&
      !row.every(isBlankOrZero)
    ) {
      const name = `market, row ${i + 1}`;
      const expiry = expiryIn(row, name, date);
      if (isDividend) {
        cashDividends.push({ time: expiry.maturity, amount: positiveFrom(row[2], `${name}, dividend`) });
      } else {
        const forward = positiveFrom(row[2], `${name}, forward`);
        expiries.push({ ...expiry, forward, discount: discountFrom(row[3], `${name}, discount`, expiry) });
      }
    }
  });
  const spot = positiveFrom(spotRow[1], "market, spot");
  const market = new InterpolatedCurves({ spot, date, expiries, cashDividends });
  return checkRow ? withEditsFollowed(market, checkRow, checksumRow) : market;
}

/** A discount that takes a rate of over 100% for a year, or for longer, is a rate or a price typed in its place. */
function discountFrom(cell: Cell, name: string, { maturity }: Expiry): number {
  const discount = positiveFrom(cell, name);
  if (Math.abs(Math.log(discount)) <= Math.max(maturity, 1)) return discount;
  throw badInput(
    `${name}: ${show(discount)} means a rate of over 100%. Give today's value of 1, such as 0.97.`,
  );
}
