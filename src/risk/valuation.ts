/** The one place that knows how each kind of instrument is valued. Books and grids only add up its answers. */
import { TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { SAME_TIME } from "../curves/curves.js";
import type { Model } from "../models/model.js";
import type { Greek } from "../engines/fourier/greeks/greeks.js";
import type { Contract } from "../instruments/option.js";
import { valueEuropeans } from "./europeans.js";
import { valueExotics } from "./exotics.js";
import {
  type Figure,
  type Instrument,
  termsOf,
  type Underlying,
  type Valuation,
  type Valuer,
} from "./position.js";
import { type Seasoned, seasoned } from "./seasoning.js";

/** An instrument as it stands in a scenario. */
export type Holding = Contract | Underlying | Seasoned;

const valueUnderlyings: Valuer<Holding> = (_model, valuations, greeks) =>
  valuations.map(({ curves }) =>
    greeks.map((greek) => (greek === "price" ? curves.spot : greek === "delta" ? 1 : 0)),
  );

/** For each valuation, the Greeks asked for, of which "price" is the value. */
export function valueAll(
  model: Model,
  valuations: readonly Valuation<Holding>[],
  greeks: readonly Greek[],
): Figure[][] {
  const rows = solveInGroups(
    valuations,
    ({ instrument }) =>
      instrument.type === "underlying" || instrument.type === "seasoned" ? instrument.type : "european",
    (group, kind) => {
      if (kind === "underlying") return valueUnderlyings(model, group, greeks);
      return kind === "seasoned"
        ? valueExotics(model, group as readonly Valuation<Seasoned>[], greeks)
        : valueEuropeans(model, group as readonly Valuation<Contract>[], greeks);
    },
  );
  return rows.map((row) => (row instanceof TclError ? greeks.map(() => row) : row));
}

/** The instrument after some years at the held spot. One that has expired has no time to run, and is worth its payoff. */
export function instrumentAfter(instrument: Instrument, years: number, heldSpot: number): Holding {
  if ("product" in instrument) return seasoned(termsOf(instrument), years, heldSpot);
  if (years === 0 || instrument.type === "underlying") return instrument;
  const left = instrument.maturity - years;
  return { ...instrument, maturity: left > SAME_TIME ? left : 0 };
}

/** The time over which an instrument is exposed to vol. */
export function lifeOf(instrument: Holding): number {
  return instrument.type === "underlying" ? 0 : instrument.maturity;
}
