/** Prices by the COS and FFT methods, which share no inversion code with the main engine and so can check it. */
import { badInput, type Figure, noAnswer, TclError } from "../../common/errors.js";
import { solveInGroups } from "../../common/groups.js";
import { productOf } from "../../instruments/instrument.js";
import { type Option, DECOMPOSITIONS, valueGiven } from "../../instruments/option.js";
import { type Model, pricingTransformOf } from "../../models/model.js";
import type { Solver } from "../engine.js";
import { isComputable, tooFarToCompute } from "../fourier/engine.js";
import { cosInverter } from "./cos.js";
import { fftInverter } from "./fft.js";

export type CrossCheck = "cos" | "damped cos" | "fft";

/** What the methods themselves may be off by, as a share of the forward. */
const SLACK = 1e-6;

/** Present values of options that start today. */
function crossCheckOptions(model: Model, options: readonly Option[], method: CrossCheck): Figure[] {
  const transform = pricingTransformOf(model);
  return solveInGroups(
    options,
    (option) => isComputable(option) && option.maturity,
    (group, maturity) => {
      if (maturity === false) throw tooFarToCompute();
      const inverter =
        method === "fft"
          ? fftInverter(transform, maturity)
          : cosInverter(transform, maturity, method === "damped cos");
      return group.map((option) => {
        const { type, strike, forward, discount } = option;
        const { claim } = DECOMPOSITIONS[type];
        const k = Math.log(strike / forward);
        const call = claim === "digital" ? 0 : inverter.call(k);
        const digital = claim === "covered" ? 0 : inverter.digital(k);
        if (typeof call !== "number") return call;
        if (typeof digital !== "number") return digital;
        // The covered call is F·(1 − call), and the asset claim is that less K·digital.
        const value = valueGiven(
          option,
          claim === "digital" ? digital : forward * (1 - call) - strike * digital,
        );
        if (value < -SLACK * forward)
          return noAnswer(`method: ${method} cannot reach its tolerance here. Use method=auto.`);
        return discount * Math.max(value, 0);
      });
    },
  );
}

/** One of the methods as an engine, for prices alone. It is used only when it is asked for. */
export function crossCheckEngine(method: CrossCheck): Solver {
  return {
    supports: (_, { instrument }) => !!productOf(instrument).asOption && !productOf(instrument).earlyExercise,
    cost: () => 0,
    solve(model, cases, greeks) {
      if (greeks.length > 0) throw badInput(`method: ${method} gives only prices. Remove it.`);
      const options = cases.map(({ instrument, curves }) =>
        productOf(instrument).asOption!(instrument, curves),
      );
      return crossCheckOptions(model, options, method).map((price, i) => {
        const { forward, units = 1 } = options[i];
        return price instanceof TclError
          ? price
          : { price: units * price, error: units * SLACK * forward, method: "transform" };
      });
    },
  };
}
