/** The Black–Scholes vol at which an American option has a given price. */
import { type Figure, noAnswer, show, type TclError } from "../../../common/errors.js";
import { optionOn } from "../../../instruments/option.js";
import { NO_SCHEDULE } from "../../../models/schedule/schedule.js";
import { type AmericanTerms, certainValue, exerciseValue, periodsOf } from "../../exercise-periods.js";
import { searchVol } from "./black-scholes.js";
import { valueUnderBlackScholes } from "./engine.js";

/** A price within this share of a bound is at it. */
const ROUNDING = 1e-12;
/** The search ends with a step of this share of the vol. A shorter one would be lost in a grid's error. */
const LAST_STEP = 1e-6;
/** A vol is refused if the price's error could move it by half a point. It is then no better than a guess. */
const MOST_VOL_ERROR = 0.005;

function beyondBounds(option: AmericanTerms, price: number): TclError | undefined {
  const what = `price: an american ${option.type} at ${show(price)}`;
  const [now, least] = [exerciseValue(option), certainValue(option)];
  if (
    now > 0 &&
    Math.abs(price - now) <= ROUNDING * option.curves.spot &&
    least <= now + ROUNDING * option.curves.spot
  )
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
export function americanVol(option: AmericanTerms, price: number, priceError: number = 0): Figure {
  const refusal = beyondBounds(option, price);
  if (refusal) return refusal;
  let ownError = 0;
  const missAt = (vol: number): number => {
    const [found] = valueUnderBlackScholes({ vol, schedule: NO_SCHEDULE }, [option], false);
    // Collocation finds only the premium, so its error shrinks with the price far from the money.
    const share =
      found.method === "closed form" ? found.price / Math.max(option.strike, option.curves.spot) : 1;
    ownError = share * found.error;
    return found.price - price;
  };
  const { x: vol, slope: vega } = searchVol(optionOn(option.curves, option), price, missAt, LAST_STEP);
  if (priceError + ownError <= MOST_VOL_ERROR * vega) return vol;
  return noAnswer(
    `price: at ${show(price)}, this american ${option.type} is too near a no-arbitrage bound to fix a vol. Use a strike nearer the money, or the European type.`,
  );
}
