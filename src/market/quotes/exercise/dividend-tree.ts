/**
 * The premium for early exercise on a share with cash dividends, from a binomial tree. A chain needs tens of thousands
 * of premiums, which would take minutes by the finite differences of PRICE. As there, the share is its forward times a
 * lognormal factor, so a dividend is a fixed share of the price. The European is valued on the same tree, so that most
 * of the tree's error cancels.
 */
import { discountFactor } from "../../../curves/curves.js";
import type { AmericanOption } from "../../../engines/closed-form/american/black-scholes.js";
import { sumOver } from "../../../math/statistics.js";

/** Its `spot` is net of the payouts, so that with `rate` and `dividend` it gives the forward. */
export interface PayingOption extends AmericanOption {
  /** Each dividend's value today, and the last time at which exercise earns it. */
  readonly payouts: readonly { readonly time: number; readonly value: number }[];
}

/** With this many, the vols are within a few hundredths of a point of those by finite differences. */
const STEPS = 100;

export function premiumOnTree(option: PayingOption, vol: number): number {
  const { type, spot, strike, maturity, rate, dividend, payouts } = option;
  const [sign, interval] = [type === "call" ? 1 : -1, maturity / STEPS];
  // Both moves are equally likely, and the factor's mean stays 1.
  const move = Math.tanh(vol * Math.sqrt(interval));
  const [down, spacing] = [1 - move, (1 + move) / (1 - move)];
  const [american, european] = [new Float64Array(STEPS + 2), new Float64Array(STEPS + 2)];
  for (let step = STEPS; step >= 0; step--) {
    const time = step * interval;
    // A payout falls on its nearest step, where a call is exercised just before it and a put just after.
    const toCome = sumOver(payouts, (payout) =>
      Math.round(payout.time / interval) >= (type === "call" ? step : step + 1) ? payout.value : 0,
    );
    const [bare, cash] = [spot * discountFactor(dividend, time), strike * discountFactor(rate, time)];
    for (let node = 0, factor = down ** step; node <= step; node++, factor *= spacing) {
      const held = (american[node] + american[node + 1]) / 2;
      european[node] =
        step === STEPS
          ? Math.max(sign * (bare * factor - cash), 0)
          : (european[node] + european[node + 1]) / 2;
      american[node] = Math.max(held, sign * ((bare + toCome) * factor - cash));
    }
  }
  return american[0] - european[0];
}
