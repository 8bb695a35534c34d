/**
 * Checks a fit's variance swap against the one that the quotes replicate. A model can fit every quote and still hide a
 * crash beyond the last strike, and its variance swap is where that shows.
 */
import { attempt, TclError } from "../../common/errors.js";
import { type Note, warning } from "../../common/notes.js";
import type { Quote } from "../../market/quotes/chain.js";
import { clamp } from "../../math/statistics.js";
import type { Model } from "../../models/model.js";
import { varianceSwapCurve } from "../../analytics/moments.js";
import { blackTimeValue } from "../../engines/closed-form/black.js";
import { logMoneyness } from "../objective/losses.js";
import type { FitSettings } from "../settings.js";
import { type Smile, smilesOf, volAt } from "./smile.js";
import { days, volPoints } from "./wording.js";

/** The swap that is most traded, and the VIX's. */
const ONE_MONTH = 1 / 12;
/** A swap's vol strays if it is this many times off. Jumps alone part a swap from its replication by a few percent. */
const STRAYING_RATIO = 1.15;
/** To replicate a swap, a smile needs this many strikes, reaching this many standard deviations on each side. */
const [FEWEST_STRIKES, PUT_REACH, CALL_REACH] = [5, 1.5, 0.5];
/** A wing's slope is measured over its last half, as its last few quotes are noisy. */
const WING_SHARE = 0.5;
/** A wing's total variance is continued no more steeply than this. At a slope of 2 the swap would be infinite. */
const STEEPEST_WING = 1;
/** The strip is summed at k = deviation·sinh(u), for u in steps of this size, out to 70 deviations on each side. */
const [STEP, STEPS_EACH_WAY] = [0.1, 50];

const deviationOf = (smile: Smile): number => volAt(smile, 0) * Math.sqrt(smile[0].maturity);
const endsOf = (smile: Smile): number[] => [smile[0], smile[smile.length - 1]].map(logMoneyness);

function canReplicate(smile: Smile): boolean {
  const [lowest, highest] = endsOf(smile).map((k) => k / deviationOf(smile));
  return smile.length >= FEWEST_STRIKES && lowest <= -PUT_REACH && highest >= CALL_REACH;
}

/** The swap's vol from the strip of options, whose variance is (2/T)·∫ timeValue(k)·exp(−k) dk. */
function stripVol(smile: Smile, totalVarianceAt: (k: number) => number): number {
  const deviation = deviationOf(smile);
  let sum = 0;
  for (let i = -STEPS_EACH_WAY; i <= STEPS_EACH_WAY; i++) {
    const k = deviation * Math.sinh(i * STEP);
    sum += blackTimeValue(k, Math.sqrt(totalVarianceAt(k))) * Math.exp(-k) * Math.cosh(i * STEP);
  }
  return Math.sqrt((2 * sum * deviation * STEP) / smile[0].maturity);
}

/** The replicated vol with the smile flat beyond its last strikes, and with its wings rising as they do before them. */
export function replicatedVols(smile: Smile): [flat: number, rising: number] {
  const flat = (k: number): number => volAt(smile, k) ** 2 * smile[0].maturity;
  const ends = endsOf(smile);
  const slopes = ends.map((end) => {
    const slope = (flat(end) - flat((1 - WING_SHARE) * end)) / Math.abs(WING_SHARE * end);
    return clamp(slope, 0, STEEPEST_WING);
  });
  const rising = (k: number): number =>
    flat(k) + slopes[0] * Math.max(ends[0] - k, 0) + slopes[1] * Math.max(k - ends[1], 0);
  return [stripVol(smile, flat), stripVol(smile, rising)];
}

/** `quotes` are those of the model's own date. The expiry nearest a month that can replicate a swap is checked. */
export function varianceSwapNotes(model: Model, quotes: readonly Quote[], { tails }: FitSettings): Note[] {
  const fromOneMonth = ([{ maturity }]: Smile): number => Math.abs(Math.log(maturity / ONE_MONTH));
  const smile = smilesOf(quotes)
    .sort((a, b) => fromOneMonth(a) - fromOneMonth(b))
    .find(canReplicate);
  if (!smile) return [];
  const [{ maturity }] = smile;
  const [low, high] = replicatedVols(smile);
  const variance = attempt(() => varianceSwapCurve(model)(maturity));
  const vol = variance instanceof TclError ? Infinity : Math.sqrt(variance);
  if (!(vol < low / STRAYING_RATIO || vol > high * STRAYING_RATIO)) return [];

  const range = [...new Set([low, high].map(volPoints))].join(" to ");
  const mend = tails === "free" && vol > high ? "Remove tails=free" : "Try another model";
  const text = `the model's ${days(maturity)}-day variance swap has ${vol < Infinity ? `a vol of ${volPoints(vol)}%` : "no finite value"}, but the quotes replicate ${range}%. ${mend} before you price variance, or strikes beyond the quotes.`;
  return [warning("variance-swap-strays", text)];
}
