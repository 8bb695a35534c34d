/** Dates that stand for continuous time. Each doubling halves every step, so values on them can be extrapolated. */
import { type Curves, distinctTimes } from "../curves/curves.js";
import { endingAt } from "./plan.js";

/** A model's own time. */
export interface Clock {
  readingAt(time: number): number;
  timeAt(reading: number): number;
}

/**
 * The coarsest dates, as stretches that each end some years before the maturity, and are cut at some shares of their time
 * on the model's clock. In that form a mesh also serves after a small move, which must not change its shape.
 */
export type Mesh = readonly { readonly yearsLeft: number; readonly cuts: readonly number[] }[];

/** Shares of the whole time. A step is as long as the time before it, within these bounds. */
export interface StepSizes {
  readonly shortest: number;
  readonly longest: number;
}

/** A step is halved only if it is this many times too long. */
const SLACK = 1.45;

/** It has a date on every dividend, and on each of `marks`. */
export function meshFor(
  curves: Curves,
  clock: Clock,
  maturity: number,
  { shortest, longest }: StepSizes,
  marks: readonly number[] = [],
): Mesh {
  const breaks = [...marks, ...(curves.cashDividends ?? []).map(({ time }) => time)];
  const ends = endingAt(maturity, distinctTimes(breaks));
  const shares = [0, ...ends].map((end) => clock.readingAt(end) / clock.readingAt(maturity));
  return ends.map((end, n) => {
    const [start, length] = [shares[n], shares[n + 1] - shares[n]];
    const cut = (from: number, to: number): number[] =>
      (to - from) * length > SLACK * Math.min(Math.max(start + from * length, shortest), longest)
        ? [...cut(from, (from + to) / 2), ...cut((from + to) / 2, to)]
        : [to];
    return { yearsLeft: maturity - end, cuts: cut(0, 1) };
  });
}

export function datesOn(mesh: Mesh, clock: Clock, maturity: number, doublings: number): number[] {
  const parts = 2 ** doublings;
  return mesh.flatMap(({ yearsLeft, cuts }, n) => {
    const start = n === 0 ? 0 : clock.readingAt(maturity - mesh[n - 1].yearsLeft);
    const length = clock.readingAt(maturity - yearsLeft) - start;
    return cuts
      .flatMap((to, i) => {
        const from = cuts[i - 1] ?? 0;
        return Array.from({ length: parts }, (_, part) => from + ((to - from) * (part + 1)) / parts);
      })
      .map((share) => (share === 1 ? maturity - yearsLeft : clock.timeAt(start + share * length)));
  });
}
