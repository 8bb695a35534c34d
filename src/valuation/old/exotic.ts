/** Contracts with early exercise or a path in their payoff. Levels are prices, and times are years from today. */

export type Side = "call" | "put";

interface Struck {
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
}

/** Ascending, after today, and ending at the maturity or before it. */
export type Dates = readonly number[];

export interface European extends Struck {
  readonly product: "european";
}

export interface American extends Struck {
  readonly product: "american";
}

/** May be exercised on any of the dates and at maturity, but not today. */
export interface Bermudan extends Struck {
  readonly product: "bermudan";
  readonly dates: Dates;
}

export const BARRIER_KINDS = ["down-out", "down-in", "up-out", "up-in"] as const;

/** A spot that is already at or past the barrier has hit it. */
export interface Barrier extends Struck {
  readonly product: "barrier";
  /** When the barrier is watched. The maturity always counts. */
  readonly dates: Dates | "continuous";
  readonly barrier: number;
  readonly kind: (typeof BARRIER_KINDS)[number];
  /** Paid at the hit by a knock-out, and at maturity by a knock-in that was never hit. */
  readonly rebate?: number;
}

/** On the average against the strike or, with no strike, on the final price against the average. */
export interface Asian {
  readonly product: "asian";
  readonly type: Side;
  readonly maturity: number;
  /** The fixings that are still to come. */
  readonly dates: Dates;
  readonly strike?: number;
  readonly average?: "arithmetic" | "geometric";
  /** Counts today's spot as a fixing. */
  readonly includeSpot?: boolean;
  /** How many fixings have been made already, and their average. */
  readonly fixed?: number;
  readonly averageSoFar?: number;
}

/** On the highest or lowest price, today's included, against the strike or, with no strike, the final price. */
export interface Lookback {
  readonly product: "lookback";
  readonly type: Side;
  readonly maturity: number;
  readonly dates: Dates;
  readonly strike?: number;
  /** The highest or lowest price so far, whichever the payoff uses. */
  readonly extreme?: number;
}

/** Pays at maturity the sum of the periods' simple returns, each clipped, and the sum clipped. */
export interface Cliquet {
  readonly product: "cliquet";
  readonly maturity: number;
  readonly dates: Dates;
  readonly localFloor?: number;
  readonly localCap?: number;
  readonly globalFloor?: number;
  readonly globalCap?: number;
  readonly notional?: number;
}

/**
 * On each date it pays coupon × notional if S ≥ couponBarrier, and repays the notional early if S ≥ trigger.
 * At maturity it repays the notional if S ≥ barrier, and otherwise notional × S/strike.
 */
export interface Autocall {
  readonly product: "autocall";
  readonly maturity: number;
  readonly strike: number;
  readonly dates: Dates;
  readonly trigger: number;
  readonly coupon: number;
  readonly couponBarrier: number;
  readonly barrier: number;
  /** A coupon that is paid also makes up those that were missed. */
  readonly memory?: boolean;
  readonly notional?: number;
}

export type Exotic = European | American | Bermudan | Barrier | Asian | Lookback | Cliquet | Autocall;

export interface ExoticSettings {
  /** Left out, the most accurate method that applies. */
  readonly method?: "induction" | "simulation";
  readonly paths?: number;
  readonly seed?: number;
  /** Asks for delta, gamma and vega too. */
  readonly greeks?: boolean;
}

export interface Valuation {
  /** The present value. */
  readonly price: number;
  /** An estimate of the price's numerical error. For a simulation it is the standard error. */
  readonly error: number;
  readonly method: "transform" | "closed form" | "induction" | "simulation";
  /** As GREEKS defines them. They are present if they were asked for, and NaN where they cannot be had. */
  readonly delta?: number;
  readonly gamma?: number;
  readonly vega?: number;
}
