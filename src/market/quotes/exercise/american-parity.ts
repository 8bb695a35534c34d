/**
 * Put–call parity for one expiry of American options. It holds once each price is stripped of its premium for early
 * exercise, and the call and the put on a strike then have the same American vol.
 */
import { dot } from "../../../math/optimise/linear.js";
import { median } from "../../../math/statistics.js";
import { impliedTotalVol } from "../../../engines/closed-form/black.js";
import {
  type Pair,
  pairsOf,
  regress,
  robustDiscount,
  weightedMeanOver,
  withoutOutliers,
} from "../forwards/parity.js";
import type { Listing } from "../listings.js";
import { type Deliverable, optionOn, premiumAtVol } from "./premium.js";

/** Some pairs of one expiry, and the forward that they would give if they were European. */
export interface PairSample {
  readonly maturity: number;
  readonly pairs: readonly Pair[];
  readonly roughForward: number;
}

export interface AmericanParity {
  readonly forward: number;
  /** The sum of the squared breaches of parity, each as a share of its market's width. */
  readonly misfit: number;
}

/** The forward is taken from this many pairs at the money, where the premiums are small and partly cancel. */
const CENTRAL_PAIRS = 5;
/** The style and the rate show in how parity bends, so they are taken from pairs this many deviations either side. */
const WIDE_REACH = 1.25;
const WIDE_PAIRS = 11;
/** Where there is no bid and ask, a pair's width is taken as this share of the forward. */
const LEAST_WIDTH = 1e-4;
/** The search for the forward ends after a step of this share of it. */
const LAST_STEP = 1e-5;
const MOST_STEPS = 12;
/** A rise in the forward moves the premiums, and so its next estimate, by at most this share of itself. */
const MOST_FEEDBACK = 0.8;

function sampleOf(maturity: number, pairs: readonly Pair[], roughForward: number): PairSample {
  const leastWidth = Math.max(LEAST_WIDTH * roughForward, median(pairs.map(({ width }) => width)) / 2);
  return {
    maturity,
    roughForward,
    pairs: pairs.map((pair) => ({ ...pair, width: Math.max(pair.width, leastWidth) })),
  };
}

const withoutStale = (pairs: readonly Pair[]): readonly Pair[] =>
  pairs.length < CENTRAL_PAIRS ? pairs : withoutOutliers(pairs, robustDiscount(pairs));

/** The pairs nearest the money, if the expiry has any. */
export function centralSample(expiry: readonly Listing[]): PairSample | undefined {
  const nearest = pairsOf(expiry)
    .sort((a, b) => Math.abs(a.callLessPut) - Math.abs(b.callLessPut))
    .slice(0, CENTRAL_PAIRS);
  const roughForward = median(nearest.map((pair) => pair.strike + pair.callLessPut));
  return roughForward > 0 ? sampleOf(expiry[0].maturity, withoutStale(nearest), roughForward) : undefined;
}

/** Pairs spread evenly around the money, if there are enough to show a bend. */
export function wideSample(expiry: readonly Listing[]): PairSample | undefined {
  const central = centralSample(expiry);
  if (!central) return undefined;
  const { maturity, roughForward } = central;
  const deviation = median(central.pairs.map((pair) => totalVol(pair, roughForward, 1, 0, 0)));
  const near = pairsOf(expiry).filter(
    ({ strike }) => Math.abs(Math.log(strike / roughForward)) <= WIDE_REACH * deviation,
  );
  const count = Math.min(near.length, WIDE_PAIRS);
  if (count < CENTRAL_PAIRS) return undefined;
  const spread = Array.from(
    { length: count },
    (_, i) => near[Math.round((i * (near.length - 1)) / (count - 1))],
  );
  return sampleOf(maturity, withoutStale(spread), roughForward);
}

/** Vol × √maturity of the option that is out of the money, after its premium is taken off; 0 if it has none. */
function totalVol(
  pair: Pair,
  forward: number,
  discount: number,
  callPremium: number,
  putPremium: number,
): number {
  const price = pair.strike < forward ? pair.put - putPremium : pair.put + pair.callLessPut - callPremium;
  return impliedTotalVol(Math.log(pair.strike / forward), price / (discount * forward)) || 0;
}

function misfitOf(pairs: readonly Pair[], forward: number, discount: number): number {
  return pairs.reduce(
    (sum, { strike, callLessPut, width }) =>
      sum + ((callLessPut - discount * (forward - strike)) / width) ** 2,
    0,
  );
}

function forwardOf(pairs: readonly Pair[], discount: number): number {
  return weightedMeanOver(pairs)((pair) => pair.strike + pair.callLessPut / discount);
}

/** Each pair's distance from the best straight line, as a share of its width. */
function offTheLine(pairs: readonly Pair[]): number[] {
  const { discount } = regress(pairs);
  const mean = weightedMeanOver(pairs)((pair) => pair.callLessPut + discount * pair.strike);
  return pairs.map(({ strike, callLessPut, width }) => (callLessPut + discount * strike - mean) / width);
}

/** The misfit of the straight line, which is what European options would lie on at any rate. */
export function europeanMisfit({ pairs }: PairSample): number {
  const misses = offTheLine(pairs);
  return dot(misses, misses);
}

/**
 * The part of that misfit which a cubic removes. It shows early exercise without a model of the dividends: as an arch
 * where only calls or only puts are exercised, and as an S where both are, as on futures.
 */
export function bend({ pairs, roughForward }: PairSample): number {
  const [square, cube] = [2, 3].map((power) =>
    offTheLine(pairs.map((pair) => ({ ...pair, callLessPut: (pair.strike - roughForward) ** power }))),
  );
  const overlap = dot(cube, square) / dot(square, square);
  const twist = cube.map((value, i) => value - overlap * square[i]);
  const misses = offTheLine(pairs);
  return dot(misses, square) ** 2 / dot(square, square) + (dot(misses, twist) ** 2 / dot(twist, twist) || 0);
}

/** The premiums depend on the forward and the vols, and those on the premiums, so all are iterated together. */
export function americanParity(
  { maturity, pairs, roughForward }: PairSample,
  discount: number,
  deliverable: Deliverable,
): AmericanParity {
  let premiums = pairs.map(() => [0, 0]);
  let [forward, lastForward, lastEstimate] = [roughForward, NaN, NaN];
  for (let step = 1; ; step++) {
    const market = { maturity, forward, discount, deliverable };
    premiums = pairs.map((pair, i) => {
      const vol = totalVol(pair, forward, discount, premiums[i][0], premiums[i][1]) / Math.sqrt(maturity);
      return (["call", "put"] as const).map((type) => premiumAtVol(optionOn(market, type, pair.strike), vol));
    });
    const european = pairs.map((pair, i) => ({
      ...pair,
      callLessPut: pair.callLessPut - premiums[i][0] + premiums[i][1],
    }));
    const estimate = forwardOf(european, discount);
    if (!(estimate > 0)) return { forward: NaN, misfit: Infinity };
    if ((step > 1 && Math.abs(estimate - forward) < LAST_STEP * forward) || step === MOST_STEPS)
      return { forward: estimate, misfit: misfitOf(european, estimate, discount) };
    const feedback = Math.min(
      Math.max((estimate - lastEstimate) / (forward - lastForward) || 0, 0),
      MOST_FEEDBACK,
    );
    [lastForward, lastEstimate] = [forward, estimate];
    forward += (estimate - forward) / (1 - feedback);
  }
}
