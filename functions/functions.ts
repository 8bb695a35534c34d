// The worksheet functions as Excel sees them. Each JSDoc is the function's help text, and the build turns
// these declarations into functions.json. A released id or argument position never changes.
// Every argument is an unconverted range, so that src/sheet alone decides what a cell means.

import { holdsMarket } from "../src/sheet/arguments/market-block.js";
import { calculate, calculateContracts, fit, repeated } from "./excel/invocation.js";

/**
 * Present values of European and American options under a model. A column of strikes against a row of maturities gives a grid.
 * @customfunction PRICE
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param strike A strike, or a range of them.
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". With a market that has a date, also a date.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] "call" (the default), "put", "american call", "american put", "digital call", "digital put", "asset call", "asset put", "covered call" or "straddle".
 * @param [options] "method=cos" or "method=fft" checks the price by an independent method.
 */
export function price(
  model: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculateContracts("PRICE", arguments, type);
}

/**
 * Black-Scholes implied volatilities, as decimals, of a model or of option prices. Ranges give a grid.
 * @customfunction IMPLIEDVOL
 * @cancelable
 * @requiresAddress
 * @param modelOrPrice A model (a block such as H1#, or text), or the option prices to invert.
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param strike A strike, or a range of them.
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". With a market that has a date, also a date.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] What the prices are for: "call" (the default), "put", "american call" or "american put". C and P also serve.
 */
export function impliedVol(
  modelOrPrice: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculateContracts("IMPLIEDVOL", arguments, type);
}

/**
 * The characteristic function E[exp(iuX)] of the log return X = ln(S/F). One row for each u, with real and imaginary columns.
 * @customfunction CHARFN
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param u A number, complex text such as "2-0.5i", or a range of them.
 * @param maturity When the return ends, in years from today.
 * @param [start] When the return starts, in years from today. Default 0.
 * @param [options] "format=complex" gives complex text, for Excel's IM functions.
 */
export function characteristicFunction(
  model: unknown[][],
  u: unknown[][],
  maturity: unknown[][],
  start?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("CHARFN", arguments);
}

/**
 * Another name for TCL.CHARFN, the characteristic function of the log return.
 * @customfunction CF
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param u A number, complex text such as "2-0.5i", or a range of them.
 * @param maturity When the return ends, in years from today.
 * @param [start] When the return starts, in years from today. Default 0.
 * @param [options] "format=complex" gives complex text, for Excel's IM functions.
 */
export function cf(
  model: unknown[][],
  u: unknown[][],
  maturity: unknown[][],
  start?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("CF", arguments);
}

/**
 * Sensitivities of option prices. One Greek gives a grid like TCL.PRICE; several give a row for each option. Theta is per year.
 * @customfunction GREEKS
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param strike A strike, or a range of them.
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". With a market that has a date, also a date.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] "call" (the default), "put", "american call", "american put", "digital call", "digital put", "asset call", "asset put", "covered call" or "straddle".
 * @param [which] "delta", "gamma", "vega", "theta", "rho", "vanna", "volga", "bsvega", "bsdelta", "bsgamma", "vega@all", "vega@3M", "skew", "price", "error", or a parameter as in "d/dkappa". Left out, or several: a table.
 * @param [options] "units=desk" gives the vegas, skew and rho for one point, and theta for one day.
 */
export function greeks(
  model: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  which?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculateContracts("GREEKS", arguments, type);
}

/**
 * The strike at which an option has a given Black-Scholes delta, at the model's own volatility, or a given price. Ranges give a grid.
 * @customfunction STRIKE
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param target A delta such as 25%, or with "by=price" a price; or a range of them.
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". With a market that has a date, also a date.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] "call" or "put". Left out, a negative delta is a put. A "straddle" with a delta of 0 gives the delta-neutral strike.
 * @param [options] "by=price" seeks a price. "delta=spot" (the default), "forward", "adjusted spot" or "adjusted forward" sets the convention.
 */
export function strike(
  model: unknown[][],
  spot: unknown[][],
  target: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("STRIKE", arguments);
}

/**
 * The value and Greeks of each position in a book, and their totals. Each is times quantity and multiplier.
 * @customfunction PORTFOLIO
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param market A block from TCL.MARKET, such as L1#, or a plain spot with no rates.
 * @param positions A broker's export, or a table with its header: quantity, type, strike, maturity (or expiry), and optionally multiplier and TCL.EXOTIC's terms. A type may also be "underlying" or "future".
 * @param [which] The Greeks, as in TCL.GREEKS, such as "bsdelta, vega@1M, vega@1Y, skew". "error" gives each value's numerical error. Left out: delta, gamma, vega, theta and rho.
 * @param [options] "units=desk" for Greeks per point and per day; "underlying=SPY" to pick one underlying's rows; "multiplier=100" for options that give none.
 */
export function portfolio(
  model: unknown[][],
  market: unknown[][],
  positions: unknown[][],
  which?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculateContracts("PORTFOLIO", arguments, positions);
}

/**
 * The change in a book's value over a grid of shifts in the spot, the volatility, the skew, the days passed, the rate or a parameter, or over a table of scenarios.
 * @customfunction SCENARIO
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param market A block from TCL.MARKET, such as L1#, or a plain spot with no rates.
 * @param positions A broker's export, or a table with its header: quantity, type, strike, maturity (or expiry), and optionally multiplier and TCL.EXOTIC's terms. A type may also be "underlying" or "future".
 * @param down A range whose first cell names a shift ("spot", "vol", "skew", "days", "rate" or a parameter) and whose other cells are its sizes, such as -10%. Or a table with a header of shifts and a scenario on each row.
 * @param [across] A second such range, for the columns.
 * @param [options] "show=value", or a Greek as in "show=delta", in place of the change; fixed shifts, such as "days=7"; "sticky=strike" to keep each strike's vol as the spot moves; and TCL.PORTFOLIO's options.
 */
export function scenario(
  model: unknown[][],
  market: unknown[][],
  positions: unknown[][],
  down: unknown[][],
  across?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("SCENARIO", arguments);
}

/**
 * Splits the change in a book's value between two markets into time, spot, rates, vol and smile, which add up exactly.
 * @customfunction EXPLAIN
 * @cancelable
 * @requiresAddress
 * @param model The earlier model: a block from TCL.CALIBRATE or TCL.MODEL, or text such as "BS(sigma=0.2)".
 * @param market The earlier market: a block from TCL.MARKET, or a plain spot.
 * @param newModel The later model.
 * @param newMarket The later market. The days between the two markets' dates are the time that passes.
 * @param positions A table of positions, as TCL.PORTFOLIO takes it. Tenors count from the earlier market's date.
 * @param [options] "sticky=strike" keeps each strike's vol as the spot moves. Also "underlying=SPY" and "multiplier=100", as in TCL.PORTFOLIO.
 */
export function explain(
  model: unknown[][],
  market: unknown[][],
  newModel: unknown[][],
  newMarket: unknown[][],
  positions: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculateContracts("EXPLAIN", arguments, positions);
}

/**
 * Present values of barriers, Asians, autocallables, Americans and other contracts, from their terms.
 * @customfunction EXOTIC
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param terms Text such as "product=asian; type=call; strike=100; maturity=1; dates=12", two columns of names and values, or a table with a contract on each row.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [options] "view=detail" adds the error, the method, delta, gamma, vega and their errors. Also "method=induction" or "method=simulation", "paths=" and "seed=".
 */
export function exotic(
  model: unknown[][],
  spot: unknown[][],
  terms: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("EXOTIC", arguments);
}

/**
 * Simulated prices: a row for each path and a column for each time. The same arguments always give the same paths.
 * @customfunction SIMULATE
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE, TCL.ESTIMATE or TCL.MODEL, such as H1#, or text. A real-world model gives real-world paths.
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param times A row or column of years from today, or of tenors such as "3M". With a market that has a date, also dates.
 * @param paths How many paths, such as 100.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [options] "seed=2" gives other paths. "show=volatility" gives the annualised instantaneous volatility in place of the price.
 */
export function simulate(
  model: unknown[][],
  spot: unknown[][],
  times: unknown[][],
  paths: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("SIMULATE", arguments);
}

/**
 * Present values of options whose strike is set at a later date: the call pays (S at maturity / S at start - ratio), if positive.
 * @customfunction FORWARDSTART
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param ratio The strike over the price at the start, such as 1 or 95%.
 * @param start When the strike is set, in years from today.
 * @param maturity When the option expires, in years from today.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] "call" (the default), "put", "digital call", "digital put", "asset call", "asset put", "covered call" or "straddle".
 */
export function forwardStart(
  model: unknown[][],
  ratio: unknown[][],
  start: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("FORWARDSTART", arguments);
}

/**
 * The forward smile: Black-Scholes implied volatilities of forward-start options.
 * @customfunction FORWARDVOL
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param ratio The strike over the price at the start, such as 1 or 95%.
 * @param start When the strike is set, in years from today.
 * @param maturity When the option expires, in years from today.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 */
export function forwardVol(
  model: unknown[][],
  ratio: unknown[][],
  start: unknown[][],
  maturity: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("FORWARDVOL", arguments);
}

/**
 * Present values of options on a power of the price: the call pays (S^power - strike), if positive.
 * @customfunction POWEROPTION
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param spot The underlying's price today, or a block from TCL.MARKET, such as L1#. With a market, leave out rate and dividend.
 * @param strike A strike, or a range of them.
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". With a market that has a date, also a date.
 * @param power The power that the price is raised to, such as 2.
 * @param [rate] The interest rate, continuously compounded, such as 4.5%. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, such as 1.6%. Default 0.
 * @param [type] "call" (the default), "put", "covered call" or "straddle".
 */
export function powerOption(
  model: unknown[][],
  spot: unknown[][],
  strike: unknown[][],
  maturity: unknown[][],
  power: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  type?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("POWEROPTION", arguments);
}

/**
 * The probability density of the log return X = ln(S/F).
 * @customfunction DENSITY
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param x A log return, ln(S/forward), or a range of them.
 * @param maturity The horizon in years, such as 0.25, or a tenor such as "3M", or a range of them.
 */
export function density(
  model: unknown[][],
  x: unknown[][],
  maturity: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("DENSITY", arguments);
}

/**
 * The probability that the log return X = ln(S/F) is at most x.
 * @customfunction CDF
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param x A log return, ln(S/forward), or a range of them.
 * @param maturity The horizon in years, such as 0.25, or a tenor such as "3M", or a range of them.
 */
export function cdf(
  model: unknown[][],
  x: unknown[][],
  maturity: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("CDF", arguments);
}

/**
 * The log return X = ln(S/F) that has this probability below it. EXP of it, times the forward, is a price.
 * @customfunction QUANTILE
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param p A probability, such as 1%, or a range of them.
 * @param maturity The horizon in years, such as 0.25, or a tenor such as "3M", or a range of them.
 */
export function quantile(
  model: unknown[][],
  p: unknown[][],
  maturity: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("QUANTILE", arguments);
}

/**
 * A table of the log return's mean, annualised volatility, skewness and excess kurtosis.
 * @customfunction MOMENTS
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param maturity The horizon in years, such as 0.25, or a tenor such as "3M", or a range of them.
 * @param [options] "view=leverage" gives the instantaneous variance, its vol of vol and its correlation with returns. A maturity of 0 is today.
 */
export function moments(
  model: unknown[][],
  maturity: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("MOMENTS", arguments);
}

/**
 * The fair strike of a variance swap, as an annualised variance, jumps included. Its SQRT is a volatility.
 * @customfunction VARSWAP
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". Not a date.
 */
export function varianceSwap(
  model: unknown[][],
  maturity: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("VARSWAP", arguments);
}

/**
 * The Laplace transform E[exp(-s × business time)], for a model with one clock.
 * @customfunction CLOCK
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE or TCL.MODEL, such as H1#, or text such as "BS(sigma=0.2)".
 * @param s The rate at which business time is discounted, or a range of them.
 * @param maturity The horizon in years, such as 0.25, or a tenor such as "3M", or a range of them.
 */
export function clock(
  model: unknown[][],
  s: unknown[][],
  maturity: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("CLOCK", arguments);
}

/**
 * A zero-coupon bond under a GARCH model, whose daily interest rate moves with the day's shocks.
 * @customfunction BOND
 * @cancelable
 * @requiresAddress
 * @param model A GARCH model, such as TCL.MODEL("HN").
 * @param maturity Years to expiry, such as 0.25, or a tenor such as "3M". Not a date.
 * @param rate The annual interest rate before the shocks, continuously compounded.
 * @param [normalLoading] The daily rate's loading on the day's normal shock. Default 0.
 * @param [jumpLoading] The daily rate's loading on the day's jump. Default 0.
 */
export function bond(
  model: unknown[][],
  maturity: unknown[][],
  rate: unknown[][],
  normalLoading?: unknown[][],
  jumpLoading?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("BOND", arguments);
}

/**
 * Fits a model to option quotes and spills its parameters, the fit's error and a verdict. Pass the result to TCL.PRICE as the model.
 * @customfunction CALIBRATE
 * @cancelable
 * @requiresAddress
 * @param model A name from TCL.MODELS, such as "Heston". "JH-TERM" also follows the term structure, and "JH-SMILE" fits inside the spreads. Or a model whose values are one of the starts.
 * @param quotes An option chain or vol grid as the vendor gave it, with its header and any title rows.
 * @param [spot] The underlying's price. Needed only if the quotes give no forward, by a column or by put-call parity.
 * @param [rate] The interest rate, continuously compounded, where the quotes imply none. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, where the quotes imply none. Default 0. Or cash dividends in two columns: ex-dates (or years) and amounts.
 * @param [options] Text such as "loss=price; fix=rho; kappa<10", or two columns. "event=2026-01-07" is a day of news; "inside=99%" is -SMILE's aim; "screen=wide" keeps short expiries and far strikes; "anchor=1" stays near the given model; "tails=free".
 */
export function calibrate(
  model: unknown[][],
  quotes: unknown[][],
  spot?: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("CALIBRATE", arguments);
}

/**
 * A market's date, spot, forwards and discounts, from quotes or from rates and dividends. Pass the result to TCL.PRICE as the spot.
 * @customfunction MARKET
 * @cancelable
 * @requiresAddress
 * @param [quotes] An option chain or vol grid, as for TCL.CALIBRATE; or a market, to move it. Leave it out to build one from the other arguments.
 * @param [spot] The underlying's price. Needed without quotes, or if they give no forward.
 * @param [rate] The interest rate, continuously compounded. Without quotes, also two columns: times (years, tenors or dates) and zero rates.
 * @param [dividend] The dividend yield, continuously compounded. Or, with quotes or without, cash dividends in two columns: ex-dates (or years) and amounts.
 * @param [options] "date=2026-01-30" sets the day, so that maturities may be dates. With quotes, the same options as the fit.
 */
export function market(
  quotes?: unknown[][],
  spot?: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  // Only reading quotes is slow. Any other market need not wait behind a fit.
  const hasQuotes = (quotes?.length ?? 0) > 1 && !holdsMarket(quotes);
  return (hasQuotes ? fit : calculate)("MARKET", arguments);
}

/**
 * The quotes as a fit sees them: cleaned, with forwards, prices and implied volatilities.
 * @customfunction QUOTES
 * @cancelable
 * @requiresAddress
 * @param quotes An option chain or vol grid as the vendor gave it, with its header and any title rows.
 * @param [spot] The underlying's price. Needed only if the quotes give no forward, by a column or by put-call parity.
 * @param [rate] The interest rate, continuously compounded, where the quotes imply none. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, where the quotes imply none. Default 0. Or cash dividends in two columns: ex-dates (or years) and amounts.
 * @param [options] "view=dropped" lists the rows left out and why; "view=forwards" gives each expiry's forward; "view=notes" says what was assumed.
 */
export function cleanQuotes(
  quotes: unknown[][],
  spot?: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("QUOTES", arguments);
}

/**
 * A model against the market: the two prices and volatilities for each quote, or a summary.
 * @customfunction FIT
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.CALIBRATE, such as H1#, or model text. With a history, a block from TCL.ESTIMATE.
 * @param quotes An option chain or vol grid as the vendor gave it, with its header and any title rows.
 * @param [spot] The underlying's price. Needed only if the quotes give no forward, by a column or by put-call parity.
 * @param [rate] The interest rate, continuously compounded, where the quotes imply none. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, where the quotes imply none. Default 0. Or cash dividends in two columns: ex-dates (or years) and amounts.
 * @param [options] "view=summary", "view=buckets" (moneyness by maturity) or "view=dates" (a row for each date). With a history, also "holdout=2011-07-01".
 * @param [history] For a real-world model, a table of date and close. Each date's quotes are priced from the state filtered from its returns.
 */
export function compareWithMarket(
  model: unknown[][],
  quotes: unknown[][],
  spot?: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  history?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("FIT", arguments);
}

/**
 * Fits several models to the same quotes and ranks them, best first.
 * @customfunction COMPARE
 * @cancelable
 * @requiresAddress
 * @param models A range of names, or text such as "Heston, Bates-TERM, JH-SMILE". -SMILE needs quotes of one date.
 * @param quotes An option chain or vol grid as the vendor gave it, with its header and any title rows.
 * @param [spot] The underlying's price. Needed only if the quotes give no forward, by a column or by put-call parity.
 * @param [rate] The interest rate, continuously compounded, where the quotes imply none. Default 0.
 * @param [dividend] The dividend yield, continuously compounded, where the quotes imply none. Default 0. Or cash dividends in two columns: ex-dates (or years) and amounts.
 * @param [options] CALIBRATE's options; "holdout=2011-07-01" scores from that date on; "view=dm" gives Diebold-Mariano statistics, and "view=pairs" their p-values.
 */
export function compareModels(
  models: unknown[][],
  quotes: unknown[][],
  spot?: unknown[][],
  rate?: unknown[][],
  dividend?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("COMPARE", arguments);
}

/**
 * Fits a model to a price history by maximum likelihood, and spills its real-world parameters. TCL.RISKNEUTRAL makes it price.
 * @customfunction ESTIMATE
 * @cancelable
 * @requiresAddress
 * @param model A name such as "HN", "NIG-LGARCH3", "NIGSV1", "NIG" or "GJR".
 * @param history A table with its header row: date, close (or return), and optionally volume. Oldest or newest first.
 * @param [rate] The interest rate, continuously compounded, such as 5%. Default 0.
 * @param [options] Settings, such as "from=1985-01-01; to=2005-12-31; fix=lambdaZ".
 * @param [quotes] Option quotes with dates, to fit as well. They tell the risk premia apart.
 */
export function estimate(
  model: unknown[][],
  history: unknown[][],
  rate?: unknown[][],
  options?: unknown[][],
  quotes?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("ESTIMATE", arguments);
}

/**
 * A row for each day of a history: its return, the model's volatility, the normal and jump parts or the activity, and the log-likelihood.
 * @customfunction FILTER
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.ESTIMATE, such as H1#, or model text with measure=physical.
 * @param history A table with its header row: date, close (or return), and optionally volume. Oldest or newest first.
 * @param [rate] The interest rate, continuously compounded, such as 5%. Default 0.
 * @param [options] "from=" and "to=" choose the days; "view=news" gives the news impact curve; "view=autocorrelations" tests the density forecasts.
 * @param [rival] A second block from TCL.ESTIMATE. The result is then Vuong's test of which model fits the history better.
 */
export function filterReturns(
  model: unknown[][],
  history: unknown[][],
  rate?: unknown[][],
  options?: unknown[][],
  rival?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return fit("FILTER", arguments);
}

/**
 * The risk-neutral form of a model that was estimated from returns, ready for TCL.PRICE.
 * @customfunction RISKNEUTRAL
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.ESTIMATE, such as H1#, or model text with measure=physical.
 * @param [premia] Premia in place of the block's own, as text such as "lambdaZ=2; lambdaY=0" or as a two-column range.
 */
export function riskNeutral(
  model: unknown[][],
  premia?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("RISKNEUTRAL", arguments);
}

/**
 * The annual equity premium of a real-world model, and its normal, jump and volatility parts.
 * @customfunction PREMIA
 * @cancelable
 * @requiresAddress
 * @param model A block from TCL.ESTIMATE, such as H1#, or model text with measure=physical.
 * @param [premia] Premia in place of the block's own, as text such as "lambdaZ=2; lambdaY=0" or as a two-column range.
 */
export function premia(
  model: unknown[][],
  premia?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("PREMIA", arguments);
}

/**
 * Spills a model's block of parameters, with any that you name changed. A bare name gives typical equity-index values.
 * @customfunction MODEL
 * @cancelable
 * @requiresAddress
 * @param model A name such as "Heston", model text, or a block such as H1#.
 * @param [nameThenValue] A parameter's name, then its new value, as in "v0", 0.09. Repeat for more.
 */
export function model(
  model: unknown[][],
  nameThenValue?: unknown[][][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("MODEL", [model, ...repeated(nameThenValue), invocation]);
}

/**
 * Lists the models, or one model's parameters with their meanings, ranges and defaults.
 * @customfunction MODELS
 * @cancelable
 * @requiresAddress
 * @param [name] A model's name, such as "Heston". Leave it out to list all the models.
 */
export function models(
  name?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return calculate("MODELS", arguments);
}
