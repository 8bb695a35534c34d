/** The rates that put–call parity implies on one date, as a curve from which no single expiry may stray. */
import { zeroRate } from "../../../curves/curves.js";
import { medianOfDefined } from "../../../math/statistics.js";
import type { ParityFit } from "./parity.js";
import type { Source } from "./sources.js";

/** A rate that an expiry may take, if it is known. */
export type RateChoice = readonly [rate: number | undefined, source: Source];

interface ParityExpiry {
  readonly maturity: number;
  readonly parity?: ParityFit;
}

interface Point {
  readonly maturity: number;
  readonly rate: number;
}

/** An expiry's own parity rate is used where its standard error is under this. */
const NOISY_RATE = 0.005;
/** A rate with a standard error under this comes from a model's prices, so it stands whatever its neighbours are. */
const EXACT_RATE = 1e-7;
/** A parity rate outside these comes from bad quotes, not from a market. */
const [LOWEST_RATE, HIGHEST_RATE] = [-0.1, 1];
/** A real curve has humps, but no expiry's rate is this far outside those of both its neighbours. */
const GREATEST_HUMP = 0.01;
/** A day or two to settlement moves a short expiry's rate by points, but moves its discount by less than this. */
const SLIGHT_DISCOUNT = 0.002;
/** The first and last expiries have one neighbour, from which a steep curve also moves by this much a year. */
const STEEPEST_SLOPE = 0.04;
/** Of two rates that disagree, neither can be told to be the wrong one. */
const FEWEST_POINTS = 3;

/** The rate in parity's slope, if it is believable and known to within `tolerance`. */
export function parityRate({ parity, maturity }: ParityExpiry, tolerance: number): number | undefined {
  if (!parity) return undefined;
  const rate = zeroRate(parity.discount, maturity);
  const error = parity.discountError / (parity.discount * maturity);
  return rate > LOWEST_RATE && rate < HIGHEST_RATE && error <= tolerance ? rate : undefined;
}

/** The points on either side of a maturity. Beyond an end of the curve, the end is both. */
function neighbours(curve: readonly Point[], maturity: number): [Point, Point] {
  const before = curve.filter((point) => point.maturity < maturity).at(-1);
  const after = curve.find((point) => point.maturity > maturity);
  return [before ?? after ?? curve[0], after ?? before ?? curve[0]];
}

/** How much further a rate is from its neighbours than a real curve allows. It is positive for a stray. */
function excursion(curve: readonly Point[], { maturity, rate }: Point): number {
  const [a, b] = neighbours(curve, maturity);
  const outside = Math.max(Math.min(a.rate, b.rate) - rate, rate - Math.max(a.rate, b.rate));
  const hump = Math.max(GREATEST_HUMP, SLIGHT_DISCOUNT / maturity);
  return outside - hump - (a === b ? STEEPEST_SLOPE * Math.abs(maturity - a.maturity) : 0);
}

function interpolated(curve: readonly Point[], maturity: number): number {
  const [a, b] = neighbours(curve, maturity);
  return a === b
    ? a.rate
    : a.rate + ((b.rate - a.rate) * (maturity - a.maturity)) / (b.maturity - a.maturity);
}

/** A stray makes its neighbours look like strays too, so they go one at a time, the furthest from `usual` first. */
function withoutStrays(points: readonly (Point & { isExact: boolean })[], usual: number): readonly Point[] {
  if (points.length < FEWEST_POINTS) return points;
  const [worst] = points
    .filter((point) => !point.isExact && excursion(points, point) > 0)
    .sort((a, b) => Math.abs(b.rate - usual) - Math.abs(a.rate - usual));
  const others = points.filter((point) => point !== worst);
  return worst ? withoutStrays(others, usual) : points;
}

/** Each expiry's own rate, or the median where that is noisy, or its neighbours' where either is off the curve. */
export function rateCurve(expiries: readonly ParityExpiry[]): RateChoice[] {
  const firmRates = expiries.map((expiry) => parityRate(expiry, NOISY_RATE));
  const usual = medianOfDefined(firmRates);
  if (usual === undefined) return expiries.map(() => [undefined, "parity"]);
  const points = expiries.flatMap((expiry, i) => {
    const [rate, isExact] = [firmRates[i], parityRate(expiry, EXACT_RATE) !== undefined];
    return rate === undefined ? [] : [{ maturity: expiry.maturity, rate, isExact }];
  });
  const curve = withoutStrays(points, usual);
  return expiries.map(({ maturity }, i) => {
    if (curve.some((point) => point.maturity === maturity)) return [firmRates[i], "parity"];
    const medianFits = excursion(curve, { maturity, rate: usual }) <= 0;
    if (firmRates[i] === undefined && medianFits) return [usual, "medianRate"];
    return [interpolated(curve, maturity), "rateCurve"];
  });
}
