/**
 * The COS method (Fang and Oosterlee 2008). The series is that of e^{x/2} times the density, which has exponential
 * tails in every risk-neutral model, even where the density has a power tail and no cumulants.
 */
import { Complex, real } from "../../math/complex/complex.js";
import { clamp, sum } from "../../math/statistics.js";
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

/** The density is multiplied by exp(TILT·x). */
const TILT = 0.5;
/** The most of the tilted density that may lie beyond each end of the range. */
const TAIL_MASS = 1e-10;
/** The distances from the tilt at which moments are tried. The first reaches 0 and 1, which always exist. */
const REACHES = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
/** Damping converges as 1/N², but summands past the end of the spectrum cost nothing. */
const MOST_DAMPED_SUMMANDS = 2 ** 30;

/** A payoff that is `below`·e^x under the strike and `above` over it. */
interface StrikePayoff {
  readonly k: number;
  readonly below: number;
  readonly above: number;
  /** The power of the frequency at which its coefficients fall: 2 after a kink, 1 after a step. */
  readonly decay: 1 | 2;
}

/** One end of the range, by Chernoff's bound on the tail. */
function rangeEnd(transform: Transform, tenor: number, side: 1 | -1): number {
  const distances = REACHES.map(
    (reach) => (cumulantAt(transform, real(TILT + side * reach), tenor).re - Math.log(TAIL_MASS)) / reach,
  );
  return side * Math.min(...distances.filter((distance) => distance > 0));
}

/** The most that the partial sums stray from the whole, over the last half of the summands. */
function lateSwing(summands: readonly number[]): number {
  let swing = 0;
  for (let n = summands.length - 1, tail = 0; n >= summands.length / 2; n--) {
    tail += summands[n];
    swing = Math.max(swing, Math.abs(tail));
  }
  return swing;
}

/** Summand n is scaled by (1 + cos(πn/N))/2 (Fallahgoul, Hugonnier and Mancini 2021, appendix E). */
function dampedSum(summands: readonly number[], count: number): number {
  return summands.reduce(
    (total, summand, n) => total + (summand * (1 + Math.cos((Math.PI * n) / count))) / 2,
    0,
  );
}

class CosExpansion {
  private readonly a: number;
  private readonly b: number;
  private readonly spectrum: Spectrum;
  private readonly coefficients: number[] = [];

  constructor(transform: Transform, tenor: number) {
    this.a = rangeEnd(transform, tenor, -1);
    this.b = rangeEnd(transform, tenor, 1);
    this.spectrum = new Spectrum(transform, tenor, TILT, Math.PI / (this.b - this.a));
  }

  expectation(payoff: StrikePayoff, damped: boolean): Approximation {
    const { spectrum } = this;
    const summandAt = this.summandsOf(payoff);
    // The tilted payoff is greatest at the strike.
    const peak = payoff.above * Math.exp(-TILT * payoff.k);
    const summands: number[] = [];
    const sums: number[] = [];
    for (let count = FIRST_COUNT; ; count *= 2) {
      spectrum.extendTo(count);
      while (summands.length < Math.min(count, spectrum.values.length))
        summands.push(summandAt(summands.length));
      const isWhole = spectrum.isWhole(count);
      const value = damped ? dampedSum(summands, count) : sum(summands);
      sums.push(value);
      const truncation = damped ? doublingError(sums) : isWhole ? 0 : lateSwing(summands);
      const error = truncation + peak * spectrum.hiddenError(payoff.decay, count);
      const isLast = isWhole
        ? !(truncation > TARGET_ERROR) || count >= MOST_DAMPED_SUMMANDS
        : count >= spectrum.limit;
      if (error <= TARGET_ERROR || isLast) return { value, error: error + 4 * peak * TAIL_MASS };
    }
  }

  /** The tilted density's coefficient of cos(u(x − a)), with the first one halved. */
  private coefficient(n: number): number {
    const { a, b, spectrum } = this;
    return (this.coefficients[n] ??=
      (spectrum.values[n].times(new Complex(0, -n * spectrum.step * a).exp()).re * (n === 0 ? 1 : 2)) /
      (b - a));
  }

  /** Each coefficient times ∫ payoff·e^{−x/2}·cos(u(x − a)) dx over the range: the paper's χ on each side of the strike. */
  private summandsOf({ k, below, above }: StrikePayoff): (n: number) => number {
    const { a, b, spectrum } = this;
    const strike = clamp(k, a, b);
    const [atA, justBelow] = [a, strike].map((x) => below * Math.exp(x / 2));
    const [justAbove, atB] = [strike, b].map((x) => above * Math.exp(-x / 2));
    return (n) => {
      const u = n * spectrum.step;
      const [cos, sin] = [Math.cos(u * (strike - a)), Math.sin(u * (strike - a))];
      const lower = justBelow * (cos / 2 + u * sin) - atA / 2;
      const upper = justAbove * (cos / 2 - u * sin) - (n % 2 === 0 ? atB : -atB) / 2;
      return (this.coefficient(n) * (lower + upper)) / (0.25 + u * u);
    };
  }
}

/** A call is 1 − E[min(e^X, e^k)], whose payoff is bounded. */
export function cosInverter(transform: Transform, tenor: number, damped: boolean): Inverter {
  const series = new CosExpansion(transform, tenor);
  return {
    call(k) {
      const { value, error } = series.expectation({ k, below: 1, above: Math.exp(k), decay: 2 }, damped);
      return checkedValue({ value: 1 - value, error }, leastCallValue(k), "cos");
    },
    digital: (k) => checkedValue(series.expectation({ k, below: 0, above: 1, decay: 1 }, damped), 0, "cos"),
  };
}
