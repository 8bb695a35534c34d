/** What the model says of each day's return, given the state before it. */
import { NODES, WEIGHTS } from "../../math/quadrature/legendre.js";
import type { Values } from "../../models/parameter.js";
import type { Transform } from "../../models/transform.js";
import { probabilities } from "../../analytics/distribution.js";
import { logDensities } from "../../analytics/log-density.js";
import { DAY } from "../estimator.js";
import { DayTable, LOG_DENSITY, LOG_ODDS } from "./day-table.js";
import { DayTransform } from "./day-transform.js";

/** The activity and the slow factor before each day of a sample, and finally after its last day. */
export interface States {
  readonly y: Float64Array;
  readonly m: Float64Array;
}

/** Low enough that Re K is −variance·u²/2 to about six digits. */
const LOW_FREQUENCY = 1e-3;

/** A chance below this is lost in the error of a plain inversion. */
const FAR_TAIL = 1e-7;
/** How many times the density falls by e over the part of a tail that is integrated. */
const TAIL_FALLS = 16;

/** The chance of a crash, as the integral of a density that falls about exponentially beyond it. */
function lowerTail(transform: Transform, x: number): number {
  const step = Math.abs(x) / 20;
  const [here, further] = logDensities(transform, DAY, Float64Array.of(x, x - step));
  const half = (TAIL_FALLS * step) / (here - further) / 2;
  if (!(half > 0)) return NaN;
  const logs = logDensities(
    transform,
    DAY,
    NODES.map((t) => x - half * (1 + t)),
  );
  return half * logs.reduce((sum, log, k) => sum + WEIGHTS[k] * Math.exp(log), 0);
}

export class DayLaw {
  private readonly day: DayTransform;

  /** `values` have been completed by `withImpliedValues`. */
  constructor(
    values: Values,
    private readonly states: States,
  ) {
    this.day = new DayTransform(values);
  }

  /** Days beyond the table are inverted one by one; if there are more than `mostBeyond`, they are left NaN. */
  logDensities(returns: Float64Array, mostBeyond: number = Infinity): Float64Array {
    const { y, m } = this.states;
    const [table, logUnit] = [new DayTable(this.day, LOG_DENSITY), Math.log(this.day.unit)];
    const beyond: number[] = [];
    const logs = returns.map((x, t) => {
      const log = table.at(x, y[t], m[t]) - logUnit;
      if (Number.isNaN(log)) beyond.push(t);
      return log;
    });
    if (beyond.length > mostBeyond) return logs;
    for (const t of beyond)
      [logs[t]] = logDensities(this.day.transformAt(y[t], m[t]), DAY, returns.slice(t, t + 1));
    return logs;
  }

  probabilities(returns: Float64Array): Float64Array {
    const { y, m } = this.states;
    const table = new DayTable(this.day, LOG_ODDS);
    return returns.map((x, t) => {
      const logOdds = table.at(x, y[t], m[t]);
      if (!Number.isNaN(logOdds)) return 1 / (1 + Math.exp(-logOdds));
      const transform = this.day.transformAt(y[t], m[t]);
      const [chance] = probabilities(transform, [[x, DAY]]);
      if (typeof chance !== "number") return NaN;
      return chance < FAR_TAIL ? lowerTail(transform, x) : chance;
    });
  }

  /** Each day's annualised volatility, from the curvature of its cumulant function at 0. */
  volatilities(): Float64Array {
    const { day, states } = this;
    const loadings = day.loadingsAt(Float64Array.of(LOW_FREQUENCY));
    return states.y.subarray(0, -1).map((y, t) => {
      const [fall] = day.cumulants(loadings, y, states.m[t]).re;
      return (day.unit / LOW_FREQUENCY) * Math.sqrt((-2 * fall) / DAY);
    });
  }
}
