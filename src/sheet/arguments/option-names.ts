/** The names that each function's `options` argument takes. A new option is added here, and nowhere else. */

/** How a table of quotes is read. */
const READING_QUOTES = [
  "screen",
  "minDays",
  "maxDays",
  "minMoneyness",
  "maxMoneyness",
  "date",
  "dateOrder",
  "expiry",
  "underlying",
  "columns",
  "style",
  "delta",
  "atm",
  "butterfly",
  "monthly",
];

/** How a history is read, and filtered. */
const READING_RETURNS = [
  "from",
  "to",
  "filter",
  "particles",
  "seed",
  "returns",
  "units",
  "dateOrder",
  "historyColumns",
];

/** Which parameters a fit moves. "bounds" also admits inequalities, such as kappa<10. */
const FREEDOM = ["fix", "free", "bounds"];

export const PRICE_OPTIONS = ["method", "damping"];
export const CF_OPTIONS = ["format"];
export const MOMENTS_OPTIONS = ["view"];
export const QUOTES_OPTIONS = ["view", ...READING_QUOTES];
export const CALIBRATE_OPTIONS = [
  "loss",
  ...FREEDOM,
  "feller",
  "starts",
  "seed",
  "panel",
  "tails",
  "outliers",
  "anchor",
  "inside",
  "event",
  ...READING_QUOTES,
];
export const FIT_OPTIONS = ["view", "loss", "outliers", "holdout", ...READING_QUOTES, ...READING_RETURNS];
export const COMPARE_OPTIONS = [...CALIBRATE_OPTIONS, "view", "holdout"];
export const ESTIMATE_OPTIONS = [...READING_RETURNS, ...FREEDOM, "targeting", ...READING_QUOTES];
export const FILTER_OPTIONS = ["view", ...READING_RETURNS, "columns", "lags"];
export const GREEKS_OPTIONS = ["units"];
export const PORTFOLIO_OPTIONS = [...GREEKS_OPTIONS, "underlying", "multiplier"];
export const SCENARIO_OPTIONS = [
  "show",
  "spot",
  "vol",
  "days",
  "rate",
  "skew",
  "sticky",
  ...PORTFOLIO_OPTIONS,
];
export const EXPLAIN_OPTIONS = ["sticky", ...PORTFOLIO_OPTIONS];
export const STRIKE_OPTIONS = ["delta", "by"];
export const EXOTIC_OPTIONS = ["view", "method", "paths", "seed"];
export const SIMULATE_OPTIONS = ["seed", "show"];
