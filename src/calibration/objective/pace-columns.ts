/**
 * A quote depends on a -TERM model's paces only through the clock's time τ at its own expiry. So one derivative, in
 * ln τ, gives the Jacobian's column for every pace.
 */
import type { Quote } from "../../market/quotes/chain.js";
import { scheduleOf } from "../../models/schedule/scheduled-model.js";
import { byMaturity } from "../search/sample.js";
import type { ParameterSpace } from "../space/parameter-space.js";

/** The indices of the axes that move a pace. */
export function paceAxesOf({ axes, type }: ParameterSpace): number[] {
  return [...axes.keys()].filter((axis) => type.scheduled?.paces.includes(axes[axis].name));
}

/** Each free pace's axis, with the residuals' derivatives along it. `inLogTime` are their derivatives in ln τ. */
export function paceColumns(
  space: ParameterSpace,
  x: readonly number[],
  quotes: readonly Quote[],
  inLogTime: readonly number[],
): [axis: number, derivatives: Float64Array][] {
  const schedule = scheduleOf({ type: space.type, values: space.valuesAt(x, 0) });
  const expiries = byMaturity(quotes).map((run) => ({
    maturity: run[0].maturity,
    time: schedule.baseTime(run[0].maturity),
    count: run.length,
  }));
  return paceAxesOf(space).map((axis) => {
    const { name, search } = space.axes[axis];
    const period = space.type.scheduled!.paces.indexOf(name);
    // The pace is unit·sinh(x).
    const paceSlope = search.unit * Math.cosh(x[axis]);
    const derivatives = new Float64Array(quotes.length);
    let row = 0;
    for (const { maturity, time, count } of expiries) {
      const logTimeSlope = (paceSlope * schedule.yearsIn(period, maturity)) / time;
      for (const end = row + count; row < end; row++) derivatives[row] = inLogTime[row] * logTimeSlope;
    }
    return [axis, derivatives];
  });
}
