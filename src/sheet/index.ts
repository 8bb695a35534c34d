/** Every worksheet function under its worksheet name: cells in, cells out. */
export { type ErrorCode, TclError } from "../common/errors.js";
export type { Argument, Result, ResultCell } from "./argument.js";
export { CALIBRATE } from "./calibrate.js";
export { CF } from "./cf.js";
export { COMPARE } from "./compare.js";
export { FIT } from "./fit.js";
export { MODEL, MODELS } from "./models.js";
export { IMPLIEDVOL, PRICE } from "./price.js";
export { QUOTES } from "./quotes.js";
