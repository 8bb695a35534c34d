/**
 * The moves of a market and a model. A scenario is one, and a Greek that no engine gives is a difference of several.
 * The vol shift depends on the maturity: see vol-shift.ts.
 */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { badInput, show } from "../common/errors.js";
import { quoted } from "../common/names.js";
import type { Curves } from "../curves/curves.js";
import { aged, withRateShift, withSpot } from "../curves/moves.js";
import type { Case } from "../engines/engine.js";
import { withVarianceGrown } from "../engines/vega-bumps.js";
import { createModel, type Model } from "../models/model.js";
import type { Values } from "../models/parameter.js";
import { type AddedJumps, rolled, type Speeds, withJumps, withSpeeds } from "../models/schedule/retiming.js";
import type { VolTarget } from "./vol-shift.js";

export const SHIFTS = ["spot", "vol", "days", "rate", "skew"] as const;

export const STICKY = ["moneyness", "strike"] as const;

/** The parameters change first, then the days pass, and then the spot, the rate, the vol and the skew move. */
export interface Scenario {
  /** Relative: −0.1 takes a tenth off the spot and every forward. */
  readonly spot?: number;
  /** Absolute: 0.05 raises the at-the-money vol of each position's maturity by five points. */
  readonly vol?: number;
  /** Calendar days that pass, with the spot and the model's state held. */
  readonly days?: number;
  /** Absolute, on the whole curve. */
  readonly rate?: number;
  /** New values for some of the model's parameters. */
  readonly parameters?: Values;
  /** Absolute: 0.01 raises the 25-delta put's vol against the 25-delta call's by a point, at each position's maturity. */
  readonly skew?: number;
  /** What a spot shift leaves each position's vol: that of its strike, or by default that of its new moneyness. */
  readonly sticky?: (typeof STICKY)[number];
}

export interface Move extends Scenario {
  /** The share by which today's variance grows. This is vega's move, and it comes after the parameters'. */
  readonly variance?: number;
  /** A bucket's move of the clock, and one side of a tilt in the smile. They come after the days. */
  readonly speeds?: Speeds;
  readonly jumps?: readonly AddedJumps[];
  /** The market to which the spot and the rates move, in place of their shifts. */
  readonly market?: Curves;
  /** The clock takes the speed that this spot shift would give it under sticky strikes, but the spot is held. */
  readonly slide?: number;
  /** The vol to which the clock's speed is set, in place of a shift. */
  readonly target?: VolTarget;
}

export const NO_MOVE: Move = {};

export interface MovedCase extends Case {
  readonly move?: Move;
}

export function checkScenario(model: Model, scenario: Scenario): void {
  const { spot = 0, days = 0, parameters = {} } = scenario;
  for (const shift of SHIFTS)
    if (!Number.isFinite(scenario[shift] ?? 0))
      throw badInput(`${shift}: the shift must be a finite number.`);
  if (scenario.sticky !== undefined && !STICKY.includes(scenario.sticky))
    throw badInput(`sticky: this must be one of ${STICKY.join(", ")}.`);
  if (spot <= -1)
    throw badInput(`spot: a shift of ${show(100 * spot)}% leaves no price. Use a fall of less than 100%.`);
  if (days < 0) throw badInput(`days: ${show(days)} is negative. Give the calendar days that pass.`);
  const unknown = Object.keys(parameters).find((name) => !Object.hasOwn(model.type.parameters, name));
  if (unknown) throw badInput(`parameters: ${model.type.name} has no parameter ${quoted(unknown)}.`);
  if (scenario.parameters) modelAfter(model, { parameters });
}

export function changesNothing({ values }: Model, scenario: Scenario): boolean {
  const parameters = Object.entries(scenario.parameters ?? {});
  return (
    SHIFTS.every((shift) => !scenario[shift]) && parameters.every(([name, value]) => value === values[name])
  );
}

export const yearsPassed = ({ days = 0 }: Move): number => days / DAYS_PER_YEAR;

export function curvesAfter(today: Curves, move: Move): Curves {
  const { spot = 0, rate = 0, market } = move;
  if (market) return market;
  return withRateShift(withSpot(aged(today, yearsPassed(move)), today.spot * (1 + spot)), rate);
}

export function modelAfter(model: Model, { parameters, variance, days = 0, speeds, jumps }: Move): Model {
  const changed = parameters ? createModel(model.type, { ...model.values, ...parameters }) : model;
  const later = rolled(variance ? withVarianceGrown(changed, variance) : changed, days);
  const retimed = speeds ? withSpeeds(later, speeds) : later;
  return jumps ? withJumps(retimed, jumps) : retimed;
}

/** Moves with the same key give the same model, so their cases can be valued together. */
export function modelKey(
  { type }: Model,
  { parameters = {}, variance = 0, days = 0, speeds, jumps }: Move,
): string {
  const schedule = speeds || jumps ? JSON.stringify([speeds, jumps]) : "";
  return `${Object.entries(parameters).join(";")} ${variance} ${type.scheduled ? days : 0} ${schedule}`;
}
