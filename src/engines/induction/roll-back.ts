/**
 * One pass from maturity to today. A step back is a cosine transform in the price, the step's matrix and factor at each
 * frequency, and the inverse transform.
 */
import { cachedByValue } from "../../common/cache.js";
import type { ContractEvent, Exercise } from "../../instruments/plan.js";
import { Complex } from "../../math/complex/complex.js";
import { run, workspace } from "../../math/kernels/kernels.js";
import type { OneState } from "../../models/transform.js";
import { type Accounts, applyEvent, type PriceGrid } from "./events.js";
import type { Series, Span } from "./series.js";
import { additionsOver, areSameAmounts, type Exponents, writeFactors } from "./step-factors.js";
import { durationsOf, rounded, stepLengths } from "./step-lengths.js";
import type { Transitions } from "./transitions.js";

/** Today's series is tapered by exp(−strength·(k/size)^order), or a distant jump in the value would ring at the spot. */
const [TAPER_STRENGTH, TAPER_ORDER] = [16, 12];
/** A pass holds the matrices of its latest few lengths, such as a weekday's and a weekend's, within this many numbers. */
const HELD = { lengths: 3, numbers: 3e6 };

/** The first 3·size powers of exp(iπ/(2·size)). */
const turnsFor = cachedByValue(8, (size: number) =>
  new Float64Array(6 * size).map((_, n) => (n % 2 ? Math.sin : Math.cos)(((n >> 1) * Math.PI) / (2 * size))),
);

function priceGrid({ lowest, width, size }: Span, tilt: number): PriceGrid {
  const spacing = width / size;
  const first = lowest + spacing / 2;
  const power = (p: number): Float64Array =>
    new Float64Array(size).map((_, j) => Math.exp(p * (first + j * spacing)));
  return { first, spacing, cash: power(-tilt), shares: power(1 - tilt) };
}

/** For each node, 1 less the share of the grid's shortest wave that survives the step. */
function smoothingOf(matrices: Float64Array, factors: Float64Array, count: number): Float64Array {
  const [row, kept] = [2 * (count + 1), Math.hypot(...factors.subarray(-2))];
  return new Float64Array(count).map((_, i) => {
    let [re, im] = [0, 0];
    for (let at = matrices.length - count * row + 2 * i; at < matrices.length; at += row) {
      re += matrices[at];
      im += matrices[at + 1];
    }
    return Math.max(1 - kept * Math.hypot(re, im), 0);
  });
}

/** The terms of the last step, which starts from the state that has these weights on the matrices' columns. */
function termsToday(
  weights: readonly number[],
  matrices: Float64Array,
  factors: Float64Array,
  coefficients: Float64Array,
  { size, lowest, width }: Span,
): Float64Array {
  const [count, series] = [weights.length - 1, coefficients.length / size];
  const columns = [...weights.keys()].filter((i) => weights[i] !== 0);
  const terms = new Float64Array(2 * size);
  for (let k = 0; k < size; k++) {
    let re = 0;
    let im = 0;
    for (const i of columns) {
      for (let j = 0; j < count; j++) {
        const at = 2 * ((k * count + j) * (count + 1) + i);
        re += weights[i] * matrices[at] * coefficients[k * series + j];
        im += weights[i] * matrices[at + 1] * coefficients[k * series + j];
      }
    }
    const taper = -TAPER_STRENGTH * (k / size) ** TAPER_ORDER;
    const step = new Complex(re, im).times(new Complex(factors[2 * k], factors[2 * k + 1]));
    const term = new Complex(taper, (-k * Math.PI * lowest) / width).exp().times(step);
    terms[2 * k] = term.re;
    terms[2 * k + 1] = term.im;
  }
  return terms;
}

/** Gives the array that holds a key's numbers. One that is not held is written over the one used longest ago. */
function heldIn(
  arrays: Float64Array[],
  write: (key: number, out: Float64Array) => void,
): (key: number) => Float64Array {
  const held = arrays.map((array) => ({ key: NaN, array }));
  return (key) => {
    const [found] = held.splice(
      held.findIndex((each) => each.key === key),
      1,
    );
    if (found.key !== key) write(key, found.array);
    held.unshift({ key, array: found.array });
    return found.array;
  };
}

function addAccount({ values, width, nodes }: Accounts, from: number, to: number, times: number): void {
  for (let point = 0; point < values.length; point += width)
    for (let at = point; at < point + nodes; at++)
      values[at + to * nodes] += times * values[at + from * nodes];
}

/**
 * A put that is held in shares, or a call in cash, is held less the forward contract that its last exercise is. The
 * premium is the same. This starts the first account short of that contract, and takes it off each exercise.
 */
function lessLastExercise(
  events: readonly Exercise[],
  grid: PriceGrid,
  { values, width, nodes }: Accounts,
): Exercise[] {
  const { cash, shares = 0 } = events[events.length - 1].exercise;
  grid.cash.forEach((unit, j) =>
    values.fill(-cash * unit - shares * grid.shares[j], j * width, j * width + nodes),
  );
  return events.map(({ time, exercise }) => ({
    time,
    exercise: { cash: exercise.cash - cash, shares: (exercise.shares ?? 0) - shares },
  }));
}

/** Early exercise has two: the option's and the European's. */
export function accountsOf(events: readonly ContractEvent[]): number {
  const last = events[events.length - 1];
  return "levels" in last ? last.regions[0].length : 2;
}

/** A model's steps on one grid. Values are held divided by exp(tilt·x). */
export interface Steps {
  readonly process: OneState;
  readonly transitions: Transitions;
  readonly exponents: Exponents;
  readonly tilt: number;
}

/**
 * The value today of the first account. With early exercise it is the premium: the last event alone is taken through the
 * same steps, and with it go most of their errors. `ahead` are the lengths of step that later passes will want.
 */
export function rollBack(
  { process, transitions, exponents, tilt }: Steps,
  span: Span,
  events: readonly ContractEvent[],
  ahead: readonly number[],
): Series {
  const [{ size }, count, grid] = [span, transitions.nodes.values.length, priceGrid(span, tilt)];
  const last = events[events.length - 1];
  const isPremium = !("levels" in last);
  // The kernels take four series at a time.
  const width = 4 * Math.ceil((count * accountsOf(events)) / 4);
  const durations = durationsOf(process, events);
  const { lengths } = stepLengths(durations);
  const panels = transitions.panelsFor(lengths, ahead, span.width, size);
  const ends = events.map(({ time }) => time);
  const { laws, amounts } = additionsOver(process, exponents.ownLaw, ends, durations);

  const each = size * transitions.stride;
  const slotCount = Math.max(Math.min(HELD.lengths, lengths.length, Math.floor(HELD.numbers / each)), 1);
  const [values, coefficients, mixed, turns, factors, amount, table, scratch, ...slots] = workspace(
    ...[2 * width, width, 2 * width, 6, 2].map((perPrice) => perPrice * size),
    laws.length,
    2 * laws.length * size,
    transitions.scratchFor(panels),
    ...new Array<number>(slotCount).fill(each),
  );
  values.fill(0);
  mixed.fill(0);
  turns.set(turnsFor(size));
  laws.forEach((law, j) => table.set(exponents.of(law, size), 2 * j * size));
  const accounts = { values: values.subarray(0, size * width), width, nodes: count };
  const matricesOver = heldIn(slots, (length, out) =>
    transitions.write(panels, length, !lengths.includes(length), out, scratch),
  );

  const held =
    isPremium && last.exercise.shares! > 0 !== tilt > 0
      ? lessLastExercise(events as Exercise[], grid, accounts)
      : events;
  for (let n = events.length - 1; ; n--) {
    // With no state, every step has the same matrix.
    const matrices = matricesOver(panels.length > 0 ? rounded(durations[n]) : 0);
    if (!areSameAmounts(amounts[n], amounts[n + 1])) {
      amount.set(amounts[n]);
      writeFactors(amount, table, factors);
    }
    applyEvent(held[n], grid, accounts, smoothingOf(matrices, factors, count));
    if (isPremium && events[n] === last) addAccount(accounts, 0, 1, 1);
    if (isPremium && n === 0) addAccount(accounts, 1, 0, -1);
    run("analyse", values, coefficients, size, width, turns);
    if (n === 0) {
      const weights = transitions.weightsFrom(process.state);
      return { terms: termsToday(weights, matrices, factors, coefficients, span), tilt, span };
    }
    run("mix", coefficients, matrices, mixed, size, width, count);
    run("synthesise", mixed, factors, values, size, width, turns);
  }
}
