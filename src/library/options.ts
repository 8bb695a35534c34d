/** The library's pricers of options that carry their own forward and discount. They keep PRICE's promise. */
import { attempt, badInput, type Figure } from "../common/errors.js";
import { columnsOfSound, transposed } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import type { CrossCheck } from "../engines/cross-checks/cross-checks.js";
import type { Case } from "../engines/engine.js";
import type { Column, Measure } from "../engines/measures.js";
import { checkedInstrument, TERM_NAMES } from "../instruments/check.js";
import { type Instrument, namesProduct } from "../instruments/instrument.js";
import {
  type Contract,
  type Option,
  optionOn as plainOptionOn,
  type SpotOption,
} from "../instruments/option.js";
import { european } from "../instruments/products/european.js";
import type { Model } from "../models/model.js";
import { impliedVolsOfModel, impliedVolsOfPrices } from "../valuation/implied-vols.js";
import { promisedPrices, value } from "../valuation/value.js";

export interface PowerOption extends Option {
  readonly power: number;
}

/** Any option of a program's. */
type Given = Option & { readonly spot?: number; readonly power?: number };

/** The flat market that has an option's own forward and discount. A forward start's forward is its growth. */
function marketThrough({ forward, discount, maturity, start = 0, spot: given }: Given): Curves {
  const spot = start > 0 ? (given ?? 1) : maturity > 0 ? (given ?? forward) : forward;
  const final = start > 0 ? spot * forward : forward;
  const [rate, carry] = [-Math.log(discount) / maturity, Math.log(final / spot) / (maturity - start)];
  return {
    spot,
    forward: (time) =>
      time === maturity ? final : time <= start ? spot : spot * Math.exp(carry * (time - start)),
    discount: (time) => (time === maturity ? discount : Math.exp(-rate * time)),
    shortRates: () => ({ rate, carry }),
  };
}

/** An option's own market is used if it has one, unless the option has since been changed. */
function marketOfOption(option: Given): Curves | undefined {
  const { curves, maturity, start, forward, discount, spot = curves?.spot } = option;
  if (!curves || curves.spot !== spot || curves.discount(maturity) !== discount) return undefined;
  return curves.forward(maturity) / (start ? curves.forward(start) : 1) === forward ? curves : undefined;
}

function caseOf(option: Given): Case {
  const { type, strike, maturity, start, power } = option;
  const own = marketOfOption(option);
  if (namesProduct(option)) {
    const instrument = checkedInstrument(
      Object.fromEntries(Object.entries(option).filter(([name]) => TERM_NAMES.includes(name))),
    );
    if (own) return { instrument, curves: own };
    throw badInput(
      `product: this ${instrument.product} contract needs the whole market. Make the option with optionOn.`,
    );
  }
  const curves = own ?? marketThrough(option);
  if (power !== undefined) {
    const terms = { product: "power", type, strike, maturity, power, start: start || undefined };
    return { instrument: checkedInstrument(terms), curves };
  }
  if (!start) return { instrument: european(type, strike, maturity), curves };
  return { instrument: { product: "forward start", type, ratio: strike, start, maturity }, curves };
}

/** An option that is not sound spoils only its own figures. */
function columnsFor(options: readonly Option[], solve: (cases: readonly Case[]) => Column[]): Column[] {
  const cases = options.map((option) => attempt(() => caseOf(option)));
  return columnsOfSound(cases, solve);
}

/** A contract on a market, as the pricers here take it. One that is no plain option keeps its terms. */
export function optionOn(curves: Curves, contract: Contract | Instrument): SpotOption {
  const option = plainOptionOn(curves, contract as Contract);
  const { start, power } = contract as { start?: number; power?: number };
  if (!namesProduct(contract) && !start && !power) return option;
  // A forward start's forward is its growth from the start, and its strike is among its terms.
  return {
    ...option,
    ...contract,
    forward: option.forward / (start ? curves.forward(start) : 1),
  };
}

/** Present values, or the reason why there is none. `method` checks them by an independent inversion. */
export function priceOptions(model: Model, options: readonly Option[], method?: CrossCheck): Figure[] {
  return columnsFor(options, (cases) => [promisedPrices(model, cases, method)])[0];
}

export function pricePowerOptions(model: Model, options: readonly PowerOption[]): Figure[] {
  return priceOptions(model, options);
}

/** For each option, the Greeks asked for. Theta is per year, and vega and rho are per unit of vol and of rate. */
export function greeksOf(
  model: Model,
  options: readonly SpotOption[],
  greeks: readonly Measure[],
): Figure[][] {
  return transposed(columnsFor(options, (cases) => value(model, cases, greeks, { isPromised: true })));
}

/** The model's vols at the options' strikes and maturities. */
export function modelImpliedVols(model: Model, options: readonly Option[]): Figure[] {
  return columnsFor(options, (cases) => [impliedVolsOfModel(model, cases)])[0];
}

/** The Black–Scholes vol that gives this present value. */
export function impliedVol(price: number, option: Option): Figure {
  return columnsFor([option], (cases) => [
    impliedVolsOfPrices(cases.map((item) => ({ ...item, price }))),
  ])[0][0];
}
