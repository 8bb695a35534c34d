/** Values that need no model: a contract at its expiry, and one whose payoff is linear. Each is its payoff at the forward. */
import { type Figure, noAnswer } from "../../common/errors.js";
import { ratesOfTheta } from "../../curves/curves.js";
import { pathTimesOf, productOf } from "../../instruments/instrument.js";
import type { BulkEngine, Case } from "../engine.js";
import { METHODS, type Output } from "../measures.js";

/** A payoff's slope is taken over about this share of the spot, within which it is a straight line. */
const SPOT_STEP = 1e-7;
/** Slopes on the two sides that differ by more than this share mark a kink or a jump, which has no delta. */
const KINK = 1e-4;

function valueAt({ instrument, curves }: Case, spot: number): number {
  const times = pathTimesOf(instrument, curves);
  const along = (at: (time: number) => number): Float64Array => Float64Array.from(times, at);
  const forwards = along((time) => (time === 0 ? spot : (curves.forward(time) * spot) / curves.spot));
  const discounts = along((time) => curves.discount(time));
  const context = {
    times,
    curves,
    forwards,
    discounts,
    deviation: 0,
    isHeavyTailed: () => false,
    isMartingale: true,
  };
  const path = {
    prices: forwards,
    logReturns: along(() => 0),
    growths: along(() => 1),
    activities: along(() => 0),
  };
  return productOf(instrument).payoff(instrument, context).value(path, 1);
}

function figureOf(item: Case, output: Output): Figure {
  if (output === "method") return METHODS.indexOf("closed form");
  const [{ maturity }, { spot }] = [item.instrument, item.curves];
  const price = valueAt(item, spot);
  if (!Number.isFinite(price))
    return noAnswer("strike: the payoff is too large to hold. Check the spot and the terms.");
  if (output === "price") return price;
  const isInTime = maturity > 0 && (output === "theta" || output === "rho");
  if (!isInTime && output !== "delta" && output !== "gamma") return 0;

  // A step that is a power of 2 adds no rounding, so the underlying's delta is exactly 1.
  const step = 2 ** Math.floor(Math.log2(SPOT_STEP * spot));
  const [left, right] = [-step, step].map((move) => (valueAt(item, spot + move) - price) / move);
  if (!(Math.abs(right - left) <= KINK * Math.abs(right + left)))
    return noAnswer(
      `which: ${output} is infinite here, as the payoff has a kink or a jump at the spot. Move the strike a little.`,
    );
  const delta = (left + right) / 2 + 0;
  const { rate, carry } = ratesOfTheta(item.curves);
  const discounted = productOf(item.instrument).isUndiscounted ? 0 : price;
  return {
    delta,
    gamma: 0,
    theta: rate * discounted - carry * spot * delta,
    rho: maturity * (spot * delta - discounted),
  }[output];
}

export const PAYOFF: BulkEngine = {
  supports: (_, { instrument }) => instrument.maturity === 0 || productOf(instrument).isLinear === true,
  cost: () => 0,
  columns: (_, cases, outputs) => outputs.map((output) => cases.map((item) => figureOf(item, output))),
};
