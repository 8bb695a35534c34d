/** Prices and implied vols of many options at once, in the market's own units. */
import { badInput, noAnswer, show, type TclError } from "../common/errors.js";
import { type Model, pricingTransformOf } from "../models/model.js";
import { blackVega, impliedTotalVol } from "./black.js";
import { layOut } from "./layout.js";
import { impliedVolAt, PROMISED_VOL_ERROR, timeValueAt } from "./results.js";
import { Surface } from "./surface.js";

export type OptionType = "call" | "put";

export interface Option {
  readonly type: OptionType;
  readonly strike: number;
  /** In years; at 0 the option is worth its payoff. */
  readonly maturity: number;
  readonly forward: number;
  readonly discount: number;
}

function surfaceOf(model: Model, options: readonly Option[]): Surface {
  const ks = new Float64Array(options.length);
  const maturities = new Float64Array(options.length);
  for (let i = 0; i < options.length; i++) {
    ks[i] = Math.log(options[i].strike / options[i].forward);
    maturities[i] = options[i].maturity;
  }
  return new Surface(pricingTransformOf(model), layOut(ks, maturities));
}

export function intrinsicValue({ type, strike, forward }: Option): number {
  return Math.max(type === "call" ? forward - strike : strike - forward, 0);
}

/** Where a failure comes from a constraint that only this maturity breaks, the error names it. */
function explained({ type, values }: Model, maturity: number, failure: TclError): TclError {
  const needs = type.faultAt?.(values, maturity);
  return needs ? badInput(`model: ${type.name} needs ${needs}.`) : failure;
}

/** Present values, each within 1e-9 of the forward, or the reason why there is none. */
export function priceOptions(model: Model, options: readonly Option[]): (number | TclError)[] {
  const surface = surfaceOf(model, options);
  return options.map((option, i) => {
    const timeValue = timeValueAt(surface, i);
    if (typeof timeValue !== "number") return explained(model, option.maturity, timeValue);
    return option.discount * (intrinsicValue(option) + option.forward * timeValue);
  });
}

function expired(): TclError {
  return noAnswer(
    "maturity: an option that expires now has no implied vol. Give a maturity above 0, in years.",
  );
}

/** The model's Black–Scholes vols, each within 1e-4 at the worst. */
export function modelImpliedVols(model: Model, options: readonly Option[]): (number | TclError)[] {
  const surface = surfaceOf(model, options);
  return options.map(({ maturity }, i) => {
    const vol = maturity > 0 ? impliedVolAt(surface, i, maturity) : expired();
    return typeof vol === "number" ? vol : explained(model, maturity, vol);
  });
}

/** The Black–Scholes vol of a present value. */
export function impliedVol(price: number, option: Option): number | TclError {
  const { type, strike, maturity, forward, discount } = option;
  if (maturity === 0) return expired();
  const lower = discount * intrinsicValue(option);
  const upper = discount * (type === "call" ? forward : strike);
  if (price <= lower || price >= upper) {
    const [side, bound] = price <= lower ? ["above its lower", lower] : ["below its upper", upper];
    const digits = show(price) === show(bound) && price !== bound ? 12 : 6;
    return noAnswer(
      `price: a ${type} at ${show(price, digits)} is not ${side} bound, ${show(bound, digits)}, so no vol gives it. Check the price, type, rate and dividend.`,
    );
  }
  const k = Math.log(strike / forward);
  const s = impliedTotalVol(k, (price - lower) / (discount * forward));
  const root = Math.sqrt(maturity);
  const rounding = (Number.EPSILON * (lower > 0 ? Math.max(forward, strike) : price)) / (discount * forward);
  if (rounding < PROMISED_VOL_ERROR * root * blackVega(k, s)) return s / root;
  return noAnswer(
    "price: it is within rounding of a no-arbitrage bound, so it does not fix the vol to 1e-4. Use the out-of-the-money option.",
  );
}
