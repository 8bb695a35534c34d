/** A model as the pricers see it: the cumulant function K(z, t) = log E[exp(z·X_t)] of X = ln(S/F). */
import {
  type Complex,
  ComplexArray,
  type ComplexFunction,
  NOT_A_NUMBER,
  real,
  ZERO,
} from "../math/complex/complex.js";
import type { Riccati, Times } from "../math/ode/riccati.js";

/** The periods asked for: each begins at `start` and lasts one of the `times`. */
export interface Horizon extends Times {
  readonly start: number;
  /** The error in K that a numerical solver may make on each of its steps. */
  readonly tolerance: number;
}

/** One independent addition to a return, whose cumulant function is `amount` times `at`. */
export interface Addition {
  readonly law: { readonly at: ComplexFunction; readonly envelope?: ComplexFunction };
  readonly amount: number;
}

/** What is added to a model's return in the `tenor` calendar years after `start`. */
export type Layer = (tenor: number, start: number) => readonly Addition[];

/**
 * A Markov process with at most one state v, which is never negative. Its equations, started from B = w, give
 * E[exp(z·ΔX + w·v′) | v] = exp(A + B·v) over a step. That is all that backward induction needs of a model.
 */
export interface OneState {
  /** Today's v. A Lévy process has none, and its equation is its exponent alone, as `a0`. */
  readonly state?: number;
  equationAt(z: Complex): Riccati;
  /** The time for which the equations have run by a calendar time, where the two differ. */
  readonly clock?: (time: number) => number;
  /** What is added to A apart from the equations. */
  readonly layer?: Layer;
}

/** One of the Lévy processes that add up to a return, with its clock. */
export interface Driver {
  /** ψ(z) for a unit of business time, or NaN outside its strip. */
  readonly exponent: (z: Complex) => Complex;
  /** E[τ] at a maturity. */
  meanTime(maturity: number): number;
  /** s ↦ log E[exp(s·τ)]. Absent for a model in daily steps. */
  readonly clock?: Transform;
  /**
   * A deterministic amount that the model adds to the return by this maturity, such as a mean correction.
   */
  shift?(maturity: number): number;
}

export interface Transform {
  /**
   * Adds K(z) for each period to `out`. One call covers every maturity, so an equation is solved only once,
   * and it adds so that independent models can share one `out`. K must be continuous in Im z. For a real z
   * the result is not finite if the moment does not exist. For a complex z the caller has already checked
   * that it exists at Re z.
   */
  addCumulants(z: Complex, horizon: Horizon, out: ComplexArray): void;
  /**
   * Jumps of nearly one size make |exp K| die away and revive as Im z grows. Such a model gives a second
   * transform, whose real part falls steadily and bounds this one's.
   */
  readonly envelope?: Transform;
  /**
   * Set where the variance can go negative, so that |exp K| may fall and then grow without bound as Im z grows.
   * The inversion then stops at the minimum.
   */
  readonly mayRegrow?: boolean;
  /** Set where K costs far more than the inversion does, so that it pays to ask for as little as possible. */
  readonly isCostly?: boolean;
  /**
   * A much cheaper approximation, good to a few parts in 10,000 of K, which a fit uses until it is near its
   * answer.
   */
  readonly sketch?: Transform;
  /** Set on a Lévy process, and on a true process with one affine state. */
  readonly oneState?: OneState;
  /** Set on a sum: its independent parts. */
  readonly parts?: readonly Transform[];
  /** The processes that add up to the return, each on its clock. A clock's own transform has none. */
  drivers?(): Driver[];
  /** For a model in daily steps, log E[exp(normal·Σ√h·ε + jump·Σy)] over the days to a maturity. */
  shockCumulant?(normal: number, jump: number, maturity: number): number;
}

/** The solvers' tolerance for a final result. It leaves room for rounding, and is far inside a price's own tolerance. */
export const FULL_PRECISION = 1e-13;

export function horizonOf(times: ArrayLike<number>, start: number = 0): Horizon {
  return { times: Float64Array.from(times), count: times.length, start, tolerance: FULL_PRECISION };
}

/** z ↦ K(z) over one period, for a caller that knows that the moment exists at Re z. */
export function cumulantFunction(transform: Transform, tenor: number, start: number = 0): ComplexFunction {
  const horizon = horizonOf([tenor], start);
  const out = new ComplexArray(1);
  return (z) => {
    out.fill(0, 0, 1);
    transform.addCumulants(z, horizon, out);
    return out.at(0);
  };
}

/** K(z) over one period, or NaN outside the strip where the moment exists. */
export function cumulantAt(transform: Transform, z: Complex, tenor: number, start: number = 0): Complex {
  const evaluate = cumulantFunction(transform, tenor, start);
  const moment = evaluate(real(z.re));
  if (!moment.isFinite()) return NOT_A_NUMBER;
  return z.im === 0 ? real(moment.re) : evaluate(z);
}

export function driversOf(transform: Transform): Driver[] {
  if (!transform.drivers) throw new Error("A return's transform must declare its drivers.");
  return transform.drivers();
}

/** A sum has one state if all its parts but one are Lévy processes, whose exponents then add to that one's A′. */
function oneStateOfSum(parts: readonly Transform[]): OneState | undefined {
  const forms = parts.flatMap(({ oneState }) => (oneState && !oneState.clock ? [oneState] : []));
  const main = forms.find(({ state }) => state !== undefined) ?? forms[0];
  const others = forms.filter((form) => form !== main);
  if (!main || forms.length < parts.length || others.some(({ state }) => state !== undefined))
    return undefined;
  return {
    state: main.state,
    equationAt(z): Riccati {
      const equation = main.equationAt(z);
      const a0 = others.reduce((sum, other) => sum.plus(other.equationAt(z).a0 ?? ZERO), equation.a0 ?? ZERO);
      return { ...equation, a0 };
    },
  };
}

/** The sum of independent parts. */
export function sumOf(parts: readonly Transform[]): Transform {
  return {
    addCumulants(z, horizon, out): void {
      for (const part of parts) part.addCumulants(z, horizon, out);
    },
    parts,
    drivers: () => parts.flatMap(driversOf),
    oneState: oneStateOfSum(parts),
    isCostly: parts.some((part) => part.isCostly),
    envelope: parts.some((part) => part.envelope)
      ? sumOf(parts.map((part) => part.envelope ?? part))
      : undefined,
  };
}

/** The total Black–Scholes variance with the same E[exp(X/2)]. It is near the at-the-money one, and is always finite. */
export function equivalentVarianceAt(transform: Transform, maturity: number): number {
  return Math.max(-8 * cumulantAt(transform, real(0.5), maturity).re, 0);
}
