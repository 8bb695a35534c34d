/** Why a book's value changed between two markets. Five moves are made in turn, each by full revaluation, so they add up. */
import { cachedByValue } from "../common/cache.js";
import { DAYS_PER_YEAR, isoDate } from "../common/calendar.js";
import { attempt, badInput, type Figure, orThrow, type TclError } from "../common/errors.js";
import { columnsOfSound, transposed } from "../common/groups.js";
import { type Curves, listedMaturity, SAME_TIME } from "../curves/curves.js";
import type { Column } from "../engines/measures.js";
import { type Instrument, productOf } from "../instruments/instrument.js";
import { type Model, requireRiskNeutral } from "../models/model.js";
import { onDate } from "../models/schedule/retiming.js";
import { weightedSum } from "../valuation/differences.js";
import { checkScenario, curvesAfter, modelAfter, type Move, type Scenario } from "../valuation/moves.js";
import { Budget } from "../valuation/routing.js";
import { contractsAfter } from "../valuation/standing.js";
import { value } from "../valuation/value.js";
import { volsAt } from "../valuation/vol-shift.js";
import { casesOf, offerToShare, type Part } from "./parts.js";
import type { Portfolio } from "./portfolio.js";
import { heldFigure, holdingsOf, type Position, totalOf } from "./position.js";
import { checkWork } from "./work.js";

export const EXPLAINED = ["before", "time", "spot", "rates", "vol", "smile", "after"] as const;

/** A model, and the market that it was fitted to. */
export interface Mark {
  readonly model: Model;
  readonly market: Curves;
}

/** A move under this share of the spot is the error in the search for a vol. */
const LEAST_MOVE = 1e-9;

/** The days that pass for a maturity. A market counts a listed expiry's hours too, so the contract takes the new market's count. */
function daysPassed(from: Curves, to: Curves, maturity: number): number {
  if (from.date === undefined || to.date === undefined) return 0;
  const { date } = from.expiries?.find((expiry) => Math.abs(expiry.maturity - maturity) < SAME_TIME) ?? {};
  if (date === undefined) return to.date - from.date;
  const left = listedMaturity(to, date) ?? (date - to.date) / DAYS_PER_YEAR;
  return Math.max((maturity - left) * DAYS_PER_YEAR, 0);
}

/** The new at-the-money vol of a contract's maturity, less what the moves so far have made it. */
function volShift(before: Mark, after: Mark, instrument: Instrument, move: Move): number {
  const [{ instrument: left }] = contractsAfter([{ instrument, curves: before.market, move }]);
  const { maturity } = left;
  if (maturity === 0 || productOf(left).isLinear) return 0;
  const oldForward = curvesAfter(before.market, { days: move.days }).forward(maturity);
  const k = move.sticky === "strike" ? Math.log(after.market.forward(maturity) / oldForward) : 0;
  const aged = modelAfter(onDate(before.model, before.market.date), move);
  const [from] = volsAt(aged, [{ maturity, k }]);
  const [to] = volsAt(onDate(after.model, after.market.date), [{ maturity, k: 0 }]);
  return orThrow(to) - orThrow(from);
}

/** For one of each instrument, its value before, and after each move. */
function valuesOnTheWay(
  before: Mark,
  after: Mark,
  instruments: readonly Instrument[],
  sticky: Scenario["sticky"],
): Column[] {
  const [curves, settings] = [before.market, { isSummed: true, budget: new Budget() }];
  const shiftOf = cachedByValue(Infinity, (maturity: number) => ({
    days: daysPassed(curves, after.market, maturity),
  }));
  const time = instruments.map(({ maturity }) => shiftOf(maturity));
  const spot = time.map((move) => ({ ...move, spot: after.market.spot / curves.spot - 1, sticky }));
  const rates = spot.map((move) => ({ ...move, market: after.market }));
  const vol = rates.map((move, i) =>
    attempt(() => ({ ...move, vol: volShift(before, after, instruments[i], move) })),
  );
  const underOldModel = [instruments.map(() => ({})), time, spot, rates, vol].map((moves) => {
    const cases = moves.map((move, i) =>
      attempt(() => ({ instrument: instruments[i], curves, move: orThrow(move) })),
    );
    return columnsOfSound(cases, (sound) => value(before.model, sound, ["price"], settings))[0];
  });
  const left = contractsAfter(instruments.map((instrument, i) => ({ instrument, curves, move: rates[i] })));
  const [prices] = value(after.model, left, ["price"], settings);
  return [...underOldModel, prices.map((price, i) => weightedSum([1], [price], left[i].paid))];
}

function explained([first, ...later]: readonly Figure[], spot: number): Figure[] {
  // A move that is only the search's error is left to the one before it.
  for (let n = later.length - 2; n >= 0; n--)
    if (Math.abs(Number(later[n + 1]) - Number(later[n])) < LEAST_MOVE * spot) later[n] = later[n + 1];
  const moves = later.map((worth, n) => weightedSum([1, -1], [worth, later[n - 1] ?? first]));
  return [first, ...moves, later[later.length - 1]];
}

/** For each position, the figures of `EXPLAINED`. Its maturity and its dates count from the earlier market. */
export function explainChange(
  before: Mark,
  after: Mark,
  positions: readonly (Position | TclError)[],
  sticky?: Scenario["sticky"],
  part: Part = "whole",
): Portfolio {
  for (const { model } of [before, after]) requireRiskNeutral(model.type);
  checkScenario(before.model, { sticky });
  const [{ date: from }, { date: to }] = [before.market, after.market];
  if ((from === undefined) !== (to === undefined))
    throw badInput(
      "market, newMarket: only one has a date, so the days between them are unknown. Give TCL.MARKET a date= in both, or in neither.",
    );
  if (to! < from!)
    throw badInput(
      `newMarket: its date, ${isoDate(to!)}, is before the market's, ${isoDate(from!)}. Give the earlier model and market first.`,
    );

  const columns = columnsOfSound(holdingsOf(positions, before.market), (holdings) => {
    const steps = EXPLAINED.slice(1).map((_, days) => ({ days }));
    offerToShare(part, checkWork(before.model, before.market, holdings, steps, ["price"]));
    const isOwn = casesOf(part, holdings);
    const instruments = holdings.filter((_, i) => isOwn(i)).map(({ instrument }) => instrument);
    const values = transposed(valuesOnTheWay(before, after, instruments, sticky)).values();
    const rows = holdings.map((holding, i) =>
      isOwn(i)
        ? explained(values.next().value!, before.market.spot).map((figure) =>
            heldFigure(holding, "price", figure),
          )
        : EXPLAINED.map(() => 0),
    );
    return EXPLAINED.map((_, j) => rows.map((row) => row[j]));
  });
  return { rows: transposed(columns), totals: columns.map(totalOf) };
}
