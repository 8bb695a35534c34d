/** Every worksheet function under its worksheet name: cells in, cells out. */
export { type ErrorCode, TclError } from "../common/errors.js";
export type { Argument, Result, ResultCell } from "./argument.js";
export { BOND } from "./bond.js";
export { CALIBRATE } from "./calibrate.js";
export { CF } from "./cf.js";
export { CLOCK } from "./clock.js";
export { COMPARE } from "./compare.js";
export { CDF, DENSITY, QUANTILE } from "./distribution.js";
export { FORWARDSTART, FORWARDVOL, POWEROPTION } from "./exotics.js";
export { FIT } from "./fit.js";
export { GREEKS } from "./greeks.js";
export { PREMIA, RISKNEUTRAL } from "./measure.js";
export { MODEL, MODELS } from "./models.js";
export { MOMENTS, VARSWAP } from "./moments.js";
export { IMPLIEDVOL, PRICE } from "./price.js";
export { QUOTES } from "./quotes.js";
export { ESTIMATE, FILTER } from "./returns.js";
