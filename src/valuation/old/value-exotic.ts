/** Sends a contract to the most accurate method that applies to it, or to the one that was asked for. */
import { badInput, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { type Model, requireRiskNeutral } from "../../models/model.js";
import { diffusionOf, valueUnderBlackScholes } from "../../engines/closed-form/american/on-curves.js";
import { isNeverExercisedEarly } from "../../engines/closed-form/american/periods.js";
import { americanGreeks } from "../greeks.js";
import { greeksOf } from "../../engines/fourier/greeks/greeks.js";
import { inductionApplies, valueByInduction } from "../../engines/induction/induction.js";
import { valueBySimulation } from "../../engines/simulation/simulation.js";
import { americanOn } from "./american.js";
import { priceOptions, TRANSFORM_ERROR } from "../../engines/fourier/prices.js";
import type { American, European, Exotic, ExoticSettings, Valuation } from "./exotic.js";
import { payoffToday } from "./expired.js";
import { optionOn } from "../../instruments/option.js";

const GREEKS = ["delta", "gamma", "vega"] as const;

/** A payoff's slope is taken over this share of the spot. Slopes on the two sides that differ by more mark a kink. */
const SPOT_STEP = 1e-6;

function withGreeks(valuation: Valuation, [row]: (number | TclError)[][]): Valuation {
  const [delta, gamma, vega] = row.map((value) => (value instanceof TclError ? NaN : value));
  return { ...valuation, delta, gamma, vega };
}

function valueExpired(contract: Exotic, spot: number, greeks?: boolean): Valuation {
  const valuation = { price: payoffToday(contract, spot), error: 0, method: "closed form" } as const;
  if (!greeks) return valuation;
  const [left, right] = [-SPOT_STEP * spot, SPOT_STEP * spot].map(
    (step) => (payoffToday(contract, spot + step) - valuation.price) / step,
  );
  const isSmooth = Math.abs(right - left) <= SPOT_STEP * Math.abs(right + left);
  return withGreeks(valuation, [isSmooth ? [(left + right) / 2, 0, 0] : [NaN, NaN, 0]]);
}

function valueByTransform(
  model: Model,
  curves: Curves,
  contract: European | American,
  greeks?: boolean,
): Valuation {
  const option = optionOn(curves, contract);
  const [price] = priceOptions(model, [option]);
  if (price instanceof TclError) throw price;
  const valuation = { price, error: TRANSFORM_ERROR * option.forward, method: "transform" } as const;
  return greeks ? withGreeks(valuation, greeksOf(model, [option], GREEKS)) : valuation;
}

/** The value of an American option, where a method is known that is better than the general ones. */
function valueAmerican(
  model: Model,
  curves: Curves,
  contract: American,
  greeks?: boolean,
): Valuation | undefined {
  const option = americanOn(curves, contract.type, contract.strike, contract.maturity);
  if (isNeverExercisedEarly(option)) return valueByTransform(model, curves, contract, greeks);
  const diffusion = diffusionOf(model);
  if (!diffusion) return undefined;
  const [{ price, error, method }] = valueUnderBlackScholes(diffusion, [option], false);
  const valuation = { price, error, method };
  return greeks ? withGreeks(valuation, americanGreeks(model, [option], GREEKS)) : valuation;
}

/** The contract's present value, with its error. It throws a `TclError` where there is none. */
export function valueExotic(
  model: Model,
  curves: Curves,
  contract: Exotic,
  settings: ExoticSettings = {},
): Valuation {
  requireRiskNeutral(model.type);
  const { method, greeks } = settings;
  if (contract.maturity === 0) return valueExpired(contract, curves.spot, greeks);
  if (model.type.hasNoTransform && method !== "induction")
    return valueBySimulation(model, curves, contract, settings);
  if (!method && contract.product === "european") return valueByTransform(model, curves, contract, greeks);
  const american =
    !method && contract.product === "american" && valueAmerican(model, curves, contract, greeks);
  if (american) return american;
  if (method !== "simulation" && !model.type.hasNoTransform && inductionApplies(model, contract))
    return valueByInduction(model, curves, contract, settings);
  if (method !== "induction") return valueBySimulation(model, curves, contract, settings);
  throw badInput(
    `options: method=induction cannot value this ${contract.product} under ${model.type.name}. It needs a model with at most one state, and a payoff with no average or running sum. Remove it, or use method=simulation.`,
  );
}
