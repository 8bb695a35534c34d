/** The transform as an engine, for every contract that is one European option. */
import { badInput, TclError } from "../../common/errors.js";
import { columnsInGroups, solveInGroups } from "../../common/groups.js";
import { productOf } from "../../instruments/instrument.js";
import { type Option, type OptionOnMarket, DECOMPOSITIONS } from "../../instruments/option.js";
import { type Model, transformOf } from "../../models/model.js";
import { atSpeeds, spedUp } from "../../models/schedule/retiming.js";
import type { BulkEngine, Case, EngineSettings, Solver } from "../engine.js";
import { americanWithPremium } from "../exercise-periods.js";
import { type Column, isSensitivity, isShiftGreek, METHODS, type Output } from "../measures.js";
import { greeksOf } from "./greeks/greeks.js";
import { pricePowerOptions } from "./powers.js";
import { priceOptions } from "./prices.js";
import { type Accuracy, LARGEST_CUT_OFF, PRICING_ACCURACY, PROMISED_ERROR } from "./surface.js";

/** Beyond these, products of a strike, a forward and their ratio overflow a double. */
const [LARGEST_MONEYNESS, LARGEST_VALUE] = [1e100, 1e300];

const ABSOLUTE: Accuracy = { ...PRICING_ACCURACY, relative: Infinity };

export function isComputable({ strike, forward, discount }: Option): boolean {
  return (
    strike < LARGEST_MONEYNESS * forward &&
    forward < LARGEST_MONEYNESS * strike &&
    Math.max(strike, forward) * discount < LARGEST_VALUE
  );
}

export function tooFarToCompute(): TclError {
  return badInput(
    "strike: it is too far from the forward, or too large, to compute with. Check the spot and the strike.",
  );
}

/** The most error in a price that the transform gives. It refuses any that might be further out. */
function errorOf(
  model: Model,
  { type, forward, strike, power, units = 1 }: Option & { readonly power?: number },
): number {
  const size = power ? strike : DECOMPOSITIONS[type].claim === "digital" ? 1 : forward;
  return units * size * (transformOf(model).mayRegrow ? LARGEST_CUT_OFF : PROMISED_ERROR);
}

/** The options are this engine's own, and are retimed in place: a grid has too many to copy. */
function pricesOf(
  model: Model,
  cases: readonly Case[],
  options: readonly { -readonly [Key in keyof Option]: Option[Key] }[],
  accuracy?: Accuracy,
): Column {
  if (cases.every(({ speed = 1 }) => speed === 1)) return priceOptions(model, options, accuracy);
  const retimed = atSpeeds(
    model,
    options.map(({ maturity }) => maturity),
    cases.map(({ speed = 1 }) => speed),
  );
  options.forEach((option, i) => (option.maturity = retimed.maturities[i]));
  return priceOptions(retimed.model, options, accuracy);
}

const optionOf = ({ instrument, curves }: Case): OptionOnMarket =>
  productOf(instrument).asOption!(instrument, curves);

function columnsOf(
  model: Model,
  cases: readonly Case[],
  outputs: readonly Output[],
  settings: EngineSettings,
): Column[] {
  const options = cases.map(optionOf);
  if (!options.every(isComputable))
    return columnsInGroups(
      cases,
      outputs.length,
      (item) => isComputable(optionOf(item)),
      (group, isSound) => {
        if (isSound) return columnsOf(model, group, outputs, settings);
        throw tooFarToCompute();
      },
    );
  const greeks = outputs.map((output) => (isSensitivity(output) && !isShiftGreek(output) ? output : "price"));
  const columns = outputs.some(isSensitivity)
    ? columnsInGroups(
        cases,
        greeks.length,
        ({ speed = 1 }) => speed,
        (group, speed) =>
          greeksOf(spedUp(model, speed), group === cases ? options : group.map(optionOf), greeks),
      )
    : Array<Column>(outputs.length).fill(
        pricesOf(model, cases, options, settings.isSummed ? ABSOLUTE : undefined),
      );
  if (outputs.every((output, j) => output === greeks[j]) && options.every(({ units }) => units === undefined))
    return columns;
  return columns.map((column, j) =>
    column.map((figure, i) => {
      if (typeof figure !== "number") return figure;
      if (outputs[j] === "method") return METHODS.indexOf("transform");
      return outputs[j] === "error" ? errorOf(model, options[i]) : figure * (options[i].units ?? 1);
    }),
  );
}

/** Options on the final price, with all their Greeks. An American is one if early exercise never pays. */
export const TRANSFORM: BulkEngine = {
  supports(model, item) {
    const product = productOf(item.instrument);
    return (
      !model.type.hasNoTransform &&
      !!product.asOption &&
      !(product.earlyExercise && americanWithPremium(item))
    );
  },
  cost: () => 0,
  columns: columnsOf,
};

const derivedOptionOf = ({ instrument, curves }: Case): Option & { readonly power?: number } =>
  productOf(instrument).asDerivedOption!(instrument, curves);

/** Forward starts and powers. A model in daily steps has no transform from a later start. */
export const DERIVED_TRANSFORM: Solver = {
  supports({ type }, item) {
    if (type.hasNoTransform || !productOf(item.instrument).asDerivedOption) return false;
    const { start = 0, maturity } = derivedOptionOf(item);
    return !type.isDaily || start === 0 || start === maturity;
  },
  cost: () => 0,
  solve(model, cases) {
    const options = cases.map(derivedOptionOf);
    const prices = solveInGroups(
      options,
      (option) => isComputable(option) && (option.power ?? true),
      (group, kind) => {
        if (kind === false) throw tooFarToCompute();
        return kind === true ? priceOptions(model, group) : pricePowerOptions(model, group, kind);
      },
    );
    return prices.map((price, i) =>
      price instanceof TclError
        ? price
        : { price: price * (options[i].units ?? 1), error: errorOf(model, options[i]), method: "transform" },
    );
  },
};
