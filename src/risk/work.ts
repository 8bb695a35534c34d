/** The bound on the work that a book may ask of one call. */
import { cachedByValue, onFirstUse } from "../common/cache.js";
import { badInput } from "../common/errors.js";
import { groupBy } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import { withRateShift, withSpot } from "../curves/moves.js";
import { isSensitivity, isShiftGreek, type Measure } from "../engines/measures.js";
import { sumOver } from "../math/statistics.js";
import type { Model } from "../models/model.js";
import type { Scenario } from "../valuation/moves.js";
import { costOf, MOST_COST, needsSolver, ROOM_LEFT } from "../valuation/routing.js";
import { movesSmile, plainOptionIn } from "../valuation/smile-moves.js";
import type { Holding } from "./position.js";

/** The usual Greeks take about this many valuations, as they reuse most of the first one's work. A shift's slope adds its own. */
const [GREEK_COST, SHIFT_GREEK_COST] = [3, 1];
/** A shift of the skew values a contract under two tilted models too. */
const SKEW_COST = 3;
/** In milliseconds: one maturity's integral, and the search for the speed that gives a vol shift there. */
const [MATURITY_COST, VOL_SHIFT_COST] = [0.08, 0.25];
const OWN_SPEED_COST = 2 * VOL_SHIFT_COST;

const soundOr = (shift: number = 0): number => (Number.isFinite(shift) && shift > -1 ? shift : 0);

/** Refuses, before any of it is done, work that would keep a sheet busy for over about a minute. The scenarios may be a part of more `cells`. It gives the cost. */
export function checkWork(
  model: Model,
  curves: Curves,
  holdings: readonly Holding[],
  scenarios: readonly Scenario[],
  measures: readonly Measure[],
  cells: number = scenarios.length,
): number {
  // A rate shift can make early exercise pay, and so change a position's engine. Spot shifts may share their grids.
  const solvedAt = cachedByValue(Infinity, (rate: number) => {
    const shifted = withRateShift(curves, rate);
    const solved = holdings.filter(({ instrument }) => needsSolver(model, { instrument, curves: shifted }));
    return cachedByValue(Infinity, (spots: string) => {
      const markets = (JSON.parse(spots) as number[]).map((spot) =>
        withSpot(shifted, curves.spot * (1 + spot)),
      );
      return costOf(
        model,
        markets.flatMap((market) => solved.map(({ instrument }) => ({ instrument, curves: market }))),
      );
    });
  });
  const maturities = new Set(holdings.map(({ instrument }) => instrument.maturity)).size;
  // Where the smile moves, each position has a speed of its own, and shares no grid.
  const apart = onFirstUse(() =>
    sumOver(
      holdings,
      ({ instrument }) =>
        costOf(model, [{ instrument, curves }]) +
        OWN_SPEED_COST * Number(!plainOptionIn({ instrument, curves })),
    ),
  );
  const clocks = groupBy(
    scenarios,
    ({ vol, days, parameters }) => `${vol} ${days} ${parameters && Object.values(parameters).join()}`,
  );
  let [cost, counted] = [0, 0];
  for (const clock of clocks) {
    cost += maturities * (MATURITY_COST + (clock[0].vol ? VOL_SHIFT_COST : 0));
    cost += sumOver(clock.filter(movesSmile), ({ skew }) => apart() * (skew ? SKEW_COST : 1));
    cost += sumOver(
      groupBy(
        clock.filter((scenario) => !movesSmile(scenario)),
        ({ rate }) => String(rate),
      ),
      (own) => solvedAt(soundOr(own[0].rate))(JSON.stringify(own.map(({ spot }) => soundOr(spot)))),
    );
    counted += clock.length;
    if (cost > MOST_COST) break;
  }
  cost *=
    (measures.some(isSensitivity)
      ? GREEK_COST + SHIFT_GREEK_COST * measures.filter(isShiftGreek).length
      : 1) *
    (cells / counted);
  if (!(cost > MOST_COST)) return cost;
  const most = Math.floor((ROOM_LEFT * cells * MOST_COST) / cost);
  const mend = most > 1 ? `Use a grid of at most ${most} cells, or split` : "Split";
  throw badInput(
    `positions: they are too much work for one formula, which should take about a minute at most. ${mend} the book among several formulas.`,
  );
}
