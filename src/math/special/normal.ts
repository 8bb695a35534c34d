export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Mills's ratio is tabulated as Taylor series of this many terms, a step apart, until its continued fraction serves. */
const STEP = 0.125;
const TERMS = 11;
const TABLE_END = 16;

/** Laplace's continued fraction, exact to rounding from x = 16 up. */
function millsRatioFarOut(x: number): number {
  let denominator = x;
  for (let n = 12; n > 0; n--) denominator = x + n / denominator;
  return 1 / denominator;
}

/** Taylor coefficients at each multiple of STEP, from R′ = xR − 1. Stepping towards 0 damps rounding. */
function tabulateMillsRatio(): Float64Array {
  const points = TABLE_END / STEP;
  const table = new Float64Array((points + 1) * TERMS);
  let value = millsRatioFarOut(TABLE_END);
  for (let point = points; point >= 0; point--) {
    const x = point * STEP;
    const series = [value, x * value - 1];
    for (let n = 1; n < 30; n++) series.push((x * series[n] + series[n - 1]) / (n + 1));
    table.set(series.slice(0, TERMS), point * TERMS);
    value = series.reduceRight((sum, term) => term - STEP * sum);
  }
  return table;
}

const MILLS_TABLE = tabulateMillsRatio();

/** Mills's ratio R(x) = Φ(−x)/φ(x), which stays accurate where Φ(−x) underflows. */
export function millsRatio(x: number): number {
  if (x < 0) return 1 / normalDensity(x) - millsRatio(-x);
  if (!(x < TABLE_END)) return millsRatioFarOut(x);
  const point = (x / STEP + 0.5) | 0;
  const offset = x - point * STEP;
  let sum = 0;
  for (let n = (point + 1) * TERMS - 1; n >= point * TERMS; n--) sum = sum * offset + MILLS_TABLE[n];
  return sum;
}

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / SQRT_TWO_PI;
}

export function normalCdf(x: number): number {
  const tail = normalDensity(x) * millsRatio(Math.abs(x));
  return x < 0 ? tail : 1 - tail;
}

/** Newton's method needs under ten steps, except beside a tilted function's peak, where each step halves the error. */
const MOST_STEPS = 60;
/** After a Newton step this small, what is left is rounding. */
const SMALLEST_STEP = 1e-10;

/**
 * The least x at which Φ(x)·exp(−tilt·x) equals `target`, or NaN if there is none. With no tilt it is the normal
 * quantile. The function's log is concave, so Newton's method climbs to that root from below and never passes it.
 */
export function normalQuantile(target: number, tilt: number = 0): number {
  if (!(target > 0) || (tilt === 0 && target >= 1)) return NaN;
  if (tilt === 0 && target > 0.5) return -normalQuantile(1 - target);
  // Φ(x) < exp(−x²/2) below 0, so this is below the root.
  let x = -Math.max(tilt, 0) - Math.sqrt(tilt * tilt + 2 * Math.max(0, -Math.log(target)));
  for (let i = 0; i < MOST_STEPS; i++) {
    const probability = normalCdf(x);
    const slope = normalDensity(x) / probability - tilt;
    if (!(slope > 0)) return NaN;
    const step = (Math.log(target / probability) + tilt * x) / slope;
    x += step;
    if (Math.abs(step) < SMALLEST_STEP) return x;
  }
  return NaN;
}
