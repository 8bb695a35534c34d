/**
 * Barrier options. A barrier that is always watched is simulated on a fine grid. Between its times a Brownian bridge
 * gives the chance that the diffusion touched it. What that misses, such as a jump across and back, is extrapolated
 * from the same path on every fourth time.
 */
import type { Curves } from "../../curves/curves.js";
import type { Barrier } from "../../valuation/old/exotic.js";
import { europeans, finalHedges } from "./controls.js";
import type { PricePath } from "./paths.js";
import {
  dividendDates,
  evenDates,
  mergedDates,
  type Payoff,
  type Product,
  signOf,
  timesOf,
} from "./payoff.js";

/** The times of the fine grid, and how many of its steps make one of the coarse grid's. */
const FINE_DATES = 256;
const COARSENING = 4;

/**
 * The fine grid's bias is 1/3 of its gap from the coarse one if it falls like the step, and the whole gap if it falls
 * like the step's root. Jumps lie between those, so the price takes the middle and the error takes the rest.
 */
const EXTRAPOLATION = 2 / 3;
const DOUBT = 1 / 3;

/** A bridge touches with chance exp(−x), which past this x is under 1e-13. */
const NO_TOUCH = 30;

export function isBreached({ kind, barrier }: Barrier, spot: number): boolean {
  return kind.startsWith("down") ? spot <= barrier : spot >= barrier;
}

/** The barrier has not been hit yet. */
export function barrierOption(contract: Barrier, curves: Curves): Product {
  const { type, strike, maturity, barrier, kind, rebate = 0 } = contract;
  const isContinuous = contract.dates === "continuous";
  const dividends = dividendDates(curves, maturity);
  const even = evenDates(FINE_DATES, maturity);
  const times = timesOf(isContinuous ? mergedDates(even, dividends) : contract.dates, maturity);
  const last = times.length - 1;
  const coarseDates = new Set([...even.filter((_, i) => (i + 1) % COARSENING === 0), ...dividends]);
  const fine = [...times.keys()].slice(1);
  const coarse = fine.filter((i) => coarseDates.has(times[i]));
  const [sign, side, knocksOut] = [signOf(type), kind.startsWith("down") ? 1 : -1, kind.endsWith("out")];

  return {
    times,
    size: curves.spot,
    hasJumps: true,
    payoffIn(setting): Payoff {
      const { discounts, source } = setting;
      const diffusionVariance = isContinuous ? source.sampler.diffusionVariance : undefined;
      const forwardDistances = source.forwards.map((forward) => Math.log(forward / barrier));
      let [end, gap] = [last, 0];

      function valueOn(
        places: readonly number[],
        { prices, logReturns, activities }: PricePath,
        ratio: number,
      ): number {
        const shift = Math.log(ratio);
        let [survival, rebates, previous] = [1, 0, 0];
        let before = side * (forwardDistances[0] + shift);
        let varianceBefore = diffusionVariance ? diffusionVariance(activities[0]) : 0;
        for (let k = 0; k < places.length && survival > 0; k++) {
          const i = places[k];
          const distance = side * (forwardDistances[i] + logReturns[i] + shift);
          let touch = distance > 0 ? 0 : 1;
          if (diffusionVariance && distance > 0) {
            const variance = diffusionVariance(activities[i]);
            const exponent =
              (4 * before * distance) / ((varianceBefore + variance) * (times[i] - times[previous]));
            if (exponent < NO_TOUCH) touch = Math.exp(-exponent);
            varianceBefore = variance;
          }
          if (touch > 0) {
            rebates +=
              survival * touch * (isContinuous ? (discounts[previous] + discounts[i]) / 2 : discounts[i]);
            survival *= 1 - touch;
          }
          before = distance;
          previous = i;
        }
        end = previous;
        const vanilla = discounts[last] * Math.max(sign * (ratio * prices[last] - strike), 0);
        return knocksOut
          ? survival * vanilla + rebate * rebates
          : (1 - survival) * vanilla + survival * rebate * discounts[last];
      }

      const distance = Math.abs(curves.spot - barrier) / curves.spot;
      return {
        value(path, ratio): number {
          if (!isContinuous) return valueOn(fine, path, ratio);
          const rough = valueOn(coarse, path, ratio);
          const value = valueOn(fine, path, ratio);
          gap = value - rough;
          return value + EXTRAPOLATION * gap;
        },
        doubt: () => DOUBT * gap,
        controls: [
          ...europeans(setting, [last], [strike, barrier, (strike + barrier) / 2]),
          ...finalHedges(setting, strike, () => end),
          ...finalHedges(setting, barrier, () => end),
        ],
        isBounded: type === "put" || kind === "up-out",
        // On set dates the value carries on smoothly past the barrier, as today is not one of them.
        largestBump: isContinuous ? distance : undefined,
        floor: rebate < 0 ? undefined : 0,
      };
    },
  };
}
