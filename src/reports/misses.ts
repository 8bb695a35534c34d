/** How far a model is from each quote, and the quotes that it is furthest from. */
import type { Repricing } from "../calibration/score.js";
import { hasSpread } from "../calibration/smile/bands.js";
import type { NamedQuote, Namer } from "./named-quotes.js";

export type MissUnit = "half-spreads" | "vol points";

/** The model less the market. In half-spreads, the bid is at −1 and the ask at 1. */
export interface Misses {
  readonly unit: MissUnit;
  readonly points: readonly (readonly [strike: number, miss: number])[];
}

export interface MissedQuote extends NamedQuote {
  /** The market's price and the model's. */
  readonly market: number;
  readonly model: number;
  readonly miss: number;
}

/** The furthest first. A rich quote is above the model, and a cheap one below it. */
export interface RichAndCheap {
  readonly unit: MissUnit;
  readonly richest: readonly MissedQuote[];
  readonly cheapest: readonly MissedQuote[];
}

/** Both lists fit on one screen of the pane. */
const MOST_LISTED = 5;

const UNITS: readonly MissUnit[] = ["half-spreads", "vol points"];

const unitOf = ({ quote }: Repricing): MissUnit => (hasSpread(quote) ? "half-spreads" : "vol points");

function missOf({ quote, price, iv }: Repricing): number {
  const { bid = NaN, ask = NaN } = quote;
  return hasSpread(quote) ? (2 * price - bid - ask) / (ask - bid) : 100 * (iv - quote.iv);
}

const measuredIn = (unit: MissUnit, repricings: readonly Repricing[]): Repricing[] =>
  repricings.filter((one) => unitOf(one) === unit && Number.isFinite(missOf(one)));

/** A set for each unit that some quote is measured in. */
export function missesOf(repricings: readonly Repricing[]): Misses[] {
  return UNITS.map((unit): Misses => ({
    unit,
    points: measuredIn(unit, repricings).map((one) => [one.quote.strike, missOf(one)]),
  })).filter(({ points }) => points.length > 0);
}

/** The two units cannot share a ranking, so it is of the quotes that have the commoner one. */
export function richAndCheap(repricings: readonly Repricing[], name: Namer): RichAndCheap {
  const [unit] = UNITS.toSorted(
    (a, b) => measuredIn(b, repricings).length - measuredIn(a, repricings).length,
  );
  const furthest = (sign: number): MissedQuote[] =>
    measuredIn(unit, repricings)
      .filter((one) => sign * missOf(one) > 0)
      .sort((a, b) => sign * (missOf(b) - missOf(a)))
      .slice(0, MOST_LISTED)
      .map((one) => ({ ...name(one.quote), market: one.quote.price, model: one.price, miss: missOf(one) }));
  return { unit, richest: furthest(-1), cheapest: furthest(1) };
}
