/** Present values of many American calls and puts at once. */
import { attempt, noAnswer, show, TclError } from "../../common/errors.js";
import { splitBy } from "../../common/split.js";
import type { Curves } from "../../curves/curves.js";
import { type Model, requireRiskNeutral, transformOf } from "../../models/model.js";
import {
  BLACK_SCHOLES_ERROR,
  diffusionOf,
  needsGrid,
  valueUnderBlackScholes,
} from "../../engines/closed-form/american/on-curves.js";
import {
  type AmericanTerms,
  exerciseValue,
  isNeverExercisedEarly,
} from "../../engines/closed-form/american/periods.js";
import { inductionApplies, valueByInduction } from "../../engines/induction/induction.js";
import { priceOptions, TRANSFORM_ERROR } from "../../engines/fourier/prices.js";
import type { American, Side, Valuation } from "./exotic.js";
import type { Option } from "../../instruments/option.js";

/** An American call or put. Given to a European pricer, it is the same option without early exercise. */
export interface AmericanSpotOption extends Option, AmericanTerms {
  readonly type: Side;
  readonly spot: number;
  readonly curves: Curves;
  readonly isAmerican: true;
}

export function americanOn(curves: Curves, type: Side, strike: number, maturity: number): AmericanSpotOption {
  const [forward, discount] = [curves.forward(maturity), curves.discount(maturity)];
  return { type, spot: curves.spot, strike, maturity, forward, discount, curves, isAmerican: true };
}

export function isAmerican(option: Option): option is AmericanSpotOption {
  return "isAmerican" in option;
}

export function byExercise<European extends Option, Answer>(
  options: readonly European[],
  solveEuropeans: (options: readonly European[]) => Answer[],
  solveAmericans: (options: readonly AmericanSpotOption[]) => Answer[],
): Answer[] {
  const solve = (americans: readonly Option[]): Answer[] => solveAmericans(americans.filter(isAmerican));
  return splitBy(options, isAmerican, solve, solveEuropeans);
}

/** The error allowed under any model but Black–Scholes, as a share of the spot. */
const INDUCTION_ERROR = 1e-4;

function contractOf({ type, strike, maturity }: AmericanTerms): American {
  return { product: "american", type, strike, maturity };
}

function inducted(model: Model, terms: AmericanTerms, greeks: boolean): Valuation {
  const contract = contractOf(terms);
  if (inductionApplies(model, contract)) return valueByInduction(model, terms.curves, contract, { greeks });
  throw noAnswer(
    `type: under ${model.type.name} an American option needs simulation, which is not good to 1e-4 of the spot. Use TCL.EXOTIC with product=american, which gives the price with its error.`,
  );
}

/** Values options that have time to run, each to the promised accuracy or with the reason why not. */
export function valueAmericans(
  model: Model,
  options: readonly AmericanTerms[],
  greeks: boolean,
): (Valuation | TclError)[] {
  const diffusion = diffusionOf(model);
  const valuations = diffusion
    ? valueUnderBlackScholes(diffusion, options, greeks)
    : options.map((terms) => attempt(() => inducted(model, terms, greeks)));
  const allowed = diffusion ? BLACK_SCHOLES_ERROR : INDUCTION_ERROR;
  return valuations.map((valuation, i) =>
    valuation instanceof TclError || valuation.error <= allowed * options[i].curves.spot
      ? valuation
      : noAnswer(
          `type: this American option's error, ${show(valuation.error, 2)}, is over ${allowed.toExponential()} of the spot. Use TCL.EXOTIC with product=american and view=detail, which gives the price with its error.`,
        ),
  );
}

/** The work of one valuation by each method, in rough milliseconds, and the most that one call may do. */
const WORK = { collocation: 0.05, grid: 10, levy: 50, oneState: 250 };
const MOST_WORK = 60_000;

/** The refusal of a call that would value each of these options so many times, if that would take too long. */
export function excessOfWork(
  model: Model,
  options: readonly AmericanTerms[],
  valuationsEach: number,
): TclError | undefined {
  if (options.length === 1 || options.length * valuationsEach * WORK.oneState <= MOST_WORK) return undefined;
  const diffusion = diffusionOf(model);
  const workOf = (terms: AmericanTerms): number => {
    if (diffusion) return needsGrid(terms, diffusion) ? WORK.grid : WORK.collocation;
    if (!inductionApplies(model, contractOf(terms))) return 0;
    return transformOf(model).oneState?.state === undefined ? WORK.levy : WORK.oneState;
  };
  const work = valuationsEach * options.reduce((sum, terms) => sum + workOf(terms), 0);
  if (work <= MOST_WORK) return undefined;
  const most = Math.max(1, Math.floor((options.length * MOST_WORK) / work));
  return noAnswer(
    `type: ${options.length} American options would take too long in one call, as each is solved on its own. Split the range into calls of up to ${most}.`,
  );
}

/** Present values with their errors. None is under the European option's, or under what exercise pays now. */
export function americanValuations(
  model: Model,
  options: readonly AmericanSpotOption[],
): (Valuation | TclError)[] {
  requireRiskNeutral(model.type);
  return splitBy<AmericanSpotOption, Valuation | TclError>(
    options,
    isNeverExercisedEarly,
    (held) =>
      priceOptions(model, held).map((price, i) =>
        typeof price === "number"
          ? { price, error: TRANSFORM_ERROR * held[i].forward, method: "transform" }
          : price,
      ),
    (rest) => {
      const excess = excessOfWork(model, rest, 1);
      if (excess) return rest.map(() => excess);
      const valuations = valueAmericans(model, rest, false);
      return valuations.every((each) => each instanceof TclError || each.method === "closed form")
        ? valuations
        : withinBounds(model, rest, valuations);
    },
  );
}

/** A grid's error could leave an option with a tiny premium just under its bounds. */
function withinBounds(
  model: Model,
  options: readonly AmericanSpotOption[],
  valuations: (Valuation | TclError)[],
): (Valuation | TclError)[] {
  return priceOptions(model, options).map((european, i) => {
    const valuation = valuations[i];
    if (valuation instanceof TclError) return valuation;
    const least = Math.max(typeof european === "number" ? european : 0, exerciseValue(options[i]));
    return { ...valuation, price: Math.max(valuation.price, least) };
  });
}

/** Present values, each within 1e-4 of the spot, or 1e-6 under Black–Scholes, or the reason why there is none. */
export function priceAmericans(model: Model, options: readonly AmericanSpotOption[]): (number | TclError)[] {
  return americanValuations(model, options).map((each) => (each instanceof TclError ? each : each.price));
}
