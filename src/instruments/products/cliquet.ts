/** Pays at maturity the notional times the sum of the periods' simple returns, each clipped, and the sum clipped. */
import { badInput, show } from "../../common/errors.js";
import type { Controls, Payoff, PathContext } from "../payoff.js";
import type { Product } from "../product.js";
import { type Dates, DATES, NOTIONAL, type Term } from "../terms.js";
import { type Cash, cash } from "./linear.js";

export interface Cliquet {
  readonly product: "cliquet";
  readonly maturity: number;
  readonly dates: Dates;
  readonly localFloor?: number;
  readonly localCap?: number;
  readonly globalFloor?: number;
  readonly globalCap?: number;
  readonly notional?: number;
  /** Set as days pass: the clipped returns of the periods that have ended, and the price at which this one began. */
  readonly banked?: number;
  readonly periodStart?: number;
}

/** A floor of 0 is usual. A cap of 0 is so rare that it is more likely an empty cell. */
const FLOOR: Term = { holds: "return", isOptional: true, zero: "likely" };
const CAP: Term = { ...FLOOR, zero: "unlikely" };

function clipped(value: number, floor: number = -Infinity, cap: number = Infinity): number {
  return Math.min(Math.max(value, floor), cap);
}

function checkOrder(scope: "local" | "global", floor: number = -Infinity, cap: number = Infinity): void {
  if (floor > cap)
    throw badInput(
      `${scope}Floor: ${show(floor)} is above ${scope}Cap, ${show(cap)}. Swap them, or remove one.`,
    );
}

function payoff(contract: Cliquet, { times, forwards, discounts, isMartingale }: PathContext): Payoff {
  const { dates, localFloor = -Infinity, localCap = Infinity, globalFloor, globalCap = Infinity } = contract;
  const { notional = 1, banked = 0, periodStart } = contract;
  const last = times.length - 1;
  const carries = dates.map((_, i) => forwards[i + 1] / forwards[i]);
  /** How far the price has come since the running period began, at `ratio` times the spot. */
  const headStart = (ratio: number): number => (periodStart ? (ratio * forwards[0]) / periodStart : 1);
  const sumOfReturns = (logReturns: Float64Array, lead: number, floor: number, cap: number): number => {
    let sum = 0;
    for (let i = 0; i < carries.length; i++)
      sum += clipped(
        (i === 0 ? lead : 1) * carries[i] * Math.exp(logReturns[i + 1] - logReturns[i]) - 1,
        floor,
        cap,
      );
    return sum;
  };
  const unclipped: Controls = {
    means: [carries.reduce((sum, carry) => sum + carry - 1, 0)],
    isBounded: false,
    write: ({ logReturns }, out, at) => void (out[at] = sumOfReturns(logReturns, 1, -Infinity, Infinity)),
  };
  return {
    value({ logReturns }, ratio): number {
      const sum = banked + sumOfReturns(logReturns, headStart(ratio), localFloor, localCap);
      return notional * discounts[last] * clipped(sum, globalFloor, globalCap);
    },
    controls: (kit) => [
      ...[localFloor, localCap].flatMap((limit) =>
        kit.forwardStarts(dates.map((_, i) => (1 + limit) / (i === 0 ? headStart(1) : 1))),
      ),
      ...kit.europeans(1, [forwards[last]]),
      ...(isMartingale ? [unclipped] : []),
    ],
    isBounded: Math.min(localCap, globalCap) < Infinity,
    size: notional,
  };
}

export const CLIQUET: Product<Cliquet, Cliquet | Cash> = {
  name: "cliquet",
  terms: {
    dates: DATES,
    localFloor: FLOOR,
    localCap: CAP,
    globalFloor: FLOOR,
    globalCap: CAP,
    notional: NOTIONAL,
  },

  check({ localFloor, localCap, globalFloor, globalCap }) {
    checkOrder("local", localFloor, localCap);
    checkOrder("global", globalFloor, globalCap);
  },

  payoff,

  after(contract, { heldSpot, maturity, passed, dates }) {
    const { localFloor, localCap, globalFloor, globalCap, notional = 1 } = contract;
    let { banked = 0, periodStart = heldSpot } = contract;
    for (let period = 0; period < passed; period++, periodStart = heldSpot)
      banked += clipped(heldSpot / periodStart - 1, localFloor, localCap);
    if (dates.length > 0) return { left: { ...contract, maturity, dates, banked, periodStart } };
    return { left: cash(notional * clipped(banked, globalFloor, globalCap), maturity) };
  },
};
