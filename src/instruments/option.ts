/**
 * European options. Each type is a portfolio of forwards, strikes and units of cash, which need no model, and of
 * one basic claim, which does. A call, for one, pays S − min(S, K): it is long a forward and short a covered claim.
 */
import type { Curves } from "../curves/curves.js";

export interface Decomposition {
  /** The covered claim pays min(S, K), the digital pays 1 if S > K, and the asset claim pays S if S ≤ K. */
  readonly claim: "covered" | "digital" | "asset";
  /** How many of that claim the option holds. The other fields count its other holdings likewise. */
  readonly claims: number;
  readonly forwards?: number;
  readonly strikes?: number;
  readonly cash?: number;
}

const HOLDINGS = {
  call: { claim: "covered", claims: -1, forwards: 1 },
  put: { claim: "covered", claims: -1, strikes: 1 },
  "digital call": { claim: "digital", claims: 1 },
  "digital put": { claim: "digital", claims: -1, cash: 1 },
  "asset call": { claim: "asset", claims: -1, forwards: 1 },
  "asset put": { claim: "asset", claims: 1 },
  "covered call": { claim: "covered", claims: 1 },
  straddle: { claim: "covered", claims: -2, forwards: 1, strikes: 1 },
} as const;

export type OptionType = keyof typeof HOLDINGS;

export const DECOMPOSITIONS = Object.fromEntries(
  Object.entries(HOLDINGS).map(([type, holdings]: [string, Decomposition]) => [
    type,
    { forwards: 0, strikes: 0, cash: 0, ...holdings },
  ]),
) as Readonly<Record<OptionType, Required<Decomposition>>>;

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
  /** How many of the option one instrument holds, where that is not 1. */
  readonly units?: number;
}

export interface SpotOption extends Option {
  readonly spot: number;
}

export interface OptionOnMarket extends SpotOption {
  readonly curves: Curves;
}

export function optionOn(
  curves: Curves,
  { type, strike, maturity }: Contract,
  units?: number,
): OptionOnMarket {
  const forward = curves.forward(maturity);
  return {
    type,
    spot: curves.spot,
    strike,
    maturity,
    forward,
    discount: curves.discount(maturity),
    curves,
    units,
  };
}

/** The time over which the underlying moves. */
export function tenorOf({ maturity, start = 0 }: Option): number {
  return maturity - start;
}

/** The undiscounted value of the option, given that of its claim. */
export function valueGiven({ type, strike, forward }: Option, claim: number): number {
  const { claims, forwards, strikes, cash } = DECOMPOSITIONS[type];
  return forwards * forward + strikes * strike + cash + claims * claim;
}

/** What an option pays if the underlying ends at this price. */
export function payoffAt(type: OptionType, price: number, strike: number): number {
  const { claim, claims, forwards, strikes, cash } = DECOMPOSITIONS[type];
  const isAbove = price > strike;
  const ofClaim =
    claim === "covered"
      ? Math.min(price, strike)
      : claim === "digital"
        ? Number(isAbove)
        : isAbove
          ? 0
          : price;
  // A payoff that holds no forward must not be multiplied by an infinite price.
  return (forwards && forwards * price) + strikes * strike + cash + claims * ofClaim;
}

/** The payoff if the underlying ends at its forward. */
export function intrinsicValue({ type, strike, forward }: Option): number {
  return payoffAt(type, forward, strike);
}
