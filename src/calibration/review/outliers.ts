/**
 * Finds gross outliers, such as a price with its decimal point misplaced. A quote is judged against its neighbours
 * and never against a model, so every model sees the same quotes, and a poor model loses none.
 *
 * A cliff is a step in vol from one strike to the next that is larger than a smile can make. At each cliff, the short
 * run of quotes whose removal best smooths the smile is dropped. An expiry with too few strikes for that is judged
 * against the expiries beside it.
 *
 * A spike is one quote that stands off an otherwise smooth smile, and makes an arbitrage with the quotes beside it. With
 * sound quotes on both sides to show where it belongs, it can be told at half the height of a cliff.
 *
 * A slip in the bid alone, or the ask alone, widens the spread that would excuse a cliff or a spike. So such quotes go
 * first: the spread is far wider than its neighbours', and their smile runs through one end of it, not its middle.
 */
import { runsOf } from "../../common/groups.js";
import { blackTimeValue } from "../../engines/closed-form/black.js";
import type { Quote } from "../../market/quotes/chain.js";
import { clamp, extent, median, sumOver } from "../../math/statistics.js";
import { logMoneyness, marketTimeValue } from "../objective/losses.js";
import { byDate } from "../search/sample.js";
import type { FitSettings } from "../settings.js";
import { halfSpreadInVol, type Smile, smilesOf, volAt } from "./smile.js";

export interface Outlier {
  readonly quote: Quote;
  /** The vol of the sound quotes beside it. */
  readonly neighbourIv: number;
  /** The widest spread beside it, where its own spread is what gave it away. */
  readonly neighbourSpread?: number;
}

export interface SplitQuotes {
  /** In the order in which they were given. */
  readonly kept: readonly Quote[];
  readonly outliers: readonly Outlier[];
}

/** A step in log vol is gross beyond this. Real wings are jagged by a tenth, and a tenfold price moves one by more. */
const GROSS_STEP = Math.log(1.2);
/** Slopes are in log vol per standard deviation of strike. An index's skew is about half of this one. */
const STEEP_SLOPE = 0.3;
/** A steeper slope at the money would give a digital option a price outside 0 to 1. */
const STEEPEST_SLOPE = Math.sqrt(Math.PI / 2);
/** A wide spread excuses no more than this share of a vol, or a mistyped ask would excuse itself. */
const MOST_SLACK = 0.2;
/** In a noisy smile a gross step is this many times the lower tercile of its steps, which is about four deviations. */
const NOISE_TERCILES = 10;
/** More quotes than this in a row that agree with each other are taken to be real, and not typing errors. */
const LONGEST_RUN = 3;
/** Dropping a quote must take this much off the smile's roughness, as a quote half a gross step out of line does. */
const COST_OF_DROPPING = (GROSS_STEP / 2) ** 2;
/** A spike is this far in log vol from the line through its neighbours. Real closing prices stray by up to 6%. */
const LEAST_SPIKE = Math.log(1.1);
/** A spike is judged among this many quotes on each side, as far as the smile has them. */
const SPIKE_REACH = 3;
/** The blame is clear if dropping a neighbour would leave this many times the roughness: five times the distances. */
const CLEAR_BLAME = 25;
/** Rounding can make true prices' slope in the strike fall by this much. */
const SLOPE_ROUNDING = 1e-8;
/** With fewer strikes, there is no telling which side of a step is wrong. */
const FEWEST_STRIKES = 4;
/** Vols differ more between expiries than between strikes, so a gross step between them is larger. */
const GROSS_RATIO_ACROSS_EXPIRIES = 1.5;
/** Another expiry is compared at a strike only if it has a quote within this many standard deviations of it. */
const NEARBY = 0.5;
/** A spread is compared with those of this many quotes around it. */
const SPREAD_NEIGHBOURS = 4;
/** A gross spread is this many times the widest of theirs. Real spreads double where the tick does. */
const GROSS_SPREAD = 3;
/** A slip in one side leaves the mid half the spread from the smile, and a market that is only wide leaves it on it. */
const LOPSIDED = 0.25;
/** A slip that moves the log vol by less is within a fit's usual error, and within that of a line through two quotes. */
const LEAST_SLIP = 0.01;

const stepBetween = (a: Quote, b: Quote): number => Math.log(b.iv / a.iv);
const slackOf = (quote: Quote): number => Math.min(halfSpreadInVol(quote) / quote.iv, MOST_SLACK);

function deviationsBetween(a: Quote, b: Quote): number {
  return Math.abs(logMoneyness(b) - logMoneyness(a)) / Math.sqrt(a.iv * b.iv * a.maturity);
}

/** The part of the step in log vol between two quotes that neither a slope nor their spreads explain. */
function unexplainedStep(a: Quote, b: Quote, slope: number = STEEP_SLOPE): number {
  return Math.abs(stepBetween(a, b)) - slope * deviationsBetween(a, b) - slackOf(a) - slackOf(b);
}

/** The slope that is believable on the way to quote `i`. It is steeper where the steps on either side go the same way. */
function believableSlope(smile: Smile, i: number): number {
  const direction = Math.sign(stepBetween(smile[i - 1], smile[i]));
  const slopes = [i - 1, i + 1]
    .filter((j) => j > 0 && j < smile.length)
    .map((j) => (direction * stepBetween(smile[j - 1], smile[j])) / deviationsBetween(smile[j - 1], smile[j]))
    .filter(Number.isFinite);
  return Math.min(Math.max(STEEP_SLOPE, ...slopes), STEEPEST_SLOPE);
}

const lowerTercile = (values: number[]): number =>
  values.sort((a, b) => a - b)[Math.floor((values.length - 1) / 3)];

function grossStepIn(smile: Smile): number {
  const steps = smile.slice(1).map((quote, i) => unexplainedStep(smile[i], quote));
  // Where tables are mixed, each strike has several vols, and a step must also stand out from their usual range.
  const ranges = runsOf(smile, (a, b) => a.strike === b.strike).map((quotes) => {
    const [least, greatest] = extent(quotes.map(({ iv }) => iv));
    return Math.log(greatest / least);
  });
  return Math.max(GROSS_STEP, NOISE_TERCILES * lowerTercile(steps)) + median(ranges);
}

/** Whether the step up to quote `i` is a cliff. There is none at either end of the smile. */
function isCliff(smile: Smile, i: number, grossStep: number): boolean {
  if (i <= 0 || i >= smile.length) return false;
  return unexplainedStep(smile[i - 1], smile[i], believableSlope(smile, i)) > grossStep;
}

/** Each log vol's distance from the line through its two neighbours, for all but the first quote and the last. */
function distancesFromLine(smile: Smile): number[] {
  return smile.slice(2).map((above, i) => {
    const [below, quote] = [smile[i], smile[i + 1]];
    const share = (quote.strike - below.strike) / (above.strike - below.strike) || 0;
    return Math.abs(stepBetween(below, quote) - share * stepBetween(below, above));
  });
}

function roughness(smile: Smile): number {
  return sumOver(distancesFromLine(smile), (distance) => distance ** 2);
}

/** The smoothest smile that dropping a run beside the cliff can leave, or the smile itself if none removes the cliff. */
function withoutCliff(smile: Smile, cliff: number, grossStep: number): Smile {
  let [best, leastCost] = [smile, roughness(smile)];
  for (let length = 1; length <= LONGEST_RUN && 2 * length < smile.length; length++) {
    for (const start of [cliff - length, cliff]) {
      if (start < 0 || start + length > smile.length) continue;
      const rest = [...smile.slice(0, start), ...smile.slice(start + length)];
      const cost = roughness(rest) + length * COST_OF_DROPPING;
      if (cost < leastCost && !isCliff(rest, start, grossStep)) [best, leastCost] = [rest, cost];
    }
  }
  return best;
}

/** Whether the calls' prices fall with the strike, no faster than it rises, and are convex in it. */
function isFreeOfArbitrage(smile: Smile): boolean {
  const calls = smile.map(
    (quote) => quote.forward * marketTimeValue(quote) + Math.max(quote.forward - quote.strike, 0),
  );
  const slopes = smile
    .slice(1)
    .map(({ strike }, i) => (calls[i + 1] - calls[i]) / (strike - smile[i].strike));
  return [...slopes, 0].every((slope, i) => slope >= (slopes[i - 1] ?? -1) - SLOPE_ROUNDING);
}

function outliersAtCliffs(smile: Smile): Outlier[] {
  if (smile.every((quote, i) => i === 0 || Math.abs(stepBetween(smile[i - 1], quote)) <= GROSS_STEP))
    return [];
  const grossStep = grossStepIn(smile);
  let sound = smile;
  for (const quote of smile) {
    const at = sound.indexOf(quote);
    if (isCliff(sound, at, grossStep)) sound = withoutCliff(sound, at, grossStep);
  }
  // A good quote beside a bad one may have gone with it. It comes back if it joins up with the sound ones.
  const isApart = (quote: Quote): boolean => {
    const joined = smile.filter((other) => other === quote || sound.includes(other));
    const at = joined.indexOf(quote);
    return isCliff(joined, at, grossStep) || isCliff(joined, at + 1, grossStep);
  };
  const outliers = smile
    .filter((quote) => !sound.includes(quote) && isApart(quote))
    .map((quote) => ({ quote, neighbourIv: volAt(sound, logMoneyness(quote)) }))
    .filter(({ quote, neighbourIv }) => Math.abs(Math.log(quote.iv / neighbourIv)) > grossStep);
  if (2 * outliers.length >= smile.length) return [];
  // Large jumps can make a true smile this steep. So quotes that make no arbitrage are kept, but for a lone one at
  // the end of a wing, which has a neighbour on only one side to test it against.
  const isLoneEnd = outliers.length === 1 && [smile[0], smile.at(-1)].includes(outliers[0].quote);
  return isLoneEnd || !isFreeOfArbitrage(smile) ? outliers : [];
}

const without = (smile: Smile, quote: Quote): Smile => smile.filter((other) => other !== quote);

function spikesIn(smile: Smile): Outlier[] {
  // The rest of the smile must still be able to show that it is smooth.
  if (smile.length <= FEWEST_STRIKES) return [];
  return distancesFromLine(smile).flatMap((distance, i) => {
    if (distance <= LEAST_SPIKE) return [];
    const [below, quote, above] = smile.slice(i, i + 3);
    const rest = without(smile, quote);
    const height = distance - slackOf(quote) - Math.max(slackOf(below), slackOf(above));
    if (height <= Math.max(LEAST_SPIKE, NOISE_TERCILES * lowerTercile(distancesFromLine(rest)))) return [];

    const around = smile.slice(Math.max(i + 1 - SPIKE_REACH, 0), i + 2 + SPIKE_REACH);
    const roughnessWithout = (one: Quote): number => roughness(without(around, one));
    const isToBlame = [below, above].every(
      (neighbour) => roughnessWithout(neighbour) > CLEAR_BLAME * roughnessWithout(quote),
    );
    return isToBlame && !isFreeOfArbitrage(around)
      ? [{ quote, neighbourIv: volAt(rest, logMoneyness(quote)) }]
      : [];
  });
}

const spreadOf = ({ bid = 0, ask = bid }: Quote): number => ask - bid;

function lopsidedIn(smile: Smile): Outlier[] {
  return smile.flatMap((quote, i) => {
    const first = Math.max(0, Math.min(i - SPREAD_NEIGHBOURS / 2, smile.length - 1 - SPREAD_NEIGHBOURS));
    const neighbours = without(smile.slice(first, first + SPREAD_NEIGHBOURS + 1), quote);
    const neighbourSpread = Math.max(...neighbours.map(spreadOf));
    if (!(neighbourSpread > 0 && spreadOf(quote) > GROSS_SPREAD * neighbourSpread)) return [];

    // The line runs through the quotes on either side, or at an end of the smile through the next two.
    const [a, b] = neighbours.slice(clamp(i - first - 1, 0, neighbours.length - 2));
    const share = a.strike === b.strike ? 0 : (quote.strike - a.strike) / (b.strike - a.strike);
    const neighbourIv = a.iv * Math.exp(share * stepBetween(a, b));
    const timeValue = blackTimeValue(logMoneyness(quote), neighbourIv * Math.sqrt(quote.maturity));
    const miss = quote.discount * quote.forward * Math.abs(marketTimeValue(quote) - timeValue);
    return miss > LOPSIDED * spreadOf(quote) && Math.abs(Math.log(quote.iv / neighbourIv)) > LEAST_SLIP
      ? [{ quote, neighbourIv, neighbourSpread }]
      : [];
  });
}

/** Each search is made among the quotes that those before it have left. */
function outliersAmongStrikes(smile: Smile): Outlier[] {
  const outliers: Outlier[] = [];
  for (const search of [lopsidedIn, outliersAtCliffs, spikesIn])
    outliers.push(...search(outliers.map(({ quote }) => quote).reduce(without, smile)));
  return outliers.sort((a, b) => a.quote.strike - b.quote.strike);
}

/**
 * An event can lift one expiry's vol far above its neighbours', but total variance still grows with maturity. So the
 * quote must be far from both of the nearest expiries, and also make a calendar arbitrage with one.
 */
function outlierAmongExpiries(quote: Quote, smiles: readonly Smile[]): Outlier[] {
  const k = logMoneyness(quote);
  const isNearby = (other: Quote): boolean =>
    Math.abs(logMoneyness(other) - k) < NEARBY * other.iv * Math.sqrt(other.maturity);
  const others = smiles.filter((smile) => smile[0].maturity !== quote.maturity && smile.some(isNearby));
  if (others.length < 2) return [];
  const earlier = others.filter(([{ maturity }]) => maturity < quote.maturity).length;
  const first = clamp(earlier - 1, 0, others.length - 2);
  const witnesses = others.slice(first, first + 2).map((smile) => ({ ...smile[0], iv: volAt(smile, k) }));

  const gross = Math.log(GROSS_RATIO_ACROSS_EXPIRIES) + slackOf(quote);
  const steps = witnesses.map((witness) => stepBetween(witness, quote));
  const isFar = Math.min(...steps) > gross || Math.max(...steps) < -gross;
  const variance = ({ iv, maturity }: Quote): number => iv ** 2 * maturity;
  const isArbitrage = witnesses.some(
    (witness) => (variance(witness) - variance(quote)) * (witness.maturity - quote.maturity) < 0,
  );
  return isFar && isArbitrage ? [{ quote, neighbourIv: median(witnesses.map(({ iv }) => iv)) }] : [];
}

function outliersOnDate(quotes: readonly Quote[]): Outlier[] {
  const smiles = smilesOf(quotes);
  return smiles.flatMap((smile) =>
    smile.length >= FEWEST_STRIKES
      ? outliersAmongStrikes(smile)
      : smile.flatMap((quote) => outlierAmongExpiries(quote, smiles)),
  );
}

/** `quotes` are sorted by date and maturity, as `readQuotes` gives them. With "keep", none is an outlier. */
export function splitOutliers(
  quotes: readonly Quote[],
  policy: FitSettings["outliers"] = "drop",
): SplitQuotes {
  const outliers = policy === "keep" ? [] : byDate(quotes).flatMap(outliersOnDate);
  const dropped = new Set(outliers.map(({ quote }) => quote));
  return { kept: dropped.size > 0 ? quotes.filter((quote) => !dropped.has(quote)) : quotes, outliers };
}
