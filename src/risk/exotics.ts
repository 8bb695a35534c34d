/**
 * American and exotic contracts in a book. Every valuation takes the same seed, so a simulated contract meets the
 * same paths in every scenario, and a difference of two values is far more exact than either.
 */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { attempt, noAnswer, TclError } from "../common/errors.js";
import { type Curves, isExBy } from "../curves/curves.js";
import { aged, withRateShift, withSpot } from "../curves/moves.js";
import { diffusionOf } from "../engines/closed-form/american/on-curves.js";
import { type Greek, nameOfGreek } from "../engines/fourier/greeks/greeks.js";
import { parameterMoves } from "../engines/fourier/greeks/stencils.js";
import { inductionApplies } from "../engines/induction/induction.js";
import { createModel, type Model } from "../models/model.js";
import { rolled, spedUp } from "../models/schedule/scheduled-model.js";
import { americanGreeks } from "../valuation/greeks.js";
import { americanOn } from "../valuation/old/american.js";
import type { Exotic, Valuation as ExoticValuation } from "../valuation/old/exotic.js";
import { valueExotic } from "../valuation/old/value-exotic.js";
import { valueEuropeans } from "./europeans.js";
import { type Figure, totalOf, type Valuation, type Valuer } from "./position.js";
import { type Seasoned, seasoned } from "./seasoning.js";

/**
 * The steps of differences, as shares but for the rate and the years. Paths stay only partly common when a
 * parameter moves, so its step must be wide to stand clear of the noise.
 */
export const STEPS = { rate: 0.0025, spot: 0.01, parameter: 0.05, years: 1 / DAYS_PER_YEAR };

const isEngineGreek = (greek: Greek): greek is "delta" | "gamma" | "vega" =>
  greek === "delta" || greek === "gamma" || greek === "vega";

const scaled = (weight: number, figure: Figure): Figure =>
  typeof figure === "number" ? weight * figure : figure;

const centralSlope = (valueAt: (shift: number) => number, step: number): number =>
  (valueAt(step) - valueAt(-step)) / (2 * step);

/** Theta's step in a simulation, as a share of the maturity. */
const LIFE_STEP = { least: 0.005, most: 0.04 };

/** A step of a share h of the life biases theta by about h/2 of itself, and adds a noise of about 3·error/(h·price). */
function timeStepOf(contract: Exotic, { price, error, method }: ExoticValuation): number {
  const { maturity } = contract;
  if (method === "simulation") {
    const balanced = Math.sqrt((6 * error) / Math.abs(price)) || 0;
    return maturity * Math.min(Math.max(balanced, LIFE_STEP.least), LIFE_STEP.most);
  }
  const first = "dates" in contract && contract.dates !== "continuous" ? contract.dates[0] : maturity;
  return Math.min(STEPS.years, first / 2, LIFE_STEP.most * maturity);
}

/** The mean rate of change over a step. A dividend within it comes off the spot, since its drop is no decay. */
function thetaOf(model: Model, curves: Curves, contract: Exotic, today: ExoticValuation): number {
  if (contract.maturity === 0) return 0;
  const step = timeStepOf(contract, today);
  const spot = (curves.cashDividends ?? [])
    .filter((dividend) => isExBy(dividend, step))
    .reduce((left, { time, amount }) => left / (1 + amount / curves.forward(time)), curves.spot);
  const later = {
    instrument: seasoned(contract, step, curves.spot),
    curves: withSpot(aged(curves, step), spot),
    speed: 1,
  };
  const [value] = seasonedGreeks(rolled(model, step * DAYS_PER_YEAR), later, ["price"]);
  if (value instanceof TclError) throw value;
  return (value - today.price) / step;
}

function contractGreeks(
  model: Model,
  { instrument, curves, speed }: Valuation<Exotic>,
  greeks: readonly Greek[],
): Figure[] {
  const clocked = spedUp(model, speed);
  if (instrument.product === "american" && greeks.some((greek) => greek !== "price")) {
    // Where GREEKS has an answer, a book gives the same one.
    const { type, strike, maturity } = instrument;
    if (diffusionOf(clocked) || inductionApplies(clocked, instrument))
      return americanGreeks(clocked, [americanOn(curves, type, strike, maturity)], greeks)[0];
  }
  let today: ExoticValuation | undefined;
  const base = (): ExoticValuation =>
    (today ??= valueExotic(clocked, curves, instrument, { greeks: greeks.some(isEngineGreek) }));
  const priceIn = (moved: Model, market: Curves): number => valueExotic(moved, market, instrument, {}).price;

  const figureOf = (greek: Greek): number | undefined => {
    if (greek === "price" || isEngineGreek(greek)) return base()[greek];
    if (greek === "theta") return thetaOf(clocked, curves, instrument, base());
    if (greek === "rho")
      return centralSlope((shift) => priceIn(clocked, withRateShift(curves, shift)), STEPS.rate);
    if (greek === "vanna") {
      const vegaAt = (shift: number): number =>
        valueExotic(clocked, withSpot(curves, curves.spot + shift), instrument, { greeks: true }).vega ?? NaN;
      return centralSlope(vegaAt, STEPS.spot * curves.spot);
    }
    if (typeof greek === "string")
      throw noAnswer(`which: ${greek} is not computed for an exotic. Use SCENARIO with a vol shift.`);
    return parameterMoves(model, greek.parameter, STEPS.parameter).reduce(
      (slope, { values, weight }) =>
        slope + weight * (priceIn(spedUp(createModel(model.type, values), speed), curves) - base().price),
      0,
    );
  };
  return greeks.map((greek) => {
    const figure = attempt(() => figureOf(greek) ?? NaN);
    return Number.isNaN(figure) ? missingGreek(greek) : figure;
  });
}

/**
 * A cliquet's first return runs from the spot to the first date. Putting the period's start in the spot's place,
 * with the forwards held, counts the move since then.
 */
function runningCliquetGreeks(
  model: Model,
  valuation: Valuation<Exotic>,
  start: number,
  greeks: readonly Greek[],
): Figure[] {
  const { spot } = valuation.curves;
  const figureAt = (shift: number, greek: Greek): Figure => {
    const market = withSpot(valuation.curves, spot + shift);
    const curves: Curves = {
      spot: start,
      forward: (time) => (time === 0 ? start : market.forward(time)),
      discount: (time) => market.discount(time),
      shortRates: (time) => market.shortRates(time),
    };
    return contractGreeks(model, { ...valuation, curves }, [greek])[0];
  };
  const step = STEPS.spot * spot;
  const difference = (greek: Greek, weights: readonly number[]): Figure =>
    totalOf(weights.map((weight, i) => (weight === 0 ? 0 : scaled(weight, figureAt((i - 1) * step, greek)))));
  return greeks.map((greek) => {
    if (greek === "gamma") return difference("price", [1 / step ** 2, -2 / step ** 2, 1 / step ** 2]);
    if (greek === "delta" || greek === "vanna")
      return difference(greek === "delta" ? "price" : "vega", [-0.5 / step, 0, 0.5 / step]);
    // Ageing these curves would lose the move.
    return greek === "theta" && spot !== start ? missingGreek(greek) : figureAt(0, greek);
  });
}

export function missingGreek(greek: Greek): TclError {
  return noAnswer(
    `${nameOfGreek(greek)}: it cannot be computed for this contract under this model. Use SCENARIO with a shift.`,
  );
}

/** A step that is small beside any distance to a strike, where a payoff is a straight line. */
const PAYOFF_STEP = 1e-7;
/** Slopes on the two sides that differ by more than this share mark a kink or a jump, which has no delta. */
const KINK = 1e-4;

function cashGreek({ paid = 0, due, maturity }: Seasoned, curves: Curves, greek: Greek): Figure {
  const { spot } = curves;
  const owed = due ? due(spot) * curves.discount(maturity) : 0;
  if (greek === "price") return paid + owed;
  if (greek === "theta") return maturity > 0 ? curves.shortRates().rate * owed : 0;
  if (greek === "rho") return -maturity * owed;
  if (!due || (greek !== "delta" && greek !== "gamma")) return 0;
  const [left, right] = [-PAYOFF_STEP * spot, PAYOFF_STEP * spot].map(
    (step) => (due(spot + step) - due(spot)) / step,
  );
  if (Math.abs(right - left) > KINK * Math.abs(right + left)) return missingGreek(greek);
  return greek === "delta" ? (left + right) / 2 : 0;
}

function seasonedGreeks(
  model: Model,
  { instrument, curves, speed }: Valuation<Seasoned>,
  greeks: readonly Greek[],
): Figure[] {
  const legs = (instrument.legs ?? []).map(({ contract, weight, periodStart }) => {
    const valuation = { instrument: contract, curves, speed };
    const [row] =
      contract.product === "european"
        ? valueEuropeans(model, [{ ...valuation, instrument: contract }], greeks)
        : [
            periodStart
              ? runningCliquetGreeks(model, valuation, periodStart, greeks)
              : contractGreeks(model, valuation, greeks),
          ];
    return greeks.map((_, j) => scaled(weight, row instanceof TclError ? row : row[j]));
  });
  return greeks.map((greek, j) =>
    totalOf([cashGreek(instrument, curves, greek), ...legs.map((leg) => leg[j])]),
  );
}

export const valueExotics: Valuer<Seasoned> = (model, valuations, greeks) =>
  valuations.map((valuation) => attempt(() => seasonedGreeks(model, valuation, greeks)));
