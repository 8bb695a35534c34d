/**
 * European options. Each type is a portfolio of forwards, strikes and units of cash, which need no model, and of
 * one basic claim, which does. A call, for one, pays S − min(S, K): it is long a forward and short a covered claim.
 */
import type { Curves } from "../curves/curves.js";

export interface Payoff {
  /** The covered claim pays min(S, K), the digital pays 1 if S > K, and the asset claim pays S if S ≤ K. */
  readonly claim: "covered" | "digital" | "asset";
  /** How many of that claim the option holds. The other fields count its other holdings likewise. */
  readonly claims: number;
  readonly forwards?: number;
  readonly strikes?: number;
  readonly cash?: number;
}

const DECOMPOSITIONS = {
  call: { claim: "covered", claims: -1, forwards: 1 },
  put: { claim: "covered", claims: -1, strikes: 1 },
  "digital call": { claim: "digital", claims: 1 },
  "digital put": { claim: "digital", claims: -1, cash: 1 },
  "asset call": { claim: "asset", claims: -1, forwards: 1 },
  "asset put": { claim: "asset", claims: 1 },
  "covered call": { claim: "covered", claims: 1 },
  straddle: { claim: "covered", claims: -2, forwards: 1, strikes: 1 },
} as const;

export type OptionType = keyof typeof DECOMPOSITIONS;

export const PAYOFFS = Object.fromEntries(
  Object.entries(DECOMPOSITIONS).map(([type, payoff]: [string, Payoff]) => [
    type,
    { forwards: 0, strikes: 0, cash: 0, ...payoff },
  ]),
) as Readonly<Record<OptionType, Required<Payoff>>>;

/** What an option's holder has agreed to, whatever the market does. */
export interface Contract {
  readonly type: OptionType;
  readonly strike: number;
  /** In years; at 0 the option is worth its payoff. */
  readonly maturity: number;
}

/** A contract with what its price needs of the market. Every European pricer takes these. */
export interface Option extends Contract {
  readonly forward: number;
  readonly discount: number;
  /** For a forward start, when the underlying is set to 1. Its `forward` is then the growth from there on. */
  readonly start?: number;
  /** The whole market, for what depends on the way to the maturity, as theta and early exercise do. */
  readonly curves?: Curves;
}

export function optionOn(
  curves: Curves,
  { type, strike, maturity }: Contract,
): Option & { readonly spot: number } {
  return {
    type,
    spot: curves.spot,
    strike,
    maturity,
    forward: curves.forward(maturity),
    discount: curves.discount(maturity),
    curves,
  };
}

/** Another option on the same market and maturity, which therefore has the same forward and discount. */
export function optionBeside(
  { spot, maturity, forward, discount, curves }: Option & { readonly spot: number },
  type: OptionType,
  strike: number,
): Option & { readonly spot: number } {
  return { type, spot, strike, maturity, forward, discount, curves };
}

/** An option on S_maturity/S_start, whose strike is a ratio. */
export function forwardStartOn(curves: Curves, contract: Contract, start: number): Option {
  const { type, strike, maturity, forward, discount } = optionOn(curves, contract);
  return { type, strike, maturity, discount, start, forward: forward / curves.forward(start) };
}

/** The time over which the underlying moves. */
export function tenorOf({ maturity, start = 0 }: Option): number {
  return maturity - start;
}

/** The undiscounted value of the option, given that of its claim. */
export function valueGiven({ type, strike, forward }: Option, claim: number): number {
  const { claims, forwards, strikes, cash } = PAYOFFS[type];
  return forwards * forward + strikes * strike + cash + claims * claim;
}

/** The payoff if the underlying ends at its forward. */
export function intrinsicValue(option: Option): number {
  const { type, strike, forward } = option;
  const { claim } = PAYOFFS[type];
  if (claim === "covered") return valueGiven(option, Math.min(forward, strike));
  return valueGiven(option, claim === "digital" ? Number(forward > strike) : forward > strike ? 0 : forward);
}
