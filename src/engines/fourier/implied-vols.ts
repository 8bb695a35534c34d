/** Black–Scholes implied vols, of a model or of prices. */
import { badInput, type Figure, noAnswer, show, type TclError } from "../../common/errors.js";
import { solveInGroups } from "../../common/groups.js";
import { type Model, pricingTransformOf } from "../../models/model.js";
import { blackVega, impliedTotalVol } from "../closed-form/black.js";
import { layOutOptions } from "./layout.js";
import {
  intrinsicValue,
  type Option,
  DECOMPOSITIONS,
  tenorOf,
  valueGiven,
} from "../../instruments/option.js";
import { explained } from "./prices.js";
import { impliedVolAt, PROMISED_VOL_ERROR } from "./results.js";
import { Surface } from "./surface.js";

function expired(): TclError {
  return noAnswer(
    "maturity: an option with no time to run has no implied vol. Give a later maturity, in years.",
  );
}

/** The model's vols at the options' strikes and maturities, each within 1e-4 at the worst. */
export function modelImpliedVols(model: Model, options: readonly Option[]): Figure[] {
  const transform = pricingTransformOf(model);
  return solveInGroups(
    options,
    ({ start = 0 }) => start,
    (group) => {
      const surface = new Surface(transform, layOutOptions(group));
      return group.map((option, i) => {
        const vol = tenorOf(option) > 0 ? impliedVolAt(surface, i, tenorOf(option)) : expired();
        return typeof vol === "number" ? vol : explained(model, option.maturity, vol);
      });
    },
  );
}

/** The vol of the option struck at the forward, for each maturity. */
export function atTheMoneyVols(model: Model, maturities: readonly number[]): Figure[] {
  const option = { type: "call", strike: 1, forward: 1, discount: 1 } as const;
  const options = maturities.map((maturity) => ({ ...option, maturity }));
  return modelImpliedVols(model, options);
}

/** Black–Scholes' ∂price/∂vol, at the model's vol for each option's strike and maturity. NaN where it has none. */
export function blackScholesVegas(model: Model, options: readonly Option[]): Float64Array {
  return Float64Array.from(modelImpliedVols(model, options), (vol, i) => {
    if (typeof vol !== "number") return NaN;
    const { type, strike, forward, discount } = options[i];
    const { claim, claims } = DECOMPOSITIONS[type];
    const root = Math.sqrt(tenorOf(options[i]));
    const [k, s] = [Math.log(strike / forward), vol * root];
    const d1 = s / 2 - k / s;
    // Each claim's ∂/∂s, in units of a call's.
    const share = { covered: -1, digital: -d1 / (s * strike), asset: (d1 - s) / s }[claim];
    return discount * claims * share * forward * blackVega(k, s) * root;
  });
}

function outsideBounds(price: number, { type }: Option, lower: number, upper: number): TclError {
  const [side, bound] = price <= lower ? ["above its lower", lower] : ["below its upper", upper];
  const digits = show(price) === show(bound) && price !== bound ? 12 : 6;
  return noAnswer(
    `price: a ${type} at ${show(price, digits)} is not ${side} bound, ${show(bound, digits)}, so no vol gives it. Check the price, type, rate and dividend.`,
  );
}

/** The Black–Scholes vol that gives this present value. */
export function impliedVol(price: number, option: Option): Figure {
  const { type, strike, forward, discount } = option;
  const { claim, claims } = DECOMPOSITIONS[type];
  if (claim !== "covered")
    return badInput(
      `type: the price of this ${type} does not fix a vol, since two vols can give it. Use a call or a put.`,
    );
  if (tenorOf(option) === 0) return expired();
  const atNoVol = discount * intrinsicValue(option);
  const atInfiniteVol = discount * valueGiven(option, 0);
  const lower = Math.min(atNoVol, atInfiniteVol);
  const upper = Math.max(atNoVol, atInfiniteVol);
  if (price <= lower || price >= upper) return outsideBounds(price, option, lower, upper);

  const k = Math.log(strike / forward);
  const s = impliedTotalVol(k, (atNoVol - price) / (claims * discount * forward));
  const root = Math.sqrt(tenorOf(option));
  const rounding =
    (Number.EPSILON * (atNoVol > 0 ? Math.max(forward, strike) : price)) / (discount * forward);
  if (rounding < PROMISED_VOL_ERROR * root * blackVega(k, s)) return s / root;
  return noAnswer(
    "price: it is within rounding of a no-arbitrage bound, so it does not fix the vol to 1e-4. Use the out-of-the-money option.",
  );
}
