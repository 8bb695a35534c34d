/**
 * A day's excess return is (λz − ½)h + (λy − ξ(η))hy + √h·ε + η·y, where the jump y has the cumulant hy·ξ.
 * Under the risk-neutral measure λz = λy = 0.
 */
import { noAnswer, show } from "../../common/errors.js";
import { type Complex, type ComplexFunction, real, ZERO } from "../../math/complex/complex.js";
import {
  type Affine,
  cumulantToday,
  type Day,
  type Factor,
  garchCoefficients,
  type GarchSystem,
  packed,
  type PackedSystem,
} from "../../math/ode/garch-recursion.js";
import { addStridedCumulants } from "../../math/ode/garch-strides.js";
import { meanRate } from "../driver.js";
import { type Exponent, exponentAt } from "../levy/exponent.js";
import { type Driver, FULL_PRECISION, type Transform } from "../transform.js";
import { expectedTotal } from "./expected.js";

export interface Garch extends GarchSystem {
  readonly jump?: Jump;
  readonly lambdaZ?: number;
  readonly lambdaY?: number;
  readonly daysPerYear: number;
  /** Whether some path takes the variance or the intensity below 0. */
  readonly mayGoNegative: boolean;
  /** Set where the factors take ε + η·y/√h in place of ε. Such a model is not affine. */
  readonly feelsWholeShock?: boolean;
}

export interface Jump {
  readonly xi: Exponent;
  readonly eta: number;
}

/** The exponent of η·y, the jump's part of the return, for a unit of intensity. */
export function jumpInReturn({ xi, eta }: Jump): ComplexFunction {
  return (z) => exponentAt(xi, z.times(eta));
}

const NO_JUMP: Jump = { xi: { at: () => ZERO }, eta: 0 };

/** Each day is a step, so this keeps a mistyped maturity from running for minutes. */
const MOST_DAYS = 100_000;

const VARIANCE: Affine = { constant: 0, perH: 1, perS: 0 };

function refuseForwardStart(start: number): void {
  if (start > 0) {
    throw noAnswer(
      "start: a GARCH model moves in daily steps from today, and has no forward start. Use a continuous-time model, such as Heston.",
    );
  }
}

export function daysTo(maturity: number, daysPerYear: number): number {
  const days = maturity * daysPerYear;
  if (days > MOST_DAYS) {
    throw noAnswer(
      `maturity: it is ${show(days)} daily steps, and a GARCH model takes at most ${MOST_DAYS}. Give the maturity in years.`,
    );
  }
  return days;
}

/**
 * The model's jump, or undefined if its intensity is always 0. A jump that never comes must not limit the
 * moments.
 */
export function activeJump({ s, intensity, components, jump }: Garch): Jump | undefined {
  const staysZero = (factor: Factor): boolean =>
    factor.today === 0 && factor.constant === 0 && factor.square === 0;
  const neverJumps = components
    ? [components.hY, components.qY].every((factor) => staysZero(factor) && factor.perH === 0)
    : intensity.constant === 0 && intensity.perH === 0 && (intensity.perS === 0 || staysZero(s));
  return neverJumps ? undefined : jump;
}

/** The return's drift for each unit of variance, μz, and of intensity, μy. */
export function driftsOf(garch: Garch): { muZ: number; muY: number } {
  const { xi, eta } = activeJump(garch) ?? NO_JUMP;
  const { lambdaZ = 0, lambdaY = 0 } = garch;
  return { muZ: lambdaZ - 0.5, muY: lambdaY - xi.at(real(eta)).re };
}

/**
 * Under this many days, a maturity is solved exactly even in the sketch, because interpolating it would be
 * too coarse.
 */
const SHORTEST_SKETCH = 12;

/**
 * The cheap form of the transform, `Transform.sketch`. The exact one needs a recursion for each maturity, as
 * each ends in its own fraction of a day. This one serves them all in one pass, in strides of many days.
 */
function inStrides(
  system: PackedSystem,
  daysPerYear: number,
  dayAt: (z: Complex) => Day,
): Transform["addCumulants"] {
  return (z, { times, count, tolerance }, out) => {
    const day = dayAt(z);
    const days: number[] = [];
    for (let m = 0; m < count; m++) days.push(daysTo(times[m], daysPerYear));
    let first = 0;
    for (; first < count && days[first] < SHORTEST_SKETCH; first++)
      out.add(first, cumulantToday(system, garchCoefficients(system, day, days[first], tolerance)));
    addStridedCumulants(system, day, days, first, out);
  };
}

/** Models that differ only in today's state can share a `recursion` that remembers its answers. */
export function garchTransform(
  garch: Garch,
  recursion: typeof garchCoefficients = garchCoefficients,
): Transform {
  if (garch.feelsWholeShock) {
    throw noAnswer(
      "model: NLGARCH is not affine, so it has no transform. TCL.EXOTIC prices it by simulation, Europeans included, and TCL.ESTIMATE fits it to returns. Or use an LGARCH model.",
    );
  }
  const { h, s, intensity, daysPerYear, mayGoNegative } = garch;
  const system = packed(garch);
  const { xi, eta } = activeJump(garch) ?? NO_JUMP;
  const { muZ, muY } = driftsOf(garch);
  const jumpsMoveState = h.perJump !== 0 || s.perJump !== 0;

  const dayAt = (z: Complex): Day => {
    // `load` is the weight that the jump gains by moving tomorrow's state.
    const loaded = (load: Complex): Complex => exponentAt(xi, z.times(eta).plus(load)).plus(z.times(muY));
    return { z, drift: z.times(muZ), jump: loaded(ZERO), loadedJump: jumpsMoveState ? loaded : undefined };
  };
  const exact: Transform = {
    addCumulants(z, horizon, out): void {
      refuseForwardStart(horizon.start);
      const day = dayAt(z);
      for (let m = 0; m < horizon.count; m++) {
        const days = daysTo(horizon.times[m], daysPerYear);
        out.add(m, cumulantToday(system, recursion(system, day, days, horizon.tolerance)));
      }
    },
    // The summed variance and the summed intensity are the business times of the two shocks.
    drivers(): Driver[] {
      const meanJump = jumpsMoveState ? meanRate((load) => exponentAt(xi, load)) : 0;
      const totalOf =
        (quantity: Affine) =>
        (maturity: number): number =>
          expectedTotal(garch, meanJump, quantity, daysTo(maturity, daysPerYear));
      return [
        { exponent: (z) => z.squared().times(0.5).plus(dayAt(z).drift), meanTime: totalOf(VARIANCE) },
        { exponent: (z) => dayAt(z).jump, meanTime: totalOf(intensity) },
      ];
    },
    shockCumulant(normal, jumpWeight, maturity): number {
      const loadedJump = (load: Complex): Complex => exponentAt(xi, load.plus(jumpWeight));
      const day = {
        z: real(normal),
        drift: ZERO,
        jump: loadedJump(ZERO),
        loadedJump: jumpsMoveState ? loadedJump : undefined,
      };
      return cumulantToday(
        system,
        garchCoefficients(system, day, daysTo(maturity, daysPerYear), FULL_PRECISION),
      ).re;
    },
    envelope: xi.envelope && garchTransform({ ...garch, jump: { xi: { at: xi.envelope }, eta } }),
    mayRegrow: mayGoNegative,
    isCostly: true,
  };
  return { ...exact, sketch: { ...exact, addCumulants: inStrides(system, daysPerYear, dayAt) } };
}
