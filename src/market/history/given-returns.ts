/** A column of returns as log returns: log, simple or gross, in decimals, percent or basis points. */
import { badInput, show } from "../../common/errors.js";
import { quoted } from "../../common/names.js";
import type { HistorySettings } from "./history.js";
import type { Ledger } from "../ledger.js";
import { median } from "../../math/statistics.js";
import { fractionUnitIn, PERCENT, type Unit } from "../text/stated-units.js";
import { foldTitle } from "./columns.js";

export interface GivenValue {
  readonly row: number;
  readonly value: number;
  /** Whether the value came with a percent sign, and so is a decimal already. */
  readonly hasPercentSign: boolean;
}

const DECIMALS: Unit = { name: "decimals", perOne: 1 };
/** A typical daily move of this size is a percent: no market moves 10% on most days. */
const PERCENT_FROM = 0.1;
/** Few markets move 2.5% on most days, so above this a header's unit is believed. */
const STATED_FROM = 0.025;
/** Fewer rises in a row than this can be chance. */
const LONGEST_RUN = 20;
/** Returns in percent include a day this large, which in decimals would be a move of 50%. */
const LARGE_PERCENT_MOVE = 5 * PERCENT_FROM;
/** Below this typical move a header's unit is believed only with a warning. */
const SURELY_STATED_FROM = 2 * STATED_FROM;
/** The median of daily gross returns is within this share of 1, or of 100. */
const NEAR_BASE = 0.03;
/** No more than this share of gross returns can be a halving, or the column holds something else. */
const MOST_STRAYS = 0.1;

function guessedUnit(days: readonly GivenValue[], title: string, ledger: Ledger): Unit {
  const moves = days
    .filter(({ value, hasPercentSign }) => value !== 0 && !hasPercentSign)
    .map(({ value }) => Math.abs(value));
  const [size, stated] = [median(moves), fractionUnitIn(title)];
  if (!stated || moves.length === 0)
    return size > PERCENT_FROM && moves.some((move) => move > LARGE_PERCENT_MOVE) ? PERCENT : DECIMALS;
  if (size <= STATED_FROM) {
    ledger.warn(
      "stated-unit-not-used",
      `${quoted(title)} says ${stated.name}, but its typical ${show(size, 3)} is read as ${show(100 * size, 3)}%, as Excel passes a cell formatted as a percent. If it is ${show(size, 3)}%, add units=percent.`,
    );
    return DECIMALS;
  }
  if (size < SURELY_STATED_FROM) {
    ledger.warn(
      "small-returns",
      `${quoted(title)} typically moves only ${show((100 * size) / stated.perOne, 3)}% a day. If that is ${show(100 * size, 3)}%, add units=decimal.`,
    );
  }
  return stated;
}

/** What stands for no change, 1 or 100, where the values are ratios of one close to the last. */
function grossReturnBase(values: readonly number[]): number | undefined {
  const base = [1, 100].find((one) => Math.abs(median(values) / one - 1) < NEAR_BASE);
  if (!base || values.filter((value) => value < base / 2).length > values.length * MOST_STRAYS)
    return undefined;
  // An index that starts at 1 or 100 stays nearer to yesterday's value than to its start, while a return does not.
  const step = median(values.slice(1).map((value, i) => Math.abs(value - values[i])));
  return step < median(values.map((value) => Math.abs(value - base))) / 2 ? undefined : base;
}

export function logReturnsGiven(
  days: readonly GivenValue[],
  title: string,
  settings: HistorySettings,
  ledger: Ledger,
): number[] {
  const values = days.map(({ value }) => value).filter((value) => value !== 0);
  const base = grossReturnBase(values);
  if (base) {
    ledger.info(
      "gross-returns",
      `${quoted(title)} is read as gross returns: ${show(1.01 * base)} is a rise of 1%.`,
    );
    return days.map(({ row, value }) => {
      if (value < 0)
        throw badInput(`history: row ${row} has a negative gross return. Correct it, or delete the row.`);
      return value === 0 ? 0 : Math.log(value / base);
    });
  }
  if (values.length >= LONGEST_RUN && values.every((value) => value > 0)) {
    throw badInput(
      `history: ${quoted(title)} is never negative, so it does not hold daily returns. If it holds prices or an index, name it close.`,
    );
  }
  const chosenUnit = settings.units === "percent" ? PERCENT : DECIMALS;
  const unit = settings.units ? chosenUnit : guessedUnit(days, title, ledger);
  const isSimple = settings.returns
    ? settings.returns === "simple"
    : /simple|change|sprtrn/.test(foldTitle(title));
  ledger.info(
    "given-returns",
    `${quoted(title)} is read as ${isSimple ? "simple" : "log"} returns, in ${unit.name}. The options returns= and units= say otherwise.`,
  );
  return days.map(({ row, value, hasPercentSign }) => {
    const move = hasPercentSign ? value : value / unit.perOne;
    if (isSimple && move <= -1)
      throw badInput(`history: row ${row} has a return of −100% or less. Correct it, or add units=percent.`);
    return isSimple ? Math.log1p(move) : move;
  });
}
