/** Tells whether the labels of a grid are strikes or moneyness, and reads the latter. */
import { type Cell, numberIn } from "../../../../common/cells.js";
import { badInput, show } from "../../../../common/errors.js";
import { extent, median } from "../../../../math/statistics.js";
import type { Ledger } from "../../../ledger.js";
import { endsInPercent, numbersIn } from "../../../text/numbers.js";
import { HIGHEST_RATIO } from "../moneyness.js";
import { isAtTheMoney } from "./axes.js";

/** A grid is centred near the money, so its middle label is within this factor of the level, of 1 or of 100. */
const NEAR = 1.5;
/** Strikes whose middle is within this factor of 1 or 100 could as well be moneyness. */
const VERY_NEAR = 1.1;
/** At a level this close to 100, strikes and percents are the same numbers. */
const SAME_LEVEL = 0.01;

/** The labels as shares of the underlying's level, or undefined where they are strikes. */
export function moneynessOf(
  labels: readonly Cell[],
  caption: string,
  level: number | undefined,
  isPrices: boolean,
  ledger: Ledger,
): number[] | undefined {
  const numbers = numbersIn(labels);
  const middle = median(numbers);
  const [least] = extent(numbers);
  const hasPercentSigns = labels.some(endsInPercent);
  const stated =
    hasPercentSigns || least < 0 || labels.some(isAtTheMoney) || /moneyness|k\/[fs]|%/i.test(caption);
  const near = (value: number, factor: number): boolean => middle > value / factor && middle < value * factor;
  if (!stated && level && near(level, NEAR)) {
    if ((near(100, VERY_NEAR) && Math.abs(level - 100) > SAME_LEVEL) || (near(1, VERY_NEAR) && level !== 1)) {
      ledger.warn(
        "strikes-may-be-moneyness",
        `the grid's labels, around ${show(middle)}, are read as strikes. If they are moneyness, write them as 100%.`,
      );
    }
    return undefined;
  }
  // Prices need no level where parity gives the forward, and are seldom listed by moneyness.
  if (!stated && isPrices && !level) return undefined;
  if (!stated && !near(1, NEAR) && !near(100, NEAR)) return undefined;
  if (least < 0 && /log|ln/i.test(caption)) return labels.map((cell) => Math.exp(numberIn(cell) ?? 0));
  const unit = numbers.some((value) => Math.abs(value) > HIGHEST_RATIO) ? 100 : 1;
  if (least < 0 && unit === 1 && !hasPercentSigns && !/moneyness|%/i.test(caption)) {
    throw badInput(
      "quotes: the grid has negative labels, which could be deltas or moneyness. Write them as strikes, or as 90%, 100%, 110%.",
    );
  }
  // Labels that go below 0 are offsets from the money.
  return labels.map((cell) => (isAtTheMoney(cell) ? 1 : (least < 0 ? 1 : 0) + (numberIn(cell) ?? 0) / unit));
}
