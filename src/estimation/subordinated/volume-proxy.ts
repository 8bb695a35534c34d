/** Proxies for activity: the GARCH variance of daily changes in log volume, over its mean (Fallahgoul, Hugonnier and Mancini 2021, section 1). */
import { TRADING_DAYS } from "../../common/calendar.js";
import { maximise } from "../../math/optimise/maximise.js";
import type { Values } from "../../models/parameter.js";
import type { Sample } from "../estimator.js";
import type { States } from "./day-law.js";

/** A change of over five standard deviations counts as five: it is likelier a wrong volume or a half day than news. */
const LARGEST_SQUARE = 25;
/** The component GARCH can go below 0, so a proxy is held at or above this share of its mean. */
const LEAST_ACTIVITY = 0.05;
/** A proxy is not fitted to fewer changes in volume than this, about three months of them. */
export const FEWEST_CHANGES = 60;
/** The cap and the mean depend on each other, and this many rounds of updating both lets them settle. */
const CAPPING_ROUNDS = 20;

/** The squared daily changes in log volume, from the history's first day on. They are NaN where a volume is missing. */
function squaredChanges({ history: { volumes }, end }: Sample): Float64Array {
  return Float64Array.from({ length: end }, (_, t) =>
    volumes ? Math.log(volumes[t] / volumes[t - 1]) ** 2 : NaN,
  );
}

/** Whether the volume moves on at least half of the sample's days, and on `fewest` of them. */
export function hasVolume(sample: Sample, fewest: number): boolean {
  const moves = squaredChanges(sample)
    .subarray(sample.first)
    .filter((square) => square > 0);
  return moves.length >= Math.max((sample.end - sample.first - 1) / 2, fewest);
}

/** The component GARCH in Engle and Lee's form. Without the slow component, m stays at 1 and it is GARCH(1,1). */
function componentsOf(proxy: Values, squares: Float64Array): States {
  const { volumeVariance, volumeShock, volumeMemory, volumeShockM = 0, volumeMemoryM = 0 } = proxy;
  const [y, m] = [0, 1].map(() => new Float64Array(squares.length + 1).fill(1));
  for (let t = 0; t < squares.length; t++) {
    const surprise = Number.isNaN(squares[t])
      ? 0
      : Math.min(squares[t] / volumeVariance, LARGEST_SQUARE) - y[t];
    m[t + 1] = Math.max(1 + volumeMemoryM * (m[t] - 1) + volumeShockM * surprise, LEAST_ACTIVITY);
    y[t + 1] = Math.max(m[t + 1] + volumeMemory * (y[t] - m[t]) + volumeShock * surprise, LEAST_ACTIVITY);
  }
  return { y, m };
}

export function proxyStates(proxy: Values, sample: Sample): States {
  const { y, m } = componentsOf(proxy, squaredChanges(sample));
  return { y: y.subarray(sample.first), m: m.subarray(sample.first) };
}

/** The mean of the squares, each capped in proportion to that mean. */
function cappedMean(squares: Float64Array): number {
  let mean = Infinity;
  for (let round = 0; round < CAPPING_ROUNDS; round++) {
    const cap = LARGEST_SQUARE * mean;
    mean = squares.reduce((sum, square) => sum + Math.min(square, cap), 0) / squares.length;
  }
  return mean;
}

/** Fits the proxy by normal quasi-likelihood on the sample's days, with the variance targeted so that the proxies average about 1. */
export function fitProxy(sample: Sample, hasSlowFactor: boolean): Values {
  const squares = squaredChanges(sample).subarray(sample.first);
  const volumeVariance = cappedMean(squares.filter(Number.isFinite));
  // The fast shock is a share of its memory, which keeps GARCH(1,1)'s weight on yesterday's variance positive.
  const proxyAt = ([share, volumeMemory, volumeShockM, volumeMemoryM]: readonly number[]): Values => ({
    volumeVariance,
    volumeShock: share * volumeMemory,
    volumeMemory,
    ...(hasSlowFactor && { volumeShockM, volumeMemoryM }),
  });
  const logliks = (x: readonly number[]): Float64Array => {
    const { y } = componentsOf(proxyAt(x), squares);
    return squares.map((square, t) =>
      Number.isNaN(square)
        ? 0
        : -(Math.log(y[t]) + Math.min(square / volumeVariance, LARGEST_SQUARE) / y[t]) / 2,
    );
  };
  const [lower, upper, starts] = hasSlowFactor
    ? [[0, 0, 0, 0.95], [1, 0.95, 0.2, 0.9999], [[0.2, 0.5, 0.01, 0.99]]]
    : [
        [0, 0],
        [1, 0.9999],
        [
          [0.2, 0.6],
          [0.03, 0.98],
        ],
      ];
  const [best] = starts
    .flatMap((start) => maximise({ lower, upper, logliks }, start, { gain: 1e-3, mostSteps: 100 }) ?? [])
    .sort((a, b) => b.value - a.value);
  return proxyAt(best.x);
}

/** The square-root process with the slow proxy's own persistence and daily moves. */
export function slowDynamics({ volumeMemoryM }: Values, { m }: States): Values {
  const squaredMoves = m
    .subarray(1)
    .reduce((sum, next, t) => sum + (next - 1 - volumeMemoryM * (m[t] - 1)) ** 2 / m[t], 0);
  return {
    kappaM: -TRADING_DAYS * Math.log(volumeMemoryM),
    xiM: Math.sqrt((TRADING_DAYS * squaredMoves) / (m.length - 1)),
  };
}
