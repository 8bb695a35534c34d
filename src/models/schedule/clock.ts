/**
 * A deterministic clock for the term structure:
 *
 *     K(z, t) = K_base(z, τ(t)),    τ(t) = ∫₀ᵗ pace(s) ds
 *
 * The pace is constant from one knot to the next, and the last goes on for ever. A martingale on an increasing,
 * deterministic clock is still a martingale, so the clock adds no arbitrage. Forwards and discounts stay on
 * calendar time.
 */
import { DAYS_PER_YEAR } from "../../common/calendar.js";
import type { Driver } from "../driver.js";
import type { Horizon, Transform } from "../transform.js";

/** `paces[i]` holds from the knot before until calendar day `knots[i]`. With no knots, the clock is the calendar. */
export interface TermClock {
  readonly knots: readonly number[];
  readonly paces: readonly number[];
}

/** The times, in years, at which one pace gives way to the next. */
export function paceChanges({ knots }: TermClock): number[] {
  return knots.slice(0, -1).map((day) => day / DAYS_PER_YEAR);
}

/** How many of the `tenor` years after `start` pass at the pace of this index. */
export function yearsAtPace(
  knots: readonly number[],
  index: number,
  tenor: number,
  start: number = 0,
): number {
  const from = index === 0 ? 0 : knots[index - 1] / DAYS_PER_YEAR - start;
  const to = index === knots.length - 1 ? Infinity : knots[index] / DAYS_PER_YEAR - start;
  return Math.max(Math.min(to, tenor) - Math.max(from, 0), 0);
}

/** τ(start + tenor) − τ(start), in years. */
export function clockTime({ knots, paces }: TermClock, tenor: number, start: number = 0): number {
  if (knots.length === 0) return tenor;
  return paces.reduce((sum, pace, index) => sum + pace * yearsAtPace(knots, index, tenor, start), 0);
}

function driverOnClock({ exponent, meanTime, clock: own, shift }: Driver, clock: TermClock): Driver {
  return {
    exponent,
    meanTime: (maturity) => meanTime(clockTime(clock, maturity)),
    clock: own && onTermClock(own, clock),
    shift: shift && ((maturity): number => shift(clockTime(clock, maturity))),
  };
}

export function onTermClock(base: Transform, clock: TermClock): Transform {
  const { envelope, sketch, drivers, shockCumulant, oneState } = base;
  const ownTime = oneState?.clock ?? ((time: number): number => time);
  // The pricers ask about one horizon at many values of z.
  let latest: { calendar: Horizon; onClock: Horizon } | undefined;
  return {
    addCumulants(z, horizon, out): void {
      if (latest?.calendar !== horizon) {
        const times = horizon.times.map((tenor) => clockTime(clock, tenor, horizon.start));
        latest = {
          calendar: horizon,
          onClock: { ...horizon, times, start: clockTime(clock, horizon.start) },
        };
      }
      base.addCumulants(z, latest.onClock, out);
    },
    oneState: oneState && { ...oneState, clock: (time) => ownTime(clockTime(clock, time)) },
    mayRegrow: base.mayRegrow,
    isCostly: base.isCostly,
    envelope: envelope && onTermClock(envelope, clock),
    sketch: sketch && onTermClock(sketch, clock),
    drivers: drivers && ((): Driver[] => drivers.call(base).map((driver) => driverOnClock(driver, clock))),
    shockCumulant:
      shockCumulant &&
      ((normal, jump, maturity): number => shockCumulant(normal, jump, clockTime(clock, maturity))),
  };
}
