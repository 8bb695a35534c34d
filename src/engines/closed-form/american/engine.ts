/** American options under Black–Scholes, on any market. Each goes to the quickest method that holds 1e-6 of the spot. */
import { solveInGroups } from "../../../common/groups.js";
import { type Curves, FlatCurves, isExBy, ratesOfTheta } from "../../../curves/curves.js";
import { withSpot } from "../../../curves/moves.js";
import { intrinsicValue, optionOn } from "../../../instruments/option.js";
import { european } from "../../../instruments/products/european.js";
import { modelTypeNamed } from "../../../models/catalogue.js";
import { frozenCopy, type Model } from "../../../models/model.js";
import { hasLayer } from "../../../models/schedule/layer.js";
import { NO_SCHEDULE } from "../../../models/schedule/schedule.js";
import { scheduleOf } from "../../../models/schedule/scheduled-model.js";
import type { Solver, Valuation } from "../../engine.js";
import {
  americanIn,
  type AmericanTerms,
  certainValue,
  exerciseValue,
  periodsOf,
} from "../../exercise-periods.js";
import { blackTimeValue } from "../black.js";
import { type AmericanOption, hasSmoothBoundary, pricerLike } from "./black-scholes.js";
import { type Diffusion, valueOnGrid } from "./finite-differences.js";

const BLACK_SCHOLES = modelTypeNamed("BS");

/** As a share of the spot. */
const BLACK_SCHOLES_ERROR = 1e-6;
/** Under this standard deviation, the vol adds less than a tenth of that error to a price. */
const LEAST_DEVIATION = 1e-7;
/** A put's error grows with its strike, so past this multiple of the spot it takes the finest scheme. */
const FAR_STRIKE = 2;
/** Rates closer than this differ only by rounding. */
const SAME_RATE = 1e-9;
/** The grid's least refinement. Greeks are differences of prices, so they start from a finer one. */
const REFINEMENT = { price: 4, greeks: 8 };
/** The step in the spot for delta and gamma, as a share of the distance over which the price bends. */
const SPOT_STEP = 0.003;

/** A price within this share of the spot of what exercise pays is that. */
const ROUNDING = 1e-12;
/** In milliseconds. Finite differences take far longer than collocation. */
const COST = { collocation: 0.05, grid: 10 };

export function blackScholesAt(sigma: number): Model {
  return frozenCopy({ type: BLACK_SCHOLES, values: { sigma } });
}

/** The model's vol and clock, if it is BS with no layer. */
export function diffusionOf(model: Model): Diffusion | undefined {
  const base = model.type.scheduled?.base ?? model.type;
  return base === BLACK_SCHOLES && !hasLayer(model.type.scheduled ?? NO_SCHEDULE)
    ? { vol: model.values.sigma, schedule: scheduleOf(model) }
    : undefined;
}

/** The vol until the maturity, if it is constant. */
export function constantVol({ vol, schedule }: Diffusion, maturity: number): number | undefined {
  const pace = schedule.paceAt(maturity);
  const isSteady = schedule.changes.every((time) => time >= maturity || schedule.paceAt(time) === pace);
  return isSteady ? vol * Math.sqrt(pace) : undefined;
}

/** The model's own vol, if it is Black–Scholes with one vol until the maturity. */
export function ownVolOf(model: Model, maturity: number): number | undefined {
  const diffusion = diffusionOf(model);
  return diffusion && constantVol(diffusion, maturity);
}

/** The option on one rate and one yield, if the market has no more than those until the maturity. */
function onFlatMarket(terms: AmericanTerms): AmericanOption | undefined {
  const { type, strike, maturity, curves } = terms;
  const { spot, cashDividends } = curves;
  if (curves instanceof FlatCurves)
    return { type, spot, strike, maturity, rate: curves.rate, dividend: curves.dividend };
  if (cashDividends?.some((dividend) => isExBy(dividend, maturity))) return undefined;
  const [first, ...later] = periodsOf(terms);
  const isFlat = later.every(
    ({ receivedYield, givenYield }) =>
      Math.abs(receivedYield - first.receivedYield) + Math.abs(givenYield - first.givenYield) < SAME_RATE,
  );
  const { rate, carry } = curves.shortRates();
  return isFlat ? { type, spot, strike, maturity, rate, dividend: rate - carry } : undefined;
}

/** Whether the market has one rate and one yield until a time. */
export function isFlatUntil(curves: Curves, maturity: number): boolean {
  return !!onFlatMarket({ type: "put", strike: curves.spot, maturity, curves });
}

/** The option and vol for the collocation method of boundary.ts, where it applies. */
function collocated(terms: AmericanTerms, diffusion: Diffusion): [AmericanOption, number] | undefined {
  const [option, vol] = [onFlatMarket(terms), constantVol(diffusion, terms.maturity)];
  return option && vol && hasSmoothBoundary(option, vol) ? [option, vol] : undefined;
}

/** Gamma jumps at the exercise boundary, so the differences keep to the spot's side of it. */
function slopesOf(
  { type, strike, curves: { spot } }: AmericanTerms,
  priceAt: (spot: number) => number,
  step: number,
): { delta: number; gamma: number } {
  const inwards = type === "put" ? -step : step;
  const isBeside = priceAt(spot + inwards) <= Math.sign(inwards) * (spot + inwards - strike);
  const middle = isBeside ? spot - inwards : spot;
  const [down, level, up] = [middle - step, middle, middle + step].map(priceAt);
  const gamma = Math.max((up - 2 * level + down) / step ** 2, 0);
  return { delta: (up - down) / (2 * step) + gamma * (spot - middle), gamma };
}

function isFarPut({ type, spot, strike }: AmericanOption): boolean {
  return type === "put" && strike > FAR_STRIKE * spot;
}

function valueByCollocation(
  group: readonly AmericanTerms[],
  [option, vol]: [AmericanOption, number],
  forGreeks: boolean,
): Valuation[] {
  const priceAt = pricerLike(option, vol, forGreeks || isFarPut(option) ? "finest" : "fine");
  const bend = Math.min(
    vol * Math.sqrt(option.maturity),
    vol ** 2 / Math.abs(option.rate - option.dividend),
    1,
  );
  return group.map((terms) => {
    const { spot } = terms.curves;
    const price = priceAt(spot, terms.strike);
    const valuation = { price, error: BLACK_SCHOLES_ERROR * spot, method: "closed form" } as const;
    if (!forGreeks) return valuation;
    return { ...valuation, ...slopesOf(terms, (at) => priceAt(at, terms.strike), SPOT_STEP * bend * spot) };
  });
}

function valueOnAnyMarket(terms: AmericanTerms, diffusion: Diffusion, forGreeks: boolean): Valuation {
  const { curves, maturity } = terms;
  const deviation = diffusion.vol * Math.sqrt(diffusion.schedule.baseTime(maturity));
  if (deviation > LEAST_DEVIATION) {
    const found = valueOnGrid(terms, diffusion, forGreeks ? REFINEMENT.greeks : REFINEMENT.price);
    // A grid's error could leave an option with a tiny premium just under its bounds.
    const option = optionOn(curves, terms);
    const timeValue = option.forward * blackTimeValue(Math.log(terms.strike / option.forward), deviation);
    const held = forGreeks ? 0 : option.discount * (intrinsicValue(option) + timeValue);
    return { ...found, price: Math.max(found.price, exerciseValue(terms), held), method: "induction" };
  }
  // With no vol the price is straight on either side of a kink, where it has no delta.
  const step = BLACK_SCHOLES_ERROR * curves.spot;
  const [down, price, up] = [-step, 0, step].map((move) =>
    certainValue({ ...terms, curves: withSpot(curves, curves.spot + move) }),
  );
  const isKink = up - 2 * price + down > SPOT_STEP * step;
  const [delta, gamma] = isKink ? [NaN, NaN] : [(up - down) / (2 * step), 0];
  return { price, error: deviation * curves.spot, method: "closed form", delta, gamma };
}

/** Values options that have time to run. `forGreeks` adds delta and gamma, and makes the prices fit for differencing. */
export function valueUnderBlackScholes(
  diffusion: Diffusion,
  options: readonly AmericanTerms[],
  forGreeks: boolean,
): Valuation[] {
  // Options that differ only in spot and strike share a boundary.
  const cases = options.map((terms) => ({ terms, flat: collocated(terms, diffusion) }));
  return solveInGroups(
    cases,
    ({ flat }) =>
      flat &&
      cases.length > 1 &&
      [flat[0].type, flat[0].maturity, flat[0].rate, flat[0].dividend, isFarPut(flat[0])].join(),
    (group) => {
      const [members, { flat }] = [group.map(({ terms }) => terms), group[0]];
      return flat
        ? valueByCollocation(members, flat, forGreeks)
        : members.map((terms) => valueOnAnyMarket(terms, diffusion, forGreeks));
    },
  ) as Valuation[];
}

export const BLACK_SCHOLES_AMERICANS: Solver = {
  supports: (model, item) => !!diffusionOf(model) && !!americanIn(item),
  cost: (model, item) => COST[collocated(americanIn(item)!, diffusionOf(model)!) ? "collocation" : "grid"],
  promise: BLACK_SCHOLES_ERROR,
  solve(model, cases, greeks) {
    const [diffusion, options] = [diffusionOf(model)!, cases.map((item) => americanIn(item)!)];
    if (cases.every(({ like }) => like)) return valueUnderBlackScholes(diffusion, options, true);
    const valuations = valueUnderBlackScholes(diffusion, options, false);
    if (greeks.length === 0) return valuations;
    const variance = diffusion.vol ** 2 * diffusion.schedule.paceAt(0);
    return valueUnderBlackScholes(diffusion, options, true).map(({ price, delta = NaN, gamma = NaN }, i) => {
      const { type, strike, curves } = options[i];
      const [{ spot }, { rate, carry }, now] = [curves, ratesOfTheta(curves), exerciseValue(options[i])];
      if (now > 0 && price <= now + ROUNDING * spot)
        return { ...valuations[i], worth: european(type, strike, 0) };
      // The pricing equation gives theta from delta and gamma.
      const theta = rate * price - carry * spot * delta - (variance * spot * spot * gamma) / 2;
      return { ...valuations[i], delta, gamma, theta, unmovedPrice: price };
    });
  },
};
