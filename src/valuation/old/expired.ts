/** What a contract pays when its maturity is today, so that the spot is its last price. */
import type { Asian, Barrier, Exotic, Lookback, Side } from "./exotic.js";

export function payoff(type: Side, price: number, strike: number): number {
  return Math.max(type === "call" ? price - strike : strike - price, 0);
}

export function clipped(value: number, floor: number = -Infinity, cap: number = Infinity): number {
  return Math.min(Math.max(value, floor), cap);
}

function ofBarrier({ type, strike, kind, barrier, rebate = 0 }: Barrier, spot: number): number {
  const isHit = kind.startsWith("down") ? spot <= barrier : spot >= barrier;
  return isHit === kind.endsWith("in") ? payoff(type, spot, strike) : rebate;
}

function ofAsian(contract: Asian, spot: number): number {
  const { type, strike, dates, includeSpot, fixed = 0, averageSoFar = spot } = contract;
  const share = fixed > 0 ? fixed / (fixed + dates.length + (includeSpot ? 1 : 0)) : 0;
  const average =
    contract.average === "geometric"
      ? averageSoFar ** share * spot ** (1 - share)
      : averageSoFar * share + spot * (1 - share);
  return strike === undefined ? payoff(type, spot, average) : payoff(type, average, strike);
}

function ofLookback({ type, strike, extreme }: Lookback, spot: number): number {
  const payoffAt = (price: number): number =>
    strike === undefined ? payoff(type, spot, price) : payoff(type, price, strike);
  return Math.max(payoffAt(spot), payoffAt(extreme ?? spot));
}

export function payoffToday(contract: Exotic, spot: number): number {
  switch (contract.product) {
    case "barrier":
      return ofBarrier(contract, spot);
    case "asian":
      return ofAsian(contract, spot);
    case "lookback":
      return ofLookback(contract, spot);
    case "cliquet": {
      const { dates, localFloor, localCap, globalFloor, globalCap, notional = 1 } = contract;
      return notional * clipped(dates.length * clipped(0, localFloor, localCap), globalFloor, globalCap);
    }
    case "autocall": {
      const { strike, trigger, coupon, couponBarrier, barrier, notional = 1 } = contract;
      const repaid = spot >= Math.min(barrier, trigger) ? 1 : spot / strike;
      return notional * (repaid + (spot >= couponBarrier ? coupon : 0));
    }
    default:
      return payoff(contract.type, spot, contract.strike);
  }
}
