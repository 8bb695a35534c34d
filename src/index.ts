/** The typed core. `tcl-excel/sheet` has the same in the worksheet's terms. */

export {
  dieboldMariano,
  type DieboldMarianoTest,
  dieboldMarianoTest,
  type Score,
  scoreModel,
} from "./calibration/compare.js";
export type { Verdict } from "./calibration/review/verdict.js";
export type { EventMove } from "./calibration/fit.js";
export { onDate as modelOnDate } from "./models/schedule/retiming.js";
export type { Loss } from "./calibration/objective/losses.js";
export { reprice, type Repricing } from "./calibration/score.js";
export { withStatesRefitted } from "./calibration/states.js";
export { type Buckets, errorsByBucket, type FitStatistics, fitStatistics } from "./calibration/statistics.js";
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
export { type Bond, bondPricer } from "./analytics/discounting.js";
export { type Leverage, leverageOf } from "./analytics/leverage.js";
export type { Moments } from "./analytics/moments.js";
export { strikesAtDeltas, strikesAtPrices, type StrikeTarget } from "./analytics/strikes.js";
export type { DeltaConvention } from "./engines/closed-form/delta-strikes.js";
export type { Valuation } from "./engines/engine.js";
export type { Greek, Measure } from "./engines/measures.js";
export { type PathSettings, simulatePaths } from "./engines/simulation/sample-paths.js";
export type { Instrument } from "./instruments/instrument.js";
export type { Contract, Option, OptionType, SpotOption } from "./instruments/option.js";
export {
  characteristicFunction,
  clockTransformOf,
  densitiesOf,
  momentsOf,
  probabilitiesOf,
  quantilesOf,
  varianceSwapOf,
} from "./library/distribution.js";
export {
  type Exotic,
  type ExoticSettings,
  type Position,
  value,
  valueExotic,
} from "./library/instruments.js";
export { marketOf, marketWith } from "./library/markets.js";
export {
  greeksOf,
  impliedVol,
  modelImpliedVols,
  optionOn,
  type PowerOption,
  priceOptions,
  pricePowerOptions,
} from "./library/options.js";
export {
  type BookLine,
  type BookSettings,
  type PositionLine,
  readBook,
  readPositions,
} from "./market/positions/positions.js";
export { readTerms } from "./market/terms/terms.js";
export { explainChange, type Mark } from "./risk/explain.js";
export { valuePortfolio } from "./risk/portfolio.js";
export type { Position as AnyPosition } from "./risk/position.js";
export { valueScenarios } from "./risk/scenarios.js";
export { inDeskUnits } from "./risk/units.js";
export type { Scenario } from "./valuation/moves.js";
