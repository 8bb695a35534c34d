/** American calls and puts under Black–Scholes at one rate and one yield: the European price, plus the premium for early exercise. */
import { intrinsicValue, type Option } from "../../../instruments/option.js";
import { type Root, rootOf } from "../../../math/roots.js";
import { exp, log } from "../../../math/special/elementary.js";
import { normalCdf } from "../../../math/special/normal.js";
import { blackTimeValue, blackVega, impliedTotalVol } from "../black.js";
import { depthAt, exerciseBoundary, logLimit, type PutTerms } from "./boundary.js";
import { type Accuracy, type Scheme, schemeOf } from "./schemes.js";

export interface AmericanOption {
  readonly type: "call" | "put";
  readonly spot: number;
  readonly strike: number;
  readonly maturity: number;
  readonly rate: number;
  readonly dividend: number;
}

/**
 * A put with dividend < rate < 0, or a call with rate < dividend < 0, is exercised between two boundaries.
 * That case is left to finite-differences.ts, and this is returned in place of a number.
 */
export type DoubleBoundary = "double boundary";

/** A carry of more standard deviations than this, over the option's life, needs the stiff scheme. */
const STIFF_CARRY = 1.2;
/** So does a rate or dividend that adds up to more than this. */
const STIFF_YIELD = 0.25;
/** This many times either, the boundary is flat but for a sharp turn near expiry, and needs the most nodes. */
const EXTREME_STIFFNESS = 4;
/** Beyond this many times either, even those nodes miss the turn. */
const MOST_STIFFNESS = 12;
/** The search for a vol ends after a step of this share of it. The secant's next step would be far smaller. */
const LAST_STEP = { finest: 1e-7, fine: 1e-7, quick: 1e-3 };
const [LOWEST_VOL, HIGHEST_VOL] = [1e-4, 50];
/** A price within this share of its least value has no time value to give a vol. */
const ROUNDING = 1e-12;

/** A call is worth the put with the spot and strike exchanged, and the rate and dividend too. */
function asPut(option: AmericanOption): AmericanOption {
  const { type, spot, strike, maturity, rate, dividend } = option;
  return type === "put"
    ? option
    : { type: "put", spot: strike, strike: spot, maturity, rate: dividend, dividend: rate };
}

function exerciseRegion({ rate, dividend }: AmericanOption): "none" | "one boundary" | DoubleBoundary {
  if (rate <= 0 && dividend >= rate) return "none";
  return rate < 0 ? "double boundary" : "one boundary";
}

function stiffnessOf({ maturity, rate, dividend, vol }: PutTerms): number {
  return Math.max(
    (Math.abs(rate - dividend) * Math.sqrt(maturity)) / (STIFF_CARRY * vol),
    (Math.max(rate, Math.abs(dividend)) * maturity) / STIFF_YIELD,
  );
}

/** Whether the method holds 1e-6 of the spot here. */
export function hasSmoothBoundary(option: AmericanOption, vol: number): boolean {
  const put = asPut(option);
  const { maturity, rate, dividend } = put;
  return (
    exerciseRegion(put) === "one boundary" && stiffnessOf({ maturity, rate, dividend, vol }) <= MOST_STIFFNESS
  );
}

function schemeFor(terms: PutTerms, accuracy: Accuracy): Scheme {
  if (accuracy !== "fine") return schemeOf(accuracy === "quick" ? "quick" : "extreme");
  const stiffness = stiffnessOf(terms);
  return schemeOf(stiffness > EXTREME_STIFFNESS ? "extreme" : stiffness > 1 ? "stiff" : "fine");
}

/** The Black–Scholes price of the same option without early exercise. */
export function europeanPrice(option: AmericanOption, vol: number): number {
  const { spot, strike, maturity, rate, dividend } = asPut(option);
  const forward = spot * exp((rate - dividend) * maturity);
  const timeValue = forward * blackTimeValue(log(strike / forward), vol * Math.sqrt(maturity));
  return exp(-rate * maturity) * (Math.max(0, strike - forward) + timeValue);
}

/** With no vol, the holder picks the best time: now, at expiry, or when the dividends overtake the interest. */
function certainPutPrice({ spot, strike, maturity, rate, dividend }: AmericanOption): number {
  const turn = Math.log((dividend * spot) / (rate * strike)) / (dividend - rate);
  const times = turn > 0 && turn < maturity ? [0, turn, maturity] : [0, maturity];
  return Math.max(0, ...times.map((t) => strike * exp(-rate * t) - spot * exp(-dividend * t)));
}

function putPrice(put: AmericanOption, vol: number, accuracy: Accuracy): number {
  if (vol === 0 || put.maturity === 0) return certainPutPrice(put);
  if (exerciseRegion(put) === "none") return europeanPrice(put, vol);
  return pricerLike(put, vol, accuracy)(put.spot, put.strike);
}

/** Prices options that differ from this one only in spot and strike. They share its boundary, of which it must have one. */
export function pricerLike(
  option: AmericanOption,
  vol: number,
  accuracy: Accuracy,
): (spot: number, strike: number) => number {
  const { maturity, rate, dividend } = asPut(option);
  const terms = { maturity, rate, dividend, vol };
  const scheme = schemeFor(terms, accuracy);
  const squares = exerciseBoundary(terms, scheme);
  return option.type === "put"
    ? (spot, strike): number => priceAbove(squares, scheme, terms, spot, strike)
    : (spot, strike): number => priceAbove(squares, scheme, terms, strike, spot);
}

/** A put's premium is the interest on the strike less the dividends on the spot, earned while under the boundary. */
function priceAbove(
  squares: Float64Array,
  scheme: Scheme,
  terms: PutTerms,
  spot: number,
  strike: number,
): number {
  const { maturity, rate, dividend, vol } = terms;
  const height = log(spot / strike) - logLimit(terms);
  if (height + Math.sqrt(squares[squares.length - 1]) <= 0) return strike - spot;

  const { roots, weights, interpolation } = scheme.priceRule;
  let premium = 0;
  for (let k = 0; k < roots.length; k++) {
    const s = maturity * roots[k] * roots[k];
    const spread = vol * Math.sqrt(s);
    const dPlus = (height + depthAt(squares, interpolation, k) + (rate - dividend) * s) / spread + spread / 2;
    const interest = rate * strike * exp(-rate * s) * normalCdf(spread - dPlus);
    const dividends = dividend * spot * exp(-dividend * s) * normalCdf(-dPlus);
    premium += weights[k] * maturity * (interest - dividends);
  }
  const european = europeanPrice({ type: "put", spot, strike, maturity, rate, dividend }, vol);
  return Math.max(european + Math.max(0, premium), strike - spot);
}

export function americanPrice(
  option: AmericanOption,
  vol: number,
  accuracy: Accuracy = "fine",
): number | DoubleBoundary {
  const put = asPut(option);
  return exerciseRegion(put) === "double boundary" ? "double boundary" : putPrice(put, vol, accuracy);
}

/**
 * The vol at which `missAt` is 0, with the vega there as its slope. The premium for early exercise is never negative,
 * so the European vol at the same price, if there is one, is an upper bound and the search descends from it.
 */
export function searchVol(
  option: Option,
  price: number,
  missAt: (vol: number) => number,
  lastStep: number,
): Root {
  const { strike, forward, discount, maturity } = option;
  const [k, rootT] = [log(strike / forward), Math.sqrt(maturity)];
  const europeanVol = impliedTotalVol(k, (price / discount - intrinsicValue(option)) / forward) / rootT;
  const start = europeanVol || 1;
  const slope = discount * forward * rootT * blackVega(k, start * rootT);
  return rootOf(missAt, {
    start,
    slope,
    stride: start,
    low: LOWEST_VOL,
    high: europeanVol || HIGHEST_VOL,
    lastStep,
  });
}

/** The vol at which the option is worth `price`. NaN if there is none, as at or under the value of exercise. */
export function americanImpliedVol(
  option: AmericanOption,
  price: number,
  accuracy: Accuracy = "fine",
): number | DoubleBoundary {
  const put = asPut(option);
  if (exerciseRegion(put) === "double boundary") return "double boundary";
  const { spot, strike, maturity, rate, dividend } = put;
  if (!(maturity > 0 && price > certainPutPrice(put) * (1 + ROUNDING))) return NaN;

  const [forward, discount] = [spot * exp((rate - dividend) * maturity), exp(-rate * maturity)];
  if (exerciseRegion(put) === "none") {
    const timeValue = (price / discount - Math.max(0, strike - forward)) / forward;
    return impliedTotalVol(log(strike / forward), timeValue) / Math.sqrt(maturity);
  }
  const miss = (vol: number): number => putPrice(put, vol, accuracy) - price;
  return searchVol({ type: "put", strike, maturity, forward, discount }, price, miss, LAST_STEP[accuracy]).x;
}
