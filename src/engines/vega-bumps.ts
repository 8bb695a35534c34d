/**
 * Vega by revaluation, for engines that have no transform to differentiate. It means what the transform's does: the
 * change in price as today's activity rates grow together, per unit of the at-the-money vol that this adds.
 */
import { createModel, faultIn, type Model } from "../models/model.js";
import { spedUp } from "../models/schedule/retiming.js";
import { stateGrown } from "./fourier/greeks/stencils.js";
import { LEAST_VOL_RESPONSE } from "./fourier/greeks/vol-response.js";
import { atTheMoneyVols } from "./fourier/implied-vols.js";

/** Vega is (price under `up` − price under `down`)/volChange. */
export interface VegaBumps {
  readonly down: Model;
  readonly up: Model;
  /** NaN where the at-the-money vol cannot be had, or barely responds. */
  readonly volChange: number;
}

/** A share of the variance. It is long enough to stand above an engine's noise, and leaves a bias near 1e-5 of vega. */
export const VARIANCE_STEP = 0.02;

/**
 * The model with its variance grown by this share. One with no state, such as a Lévy process, gains variance by
 * running faster. A state that cannot move so far, as at its lower bound, stays where it is.
 */
export function withVarianceGrown(model: Model, growth: number): Model {
  const values = stateGrown(model, growth, Math.sqrt(1 + growth) - 1);
  if (!values) return spedUp(model, 1 + growth);
  return faultIn(model.type, values) ? model : createModel(model.type, values);
}

/** NaN where it cannot be had. */
export const atTheMoneyVol = (model: Model, maturity: number): number =>
  Number(atTheMoneyVols(model, [maturity])[0]);

/** The bumped models may be -TERM models where the model itself is not. */
export function vegaBumps(model: Model, maturity: number, step: number = VARIANCE_STEP): VegaBumps {
  const [down, up] = [-step, step].map((growth) => withVarianceGrown(model, growth));
  const [low, high] = [down, up].map((bumped) => atTheMoneyVol(bumped, maturity));
  const responds = Math.abs(high - low) > LEAST_VOL_RESPONSE * 2 * step * high;
  return { down, up, volChange: responds ? high - low : NaN };
}
