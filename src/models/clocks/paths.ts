/** What the clocks' samplers share: the walk from one time of a grid to the next, and the square-root factors. */
import { real } from "../../math/complex/complex.js";
import { drawExponential, drawGamma, drawPoisson } from "../../math/random/draws.js";
import type { Random } from "../../math/random/random.js";
import { type SquareRootDynamics, SquareRootStep } from "../../math/random/square-root.js";
import { branch, Stream } from "../../math/random/stream.js";
import { sumOver } from "../../math/statistics.js";
import type { ClockSampler, PathGrid } from "../paths.js";

/** Where a clock stands on the path that is being drawn. */
export interface ClockState {
  businessTime: number;
  activity: number;
  /** A second factor, for a clock that has one. */
  factor: number;
}

export interface ClockScheme {
  /** How often the scheme must step for its bias to be negligible. It is 0 if a step of any length is exact. */
  readonly stepsPerYear: number;
  /** Sets today's activity and factor. */
  start(state: ClockState, random: Random): void;
  /** The function that moves a state on by this many years. */
  stepOver(dt: number): (state: ClockState, random: Random) => void;
}

/** However wild the activity, a scheme asks for no more than about four steps a trading day, which bounds the work. */
const MOST_STEPS_PER_YEAR = 1000;

/** A power of 2, so that a slightly bumped model almost always takes the same steps and so shares its paths. */
function stepsIn(years: number, perYear: number): number {
  return years > 0 ? 2 ** Math.max(Math.ceil(Math.log2(years * perYear)), 0) : 0;
}

export function clockPaths(scheme: ClockScheme, { times, refinement }: PathGrid): ClockSampler {
  const perYear = Math.min(scheme.stepsPerYear, MOST_STEPS_PER_YEAR);
  const intervals = Array.from(times, (time, i) => {
    const length = time - (i > 0 ? times[i - 1] : 0);
    const count = Math.ceil(refinement * stepsIn(length, perYear));
    return { count, step: scheme.stepOver(length / Math.max(count, 1)) };
  });
  const [businessTimes, activities] = [new Float64Array(times.length), new Float64Array(times.length)];
  const state: ClockState = { businessTime: 0, activity: 0, factor: 0 };
  return {
    businessTimes,
    activities,
    steps: sumOver(intervals, ({ count }) => Math.max(count, 1)),
    draw(random): void {
      state.businessTime = 0;
      scheme.start(state, random);
      for (let i = 0; i < intervals.length; i++) {
        const { count, step } = intervals[i];
        for (let n = 0; n < count; n++) step(state, random);
        businessTimes[i] = state.businessTime;
        activities[i] = state.activity;
      }
    },
  };
}

/** Today's state, or a draw of it if it is seen with a gamma error of this shape: see `addLoading`. */
export function drawState(random: Random, state: number, errorShape?: number): number {
  return errorShape === undefined ? state : (state * drawGamma(random, errorShape)) / (errorShape - 1);
}

/** In one step a factor may revert by this share, and gain a variance of this share of its typical level's square. */
const MOST_CHANGE = 0.15;
const FEWEST_STEPS_PER_YEAR = 27;

/** The steps a year that a square-root factor needs. Its typical level is its mean in half a year. */
export function squareRootStepsPerYear({ speed, inflow, vol }: SquareRootDynamics, start: number): number {
  const typical = new SquareRootStep({ speed, inflow, vol }, 0.5).mean(start);
  const needed = Math.max(Math.abs(speed), typical > 0 ? (vol * vol) / typical : 0) / MOST_CHANGE;
  return Math.max(needed, FEWEST_STEPS_PER_YEAR);
}

/** Exponential jumps in the activity y, which arrive at the rate constant + proportional·y. */
export interface ActivityJumps {
  readonly mean: number;
  readonly constant: number;
  readonly proportional: number;
}

/** More jumps than this in a step are drawn as one, which bounds the work. A fit can have thousands a year. */
const MOST_SEPARATE_JUMPS = 4;
/** Under this much decay in a step, merged jumps come at its middle. */
const LEAST_DECAY = 1e-6;
/** An activity that excites itself without bound is held here, where every price has long been 0. */
const HIGHEST_ACTIVITY = 1e12;

/**
 * Adds a step's jumps to a state, given the `hazard`, their expected number. Square-root processes add up, so each
 * jump runs to the end of the step as a process of its own, with no inflow, and excites its own further jumps.
 */
function jumpAdder(
  { speed, vol }: SquareRootDynamics,
  { mean, proportional }: ActivityJumps,
): (state: ClockState, random: Random, dt: number, hazard: number) => void {
  const side = new Stream();
  const addJump = (state: ClockState, size: number, left: number): void => {
    const step = new SquareRootStep({ speed, inflow: 0, vol }, left);
    const end = step.next(side, size);
    const integral = step.integral(size, end);
    state.activity = Math.min(state.activity + end, HIGHEST_ACTIVITY);
    state.businessTime += integral;
    addJumps(state, drawPoisson(side, proportional * integral), left);
  };
  // Merged jumps come when they would decay by as much as jumps at random times do on average.
  const mergedSpan = (dt: number): number =>
    speed * dt > LEAST_DECAY ? -Math.log(real(dt).expm1Over(-speed).re / dt) / speed : dt / 2;
  const addJumps = (state: ClockState, count: number, dt: number): void => {
    if (count > MOST_SEPARATE_JUMPS) addJump(state, mean * drawGamma(side, count), mergedSpan(dt));
    else for (let n = 0; n < count; n++) addJump(state, mean * drawExponential(side), dt * side.uniform());
  };
  return (state, random, dt, hazard) => addJumps(state, drawPoisson(branch(random, side), hazard), dt);
}

/** dy = (inflow − speed·y)dt + vol·√y dW + dJ, from y0 or a draw of it. */
export function squareRootScheme(
  dynamics: SquareRootDynamics,
  y0: number,
  { jumps, errorShape }: { jumps?: ActivityJumps; errorShape?: number },
): ClockScheme {
  const { mean = 0, constant = 0, proportional = 0 } = jumps ?? {};
  const addJumps = jumps && mean > 0 ? jumpAdder(dynamics, jumps) : undefined;
  const hasExactSteps = dynamics.vol === 0 && mean * proportional === 0;
  // A jump's own law within a step is as rough as the diffusion's, and its offspring come as fast as it excites them.
  const rough = { ...dynamics, speed: Math.max(dynamics.speed, mean * proportional) };
  return {
    // Even exact steps must be short if jumps are so frequent that they would be merged.
    stepsPerYear: hasExactSteps && constant < 1 ? 0 : squareRootStepsPerYear(rough, y0),
    start(state, random): void {
      state.activity = drawState(random, y0, errorShape);
    },
    stepOver(dt) {
      const step = new SquareRootStep(dynamics, dt);
      return (state, random): void => {
        const before = state.activity;
        state.activity = step.next(random, before);
        const integral = step.integral(before, state.activity);
        state.businessTime += integral;
        addJumps?.(state, random, dt, constant * dt + proportional * integral);
      };
    },
  };
}
