/** Cases as they stand once their moves have been made. */
import { TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import type { Case } from "../engines/engine.js";
import { agedInstrument, atSpot, productOf } from "../instruments/instrument.js";
import type { Model } from "../models/model.js";
import { curvesAfter, type MovedCase, NO_MOVE, yearsPassed } from "./moves.js";
import { speedsFor, speedsOf } from "./vol-shift.js";

export interface Standing extends Case {
  /** Cash that the contract has paid meanwhile. */
  readonly paid?: number;
  /** Set where it has turned into another product, to which a method that was asked for need not apply. */
  readonly isChanged?: boolean;
  readonly fault?: TclError;
}

type Draft = { -readonly [Key in keyof Standing]: Standing[Key] };

/** The contracts on their markets, with no regard to the model. */
export function contractsAfter(cases: readonly MovedCase[]): Draft[] {
  let curves: Curves;
  return cases.map((item, i) => {
    const { move = NO_MOVE, like } = item;
    // The positions of a book share one moved market.
    if (i === 0 || item.move !== cases[i - 1].move || item.curves !== cases[i - 1].curves)
      curves = curvesAfter(item.curves, move);
    const { left, paid } = agedInstrument(item.instrument, yearsPassed(move), item.curves.spot);
    const instrument = atSpot(left, curves.spot);
    const isChanged = instrument.product !== item.instrument.product;
    return { instrument, curves, speed: 1, like, paid, isChanged, fault: undefined };
  });
}

/** The same, each with the speed of its vol shift. `model` has had the cases' move already. */
export function afterMoves(model: Model, cases: readonly MovedCase[]): Standing[] {
  const standing = contractsAfter(cases);
  const speeds = solveInGroups(
    [...cases.keys()],
    (i) => !!cases[i].move?.target,
    (group, hasTarget) =>
      hasTarget
        ? speedsFor(
            model,
            group.map((i) => cases[i].move!.target!),
          )
        : speedsOf(
            model,
            group.map((i) => cases[i].move?.vol ?? 0),
            // A value that needs no model needs no vol.
            group.map((i) =>
              productOf(standing[i].instrument).isLinear ? 0 : standing[i].instrument.maturity,
            ),
          ),
  );
  speeds.forEach((speed, i) => {
    if (speed instanceof TclError) standing[i].fault = speed;
    else standing[i].speed = speed;
  });
  return standing;
}
