/** The typed core. `tcl-excel/sheet` has the same in the worksheet's terms. */
import { Complex as PublicComplex } from "complex.js";
import { characteristicFunction as evaluate } from "./analytics/characteristic.js";
import type { Curves } from "./curves/curves.js";
import { InterpolatedCurves } from "./curves/interpolated.js";
import { checkedExotic } from "./instruments/check.js";
import type { Quote } from "./market/quotes/chain.js";
import { Complex } from "./math/complex/complex.js";
import { type Model, transformOf } from "./models/model.js";
import { notedMarketOf } from "./sheet/functions/market/chain-market.js";
import type { Exotic, ExoticSettings, Valuation } from "./valuation/old/exotic.js";
import { valueExotic as valueSoundExotic } from "./valuation/old/value-exotic.js";

export {
  dieboldMariano,
  type DieboldMarianoTest,
  dieboldMarianoTest,
  type Score,
  scoreModel,
} from "./calibration/compare.js";
export type { Loss } from "./calibration/objective/losses.js";
export type { Repricing } from "./calibration/score.js";
export type { Bound, FitSettings, Progress } from "./calibration/settings.js";
export type { Uncertainty } from "./calibration/uncertainty.js";
export type { Cell, Rows } from "./common/cells.js";
export { type ErrorCode, TclError } from "./common/errors.js";
export { type CashDividend, type Curves, FlatCurves } from "./curves/curves.js";
export { InterpolatedCurves, type MarketTerms } from "./curves/interpolated.js";
export { aged, withRateShift, withSpot } from "./curves/moves.js";
export { filterReturns, newsImpact } from "./estimation/estimate.js";
export {
  type FilteredDate,
  type FilteredDates,
  repriceFromReturns,
  type ScoredDate,
} from "./estimation/filtered-state.js";
export type { EstimateSettings, Filtered, FilterSettings } from "./estimation/estimator.js";
export {
  type Autocorrelations,
  forecastAutocorrelations,
  type VuongTest,
  vuongTest,
} from "./estimation/specification-tests.js";
export { type FileSettings, type FileTable, tableFromFile } from "./market/files/read-file.js";
export type { DroppedQuote, Field, Quote, QuoteSettings, SourceColumn } from "./market/quotes/chain.js";
export type { HistorySettings } from "./market/history/history.js";
export {
  calibrate,
  type Calibration,
  type Chain,
  estimate,
  type Estimate,
  type History,
  readHistory,
  readQuotes,
  type Sample,
} from "./library/noted-results.js";
export type { Note } from "./common/notes.js";
export { rowsFromBytes, rowsFromText } from "./market/text/delimited.js";
export { CATALOGUE, modelTypeNamed } from "./models/catalogue.js";
export { premiaOf, riskNeutralOf } from "./models/measure.js";
export type { Model, ModelType, Premia } from "./models/model.js";
export type { Parameter, Values } from "./models/parameter.js";
export {
  completeModel,
  formatModel,
  parseModel,
  parseSpecification,
  type Specification,
} from "./models/specification.js";
export { type Greek, greeksOf, type SpotOption } from "./engines/fourier/greeks/greeks.js";
export { impliedVol, modelImpliedVols } from "./engines/fourier/implied-vols.js";
export { type Leverage, leverageOf } from "./analytics/leverage.js";
export { strikesAtDeltas, strikesAtPrices, type StrikeTarget } from "./analytics/strikes.js";
export type { DeltaConvention } from "./engines/closed-form/delta-strikes.js";
export { type Contract, optionOn } from "./instruments/option.js";
export type { Option, OptionType } from "./instruments/option.js";
export { type PowerOption, pricePowerOptions } from "./engines/fourier/powers.js";
export { priceOptions } from "./engines/fourier/prices.js";
export type { Exotic, ExoticSettings, Valuation };
export { type PathSettings, simulatePaths } from "./engines/simulation/simulation.js";
export { valuePortfolio } from "./risk/portfolio.js";
export type { Position } from "./risk/position.js";
export { valueScenarios } from "./risk/scenarios.js";
export type { Scenario } from "./valuation/moves.js";

/** The forwards and discounts that a fit to this chain uses. Where it has several dates, those of the last. */
export function marketOf({ quotes }: { readonly quotes: readonly Quote[] }): InterpolatedCurves {
  return notedMarketOf({ quotes, notes: [] }).market;
}

/** A contract's present value, with its error. Bad terms throw a `TclError` that names the term. */
export function valueExotic(
  model: Model,
  curves: Curves,
  contract: Exotic,
  settings?: ExoticSettings,
): Valuation {
  return valueSoundExotic(model, curves, checkedExotic(contract), settings);
}

/** E[exp(iu(X_maturity − X_start))], where X = ln(S/F). */
export function characteristicFunction(
  model: Model,
  u: number | { readonly re: number; readonly im: number },
  maturity: number,
  start: number = 0,
): PublicComplex {
  const { re, im } = evaluate(
    transformOf(model),
    typeof u === "number" ? new Complex(u, 0) : new Complex(u.re, u.im),
    maturity,
    start,
  );
  return new PublicComplex(re, im);
}
