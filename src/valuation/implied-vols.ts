/** Black–Scholes implied vols, of prices or of a model. An American's is that of the Black–Scholes American option. */
import { badInput, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { blackScholesAt, ownVolOf } from "../engines/closed-form/american/engine.js";
import { americanVol } from "../engines/closed-form/american/implied-vols.js";
import type { Case } from "../engines/engine.js";
import { americanIn, americanWithPremium } from "../engines/exercise-periods.js";
import { isComputable, tooFarToCompute } from "../engines/fourier/engine.js";
import { impliedVol, modelImpliedVols } from "../engines/fourier/implied-vols.js";
import type { Column } from "../engines/measures.js";
import { productOf } from "../instruments/instrument.js";
import type { Option } from "../instruments/option.js";
import { type Model, pricingTransformOf } from "../models/model.js";
import { onDate } from "../models/schedule/retiming.js";
import { checkCost } from "./routing.js";
import { value } from "./value.js";

/** About how many prices one search for an American vol takes, and the vol at which their cost is judged. */
const [SEARCH_STEPS, TYPICAL_VOL] = [4, 0.2];

/** The option whose implied vol is the contract's, if no early exercise pays. */
function optionIn({ instrument, curves }: Case): Option | TclError {
  const product = productOf(instrument);
  const option: (Option & { power?: number }) | undefined = (product.asOption ?? product.asDerivedOption)?.(
    instrument,
    curves,
  );
  if (!option || option.power)
    return badInput(`type: this ${instrument.product} contract has no implied vol. Use a call or a put.`);
  return isComputable(option) ? option : tooFarToCompute();
}

export function impliedVolsOfPrices(cases: readonly (Case & { readonly price: number })[]): Column {
  return solveInGroups(
    cases,
    (item) => !!americanWithPremium(item),
    (group, isAmerican) => {
      if (isAmerican) checkCost(blackScholesAt(TYPICAL_VOL), group, SEARCH_STEPS);
      return group.map((item) => {
        const option = optionIn(item);
        if (option instanceof TclError) return option;
        return isAmerican
          ? americanVol(americanIn(item)!, item.price)
          : impliedVol(item.price / (option.units ?? 1), option);
      });
    },
  );
}

function americanVolsOfModel(model: Model, cases: readonly Case[]): Column {
  checkCost(blackScholesAt(TYPICAL_VOL), cases, SEARCH_STEPS);
  const [prices, errors] = value(model, cases, ["price", "error"], { isPromised: true });
  return prices.map((price, i) =>
    typeof price === "number" ? americanVol(americanIn(cases[i])!, price, Number(errors[i])) : price,
  );
}

export function impliedVolsOfModel(model: Model, cases: readonly Case[]): Column {
  pricingTransformOf(model);
  return solveInGroups(
    cases,
    ({ curves }) => curves.date,
    (group, date) => volsOnOneDate(onDate(model, date), group),
  );
}

function volsOnOneDate(model: Model, cases: readonly Case[]): Column {
  return solveInGroups(
    cases.map((item) => ({ item, option: optionIn(item) })),
    ({ item, option }) => {
      if (option instanceof TclError) return option;
      return americanWithPremium(item) ? (ownVolOf(model, option.maturity) ?? "american") : "european";
    },
    (group, kind) => {
      if (kind === "european")
        return modelImpliedVols(
          model,
          group.map(({ option }) => option as Option),
        );
      return kind === "american"
        ? americanVolsOfModel(
            model,
            group.map(({ item }) => item),
          )
        : group.map(() => kind);
    },
  );
}
