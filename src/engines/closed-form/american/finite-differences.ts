/**
 * American options under Black–Scholes on any market: with cash dividends, rates and a vol that change with time, or
 * two exercise boundaries.
 *
 * With w the variance so far and y a Brownian motion in w, exercise is worth received − given·exp(y − w/2) today.
 * That holds for a call too, with the share as the unit of account. So the value solves the heat equation above
 * that floor, and a dividend moves only the floor.
 */
import type { Schedule } from "../../../models/schedule/schedule.js";
import {
  type AmericanTerms,
  type Exchange,
  exchangeAt,
  exchangeWithin,
  type Period,
  periodsOf,
} from "../../exercise-periods.js";
import { FIRST_STAGE, type Floor, HeatGrid } from "./heat-grid.js";

/** A Black–Scholes vol, on a clock that may run at several paces. */
export interface Diffusion {
  readonly vol: number;
  readonly schedule: Schedule;
}

export interface GridValue {
  readonly price: number;
  readonly error: number;
  readonly delta: number;
  readonly gamma: number;
}

/** The coarsest grid: the nodes on each side of the spot, and the steps in a period as long as the option's life. */
const [HALF_NODES, STEPS] = [50, 12];
const FEWEST_STEPS = 2;
/** The finest grid is this many times as fine in both directions, and takes about a second. */
const MOST_REFINEMENT = 64;
/** Refinement stops at this error, as a share of the spot. It leaves a margin under the 1e-6 that is promised. */
const TARGET_ERROR = 3e-7;

/** The value today as a function of exp(y), with its first two derivatives. */
type Reading = [value: number, slope: number, curvature: number];

function readingOf({ values, growths, half }: HeatGrid): Reading {
  const [down, up] = [1 - growths[half - 1], growths[half + 1] - 1];
  const [left, right] = [(values[half] - values[half - 1]) / down, (values[half + 1] - values[half]) / up];
  return [values[half], (left * up + right * down) / (up + down), (2 * (right - left)) / (up + down)];
}

function rollBack(
  periods: Period[],
  last: Exchange,
  { vol, schedule }: Diffusion,
  refinement: number,
): Reading {
  const varianceBy = (time: number): number => vol * vol * schedule.baseTime(time);
  const floorOf = ({ time, received, given }: Exchange): Floor => ({
    level: received,
    scale: given * Math.exp(-varianceBy(time) / 2),
  });
  const grid = new HeatGrid(Math.sqrt(varianceBy(last.time)), HALF_NODES * refinement);
  let later: Exchange | undefined;
  let mostReceived = last.received;
  for (const period of periods.toReversed()) {
    const { start, end } = period;
    // Just before a dividend a call gains by exercise, and just after it a put does.
    if (!later) grid.raiseTo(floorOf(end.received > last.received ? end : last));
    else if (end.received > later.received) grid.raiseTo(floorOf(end));
    mostReceived = Math.max(mostReceived, end.received);
    const isBand = Math.min(start.received, end.received) < mostReceived;

    // The boundary moves fastest at a period's end, and a low vol settles matters near its start, so both get short steps.
    const length = end.time - start.time;
    const steps = refinement * Math.max(FEWEST_STEPS, Math.ceil(STEPS * Math.sqrt(length / last.time)));
    const timeAt = (step: number): number =>
      start.time + length * Math.sin((Math.PI * step) / (2 * steps)) ** 2;
    for (let step = steps; step > 0; step--) {
      const [from, to] = [timeAt(step), timeAt(step - 1)];
      const midway = floorOf(exchangeWithin(period, from + FIRST_STAGE * (to - from)));
      grid.step(varianceBy(from) - varianceBy(to), midway, floorOf(exchangeWithin(period, to)), isBand);
    }
    later = start;
    mostReceived = Math.max(mostReceived, start.received);
  }
  return readingOf(grid);
}

/** Halves the steps until Richardson's extrapolation settles, and at least until the grid is `leastRefinement` fine. */
export function valueOnGrid(terms: AmericanTerms, diffusion: Diffusion, leastRefinement: number): GridValue {
  const { spot } = terms.curves;
  const periods = periodsOf(terms, diffusion.schedule.changes);
  const last = exchangeAt(terms, terms.maturity);
  let refinement = leastRefinement / 4;
  let coarse = rollBack(periods, last, diffusion, refinement);
  let [best, error] = [[Infinity], Infinity];
  while (error > TARGET_ERROR * spot && refinement < MOST_REFINEMENT) {
    const fine = rollBack(periods, last, diffusion, (refinement *= 2));
    const correction = fine.map((value, j) => (value - coarse[j]) / 3);
    // Two extrapolations can agree by chance, so a share of the correction itself counts as error too.
    error = Math.max(Math.abs(fine[0] + correction[0] - best[0]), Math.abs(correction[0]) / 10);
    [best, coarse] = [fine.map((value, j) => value + correction[j]), fine];
  }
  const [price, slope, curvature] = best;
  // A put's exp(y) moves with the spot. A call's value is the spot times a function of 1/spot.
  const delta = (terms.type === "put" ? slope : price - slope) / spot;
  return { price, error, delta, gamma: Math.max(curvature, 0) / spot ** 2 };
}
