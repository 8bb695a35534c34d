/** The contracts whose payoff is a plain function of the prices on set dates. */
import type { Asian, Autocall, Cliquet, European, Lookback } from "../../valuation/old/exotic.js";
import { europeans, finalHedges, forwardStarts, hedges, spreadPlaces } from "./controls.js";
import { geometricAsian } from "./geometric-asian.js";
import { type Payoff, type Product, signOf, timesOf } from "./payoff.js";

/** In deviations from the forward. A European's own strike is left out, or nothing would be left to simulate. */
const NEIGHBOURING_STRIKES = [-1.4, -0.45, 0.45, 1.4];

/** Controls on more dates than this add little, as neighbouring dates move together. */
const CONTROL_DATES = 4;

export function european({ type, strike, maturity }: European, spot: number): Product {
  return {
    times: [0, maturity],
    size: spot,
    payoffIn(setting): Payoff {
      const [forward, discount] = [setting.source.forwards[1], setting.discounts[1]];
      // A sample misses a heavy tail, so the call is then the put and a forward.
      const byParity = type === "call" && setting.isHeavyTailed;
      const sign = byParity ? -1 : signOf(type);
      const strikes = NEIGHBOURING_STRIKES.map((d) => forward * Math.exp(d * setting.deviation));
      return {
        value: ({ prices }, ratio) =>
          discount *
          (Math.max(sign * (ratio * prices[1] - strike), 0) + (byParity ? ratio * forward - strike : 0)),
        controls: europeans(setting, [1], strikes),
        isBounded: sign < 0,
        floor: 0,
      };
    },
  };
}

export function asian(contract: Asian, spot: number): Product {
  const { type, strike, dates, fixed = 0, averageSoFar = spot, includeSpot = false } = contract;
  const times = timesOf(dates, contract.maturity);
  const last = times.length - 1;
  const count = fixed + Number(includeSpot) + dates.length;
  const weights = times.map((_, i) => Number(i === 0 ? includeSpot : i <= dates.length) / count);
  const pastWeight = fixed / count;
  const past = fixed > 0 ? pastWeight * averageSoFar : 0;
  const weighted = (values: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i <= last; i++) sum += weights[i] * values[i];
    return sum;
  };
  return {
    times,
    size: spot,
    payoffIn(setting): Payoff {
      const { forwards } = setting.source;
      const discount = setting.discounts[last];
      const isGeometric = contract.average === "geometric";
      const meanToCome = weighted(forwards);
      const logLevel = weighted(forwards.map(Math.log));
      const level = Math.exp(logLevel) * averageSoFar ** pastWeight;
      const byParity = type === "call" && strike !== undefined && !isGeometric && setting.isHeavyTailed;
      const sign = byParity ? -1 : signOf(type);

      const places = spreadPlaces(setting, CONTROL_DATES);
      const controls = europeans(setting, places, [
        strike === undefined ? spot : (strike - past) / (1 - pastWeight),
      ]);
      if (strike === undefined) {
        controls.push(
          ...hedges(
            setting,
            weights.map((weight, i) => Number(i === last) - weight),
            past,
          ),
        );
      } else {
        // The geometric control is struck as far from its own level as the contract is from the mean average.
        const shift = isGeometric ? 0 : level - past - meanToCome;
        controls.push(...hedges(setting, weights, strike - past));
        if (dates.length > 0) controls.push(...geometricAsian(setting, weights, level, strike + shift));
      }
      return {
        value({ prices, logReturns }, ratio): number {
          const average = isGeometric
            ? level * ratio ** (1 - pastWeight) * Math.exp(weighted(logReturns))
            : past + ratio * weighted(prices);
          if (strike === undefined) return discount * Math.max(sign * (ratio * prices[last] - average), 0);
          const forward = byParity ? past + ratio * meanToCome - strike : 0;
          return discount * (Math.max(sign * (average - strike), 0) + forward);
        },
        controls,
        isBounded: sign < 0 && strike !== undefined,
        floor: 0,
      };
    },
  };
}

export function lookback({ type, strike, dates, maturity, extreme }: Lookback, spot: number): Product {
  const times = timesOf(dates, maturity);
  const last = times.length - 1;
  // A call with a strike looks back at the highest price, and a call without one buys at the lowest.
  const direction = strike === undefined ? -signOf(type) : signOf(type);
  return {
    times,
    size: spot,
    payoffIn: (setting) => ({
      value({ prices }, ratio): number {
        let best = extreme === undefined ? -Infinity : direction * extreme;
        for (let i = 0; i <= dates.length; i++) best = Math.max(best, direction * ratio * prices[i]);
        return setting.discounts[last] * Math.max(best - direction * (strike ?? ratio * prices[last]), 0);
      },
      controls: [
        ...europeans(setting, spreadPlaces(setting, CONTROL_DATES), [spot, strike ?? extreme ?? spot]),
        ...finalHedges(setting, strike ?? spot),
      ],
      isBounded: type === "put" && strike !== undefined,
      floor: 0,
    }),
  };
}

export function cliquet(contract: Cliquet): Product {
  const { dates, notional = 1, localFloor = -Infinity, localCap = Infinity } = contract;
  const { globalFloor = -Infinity, globalCap = Infinity } = contract;
  const times = timesOf(dates, contract.maturity);
  const last = times.length - 1;
  return {
    times,
    size: Math.abs(notional),
    payoffIn(setting): Payoff {
      const { forwards } = setting.source;
      const carries = dates.map((_, i) => forwards[i + 1] / forwards[i]);
      const sumOfReturns = (logReturns: Float64Array, floor: number, cap: number): number => {
        let sum = 0;
        for (let i = 0; i < carries.length; i++) {
          sum += Math.min(Math.max(carries[i] * Math.exp(logReturns[i + 1] - logReturns[i]) - 1, floor), cap);
        }
        return sum;
      };
      const controls = [
        ...[localFloor, localCap].flatMap((level) => forwardStarts(setting, dates.length, 1 + level)),
        ...europeans(setting, [last], [forwards[last]]),
      ];
      if (setting.isMartingale) {
        controls.push({
          means: [carries.reduce((sum, carry) => sum + carry - 1, 0)],
          isBounded: false,
          write({ logReturns }, out, at): void {
            out[at] = sumOfReturns(logReturns, -Infinity, Infinity);
          },
        });
      }
      return {
        value({ logReturns }): number {
          const sum = sumOfReturns(logReturns, localFloor, localCap);
          return notional * setting.discounts[last] * Math.min(Math.max(sum, globalFloor), globalCap);
        },
        controls,
        isBounded: Math.min(localCap, globalCap) < Infinity,
      };
    },
  };
}

export function autocall(contract: Autocall): Product {
  const { dates, strike, trigger, coupon, couponBarrier, barrier, memory = false, notional = 1 } = contract;
  const times = timesOf(dates, contract.maturity);
  const last = times.length - 1;
  return {
    times,
    size: Math.abs(notional),
    hasJumps: true,
    payoffIn(setting): Payoff {
      const { discounts } = setting;
      let end = last;
      return {
        value({ prices }, ratio): number {
          let [paid, missed] = [0, 0];
          for (end = 1; end <= dates.length; end++) {
            const price = ratio * prices[end];
            if (price >= couponBarrier) {
              paid += discounts[end] * coupon * (1 + missed);
              missed = 0;
            } else if (memory) missed++;
            if (price >= trigger) return notional * (paid + discounts[end]);
          }
          end = last;
          const final = ratio * prices[last];
          return notional * (paid + discounts[last] * (final >= barrier ? 1 : final / strike));
        },
        controls: [
          ...europeans(setting, spreadPlaces(setting, 2), [trigger, couponBarrier, barrier]),
          ...finalHedges(setting, barrier, () => end),
        ],
        isBounded: true,
      };
    },
  };
}
