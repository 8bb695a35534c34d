/** The lengths of step, in a model's own time, for which matrices are fitted. */
import type { ContractEvent } from "../../instruments/plan.js";
import type { OneState } from "../../models/transform.js";

/** Steps whose lengths agree to this many digits differ only by rounding. */
const DURATION_DIGITS = 9;
/**
 * Where a clock makes more lengths of step than this, each is a blend of the two nearest on a ladder. That is a step of
 * random length with the right mean, and a variance under 1% of its square, which moves no price by 1e-6 of the spot.
 */
const [MOST_EXACT_LENGTHS, RUNGS_TO_DOUBLE] = [12, 4];

export const rounded = (duration: number): number => Number(duration.toPrecision(DURATION_DIGITS));

/** The model's own time from the event before, or from today, to each event. */
export function durationsOf(
  { clock = (time): number => time }: OneState,
  events: readonly ContractEvent[],
): number[] {
  const readings = [0, ...events.map(({ time }) => clock(time))];
  return events.map((_, n) => readings[n + 1] - readings[n]);
}

export function rungsAbout(duration: number): [below: number, above: number] {
  const rung = Math.floor(RUNGS_TO_DOUBLE * Math.log2(duration));
  return [rounded(2 ** (rung / RUNGS_TO_DOUBLE)), rounded(2 ** ((rung + 1) / RUNGS_TO_DOUBLE))];
}

export interface StepLengths {
  /** Those whose matrices are fitted, ascending. */
  readonly lengths: readonly number[];
  /** About how often a step has another length than either of the two before it. */
  readonly changes: number;
}

export function stepLengths(durations: readonly number[]): StepLengths {
  const all = durations.map(rounded);
  const exact = new Set(all);
  const rungs = exact.size > MOST_EXACT_LENGTHS ? new Set([...exact].flatMap(rungsAbout)) : exact;
  const runs = all.filter((length, n) => length !== all[n - 1]);
  return {
    lengths: [...(rungs.size < exact.size ? rungs : exact)].sort((a, b) => a - b),
    changes: runs.filter((length, n) => length !== runs[n - 2]).length,
  };
}
