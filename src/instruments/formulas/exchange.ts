/** The right to exchange one lognormal amount for another: Margrabe (1978). Black's formula is the case of a fixed one. */
import { normalCdf, normalDensity } from "../../math/special/normal.js";
import type { ExactValue } from "./formula.js";

export interface Leg {
  /** The logarithm of its present value, which itself may underflow. */
  readonly logValue: number;
  /** It grows as this power of the spot. */
  readonly power: number;
}

/** Legs whose logarithms are closer than this differ only by rounding. */
const SAME_LEG = 1e-14;

/** `variance` is that of the logarithm of the legs' ratio. */
export function exchangeValue(received: Leg, given: Leg, variance: number): ExactValue {
  const [gain, cost] = [Math.exp(received.logValue), Math.exp(given.logValue)];
  const [lead, deviation] = [received.logValue - given.logValue, Math.sqrt(variance)];
  const middle = lead === 0 ? 0 : lead / deviation;
  const [long, short] = [gain * normalCdf(middle + deviation / 2), cost * normalCdf(middle - deviation / 2)];
  const [a, b] = [received.power, given.power];
  // With no variance the value is the payoff, which has no slopes at its kink.
  const kink = a !== b && Math.abs(lead) < SAME_LEG ? NaN : 0;
  const bend =
    variance > 0 ? ((a - b) ** 2 * gain * normalDensity(middle + deviation / 2)) / deviation : kink;
  return {
    price: long - short,
    cashDelta: Number.isNaN(bend) ? NaN : a * long - b * short,
    cashGamma: a * (a - 1) * long - b * (b - 1) * short + bend,
    size: gain + cost,
  };
}
