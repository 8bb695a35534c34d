/** An engine is one way to value instruments. It says which it supports, and what each costs. */
import { TclError } from "../common/errors.js";
import type { Curves } from "../curves/curves.js";
import type { Instrument } from "../instruments/instrument.js";
import type { Model } from "../models/model.js";
import type { Column, Greek, Method, Output } from "./measures.js";

/** One instrument on one market. */
export interface Case {
  readonly instrument: Instrument;
  readonly curves: Curves;
  /** How many times as fast the model's time runs for it. A vol shift sets this. */
  readonly speed?: number;
  /** Set on a revaluation for a Greek, which must make the same errors as the valuation that it is compared with. */
  readonly like?: Precedent;
}

export interface Precedent {
  readonly engine: Engine;
  /** How that engine solved it, such as its grid or its count of paths. No other reads this. */
  readonly resolution?: unknown;
}

export interface EngineSettings {
  /** How many paths a simulation draws, and which. */
  readonly paths?: number;
  readonly seed?: number;
  /** The error that an induction aims for, as a share of the spot or of a note's notional. */
  readonly tolerance?: number;
  /** Set where values are to be added up, so that a far option needs no digits of its own. */
  readonly isSummed?: boolean;
}

interface Capabilities {
  supports(model: Model, item: Case): boolean;
  /** Roughly the milliseconds that one price takes. */
  cost(model: Model, item: Case): number;
  /** The error within which PRICE gives its values, as a share of the spot. Unset, the engine refuses what misses. */
  readonly promise?: number;
}

/** An engine that gives every output of many cases together, at whatever speeds. */
export interface BulkEngine extends Capabilities {
  columns(
    model: Model,
    cases: readonly Case[],
    outputs: readonly Output[],
    settings: EngineSettings,
  ): Column[];
}

/** An engine that solves each case. A Greek that a solution lacks is found by revaluation. */
export interface Solver extends Capabilities {
  /**
   * Cases with the same key are solved for the cost of one. `solve` is given one such batch at a time, and its Greeks
   * are finished before the next, so that only one batch's grids are held.
   */
  batchOf?(model: Model, item: Case): unknown;
  solve(
    model: Model,
    cases: readonly Case[],
    greeks: readonly Greek[],
    settings: EngineSettings,
  ): (Solution | TclError)[];
}

export type Engine = BulkEngine | Solver;

export interface Valuation {
  /** The present value. */
  readonly price: number;
  /** An estimate of the price's numerical error. For a simulation it is the standard error. */
  readonly error: number;
  readonly method: Method;
  /** As GREEKS defines them. They are present if they were asked for, and NaN where they cannot be had. */
  readonly delta?: number;
  readonly gamma?: number;
  readonly vega?: number;
  /** Estimates of those Greeks' numerical errors, where the method gives any. For a simulation they are standard errors. */
  readonly deltaError?: number;
  readonly gammaError?: number;
  readonly vegaError?: number;
}

export interface Solution extends Valuation {
  readonly theta?: number;
  /** For revaluations: how to solve them, and what that gives with nothing moved, if it is not `price`. */
  readonly resolution?: unknown;
  readonly unmovedPrice?: number;
  /** Vega compares only revaluations, so it may have a resolution of its own. That comes first, and then some that check it. */
  readonly forVega?: readonly unknown[];
  /** Set where the contract proves to be worth just this one, whose Greeks it then has. */
  readonly worth?: Instrument;
  readonly rho?: number;
  /** Set where the price is exact but for rounding, so that revaluations can take short steps. */
  readonly isExact?: boolean;
  /** Set by an engine whose revaluations are noisy. It makes them itself, so as to measure the noise in their sum. */
  sumOf?(greek: Greek, sum: WeightedSum): Noisy;
}

/** `constant + Σ weight × output`, over cases and models that have had their moves. */
export interface WeightedSum {
  readonly output: "price" | "delta";
  readonly terms: readonly { readonly weight: number; readonly model: Model; readonly item: Case }[];
  readonly constant: number;
}

/** A simulated figure. An engine gives NaN for a mean that is mostly noise. */
export interface Noisy {
  readonly mean: number;
  readonly standardError: number;
}

/** An engine's refusal of a case that it supports but could not finish, and that a later engine may take. */
export class Declined extends TclError {}
