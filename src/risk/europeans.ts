/** European options in a book. */
import { solveInGroups } from "../common/groups.js";
import { greeksOf } from "../engines/fourier/greeks/greeks.js";
import { layOut } from "../engines/fourier/layout.js";
import { explained, priceOptions } from "../engines/fourier/prices.js";
import { timeValueAt } from "../engines/fourier/results.js";
import { type Accuracy, PRICING_ACCURACY, Surface } from "../engines/fourier/surface.js";
import { type Contract, optionOn, PAYOFFS, valueGiven } from "../instruments/option.js";
import { type Model, pricingTransformOf } from "../models/model.js";
import { baseModelOf, scheduleOf, spedUp } from "../models/schedule/scheduled-model.js";
import type { Figure, Valuation, Valuer } from "./position.js";

/** Values are to be added up, so a far option needs the promised absolute accuracy and no digits of its own. */
const ABSOLUTE: Accuracy = { ...PRICING_ACCURACY, relative: Infinity };

/** Calls, puts and their kin, where `base` has run for `times`. A grid has so many that it pays to keep them in arrays. */
function vanillaPrices(
  base: Model,
  valuations: readonly Valuation<Contract>[],
  times: Float64Array,
): Figure[] {
  const forwards = new Float64Array(valuations.length);
  const ks = new Float64Array(valuations.length);
  valuations.forEach(({ instrument, curves }, i) => {
    forwards[i] = curves.forward(instrument.maturity);
    ks[i] = Math.log(instrument.strike / forwards[i]);
  });
  const surface = new Surface(pricingTransformOf(base), layOut(ks, times), ABSOLUTE);
  return valuations.map(({ instrument: { type, strike, maturity }, curves }, i) => {
    const timeValue = timeValueAt(surface, i);
    if (typeof timeValue !== "number") return explained(base, times[i], timeValue);
    const [forward, discount] = [forwards[i], curves.discount(maturity)];
    const covered = Math.min(forward, strike) - forward * timeValue;
    return discount * Math.max(valueGiven({ type, strike, maturity, forward, discount }, covered), 0);
  });
}

/** A price depends on the clock only through its reading at expiry, so one pass serves every speed. */
function prices(model: Model, valuations: readonly Valuation<Contract>[]): Figure[] {
  const [base, schedule] = [baseModelOf(model), scheduleOf(model)];
  return solveInGroups(
    valuations,
    ({ instrument }) => PAYOFFS[instrument.type].claim === "covered",
    (group, isVanilla) => {
      const times = new Float64Array(group.length);
      group.forEach(
        ({ instrument, speed }, i) => (times[i] = speed * schedule.baseTime(instrument.maturity)),
      );
      if (isVanilla) return vanillaPrices(base, group, times);
      const options = group.map(({ instrument, curves }, i) => ({
        ...optionOn(curves, instrument),
        maturity: times[i],
      }));
      return priceOptions(base, options);
    },
  );
}

export const valueEuropeans: Valuer<Contract> = (model, valuations, greeks) => {
  if (greeks.length === 1 && greeks[0] === "price") return prices(model, valuations).map((price) => [price]);
  return solveInGroups(
    valuations,
    ({ speed }) => speed,
    (group, speed) => {
      const options = group.map(({ instrument, curves }) => optionOn(curves, instrument));
      return greeksOf(spedUp(model, speed), options, greeks);
    },
  );
};
