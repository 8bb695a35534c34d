/** Which unnamed columns give the prices or the vols. */
import { extent } from "../../../math/statistics.js";
import { distinct } from "../../lists.js";
import { QUOTE_FIELDS } from "../layout/columns.js";
import { slopesAsPrices, type SmileRows } from "./price-shapes.js";
import { type Guess, guessed, holds, joined, NOTHING_TO_GUESS, type Series } from "./series.js";

/** The share of rows on which a bid may stand above its ask, as when one of them is stale. */
const MOST_CROSSED = 0.02;
/** A bid, an ask and one price between them. More may be a day's open, high, low and close. */
const MOST_SOUND_PRICES = 3;
/** The highest vol of a chain is seldom this many times its lowest, while its prices span far more. */
const WIDEST_VOL_RATIO = 6;
/** In percent. */
const HIGHEST_VOL = 300;

function isBelow(bid: Series, ask: Series): boolean {
  const spreads = bid.numbers.map((value, i) => ask.numbers[i] - value).filter(Number.isFinite);
  return (
    spreads.some((spread) => spread > 0) &&
    spreads.filter((spread) => spread < 0).length <= MOST_CROSSED * spreads.length
  );
}

/** Among the prices of one side, the bid and the ask are the two that enclose the others. */
function bidAndAsk(prices: readonly Series[]): Guess {
  const pairs = prices.flatMap((bid) => prices.filter((ask) => isBelow(bid, ask)).map((ask) => [bid, ask]));
  const enclosing = pairs.find(([bid, ask]) =>
    prices.every((other) => other === bid || other === ask || (isBelow(bid, other) && isBelow(other, ask))),
  );
  const pair = enclosing ?? pairs.at(0);
  if (!pair) return guessed(prices[0], "price", prices.length === 1);
  const isSound = enclosing !== undefined && prices.length <= MOST_SOUND_PRICES;
  return joined(guessed(pair[0], "bid"), guessed(pair[1], "ask", isSound));
}

function couldHoldVols(column: Series, smiles: readonly SmileRows[]): boolean {
  const values = column.numbers.filter((value) => !Number.isNaN(value));
  const [lowest, highest] = extent(values);
  const variesWithStrike = smiles.some(
    ({ rows }) => distinct(rows.map((row) => column.numbers[row])).length > 2,
  );
  return (
    variesWithStrike &&
    highest < Math.min(WIDEST_VOL_RATIO * lowest, HIGHEST_VOL) &&
    !holds(column, Number.isInteger)
  );
}

export function guessQuotes(
  columns: readonly Series[],
  strikes: Series,
  smiles: readonly SmileRows[],
): Guess | undefined {
  if (columns.some(({ field }) => field && QUOTE_FIELDS.includes(field))) return NOTHING_TO_GUESS;
  const free = columns.filter((column) => !column.field && holds(column, (cell) => typeof cell === "number"));
  const types = distinct(smiles.flatMap(({ type }) => type ?? []));
  const sides = (types.length > 0 ? [undefined] : (["call", "put"] as const))
    .map((type) => free.filter((column) => slopesAsPrices(column, strikes, smiles, type)))
    .filter((prices) => prices.length > 0);
  if (sides.length > 0) {
    const guess = joined(...sides.map(bidAndAsk));
    // A steep skew in percent can pass for the prices of calls, but not for those of puts as well.
    return { ...guess, isSound: guess.isSound && (types.length === 2 || sides.length === 2) };
  }
  // Many other numbers look like vols, so this guess is never sound.
  const vols = free.find((column) => couldHoldVols(column, smiles));
  return vols && guessed(vols, "iv", false);
}
