/** The two instruments that have no terms to write: the underlying, and cash that a contract has come to owe. */
import type { Product } from "../product.js";

export interface Underlying {
  readonly product: "underlying";
  /** It is held outright, which is worth what a delivery today is. */
  readonly maturity: 0;
}

export interface Cash {
  readonly product: "cash";
  readonly amount: number;
  readonly maturity: number;
}

export const cash = (amount: number, maturity: number = 0): Cash => ({ product: "cash", amount, maturity });

export const UNDERLYING: Product<Underlying> = {
  name: "underlying",
  terms: {},
  payoff: () => ({ value: ({ prices }, ratio) => ratio * prices[1], isBounded: false }),
  after: (left) => ({ left }),
  isLinear: true,
};

export const CASH: Product<Cash> = {
  name: "cash",
  terms: {},
  payoff: ({ amount }, { discounts }) => ({ value: () => amount * discounts[1], isBounded: true }),
  after: ({ amount }, { maturity }) => ({ left: cash(amount, maturity) }),
  isLinear: true,
};
