/** What a ladder of strikes looks like, and a column of option prices along it. */
import { groupBy } from "../../../common/groups.js";
import { distinct } from "../../lists.js";
import type { OptionType } from "../chain.js";
import type { Series } from "./series.js";

/** The rows of one expiry and type, by rising strike. */
export interface SmileRows {
  readonly rows: readonly number[];
  readonly type?: OptionType;
}

/** Fewer strikes than this show no shape. */
export const FEWEST_STRIKES = 4;
/** Exchanges widen the step in the wings, but one step still makes up this share of a ladder. */
const COMMONEST_STEP_SHARE = 0.3;
/** The share of steps that must be free of arbitrage. The rest may be stale. */
const ORDERLY_SHARE = 0.85;
/** Rounding and spreads may put a price's slope in the strike this far outside its bounds of 0 and 1. */
const SLOPE_SLACK = 0.1;
/** A price's slope is about a half at the money, so one that never reaches this is a vol or a Greek. */
const LEAST_STEEPNESS = 0.2;
/** The slope of a price changes by more than this along a smile, which a straight line's does not. */
const LEAST_BEND = 0.03;

/** Slopes are taken over about this many stretches of a smile, since spreads swamp those between close strikes. */
const STRETCHES = 5;
/** OptionMetrics gives strikes in thousandths. */
const THOUSANDTHS = 1000;

export function isLadder({ numbers }: Series): boolean {
  const strikes = distinct(numbers.filter((strike) => strike > 0)).sort((a, b) => a - b);
  if (strikes.length < FEWEST_STRIKES || numbers.some((strike) => strike < 0)) return false;
  const steps = strikes.slice(1).map((strike, i) => (strike - strikes[i]).toPrecision(6));
  return groupBy(steps, (step) => step).some(
    ({ length }) => length > 1 && length >= COMMONEST_STEP_SHARE * steps.length,
  );
}

/**
 * Whether a column holds prices: a call's falls with the strike and a put's rises, by less than the strike does,
 * and both are convex. `type` is taken for the smiles that have none.
 */
export function slopesAsPrices(
  prices: Series,
  strikes: Series,
  smiles: readonly SmileRows[],
  type?: OptionType,
): boolean {
  if (prices.numbers.some((price) => price < 0)) return false;
  const slope = (from: number, to: number): number =>
    (prices.numbers[to] - prices.numbers[from]) / (strikes.numbers[to] - strikes.numbers[from]);
  const steepnesses: number[] = [];
  const bends: number[] = [];
  for (const smile of smiles) {
    const rows = smile.rows.filter((row) => prices.numbers[row] > 0);
    if (rows.length < FEWEST_STRIKES) continue;
    const sign = (smile.type ?? type) === "call" ? -1 : 1;
    const stride = Math.ceil(rows.length / STRETCHES);
    steepnesses.push(...rows.slice(stride).map((row, i) => sign * slope(rows[i], row)));
    const middle = rows[Math.floor(rows.length / 2)];
    bends.push(slope(middle, rows[rows.length - 1]) - slope(rows[0], middle));
  }
  // Strikes in thousandths are tried only where there are puts too: on that scale a vol skew slopes like calls' prices.
  const hasBothTypes = distinct(smiles.flatMap((smile) => smile.type ?? [])).length === 2;
  return (hasBothTypes ? [1, THOUSANDTHS] : [1]).some((scale) => {
    const orderly = steepnesses
      .map((value) => scale * value)
      .filter((value) => value >= 0 && value <= 1 + SLOPE_SLACK);
    return (
      orderly.length >= ORDERLY_SHARE * steepnesses.length &&
      orderly.some((value) => value > LEAST_STEEPNESS) &&
      bends.filter((bend) => scale * bend > LEAST_BEND).length > bends.length / 2
    );
  });
}
