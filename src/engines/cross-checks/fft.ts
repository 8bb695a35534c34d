/**
 * Carr and Madan (1999): one FFT gives e^{αk} times the value on a whole grid of log strikes k. Where the model
 * lacks the moments for a damping α > 0, a call's is −½, which gives the call less the forward (Lee 2004).
 */
import { Complex, ComplexArray, real } from "../../math/complex/complex.js";
import { fastFourierTransform } from "../../math/quadrature/fft.js";
import { cumulantAt, type Transform } from "../../models/transform.js";
import {
  TARGET_ERROR,
  doublingError,
  type Approximation,
  FIRST_COUNT,
  type Inverter,
  leastCallValue,
  checkedValue,
} from "./tolerance.js";
import { Spectrum } from "./spectrum.js";

/** The stronger the damping, the shorter the grid can be. */
const DAMPINGS = [4, 2, 1];
/** The grid is periodic, and as long as it takes the damping to fall by this factor. */
const WRAP_AROUND = 1e-10;
/** A damping serves a strike if the right tail, wrapped around, is at most this many times that factor. */
const HEAVIEST_TAIL = 20;
/** Grid points for each frequency. The zeros that pad the rest make the grid fine enough to interpolate. */
const PADDING = 2;
/** The grid points about a strike that its polynomial passes through. */
const STENCIL = [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5];

/** A claim whose damped value has the Fourier transform exp K(z)/divisor(z), at z = power + α + iu. */
interface DampedClaim {
  readonly power: 0 | 1;
  divisor(z: Complex): Complex;
  /** The divisor's degree. */
  readonly decay: 1 | 2;
}

const CALL: DampedClaim = { power: 1, divisor: (z) => z.times(z.minus(1)), decay: 2 };
const DIGITAL: DampedClaim = { power: 0, divisor: (z) => z, decay: 1 };

/** 1 over the first half of the frequencies, and then smoothly to 0, since a sharp cut would ring. */
function taper(share: number): number {
  return share <= 0.5 ? 1 : Math.sin(Math.PI * share) ** 2;
}

/** Lagrange's polynomial on a periodic grid, at a fractional index. */
function interpolate(grid: Float64Array, position: number): number {
  const index = Math.floor(position);
  const offset = position - index;
  return STENCIL.reduce((sum, i) => {
    const weight = STENCIL.reduce(
      (product, j) => (j === i ? product : (product * (offset - j)) / (i - j)),
      1,
    );
    return sum + weight * grid[(index + i) & (grid.length - 1)];
  }, 0);
}

/** One claim at one damping, on grids of ever more points. */
class DampedGrids {
  private readonly period: number;
  private readonly spectrum: Spectrum;
  private readonly tailCumulant: number;
  private readonly grids = new Map<number, Float64Array>();

  constructor(
    transform: Transform,
    tenor: number,
    private readonly claim: DampedClaim,
    private readonly alpha: number,
  ) {
    this.period = -Math.log(WRAP_AROUND) / Math.abs(alpha);
    this.spectrum = new Spectrum(transform, tenor, claim.power + alpha, (2 * Math.PI) / this.period);
    this.tailCumulant = cumulantAt(transform, real(claim.power + 2 * alpha), tenor).re;
  }

  /** Chernoff's bound on the tail that wraps around to k, in units of `WRAP_AROUND`. NaN without the moment. */
  tailAt(k: number): number {
    return Math.exp(this.tailCumulant - 2 * this.alpha * k);
  }

  valueAt(k: number): Approximation {
    const { spectrum, alpha } = this;
    const undamping = Math.exp(-alpha * k);
    const residue = alpha < 0 ? 1 : 0;
    const sums: number[] = [];
    for (let count = FIRST_COUNT; ; count *= 2) {
      const grid = this.gridOf(count);
      const value = residue + undamping * interpolate(grid, (k / this.period) * grid.length);
      sums.push(value);
      const truncation = doublingError(sums);
      const error = truncation + undamping * spectrum.hiddenError(this.claim.decay, count);
      const isLast = count >= spectrum.limit || (spectrum.isWhole(count) && truncation <= TARGET_ERROR);
      if (error <= TARGET_ERROR || isLast)
        return { value, error: error + WRAP_AROUND * (1 + this.tailAt(k)) };
    }
  }

  /** The trapezoidal rule over `count` frequencies, at every log strike of the grid. */
  private gridOf(count: number): Float64Array {
    const known = this.grids.get(count);
    if (known) return known;
    const { spectrum, claim } = this;
    const { values, line, step } = spectrum;
    spectrum.extendTo(count);
    const summands = new ComplexArray(PADDING * count);
    for (let n = 0; n < Math.min(count, values.length); n++) {
      const weight = ((n === 0 ? 0.5 : 1) * taper(n / count) * step) / Math.PI;
      summands.set(n, values[n].over(claim.divisor(new Complex(line, n * step))).times(weight));
    }
    fastFourierTransform(summands);
    this.grids.set(count, summands.re);
    return summands.re;
  }
}

/** Each strike takes the strongest damping that serves it, or else the line Re z = ½, which every model has. */
function pricerOf(transform: Transform, tenor: number, claim: DampedClaim): (k: number) => Approximation {
  const damped = DAMPINGS.map((alpha) => new DampedGrids(transform, tenor, claim, alpha));
  const fallback = new DampedGrids(transform, tenor, claim, 0.5 - claim.power);
  return (k) => (damped.find((grids) => grids.tailAt(k) <= HEAVIEST_TAIL) ?? fallback).valueAt(k);
}

export function fftInverter(transform: Transform, tenor: number): Inverter {
  const [callAt, digitalAt] = [CALL, DIGITAL].map((claim) => pricerOf(transform, tenor, claim));
  return {
    call: (k) => checkedValue(callAt(k), leastCallValue(k), "fft"),
    digital: (k) => checkedValue(digitalAt(k), 0, "fft"),
  };
}
