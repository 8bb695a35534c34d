/** The rate at which one date's American calls and puts agree best, and what their exercise delivers. */
import { spotBehind } from "../../../curves/carry.js";
import { discountFactor } from "../../../curves/curves.js";
import { InterpolatedCurves } from "../../../curves/interpolated.js";
import { medianOfDefined } from "../../../math/statistics.js";
import type { QuoteSettings } from "../chain.js";
import { cashDividendsOf } from "../forwards/cash-dividends.js";
import { byExpiry, type Listing } from "../listings.js";
import {
  americanParity,
  bend,
  centralSample,
  europeanMisfit,
  type PairSample,
  wideSample,
} from "./american-parity.js";
import type { Deliverable } from "./premium.js";

export interface AmericanMarket {
  readonly isOnFutures: boolean;
  /** Absent where no expiry has enough pairs to give one. */
  readonly rate?: number;
  /** The rate's standard error. */
  readonly rateError: number;
  readonly americanMisfit: number;
}

/** How straight put–call parity is, which takes no American prices to find. */
export interface ParityShape {
  /** The misfits of a line and of a cubic for each expiry. */
  readonly europeanMisfit: number;
  readonly bentMisfit: number;
  readonly expiries: number;
  /** The number of pairs, less the two that each expiry's line takes up. */
  readonly freedom: number;
}

/** The premium grows with the maturity, so only the longest expiries are used. */
const MOST_EXPIRIES = 6;
/** In years. Past a table's last ex-date by more than this, under a quarter, an expiry may pay one that is not listed. */
const TABLE_REACH = 0.22;
/** In years. Where the dividends are known, expiries up to this fix the rate better than the wide markets beyond. */
const LONGEST_WITH_TABLE = 1;
/** The misfit can have two minima in the rate, so it is scanned before it is refined. */
const TRIAL_RATES = [-0.02, 0, 0.015, 0.03, 0.045, 0.06, 0.08, 0.12, 0.2, 0.4];
const REFINEMENTS = 7;
/** An inferred spot and the first forward depend on each other. Each round leaves about a seventh of their error. */
const SPOT_ROUNDS = 3;
/** The step in the rate over which the misfit's curvature, and so the rate's error, is measured. */
const RATE_STEP = 0.005;
/** A mid's error is taken to be at least this share of its bid–ask width, however well a few mids line up. */
export const MID_NOISE = 0.02;
/** The options are taken to be on futures only where that cuts the misfit by this factor. */
const FUTURES_GAIN = 2;
/** In years. Over less, a spot that is stale by 0.1% moves the carry by more than 0.2 points. */
const SHORTEST_CARRY = 0.45;
/** The bend in parity can miss the rate by a point. A carry further from it than this has a cost of borrowing in it. */
const BEND_ERROR = 0.015;

type RateTrial = readonly [rate: number, misfit: number];

interface SpotFinder {
  readonly isGiven: boolean;
  at(rate: number): Deliverable | undefined;
}

/**
 * The share. Where its price is not given, the first forward is brought back to today: at the rate less any given
 * dividends, or else at the carry between the first forward and the last.
 */
export function spotFinder(listings: readonly Listing[], settings: QuoteSettings): SpotFinder {
  const spot = medianOfDefined(listings.map((listing) => listing.spot)) ?? (settings.spot || undefined);
  const cashDividends = cashDividendsOf(listings, settings);
  if (spot) return { isGiven: true, at: () => ({ spot, cashDividends }) };
  const forwards = byExpiry(listings).flatMap((expiry) => {
    const { maturity, dividend = settings.dividend } = expiry[0];
    const sample = expiry[0].forward ? undefined : centralSample(expiry);
    const forward = expiry[0].forward ?? sample?.roughForward;
    return forward ? [{ maturity, forward, dividend, sample }] : [];
  });
  if (forwards.length === 0) return { isGiven: false, at: () => undefined };
  const [first, last] = [forwards[0], forwards[forwards.length - 1]];
  const carry = (rate: number): number =>
    first.dividend || cashDividends.length > 0 || first === last
      ? rate - (first.dividend ?? 0)
      : Math.log(last.forward / first.forward) / (last.maturity - first.maturity);
  const at = (rate: number): Deliverable => {
    const { maturity, sample } = first;
    const behind = (forward: number): Deliverable => ({
      spot: spotBehind({ maturity, forward }, carry(rate), cashDividends),
      cashDividends,
    });
    let { forward } = first;
    // Calls that are exercised for a dividend put part of it in the rough forward, where it would count twice.
    for (let round = 0; sample && cashDividends.length > 0 && round < SPOT_ROUNDS; round++)
      forward = americanParity(sample, discountFactor(rate, maturity), behind(forward)).forward || forward;
    return behind(forward);
  };
  return { isGiven: false, at };
}

/** Scans the rates, and then moves to the vertex of the parabola through the best one and its neighbours. */
function bestRate(misfitAt: (rate: number) => number): RateTrial {
  const trials = TRIAL_RATES.map((rate): RateTrial => [rate, misfitAt(rate)]);
  for (let round = 0; ; round++) {
    const best = trials.reduce((least, [, misfit], i) => (misfit < trials[least][1] ? i : least), 0);
    if (round === REFINEMENTS || best === 0 || best === trials.length - 1) return trials[best];
    const [[a, fa], [b, fb], [c, fc]] = trials.slice(best - 1, best + 2);
    const [left, right] = [(fb - fa) / (b - a), (fc - fb) / (c - b)];
    const vertex = (a + b) / 2 - (left * (c - a)) / (2 * (right - left));
    // A lopsided bracket makes the vertex creep, so every other round looks into the wider side.
    const rate = round % 2 === 0 ? vertex : b + (c - b > b - a ? c - b : a - b) / 4;
    if (rate > a && rate < c && rate !== b)
      trials.splice(rate < b ? best : best + 1, 0, [rate, misfitAt(rate)]);
  }
}

function longestSamples(listings: readonly Listing[]): PairSample[] {
  const samples: PairSample[] = [];
  for (const expiry of byExpiry(listings).reverse()) {
    const sample = wideSample(expiry);
    if (sample && samples.push(sample) === MOST_EXPIRIES) break;
  }
  return samples;
}

/** With cash dividends, the expiries that their table covers, if several have enough pairs. */
function samplesOf(ofDate: readonly Listing[], settings: QuoteSettings): PairSample[] {
  const last = cashDividendsOf(ofDate, settings).at(-1);
  const reach = last ? Math.min(last.time + TABLE_REACH, LONGEST_WITH_TABLE) : 0;
  const covered = longestSamples(ofDate.filter(({ maturity }) => maturity <= reach));
  return covered.length > 1 ? covered : longestSamples(ofDate);
}

function sumOver(samples: readonly PairSample[], valueOf: (sample: PairSample) => number): number {
  return samples.reduce((total, sample) => total + valueOf(sample), 0);
}

function shapeOf(samples: readonly PairSample[]): ParityShape {
  const straight = sumOver(samples, europeanMisfit);
  return {
    europeanMisfit: straight,
    bentMisfit: straight - sumOver(samples, bend),
    expiries: samples.length,
    freedom: sumOver(samples, ({ pairs }) => pairs.length - 2),
  };
}

export function parityShape(ofDate: readonly Listing[], settings: QuoteSettings): ParityShape {
  return shapeOf(samplesOf(ofDate, settings));
}

/** With the spot and the dividends known, a forward's carry is a sharper measure of the rate than parity's bend is. */
function sharpened(rate: number, sample: PairSample, share: Deliverable | undefined): number {
  const { maturity } = sample;
  if (typeof share !== "object" || share.cashDividends.length === 0 || maturity < SHORTEST_CARRY) return rate;
  const discount = discountFactor(rate, maturity);
  const { forward } = americanParity(sample, discount, share);
  if (!(forward > 0)) return rate;
  const { carry } = new InterpolatedCurves({
    ...share,
    expiries: [{ maturity, forward, discount }],
  }).shortRates();
  return Math.abs(carry - rate) < BEND_ERROR ? carry : rate;
}

/** `listings` are those of one quote date. */
export function fitAmericanMarket(listings: readonly Listing[], settings: QuoteSettings): AmericanMarket {
  const samples = samplesOf(listings, settings);
  const spot = spotFinder(listings, settings);
  const shape = shapeOf(samples);
  if (samples.length === 0) {
    const isOnFutures = !spot.isGiven && !settings.cashDividends && listings.some(({ forward }) => forward);
    return { isOnFutures, rateError: Infinity, americanMisfit: 0 };
  }

  const fit = (isOnFutures: boolean): AmericanMarket => {
    const misfitAt = (rate: number): number => {
      const deliverable: Deliverable = (isOnFutures ? undefined : spot.at(rate)) ?? "future";
      return sumOver(
        samples,
        (sample) => americanParity(sample, discountFactor(rate, sample.maturity), deliverable).misfit,
      );
    };
    const [rate, americanMisfit] = bestRate(misfitAt);
    const rise = Math.min(misfitAt(rate - RATE_STEP), misfitAt(rate + RATE_STEP)) - americanMisfit;
    const noise = Math.max(americanMisfit / shape.freedom, MID_NOISE ** 2);
    const rateError = rise > 0 ? RATE_STEP * Math.sqrt(noise / rise) : Infinity;
    const share = spot.isGiven && !isOnFutures ? spot.at(rate) : undefined;
    return { isOnFutures, rate: sharpened(rate, samples[0], share), rateError, americanMisfit };
  };
  const onShares = fit(false);
  if (settings.cashDividends) return onShares;
  // The "spot" of a futures chain is one of its futures, which shows in a poor fit as a share.
  if (spot.isGiven && FUTURES_GAIN * onShares.americanMisfit < shape.europeanMisfit) return onShares;
  const onFutures = fit(true);
  return FUTURES_GAIN * onFutures.americanMisfit < onShares.americanMisfit ? onFutures : onShares;
}
