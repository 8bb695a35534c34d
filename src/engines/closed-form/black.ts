/**
 * Black's formula and its inverse, per unit of forward and undiscounted. Throughout, k = ln(strike/forward)
 * and s = vol·√maturity. The time value is the price of whichever of call and put is out of the money.
 *
 * The form in h = |k|/s and t = s/2, and the two objectives of the inversion, follow Jäckel,
 * "Let's Be Rational" (2015).
 */
import { exp } from "../../math/special/elementary.js";
import { millsRatio, normalDensity, SQRT_TWO_PI } from "../../math/special/normal.js";

/** The series in t is used up to this t, where the plain difference loses two digits, and while h is moderate. */
const SERIES_UP_TO_T = 0.02;
const SERIES_UP_TO_H = 40;
/** An option counts as near the money while its normalised time value is over this share of |k|. */
const NEAR_THE_MONEY = 0.05;
/** The iteration is of fourth order, so after a relative step this small the error is rounding. */
const LAST_STEP = 5e-5;
const MOST_ITERATIONS = 100;

/** R(h − t) − R(h + t) for Mills's ratio R, by its series in t where the difference would cancel. */
function millsSpread(h: number, t: number): number {
  if (t > SERIES_UP_TO_T || h > SERIES_UP_TO_H) return millsRatio(h - t) - millsRatio(h + t);
  let even = millsRatio(h);
  let odd = t * (h * even - 1);
  let sum = odd;
  for (let n = 2; n <= 8; n += 2) {
    even = (t * (h * odd + t * even)) / n;
    odd = (t * (h * even + t * odd)) / (n + 1);
    sum += odd;
  }
  return -2 * sum;
}

/** The most that a time value can be: the forward for a call, the strike for a put. */
export function timeValueCeiling(k: number): number {
  return k < 0 ? exp(k) : 1;
}

/** ∂price/∂s. */
export function blackVega(k: number, s: number): number {
  return normalDensity(s / 2 - k / s);
}

export function blackTimeValue(k: number, s: number): number {
  if (s === 0) return 0;
  const h = Math.abs(k) / s;
  const t = s / 2;
  return t < h + 1
    ? blackVega(k, s) * millsSpread(h, t)
    : timeValueCeiling(k) - blackVega(k, s) * (millsRatio(t - h) + millsRatio(t + h));
}

/** A first s from x = |k| and b = time value/√(strike·forward). Its constants only affect how soon `refine` ends. */
function firstGuess(x: number, b: number, logB: number): number {
  if (b > NEAR_THE_MONEY * x) {
    const centre = b + x / 2;
    return (SQRT_TWO_PI / 2) * (centre + Math.sqrt(Math.max(0, centre * centre - (x * x) / Math.PI)));
  }
  const depth = Math.log(x / SQRT_TWO_PI) - logB;
  return x / Math.sqrt(2 * depth - 2.6 * Math.log(1 + 1.2 * depth));
}

/** Time value/vega, which stays in range where both underflow. */
export function timeValueOverVega(k: number, s: number): number {
  return millsSpread(Math.abs(k) / s, s / 2);
}

/** The s at which Black's time value is `timeValue`; NaN unless that is at least 0 and under its ceiling. */
export function impliedTotalVol(k: number, timeValue: number): number {
  const ceiling = timeValueCeiling(k);
  if (timeValue === 0) return 0;
  if (!(timeValue > 0 && timeValue < ceiling)) return NaN;
  if (timeValue <= ceiling / 2) return impliedTotalVolOfLog(k, Math.log(timeValue));
  const x = Math.abs(k);
  const logRoom = Math.log(ceiling - timeValue) - k / 2;
  return refine(x, logRoom, true, Math.sqrt(2 * x) + Math.sqrt(-4 * (logRoom + x / 2)));
}

/** The same from the logarithm of a small time value, which itself may underflow. */
export function impliedTotalVolOfLog(k: number, logTimeValue: number): number {
  const x = Math.abs(k);
  const logB = logTimeValue - k / 2;
  return refine(x, logB, false, firstGuess(x, Math.exp(logB), logB));
}

/** Iterates on s until log b meets the target or, near the ceiling, until log(ceiling − b) does. */
function refine(x: number, target: number, nearCeiling: boolean, s: number): number {
  const sign = nearCeiling ? -1 : 1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const h = x / s;
    const t = s / 2;
    const valueOverVega = nearCeiling ? millsRatio(t - h) + millsRatio(t + h) : millsSpread(h, t);
    const miss = Math.log(valueOverVega / SQRT_TWO_PI) - (h * h + t * t) / 2 - target;
    const slope = sign / valueOverVega;
    const vegaSlope = (h * h - t * t) / s;
    const second = vegaSlope - slope;
    const third = second * (second - slope) - (3 * h * h + t * t) / (s * s);
    const newton = -miss / slope;
    // Householder's step converges with the fourth power, but only Newton's is safe far from the root.
    const step =
      Math.abs(newton * second) < 1
        ? (newton * (1 + (newton * second) / 2)) / (1 + newton * (second + (newton * third) / 6))
        : newton;
    s = Math.min(Math.max(s + step, s / 3), 3 * s);
    if (Math.abs(step) < LAST_STEP * s) return s;
  }
  return NaN;
}
