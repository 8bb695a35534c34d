/** The Black–Scholes vol at which an American option has a given price, or a model's price. */
import { noAnswer, show, TclError } from "../common/errors.js";
import { splitBy } from "../common/split.js";
import { searchVol } from "../engines/closed-form/american/black-scholes.js";
import {
  BLACK_SCHOLES,
  constantVol,
  diffusionOf,
  valueUnderBlackScholes,
} from "../engines/closed-form/american/on-curves.js";
import {
  certainValue,
  exerciseValue,
  isNeverExercisedEarly,
  periodsOf,
} from "../engines/closed-form/american/periods.js";
import { impliedVol, modelImpliedVols } from "../engines/fourier/implied-vols.js";
import type { Option } from "../instruments/option.js";
import { frozenCopy, type Model, requireRiskNeutral } from "../models/model.js";
import { NO_SCHEDULE } from "../models/schedule/schedule.js";
import { type AmericanSpotOption, americanValuations, excessOfWork, isAmerican } from "./old/american.js";

export interface AmericanQuote {
  readonly option: AmericanSpotOption;
  readonly price: number;
}

export function isAmericanQuote(quote: { option: Option; price: number }): quote is AmericanQuote {
  return isAmerican(quote.option);
}

/** A price within this share of a bound is at it. */
const ROUNDING = 1e-12;
/** The search ends with a step of this share of the vol. A shorter one would be lost in a grid's error. */
const LAST_STEP = 1e-6;
/** About how many prices one search takes. */
const SEARCH_STEPS = 4;
/** A vol is refused if the price's error could move it by half a point. It is then no better than a guess. */
const MOST_VOL_ERROR = 0.005;

export function blackScholesAt(sigma: number): Model {
  return frozenCopy({ type: BLACK_SCHOLES, values: { sigma } });
}

function beyondBounds({ option, price }: AmericanQuote): TclError | undefined {
  const what = `price: an american ${option.type} at ${show(price)}`;
  const [now, least] = [exerciseValue(option), certainValue(option)];
  if (now > 0 && Math.abs(price - now) <= ROUNDING * option.spot && least <= now + ROUNDING * option.spot)
    return noAnswer(
      `${what} is worth just what exercise pays now, so every vol up to some level gives it. Use the vol of the out-of-the-money option at this strike.`,
    );
  if (price <= least * (1 + ROUNDING))
    return noAnswer(
      `${what} is not above its lower bound, ${show(least)}, so no vol gives it. Check the price, type, rate and dividend.`,
    );
  const most = Math.max(...periodsOf(option).flatMap(({ start, end }) => [start.received, end.received]));
  if (price < most) return undefined;
  return noAnswer(
    `${what} is not below its upper bound, ${show(most)}, so no vol gives it. Check the price, type, rate and dividend.`,
  );
}

/** `priceError` is the numerical error of the price that is given. */
function volOf(quote: AmericanQuote, priceError: number): number | TclError {
  const { option, price } = quote;
  const refusal = beyondBounds(quote);
  if (refusal) return refusal;
  let ownError = 0;
  const missAt = (vol: number): number => {
    const [found] = valueUnderBlackScholes({ vol, schedule: NO_SCHEDULE }, [option], false);
    // Collocation finds only the premium, so its error shrinks with the price far from the money.
    ownError =
      found.method === "closed form"
        ? (found.error * found.price) / Math.max(option.strike, option.spot)
        : found.error;
    return found.price - price;
  };
  const { x: vol, slope: vega } = searchVol(option, price, missAt, LAST_STEP);
  if (priceError + ownError <= MOST_VOL_ERROR * vega) return vol;
  return noAnswer(
    `price: at ${show(price)}, this american ${option.type} is too near a no-arbitrage bound to fix a vol. Use a strike nearer the money, or the European type.`,
  );
}

export function americanVols(quotes: readonly AmericanQuote[]): (number | TclError)[] {
  return splitBy(
    quotes,
    ({ option }) => isNeverExercisedEarly(option),
    (held) => held.map(({ price, option }) => impliedVol(price, option)),
    (rest) => {
      const excess = excessOfSearches(rest.map(({ option }) => option));
      return rest.map((quote) => excess ?? volOf(quote, 0));
    },
  );
}

function excessOfSearches(options: readonly AmericanSpotOption[]): TclError | undefined {
  return excessOfWork(blackScholesAt(BLACK_SCHOLES.parameters.sigma.value), options, SEARCH_STEPS);
}

function volsOfPrices(model: Model, options: readonly AmericanSpotOption[]): (number | TclError)[] {
  const excess = excessOfSearches(options);
  if (excess) return options.map(() => excess);
  return americanValuations(model, options).map((found, i) =>
    found instanceof TclError ? found : volOf({ option: options[i], price: found.price }, found.error),
  );
}

/** The American Black–Scholes vols of the model's American prices. */
export function modelAmericanVols(
  model: Model,
  options: readonly AmericanSpotOption[],
): (number | TclError)[] {
  requireRiskNeutral(model.type);
  const diffusion = diffusionOf(model);
  const ownVol = ({ maturity }: AmericanSpotOption): number | undefined =>
    diffusion && constantVol(diffusion, maturity);
  return splitBy(
    options,
    isNeverExercisedEarly,
    (held) => modelImpliedVols(model, held),
    (rest) =>
      splitBy<AmericanSpotOption, number | TclError>(
        rest,
        (option) => ownVol(option) !== undefined,
        (steady) => steady.map((option) => ownVol(option)!),
        (others) => volsOfPrices(model, others),
      ),
  );
}
