/**
 * The geometric average as a control for an Asian. Its logarithm is Σ weights·X, which is the sum of each period's
 * return times the weight that is still to come. In a model with at most one affine state, its cumulant function
 * follows from the Riccati equations, solved back through the periods with z times that weight.
 */
import { attempt } from "../../common/errors.js";
import type { Controls } from "../../instruments/payoff.js";
import { ComplexArray, real, ZERO } from "../../math/complex/complex.js";
import { solveAffine } from "../../models/affine.js";
import { transformOf } from "../../models/model.js";
import { cumulantAt, horizonOf, type Transform } from "../../models/transform.js";
import { undiscountedValues } from "../fourier/prices.js";
import type { ModelContext } from "./paths.js";

/** Past this many periods the inversion costs more than the paths that it saves. A costly solver gets fewer. */
const MOST_PERIODS = { cheap: 1024, costly: 64 };

/** The transform of Σ weights·X − shift, at one maturity. */
function weightedSum(
  { oneState, envelope, isCostly }: Transform,
  times: readonly number[],
  weights: readonly number[],
  shift: number,
): Transform | undefined {
  if (!oneState || times.length > MOST_PERIODS[isCostly ? "costly" : "cheap"]) return undefined;
  const { state, clock = (time): number => time, layer } = oneState;
  const periods = times.slice(1).map((time, i) => horizonOf([clock(time) - clock(times[i])]));
  const additions = times.slice(1).map((time, i) => layer?.(time - times[i], times[i]) ?? []);
  const step = { A: new ComplexArray(1), B: new ComplexArray(1) };
  const bound = envelope && weightedSum(envelope, times, weights, shift);
  if (envelope && !bound) return undefined;
  return {
    isCostly: true,
    envelope: bound,
    addCumulants(z, _, out): void {
      let [toCome, B] = [0, ZERO];
      for (let i = periods.length - 1; i >= 0; i--) {
        toCome += weights[i + 1];
        if (toCome === 0) continue;
        solveAffine(oneState.equationAt(z.times(toCome)), B, periods[i], state ?? 0, step);
        out.add(0, step.A.at(0));
        B = step.B.at(0);
        for (const { law, amount } of additions[i]) out.add(0, law.at(z.times(toCome)).times(amount));
      }
      out.add(0, B.times(state ?? 0).minus(z.times(shift)));
    },
  };
}

/** The average level·exp(Σ weights·X), and a put on it. */
export function geometricAsian(
  context: ModelContext,
  weights: readonly number[],
  level: number,
  strike: number,
): Controls[] {
  const { times } = context;
  const maturity = times[times.length - 1];
  const transform = attempt(() => transformOf(context.model));
  if (transform instanceof Error || !(strike > 0)) return [];
  const sum = weightedSum(transform, times, weights, 0);
  const logMean = sum ? cumulantAt(sum, real(1), maturity).re : NaN;
  if (Number.isNaN(logMean)) return [];
  // The pricer expects the mean of the exponential to be 1.
  const centred = weightedSum(transform, times, weights, logMean)!;
  const forward = level * Math.exp(logMean);
  const [put] = undiscountedValues(centred, [{ type: "put", strike, maturity, forward, discount: 1 }]);
  return [
    {
      means: [context.isHeavyTailed() ? NaN : forward, typeof put === "number" ? put : NaN],
      isBounded: true,
      write({ logReturns }, out, at): void {
        let exponent = 0;
        for (let i = 1; i < weights.length; i++) exponent += weights[i] * logReturns[i];
        out[at] = level * Math.exp(exponent);
        out[at + 1] = Math.max(strike - out[at], 0);
      },
    },
  ];
}
