/** Expected discount factors: over a model's business time, and at a GARCH model's short rate. */
import { badInput, noAnswer, show } from "../common/errors.js";
import { real } from "../math/complex/complex.js";
import { CALENDAR } from "../models/levy/time-change.js";
import { type Model, pricingTransformOf } from "../models/model.js";
import { baseModelOf, onSchedule, scheduleOf } from "../models/schedule/scheduled-model.js";
import { cumulantAt, driversOf, type Transform } from "../models/transform.js";

/** The model's one stochastic clock, or calendar time if it has none. Either runs on a -TERM model's clock. */
export function clockOf(model: Model): Transform {
  const { name, isDaily } = model.type;
  const clocks = driversOf(pricingTransformOf(baseModelOf(model))).flatMap(({ clock }) =>
    clock && clock !== CALENDAR ? [clock] : [],
  );
  if (isDaily) {
    throw badInput(
      `model: ${name} moves in daily steps and has no clock. Use a continuous-time model, such as Heston or NIG-CIR, or see TCL.BOND.`,
    );
  }
  if (clocks.length > 1) {
    throw badInput(
      `model: ${name} has ${clocks.length} clocks, so no one business time. Give each factor as a model of its own.`,
    );
  }
  return onSchedule(clocks[0] ?? CALENDAR, scheduleOf(model).clock);
}

/** E[exp(−s·τ)], for the business time τ that passes by the maturity. */
export function clockDiscount(clock: Transform, s: number, maturity: number): number {
  if (s === 0 || maturity === 0) return 1;
  const value = Math.exp(cumulantAt(clock, real(-s), maturity).re);
  if (Number.isFinite(value)) return value;
  throw noAnswer(
    s < 0
      ? `s: E[exp(${show(-s)} × business time)] is infinite at this maturity, or too large to hold. Use an s nearer to 0, or a shorter maturity.`
      : `s: the clock's equations cannot be solved to tolerance at ${show(s)}. Use an s nearer to 1, or a shorter maturity.`,
  );
}

/** A day's rate is rate/daysPerYear + normalLoading·√h·ε + jumpLoading·y (Ornthanalai 2008, section 4.5). */
export interface Bond {
  readonly maturity: number;
  readonly rate: number;
  readonly normalLoading: number;
  readonly jumpLoading: number;
}

/** Prices zero-coupon bonds under a GARCH model. */
export function bondPricer(model: Model): (bond: Bond) => number {
  const { shockCumulant } = pricingTransformOf(model);
  if (!shockCumulant) {
    throw badInput(
      `model: ${model.type.name} has no daily shocks for a rate to load on. Use a GARCH model, such as HN or MJ-LGARCH3, or see TCL.CLOCK.`,
    );
  }
  return ({ maturity, rate, normalLoading, jumpLoading }) => {
    if (maturity === 0) return 1;
    const price = Math.exp(shockCumulant(-normalLoading, -jumpLoading, maturity) - rate * maturity);
    if (Number.isFinite(price)) return price;
    throw noAnswer(
      "normalLoading, jumpLoading: at these loadings the rate can fall so far that the bond's value is infinite. Use loadings nearer to 0, or a shorter maturity.",
    );
  };
}
