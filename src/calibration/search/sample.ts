/** What a search needs from a chain: its dates, its level of variance, and a small sample that stands in for it. */
import { runsOf } from "../../common/groups.js";
import type { Quote } from "../../market/quotes/chain.js";
import { clamp, sumOver } from "../../math/statistics.js";
import type { VarianceLevels } from "../../models/model.js";
import { logMoneyness } from "../objective/losses.js";

/** Each date's quotes, oldest first. */
export type Panel = readonly (readonly Quote[])[];

export function byDate(quotes: readonly Quote[]): Quote[][] {
  return runsOf(quotes, (a, b) => a.date === b.date);
}

/** `quotes` are one date's, sorted by maturity. */
export function byMaturity(quotes: readonly Quote[]): Quote[][] {
  return runsOf(quotes, (a, b) => a.maturity === b.maturity);
}

export function atTheMoneyVariance(quotes: readonly Quote[]): number {
  const distance = (quote: Quote): number => Math.abs(logMoneyness(quote)) / Math.sqrt(quote.maturity);
  return quotes.reduce((best, quote) => (distance(quote) < distance(best) ? quote : best)).iv ** 2;
}

/** The at-the-money variance in the shortest and in the longest fifth of one date's quotes. */
export function varianceLevels(quotes: readonly Quote[]): VarianceLevels {
  const fifth = Math.floor((quotes.length - 1) / 5);
  const [early, late] = [quotes[fifth].maturity, quotes[quotes.length - 1 - fifth].maturity];
  return {
    short: atTheMoneyVariance(quotes.filter(({ maturity }) => maturity <= early)),
    long: atTheMoneyVariance(quotes.filter(({ maturity }) => maturity >= late)),
  };
}

/** Cuts a list into at most `count` stretches, which are shorter at its ends, where a model fits worst. */
function stretches<T>(items: readonly T[], count: number): T[][] {
  if (items.length <= count) return items.map((item) => [item]);
  const share = (i: number): number => (i / count + Math.sin((Math.PI * i) / (2 * count)) ** 2) / 2;
  const cut = (i: number): number => i + Math.round((items.length - count) * share(i));
  return Array.from({ length: count }, (_, i) => items.slice(cut(i), cut(i + 1)));
}

const middleOf = <T>(items: readonly T[]): T => items[(items.length - 1) >> 1];
const weightOf = (quotes: readonly Quote[]): number => sumOver(quotes, ({ weight }) => weight);

/** A sample needs more maturities and strikes for more parameters, but these are enough for any model. */
const [FEWEST_MATURITIES, MOST_MATURITIES] = [4, 8];
const [FEWEST_STRIKES, MOST_STRIKES] = [9, 13];
/** A chain is used whole unless it is this many times the size of its sample, as thinning would save little. */
const WORTH_THINNING = 1.5;
/** The middle expiry of a stretch stands for it, unless another has this many times as many quotes. */
const MUCH_FULLER = 1.5;

/** Enough of one date's quotes to fix this many parameters, each carrying the weight of those that it stands for. */
export function sampleOf(quotes: readonly Quote[], parameters: number): readonly Quote[] {
  const maturitiesKept = clamp(2 * parameters - 6, FEWEST_MATURITIES, MOST_MATURITIES);
  const size = maturitiesKept * clamp(2 * parameters - 1, FEWEST_STRIKES, MOST_STRIKES);
  if (quotes.length <= WORTH_THINNING * size) return quotes;
  const expiries = byMaturity(quotes);
  const strikesKept = Math.floor(size / Math.min(expiries.length, maturitiesKept));
  return stretches(expiries, maturitiesKept).flatMap((neighbours) => {
    const fullest = neighbours.reduce(
      (best, expiry) => (expiry.length > MUCH_FULLER * best.length ? expiry : best),
      middleOf(neighbours),
    );
    const share = weightOf(neighbours.flat()) / weightOf(fullest);
    return stretches(fullest, strikesKept).map((strikes) => ({
      ...middleOf(strikes),
      weight: share * weightOf(strikes),
    }));
  });
}
