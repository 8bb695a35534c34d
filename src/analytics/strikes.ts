/** The strike at which an option has a given Black–Scholes delta, at the model's own vol there, or a given price. */
import { badInput, type Figure, noAnswer, show, type TclError } from "../common/errors.js";
import {
  deltaAtStrike,
  type DeltaConvention,
  type DeltaMarket,
  isAdjusted,
  isSpotDelta,
  neutralStrike,
} from "../engines/closed-form/delta-strikes.js";
import { modelImpliedVols } from "../engines/fourier/implied-vols.js";
import { priceOptions } from "../engines/fourier/prices.js";
import { namesProduct } from "../instruments/instrument.js";
import { type Option, DECOMPOSITIONS, type SpotOption } from "../instruments/option.js";
import { NO_ROOT, rootsOf, type Search, searchFor } from "../math/roots.js";
import type { Model } from "../models/model.js";

/** An option whose strike is sought. A put's delta is negative, and a straddle's can only be 0. */
export interface StrikeTarget extends Omit<SpotOption, "strike" | "start"> {
  readonly target: number;
}

/** What a strike is sought by. */
interface Criterion {
  /** Why no strike is to be sought, if that is plain beforehand. */
  refusal(sought: StrikeTarget): TclError | undefined;
  /** `spread` is the at-the-money vol times √maturity. */
  search(sought: StrikeTarget, spread: number): Search;
  /** The model's number for each option, of which `miss` makes one that rises with the strike. */
  evaluate(model: Model, options: readonly Option[]): Figure[];
  miss(option: StrikeTarget & Option, value: number): number;
  notFound(sought: StrikeTarget): TclError;
}

/** A price nearer than this share of its scale to a bound is too near its own error to fix a strike. */
const LEAST_ROOM = 1e-8;
/** A premium-adjusted call's delta peaks within this many at-the-money spreads below the forward, however skewed. */
const PEAK_SPREADS = 12;
/** A miss this small is as near as prices are known. */
const MATCH = 1e-12;
/** A greater miss at both ends of a closed bracket is a jump in the value, and not the noise in it. */
const LARGEST_NOISE = 1e-4;
/** No strike is sought further from the forward than e to this power. */
const FARTHEST = 200;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** These narrow a peak to 1e-6 of its range, and so give its height to about 1e-12. */
const GOLDEN_STEPS = 30;

/** Searches run along x = ln(strike/forward). */
const rootFrom = (start: number, stride: number): Search =>
  searchFor({ start, stride, low: -FARTHEST, high: FARTHEST });

/** The higher root of a miss that falls to one trough between `low` and `high`, on either side of 0, and then rises. */
function* higherRoot(low: number, high: number, stride: number): Search {
  // A golden-section search for the trough, which stops at the first point that is deep enough.
  let best = { x: 0, miss: yield 0 };
  for (let step = 0; best.miss > 0; step++) {
    if (step === GOLDEN_STEPS) return NO_ROOT;
    const x = best.x + GOLDEN_SHARE * ((best.x - low > high - best.x ? low : high) - best.x);
    const miss: number = yield x;
    let worse = x;
    if (miss < best.miss) [worse, best] = [best.x, { x, miss }];
    if (worse < best.x) low = worse;
    else high = worse;
  }
  return yield* rootFrom(best.x, stride);
}

function strikesBy(model: Model, targets: readonly StrikeTarget[], criterion: Criterion): Figure[] {
  const optionAt = (index: number, x: number): StrikeTarget & Option => ({
    ...targets[index],
    strike: targets[index].forward * Math.exp(x),
  });
  const atTheMoneyVols = modelImpliedVols(
    model,
    targets.map((_, index) => optionAt(index, 0)),
  );
  const searches = targets.map((sought, index) => {
    const vol = atTheMoneyVols[index];
    if (sought.maturity === 0)
      return noAnswer(
        "maturity: it is blank or 0, and no strike is sought for an option that has expired. Give a later maturity.",
      );
    if (namesProduct(sought))
      return badInput("product: this takes only European options. Give a type, and no product.");
    const refusal = criterion.refusal(sought);
    return (
      refusal ?? (typeof vol === "number" ? criterion.search(sought, vol * Math.sqrt(sought.maturity)) : vol)
    );
  });
  const roots = rootsOf(searches, (points) => {
    const options = points.map(({ index, x }) => optionAt(index, x));
    return criterion.evaluate(model, options).map((value, i) => {
      if (typeof value !== "number") return value;
      const miss = criterion.miss(options[i], value);
      return Math.abs(miss) <= MATCH ? 0 : miss;
    });
  });
  return roots.map((root, index) => {
    if (root instanceof Error) return root;
    return root.miss < LARGEST_NOISE ? optionAt(index, root.x).strike : criterion.notFound(targets[index]);
  });
}

function deltaMarketOf({ spot, forward, discount, maturity }: StrikeTarget): DeltaMarket {
  return { forward, maturity, foreignDiscount: (forward * discount) / spot };
}

/** Two calls share each premium-adjusted delta, and this gives the higher strike, as the market does. */
export function strikesAtDeltas(
  model: Model,
  targets: readonly StrikeTarget[],
  convention: DeltaConvention = "spot",
): Figure[] {
  return strikesBy(model, targets, {
    refusal(sought) {
      const { type, target } = sought;
      if (type === "straddle")
        return target === 0
          ? undefined
          : badInput(
              `target: a straddle's strike is found only for a delta of 0, but this is ${show(target)}. Use 0, or a call or a put.`,
            );
      if (type !== "call" && type !== "put")
        return badInput(
          `type: the strike of this ${type} cannot be found by delta. Use a call, a put or a straddle, or add by=price.`,
        );
      if (Math.sign(target) !== (type === "call" ? 1 : -1))
        return badInput(
          `target: a ${type}'s delta is ${type === "call" ? "above" : "below"} 0, but this is ${show(target)}. Change its sign, or the type.`,
        );
      const most = isSpotDelta(convention) ? deltaMarketOf(sought).foreignDiscount : 1;
      if (Math.abs(target) < most || (isAdjusted(convention) && type === "put")) return undefined;
      return noAnswer(
        `target: no ${type} has a ${convention} delta of ${show(target)}, as its size stays under ${show(most)} here. Give a smaller delta, such as 25%, or add by=price if this is a price.`,
      );
    },
    search: ({ type }, spread) =>
      isAdjusted(convention) && type === "call"
        ? higherRoot(-PEAK_SPREADS * spread, spread + spread ** 2 / 2, spread)
        : rootFrom(0, spread),
    evaluate: modelImpliedVols,
    miss(option, vol) {
      const { type, strike, target } = option;
      const market = deltaMarketOf(option);
      if (type !== "call" && type !== "put") return Math.log(strike / neutralStrike(vol, market, convention));
      return -Math.sign(target) * Math.log(deltaAtStrike(type, strike, vol, market, convention) / target);
    },
    notFound: ({ type, target }) =>
      noAnswer(
        `target: no ${type} has a delta of ${show(target)} here, as the ${convention} delta never gets that far. Give a smaller delta.`,
      ),
  });
}

export function strikesAtPrices(model: Model, targets: readonly StrikeTarget[]): Figure[] {
  return strikesBy(model, targets, {
    refusal({ type, target, forward, discount }) {
      if (type === "straddle")
        return badInput(
          "type: two straddles share each price, so a price does not fix the strike. Use a call or a put.",
        );
      if (!(target > 0))
        return badInput(
          `target: a price is above 0, but this is ${show(target)}. Give the premium without a sign.`,
        );
      const scale = discount * (DECOMPOSITIONS[type].claim === "digital" ? 1 : forward);
      const ceiling = type === "put" ? Infinity : scale;
      if (target >= ceiling)
        return noAnswer(
          `target: no strike gives this ${type} a price of ${show(target)}, as it is worth less than ${show(ceiling)} at all of them. Give a lower price.`,
        );
      if (Math.min(target, ceiling - target) >= LEAST_ROOM * scale) return undefined;
      return noAnswer(
        `target: a price of ${show(target, 12)} is too near its bound to fix the strike. Give a price further from it.`,
      );
    },
    search: (_, spread) => rootFrom(0, spread),
    evaluate: priceOptions,
    miss({ type, target }, price) {
      const fallsWithStrike = type === "call" || type === "digital call" || type === "asset call";
      return (fallsWithStrike ? -1 : 1) * Math.log(price / target);
    },
    notFound: ({ type, target }) =>
      noAnswer(
        `target: no strike gives this ${type} a price of ${show(target)}, as the price jumps past it or never reaches it. Give another price.`,
      ),
  });
}
