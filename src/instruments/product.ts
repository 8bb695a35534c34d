/**
 * A product is a kind of contract, such as a barrier option, and an instrument is one contract of that kind. A product
 * says what its contracts pay, and offers each engine what that engine needs. No engine knows a product by its name.
 */
import type { Curves } from "../curves/curves.js";
import type { ExactValue, Lognormal } from "./formulas/formula.js";
import type { Clock } from "./mesh.js";
import type { Option, OptionOnMarket } from "./option.js";
import type { Payoff, PathContext } from "./payoff.js";
import type { Plan } from "./plan.js";
import type { Dates, Side, Term } from "./terms.js";

/** Some years that go by with the spot held. Dates that pass see that spot, and no option is exercised early. */
export interface Passage {
  readonly heldSpot: number;
  readonly years: number;
  /** The years that are left. */
  readonly maturity: number;
  /** How many of the contract's dates have passed, apart from one at the maturity. */
  readonly passed: number;
  /** The other dates, in years from the new today. Once the maturity has come, a date that fell on it is 0. */
  readonly dates: Dates;
}

export interface Aged<Left> {
  readonly left: Left;
  /** Cash that has been paid meanwhile. It is kept, and earns no interest. */
  readonly paid?: number;
}

/** The right to a call's or a put's payoff before its maturity: on these dates, or with none at any time. */
export interface EarlyExercise {
  readonly type: Side;
  readonly strike: number;
  readonly maturity: number;
  readonly dates?: Dates;
}

/** `Left` is whatever a contract can turn into. */
export interface Product<Terms extends { readonly product: string }, Left = Terms> {
  readonly name: Terms["product"];
  /** Finds the product in a cell such as "American put". The default is its name. */
  readonly spelling?: RegExp;
  /** Besides `product` and `maturity`, which all have. */
  readonly terms: { readonly [Name in keyof Terms]?: Term };
  /** A term that makes a plain option one of these, though no product is named. */
  readonly impliedBy?: string;
  /** Throws where terms that are each sound do not agree. */
  check?(contract: Terms): void;

  /** The times at which the payoff looks at the price. The default is the contract's dates. */
  watched?(contract: Terms, curves: Curves): Dates;
  /** Its cash flows on one path. With these alone, it can be simulated under any model, and valued at its expiry. */
  payoff(contract: Terms, context: PathContext): Payoff;
  /** What is left of it after some time. */
  after(contract: Terms, passage: Passage): Aged<Left>;
  /** What it turns into at once at this spot, if anything, as a barrier does when it is hit. */
  atSpot?(contract: Terms, spot: number): Left | undefined;

  /** Set where the payoff is linear in the final price, so that its value needs no model. */
  readonly isLinear?: boolean;
  /** Set where gains are paid as they arise, so that the value earns no interest. */
  readonly isUndiscounted?: boolean;
  /** For the transform: the contract as an option on the final price. */
  asOption?(contract: Terms, curves: Curves): OptionOnMarket;
  /** For the transform: the contract as an option on a ratio of two prices, or on a power. */
  asDerivedOption?(contract: Terms, curves: Curves): Option & { readonly power?: number };
  /** Its value in closed form under Black–Scholes, where these terms and this market have one. */
  underBlackScholes?(contract: Terms, market: Lognormal): ExactValue | undefined;
  earlyExercise?(contract: Terms): EarlyExercise;
  /** For backward induction, where these terms allow it. */
  plan?(contract: Terms, curves: Curves, clock: Clock): Plan | undefined;
}
