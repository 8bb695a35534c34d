/**
 * A deterministic clock for the term structure:
 *
 *     K(z, t) = K_base(z, τ(t)),    τ(t) = ∫₀ᵗ pace(s) ds
 *
 * The pace is constant from one knot to the next, and the last goes on for ever. A martingale on an increasing,
 * deterministic clock is still a martingale, so the clock adds no arbitrage. Forwards and discounts stay on
 * calendar time.
 */
import { type Parameter, POSITIVE, within } from "../parameter.js";
import { type PathGrid, type PathSampler, sumOfPaths } from "../paths.js";
import type { Driver, Horizon, Transform } from "../transform.js";
import type { Schedule } from "./schedule.js";

/**
 * A day of earnings can hold a quarter's variance, and a holiday almost none. The unit is far below the range, so
 * that a fit moves the pace's logarithm.
 */
const PACE_SEARCH = within({ min: 0.01, max: 200, unit: 1e-4 });

/** The pace in any one period. Its `meaning` is completed by the period's days. */
export const PACE: Parameter = {
  meaning: "speed of the model's time",
  range: POSITIVE,
  value: 1,
  search: PACE_SEARCH,
};

function driverOnClock({ exponent, meanTime, clock: own, shift }: Driver, schedule: Schedule): Driver {
  return {
    exponent,
    meanTime: (maturity) => meanTime(schedule.baseTime(maturity)),
    clock: own && onTermClock(own, schedule),
    shift: shift && ((maturity): number => shift(schedule.baseTime(maturity))),
  };
}

export function onTermClock(base: Transform, schedule: Schedule): Transform {
  const { envelope, sketch, drivers, shockCumulant, oneState } = base;
  const ownTime = oneState?.clock ?? ((time: number): number => time);
  // The pricers ask about one horizon at many values of z.
  let latest: { calendar: Horizon; onClock: Horizon } | undefined;
  return {
    addCumulants(z, horizon, out): void {
      if (latest?.calendar !== horizon) {
        const times = horizon.times.map((tenor) => schedule.baseTime(tenor, horizon.start));
        latest = {
          calendar: horizon,
          onClock: { ...horizon, times, start: schedule.baseTime(horizon.start) },
        };
      }
      base.addCumulants(z, latest.onClock, out);
    },
    oneState: oneState && { ...oneState, clock: (time) => ownTime(schedule.baseTime(time)) },
    mayRegrow: base.mayRegrow,
    isCostly: base.isCostly,
    envelope: envelope && onTermClock(envelope, schedule),
    sketch: sketch && onTermClock(sketch, schedule),
    drivers: drivers && ((): Driver[] => drivers.call(base).map((driver) => driverOnClock(driver, schedule))),
    shockCumulant:
      shockCumulant &&
      ((normal, jump, maturity): number => shockCumulant(normal, jump, schedule.baseTime(maturity))),
  };
}

/** The base model's paths at the clock's times. A variance for a year of the calendar is the base's times the pace. */
export function termPaths(
  basePaths: (grid: PathGrid) => PathSampler,
  schedule: Schedule,
  grid: PathGrid,
): PathSampler {
  const base = basePaths({ ...grid, times: grid.times.map((time) => schedule.baseTime(time)) });
  return sumOfPaths(
    [base],
    grid,
    grid.times.map((time) => schedule.paceAt(time)),
  );
}
