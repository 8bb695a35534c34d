/** The physical form of a subordinated model: its parameters, with the premia and the filter's settings. */
import { defineModel, type ModelType } from "../model.js";
import { NTS } from "../levy/normal-tempered-stable.js";
import {
  ANY,
  mergeParameters,
  NON_NEGATIVE,
  type Parameter,
  type Parameters,
  premiumParameter,
  PROBABILITY,
  within,
} from "../parameter.js";
import {
  excessReturnPaths,
  excessReturnTransform,
  FIXED_ALPHA,
  withImpliedValues,
  type SubordinatedType,
  type Subordinator,
} from "./subordinated-dynamics.js";
import { riskNeutralValues, subordinatedPremia } from "./subordinated-measure.js";

const BETA: Parameter = {
  meaning: "drift of the excess log return, in business time",
  range: ANY,
  value: 0.25,
  search: within({ min: -50, max: 50, unit: 0.2 }),
};

function factorPremium(meaning: string): Parameter {
  return premiumParameter(meaning, { max: 1e4, unit: 1 });
}

function premiumParameters(subordinator: Subordinator, { nu, m0 }: Parameters): Parameters {
  const alpha = FIXED_ALPHA[subordinator];
  const alphaQ: Parameter = {
    ...NTS.parameters.alpha,
    ...(alpha === undefined ? { follows: "alpha" } : { value: alpha }),
    meaning: "alpha under the risk-neutral measure",
    optional: true,
  };
  return {
    nuQ: { ...nu, meaning: "nu under the risk-neutral measure", optional: true, follows: "nu" },
    ...(subordinator !== "P" && { alphaQ }),
    aY: factorPremium("activity premium: lowers the speed of mean reversion by xi·aY"),
    bY: factorPremium("activity premium: adds xi·bY to the drift"),
    ...(m0 && {
      aM: factorPremium("slow factor's premium: lowers its speed of mean reversion by xiM·aM"),
      bM: factorPremium("slow factor's premium: adds xiM·bM to its drift"),
    }),
  };
}

/** An estimate keeps how it found the activity, so that later days can be filtered without a refit. */
function filterSettingsOf({ m0 }: Parameters): Parameters {
  const setting = (meaning: string, range = PROBABILITY): Parameter => ({
    meaning,
    range,
    value: 0,
    optional: true,
  });
  return {
    ukf: setting("1 if the activity is filtered from returns even where there is volume"),
    volumeVariance: setting(
      "variance of daily changes in log volume; 0 until the proxy is fitted",
      NON_NEGATIVE,
    ),
    volumeShock: setting("response of the activity's proxy to a surprise in volume"),
    volumeMemory: setting("daily persistence of the activity's proxy"),
    ...(m0 && {
      volumeShockM: setting("response of the slow factor's proxy to a surprise in volume"),
      volumeMemoryM: setting("daily persistence of the slow factor's proxy"),
    }),
  };
}

/** `typeOf` gives the risk-neutral model with the same clock and another subordinator. */
export function physicalForm(
  riskNeutral: ModelType,
  subordinator: Subordinator,
  typeOf: (subordinator: Subordinator) => ModelType,
): SubordinatedType {
  const own = Object.fromEntries(
    Object.entries(riskNeutral.parameters).filter(([, { optional }]) => !optional),
  );
  const premia = premiumParameters(subordinator, own);
  return defineModel<string, Pick<SubordinatedType, "subordinator">>({
    ...riskNeutral,
    subordinator,
    isPhysical: true,
    contains: undefined,
    parameters: mergeParameters(riskNeutral.name, own, { beta: BETA }, premia, filterSettingsOf(own)),
    squareRoots: riskNeutral.squareRoots?.map((factor) => ({ ...factor, target: () => 1 })),
    transform: (values) => excessReturnTransform(withImpliedValues(subordinator, values)),
    paths: (values, grid) => excessReturnPaths(withImpliedValues(subordinator, values), grid),
    measureChange: {
      premia: Object.keys(premia),
      toRiskNeutral(values) {
        const changed = riskNeutralValues(withImpliedValues(subordinator, values));
        const type = typeOf(changed.alpha === FIXED_ALPHA[subordinator] ? subordinator : "NTS");
        return {
          type,
          values: Object.fromEntries(Object.keys(type.parameters).map((name) => [name, changed[name]])),
        };
      },
      caveat:
        "These are not shares. Jump and volatility are the whole premium under the hybrid measures of Fallahgoul et al., and equal equity where that risk is not priced.",
      premiaOf: (values) => subordinatedPremia(withImpliedValues(subordinator, values)),
    },
  });
}
