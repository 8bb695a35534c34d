/**
 * When to exercise, by Longstaff and Schwartz's regression. Going back through the dates, the gain from waiting is
 * regressed on the price and the model's activity, over the paths that could exercise, and then again over those
 * where the choice is close. The rule is fitted on paths of its own, so it cannot foresee those that it prices.
 */
import { type Side, signOf } from "../../instruments/terms.js";
import { dot } from "../../math/optimise/linear.js";
import type { ModelContext } from "./paths.js";
import { CrossProducts } from "./regression.js";

/** The streams from here on are beyond any that price. */
const FIRST_TRAINING_PATH = 2 ** 30;

/** The fit is piecewise linear in the depth in the money. It bends at these deviations from the mean depth. */
const KNOTS = [-0.9, -0.4, 0.2, 0.9, 1.8];

/** A constant, the depth, its bends, and five terms in the activity. */
const BASIS = 2 + KNOTS.length + 5;

/** The price's later move, alone and times the depth and the activity. They have mean 0, and only soak up noise. */
const NOISE_TERMS = 3;

/** With fewer candidates than about five for each term, a fit is noise, and the holder waits. */
const FEWEST_CANDIDATES = 80;

/** The first fit only sorts the paths, for which this many are enough. */
const ROUGH_PATHS = 4000;

/** Paths whose rough gain is over this share of its mean size are left out of the second fit, which they would bend. */
const CLEAR_GAIN = 0.5;

/** A state whose deviation is under this share of its mean is constant but for rounding. */
const CONSTANT = 1e-6;

export type ExerciseRule = (place: number, price: number, activity: number) => boolean;

interface Scale {
  readonly mean: number;
  readonly inverseDeviation: number;
}

interface Scales {
  readonly depth: Scale;
  readonly vol: Scale;
}

/** The holder waits if the rough fit of the gain is over `clearGain`, and otherwise follows the close one. */
interface Fit extends Scales {
  readonly rough: Float64Array;
  readonly clearGain: number;
  readonly close: Float64Array;
}

function scaleOf(candidates: readonly number[], valueOf: (path: number) => number): Scale {
  let [sum, squares] = [0, 0];
  for (const path of candidates) {
    const value = valueOf(path);
    sum += value;
    squares += value * value;
  }
  const mean = sum / candidates.length;
  const deviation = Math.sqrt(squares / candidates.length - mean * mean);
  return { mean, inverseDeviation: deviation > CONSTANT * mean ? 1 / deviation : 0 };
}

/** A fourth root draws in the long tail of an activity, which would otherwise rule the fit. */
function volOf(activity: number): number {
  return Math.sqrt(Math.sqrt(Math.abs(activity)));
}

function writeBasis(scales: Scales, depth: number, activity: number, row: Float64Array): void {
  const x = (depth - scales.depth.mean) * scales.depth.inverseDeviation;
  const y = (volOf(activity) - scales.vol.mean) * scales.vol.inverseDeviation;
  row[0] = 1;
  row[1] = x;
  row[2] = y;
  row[3] = y * y;
  row[4] = x * y;
  row[5] = x * y * y;
  row[6] = Math.max(x, 0) * y;
  for (let k = 0; k < KNOTS.length; k++) row[7 + k] = Math.max(x - KNOTS[k], 0);
}

export function fitExerciseRule(
  context: ModelContext,
  type: Side,
  strike: number,
  paths: number,
): ExerciseRule {
  const { source, discounts, isMartingale } = context;
  const { forwards } = source;
  const last = forwards.length - 1;
  const sign = signOf(type);
  // Amounts are in units of the larger of the price and the strike, in which calls are bounded as puts are.
  const depthOf = (price: number): number => Math.abs(price - strike) / Math.max(price, strike);
  const payoffAt = (i: number, price: number): number => discounts[i] * Math.max(sign * (price - strike), 0);
  // Waiting is worth at least the payoff at the forward of any later date.
  const isCandidate = (i: number, price: number): boolean => {
    const now = payoffAt(i, price);
    if (now === 0 || !isMartingale) return now > 0;
    const growth = price / forwards[i];
    return now > payoffAt(i + 1, growth * forwards[i + 1]) && now > payoffAt(last, growth * forwards[last]);
  };

  const [prices, activities] = [0, 1].map(() => Array.from(forwards, () => new Float32Array(paths)));
  for (let p = 0; p < paths; p++) {
    const path = source.draw(FIRST_TRAINING_PATH + p);
    for (let i = 1; i <= last; i++) {
      prices[i][p] = path.prices[i];
      activities[i][p] = path.activities[i];
    }
  }

  const fits = new Array<Fit | undefined>(last);
  const row = new Float64Array(BASIS + NOISE_TERMS + 1);
  const target = row.length - 1;
  const rule: ExerciseRule = (i, price, activity) => {
    const fit = fits[i];
    if (!fit || !isCandidate(i, price)) return false;
    writeBasis(fit, depthOf(price), activity, row);
    return dot(fit.rough, row) <= fit.clearGain && dot(fit.close, row) < 0;
  };

  const cash = Float64Array.from(prices[last], (price) => payoffAt(last, price));
  const finalGrowths = Float64Array.from(prices[last], (price) => price / forwards[last]);
  const regressors = [...Array(isMartingale ? target : BASIS).keys()];
  for (let i = last - 1; i > 0; i--) {
    const [price, activity] = [prices[i], activities[i]];
    const candidates: number[] = [];
    for (let p = 0; p < paths; p++) if (isCandidate(i, price[p])) candidates.push(p);
    if (candidates.length < FEWEST_CANDIDATES) continue;
    const depth = scaleOf(candidates, (p) => depthOf(price[p]));
    const scales = { depth, vol: scaleOf(candidates, (p) => volOf(activity[p])) };
    const gainOver = (sample: readonly number[]): Float64Array => {
      const products = new CrossProducts(row.length);
      for (const p of sample) {
        const unit = Math.max(price[p], strike);
        const move = (finalGrowths[p] * forwards[i] - price[p]) / unit;
        writeBasis(scales, depthOf(price[p]), activity[p], row);
        row[BASIS] = move;
        row[BASIS + 1] = move * row[1];
        row[BASIS + 2] = move * row[2];
        row[target] = (cash[p] - payoffAt(i, price[p])) / unit;
        products.add(row);
      }
      return products.fit(regressors, target).slice(0, BASIS);
    };
    const rough = gainOver(candidates.slice(0, ROUGH_PATHS));
    const gains = candidates.map((p) => {
      writeBasis(scales, depthOf(price[p]), activity[p], row);
      return dot(rough, row);
    });
    const clearGain = (CLEAR_GAIN * gains.reduce((sum, gain) => sum + Math.abs(gain), 0)) / gains.length;
    const doubtful = candidates.filter((_, k) => gains[k] <= clearGain);
    fits[i] = {
      ...scales,
      rough,
      clearGain,
      close: doubtful.length < FEWEST_CANDIDATES ? rough : gainOver(doubtful),
    };
    for (const p of doubtful) {
      if (!rule(i, price[p], activity[p])) continue;
      cash[p] = payoffAt(i, price[p]);
      finalGrowths[p] = price[p] / forwards[i];
    }
  }
  return rule;
}
