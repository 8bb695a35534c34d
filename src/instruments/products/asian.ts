/** An option on the average against the strike or, with no strike, on the final price against the average. */
import { badInput } from "../../common/errors.js";
import { exchangeValue, type Leg } from "../formulas/exchange.js";
import type { ExactValue, Lognormal } from "../formulas/formula.js";
import { payoffAt } from "../option.js";
import type { Controls, Payoff, PathContext } from "../payoff.js";
import type { Product } from "../product.js";
import { type Dates, DATES, FLAG, LEVEL, optional, type Side, SIDE, signOf } from "../terms.js";
import { type European, european } from "./european.js";
import { type Cash, cash } from "./linear.js";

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

/** Controls on more dates than this add little, as neighbouring dates move together. */
const CONTROL_DATES = 4;

function payoff(contract: Asian, context: PathContext): Payoff {
  const { times, forwards, discounts, curves } = context;
  const { type, strike, dates, fixed = 0, averageSoFar = curves.spot, includeSpot = false } = contract;
  const last = times.length - 1;
  const count = fixed + Number(includeSpot) + dates.length;
  const weights = times.map((_, i) => Number(i === 0 ? includeSpot : i <= dates.length) / count);
  const pastWeight = fixed / count;
  const past = pastWeight * averageSoFar;
  const weighted = (values: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i <= last; i++) sum += weights[i] * values[i];
    return sum;
  };
  const isGeometric = contract.average === "geometric";
  const meanToCome = weighted(forwards);
  const level = Math.exp(weighted(forwards.map(Math.log))) * averageSoFar ** pastWeight;
  // A sample misses a heavy tail, so the call is then the put and a forward.
  const byParity = type === "call" && strike !== undefined && !isGeometric && context.isHeavyTailed();
  const sign = byParity ? -1 : signOf(type);
  return {
    value({ prices, logReturns }, ratio): number {
      const average = isGeometric
        ? level * ratio ** (1 - pastWeight) * Math.exp(weighted(logReturns))
        : past + ratio * weighted(prices);
      if (strike === undefined) return discounts[last] * Math.max(sign * (ratio * prices[last] - average), 0);
      const forward = byParity ? past + ratio * meanToCome - strike : 0;
      return discounts[last] * (Math.max(sign * (average - strike), 0) + forward);
    },
    controls(kit): Controls[] {
      if (strike === undefined) {
        const finalLessAverage = weights.map((weight, i) => Number(i === last) - weight);
        return [...kit.europeans(CONTROL_DATES, [curves.spot]), ...kit.hedges(finalLessAverage, past)];
      }
      // The geometric control is struck as far from its own level as the contract is from the mean average.
      const shift = isGeometric ? 0 : level - past - meanToCome;
      return [
        ...kit.europeans(CONTROL_DATES, [(strike - past) / (1 - pastWeight)]),
        ...kit.hedges(weights, strike - past),
        ...kit.geometricAverage(weights, level, strike + shift),
      ];
    },
    isBounded: sign < 0 && strike !== undefined,
    floor: 0,
  };
}

/**
 * The logarithm of a geometric average is normal, on any curves: it holds each period's return times the weight of the
 * fixings that are still to come. So the option exchanges one lognormal amount for another, or for the strike.
 */
function underBlackScholes(contract: Asian, market: Lognormal): ExactValue | undefined {
  if (contract.average !== "geometric") return undefined;
  const { curves } = market;
  const {
    type,
    strike,
    maturity,
    dates,
    fixed = 0,
    averageSoFar = curves.spot,
    includeSpot = false,
  } = contract;
  const count = fixed + Number(includeSpot) + dates.length;
  // The average is measured against the spot, which keeps the sum small.
  let logMean = (fixed / count) * Math.log(averageSoFar / curves.spot);
  let [ofAverage, ofGap, before] = [0, 0, 0];
  dates.forEach((time, i) => {
    const [toCome, variance] = [(dates.length - i) / count, market.varianceAt(time)];
    const added = variance - before;
    logMean += Math.log(curves.forward(time) / curves.spot) / count - (toCome * (1 - toCome) * added) / 2;
    ofAverage += toCome ** 2 * added;
    ofGap += (1 - toCome) ** 2 * added;
    before = variance;
  });
  ofGap += Math.max(market.varianceAt(maturity) - before, 0);

  const legOf = (amount: number, power: number, logFactor: number = 0): Leg => {
    return { logValue: Math.log(curves.discount(maturity) * amount) + logFactor, power };
  };
  /** `moving` counts the fixings that move with the spot. */
  const valueWith = (moving: number): ExactValue => {
    const average = legOf(curves.spot, moving / count, logMean);
    const [long, short, variance] =
      strike === undefined
        ? [legOf(curves.forward(maturity), 1), average, ofGap]
        : [average, legOf(strike, 0), ofAverage];
    return type === "call" ? exchangeValue(long, short, variance) : exchangeValue(short, long, variance);
  };
  return { ...valueWith(count - fixed), onceFixed: includeSpot ? valueWith(dates.length) : undefined };
}

export const ASIAN: Product<Asian, Asian | European | Cash> = {
  name: "asian",
  terms: {
    type: SIDE,
    dates: DATES,
    strike: optional(LEVEL),
    average: { holds: ["arithmetic", "geometric"], isOptional: true },
    includeSpot: FLAG,
    fixed: { holds: "count", isOptional: true },
    averageSoFar: optional(LEVEL),
  },

  check({ fixed, averageSoFar }) {
    if (fixed && averageSoFar === undefined)
      throw badInput(
        "averageSoFar: it is missing, but fixed counts fixings already made. Give their average.",
      );
    if (!fixed && averageSoFar !== undefined)
      throw badInput("fixed: it is missing or 0, but averageSoFar is given. Give the count of fixings made.");
  },

  payoff,
  underBlackScholes,

  after(contract, { heldSpot, maturity, passed, dates }) {
    const {
      type,
      strike,
      fixed: earlier = 0,
      averageSoFar: before = heldSpot,
      includeSpot = false,
    } = contract;
    const fixed = earlier + passed + Number(includeSpot);
    const share = earlier / (fixed || 1);
    const averageSoFar =
      contract.average === "geometric"
        ? heldSpot * (before / heldSpot) ** share
        : heldSpot + share * (before - heldSpot);
    if (dates.length > 0)
      return { left: { ...contract, maturity, dates, includeSpot: false, fixed, averageSoFar } };
    return {
      left:
        strike === undefined
          ? european(type, averageSoFar, maturity)
          : cash(payoffAt(type, averageSoFar, strike), maturity),
    };
  },
};
