/**
 * One pass from maturity to today. A step back is a cosine transform in the price, the step's matrix at each
 * frequency, and the inverse transform.
 */
import { cachedByValue } from "../../common/cache.js";
import type { ContractEvent, Profile } from "../../instruments/plan.js";
import { Complex } from "../../math/complex/complex.js";
import { CosineSeries } from "../../math/quadrature/cosine-series.js";
import type { OneState } from "../../models/transform.js";
import { applyEvent, type PriceGrid } from "./events.js";
import { isEmptyRow, type Transitions } from "./transitions.js";

/** `size` equal cells of x = ln(S/F), from `lowest` upwards. */
export interface Span {
  readonly lowest: number;
  readonly width: number;
  readonly size: number;
}

/** Today's series is tapered by exp(−strength·(k/size)^order), or a distant jump in the value would ring at the spot. */
const [TAPER_STRENGTH, TAPER_ORDER] = [16, 12];

const seriesOfSize = cachedByValue(8, (size: number) => new CosineSeries(size));

export function sumOfProfiles(profiles: readonly Profile[], weights: readonly number[]): Profile {
  const sum = (n: number): number => weights.reduce((total, weight, i) => total + weight * profiles[i][n], 0);
  return [sum(0), sum(1), sum(2)];
}

/** The model's own time from the event before, or from today, to each event. */
export function durationsOf(
  { clock = (time): number => time }: OneState,
  events: readonly ContractEvent[],
): number[] {
  return events.map(({ time }, n) => clock(time) - (n === 0 ? 0 : clock(events[n - 1].time)));
}

function priceGrid({ lowest, width, size }: Span, tilt: number): PriceGrid {
  const spacing = width / size;
  const first = lowest + spacing / 2;
  const power = (p: number): Float64Array =>
    new Float64Array(size).map((_, j) => Math.exp(p * (first + j * spacing)));
  return { first, spacing, cash: power(-tilt), shares: power(1 - tilt) };
}

/**
 * Multiplies each frequency's real coefficients by its complex matrix, without the row of today's state. Most of a
 * pass is spent here, and taking two rows at a time nearly halves it. An odd row out is paired with itself.
 */
function mix(matrices: Float64Array, count: number, coefficients: Float64Array, mixed: Float64Array): void {
  const rowLength = 2 * count;
  for (let start = 0, row = 0; start < coefficients.length; start += count) {
    const end = start + count;
    for (let i = start; i < end; i += 2) {
      const partner = Math.min(i + 1, end - 1);
      const gap = (partner - i) * rowLength;
      let re = 0,
        im = 0,
        partnerRe = 0,
        partnerIm = 0;
      if (!isEmptyRow(matrices, row) || !isEmptyRow(matrices, row + gap)) {
        for (let j = start, at = row; j < end; j++, at += 2) {
          const coefficient = coefficients[j];
          re += matrices[at] * coefficient;
          im += matrices[at + 1] * coefficient;
          partnerRe += matrices[at + gap] * coefficient;
          partnerIm += matrices[at + gap + 1] * coefficient;
        }
      }
      mixed[2 * i] = re;
      mixed[2 * i + 1] = im;
      mixed[2 * partner] = partnerRe;
      mixed[2 * partner + 1] = partnerIm;
      row += gap + rowLength;
    }
    row += rowLength;
  }
}

/** Multiplies all of each frequency's `count` complex coefficients by that frequency's factor. */
function multiply(mixed: Float64Array, count: number, factors: Float64Array): void {
  for (let k = 0, at = 0; at < mixed.length; k += 2) {
    for (const end = at + 2 * count; at < end; at += 2) {
      const re = mixed[at];
      mixed[at] = re * factors[k] - mixed[at + 1] * factors[k + 1];
      mixed[at + 1] = re * factors[k + 1] + mixed[at + 1] * factors[k];
    }
  }
}

/** For each node, 1 less the share of the grid's shortest wave that survives the step. */
function smoothingOf(
  matrices: Float64Array,
  start: number,
  count: number,
  factors?: Float64Array,
): Float64Array {
  const throughLayer = factors ? Math.hypot(...factors.subarray(-2)) : 1;
  return new Float64Array(count).map((_, i) => {
    let [re, im] = [0, 0];
    for (let at = start + 2 * i * count; at < start + 2 * (i + 1) * count; at += 2) {
      re += matrices[at];
      im += matrices[at + 1];
    }
    return Math.max(1 - throughLayer * Math.hypot(re, im), 0);
  });
}

/** Today's value, as the series f(x) = Re Σₖ terms[k]·exp((tilt + ikπ/width)·x), with its parts side by side. */
export interface Series {
  readonly terms: Float64Array;
  readonly tilt: number;
  readonly span: Span;
}

/** The last step, from today's state. `moves` are weights on the nodes' rows that are added to today's. */
function seriesToday(
  { tilt, nodes, stride }: Transitions,
  matrices: Float64Array,
  moves: readonly number[],
  coefficients: Float64Array,
  span: Span,
  factors?: Float64Array,
): Series {
  const count = nodes.values.length;
  const weights = [...(moves.length > 0 ? moves : nodes.values.map(() => 0)), 1];
  const terms = new Float64Array(2 * span.size);
  for (let k = 0; k < span.size; k++) {
    let [re, im] = [0, 0];
    for (let row = moves.length > 0 ? 0 : count; row <= count; row++) {
      for (let j = 0, at = k * stride + 2 * count * row; j < count; j++, at += 2) {
        re += weights[row] * matrices[at] * coefficients[k * count + j];
        im += weights[row] * matrices[at + 1] * coefficients[k * count + j];
      }
    }
    const taper = -TAPER_STRENGTH * (k / span.size) ** TAPER_ORDER;
    const step = new Complex(re, im).times(factors ? new Complex(factors[2 * k], factors[2 * k + 1]) : 1);
    const term = new Complex(taper, (-k * Math.PI * span.lowest) / span.width).exp().times(step);
    terms[2 * k] = term.re;
    terms[2 * k + 1] = term.im;
  }
  return { terms, tilt, span };
}

/** f and its first two derivatives at x. A `blur` damps the frequency u by exp(−(u·blur)⁴). */
export function profileAt({ terms, tilt, span }: Series, x: number, blur: number = 0): Profile {
  const spacing = Math.PI / span.width;
  const [cos, sin] = [Math.cos(spacing * x), Math.sin(spacing * x)];
  let [waveRe, waveIm, value, slope, curvature] = [Math.exp(tilt * x), 0, 0, 0, 0];
  for (let k = 0; k < span.size; k++) {
    const u = k * spacing;
    const kept = blur > 0 ? Math.exp(-((u * blur) ** 4)) : 1;
    const re = kept * (terms[2 * k] * waveRe - terms[2 * k + 1] * waveIm);
    const im = kept * (terms[2 * k] * waveIm + terms[2 * k + 1] * waveRe);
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

/**
 * The value today of the first account. Values are held divided by exp(tilt·x), as the transitions expect. With early
 * exercise it is the premium: the last event alone is taken through the same steps, and with it go most of their errors.
 */
export function rollBack(
  process: OneState,
  transitions: Transitions,
  span: Span,
  events: readonly ContractEvent[],
): Series {
  const { nodes, tilt, stride } = transitions;
  const [count, size] = [nodes.values.length, span.size];
  const [grid, series] = [priceGrid(span, tilt), seriesOfSize(size)];
  const last = events[events.length - 1];
  const isPremium = !("levels" in last);
  const accounts = Array.from({ length: isPremium ? 2 : last.regions[0].length }, () =>
    nodes.values.map(() => new Float64Array(size)),
  );
  const [coefficients, mixed] = [new Float64Array(size * count), new Float64Array(2 * size * count)];
  const durations = durationsOf(process, events);
  const matricesOver = transitions.forSteps(durations, size);

  for (let n = events.length - 1; ; n--) {
    const matrices = matricesOver(durations[n]);
    const factors = transitions.layerFactors(process.layer, events[n - 1]?.time ?? 0, events[n].time, size);
    applyEvent(events[n], grid, accounts, smoothingOf(matrices, (size - 1) * stride, count, factors));
    if (isPremium && events[n] === last) accounts[1].forEach((row, node) => row.set(accounts[0][node]));
    if (isPremium && n === 0)
      accounts[0].forEach((row, node) => row.forEach((value, j) => (row[j] = value - accounts[1][node][j])));
    for (const rows of accounts) {
      series.analyse(rows, coefficients);
      if (n === 0)
        return seriesToday(
          transitions,
          matrices,
          transitions.weightsToMove(process.state),
          coefficients,
          span,
          factors,
        );
      mix(matrices, count, coefficients, mixed);
      if (factors) multiply(mixed, count, factors);
      series.synthesise(mixed, rows);
    }
  }
}
