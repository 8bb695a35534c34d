/** Put–call parity for one expiry: call − put = discount × (forward − strike), a line in the strike. */
import { byStrike, type Listing } from "../listings.js";
import { median, sum } from "../../../math/statistics.js";

/** A call and a put on one strike. */
export interface Pair {
  readonly strike: number;
  readonly put: number;
  readonly callLessPut: number;
  /** The two bid–ask widths together; 0 where there are none. */
  readonly width: number;
}

export interface ParityFit {
  /** The pairs near the money that agree with each other. */
  readonly pairs: readonly Pair[];
  /** Minus the line's slope; NaN for one pair. */
  readonly discount: number;
  /** Its standard error; Infinity for fewer than three pairs. */
  readonly discountError: number;
}

/** Two pairs always lie on a line, so it takes this many before one can check the others. */
export const FEWEST_FIRM_PAIRS = 3;
/** Pairs within one standard deviation of the forward, at this vol, are near the money. */
const TYPICAL_VOL = 0.2;
/** So are those within this share of the forward, however short the maturity. */
const LEAST_REACH = 0.1;
/** So are the nearest this many, however far apart the strikes are listed. */
const FEWEST_NEAR_PAIRS = 9;
/** The first estimate of the slope costs the square of the number of pairs, so it samples at most this many. */
const MOST_PAIRS_FOR_START = 40;
/** A pair this many median residuals off the line, which is about four standard deviations, is stale. */
const OUTLIER_RESIDUAL = 6;
/** A pair off the line by less than this share of the usual bid–ask widths is never stale. */
const NOISE_IN_WIDTHS = 0.25;
/** Nor is one off by less than this share of the discounted forward, which is only rounding. */
const ROUNDING = 1e-6;
/** A mid is taken as no more precise than this share of its bid–ask width. */
const MID_PRECISION = 0.05;
/** The widest market, as a share of the forward, from which one or two pairs may fix it. */
const WIDEST_LONE_PAIR = 0.02;
/** Calls and puts swapped, or strikes in other units than the prices, put the slope out by more than this share. */
const SLOPE_TOLERANCE = 0.5;

export function pairsOf(expiry: readonly Listing[]): Pair[] {
  return byStrike(expiry).flatMap((listings) => {
    const [call, put] = (["call", "put"] as const).map((type) => {
      const side = listings.filter((listing) => listing.type === type);
      return {
        price: median(side.flatMap(({ price }) => price ?? [])),
        width: median(side.map(({ bid = 0, ask = 0 }) => ask - bid)),
      };
    });
    const callLessPut = call.price - put.price;
    return Number.isFinite(callLessPut)
      ? [{ strike: listings[0].strike, put: put.price, callLessPut, width: call.width + put.width }]
      : [];
  });
}

function nearTheMoney(pairs: readonly Pair[], maturity: number): Pair[] {
  const least = (size: (pair: Pair) => number): Pair[] =>
    [...pairs].sort((a, b) => size(a) - size(b)).slice(0, FEWEST_NEAR_PAIRS);
  // The call and the put are worth the same at the forward, so the pairs that differ least locate it.
  const roughForward = median(
    least((pair) => Math.abs(pair.callLessPut)).map((pair) => pair.strike + pair.callLessPut),
  );
  const distance = (pair: Pair): number => Math.abs(pair.strike - roughForward);
  const share = Math.max(LEAST_REACH, TYPICAL_VOL * Math.sqrt(maturity));
  const reach = Math.max(share * roughForward, ...least(distance).map(distance));
  return pairs.filter((pair) => distance(pair) <= reach);
}

/** The slope by Siegel's repeated median, which stays right until half the pairs are stale. */
export function robustDiscount(pairs: readonly Pair[]): number {
  const stride = Math.ceil(pairs.length / MOST_PAIRS_FOR_START);
  const sample = pairs.filter((_, i) => i % stride === 0);
  const slopesFrom = (a: Pair): number[] =>
    sample.filter((b) => b !== a).map((b) => (a.callLessPut - b.callLessPut) / (b.strike - a.strike));
  return median(sample.map((pair) => median(slopesFrom(pair))));
}

export function withoutOutliers(pairs: readonly Pair[], discount: number): Pair[] {
  const levels = pairs.map((pair) => pair.callLessPut + discount * pair.strike);
  const level = median(levels);
  const residuals = levels.map((value) => Math.abs(value - level));
  // Prices move in ticks, so most residuals can be exactly 0 without the others being stale.
  const noise = Math.max(
    median(pairs.map((pair) => pair.width)) * NOISE_IN_WIDTHS,
    ROUNDING * Math.abs(level),
  );
  const limit = Math.max(OUTLIER_RESIDUAL * median(residuals), noise);
  return pairs.filter((_, i) => residuals[i] <= limit);
}

/** Means weighted by 1/width². A width counts as at least half the usual one, so that one of 0 cannot dominate. */
export function weightedMeanOver(pairs: readonly Pair[]): (value: (pair: Pair) => number) => number {
  const usual = median(pairs.map((pair) => pair.width));
  const weights = pairs.map((pair) => (usual > 0 ? (usual / Math.max(pair.width, usual / 2)) ** 2 : 1));
  const total = sum(weights);
  return (value) => pairs.reduce((soFar, pair, i) => soFar + weights[i] * value(pair), 0) / total;
}

/** Weighted least squares of call less put on the strike. */
export function regress(pairs: readonly Pair[]): ParityFit {
  const mean = weightedMeanOver(pairs);
  const [strike, callLessPut] = [mean((pair) => pair.strike), mean((pair) => pair.callLessPut)];
  const x = (pair: Pair): number => strike - pair.strike;
  const y = (pair: Pair): number => pair.callLessPut - callLessPut;
  const strikeVariance = mean((pair) => x(pair) ** 2);
  const discount = pairs.length > 1 ? mean((pair) => x(pair) * y(pair)) / strikeVariance : NaN;
  // A few wide markets can line up by luck, so their mids are never taken as sharper than this.
  const leastMisfit = (MID_PRECISION * mean((pair) => pair.width)) ** 2;
  const misfit = Math.max(
    leastMisfit,
    mean((pair) => (y(pair) - discount * x(pair)) ** 2),
  );
  const discountError =
    pairs.length >= FEWEST_FIRM_PAIRS ? Math.sqrt(misfit / strikeVariance / (pairs.length - 2)) : Infinity;
  return { pairs, discount, discountError };
}

/** The line through an expiry's usable listings, where any strike has both a call and a put price. */
export function fitParity(expiry: readonly Listing[]): ParityFit | undefined {
  const near = nearTheMoney(pairsOf(expiry), expiry[0].maturity);
  if (near.length === 0) return undefined;
  if (near.length <= FEWEST_FIRM_PAIRS) return regress(near);
  const first = regress(withoutOutliers(near, robustDiscount(near)));
  return regress(withoutOutliers(near, first.discount));
}

/** The forward at a given discount; none where the pairs contradict that discount or are too vague. */
export function parityForward(fit: ParityFit, discount: number): number | undefined {
  if (Math.abs(fit.discount - discount) > discount * SLOPE_TOLERANCE) return undefined;
  const forwardOf = (pair: Pair): number => pair.strike + pair.callLessPut / discount;
  const forward =
    fit.pairs.length === FEWEST_FIRM_PAIRS
      ? median(fit.pairs.map(forwardOf))
      : weightedMeanOver(fit.pairs)(forwardOf);
  const vague =
    fit.pairs.length < FEWEST_FIRM_PAIRS &&
    fit.pairs.every((pair) => pair.width > WIDEST_LONE_PAIR * forward);
  return forward > 0 && forward < Infinity && !vague ? forward : undefined;
}
