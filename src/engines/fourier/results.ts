/** Turns the engine's estimates into numbers that can be trusted, or into the reason why not. */
import { type Figure, noAnswer, show, type TclError } from "../../common/errors.js";
import {
  blackVega,
  impliedTotalVol,
  impliedTotalVolOfLog,
  timeValueCeiling,
  timeValueOverVega,
} from "../closed-form/black.js";
import { LARGEST_CUT_OFF, PROMISED_ERROR, type Surface } from "./surface.js";

/** An implied vol that is less certain than this is not given. */
export const PROMISED_VOL_ERROR = 1e-4;

/** Under this log-scale a vol is implied from the time value's logarithm, as the value itself may underflow. */
const TINY_LOG_SCALE = -30;
/** A time value implies a vol only if it is more than this many times its error. */
const LEAST_SIGNAL = 2;

export function notToTolerance(): TclError {
  return noAnswer(
    "model: the value cannot be computed to 1e-9 at this point and maturity. Try less extreme parameters, or add a little diffusion.",
  );
}

export function negativeDensity(): TclError {
  return noAnswer(
    "model: its density is negative near here, so these parameters are not those of a true process. If the model has a tilt, set tilt=0.",
  );
}

function cutOffAt(surface: Surface, index: number): number {
  return surface.cutOffs?.[index] ?? 0;
}

export function negativeVariance(cutOff: number, what: string): TclError {
  return noAnswer(
    `model: its variance can go negative, which leaves the price uncertain by ${cutOff < 1 ? show(cutOff, 1) : "all"} of the forward, too much to give ${what}. Raise w, or lower a.`,
  );
}

/** The time value per unit of forward. It is moved onto a no-arbitrage bound only from within its error of it. */
export function timeValueAt(surface: Surface, index: number): Figure {
  const scale = surface.logScales[index] === 0 ? 1 : Math.exp(surface.logScales[index]);
  const value = surface.values[index] * scale;
  const error = surface.errors[index] * scale;
  const ceiling = timeValueCeiling(surface.layout.ks[index]);
  const cutOff = cutOffAt(surface, index);
  if (cutOff > LARGEST_CUT_OFF || (cutOff > 0 && value < -PROMISED_ERROR))
    return negativeVariance(cutOff, "a price here");
  if (!(error <= PROMISED_ERROR && value <= ceiling + PROMISED_ERROR)) return notToTolerance();
  if (value < -PROMISED_ERROR)
    return surface.cutOffs ? negativeVariance(-value, "a price here") : negativeDensity();
  return value <= error ? 0 : Math.min(value, ceiling);
}

/** The implied vol times √maturity, or NaN where the time value is lost in its error. */
export function totalVolAt(surface: Surface, index: number): number {
  const k = surface.layout.ks[index];
  const value = surface.values[index];
  const logScale = surface.logScales[index];
  if (!(value > LEAST_SIGNAL * (surface.errors[index] + cutOffAt(surface, index)))) return NaN;
  return logScale < TINY_LOG_SCALE
    ? impliedTotalVolOfLog(k, Math.log(value) + logScale)
    : impliedTotalVol(k, value * Math.exp(logScale));
}

/** The change in total vol s for each unit of change in the surface's value. */
export function totalVolPerValue(surface: Surface, index: number, s: number): number {
  const k = surface.layout.ks[index];
  return surface.logScales[index] === 0
    ? 1 / blackVega(k, s)
    : timeValueOverVega(k, s) / surface.values[index];
}

export function impliedVolAt(surface: Surface, index: number, maturity: number): Figure {
  const timeValue = timeValueAt(surface, index);
  if (typeof timeValue !== "number") return timeValue;
  const s = totalVolAt(surface, index);
  const root = Math.sqrt(maturity);
  const cutOff = cutOffAt(surface, index);
  if ((surface.errors[index] + cutOff) * totalVolPerValue(surface, index, s) < PROMISED_VOL_ERROR * root)
    return s / root;
  if (cutOff > surface.errors[index]) return negativeVariance(cutOff, "the implied vol to 1e-4");
  return noAnswer(
    timeValue > timeValueCeiling(surface.layout.ks[index]) / 2
      ? "maturity: the model's price is too near its upper bound to fix the implied vol to 1e-4. Use a shorter maturity."
      : "strike: the model's time value here is too small to fix the implied vol to 1e-4. Use a strike nearer the forward, or a longer maturity.",
  );
}
