/** Bermudans and Americans. A fitted rule is never the best, so their prices are low, and their errors allow for it. */
import { badInput } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { optionOn } from "../../instruments/option.js";
import { denseDates, type Payoff, timesOf } from "../../instruments/payoff.js";
import type { EarlyExercise } from "../../instruments/product.js";
import { signOf } from "../../instruments/terms.js";
import { SQRT_TWO_PI } from "../../math/special/normal.js";
import { exactPrices } from "./controls.js";
import { fitExerciseRule } from "./exercise-rule.js";
import type { PathContract } from "./simulation.js";

/** An American is a Bermudan with about weekly dates and those of its dividends. More add more noise than value. */
const AMERICAN_DATES = { perYear: 52, least: 64, most: 256 };

/** The training paths are kept in memory, at 8 bytes for each price, and fewer than the least give a poor rule. */
const MOST_TRAINING_PRICES = 2 ** 23;
const TRAINING_PATHS = { usual: 2 ** 15, least: 2 ** 13 };

/** The rule's loss, as shares of the premium for early exercise and of the price. They are set against induction. */
const LOSS = { ofPremium: 0.01, ofPrice: 0.002, ofPriceWithState: 0.004 };

/** A holder who must wait for the next date loses about this share of one step's interest or yield on the strike. */
const LOSS_OF_CARRY = 1 / 8;

export function earlyExercise(contract: EarlyExercise, curves: Curves): PathContract {
  const { type, strike, maturity } = contract;
  const isAmerican = !contract.dates;
  const { perYear, least, most } = AMERICAN_DATES;
  const steps = Math.min(Math.max(Math.ceil(perYear * maturity), least), most);
  const dates = contract.dates ?? denseDates(steps, maturity, curves);
  const mostDates = MOST_TRAINING_PRICES / TRAINING_PATHS.least;
  if (dates.length > mostDates) {
    throw badInput(
      `dates: there are ${dates.length}, and early exercise by simulation takes at most ${mostDates}. Give fewer, or use product=american.`,
    );
  }
  const times = timesOf(dates, maturity);
  const last = times.length - 1;
  const trainingPaths = Math.min(TRAINING_PATHS.usual, Math.floor(MOST_TRAINING_PRICES / last));
  const exercised = (price: number): number => Math.max(signOf(type) * (price - strike), 0);

  return {
    times,
    trainingPaths,
    payoffIn(context): Payoff {
      const { discounts, source } = context;
      const shouldExercise = fitExerciseRule(context, type, strike, trainingPaths);
      const [european] = exactPrices(context.model, [optionOn(curves, contract)]);
      const carries = [discounts[last], (discounts[last] * source.forwards[last]) / curves.spot];
      const carry = strike * Math.max(...carries.map((factor) => Math.abs(Math.log(factor))));
      let end = last;
      return {
        value({ prices, activities }, ratio): number {
          end = 1;
          while (end < last && !shouldExercise(end, ratio * prices[end], activities[end])) end++;
          return discounts[end] * exercised(ratio * prices[end]);
        },
        controls: (kit) => [...kit.europeans(1, [strike]), ...kit.finalHedges(strike, () => end)],
        hasJumps: true,
        isBounded: type === "put",
        floor: european || 0,
        immediate: isAmerican ? (ratio) => exercised(ratio * curves.spot) : undefined,
        bias(price): number {
          // With no European price, the carry that exercise can earn bounds the premium.
          const mostPremium = Math.min(price, carry);
          const premium = Number.isNaN(european) ? mostPremium / 2 : price - european;
          const wait = isAmerican ? Math.min((LOSS_OF_CARRY * carry) / steps, premium) : 0;
          const ofPrice = context.hasState ? LOSS.ofPriceWithState : LOSS.ofPrice;
          // Deep in the money most of the price is not at stake, so an at-the-money option's worth caps it.
          const atStake = Math.min(price, (strike * context.deviation) / SQRT_TWO_PI);
          return LOSS.ofPremium * premium + ofPrice * atStake + wait;
        },
      };
    },
  };
}
