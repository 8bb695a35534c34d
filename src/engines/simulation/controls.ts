/** Control variates: claims with exact prices from the transform, and gains from trading, which are worth nothing. */
import { attempt } from "../../common/errors.js";
import type { Option } from "../../instruments/option.js";
import type { ControlKit, Controls } from "../../instruments/payoff.js";
import type { Model } from "../../models/model.js";
import { priceOptions } from "../fourier/prices.js";
import { geometricAsian } from "./geometric-asian.js";
import type { ModelContext } from "./paths.js";

/** A put struck more deviations than this from the forward bends on too few paths to be of use. */
const FARTHEST_STRIKE = 2.5;

/** Each period's forward start needs an inversion of its own, and more than this many cost more than they save. */
const MOST_FORWARD_STARTS = 64;

/** NaN stands for a price that the transform cannot give, as when the model has none. */
export function exactPrices(model: Model, options: readonly Option[]): number[] {
  const prices = attempt(() => priceOptions(model, options));
  return options.map((_, i) => (Array.isArray(prices) && typeof prices[i] === "number" ? prices[i] : NaN));
}

/** Puts are bounded, as calls are not. */
function europeans(context: ModelContext, dates: number, strikes: readonly number[]): Controls[] {
  const { times, forwards } = context;
  const places = [
    ...new Set(Array.from({ length: dates }, (_, i) => Math.ceil(((times.length - 1) * (i + 1)) / dates))),
  ];
  const isNear = (place: number, strike: number): boolean =>
    Math.abs(Math.log(strike / forwards[place])) <
    FARTHEST_STRIKE * context.deviation * Math.sqrt(times[place] / times[times.length - 1]);
  const puts = places.flatMap((place) =>
    [...new Set(strikes)].filter((strike) => isNear(place, strike)).map((strike) => ({ place, strike })),
  );
  const options = puts.map(({ place, strike }): Option => {
    return { type: "put", strike, maturity: times[place], forward: forwards[place], discount: 1 };
  });
  return [
    {
      means: places.map(() => 1),
      isBounded: false,
      write({ growths }, out, at): void {
        for (let i = 0; i < places.length; i++) out[at + i] = growths[places[i]];
      },
    },
    {
      means: exactPrices(context.model, options),
      isBounded: true,
      write({ prices }, out, at): void {
        for (let i = 0; i < puts.length; i++)
          out[at + i] = Math.max(puts[i].strike - prices[puts[i].place], 0);
      },
    },
  ];
}

function forwardStarts({ model, times, forwards }: ModelContext, strikes: readonly number[]): Controls[] {
  const periods = strikes.length;
  if (periods > MOST_FORWARD_STARTS || model.type.isDaily || !(strikes[0] > 0 && strikes[0] < Infinity))
    return [];
  const options = strikes.map((strike, i): Option => {
    const forward = forwards[i + 1] / forwards[i];
    return { type: "put", strike, start: times[i], maturity: times[i + 1], forward, discount: 1 };
  });
  return [
    {
      means: [exactPrices(model, options).reduce((sum, price) => sum + price, 0)],
      isBounded: true,
      write({ prices }, out, at): void {
        out[at] = 0;
        for (let i = 0; i < periods; i++)
          if (prices[i] > 0) out[at] += Math.max(strikes[i] - prices[i + 1] / prices[i], 0);
      },
    },
  ];
}

/**
 * The gains from hedging an option on Σ weights·S, until the place that `end` gives. The holdings are the sum itself,
 * a rough delta, and a rough vega, by which a skew shifts the best hedge. Two more follow the price's drift from its
 * past fixings, which is what parts an arithmetic average from a geometric one. Any holding that is set before each
 * move gains nothing on average, so the roughness costs only variance.
 */
function hedges(
  context: ModelContext,
  weights: readonly number[],
  strike: number,
  end?: () => number,
): Controls[] {
  if (!context.isMartingale) return [];
  const { times, forwards } = context;
  const last = times.length - 1;
  const varianceRate = context.deviation ** 2 / times[last];
  // After each time, the sum's exposure to S/F, and the variance that is still to come of it.
  const [exposures, variances] = [0, 1].map(() => new Float64Array(last + 1));
  for (let i = last - 1; i >= 0; i--) {
    exposures[i] = exposures[i + 1] + weights[i + 1] * forwards[i + 1];
    variances[i] = variances[i + 1] + exposures[i] ** 2 * varianceRate * (times[i + 1] - times[i]);
  }
  return [
    {
      means: [0, 0, 0, 0, 0],
      isBounded: false,
      write({ prices, growths }, out, at): void {
        const stop = end ? end() : last;
        let [fixed, fixedWeight, held, delta, vega, drift, driftDelta] = [0, 0, 0, 0, 0, 0, 0];
        for (let i = 0; i < stop; i++) {
          fixed += weights[i] * prices[i];
          fixedWeight += weights[i];
          const gain = exposures[i] * (growths[i + 1] - growths[i]);
          const moneyness = fixed + exposures[i] * growths[i] - strike;
          const variance = variances[i] * growths[i] * growths[i];
          if (!(variance > 0)) continue;
          // With d in deviations, d/√(1 + d²) is near enough to 2Φ(d) − 1, and far cheaper.
          const slope = moneyness / Math.sqrt(variance + moneyness * moneyness);
          held += gain;
          delta += slope * gain;
          vega += (1 - slope * slope) * gain;
          const driftGain = (fixedWeight * prices[i] - fixed) * gain;
          drift += driftGain;
          driftDelta += slope * driftGain;
        }
        out[at] = held;
        out[at + 1] = delta;
        out[at + 2] = vega;
        out[at + 3] = drift;
        out[at + 4] = driftDelta;
      },
    },
  ];
}

export function controlKit(context: ModelContext): ControlKit {
  const final = context.times.map((_, i, times) => Number(i === times.length - 1));
  return {
    europeans: (...terms) => europeans(context, ...terms),
    forwardStarts: (strikes) => forwardStarts(context, strikes),
    hedges: (...terms) => hedges(context, ...terms),
    finalHedges: (...terms) => hedges(context, final, ...terms),
    geometricAverage: (...terms) => geometricAsian(context, ...terms),
  };
}
