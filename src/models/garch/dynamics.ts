/** How the variance moves, and the GARCH model that it makes without jumps. */
import { TRADING_DAYS } from "../../common/calendar.js";
import type { Affine, Factor, GarchSystem } from "../../math/ode/garch-recursion.js";
import { defineModel, type ModelType } from "../model.js";
import {
  ANY,
  type Declaration,
  mergeParameters,
  NON_NEGATIVE,
  type Parameter,
  type Parameters,
  POSITIVE,
  type Reparameterisation,
  type Values,
  within,
} from "../parameter.js";
import type { JumpType } from "./jumps.js";
import { garchPaths } from "./paths/affine.js";
import { type Garch, garchTransform } from "./transform.js";

export const DAILY_STEPS: Parameter = {
  meaning: "daily steps in a year",
  range: POSITIVE,
  value: TRADING_DAYS,
  optional: true,
};

/** The weight of a factor's last value in its next. */
export function persistence(meaning: string, value: number): Parameter {
  return { meaning, range: NON_NEGATIVE, value, search: within({ min: 0, max: 1.02, unit: 1 }) };
}

/** The c in (ε − c√h)². */
export function asymmetry(meaning: string, value: number): Parameter {
  return { meaning, range: ANY, value, search: within({ min: -1e5, max: 1e5, unit: 50 }) };
}

/** The affine function of the state that is 0 everywhere. */
export const NOTHING: Affine = { constant: 0, perH: 0, perS: 0 };
export const NO_FACTOR: Factor = { ...NOTHING, today: 0, square: 0, cross: 0, perJump: 0 };

/** A law for the daily variance: Heston and Nandi's, or the one with two components. */
export interface Dynamics<Name extends string = string> extends Declaration<Name> {
  /** Set where the jump moves the variance as the normal shock does, which leaves no transform. */
  readonly feelsWholeShock?: boolean;
  /** The recursions of the variance h and of a second factor s, which is `NO_FACTOR` if there is none. */
  factors(values: Values<NoInfer<Name>>): Pick<Garch, "h" | "s" | "mayGoNegative">;
  /** The values that change when ε becomes ε − λz√h (Ornthanalai 2008, appendix D). */
  riskNeutral(values: Values<NoInfer<Name>>, lambdaZ: number): Partial<Values<NoInfer<Name>>>;
  /**
   * What a fit to returns moves. It is freer than a fit to options, because the variance need only stay
   * positive on the observed path.
   */
  readonly physicalReparameterisations: readonly Reparameterisation<NoInfer<Name>>[];
  /** Points for a fit to start from, given the daily variance today and in the long run. */
  starts(today: number, longRun: number): Partial<Values<NoInfer<Name>>>[];
}

/**
 * An intensity's scale differs by orders of magnitude from one jump type to the next. So defaults, starts and
 * fits are all stated in the variance that it brings, which is `unitVariance` for each unit of intensity.
 */
export interface Intensity {
  readonly number: 1 | 3 | 4;
  /** Set where the intensity is a multiple of the normal variance. */
  readonly isProportional?: boolean;
  readonly summary: string;
  parameters(unitVariance: number): Parameters;
  reparameterisations(unitVarianceOf: (values: Values) => number): Reparameterisation[];
  /** What a fit to returns moves, where that is freer. */
  physicalReparameterisations?(unitVarianceOf: (values: Values) => number): Reparameterisation[];
  /** The intensity, in terms of the variance h and the second factor s. */
  level(values: Values): Affine;
  /** The intensity as a factor of its own, where it is one. */
  factor?(values: Values): Factor;
  /** The intensity as two factors, where it has a long-run component. */
  components?(values: Values): GarchSystem["components"];
  /** The values that change when ε becomes ε − λz√h and the jumps come `frequency` times as often. */
  riskNeutral(values: Values, lambdaZ: number, frequency: number): Values;
  /** The values at which the jumps bring `ratio` times the daily variance h. */
  start(ratio: number, h: number, unitVariance: number): Values;
}

/** What a GARCH model is made of. Its estimator and its change of measure work on these parts. */
export interface GarchParts {
  readonly dynamics: Dynamics;
  readonly jumps?: { readonly law: JumpType; readonly intensity: Intensity };
  readonly physical?: GarchType;
  /** The coefficients of the daily recursion at these values. */
  systemOf(values: Values): Garch;
}

export interface GarchType extends ModelType, GarchParts {
  readonly physical?: GarchType;
}

/** Whether the long-run state is the mean state. NLGARCH1's is not, as its expected variance has a term in 1/h. */
export function hasExactLongRun({ dynamics, jumps }: GarchParts): boolean {
  return !dynamics.feelsWholeShock || jumps?.intensity.isProportional === true;
}

/**
 * Lets the compiler check that a declaration uses only its own parameters' names. It does nothing at run
 * time.
 */
export function defineDynamics<Name extends string>(dynamics: Dynamics<Name>): Dynamics {
  return dynamics;
}

/** A daily persistence is so near 1 that a fit moves its distance from there. */
export function decayReparameterisation<Name extends string>(name: Name): Reparameterisation<Name> {
  return {
    replaces: name,
    label: `the daily decay, 1 − ${name},`,
    search: within({ min: -0.02, max: 1, unit: 0.004 }),
    fromParameters: (values) => 1 - values[name],
    toParameter: (decay) => 1 - decay,
  };
}

/** A model's transform and its paths, which both follow from its daily recursion. */
export function fromSystem(
  systemOf: GarchParts["systemOf"],
): Pick<GarchType, "systemOf" | "transform" | "paths"> {
  return {
    systemOf,
    transform: (values) => garchTransform(systemOf(values)),
    paths: (values, grid) => garchPaths(systemOf(values), grid),
  };
}

export function withoutJumps(dynamics: Dynamics): GarchType {
  const systemOf = (values: Values): Garch => ({
    ...dynamics.factors(values),
    intensity: NOTHING,
    daysPerYear: values.daysPerYear,
  });
  return defineModel<string, GarchParts>({
    ...dynamics,
    kind: "garch",
    isDaily: true,
    parameters: mergeParameters(dynamics.name, dynamics.parameters, { daysPerYear: DAILY_STEPS }),
    dynamics,
    ...fromSystem(systemOf),
    starts: ({ short, long }) => dynamics.starts(short / TRADING_DAYS, long / TRADING_DAYS),
  });
}
