/** What a pass leaves: today's value from any start, with its derivatives. */
import type { Profile } from "../../instruments/plan.js";
import { Complex } from "../../math/complex/complex.js";
import { exp } from "../../math/special/elementary.js";

/** `size` equal cells of x = ln(S/F), from `lowest` upwards. */
export interface Span {
  readonly lowest: number;
  readonly width: number;
  readonly size: number;
}

/** Today's value, as the series f(x) = Re Σₖ terms[k]·exp((tilt + ikπ/width)·x), with its parts side by side. */
export interface Series {
  readonly terms: Float64Array;
  readonly tilt: number;
  readonly span: Span;
}

export function sumOfProfiles(profiles: readonly Profile[], weights: readonly number[]): Profile {
  const sum = (n: number): number => weights.reduce((total, weight, i) => total + weight * profiles[i][n], 0);
  return [sum(0), sum(1), sum(2)];
}

/** f and its first two derivatives at x. A `blur` damps the frequency u by exp(−(u·blur)⁴). */
export function profileAt({ terms, tilt, span }: Series, x: number, blur: number = 0): Profile {
  const spacing = Math.PI / span.width;
  const [cos, sin] = [Math.cos(spacing * x), Math.sin(spacing * x)];
  let [waveRe, waveIm, value, slope, curvature] = [Math.exp(tilt * x), 0, 0, 0, 0];
  for (let k = 0; k < span.size; k++) {
    const u = k * spacing;
    const square = u * blur * u * blur;
    const kept = blur > 0 ? exp(-(square * square)) : 1;
    const re = kept * (terms[2 * k] * waveRe - terms[2 * k + 1] * waveIm);
    const im = kept * (terms[2 * k] * waveIm + terms[2 * k + 1] * waveRe);
    if (kept === 0) break;
    value += re;
    slope += tilt * re - u * im;
    curvature += (tilt * tilt - u * u) * re - 2 * tilt * u * im;
    const turned = waveRe * cos - waveIm * sin;
    waveIm = waveRe * sin + waveIm * cos;
    waveRe = turned;
  }
  return [value, slope, curvature];
}

/** ∫f(x)·e⁻ˣ dx over one side of 0, which adds up the same contract over every level of its barrier. */
export function profileOfSide(series: Series, side: number): Profile {
  const { terms, tilt, span } = series;
  const end = side < 0 ? span.lowest : span.lowest + span.width;
  let integral = 0;
  for (let k = 0; k < span.size; k++) {
    const rate = new Complex(tilt - 1, (k * Math.PI) / span.width);
    integral +=
      side *
      new Complex(terms[2 * k], terms[2 * k + 1]).times(
        rate.isZero() ? end : rate.times(end).expm1().over(rate),
      ).re;
  }
  const [value, slope] = profileAt(series, 0);
  return [integral, integral - side * value, integral - side * (value + slope)];
}
