/** What a product's closed form under Black–Scholes is given, and what it gives. */
import type { Curves } from "../../curves/curves.js";

/** A market on which the log price is normal. */
export interface Lognormal {
  readonly curves: Curves;
  /** The variance of the log price at a time. */
  varianceAt(time: number): number;
  /** Whether the rate, the carry and the vol are all constant until a time. */
  isSteadyUntil(time: number): boolean;
}

/** Derivatives in the spot, each times that power of the spot, so that both are amounts of money. */
export interface CashSlopes {
  readonly cashDelta: number;
  readonly cashGamma: number;
}

export interface ExactValue extends CashSlopes {
  readonly price: number;
  /** The size of the terms that were added up, which sets the rounding. */
  readonly size: number;
  /** Where today's spot is also a fixing: the slopes once that fixing is made, which are those that time wears away. */
  readonly onceFixed?: CashSlopes;
}
